// A number for each name of the query: its weight or its tolerance.

import { element } from "../../common/dom.js";

export class Dials {
  #box;
  #kind;
  #set;
  #rows = new Map();

  /** `set(name, number)` gets null where a field is emptied. */
  constructor(box, kind, set) {
    this.#box = box;
    this.#kind = kind;
    this.#set = set;
  }

  /** A name that has left the query keeps its row while it has a value, as that can still bear on the scores. */
  show(names, values) {
    const labels = new Map(names.map(({ name, label }) => [name, label]));
    const wanted = new Set([...labels.keys(), ...values.keys()]);
    for (const [name, row] of this.#rows) {
      if (wanted.has(name) || row.node.contains(document.activeElement)) continue;
      row.node.remove();
      this.#rows.delete(name);
    }
    // Rows are kept and never moved, so that none loses the focus.
    let previous = null;
    for (const name of wanted) {
      if (!this.#rows.has(name)) {
        this.#rows.set(name, this.#row(name));
        if (previous) previous.after(this.#rows.get(name).node);
        else this.#box.prepend(this.#rows.get(name).node);
      }
      const row = this.#rows.get(name);
      row.update(labels.get(name) ?? name, values.get(name) ?? null);
      previous = row.node;
    }
    this.#box.parentNode.hidden = this.#rows.size === 0;
  }

  #row(name) {
    const isWeight = this.#kind === "Weight";
    const title = element("span", { title: name });
    const field = element("input", { type: "number", min: 0, step: "any", placeholder: isWeight ? "1" : "automatic" });
    const typed = () => (field.value === "" ? null : field.valueAsNumber);
    field.addEventListener("input", () => this.#set(name, typed()));
    const update = (label, value) => {
      title.textContent = label;
      field.setAttribute("aria-label", `${this.#kind} of ${label}`);
      if (typed() !== value) field.value = value ?? "";
    };
    return { node: element("div.dial", {}, title, field), update };
  }
}
