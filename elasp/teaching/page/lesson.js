"use strict";
// Users' text reaches the page only through textContent, or inside SVG that Graphviz has escaped.
const data = JSON.parse(document.getElementById("data").textContent);
const { steps, facts, names } = data;
const [NORMALISATION, COMPLETION, MODEL, NORMAL_FORM, SIMILARITY] = data.phases.keys();
const COLOURS = ["#1d4ed8", "#c2410c", "#15803d", "#7e22ce", "#0e7490", "#be185d"];
const $ = id => document.getElementById(id);

let position = 0;
// In practice mode: the facts known so far, and the learner's inferences in their own order.
let practice = null;

function make(tag, content = [], className = "") {
  const element = document.createElement(tag);
  element.append(...[content].flat());
  if (className) element.className = className;
  return element;
}

const setName = fact => `S(${fact.slice(0, -1).map(node => names[node]).join(", ")})`;
const statement = fact => `${names[fact.at(-1)]} ∈ ${setName(fact)}`;
const stepsSoFar = () => steps.slice(0, position + 1);
const firstStepOf = phase => steps.findIndex(step => step.phase === phase);
const markOf = (step, fact) => step.fact === fact ? "conclusion" : step.premises?.includes(fact) ? "premise" : "";

function knownFacts() {
  const derived = stepsSoFar().filter(step => "fact" in step).map(step => step.fact);
  return new Set([...Array(data.start).keys(), ...derived]);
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

function showCard(step) {
  $("step-title").textContent = step.title;
  $("step-text").textContent = step.text;
  let premises = [], conclusions = [];
  if ("fact" in step) {
    premises = step.premises.map(fact => make("span", statement(facts[fact]), "premise"));
    if (step.axiom >= 0) premises.push(make("span", data.axioms[step.axiom], "premise"));
    conclusions = [statement(facts[step.fact])];
  } else if ("removed" in step) {
    premises = [make("span", data.axioms[step.removed], "gone")];
    conclusions = step.added.map(axiom => data.axioms[axiom]);
  }
  const arrow = conclusions.length ? ["⟹"] : [];
  $("inference").replaceChildren(...premises, ...arrow, ...conclusions.map(text => make("span", text, "conclusion")));
}

function showAxioms(step) {
  const shown = [...Array(data.given).keys()];
  for (const each of stepsSoFar().filter(each => "removed" in each)) {
    shown.splice(shown.indexOf(each.removed), 1, ...(each === step ? [each.removed] : []), ...each.added);
  }
  const mark = axiom =>
    axiom === step.removed ? "gone" : step.added?.includes(axiom) ? "conclusion" : axiom === step.axiom ? "premise" : "";
  $("axioms").replaceChildren(...shown.map(axiom => make("li", data.axioms[axiom], mark(axiom))));
  reveal($("axioms"), ".gone, .premise");
}

function showRules(step) {
  $("rules").replaceChildren(...Object.entries(data.normalisation).map(([name, text]) =>
    make("li", [make("strong", name), ` ${text}`], name === step.title ? "premise" : "")));
  reveal($("rules"), ".premise");
}

function showSets(step, known) {
  const rows = new Map(data.contexts.map(context => [context, new Map()]));
  for (const index of known) {
    const fact = facts[index], sets = rows.get(fact[0]), key = setName(fact);
    sets.set(key, [...(sets.get(key) ?? []), make("span", names[fact.at(-1)], markOf(step, index))]);
  }
  const sets = [...rows.values()].flatMap(each => [...each]);
  $("sets").replaceChildren(...sets.map(([key, members]) => make("tr", [make("th", key), make("td", members)])));
  reveal($("sets"), ".conclusion");
}

function markDrawing(container, kind, marks) {
  marks.forEach((mark, index) => {
    container.querySelector(`[data-part="${kind[0]}${index}"]`).setAttribute("class", `${kind} ${mark}`);
  });
}

function showLinks(step, known) {
  const links = [...facts.keys()].filter(index => facts[index].length === 3);
  markDrawing($("links"), "edge", links.map(index => known.has(index) ? markOf(step, index) : "later"));
  const used = (step.premises ?? []).map(index => facts[index][0]);
  const nodeMark = node => node === facts[step.fact]?.[0] ? "conclusion" : used.includes(node) ? "premise" : "";
  markDrawing($("links"), "node", data.drawn.map(nodeMark));
  reveal($("links"), ".conclusion");
}

function showModel(step) {
  const dropped = stepsSoFar().map(each => each.dropped), model = $("model");
  const edgeMark = edge =>
    edge === step.dropped ? "gone" : edge === step.kept ? "conclusion" : dropped.includes(edge) ? "faded" : "";
  const nodeMark = node => node === step.nodes?.[0] ? "premise" : node === step.nodes?.[1] ? "conclusion" : "";
  markDrawing(model, "edge", [...model.querySelectorAll(".edge").keys()].map(edgeMark));
  markDrawing(model, "node", [...model.querySelectorAll(".node").keys()].map(nodeMark));
  reveal(model, ".gone");
  $("simulation").replaceChildren(
    make("tr", [make("th", "element"), make("th", "is simulated by")]),
    ...data.simulation.map(([node, title, others]) =>
      make("tr", [make("td", title), make("td", others.join(", "))], node === step.nodes?.[0] ? "premise" : "")),
  );
  reveal($("simulation"), ".premise");
}

function showMatrix(step) {
  const { rows, columns, iterations } = data.similarity, [lower, upper] = iterations[step.iteration];
  const cell = (low, high) => {
    const element = make("td", [low.toFixed(3), make("small", low < high ? `to ${high.toFixed(3)}` : "\u00a0")]);
    element.style.background = low < high ? "#fef3c7" : `rgb(59 130 246 / ${0.06 + 0.5 * low})`;
    return element;
  };
  $("equation").textContent = data.similarity.equation;
  $("matrix").replaceChildren(
    make("tr", ["", ...columns].map(title => make("th", title))),
    ...rows.map((title, row) => make("tr", [make("th", title), ...lower[row].map((low, at) => cell(low, upper[row][at]))])),
  );
}

function showPlot(step) {
  const { columns, scores, iterations } = data.similarity, last = iterations.length - 1;
  const x = iteration => 44 + 420 * iteration / Math.max(1, last), y = score => 270 - 256 * score;
  const parts = [0, 0.25, 0.5, 0.75, 1].map(score =>
    `<path d="M44 ${y(score)}H464" stroke="#e2e8f0"/><text x="36" y="${y(score) + 4}" text-anchor="end">${score}</text>`);
  for (let iteration = 0; iteration <= last; iteration += Math.ceil((last + 1) / 11)) {
    parts.push(`<text x="${x(iteration)}" y="290" text-anchor="middle">${iteration}</text>`);
  }
  const shown = iterations.slice(0, step.iteration + 1), plotted = scores.slice(0, COLOURS.length);
  plotted.forEach((_, column) => {
    const [low, high] = [0, 1].map(side => shown.map((bounds, at) => `${x(at)},${y(bounds[side][0][column])}`));
    const colour = COLOURS[column];
    parts.push(`<polygon points="${[...low, ...[...high].reverse()]}" fill="${colour}" opacity=".09"/>`);
    for (const line of [low, high]) {
      const [endX, endY] = line.at(-1).split(",");
      parts.push(`<polyline points="${line}" fill="none" stroke="${colour}" stroke-width="2"/>`);
      parts.push(`<circle cx="${endX}" cy="${endY}" r="3.5" fill="${colour}"/>`);
    }
  });
  parts.push('<text x="254" y="310" text-anchor="middle">iteration</text>');
  $("plot").innerHTML = `<svg viewBox="0 0 480 316" role="img" aria-label="Bounds by iteration">${parts.join("")}</svg>`;
  $("legend").replaceChildren(...(step.answers ? scores : plotted).map((score, column) => {
    const dot = make("i");
    dot.style.background = COLOURS[column] ?? "transparent";
    return make("li", [dot, columns[column], step.answers ? `: ${score.toFixed(6)}` : ""]);
  }));
}

function render() {
  const step = practice ? practiceStep() : steps[position], known = practice ? practice.known : knownFacts();
  const panels = {
    axioms: step.phase <= COMPLETION,
    rules: step.phase === NORMALISATION,
    sets: step.phase === COMPLETION || step.phase === MODEL,
    links: step.phase === COMPLETION && data.drawn.length > 0,
    model: (step.phase === MODEL || step.phase === NORMAL_FORM) && "model" in data.drawings,
    simulation: step.phase === NORMAL_FORM,
    matrix: step.phase === SIMILARITY,
    plot: step.phase === SIMILARITY,
  };
  for (const [name, isShown] of Object.entries(panels)) $(`${name}-panel`).hidden = !isShown;
  showCard(step);
  if (panels.axioms) showAxioms(step);
  if (panels.rules) showRules(step);
  if (panels.sets) showSets(step, known);
  if (panels.links) showLinks(step, known);
  if (panels.model) showModel(step);
  if (panels.matrix) {
    showMatrix(step);
    showPlot(step);
  }
  [...$("phases").children].forEach((button, phase) => button.setAttribute("aria-current", phase === step.phase));
  $("slider").value = position;
  $("counter").textContent = practice ? `${facts.length - known.size} left` : `${position + 1} / ${steps.length}`;
  $("back").disabled = practice ? !practice.made.length : position === 0;
  $("next").disabled = practice ? known.size === facts.length : position === steps.length - 1;
  $("practice").setAttribute("aria-pressed", Boolean(practice));
  $("quiz").hidden = !practice;
}

function goTo(step) {
  practice = null;
  position = Math.max(0, Math.min(steps.length - 1, step));
  render();
}

// ---- Practice: any inference whose premises are known is a right answer.

const openInferences = () => data.inferences.filter(
  ([fact, , , premises]) => !practice.known.has(fact) && premises.every(premise => practice.known.has(premise)));

function practiceStep() {
  const text = openInferences().length ? "Which conclusion can be drawn next? Any valid one counts." : "No rule adds anything more. The sets are complete.";
  const step = { phase: COMPLETION, title: "Practice", text };
  if (!practice.made.length) return step;
  const [fact, , axiom, premises] = practice.made.at(-1);
  return { ...step, fact, axiom, premises };
}

function tell(text, className = "") {
  $("feedback").textContent = text;
  $("feedback").className = className;
}

function draw(inference, verdict) {
  practice.known.add(inference[0]);
  practice.made.push(inference);
  tell(`${verdict} ${inference[1]}: ${data.rules[inference[1]]}`, "right");
  render();
}

function checkAnswer(event) {
  event.preventDefault();
  const answer = ["quiz-context", "quiz-role", "quiz-member"].map(id => $(id).value).filter(Boolean).join();
  const fact = facts.findIndex(each => each.join() === answer);
  const inference = openInferences().find(([conclusion]) => conclusion === fact);
  if (inference) draw(inference, "Correct, by");
  else if (practice.known.has(fact)) tell("That is already in the set.", "wrong");
  else if (fact >= 0) tell("Not yet: it will follow, but a premise is still missing.", "wrong");
  else tell("No rule gives that.", "wrong");
}

function hint() {
  const [inference] = openInferences();
  if (!inference) return tell("There is nothing left to find.");
  const [, rule, axiom, premises] = inference;
  tell(`Try ${rule} on ${statement(facts[premises[0]])}${axiom >= 0 ? `, with ${data.axioms[axiom]}` : ""}.`);
}

function togglePractice() {
  if (practice) return goTo(position);
  const hasWorkLeft = steps[position].phase === COMPLETION && knownFacts().size < facts.length;
  if (!hasWorkLeft) position = firstStepOf(COMPLETION);
  practice = { known: knownFacts(), made: [] };
  tell("");
  render();
}

function move(direction) {
  if (!practice) return goTo(position + direction);
  if (direction > 0 && openInferences().length) return draw(openInferences()[0], "One answer is by");
  if (direction < 0 && practice.made.length) practice.known.delete(practice.made.pop()[0]);
  tell("");
  render();
}

function setUp() {
  document.title = `${data.title} · elasp lesson`;
  $("title").textContent = data.title;
  data.phases.forEach((title, phase) => {
    const button = $("phases").appendChild(make("button", `${phase + 1} ${title}`));
    button.disabled = firstStepOf(phase) < 0;
    button.onclick = () => goTo(firstStepOf(phase));
  });
  for (const [name, svg] of Object.entries(data.drawings)) {
    $(name).innerHTML = svg;
    for (const part of $(name).querySelectorAll("[id]")) {
      part.dataset.part = part.id;
      part.removeAttribute("id");
    }
    // A drawing fits its panel, but neither shrinks nor grows beyond good reading.
    const picture = $(name).querySelector("svg"), width = picture.viewBox.baseVal.width;
    Object.assign(picture.style, { width: "100%", minWidth: `${0.75 * width}px`, maxWidth: `${1.5 * width}px` });
  }
  const roles = [...new Set(facts.filter(fact => fact.length === 3).map(fact => fact[1]))];
  const members = Object.keys(names).map(Number).filter(node => !roles.includes(node));
  $("quiz-member").append(...members.map(node => new Option(names[node], node)));
  $("quiz-context").append(...data.contexts.map(node => new Option(names[node], node)));
  $("quiz-role").append(new Option("no role", ""), ...roles.map(node => new Option(names[node], node)));
  $("slider").max = steps.length - 1;
  $("slider").oninput = event => goTo(Number(event.target.value));
  $("back").onclick = () => move(-1);
  $("next").onclick = () => move(1);
  $("practice").onclick = togglePractice;
  $("hint").onclick = hint;
  $("quiz").onsubmit = checkAnswer;
  document.addEventListener("keydown", event => {
    const direction = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey || event.target.matches("select")) return;
    event.preventDefault();
    move(direction);
  });
  render();
}

setUp();
