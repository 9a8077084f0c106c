// The points of control nets that can be dragged in the 3D view.

import { $, digits, element, isOn, snap } from "./dom.js";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const step = (from, by, along) => from.map((x, i) => x + by * along[i]);
const minus = (a, b) => step(a, -1, b);

export class Net {
  #handles = []; // each has a part's origin and axes, and the knobs of x, y and z
  #drag = null;

  constructor(edits, stage) {
    this.edits = edits;
    this.stage = stage;
    const area = $("handles");
    area.onpointerdown = (e) => this.#press(e);
    area.onpointermove = (e) => this.#move(e);
    area.onpointerup = area.onpointercancel = () => {
      this.#drag = null;
      edits.endGesture();
    };
  }

  show(nets) {
    const handles = (nets ?? []).flatMap(({ origin, axes, points }) => points.map((knobs) => ({ origin, axes, knobs })));
    if (handles.length !== this.#handles.length) {
      this.#drag = null;
      $("handles").replaceChildren(...handles.map((_, index) => element("div", { index })));
    }
    this.#handles = handles;
  }

  #written(handle) {
    return handle.knobs.map((k) => this.edits.valueOf(k));
  }

  #placed(handle) {
    return this.#written(handle).reduce((p, x, i) => step(p, x, handle.axes[i]), handle.origin);
  }

  /** Lays the handles over the scene, the nearest on top. */
  draw() {
    if (($("handles").hidden = !isOn("net"))) return;
    const { from, along } = this.stage.sight(), marks = $("handles").children;
    const all = this.#handles.map((handle, i) => ({ handle, mark: marks[i], point: this.#placed(handle) }));
    const depth = ({ point }) => dot(minus(point, from), along);
    all.sort((a, b) => depth(b) - depth(a)).forEach(({ handle, mark, point }, rank) => {
      this.stage.pin(mark, point);
      mark.style.zIndex = rank;
      mark.className = handle.knobs.some((k) => k.key) ? "" : "fixed";
      mark.title = this.#written(handle).map((x, i) => `${"xyz"[i]} = ${digits(x, 6)}` + (handle.knobs[i].expression ? ` (${handle.knobs[i].expression})` : "")).join(",  ");
    });
  }

  /** Returns where the pointer is, on the plane through a point that faces the camera. */
  #reach(e, point) {
    const normal = this.stage.sight().along, { from, along } = this.stage.sight(e);
    return step(from, dot(minus(point, from), normal) / dot(along, normal), along);
  }

  #press(e) {
    const handle = this.#handles[e.target.index];
    if (!handle) return;
    e.target.setPointerCapture(e.pointerId);
    const point = this.#placed(handle), grip = this.#reach(e, point);
    const beside = minus(this.#reach({ clientX: e.clientX + 1, clientY: e.clientY }, point), grip);
    // Points at one place, such as the corner that two patches share, move together.
    const held = this.#handles.filter((other) => this.#placed(other).every((x, i) => x === point[i]));
    this.#drag = { point, grip, pixel: Math.hypot(...beside), held: held.map((h) => ({ ...h, start: this.#written(h) })) };
  }

  #move(e) {
    if (!this.#drag) return;
    const { point, grip, pixel, held } = this.#drag, shift = minus(this.#reach(e, point), grip);
    for (const { axes, knobs, start } of held) {
      axes.forEach((axis, i) => {
        // The axes are at right angles. One along which the pointer has not moved keeps its value to the last digit.
        const by = dot(shift, axis) / dot(axis, axis), fine = pixel / Math.hypot(...axis) / 2;
        this.edits.set(knobs[i], Math.abs(by) < fine ? start[i] : snap(start[i] + by, 10 ** Math.round(Math.log10(fine))));
      });
    }
    this.stage.redraw();
  }
}
