// Brings to life the pictures and sliders that npfd_lite.teaching writes into a page.
"use strict";

const pairs = (cuts) => cuts.slice(1).map((stop, i) => [cuts[i], stop - cuts[i]]);

// Copy each panel of a picture into a tile of its own. book.css stacks the tiles on a phone.
function tile(picture) {
  const tiles = picture.nextElementSibling;
  const [across, down] = JSON.parse(picture.dataset.cuts) ?? [[0, 1], [0, 1]];
  const shape = picture.getAttribute("width") / picture.getAttribute("height");
  const offset = (start, size) => (size < 1 ? (100 * start) / (1 - size) : 0);
  tiles.replaceChildren();
  if (across.length <= 2) return;
  const widest = Math.max(...pairs(across).map(([, width]) => width));
  for (const [top, height] of pairs(down)) {
    for (const [left, width] of pairs(across)) {
      Object.assign(tiles.appendChild(document.createElement("div")).style, {
        width: `${(100 * width) / widest}%`,
        aspectRatio: (shape * width) / height,
        backgroundImage: `url("${picture.src}")`,
        backgroundSize: `${100 / width}% ${100 / height}%`,
        backgroundPosition: `${offset(left, width)}% ${offset(top, height)}%`,
      });
    }
  }
}

function connect(explorer) {
  const frames = JSON.parse(explorer.dataset.frames);
  const sliders = [...explorer.querySelectorAll("input")];
  const picture = explorer.querySelector("img");
  const problem = explorer.querySelector("[role=alert]");
  // The frames are listed with the last slider changing fastest.
  const wanted = () => frames[sliders.reduce((i, s) => i * (+s.max + 1) + +s.value, 0)];

  function label(slider) {
    const text = JSON.parse(slider.dataset.texts)[slider.value];
    slider.nextElementSibling.textContent = text;
    slider.setAttribute("aria-valuetext", text);
  }

  async function move(event) {
    label(event.target);
    const frame = wanted();
    const loaded = await Object.assign(new Image(), { src: frame.src })
      .decode()
      .then(() => true, () => false);
    if (frame !== wanted()) return; // a later move has overtaken this one
    problem.hidden = loaded;
    problem.textContent = loaded ? "" : "That frame did not load: this is still the previous one.";
    if (!loaded) return;
    Object.assign(picture, { src: frame.src, alt: frame.alt });
    picture.dataset.cuts = JSON.stringify(frame.cuts);
    tile(picture);
  }

  for (const slider of sliders) {
    label(slider);
    slider.disabled = false;
    slider.addEventListener("input", move);
  }
}

for (const picture of document.querySelectorAll(".npfd-picture")) {
  picture.insertAdjacentHTML("afterend", '<div class="npfd-tiles" aria-hidden="true"></div>');
  tile(picture);
}
document.querySelectorAll(".npfd-explorer").forEach(connect);
