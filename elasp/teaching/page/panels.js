// The card that tells a step, and the lists beneath it.
const markOf = (step, fact) => step.fact === fact ? "conclusion" : step.premises?.includes(fact) ? "premise" : "";
const simulators = element => data.model.simulates.flatMap(([q, p]) => p === element ? [q] : []);
const edgeText = ([source, role, target]) => `${data.model.titles[source]} —${role}→ ${data.model.titles[target]}`;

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
  } else if ("dropped" in step) {
    const [kept, dropped] = [step.kept, step.dropped].map(edge => edgeText(data.model.edges[edge]));
    premises = [make("span", dropped, "gone"), "is covered by", make("span", kept, "conclusion")];
  } else if ("shown" in step) {
    premises = step.shown.map(text => make("span", text, step.isGoal ? "query" : "nodes" in step ? "premise" : "conclusion"));
  } else if (step.phase === SIMILARITY) {
    premises = [make("span", data.similarity.query, "query")];
  }
  const arrow = conclusions.length ? ["⟹"] : [];
  $("inference").replaceChildren(...premises, ...arrow, ...conclusions.map(text => make("span", text, "conclusion")));
}

function showOmissions(step) {
  $("omissions").replaceChildren(...step.omissions.map(([place, axiom, reason, outcome]) =>
    make("li", [make("small", place), make("span", axiom, "premise"), make("p", `${reason}; ${outcome}.`)])));
}

function showAxioms(step, done, wanted) {
  const used = steps.filter(each => "fact" in each && wanted(each.fact)).map(each => each.axiom);
  const bearsOnGoal = axiom => step.isGoal || data.goal.axioms.includes(axiom) || step.added?.includes(axiom);
  const shown = axiomsAfter(done, step).filter(axiom => view.isFocused ? bearsOnGoal(axiom) : view.follow === null || used.includes(axiom));
  const mark = axiom =>
    axiom === step.removed ? "gone" : step.added?.includes(axiom) ? "conclusion" : axiom === step.axiom ? "premise" : "";
  $("axioms").replaceChildren(...shown.map(axiom => make("li", data.axioms[axiom], mark(axiom))));
  reveal($("axioms"), ".gone, .premise");
}

function showRules(step) {
  const isCompletion = step.phase === COMPLETION;
  $("rules-title").textContent = isCompletion ? "Rules" : "Rules: Ĉ and D̂ are complex, B is a name, and A is a fresh one";
  $("rules").replaceChildren(...(isCompletion ? data.rules : data.normalisation).map(({ name, short }) => {
    const isCurrent = name === (step.rule ?? step.title);
    const parts = short.split(/ (?=⟹)/).flatMap(part => [make("span", part), " "]);
    const item = make("li", [make("strong", name), make("div", parts)], isCurrent ? "premise" : "");
    item.setAttribute("aria-current", isCurrent);
    return item;
  }));
  reveal($("rules"), ".premise");
}

function showSets(step, known, wanted) {
  const rows = new Map(data.contexts.map(context => [context, new Map()]));
  for (const index of [...known].filter(wanted)) {
    const fact = facts[index], sets = rows.get(fact[0]), key = setName(fact);
    const member = make("span", names[fact.at(-1)], markOf(step, index));
    // A short cut for the pointer. The keyboard has the list of conclusions.
    if (stepOfFact.has(index) && !practice && !view.isFocused) {
      member.title = "Follow the steps that lead to this";
      member.onclick = () => follow(index);
    }
    sets.set(key, [...(sets.get(key) ?? []), member]);
  }
  const sets = [...rows.values()].flatMap(each => [...each]);
  $("sets").replaceChildren(...sets.map(([key, members]) => make("tr", [make("th", key), make("td", members)])));
  reveal($("sets"), ".conclusion");
}

function showSimulation(step) {
  const { titles } = data.model;
  const rows = [...titles.keys()].filter(element => simulators(element).length).map(element => {
    const cells = [titles[element], simulators(element).map(other => titles[other]).join(", ")];
    return make("tr", cells.map(text => make("td", text)), element === step.nodes?.[0] ? "premise" : "");
  });
  const heading = rows.length ? ["element", "is simulated by"] : ["Each element is simulated only by itself."];
  $("simulation").replaceChildren(make("tr", heading.map(text => make("th", text))), ...rows);
  reveal($("simulation"), ".premise");
}

// `done` are the steps up to this one.
function showPanels(step, done) {
  const known = knownFacts(done);
  const followed = view.isFocused ? new Set(data.goal.facts) : view.follow === null ? null : ancestry(view.follow);
  const wanted = fact => !followed || followed.has(fact);
  const isEarly = step.phase <= COMPLETION && !step.omissions, isScoring = step.phase === SIMILARITY;
  const panels = {
    omissions: Boolean(step.omissions),
    axioms: isEarly || (step.phase === MODEL && "goal" in data && !("model" in data)),
    rules: isEarly && !step.isGoal,
    sets: step.phase === COMPLETION || step.phase === MODEL,
    links: step.phase === COMPLETION && links.some(wanted),
    model: (step.phase === MODEL || step.phase === NORMAL_FORM) && "model" in data,
    simulation: step.phase === NORMAL_FORM,
    answers: isScoring,
    cells: isScoring,
    working: isScoring,
    equation: isScoring,
    plot: isScoring,
  };
  for (const [name, isShown] of Object.entries(panels)) $(`${name}-panel`).hidden = !isShown;
  document.body.dataset.phase = data.phases[step.phase];
  showCard(step);
  if (panels.omissions) showOmissions(step);
  if (panels.rules) showRules(step);
  if (panels.axioms) showAxioms(step, done, wanted);
  if (panels.sets) showSets(step, known, wanted);
  if (panels.links) showLinks(step, known, wanted);
  if (panels.model) showModel(step, done);
  if (panels.simulation) showSimulation(step);
  if (isScoring) showSimilarity(step);
}
