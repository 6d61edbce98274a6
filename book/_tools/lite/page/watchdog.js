// If a part of the application does not arrive, JupyterLite spins for ever or goes on without it.
{
  const SLOW = 60_000; // milliseconds
  const PLUGINS = [
    "@jupyterlite/pyodide-kernel-extension:kernel",
    "@jupyter-widgets/jupyterlab-manager:plugin",
    "npfd-lite-notebook:plugin",
    "npfd-lite-classroom:plugin",
  ];
  const lite = new URL("..", location.href).href;
  const reload = { Reload: () => location.reload() };
  const advice = "Check the network, and reload. The work that you have saved is safe.";
  const fail = (what) => npfdTop.notify("load", `${what} could not be loaded. ${advice}`, reload);
  const failFile = (address) =>
    fail(`A part of the page, ${address.split(/[?#]/)[0].split("/").pop()},`);
  let hasStarted = false;

  function onError({ target }) {
    if (target.matches?.("script, link[rel=stylesheet]")) failFile(target.src ?? target.href);
  }
  addEventListener("error", onError, { capture: true });
  addEventListener("unhandledrejection", () => window.jupyterapp || fail("The notebook's page"));

  // Our own code explains its own failures.
  window.unwatchedFetch = fetch.bind(window);
  window.fetch = (request, ...options) =>
    unwatchedFetch(request, ...options).catch((error) => {
      const address = new URL(request.url ?? request, location.href).href;
      if (address.startsWith(lite) && error.name !== "AbortError") failFile(address);
      throw error;
    });

  setTimeout(() => {
    const text = `The page is still loading. A slow line can take minutes. If it has stopped: ${advice}`;
    if (!hasStarted) npfdTop.notify("slow", text, reload);
  }, SLOW);

  (async () => {
    while (!window.jupyterapp) await new Promise((wake) => setTimeout(wake, 200));
    await jupyterapp.started;
    hasStarted = true;
    npfdTop.withdraw("slow");
    const missing = PLUGINS.find((id) => !jupyterapp.hasPlugin(id));
    if (missing) fail(`A part of the page, ${missing.split(":")[0]},`);
  })();
}
