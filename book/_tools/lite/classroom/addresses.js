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

// After a rename, or in a folder, JupyterLite shows an address that no static server has.
export function keepAddressReloadable() {
  function reloadable(address) {
    const inside = new URL(address ?? "", location.href).pathname.slice(LITE.pathname.length);
    const [, app, path] = inside.match(/^(notebooks|edit|tree)\/(.+)/) ?? [];
    if (!path || path === "index.html") return address;
    return app === "tree" ? new URL("tree/index.html", LITE) : addressOf(decodeURIComponent(path));
  }
  for (const name of ["pushState", "replaceState"]) {
    const change = history[name].bind(history);
    history[name] = (state, title, address) => change(state, title, reloadable(address));
  }
}
