// Keeps each file that the lab fetches, so that it is fetched once and serves without a network.
// edition.json has the digest of every file. A kept file is used while its digest is the one listed.

const SITE = new URL("..", location.href).href;
const EDITION = `${SITE}lite/edition.json`;
const PATIENCE = 4000; // milliseconds, after which a network that hangs counts as none
const failures = new BroadcastChannel("npfd-lite-downloads");
const openKept = () => caches.open(`npfd-lite ${SITE}`);
let edition;

async function digestOf(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

// The whole file or an error, so that half a download is never kept.
async function download(address, signal) {
  const response = await fetch(address, { cache: "no-cache", signal });
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  const bytes = await response.arrayBuffer();
  const type = response.headers.get("content-type") ?? "";
  return new Response(bytes, { headers: { "content-type": type, digest: await digestOf(bytes) } });
}

// A full disk must not stop the page. Preloading checks for itself what was kept.
const keep = (cache, address, response) => cache.put(address, response.clone()).catch(() => {});

async function readEdition(askNetwork) {
  const cache = await openKept();
  const kept = await cache.match(EDITION);
  if (kept && !askNetwork) return kept.json();
  try {
    const response = await download(EDITION, kept && AbortSignal.timeout(PATIENCE));
    const listed = await response.clone().json(); // a hotel's login page fails here
    await keep(cache, EDITION, response);
    return listed;
  } catch {
    return kept?.json();
  }
}

async function keptOrFetched(address, digest) {
  const cache = await openKept();
  const kept = await cache.match(address);
  // Pyodide's own server has the version in the address, so its files need no digest.
  if (kept && (!digest || kept.headers.get("digest") === digest)) return kept;
  try {
    const response = await download(address);
    const isAsListed = !digest || response.headers.get("digest") === digest;
    if (isAsListed || !kept) await keep(cache, address, response);
    return response;
  } catch (error) {
    if (kept) return kept;
    failures.postMessage(address);
    throw error;
  }
}

async function answer(request) {
  const isPage = request.mode === "navigate";
  if (isPage || request.url === EDITION) edition = readEdition(true);
  const listed = await (edition ??= readEdition(false));
  if (!listed) return fetch(request);
  if (request.url === EDITION) return Response.json(listed);

  const address = request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  const path = address.startsWith(SITE) && decodeURIComponent(address.slice(SITE.length));
  if (`${path}/index.html` in listed.files) {
    return Response.redirect(`${address}/${new URL(request.url).search}`);
  }
  const digest = listed.files[path];
  if (digest || address.startsWith(new URL(listed.pyodide.folder, SITE).href)) {
    return keptOrFetched(address, digest);
  }
  // JupyterLite asks for a listing of each folder that a student makes.
  if (path && path.startsWith("lite/api/")) return new Response(null, { status: 404 });
  return (await (await openKept()).match(address)) ?? fetch(request);
}

addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && !url.endsWith("/api/service-worker-heartbeat")) {
    event.respondWith(answer(event.request));
  }
});

// After a forced reload, a page has no service worker until it asks.
addEventListener("message", (event) => event.waitUntil(clients.claim()));

// It gets the other requests, by which Python reaches the student's files. It shares our global
// names, so none of ours may be one of its own, such as openCache.
importScripts("jupyterlite-worker.js");
