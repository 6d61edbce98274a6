// A file, as JupyterLite stores it, has a `format` (json, text or base64) and a `content`.
import { isNotebook } from "./addresses.js";

export function bytesOf({ format, content }) {
  if (format === "base64") return Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0));
  return new TextEncoder().encode(format === "json" ? JSON.stringify(content, null, 1) : content);
}

function base64(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function notebookOf(file) {
  if (file.format === "json") return file.content;
  return JSON.parse(new TextDecoder().decode(bytesOf(file)));
}

export function fileOf(path, bytes) {
  const file = { type: "file", format: "base64", content: base64(bytes) };
  if (!isNotebook(path)) return file;
  try {
    const content = notebookOf(file);
    if (Array.isArray(content.cells)) return { type: "notebook", format: "json", content };
  } catch {
    // The parser's own message would mean nothing to a student.
  }
  throw new Error("it is damaged, or not a notebook");
}

// With the line ends that the editor uses.
export const textOf = (file) => new TextDecoder().decode(bytesOf(file)).replace(/\r\n?/g, "\n");

export const sourceOf = (cell) => [cell.source].flat().join("");

// What a student would be sorry to lose. A notebook's outputs can be made again.
export const workIn = (sources) => JSON.stringify(sources.filter(Boolean));

export function workOf(path, file) {
  if (isNotebook(path)) {
    try {
      return workIn(notebookOf(file).cells.map(sourceOf));
    } catch {
      // A damaged notebook is compared like any other file.
    }
  }
  return base64(bytesOf(file));
}

// The same for a file that is open in an editor, which cannot be binary.
export const editedWork = (path, file) => (isNotebook(path) ? workOf(path, file) : textOf(file));
