// The 3D view: it starts the g3n scene, and turns pointers into camera moves.

import { $, isOn, toggle } from "./dom.js";

const canvas = $("canvas");

async function startScene() {
  globalThis.sceneContext = canvas.getContext("webgl2", { alpha: false, antialias: true, preserveDrawingBuffer: true });
  if (!globalThis.sceneContext) {
    throw new Error("This browser has no WebGL2, so there is no 3D view. Turn on hardware acceleration, or use another browser. The sliders, figures and Save still work.");
  }
  const packed = await fetch("scene.wasm.gz");
  const binary = await new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(binary, go.importObject);
  return new Promise((resolve) => {
    globalThis.sceneReady = resolve;
    go.run(instance);
  });
}

export class Stage {
  #scene = null;
  #layers = null; // waiting to be drawn
  #mode = "solid";
  #marked = null;
  #queued = false;
  #size = null; // of the canvas, as last drawn
  #pointers = new Map();

  /**
   * hovered is called with the line of sight and the place under a resting pointer, or with nothing.
   * drawn is called after each drawing.
   */
  constructor(hovered, drawn) {
    this.hovered = hovered;
    this.drawn = drawn;
    new ResizeObserver(() => this.redraw()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.redraw();
    for (const id of ["net", "bed", "orthographic"]) toggle(id, () => this.redraw());
    toggle("section", (on) => {
      $("cut").hidden = !on;
      this.redraw();
    });
    $("cut-axis").onchange = $("cut-at").oninput = () => this.redraw();
    canvas.addEventListener("webglcontextlost", () => this.#fail("The browser took the graphics card away. Save, and reload the page."));
    startScene().then((scene) => {
      this.#scene = scene;
      $("blank").hidden = true;
      this.#listen();
      this.redraw();
    }, (error) => this.#fail(error.message));
  }

  #fail(message) {
    this.#scene = null;
    Object.assign($("blank"), { hidden: false, textContent: message });
  }

  show(layers, mode) {
    this.#layers = layers;
    this.#mode = mode;
    this.redraw();
  }

  /** Rings a point of the model, or none. */
  mark(point) {
    this.#marked = point;
    this.redraw();
  }

  redraw() {
    if (this.#queued) return;
    this.#queued = true;
    requestAnimationFrame(() => {
      this.#queued = false;
      if (this.#scene) this.#draw();
    });
  }

  #draw() {
    const scene = this.#scene, mode = this.#mode, scale = devicePixelRatio;
    const width = Math.round(canvas.clientWidth * scale), height = Math.round(canvas.clientHeight * scale);
    if (width === 0 || height === 0) return;
    this.#size = { width: canvas.clientWidth, height: canvas.clientHeight };
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    scene.style({
      wireframe: mode === "wireframe", zebra: mode === "zebra", matte: mode !== "solid",
      bed: isOn("bed"), net: isOn("net"), orthographic: isOn("orthographic"),
      section: isOn("section") ? +$("cut-axis").value : 0, sectionAt: $("cut-at").valueAsNumber,
      background: getComputedStyle($("stage")).backgroundColor.match(/\d+/g).map(Number),
    });
    const fault = (this.#layers && scene.load(this.#layers)) || scene.draw(width, height, scale);
    this.#layers = null;
    if (fault) return this.#fail("The 3D view has failed: " + fault);

    this.pin($("marker"), this.#marked);
    this.drawn();
  }

  /** Moves an element to where a point of the model appears, or hides it. */
  pin(mark, point) {
    const at = point && this.#scene.project(...point), { width, height } = this.#size;
    mark.hidden = !at;
    if (at) Object.assign(mark.style, { left: width / 2 + at[0] * height + "px", top: (0.5 + at[1]) * height + "px" });
  }

  /** Returns the line of sight through an event's place, or through the middle of the view. */
  sight(e) {
    const ray = this.#scene.ray(...(e ? this.#place(e) : [0, 0]));
    return { from: ray.slice(0, 3), along: ray.slice(3, 6) };
  }

  /** Makes a camera move. */
  #do(name, ...numbers) {
    this.#scene?.[name](...numbers);
    this.hovered();
    this.redraw();
  }

  /** Returns an event's place from the middle of the view, in heights. */
  #place(e) {
    const box = canvas.getBoundingClientRect();
    return [(e.clientX - box.left - box.width / 2) / box.height, (e.clientY - box.top) / box.height - 0.5];
  }

  #listen() {
    canvas.onpointerdown = (e) => {
      canvas.setPointerCapture(e.pointerId);
      this.#pointers.set(e.pointerId, this.#place(e));
      if (e.pointerType === "touch") this.#hover(e);
    };
    canvas.onpointermove = (e) => (this.#pointers.has(e.pointerId) ? this.#drag(e) : this.#hover(e));
    canvas.onpointerup = canvas.onpointercancel = (e) => this.#pointers.delete(e.pointerId);
    canvas.onpointerleave = (e) => void (e.pointerType !== "touch" && this.hovered());
    canvas.oncontextmenu = (e) => e.preventDefault();
    canvas.ondblclick = $("fit").onclick = () => this.#do("fit");
    canvas.addEventListener("wheel", (e) => {
      e.preventDefault();
      const pixels = e.deltaY * (e.deltaMode ? 30 : 1) * (e.ctrlKey ? 5 : 1);
      this.#do("zoom", Math.exp(-Math.max(-300, Math.min(300, pixels)) / 600), ...this.#place(e));
    }, { passive: false });
    canvas.onkeydown = (e) => {
      const turn = e.shiftKey ? "pan" : "orbit", step = 0.04;
      const move = {
        ArrowLeft: [turn, -step, 0], ArrowRight: [turn, step, 0], ArrowUp: [turn, 0, -step], ArrowDown: [turn, 0, step],
        "+": ["zoom", 1.2, 0, 0], "-": ["zoom", 1 / 1.2, 0, 0], f: ["fit"],
      }[e.key];
      if (move && !e.ctrlKey && !e.metaKey) this.#do(...move);
    };
    for (const button of $("views").querySelectorAll("[data-view]")) {
      button.onclick = () => this.#do("look", ...button.dataset.view.split(",").map(Number));
    }
  }

  #hover(e) {
    if (this.#scene) this.hovered(this.#scene.ray(...this.#place(e)), e.offsetX, e.offsetY);
  }

  #drag(e) {
    const from = this.#pointers.get(e.pointerId), to = this.#place(e);
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const other = [...this.#pointers].find(([id]) => id !== e.pointerId)?.[1];
    this.#pointers.set(e.pointerId, to);
    if (!other) return this.#do(e.buttons === 1 && !e.shiftKey ? "orbit" : "pan", dx, dy);

    // Two fingers pan with their middle, and zoom with their distance.
    const apart = (p) => Math.hypot(p[0] - other[0], p[1] - other[1]) || 1e-3;
    this.#do("pan", dx / 2, dy / 2);
    this.#do("zoom", apart(to) / apart(from), (to[0] + other[0]) / 2, (to[1] + other[1]) / 2);
  }
}
