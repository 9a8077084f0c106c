// The changes that are not saved, with undo.

export class Edits {
  /** Maps a number's key to {value, was}, where was is its value in the file. It is replaced, never changed. */
  now = {};
  past = [];
  future = [];
  #open = false; // a gesture is under way, and makes one step of undo

  constructor(changed) {
    this.changed = changed;
  }

  get count() {
    return Object.keys(this.now).length;
  }

  /** Returns what a knob shows, which may be newer than the server's answer. */
  valueOf(knob) {
    return knob.key ? this.now[knob.key]?.value ?? knob.saved : knob.value;
  }

  set(knob, value) {
    if (!knob.key || !Number.isFinite(value) || value === this.valueOf(knob)) return;
    if (!this.#open) this.#remember();
    this.#open = true;
    this.now = { ...this.now, [knob.key]: { value, was: knob.saved } };
    if (value === knob.saved) delete this.now[knob.key];
    this.changed();
  }

  endGesture() {
    this.#open = false;
  }

  #remember() {
    this.past.push(this.now);
    this.future = [];
  }

  #step(from, to) {
    if (from.length === 0) return;
    this.endGesture();
    to.push(this.now);
    this.now = from.pop();
    this.changed();
  }

  undo() {
    this.#step(this.past, this.future);
  }

  redo() {
    this.#step(this.future, this.past);
  }

  reset() {
    this.endGesture();
    this.#remember();
    this.now = {};
    this.changed();
  }

  /** Forgets edits of numbers that an editor has changed since they were sent. */
  drop(keys, sent) {
    const overtaken = ([key, edit]) => keys.includes(key) && edit.was === sent[key].was;
    this.now = Object.fromEntries(Object.entries(this.now).filter((entry) => !overtaken(entry)));
  }

  /** Restates all steps against the file after a save, so that undo reaches back past it. */
  rebase(saved) {
    const restate = (step) => {
      const next = { ...step };
      for (const [key, { value, was }] of Object.entries(saved)) {
        next[key] = { value: step[key]?.value ?? was, was: value };
        if (next[key].value === value) delete next[key];
      }
      return next;
    };
    this.now = restate(this.now);
    this.past = this.past.map(restate);
    this.future = this.future.map(restate);
  }
}
