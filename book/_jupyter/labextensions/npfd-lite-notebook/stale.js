// Hides an output that would mislead, and says what to run. The saved notebook is not touched.
import { forEveryCell, hasTag, sourceOf } from "./cells.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";

export function markStaleOutputs(panel, kernelWasRunning) {
  const notebook = panel.content;
  let runs = new WeakMap(); // for each cell, when it last ran in this kernel, and with what code
  let count = 0;
  const noteRun = (cell) => runs.set(cell, { order: ++count, source: sourceOf(cell) });

  // style.css has the sentence for each of these words.
  function staleness(cell, answer) {
    const outputs = cell.model.outputs;
    if (!outputs?.length) return "";
    const run = runs.get(cell);
    if (!run) {
      if (hasTag(cell, "install")) return "install";
      if (hasTag(cell, "check")) return "verdict";
      const all = Array.from({ length: outputs.length }, (_, index) => outputs.get(index));
      return all.some(({ data }) => WIDGET in data) ? "widget" : "";
    }
    const answered = hasTag(cell, "check") && runs.get(answer);
    if (!answered) return "";
    if (answered.source !== sourceOf(answer)) return "edited";
    return answered.order > run.order ? "rerun" : "";
  }

  function mark() {
    let answer;
    for (const cell of notebook.widgets) {
      if (hasTag(cell, "starter")) answer = cell;
      const reason = cell.model && staleness(cell, answer);
      if (reason) cell.node.dataset.npfdStale = reason;
      else delete cell.node.dataset.npfdStale;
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
  forEveryCell(notebook, (cell) => cell.model.contentChanged.connect(mark));
  notebook.model.cells.changed.connect(() => queueMicrotask(mark));
  mark();
}
