// The sliders and number fields.

import { $, element } from "./dom.js";

export class Controls {
  #rows = [];
  #layout = "";
  #opened = new Map(); // by group, kept across reloads

  constructor(edits) {
    this.edits = edits;
  }

  /** Takes the server's controls. Rows are made again only if the list has changed, so a drag goes on. */
  show(controls) {
    const layout = JSON.stringify(controls.map((c) => [c.group, c.label, c.key, c.expression]));
    if (layout !== this.#layout) {
      this.#layout = layout;
      this.#build(controls);
    }
    controls.forEach((c, i) => (this.#rows[i].control = c));
    this.refresh();
  }

  refresh() {
    for (const { control, box, slider, field } of this.#rows) {
      const value = this.edits.valueOf(control);
      box.classList.toggle("changed", control.key in this.edits.now);
      Object.assign(slider, { min: control.min, max: control.max, step: control.step, value });
      if (document.activeElement !== field || !field.typing) field.value = +value.toPrecision(control.key ? 10 : 5);
    }
  }

  #build(controls) {
    const groups = new Map();
    this.#rows = controls.map((control, i) => {
      const row = this.#row(control, "control-" + i);
      if (!groups.has(control.group)) groups.set(control.group, []);
      groups.get(control.group).push(row.box);
      return row;
    });
    const params = groups.get("");
    groups.delete("");
    $("params").replaceChildren(...(params ? [element("section", {}, element("h2", {}, "Params"), ...params)] : []));
    $("groups").replaceChildren(...[...groups].map(([name, rows]) => {
      const group = element("details", { open: this.#opened.get(name) ?? groups.size <= 6 }, element("summary", {}, name), ...rows);
      group.ontoggle = () => this.#opened.set(name, group.open);
      return group;
    }));
  }

  #row(control, id) {
    const slider = element("input", { type: "range", ariaLabel: control.label });
    const field = element("input", { type: "number", id, step: "any", disabled: !control.key });
    const label = element("label", { htmlFor: id, title: control.label }, control.label);
    if (control.key && control.expression) {
      label.append(" ", element("small", {}, control.expression));
      label.title += " is the param " + control.expression;
    }
    const formula = element("code", { title: "Computed as " + control.expression }, "= " + control.expression);
    const box = element("div", { className: "control" }, label, control.key ? slider : formula, field);
    box.dataset.key = control.key;
    const row = { control, box, slider, field };

    const commit = (value) => {
      field.typing = false;
      this.edits.set(row.control, value);
      this.edits.endGesture();
      this.refresh();
    };
    slider.oninput = () => this.edits.set(row.control, slider.valueAsNumber);
    slider.onchange = () => this.edits.endGesture();
    field.oninput = () => (field.typing = true);
    field.onchange = () => commit(field.valueAsNumber);
    label.ondblclick = () => commit(row.control.saved);
    return row;
  }
}
