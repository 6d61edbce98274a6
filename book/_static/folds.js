// A solution's title holds a link to its exercise, on which sphinx-togglebutton opens the wrong fold.
addEventListener(
  "click",
  (event) => {
    const title = event.target.closest(".admonition.dropdown > .admonition-title");
    if (!title || event.target.closest(".toggle-button")) return;
    event.preventDefault();
    event.stopPropagation();
    title.querySelector(".toggle-button").click();
  },
  { capture: true },
);
