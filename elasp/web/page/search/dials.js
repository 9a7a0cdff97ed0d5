// A number for each name of the query: its weight or its tolerance.

import { element } from "../common/dom.js";
import { isName, tokens } from "../common/tokens.js";
import { labelOf } from "./answers.js";

/** The classes and properties of a query, and those of the properties that it compares with a number. */
export function namesIn(query) {
  const all = tokens(query);
  const [weighed, numeric] = [new Set(), new Set()];
  let enclosed = 0;
  all.forEach((token, place) => {
    if (token.kind === "sign") enclosed += "{[".includes(token.text) - "}]".includes(token.text);
    const [previous, next, third, fourth] = [-1, 1, 2, 3].map((step) => all[place + step]);
    if (!isName(token) || enclosed || previous?.text === "value" || token.text.startsWith("xsd:")) return;
    weighed.add(token.text);
    const hasNumber = next?.text === "value" && /^[+-]?\d/.test(third?.text ?? "") && third.kind === "literal";
    if (next?.kind === "comparison" || hasNumber || fourth?.text === "[") numeric.add(token.text);
  });
  return { weighed, numeric };
}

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
  show(names, values, labels) {
    const wanted = new Set([...names, ...values.keys()]);
    for (const [name, row] of this.#rows) {
      if (wanted.has(name) || row.node.contains(document.activeElement)) continue;
      row.node.remove();
      this.#rows.delete(name);
    }
    // Rows are kept and never moved, so that none loses the focus or a drag.
    let previous = null;
    for (const name of wanted) {
      if (!this.#rows.has(name)) {
        this.#rows.set(name, this.#row(name));
        if (previous) previous.after(this.#rows.get(name).node);
        else this.#box.prepend(this.#rows.get(name).node);
      }
      const row = this.#rows.get(name);
      row.update(labelOf(name, labels), values.get(name) ?? null);
      previous = row.node;
    }
    this.#box.parentNode.hidden = this.#rows.size === 0;
  }

  #row(name) {
    const isWeight = this.#kind === "Weight";
    const title = element("span", { title: name });
    const field = element("input", { type: "number", min: 0, step: "any", placeholder: isWeight ? "1" : "automatic" });
    // Weights are factors, so the slider is logarithmic.
    const slider = isWeight && element("input", { type: "range", min: -3, max: 3, step: 0.5 });
    const typed = () => (field.value === "" ? null : field.valueAsNumber);
    field.addEventListener("input", () => this.#set(name, typed()));
    if (slider) {
      slider.addEventListener("input", () => {
        const weight = Number((2 ** slider.valueAsNumber).toPrecision(2));
        this.#set(name, weight === 1 ? null : weight);
      });
    }
    const update = (label, value) => {
      title.textContent = label;
      field.setAttribute("aria-label", `${this.#kind} of ${label}`);
      if (typed() !== value) field.value = value ?? "";
      if (!slider) return;
      slider.value = value > 0 ? Math.log2(value) : 0;
      slider.setAttribute("aria-label", `${this.#kind} of ${label}`);
      slider.setAttribute("aria-valuetext", value ?? 1);
    };
    return { node: element("div.dial", {}, title, slider, field), update };
  }
}
