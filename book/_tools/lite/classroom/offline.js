// The page's side of page/service-worker.js.
import { LITE } from "./addresses.js";

const SITE = new URL("..", LITE);
const PATIENCE = 30_000; // milliseconds
const AT_ONCE = 6; // downloads

// Whether a service worker has taken charge of this page.
export async function startServiceWorker() {
  const workers = navigator.serviceWorker;
  if (!workers) return false;
  const script = new URL("service-worker.js?enableCache=false", LITE).href; // as JupyterLite has it
  // Without this note, JupyterLite discards the worker at the second visit, even with no network.
  const { appVersion } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  localStorage.setItem(`${script}-version`, appVersion);
  if (workers.controller) return true;
  return new Promise((resolve) => {
    workers.addEventListener("controllerchange", () => resolve(true));
    workers.ready.then(({ active }) => active.postMessage("claim"));
    workers.register(script).catch(() => resolve(false));
    setTimeout(() => resolve(false), PATIENCE);
  });
}

async function fetchOrFail(address) {
  const response = await unwatchedFetch(address).catch(() => null);
  if (!response?.ok) throw new Error(`${address.split("/").pop()} did not arrive`);
  return response;
}

async function pyodideFiles({ folder, core, packages }) {
  const address = (name) => new URL(name, new URL(folder, SITE)).href;
  const lock = (await (await fetchOrFail(address("pyodide-lock.json"))).json()).packages;
  const needed = new Set(packages.filter((name) => name in lock));
  for (const name of needed) {
    for (const other of lock[name].depends) needed.add(other.toLowerCase().replace(/[_.]/g, "-"));
  }
  return [...core, ...[...needed].map((name) => lock[name].file_name)].map(address);
}

async function fetchEverything(report) {
  const edition = await (await fetchOrFail(new URL("edition.json", LITE).href)).json();
  const ours = Object.keys(edition.files).map((path) => new URL(path, SITE).href);
  const wanted = new Set([...(await pyodideFiles(edition.pyodide)), ...ours]);
  const cache = await caches.open(`npfd-lite ${SITE}`);
  const waiting = [...wanted];

  async function work() {
    for (let address; (address = waiting.shift());) {
      await (await fetchOrFail(address)).blob();
      if (!(await cache.match(address))) throw new Error("the browser has no room for it");
      report(1 - waiting.length / wanted.size);
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: AT_ONCE }, work));
  const failure = outcomes.find(({ reason }) => reason);
  if (failure) throw failure.reason;

  // What is left over belongs to earlier editions.
  for (const { url } of await cache.keys()) {
    if (!wanted.has(url) && !url.endsWith("/edition.json")) await cache.delete(url);
  }
}

export async function preload(hasServiceWorker) {
  const notify = (text, actions) => npfdTop.notify("preload", text, actions);
  if (!hasServiceWorker) {
    return notify("Preloading needs an https address, in a window that is not private.");
  }
  let shown;
  function report(share) {
    const percent = 10 * Math.floor(10 * share);
    if (percent !== shown) notify(`Preloading: ${percent}% of the files. Keep this tab open.`);
    shown = percent;
  }
  try {
    report(0);
    await fetchEverything(report);
    notify("Preloaded. Every notebook now runs here without a network: bookmark All notebooks.");
  } catch (error) {
    const again = { "Try again": () => preload(true) };
    notify(`Preloading stopped: ${error.message}. What has arrived is kept.`, again);
  }
}
