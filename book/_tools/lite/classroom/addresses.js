export const LITE = new URL("../..", import.meta.url);

export const isNotebook = (path) => path.toLowerCase().endsWith(".ipynb");

// Where one of the student's files opens.
export function addressOf(path) {
  const app = isNotebook(path) ? "notebooks" : "edit";
  return new URL(`${app}/index.html?path=${encodeURIComponent(path)}`, LITE).href;
}

// The book's own notebook of that name, or null.
export async function published(path) {
  try {
    const response = await unwatchedFetch(new URL(`files/${encodeURI(path)}`, LITE));
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}
