// Widgets, for those who use a keyboard or a screen reader.

// Otherwise M, pressed in a menu, turns the cell into Markdown and destroys the widget.
export function giveKeysToWidgets() {
  function route(event) {
    if (!event.target.closest?.(".jupyter-widgets")) return;
    const runs = event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey);
    const saves = event.key === "s" && (event.ctrlKey || event.metaKey);
    const isForNotebook = runs || saves || event.key === "Escape";
    event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForNotebook);
  }
  addEventListener("keydown", route, { capture: true });
}

// A slider of ipywidgets has no name, and speaks its position in place of the value shown.
export function nameSliders(node) {
  function name() {
    for (const slider of node.querySelectorAll(".widget-slider")) {
      const handle = slider.querySelector("[role=slider]");
      const readout = slider.querySelector(".widget-readout");
      if (!handle || !readout) continue;
      const label = slider.querySelector(".widget-label").textContent;
      for (const control of [handle, readout]) control.setAttribute("aria-label", label);
      if (handle.getAttribute("aria-valuetext") !== readout.textContent) {
        handle.setAttribute("aria-valuetext", readout.textContent);
      }
      // An explorer has only the listed values, and would show a typed one but ignore it.
      if (slider.closest(".npfd-explorer")) readout.contentEditable = "false";
    }
  }
  const changes = { childList: true, subtree: true, attributeFilter: ["aria-valuetext"] };
  new MutationObserver(name).observe(node, changes);
}
