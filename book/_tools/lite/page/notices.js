// The strip above the application. A notice never takes the focus, so no key press can answer it.
window.npfdTop = (() => {
  const strip = Object.assign(document.createElement("div"), { id: "npfd-top" });
  const shown = new Map();
  addEventListener("DOMContentLoaded", () => document.body.prepend(strip));
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--npfd-top", `${strip.offsetHeight}px`);
    requestAnimationFrame(() => dispatchEvent(new Event("resize")));
  }).observe(strip);

  // Each action is an address, which opens in a new tab, or a function.
  function controls(actions) {
    return Object.entries(actions).map(([label, action]) => {
      const isLink = typeof action !== "function";
      const control = document.createElement(isLink ? "a" : "button");
      control.textContent = label;
      return Object.assign(
        control,
        isLink ? { href: action, target: "_blank" } : { onclick: action },
      );
    });
  }

  function withdraw(topic) {
    shown.get(topic)?.remove();
    shown.delete(topic);
  }

  // It replaces an earlier notice on the same topic.
  function notify(topic, text, actions = {}) {
    const notice = document.createElement("p");
    notice.setAttribute("role", "alert");
    notice.appendChild(document.createElement("span")).textContent = text;
    notice.append(...controls({ Close: () => withdraw(topic), ...actions }).reverse());
    withdraw(topic);
    shown.set(topic, strip.appendChild(notice));
  }

  function addBar(actions) {
    const bar = document.createElement("nav");
    bar.setAttribute("aria-label", "Your work");
    bar.append(...controls(actions));
    strip.prepend(bar);
  }

  return { notify, withdraw, addBar };
})();
