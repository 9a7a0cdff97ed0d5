// The panel that adjusts a search.

import { byId, element, fill } from "../common/dom.js";
import { unquoted } from "../common/tokens.js";
import { Completion } from "./completion.js";
import { Dials, namesIn } from "./dials.js";
import { ONE_NAME, QUERY } from "./phrases.js";
import { defaultSettings } from "./state.js";

const MEASURE_HINTS = new Map([
  ["elastiq", "For nested or cyclic descriptions."],
  ["coverage", "For lists of findings, and queries with “or” or “not”. Rare conditions count more."],
  ["pairing", "Pairs each part of the query with a part of the answer."],
  ["homomorphism", "For concepts with “only”. It has no use for weights."],
]);

function withValue(values, name, value) {
  const changed = new Map(values);
  if (value === null) changed.delete(name);
  else changed.set(name, value);
  return changed;
}

export function setValue(field, value) {
  if (field.value !== value) field.value = value;
}

/** Sets the panel up, and returns the function that shows a state and the last answers' names in it. */
export function settingsPanel(info, current, change) {
  const [measure, top, required, form] = ["measure", "top", "require", "new-pair"].map(byId);
  const dials = (key, kind) =>
    new Dials(byId(key), kind, (name, value) => change({ [key]: withValue(current()[key], name, value) }, key + name));
  const [weights, tolerances] = [dials("weights", "Weight"), dials("tolerances", "Tolerance")];
  const typedTop = () => (top.value === "" ? null : top.valueAsNumber);
  let shownPairs = null;

  // On a phone the panel stands above the answers, and would push them out of sight.
  byId("settings").open = !matchMedia("(max-width: 52rem)").matches;
  fill(measure, info.measures.map((name) => element("option", {}, name)));
  top.max = info.limits.answers;
  new Completion(required, () => QUERY);
  for (const field of [form.first, form.second]) new Completion(field, () => ONE_NAME);

  measure.addEventListener("change", () => change({ measure: measure.value }));
  top.addEventListener("input", () => change({ top: typedTop() }, "top"));
  required.addEventListener("input", () => change({ require: required.value }, "require"));
  byId("reset").addEventListener("click", () => change(defaultSettings(info)));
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

  return (state, result) => {
    setValue(measure, state.measure);
    setValue(required, state.require);
    if (typedTop() !== state.top) top.value = state.top ?? "";
    byId("measure-hint").textContent = MEASURE_HINTS.get(state.measure) ?? "";
    const { weighed, numeric } = namesIn(result?.query ?? "");
    weights.show(weighed, state.weights, result?.labels ?? {});
    tolerances.show(numeric, state.tolerances, result?.labels ?? {});
    if (shownPairs !== state.similar) fill(byId("similar"), state.similar.map(pairRow));
    shownPairs = state.similar;
  };
}
