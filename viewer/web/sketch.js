// The 2D editor of a flat curve.

import { $, digits, isOn, snap, toggle } from "./dom.js";

function svg(tag, attributes, text) {
  const e = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) e.setAttribute(name, value);
  if (text) e.append(text);
  return e;
}

/** Returns the least of 1, 2 or 5 times a power of ten that is at least x. */
function roundStep(x) {
  const unit = 10 ** Math.floor(Math.log10(x));
  return unit * [1, 2, 5, 10].find((k) => k * unit >= x);
}

export class Sketch {
  #data = null;
  #view = null; // {x, y, scale}: the middle, and pixels to a unit
  #steered = false; // the user has moved the view, so it is not fitted again
  #drag = null; // the indices of the handles held
  #combScale = 0;
  #drawing = svg("g", {});
  #handles = svg("g", {});

  constructor(edits) {
    this.edits = edits;
    const area = $("sketch");
    area.append(this.#drawing, this.#handles);
    new ResizeObserver(() => this.draw()).observe(area);
    toggle("comb", () => this.draw());
    toggle("enlarge", (on) => document.body.classList.toggle("enlarged", on));
    area.onpointerdown = (e) => this.#press(e);
    area.onpointermove = (e) => this.#move(e);
    area.onpointerup = area.onpointercancel = () => this.#release();
    area.onkeydown = (e) => this.#nudge(e);
    area.ondblclick = () => {
      this.#steered = false;
      this.draw();
    };
    area.addEventListener("wheel", (e) => this.#zoom(e), { passive: false });
  }

  show(names, data, units) {
    $("sketch-panel").hidden = !data;
    if (data?.name !== this.#data?.name || data?.handles?.length !== this.#data?.handles?.length) {
      this.#steered = false;
      this.#drag = null;
    }
    this.#data = data;
    this.units = units;
    if (!data) return;
    const menu = $("curve");
    if (JSON.stringify([...menu.options].map((o) => o.value)) !== JSON.stringify(names)) {
      menu.replaceChildren(...names.map((name) => new Option(name, name)));
    }
    menu.value = data.name;
    this.draw();
  }

  get #points() {
    return (this.#data.handles ?? []).map((knobs) => knobs.map((k) => this.edits.valueOf(k)));
  }

  #fit(width, height) {
    const all = [...this.#data.line, ...this.#points, ...(this.#data.locked ?? [])];
    const span = (i) => all.reduce(([lo, hi], p) => [Math.min(lo, p[i]), Math.max(hi, p[i])], [Infinity, -Infinity]);
    const [[x0, x1], [y0, y1]] = [span(0), span(1)];
    const scale = Math.min((width - 64) / (x1 - x0), (height - 44) / (y1 - y0));
    this.#view = { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale: Number.isFinite(scale) ? scale : 1 };
  }

  #toScreen([x, y]) {
    const { clientWidth, clientHeight } = $("sketch"), v = this.#view;
    return [clientWidth / 2 + (x - v.x) * v.scale, clientHeight / 2 - (y - v.y) * v.scale];
  }

  #fromEvent(e) {
    const box = $("sketch").getBoundingClientRect(), v = this.#view;
    return [v.x + (e.clientX - box.left - box.width / 2) / v.scale, v.y - (e.clientY - box.top - box.height / 2) / v.scale];
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = $("sketch"), data = this.#data;
    if (!data || width === 0) return;
    if (!this.#steered && !this.#drag) this.#fit(width, height);
    const [ox, oy] = this.#toScreen([0, 0]), scale = this.#view.scale;
    const screen = (p) => [ox + p[0] * scale, oy - p[1] * scale];
    const path = (name, lines) =>
      svg("path", { class: name, d: (lines ?? []).map((line) => "M" + line.map((p) => screen(p).map((x) => x.toFixed(1))).join("L")).join("") });
    const locked = (p) => {
      const [x, y] = screen(p), mark = svg("rect", { class: "locked", x: x - 3, y: y - 3, width: 6, height: 6 });
      mark.append(svg("title", {}, `Computed: (${p.map((x) => digits(x)).join(", ")})`));
      return mark;
    };
    this.#drawing.replaceChildren(
      ...this.#grid(width, height, ox, oy),
      path("comb", isOn("comb") ? this.#comb(Math.min(width, height)) : []),
      path("polygon", data.polygons), path("tail", data.tails), path("line", [data.line]),
      ...(data.locked ?? []).map(locked));

    // Handles are kept and moved, so that the one in hand keeps the focus.
    const points = this.#points, marks = this.#handles.children;
    while (marks.length > points.length) this.#handles.lastChild.remove();
    while (marks.length < points.length) {
      this.#handles.appendChild(svg("circle", { r: 5, tabindex: 0, "data-index": marks.length })).append(svg("title", {}));
    }
    points.forEach((p, i) => {
      const [x, y] = screen(p);
      marks[i].setAttribute("cx", x);
      marks[i].setAttribute("cy", y);
      marks[i].setAttribute("class", data.handles[i].some((k) => k.key) ? "handle" : "handle fixed");
      marks[i].firstChild.textContent = this.#describe(i, p);
    });
    $("sketch-note").textContent = this.#drag?.length ? this.#describe(this.#drag[0], points[this.#drag[0]])
      : `Length ${digits(data.length)} ${this.units} · bending ${digits(data.bending)}` + (data.locked ? " · squares are computed" : "");
  }

  #describe(i, point) {
    return this.#data.handles[i].map((k, axis) => `${this.#data.axes[axis]} = ${digits(point[axis], 6)}` + (k.expression ? ` (${k.expression})` : "")).join(",  ");
  }

