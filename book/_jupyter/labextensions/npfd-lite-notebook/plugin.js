// What the book's notebooks need of JupyterLab, with a server or in the browser.
import { keepFolded } from "./folds.js";
import { followLinks, landOnLabel } from "./links.js";
import { mendHandout } from "./prose.js";
import { markStaleOutputs } from "./stale.js";
import { giveKeysToWidgets, nameSliders } from "./widgets.js";

async function watch(app, panel, context) {
  const sessions = [...app.serviceManager.sessions.running()];
  const kernelWasRunning = sessions.some(({ path }) => path === context.path);
  await context.ready;
  if (panel.isDisposed) return; // in the browser, it has moved to a tab of its own
  const notebook = panel.content;
  const namesKernel = notebook.model.getMetadata("kernelspec")?.name;
  if (!namesKernel && context.path.endsWith(".md")) {
    context.sessionContext.kernelPreference = { shouldStart: false }; // and ask for none
  }
  if (notebook.model.getMetadata("npfd_lite_digest")) mendHandout(notebook);
  keepFolded(notebook);
  markStaleOutputs(panel, kernelWasRunning);
  nameSliders(notebook.node);
  landOnLabel(panel);
}

export default {
  id: "npfd-lite-notebook:plugin",
  autoStart: true,
  activate(app) {
    const style = document.head.appendChild(document.createElement("link"));
    Object.assign(style, { rel: "stylesheet", href: new URL("style.css", import.meta.url) });
    for (const factory of ["Notebook", "Jupytext Notebook"]) {
      app.docRegistry.addWidgetExtension(factory, {
        createNew: (panel, context) => void watch(app, panel, context),
      });
    }
    giveKeysToWidgets();
    followLinks();
  },
};
