// The field for a query or a list of terms.

import { endStep } from "../common/address.js";
import { byId } from "../common/dom.js";
import { Completion } from "./completion.js";
import { QUERY, TERMS } from "./phrases.js";
import { setValue } from "./settings.js";

const MODES = {
  query: {
    syntax: QUERY,
    label: "Query",
    hint: "Write conditions like “Class”, “role some Class” or “property <= 5”, with “and” between. ↓ and Enter pick a name.",
  },
  terms: {
    syntax: TERMS,
    label: "Terms",
    hint: "List ids, labels or synonyms, with commas between. Pick a name with ↓ and Enter.",
  },
};

/** Sets the field up, and returns the function that shows a state in it. */
export function queryBox(current, change) {
  const field = byId("query");
  const choices = byId("mode").querySelectorAll("input");
  const grow = () => {
    field.style.height = "auto";
    field.style.height = `${field.scrollHeight + field.offsetHeight - field.clientHeight}px`;
  };

  new Completion(field, () => MODES[current().mode].syntax);
  field.addEventListener("input", () => change({ [current().mode]: field.value }, "query"));
  field.addEventListener("blur", endStep);
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    change({});
  });
  for (const choice of choices) choice.addEventListener("change", () => change({ mode: choice.value }));
  byId("edit-built").addEventListener("click", () => {
    change({ mode: "query", query: byId("built-query").textContent });
    field.focus();
  });
  addEventListener("resize", grow);

  return (state) => {
    for (const choice of choices) choice.checked = choice.value === state.mode;
    byId("query-label").textContent = MODES[state.mode].label;
    byId("query-hint").textContent = MODES[state.mode].hint;
    setValue(field, state[state.mode]);
    grow();
  };
}
