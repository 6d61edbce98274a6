// Shrink a displayed formula that is wider than its column, as far as stays legible.
// Whatever is still too wide scrolls in its own box.

const SMALLEST = 0.62;

function fit(box) {
  const formula = box.querySelector("mjx-math");
  if (!formula || !box.clientWidth) return; // folded away
  formula.style.zoom = "";
  const share = (0.98 * box.clientWidth) / formula.getBoundingClientRect().width;
  if (share < 1) formula.style.zoom = Math.max(share, SMALLEST);
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  // A frame later, because fitting changes the size of the box that is being observed.
  const observer = new ResizeObserver((boxes) =>
    requestAnimationFrame(() => boxes.forEach(({ target }) => fit(target))),
  );
  document.querySelectorAll("div.math").forEach((box) => observer.observe(box));
});
