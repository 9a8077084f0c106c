// Ties the page together: edits go to the server, and shapes come back.

import { ask, call, Refusal, shape } from "./api.js";
import { Controls } from "./controls.js";
import { $, element } from "./dom.js";
import { Edits } from "./edits.js";
import { Net } from "./net.js";
import { showFault, showFigures, showFindings, showLegend, showNotice, showReading } from "./panels.js";
import { Sketch } from "./sketch.js";
import { Stage } from "./stage.js";

const REST = 150; // ms without a change before the fine mesh is made
const SLOW = 100; // ms for a draft, past which dragging shows the skin alone

const edits = new Edits(edited);
const controls = new Controls(edits);
const sketch = new Sketch(edits);
const stage = new Stage(hover, () => net.draw());
const net = new Net(edits, stage);
const mark = (point) => stage.mark(point);

let file = null; // the server's news of it
let version = 0; // of the file, as the page shows it
let settled = null; // the request for the fine shape on show
let slow = false;

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function request(quality) {
  const mode = $("mode").value;
  return { version, edits: edits.now, quality, mode: mode === "wireframe" ? "solid" : mode, curve: $("curve").value };
}

/** Fetches and shows a shape, and returns its state. */
async function present(asked, signal) {
  const mode = $("mode").value;
  const { state, layers } = await shape(asked, signal);
  signal?.throwIfAborted();
  version = state.version;
  if (state.dropped) edits.drop(state.dropped, asked.edits);
  if (asked.quality !== "outline" || state.fault || !state.built) showFault(state.fault);
  if (state.built) {
    $("name").textContent = state.name || file.file;
    $("file").textContent = state.name ? file.file : "";
    stage.show(layers, mode);
    net.show(state.nets);
    controls.show(state.controls ?? []);
    sketch.show(state.curves, state.sketch, state.units);
    showLegend(state.legend, mode);
    showFigures(state.figures, false);
    showFindings(state.warnings ?? [], undefined, mark);
  }
  showButtons();
  return state;
}

let drafting = false, again = false, refining = new AbortController();

/** Shows quick shapes for as long as changes keep coming, one at a time, and then refines. */
async function update() {
  refining.abort();
  settled = null;
  again = true;
  hover();
  document.body.dataset.state = "working";
  if (drafting || !file) return;
  drafting = true;
  try {
    while (again) {
      again = false;
      if (!file.isMesh) await (slow ? present(request("outline")) : draft());
    }
    refine(REST);
  } catch (error) {
    report(error);
  } finally {
    drafting = false;
  }
}

async function draft(signal) {
  const start = performance.now();
  await present(request("draft"), signal);
  slow = performance.now() - start > SLOW;
}

/** Shows the fine shape, and then its scores and findings. The next change cancels it. */
async function refine(delay) {
  refining.abort();
  const { signal } = (refining = new AbortController());
  document.body.dataset.state = "working";
  try {
    await sleep(delay);
    if (slow && !settled) await draft(signal);
    const asked = request("fine"), state = await present(asked, signal);
    if (state.built) {
      settled = asked;
      const checkup = await ask("check", asked, signal);
      const sound = state.figures.triangles && !state.fault ? [{ severity: "good", message: "Watertight, with no print warnings.", remedy: "" }] : [];
      showFigures({ ...state.figures, ...checkup.figures }, true);
      showFindings(state.warnings ?? [], checkup.findings?.length ? checkup.findings : checkup.figures.mass ? sound : [], mark);
    }
    document.body.dataset.state = "ready";
  } catch (error) {
    if (!signal.aborted) report(error);
  }
}

function report(error) {
  document.body.dataset.state = "failed";
  showNotice(error instanceof Refusal ? error.message
    : "The connection to fbsurf is lost. If it has stopped, run fbsurf view again and open the address that it prints.");
}

function edited() {
  showNotice("");
  controls.refresh();
  sketch.draw();
  showButtons();
  update();
}

function showButtons() {
  $("undo").disabled = edits.past.length === 0;
  $("redo").disabled = edits.future.length === 0;
  $("reset").disabled = $("save").disabled = edits.count === 0;
  $("status").textContent = edits.count ? `${edits.count} unsaved` : "";
  document.title = `${edits.count ? "• " : ""}${file?.file ?? ""} – fbsurf`;
}

let probing = false, pointer = null;

/** Reads the curvature under the pointer, with one call under way at a time. */
async function hover(ray, x, y) {
  pointer = ray && settled && { ray, x, y };
  if (!pointer) return showReading(null);
  if (probing) return;
  probing = true;
  for (let done = null; pointer && pointer !== done; ) {
    done = pointer;
    const reading = await ask("probe", { ...settled, ray: done.ray }).catch(() => null);
    if (pointer) showReading(reading, pointer.x, pointer.y);
  }
  probing = false;
}

async function save() {
  document.activeElement.blur(); // which commits a number being typed
  const asked = request();
  if (edits.count === 0) return;
  try {
    await call("save", asked);
    edits.rebase(asked.edits);
    showNotice("");
    update();
  } catch (error) {
    report(error);
  }
}

async function download() {
  const format = $("download").value;
  $("download").value = "";
  $("download").disabled = true;
  try {
    const href = URL.createObjectURL(await (await call("download", { ...request(), format })).blob());
    element("a", { href, download: file.file.replace(/\.[^.]*$/, "") + "." + format }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    report(error);
  }
  $("download").disabled = false;
}

/** Follows the file for as long as the page is open. */
async function follow() {
  for (let lost = false; ; ) {
    try {
      const before = file;
      file = await ask("wait", { version: lost ? 0 : file?.version });
      if (!before) {
        edits.now = file.presets;
        $("download").append(...file.formats.map((f) => new Option(f.toUpperCase(), f)));
      }
      document.body.classList.toggle("mesh", file.isMesh);
      if (lost) showNotice("");
      if (lost || file.version !== before?.version) update();
      lost = false;
    } catch (error) {
      report(error);
      lost = true;
      await sleep(1500);
    }
  }
}

$("mode").onchange = $("curve").onchange = () => (settled ? refine(0) : update());
$("undo").onclick = () => edits.undo();
$("redo").onclick = () => edits.redo();
$("reset").onclick = () => edits.reset();
$("save").onclick = save;
$("download").onchange = download;
addEventListener("beforeunload", (e) => edits.count > 0 && e.preventDefault());
addEventListener("keydown", (e) => {
  const action = { s: save, y: () => edits.redo(), z: () => (e.shiftKey ? edits.redo() : edits.undo()) }[e.key.toLowerCase()];
  if (!action || !(e.ctrlKey || e.metaKey) || (e.target.typing && action !== save)) return;
  e.preventDefault();
  action();
});
follow();
