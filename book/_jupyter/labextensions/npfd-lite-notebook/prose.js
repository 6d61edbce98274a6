// The MyST extension leaves the mathematics inside a handout's <details> as TeX.
export function mendHandout(notebook) {
  const done = new WeakSet();
  function typeset() {
    const raw = notebook.node.querySelectorAll(".myst details :is(.math-inline, .math-display)");
    for (const formula of raw) {
      if (done.has(formula)) continue;
      done.add(formula);
      const dollars = formula.matches(".math-display") ? "$$" : "$";
      formula.textContent = dollars + formula.textContent + dollars;
      notebook.rendermime.latexTypesetter?.typeset(formula);
    }
  }
  notebook.addClass("npfd-handout");
  new MutationObserver(typeset).observe(notebook.node, { childList: true, subtree: true });
  typeset();
}
