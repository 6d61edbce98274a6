// JupyterLab unfolds a cell's output whenever the cell runs, so Run All would show every answer.
// This extension imports nothing, so it needs no bundler: it is its own federated module.
(() => {
  const watched = new WeakSet();

  async function watch(panel) {
    if (!panel?.sessionContext || watched.has(panel)) return;
    watched.add(panel);
    await panel.context?.ready;
    for (const cell of panel.content?.widgets ?? []) {
      if (!cell.model.getMetadata("tags")?.includes("solution")) continue;
      const refold = () => {
        if (cell.inputHidden) cell.outputHidden = true;
      };
      cell.model.outputs?.changed.connect(refold);
      cell.model.stateChanged.connect((_, { name }) => name === "executionCount" && refold());
      // One click on the folded code opens its answer too.
      const follow = () =>
        cell.inputHidden && setTimeout(() => (cell.outputHidden = cell.inputHidden));
      cell.node.addEventListener("click", follow, { capture: true });
    }
  }

  const plugin = {
    id: "npfd-lite-folds:plugin",
    autoStart: true,
    activate: (app) => void app.shell.currentChanged.connect((_, { newValue }) => watch(newValue)),
  };

  (window._JUPYTERLAB ??= {})["npfd-lite-folds"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
