// Saving an open document, which another tab may have saved in the meantime.
// JupyterLab would ask whether to overwrite; lastModifiedCheckMargin in overrides.json stops that.
import { isNotebook } from "./addresses.js";
import { bytesOf, notebookOf, workOf } from "./files.js";
import { exclusively } from "./lock.js";
import { askToPersist } from "./storage.js";

const PAUSE = 1000; // milliseconds from an edit to its save
const watched = new WeakSet();
const open = new Set();

export const saveOpenDocuments = () => Promise.all([...open].map((saveEdits) => saveEdits()));

export async function watchDocument(store, context) {
  await context.ready;
  if (watched.has(context)) return;
  watched.add(context);
  const { model } = context;
  const save = context.save.bind(context);

  function shownWork() {
    if (!isNotebook(context.path)) return model.toString();
    return JSON.stringify(model.sharedModel.cells.map((cell) => cell.getSource()));
  }
  const textOf = (file) => new TextDecoder().decode(bytesOf(file)).replace(/\r\n?/g, "\n");
  const storedWork = (file) =>
    isNotebook(context.path) ? workOf(context.path, file) : textOf(file);
  const hasRun = () => model.sharedModel.cells?.some((cell) => cell.execution_count);
  const isEdited = () => shownWork() !== base;
  let base = shownWork(); // the work as this tab last loaded or saved it

  function adopt(stored) {
    if (isNotebook(context.path)) model.fromJSON(notebookOf(stored));
    else model.fromString(textOf(stored));
    base = shownWork();
    model.dirty = false;
  }

  // The stored version, if it is neither what this tab shows nor what it started from.
  function rivalIn(stored) {
    return stored && ![base, shownWork()].includes(storedWork(stored)) ? stored : null;
  }

  async function saveWithoutLoss() {
    const stored = await store.read(context.path);
    const rival = rivalIn(stored);
    if (rival && !isEdited()) return adopt(rival);
    if (rival) await store.keepCopy(context.path, rival);
    if (!stored && !isEdited() && !hasRun()) {
      model.dirty = false; // a notebook that was only read goes on following the book
      return;
    }
    const saved = shownWork();
    await store.saveUnguarded(context.path, save);
    base = saved;
    // JupyterLab has marked it as saved, even if it was edited in the meantime.
    if (isEdited()) model.dirty = true;
    askToPersist();
  }

  async function follow({ detail: path }) {
    if (path !== context.path || context.isDisposed) return;
    const rival = rivalIn(await store.read(path));
    if (rival && !isEdited()) adopt(rival);
  }

  async function saveEdits() {
    clearTimeout(timer);
    timer = null;
    if (!context.isDisposed && isEdited()) await context.save();
  }

  let timer = null;
  context.save = () => exclusively(saveWithoutLoss);
  const revert = context.revert.bind(context);
  context.revert = async () => {
    await saveEdits();
    await revert();
    base = shownWork();
  };
  model.contentChanged.connect(() => (timer ??= setTimeout(saveEdits, PAUSE)));
  store.addEventListener("saved", (event) => exclusively(() => follow(event)));
  addEventListener("blur", saveEdits);
  document.addEventListener("visibilitychange", saveEdits);
  addEventListener("beforeunload", (event) => {
    if (context.isDisposed || !isEdited()) return;
    event.preventDefault();
    saveEdits();
  });
  open.add(saveEdits);
}
