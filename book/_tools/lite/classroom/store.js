// The student's files. Nothing here replaces one without first keeping it under another name.
import { addressOf, isNotebook } from "./addresses.js";
import { editedWork, workOf } from "./files.js";
import { exclusively } from "./lock.js";

const folderOf = (path) => path.split("/").slice(0, -1).join("/");

export class Store extends EventTarget {
  isSavingAs = false; // which first deletes any file that has the new name
  #contents;
  #save;
  #channel = new BroadcastChannel("npfd-lite-files");
  #saving = new Set(); // the paths of open documents, which documents.js guards

  constructor(contents) {
    super();
    this.#contents = contents;
    this.#save = contents.save.bind(contents);
    this.#channel.onmessage = ({ data }) => this.#hear(data);

    // Uploads, Save As and Python all come this way. Python may rewrite its own data files.
    contents.save = (path, file) => {
      const isLaterChunk = file.chunk && file.chunk !== 1;
      if (this.#saving.has(path) || !isNotebook(path)) return this.#save(path, file);
      if (isLaterChunk)
        return this.#save(path, file).finally(() => file.chunk < 0 && this.tell(path));
      return this.#replace(path, file.chunk ? null : file, () => this.#save(path, file));
    };
    const rename = contents.rename.bind(contents);
    contents.rename = async (old, name) => {
      const path = isNotebook(old) && !isNotebook(name) ? `${name}.ipynb` : name;
      const renamed = await this.#replace(path, null, () => rename(old, path));
      this.#channel.postMessage({ path: old, renamed: path });
      return renamed;
    };
    const remove = contents.delete.bind(contents);
    contents.delete = (path) =>
      this.isSavingAs ? this.#replace(path, null, () => remove(path)) : remove(path);
    const restore = contents.restoreCheckpoint.bind(contents);
    contents.restoreCheckpoint = (path, id) => this.#replace(path, null, () => restore(path, id));
  }

  // Only what is stored in this browser: null for a notebook of the book that was never saved.
  async read(path) {
    return (await this.#contents.defaultDrive.storage).getItem(path);
  }

  async all() {
    const files = [];
    await (await this.#contents.defaultDrive.storage).iterate((file) => void files.push(file));
    return files.filter(({ type }) => type !== "directory");
  }

  async write(path, file) {
    await this.#makeFolder(folderOf(path));
    return this.#replace(path, file, () => this.#save(path, file));
  }

  // What a tab typed on top of `base`, and was closed too soon to save. The caller holds the lock.
  async writeDraft({ path, base, file }) {
    const stored = await this.read(path);
    const work = stored && editedWork(path, stored);
    if (work === editedWork(path, file)) return;
    if (stored && work !== base) await this.keepCopy(path, stored);
    await this.#save(path, file);
    this.tell(path);
  }

  // For a caller that holds the lock, and has dealt with what is stored.
  async saveUnguarded(path, save) {
    this.#saving.add(path);
    await save().finally(() => this.#saving.delete(path));
    this.tell(path);
  }

  async keepCopy(path, file) {
    const [, stem, extension] = path.match(/^(.*?)(\.[^./]*)?$/);
    for (let number = 1; ; number++) {
      const copy = `${stem} (kept ${number})${extension ?? ""}`;
      const taken = await this.read(copy);
      if (taken && workOf(copy, taken) !== workOf(path, file)) continue;
      const { type, format, content } = file;
      if (!taken) await this.#save(copy, { type, format, content });
      return this.tell(path, copy);
    }
  }

  // Tell every tab, this one included, that a file has changed or that a copy was kept.
  tell(path, copy) {
    this.#channel.postMessage({ path, copy });
    this.#hear({ path, copy });
  }

  #hear({ path, copy, renamed }) {
    if (copy) {
      const text =
        `There were two versions of ${path}, and both are kept. ` +
        `That name now has the one that was saved or brought back last. The other is ${copy}.`;
      npfdTop.notify(`copy ${path}`, text, { "Open the other": addressOf(copy) });
    } else {
      const detail = { path, renamed };
      this.dispatchEvent(new CustomEvent(renamed ? "renamed" : "saved", { detail }));
    }
  }

  // `incoming` is null if it is not known yet.
  #replace(path, incoming, overwrite) {
    return exclusively(async () => {
      const stored = await this.read(path);
      const isSame = stored && incoming && workOf(path, stored) === workOf(path, incoming);
      if (stored?.size && !isSame) await this.keepCopy(path, stored);
      const result = await overwrite();
      this.tell(path);
      return result;
    });
  }

  async #makeFolder(path) {
    if (!path || (await this.#contents.get(path).catch(() => null))) return;
    await this.#makeFolder(folderOf(path));
    await this.#save(path, { type: "directory", format: "json" });
  }
}
