// Offers plugin.js to JupyterLab as a federated module. It imports no package, so needs no bundler.
{
  const plugin = new URL("plugin.js", document.currentScript.src);
  const name = plugin.pathname.split("/").at(-2);
  (window._JUPYTERLAB ??= {})[name] = {
    init() {},
    async get() {
      const module = await import(plugin);
      return () => ({ __esModule: true, default: module.default });
    },
  };
}
