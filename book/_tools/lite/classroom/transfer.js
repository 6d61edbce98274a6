// All of a student's work, out of the browser and back into it.
import { addressOf } from "./addresses.js";
import { saveOpenDocuments } from "./documents.js";
import { bytesOf, fileOf } from "./files.js";
import { unzip, zip } from "./zip.js";

export async function downloadAll(store) {
  await saveOpenDocuments();
  const files = await store.all();
  if (!files.length) return npfdTop.notify("transfer", "No work is saved in this browser yet.");
  const link = document.createElement("a");
  link.href = URL.createObjectURL(zip(files.map((file) => [file.path, bytesOf(file)])));
  link.download = `npfd-lite-work-${new Date().toLocaleDateString("sv")}.zip`; // 2026-01-31
  link.click();
  npfdTop.notify("transfer", `Your work is in ${link.download}, among your downloads.`);
}

// A file that comes alone goes beside the handouts, where Python looks for it.
function placeOf(name, file) {
  if (/^(student|full)_.*\.ipynb$/.test(name)) return name.replace("_", "/"); // as Download names it
  const hasSolutions = file.content.cells?.some((cell) =>
    cell.metadata?.tags?.includes("solution"),
  );
  return `${hasSolutions ? "full" : "student"}/${name}`;
}

async function entriesOf(chosen) {
  const bytes = new Uint8Array(await chosen.arrayBuffer());
  if (!chosen.name.toLowerCase().endsWith(".zip")) {
    return [[placeOf(chosen.name, fileOf(chosen.name, bytes)), bytes]];
  }
  const isHidden = (part) => part.startsWith(".") || part === "__MACOSX";
  return (await unzip(bytes)).filter(([path]) => !path.split("/").some(isHidden));
}

async function restore(store, chosenFiles) {
  await saveOpenDocuments();
  const restored = [];
  const problems = [];
  const noting = (name) => (error) =>
    void problems.push(`${name} was not read (${error.message}).`);
  async function restoreOne(path, bytes) {
    if (path.includes("%")) throw new Error("a name here cannot have % in it");
    await store.write(path, fileOf(path, bytes));
    restored.push(path);
  }
  for (const chosen of chosenFiles) {
    const entries = await entriesOf(chosen).catch(noting(chosen.name));
    for (const [path, bytes] of entries ?? []) await restoreOne(path, bytes).catch(noting(path));
  }
  const summary = `Brought back: ${restored.join(", ") || "nothing"}.`;
  const actions = restored.length === 1 ? { "Open it": addressOf(restored[0]) } : {};
  npfdTop.notify("transfer", [...problems, summary].join(" "), actions);
}

export function bringBack(store) {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => restore(store, input.files);
  input.click();
}
