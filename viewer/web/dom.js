// Small helpers for the page. All text goes in as text, never as markup.

export const $ = (id) => document.getElementById(id);

/** Makes an element with properties and children, which may be strings. */
export function element(tag, properties = {}, ...children) {
  const e = Object.assign(document.createElement(tag), properties);
  e.append(...children);
  return e;
}

/** Makes a button a switch, and calls changed with its state. */
export function toggle(id, changed) {
  $(id).onclick = () => {
    $(id).setAttribute("aria-pressed", !isOn(id));
    changed(isOn(id));
  };
}

export const isOn = (id) => $(id).getAttribute("aria-pressed") === "true";

/** Writes a number with so many significant digits. The server sends infinity as null. */
export function digits(x, count = 4) {
  if (x === null) return "∞";
  const size = Math.abs(x);
  const text = size !== 0 && size < 1e-5 ? x.toExponential(2) : String(+x.toPrecision(Math.max(count, size >= 1 ? Math.ceil(Math.log10(size)) : 1)));
  return text.replace(/^-/, "−");
}

/** Rounds to a multiple of step, without binary residue. */
export const snap = (x, step) => +(Math.round(x / step) * step).toPrecision(12);
