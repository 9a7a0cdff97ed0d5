// What follows from the text: contradictions, the hierarchy and the instances. Each is a button for its proof.

import { count, element } from "../common/dom.js";
import { hierarchy, titleOf } from "./hierarchy.js";

const section = (title, ...content) => element("section", {}, element("h3", {}, title), content);

function satisfiable({ classes, unsatisfiable }) {
  return classes.filter((each) => !unsatisfiable.includes(each.id));
}

export function summary(result) {
  if (!result.consistent) return "Inconsistent";
  const counts = [count(result.classes.length, "class", "classes"), count(result.individuals.length, "individual")];
  if (result.unsatisfiable.length) counts.push(`${result.unsatisfiable.length} unsatisfiable`);
  return counts.join(", ");
}

export function conclusions(result, activate) {
  const conclusion = (axiom, title) =>
    element(
      "button.conclusion",
      { "data-axiom": axiom, title: `Why ${axiom}?`, "aria-expanded": false, onclick: (event) => activate(event.currentTarget) },
      title,
    );
  const line = (...content) => element("li", {}, element("div.line", {}, content));

  if (!result.consistent) {
    return section(
      "The axioms contradict each other",
      element("p.hint", {}, "Everything follows from a contradiction, so there is no hierarchy to show."),
      element("ul.faults", {}, line(conclusion("Thing SubClassOf Nothing", "Show why"))),
    );
  }
  const classes = new Map(result.classes.map((each) => [each.id, each]));
  const named = (id) => classes.get(id) ?? { id, text: id };
  const empty = (each) => line(conclusion(`${each.text} SubClassOf Nothing`, titleOf(each)));
  const instance = (individual) => {
    const types = individual.types.filter((id) => id !== "Thing").map(named);
    return line(
      element("span.root", {}, titleOf(individual)),
      element("span.hint", {}, types.length ? "is of type" : "has no named type"),
      types.map((type) => conclusion(`${individual.text} Type ${type.text}`, titleOf(type))),
    );
  };
  if (!result.classes.length && !result.individuals.length && !result.unsatisfiable.length) {
    return element("p.quiet", {}, "Write an axiom, such as “Cat SubClassOf Animal”.");
  }
  return [
    element("p.hint", {}, "Choose a boxed name to see its proof."),
    result.unsatisfiable.length > 0 &&
      section("Classes that can have no instances", element("ul.faults", {}, result.unsatisfiable.map(named).map(empty))),
    satisfiable(result).length > 0 && section("Hierarchy", hierarchy(satisfiable(result), conclusion)),
    result.individuals.length > 0 && section("Instances", element("ul", { id: "instances" }, result.individuals.map(instance))),
  ];
}
