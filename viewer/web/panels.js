// The parts of the page that only show things.

import { $, digits, element } from "./dom.js";

const figures = {
  size: ["Size", (s) => s.map((x) => digits(x)).join(" × ") + " mm"],
  volume: ["Volume", (x) => x > 0 && digits(x / 1000) + " cm³"],
  capacity: ["Capacity", (x) => x > 0 && digits(x / 1000) + " ml"],
  mass: ["Solid mass", (x) => x > 0 && digits(x, 3) + " g"],
  wall: ["Least wall", (x) => digits(x, 3) + " mm"],
  overhang: ["Overhang", (x) => Math.round(x) + "°"],
  area: ["Skin area", (x) => digits(x / 100) + " cm²"],
  bending: ["Bending", energy],
  willmore: ["Willmore", energy],
  gaussian: ["Total K", energy],
  triangles: ["Triangles", (n) => n.toLocaleString("en")],
};

function energy(x) {
  return x === null ? "diverges" : digits(+x.toFixed(6));
}

let shown = {};

/** Shows new figures. Those left out keep their old values, greyed, until final says that no more will come. */
export function showFigures(fresh, final) {
  shown = final ? fresh : { ...shown, ...fresh };
  $("figures").replaceChildren(...Object.entries(figures).flatMap(([key, [label, format]]) => {
    const text = key in shown && format(shown[key]);
    return text ? element("div", { className: key in fresh ? "" : "stale" }, element("dt", {}, label), element("dd", { id: key }, text)) : [];
  }));
}

export function showLegend({ title, colors, ticks }, mode) {
  const legend = $("legend");
  legend.hidden = !colors && mode !== "zebra";
  if (!colors) return legend.replaceChildren("Stripes break at a crease, kink where curvature jumps, and run smoothly where it does not.");
  const bar = element("div", { className: "bar" }), share = 100 / colors.length;
  bar.style.background = `linear-gradient(to right, ${colors.map((c, i) => `${c} ${i * share}% ${(i + 1) * share}%`)})`;
  legend.replaceChildren(title, bar, element("div", { className: "ticks" }, ...ticks.map(({ at, label }) => {
    const tick = element("span", {}, label);
    Object.assign(tick.style, { left: 100 * at + "%", transform: `translateX(${at === 0 ? 0 : at === 1 ? -100 : -50}%)` });
    return tick;
  })));
}

/** Shows faults. Their messages wrap, and the quoted lines keep their columns. */
export function showFault(text) {
  $("fault").hidden = !text;
  $("fault").replaceChildren(...text.split("\n").map((line) => element(/^[ \d]{5} \| /.test(line) ? "span" : "b", {}, line)));
}

export function showNotice(text) {
  Object.assign($("notice"), { hidden: !text, textContent: text.replace(/^\p{Ll}(?!\S*:\d)/u, (c) => c.toUpperCase()) });
}

let lastFindings = [];

/** Shows the model's warnings and the print check's findings. While those are unknown, the old ones are greyed. */
export function showFindings(warnings, findings, mark) {
  lastFindings = findings ?? lastFindings;
  const items = warnings.map((text) => element("li", { className: "warning" }, text));
  for (const { severity, message, remedy, at } of lastFindings) {
    const item = element("li", { className: severity + (findings ? "" : " stale") }, message, element("small", {}, remedy));
    if (at) {
      item.classList.add("located");
      Object.assign(item, { tabIndex: 0, onpointerenter: () => mark(at), onfocus: () => mark(at), onpointerleave: () => mark(), onblur: () => mark() });
    }
    items.push(item);
  }
  $("findings").replaceChildren(...items);
  $("findings-panel").hidden = items.length === 0;
}

/** Shows what lies under the pointer, beside it. */
export function showReading(reading, x, y) {
  const box = $("reading");
  box.hidden = !reading;
  if (!reading) return;
  const about = reading.exact ? "" : "≈ ";
  box.replaceChildren(...[
    ["Point", reading.point.map((c) => digits(+c.toFixed(2))).join(", ")],
    ["Gaussian", about + digits(reading.gaussian, 3) + " /mm²"],
    ["Mean", about + digits(reading.mean, 3) + " /mm"],
    ["Tightest radius", about + digits(reading.radius, 3) + " mm"],
    ["Class", reading.class],
  ].flatMap(([term, value]) => [element("dt", {}, term), element("dd", {}, value)]));
  const inside = (at, size, room) => Math.max(0, at + 18 + size > room ? at - 18 - size : at + 18) + "px";
  box.style.left = inside(x, box.offsetWidth, $("stage").clientWidth);
  box.style.top = inside(y, box.offsetHeight, $("stage").clientHeight);
}
