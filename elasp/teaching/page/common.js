"use strict";
// The lesson's data, what the reader has chosen, and small tools.
// Users' text reaches the page only as text nodes, or inside SVG that Graphviz has escaped.
const data = JSON.parse(document.getElementById("data").textContent);
const { steps, facts, names } = data;
const [NORMALISATION, COMPLETION, MODEL, NORMAL_FORM, SIMILARITY] = data.phases.keys();
const $ = id => document.getElementById(id);

// All that a link holds. `follow` is a fact, and `side` is 0 for the lower bound and 1 for the upper.
// In a lesson about one axiom, `isFocused` leaves out what has no bearing on that goal.
const view = { position: 0, follow: null, isFocused: false, answer: 0, cell: 0, side: 0 };

function make(tag, content = [], className = "") {
  const element = document.createElement(tag);
  element.append(...[content].flat());
  if (className) element.className = className;
  return element;
}

const setName = fact => `S(${fact.slice(0, -1).map(node => names[node]).join(", ")})`;
const statement = fact => `${names[fact.at(-1)]} ∈ ${setName(fact)}`;
const firstStepOf = phase => steps.findIndex(step => step.phase === phase);
const stepOfFact = new Map(steps.flatMap((step, place) => "fact" in step ? [[step.fact, place]] : []));
const knownFacts = done => new Set([...Array(data.start).keys(), ...done.flatMap(step => step.fact ?? [])]);

// The fact, and all that its derivation uses.
function ancestry(fact) {
  const found = new Set([fact]);
  for (const each of found) steps[stepOfFact.get(each)]?.premises.forEach(premise => found.add(premise));
  return found;
}

// The axioms that there are after these steps. The one that `current` replaces is still among them.
function axiomsAfter(done, current) {
  const shown = [...Array(data.given).keys()];
  for (const each of done.filter(step => "removed" in step)) {
    shown.splice(shown.indexOf(each.removed), 1, ...(each.removed === current?.removed ? [each.removed] : []), ...each.added);
  }
  return shown;
}

// Scrolls a panel, but never the page, so that the step stays in view on a phone.
function reveal(container, selector) {
  const panel = container.closest(".scroll"), target = container.querySelector(selector);
  if (!target) return;
  const outer = panel.getBoundingClientRect(), inner = target.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    panel.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    panel.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}
