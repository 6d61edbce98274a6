// Sphinx makes a result's excerpt from a page's raw text, with its TeX and its folded code.
addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const htmlToText = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll("details.hide, .npfd-run, .onlyprint").forEach((part) => part.remove());
    for (const formula of page.querySelectorAll(".math")) {
      const plain = formula.textContent.match(/^\\\(([^\\_^{]*)\\\)$/);
      formula.replaceWith(plain ? plain[1] : " [formula] ");
    }
    return htmlToText(page.documentElement.outerHTML, anchor);
  };
});
