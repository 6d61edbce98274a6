// Shrink a formula that is wider than its column, as far as stays legible.
// Whatever is still too wide, be it a formula, a table or code, scrolls in its own box and says so.

const SMALLEST_FORMULA = 0.62;
const SCROLLING = "span.math, div.math, pre, .text_html, .npfd-table, .pst-scrollable-table-container";

function roomFor(box) {
  if (box.matches("span")) {
    const line = box.closest("p, li, dd, dt, div");
    return 0.93 * line.clientWidth; // book.css leaves the rest for a comma
  }
  const beside = getComputedStyle(box).flexDirection.startsWith("row");
  const number = beside ? (box.querySelector(".eqno")?.offsetWidth ?? 0) : 0;
  return 0.98 * (box.clientWidth - number);
}

// All are measured before any is changed, so that the page is laid out once and not for each.
function fitFormulas(article) {
  const measured = [...article.querySelectorAll(".math:not(table *)")].flatMap((box) => {
    const formula = box.querySelector("mjx-math");
    if (!formula || !box.offsetWidth) return []; // folded away
    const natural = formula.getBoundingClientRect().width / (+formula.style.zoom || 1);
    return [[formula, roomFor(box) / natural]];
  });
  for (const [formula, share] of measured) {
    const zoom = Math.min(1, Math.max(share, SMALLEST_FORMULA));
    if (Math.abs(zoom - (+formula.style.zoom || 1)) > 0.015) formula.style.zoom = zoom;
  }
}

function markWhatScrolls(article) {
  const boxes = [...article.querySelectorAll(SCROLLING)];
  const scrolls = boxes.map((box) => box.scrollWidth > box.clientWidth + 4);
  boxes.forEach((box, index) => box.classList.toggle("npfd-scrolls", scrolls[index]));
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector("article");
  if (!article) return;
  function fit() {
    fitFormulas(article);
    markWhatScrolls(article);
  }
  // Opening a fold changes the article's size too. A frame later, because fitting does as well.
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(article);
});
