// A saved notebook hides the book's own, so say when that one has changed.
import { published } from "./addresses.js";
import { saveOpenDocuments } from "./documents.js";
import { notebookOf, sourceOf } from "./files.js";

const DIGEST = "npfd_lite_digest";

// A starter has the same id in every edition. One that still has "..." takes the new text.
function carryAnswers(from, to) {
  let carried = 0;
  for (const cell of to.cells.filter(({ id }) => id.startsWith("answer-"))) {
    const answer = sourceOf(from.cells.find(({ id }) => id === cell.id) ?? { source: "" });
    if (!answer || answer.includes("...")) continue;
    cell.source = answer;
    carried++;
  }
  return carried;
}

export async function offerNewEdition(store, context) {
  const { path, model } = context;
  const newest = await published(path);
  const digest = model.getMetadata(DIGEST);
  if (!newest || !digest || digest === newest.metadata[DIGEST]) return;

  async function renew() {
    npfdTop.withdraw("edition");
    await saveOpenDocuments();
    const stored = await store.read(path);
    const carried = stored ? carryAnswers(notebookOf(stored), newest) : 0;
    await store.write(path, { type: "notebook", format: "json", content: newest });
    await context.revert();
    npfdTop.notify("edition", `This is the new edition. Answers carried over: ${carried}.`);
  }
  const text =
    "The book has a new edition of this notebook. If you take it, yours is kept as a copy.";
  npfdTop.notify("edition", text, { "Take the new edition": renew });
}
