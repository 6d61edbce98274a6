// Saving an open document, which another tab may have saved in the meantime.
// JupyterLab would ask whether to overwrite; lastModifiedCheckMargin in overrides.json stops that.
import { addressOf, isNotebook } from "./addresses.js";
import { Draft } from "./drafts.js";
import { editedWork, notebookOf, textOf, workIn } from "./files.js";
import { exclusively } from "./lock.js";
import { askToPersist } from "./storage.js";

const PAUSE = 1000; // milliseconds from an edit to its save
const open = new Map(); // by context, which several views may share

export const saveOpenDocuments = () =>
  Promise.allSettled([...open.values()].map((one) => one.saveEdits()));

export async function watchDocument(store, context) {
  await context.ready;
  if (!open.has(context) && !context.isDisposed) open.set(context, new Document(store, context));
}

class Document {
  #store;
  #context;
  #save; // JupyterLab's own
  #base; // the work as this tab last loaded or saved it
  #timer = null;
  #draft = new Draft();

  constructor(store, context) {
    this.#store = store;
    this.#context = context;
    this.#save = context.save.bind(context);
    this.#base = this.#work();
    this.#takeOverCommands();
    this.#listen();
    this.#follow(); // it may have been saved while it was loading
  }

  async saveEdits() {
    clearTimeout(this.#timer);
    this.#timer = null;
    if (this.#isEdited()) await this.#context.save();
  }

  #takeOverCommands() {
    const context = this.#context;
    const [revert, saveAs] = [context.revert.bind(context), context.saveAs.bind(context)];
    context.save = async () => {
      try {
        await exclusively(() => this.#saveWithoutLoss());
        npfdTop.withdraw("unsaved");
      } catch (error) {
        const text = `This browser could not save ${context.path}: its storage is full or blocked.`;
        npfdTop.notify("unsaved", `${text} Copy your answers elsewhere before you close the tab.`);
        throw error;
      }
    };
    context.revert = async () => {
      await this.saveEdits();
      await revert();
      this.#base = this.#work();
    };
    context.saveAs = async () => {
      await this.saveEdits();
      this.#store.isSavingAs = true;
      return saveAs().finally(() => (this.#store.isSavingAs = false));
    };
  }

  #listen() {
    const context = this.#context;
    const closed = new AbortController();
    const on = (target, type, listener) =>
      target.addEventListener(type, listener, { signal: closed.signal });
    const saveEdits = () => this.saveEdits();
    context.model.contentChanged.connect(() => (this.#timer ??= setTimeout(saveEdits, PAUSE)));
    on(window, "blur", saveEdits);
    on(document, "visibilitychange", saveEdits);
    on(window, "pagehide", () => this.#leaveDraft());
    on(window, "beforeunload", (event) => this.#leaveDraft() || event.preventDefault());
    on(this.#store, "saved", ({ detail }) => detail.path === context.path && this.#follow());
    on(this.#store, "renamed", ({ detail: { path, renamed } }) => {
      if (path !== context.path) return;
      const text = `Another tab has renamed this to ${renamed}. What you type here keeps the old name.`;
      npfdTop.notify("renamed", text, {
        "Go to the new name": () => location.assign(addressOf(renamed)),
      });
    });
    context.disposed.connect(() => {
      closed.abort();
      open.delete(context);
    });
  }

  #work() {
    const { path, model } = this.#context;
    if (!isNotebook(path)) return model.toString();
    return workIn(model.sharedModel.cells.map((cell) => cell.getSource()));
  }

  #isEdited() {
    return !this.#context.isDisposed && this.#work() !== this.#base;
  }

  // Whether the stored version is neither what this tab shows nor what it started from.
  #isRival(stored) {
    if (!stored) return false;
    const work = editedWork(this.#context.path, stored);
    return work !== this.#base && work !== this.#work();
  }

  #adopt(stored) {
    const { path, model } = this.#context;
    if (isNotebook(path)) model.fromJSON(notebookOf(stored));
    else model.fromString(textOf(stored));
    this.#base = this.#work();
    model.dirty = false;
  }

  #follow() {
    return exclusively(async () => {
      const stored = await this.#store.read(this.#context.path);
      if (this.#context.isDisposed || this.#isEdited()) return;
      if (this.#isRival(stored)) this.#adopt(stored);
    });
  }

  async #saveWithoutLoss() {
    const { path, model } = this.#context;
    const stored = await this.#store.read(path);
    if (this.#context.isDisposed) return;
    if (this.#isRival(stored)) {
      if (!this.#isEdited()) return this.#adopt(stored);
      await this.#store.keepCopy(path, stored);
    }
    const hasRun = model.sharedModel.cells?.some((cell) => cell.execution_count);
    if (!stored && !hasRun && !this.#isEdited()) {
      model.dirty = false; // a notebook that was only read goes on following the book
      return;
    }
    const saved = this.#work();
    await this.#store.saveUnguarded(path, this.#save);
    this.#base = saved;
    // JupyterLab has marked it as saved, even if it was edited in the meantime.
    if (this.#isEdited()) model.dirty = true;
    else this.#draft.discard();
    askToPersist();
  }

  // Whether the tab can close without loss.
  #leaveDraft() {
    if (!this.#isEdited()) return true;
    const { path, model } = this.#context;
    const file = isNotebook(path)
      ? { type: "notebook", format: "json", content: model.toJSON() }
      : { type: "file", format: "text", content: model.toString() };
    return this.#draft.leave(path, this.#base, file);
  }
}
