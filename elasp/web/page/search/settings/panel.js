// The panel that adjusts a search.

import { byId, element, fill, setValue } from "../../common/dom.js";
import { unquoted } from "../../common/tokens.js";
import { Completion, NAMES } from "../box/completion.js";
import { defaultSettings } from "../state.js";
import { Dials } from "./dials.js";

const IN_PLAIN_WORDS = new Map([
  ["coverage", "an answer earns points for each condition that it meets, more for a rare one and some for a near miss."],
  ["elastiq", "each answer is compared with the whole description, link by link. It suits nested or cyclic ones."],
  ["pairing", "each condition is paired with its own part of the answer."],
  ["homomorphism", "the score is the share of the description that fits the answer. It takes “only”, but no weights."],
]);

function withValue(values, name, value) {
  const changed = new Map(values);
  if (value === null) changed.delete(name);
  else changed.set(name, value);
  return changed;
}

/** Sets the panel up, and returns the function that shows a state and the last reply's names in it. */
export function settingsPanel(info, current, change) {
  const [measure, logical, required, form] = ["measure", "logical", "require", "new-pair"].map(byId);
  const dials = (key, kind) =>
    new Dials(byId(key), kind, (name, value) => change({ [key]: withValue(current()[key], name, value) }, key + name));
  const [weights, tolerances] = [dials("weights", "Weight"), dials("tolerances", "Tolerance")];
  let shownPairs = null;

  const options = info.measures.map((name) => element("option", {}, name));
  fill(measure, element("option", { value: "" }, "Chosen for you"), options);
  for (const field of [form.first, form.second]) new Completion(field, byId("pair-completion"), NAMES);

  measure.addEventListener("change", () => change({ measure: measure.value }));
  logical.addEventListener("change", () => change({ logical: logical.checked }));
  required.addEventListener("input", () => change({ require: required.value }, "require"));
  byId("reset").addEventListener("click", () => change(defaultSettings()));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const names = [form.first.value.trim(), form.second.value.trim()];
    const others = current().similar.filter(([first, second]) => !(names.includes(first) && names.includes(second)));
    change({ similar: [...others, [...names, form.degree.valueAsNumber]] });
    form.reset();
  });

  function pairRow(pair) {
    const text = `${unquoted(pair[0])} ~ ${unquoted(pair[1])} = ${pair[2]}`;
    const remove = () => {
      change({ similar: current().similar.filter((each) => each !== pair) });
      form.first.focus();
    };
    return element("li", {}, text, element("button.link", { onclick: remove, "aria-label": `Remove ${text}` }, "Remove"));
  }

  return (state, reply) => {
    setValue(measure, state.measure);
    setValue(required, state.require);
    logical.checked = state.logical;
    const words = reply?.ranked && IN_PLAIN_WORDS.get(reply.measure);
    byId("ranking").textContent = words ? `Ranked by ${reply.measure}: ${words}` : "";
    const others = [state.measure, state.logical, state.require.trim()].filter(Boolean).length;
    const changes = others + state.weights.size + state.tolerances.size + state.similar.length;
    byId("adjusted").textContent = changes ? ` (${changes} set)` : "";
    const names = reply?.names ?? [];
    weights.show(names, state.weights);
    tolerances.show(names.filter((name) => name.numeric), state.tolerances);
    if (shownPairs !== state.similar) fill(byId("similar"), state.similar.map(pairRow));
    shownPairs = state.similar;
  };
}
