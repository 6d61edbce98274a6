// A save takes longer than a tab takes to close. localStorage is small, but writes at once.
import { exclusively } from "./lock.js";

const PREFIX = "npfd-lite-draft ";

export class Draft {
  #key = `${PREFIX}${Date.now()} ${Math.random()}`;

  // Whether there was room for it. `base` is the work that it was typed on.
  leave(path, base, file) {
    for (const cell of file.content.cells ?? []) if (cell.outputs) cell.outputs = [];
    try {
      localStorage.setItem(this.#key, JSON.stringify({ path, base, file }));
      return true;
    } catch {
      return false;
    }
  }

  discard() {
    localStorage.removeItem(this.#key);
  }
}

export function recoverDrafts(store) {
  const keys = () => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return exclusively(async () => {
    for (const key of keys().sort()) {
      await store.writeDraft(JSON.parse(localStorage.getItem(key)));
      localStorage.removeItem(key);
    }
  });
}
