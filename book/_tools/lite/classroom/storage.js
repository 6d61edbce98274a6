// Where the browser may take a student's work away, or keep files from Python.

let hasAsked = false;

// Firefox puts the question to the student, so it waits until there is work to keep.
export function askToPersist() {
  if (!hasAsked) navigator.storage?.persist?.();
  hasAsked = true;
}

export async function warnOfFragileStorage(serviceWorker, download) {
  const actions = { "Download it now": download };
  // Every browser on an iPhone or iPad names this vendor too.
  if (navigator.vendor.startsWith("Apple")) {
    const text = "Safari may erase your work after seven days without a visit to this site.";
    npfdTop.notify("safari", `${text} Download it at the end of each visit.`, actions);
  }
  if (await serviceWorker) return;
  const cause = isSecureContext
    ? "This window is private, or a download broke off (then reload)"
    : "This address is plain http";
  const text =
    `${cause}, so Python cannot see the files in the list, and files that it writes are not kept. ` +
    "Notebooks and the upload form work. Your work is kept for this address only: " +
    "download it before you leave.";
  npfdTop.notify("files", text, actions);
}
