// Makes JupyterLite a place to keep work for weeks. page/notices.js provides npfdTop.
import { addressOf, keepAddressReloadable, LITE } from "./addresses.js";
import { saveOpenDocuments, watchDocument } from "./documents.js";
import { recoverDrafts } from "./drafts.js";
import { offerNewEdition } from "./editions.js";
import { preload, startServiceWorker } from "./offline.js";
import { explainKernel, watchPythonStart } from "./python.js";
import { warnOfFragileStorage } from "./storage.js";
import { Store } from "./store.js";
import { bringBack, downloadAll } from "./transfer.js";

async function tieTabToFile(app, widget) {
  await widget.revealed;
  if (app.shell.currentWidget !== widget) return;
  widget.context.pathChanged.connect((_, path) => history.replaceState(null, "", addressOf(path)));
  // Save As opens a new tab, and leaves this one blank.
  const actions = { "Open it again": () => location.reload() };
  widget.disposed.connect(() =>
    npfdTop.notify("closed", "This tab's file is now closed.", actions),
  );
}

export default {
  id: "npfd-lite-classroom:plugin",
  autoStart: true,
  activate(app) {
    const { contents, sessions } = app.serviceManager;
    const store = new Store(contents);
    recoverDrafts(store);
    keepAddressReloadable();
    const copy = contents.copy.bind(contents);
    contents.copy = (...paths) => saveOpenDocuments().then(() => copy(...paths));

    // Python sees the student's files only if the service worker was there first.
    const serviceWorker = startServiceWorker().catch(() => false);
    const startNew = sessions.startNew.bind(sessions);
    sessions.startNew = (...options) => serviceWorker.then(() => startNew(...options));
    watchPythonStart();

    for (const factory of ["Notebook", "Editor"]) {
      app.docRegistry.addWidgetExtension(factory, {
        createNew(widget, context) {
          tieTabToFile(app, widget);
          const opened = watchDocument(store, context);
          if (factory !== "Notebook") return;
          explainKernel(app, context.sessionContext);
          opened.then(() => offerNewEdition(store, context));
        },
      });
    }

    const download = () => downloadAll(store);
    npfdTop.addBar({
      "The book": new URL("../index.html", LITE),
      "All notebooks": new URL("tree/index.html", LITE),
      "Download all my work": download,
      "Bring work back": () => bringBack(store),
      "Preload for class": () => serviceWorker.then(preload),
      "How this works": new URL("help.html", LITE),
    });
    warnOfFragileStorage(serviceWorker, download);
  },
};
