import { forEveryCell, hasTag } from "./cells.js";

// JupyterLab unfolds a cell's output whenever the cell runs, so Run All would show every answer.
function foldOutputWithCode(cell) {
  const refold = () => {
    if (cell.inputHidden) cell.outputHidden = true;
  };
  cell.model.outputs?.changed.connect(refold);
  cell.model.stateChanged.connect((_, { name }) => name === "executionCount" && refold());
  // One click on the folded code opens its answer too.
  const follow = () => cell.inputHidden && setTimeout(() => (cell.outputHidden = cell.inputHidden));
  cell.node.addEventListener("click", follow, { capture: true });
}

export function keepFolded(notebook) {
  forEveryCell(notebook, (cell) => {
    // Opening a fold is not saved, so the next class finds it closed.
    if (hasTag(cell, "hide-cell") || hasTag(cell, "hide-input")) cell.syncCollapse = false;
    if (hasTag(cell, "solution")) foldOutputWithCode(cell);
  });
}
