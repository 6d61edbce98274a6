export const hasTag = (cell, tag) => Boolean(cell.model?.getMetadata("tags")?.includes(tag));

export const sourceOf = (cell) => cell.model.sharedModel.getSource();

// Reload from Disk, like moving a cell or undoing its deletion, makes new cells.
export function forEveryCell(notebook, action) {
  const seen = new WeakSet();
  function visit() {
    for (const cell of notebook.widgets) {
      if (seen.has(cell) || !cell.model) continue;
      seen.add(cell);
      action(cell);
    }
  }
  visit();
  notebook.model.cells.changed.connect(() => queueMicrotask(visit));
}