  #grid(width, height, ox, oy) {
    const step = roundStep(44 / this.#view.scale), gap = step * this.#view.scale, labels = [];
    let d = "";
    for (let k = Math.ceil(-ox / gap); ox + k * gap < width; k++) {
      d += `M${ox + k * gap} 0V${height}`;
      if (ox + k * gap > 24) labels.push(svg("text", { x: ox + k * gap + 3, y: height - 4 }, digits(snap(k * step, step), 6)));
    }
    for (let k = Math.ceil(-oy / gap); oy + k * gap < height; k++) {
      d += `M0 ${oy + k * gap}H${width}`;
      if (oy + k * gap > 12) labels.push(svg("text", { x: 3, y: oy + k * gap - 3 }, digits(snap(-k * step, step), 6)));
    }
    return [svg("path", { class: "grid", d }), svg("path", { class: "axes", d: `M${ox} 0V${height}M0 ${oy}H${width}` }), ...labels];
  }

  /** Returns the comb's teeth, which point away from the centre of curvature, and the line through their tips. */
  #comb(pixels) {
    const all = this.#data.comb ?? [], pairs = [], reach = 0.13 * pixels / this.#view.scale;
    for (let i = 0; i < all.length; i += 2) pairs.push([all[i], all[i + 1]]);
    if (!this.#drag) {
      // Scale by a high percentile, so that one tight spot does not flatten the rest.
      const sizes = pairs.map(([, k]) => Math.hypot(...k)).sort((a, b) => a - b);
      const typical = sizes[Math.floor(0.92 * sizes.length)] || sizes.at(-1);
      this.#combScale = typical * reach > 1e-7 ? reach / typical : 0;
    }
    const teeth = pairs.map(([p, k]) => {
      const by = Math.min(this.#combScale, 2.5 * reach / Math.hypot(...k));
      return [p, [p[0] - by * k[0], p[1] - by * k[1]]];
    });
    return teeth.length ? [...teeth, teeth.map(([, tip]) => tip)] : [];
  }

  /** Returns the handles at the same place as one, such as the shared end of two segments. */
  #together(target) {
    const points = this.#points, held = points[target.dataset.index];
    return held ? [...points.keys()].filter((i) => points[i][0] === held[0] && points[i][1] === held[1]) : [];
  }

  #place(indices, to) {
    const step = 10 ** Math.round(Math.log10(0.5 / this.#view.scale));
    for (const i of indices) this.#data.handles[i].forEach((knob, axis) => to[axis] !== null && this.edits.set(knob, snap(to[axis], step)));
  }

  #press(e) {
    $("sketch").setPointerCapture(e.pointerId);
    this.#drag = this.#together(e.target);
    const at = this.#fromEvent(e), held = this.#points[this.#drag[0]];
    this.grip = held ? at.map((x, axis) => x - held[axis]) : at;
  }

  #move(e) {
    if (!this.#drag) return;
    const to = this.#fromEvent(e).map((x, axis) => x - this.grip[axis]);
    if (this.#drag.length > 0) {
      // A point near an axis lands on it, as a pole or a mirrored end must.
      this.#place(this.#drag, to.map((x) => (Math.abs(x) * this.#view.scale < 4 ? 0 : x)));
    } else {
      this.#steered = true;
      this.#view.x -= to[0];
      this.#view.y -= to[1];
    }
    this.draw();
  }

  #release() {
    this.#drag = null;
    this.edits.endGesture();
    this.draw();
  }

  #nudge(e) {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[e.key];
    const held = this.#together(e.target);
    if (!way || held.length === 0) return;
    e.preventDefault();
    const step = roundStep((e.shiftKey ? 10 : 1) / this.#view.scale);
    this.#place(held, this.#points[held[0]].map((x, axis) => (way[axis] ? x + way[axis] * step : null)));
    this.edits.endGesture();
  }

  /** Zooms with Ctrl, or a pinch on a touchpad, and otherwise lets the panel scroll. */
  #zoom(e) {
    if (!e.ctrlKey && !e.metaKey) return;
    e.preventDefault();
    const before = this.#fromEvent(e);
    this.#view.scale = Math.min(1e7, Math.max(1e-7, this.#view.scale * Math.exp(-Math.max(-30, Math.min(30, e.deltaY)) / 100)));
    const after = this.#fromEvent(e);
    this.#view.x += before[0] - after[0];
    this.#view.y += before[1] - after[1];
    this.#steered = true;
    this.draw();
  }
}
