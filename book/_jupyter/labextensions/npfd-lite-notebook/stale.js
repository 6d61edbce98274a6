// Hides an output that would mislead, and says what to run.
import { forEveryCell, hasTag, sourceOf } from "./cells.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";

export function markStaleOutputs(panel, kernelWasRunning) {
  const notebook = panel.content;
  let runs = new WeakMap(); // for each cell, when it last ran in this kernel, and with what code
  const loaded = new WeakMap(); // each cell's code when it was opened
  let count = 0;
  const noteRun = (cell) => runs.set(cell, { order: ++count, source: sourceOf(cell) });

  // style.css has the sentence for each of these words.
  function staleness(cell, answer) {
    const run = runs.get(cell);
    const answered = hasTag(cell, "check") && run && runs.get(answer);
    if (answered && answered.source !== sourceOf(answer)) return "edited";
    if (answered && answered.order > run.order) return "rerun";
    const outputs = cell.model.outputs;
    if (run || !outputs?.length) return "";
    if (hasTag(cell, "install")) return "install";
    if (hasTag(cell, "check")) return "verdict";
    const all = Array.from({ length: outputs.length }, (_, index) => outputs.get(index));
    return all.some(({ data }) => WIDGET in data) ? "widget" : "";
  }

  // A verdict on an earlier answer must not be handed in under a later one.
  function isOverruled(answer, reason) {
    const hasChanged = answer && loaded.get(answer) !== sourceOf(answer);
    return ["edited", "rerun"].includes(reason) || (reason === "verdict" && hasChanged);
  }

  function mark() {
    if (panel.isDisposed) return;
    let answer;
    for (const cell of notebook.widgets.filter(({ model }) => model)) {
      if (hasTag(cell, "starter")) answer = cell;
      const reason = staleness(cell, answer);
      if (reason) cell.node.dataset.npfdStale = reason;
      else delete cell.node.dataset.npfdStale;
      if (isOverruled(answer, reason) && cell.model.outputs.length) cell.model.outputs.clear();
    }
  }

  function forgetRuns() {
    runs = new WeakMap();
    mark();
  }

  function onMessage(_, { msg, direction }) {
    if (direction !== "send" || msg.header.msg_type !== "execute_request") return;
    const cell = notebook.widgets.find(({ model }) => model.id === msg.metadata.cellId);
    if (cell) noteRun(cell);
    mark();
  }

  const { sessionContext } = panel;
  sessionContext.session?.kernel?.anyMessage.connect(onMessage);
  sessionContext.kernelChanged.connect((_, { oldValue, newValue }) => {
    if (oldValue) forgetRuns();
    newValue?.anyMessage.connect(onMessage);
  });
  sessionContext.statusChanged.connect((_, status) => {
    if (["restarting", "autorestarting", "dead"].includes(status)) forgetRuns();
  });
  if (kernelWasRunning) notebook.widgets.forEach(noteRun);
  forEveryCell(notebook, (cell) => {
    loaded.set(cell, sourceOf(cell));
    cell.model.contentChanged.connect(() => queueMicrotask(mark));
  });
  notebook.model.cells.changed.connect(() => queueMicrotask(mark));
  mark();
}
