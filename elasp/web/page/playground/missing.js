// What keeps an axiom from following, and the additions that would make it follow.

import { element } from "../common/dom.js";
import { coloured } from "./editor.js";

const code = (axiom) => element("code", {}, coloured(axiom));

function option(axioms, add) {
  const button = element("button", { onclick: () => add(axioms), "aria-label": `Add ${axioms.join(", and ")}` }, "Add");
  return element("li", {}, button, element("div", {}, axioms.map(code)));
}

/** `add` puts a list of axioms into the text. */
export function whatIsMissing({ unmet_axioms: unmet, missing, exhaustive }, add) {
  const options = [
    element("p", {}, "It would follow with any one of these:"),
    element("ol.additions", {}, missing.map((axioms) => option(axioms, add))),
    element("p.hint", {}, exhaustive ? "No other single axiom would do." : "There may be more."),
  ];
  const none = element("p.hint", {}, "No axioms between names were found that make it follow and leave everything satisfiable.");
  return [
    element("p", {}, unmet.length === 1 ? "This condition is unmet:" : "These conditions are unmet:"),
    element("ul.unmet", {}, unmet.map((axiom) => element("li", {}, code(axiom)))),
    missing.length ? options : none,
  ];
}
