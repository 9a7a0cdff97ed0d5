// What can be practised. Each exercise is a function of the steps done so far, and gives:
//   open      the steps that could be taken next, any of which is a right answer
//   fields    the text and the lists of the question; a list is its name, its label and its options
//   judge     from the chosen values to an open step, or to the reason why they are wrong
//   hints     ever more of an open step
//   praise    why a step is right

function normalisationExercise(done) {
  const present = axiomsAfter(done), rule = name => data.normalisation.find(each => each.name === name);
  const left = steps.filter(step => "removed" in step && !done.some(each => each.removed === step.removed));
  // A range goes only when it has joined every filler.
  const isReady = step => step.added.length || !left.some(each => each.title === "Range" && each.added.length);
  const open = left.filter(step => present.includes(step.removed) && isReady(step)).map(step => ({ ...step, rule: step.title }));
  return {
    open,
    task: "Choose an axiom that is not in normal form, and the rule for it. Any order will do.",
    finished: "No rule applies any more. The axioms are in normal form.",
    fields: [
      "Apply", ["rule", "Rule", data.normalisation.map(({ name }, place) => [name, place])],
      "to", ["axiom", "Axiom", present.map(axiom => [data.axioms[axiom], axiom])],
    ],
    judge([place, axiom]) {
      const { name, needs } = data.normalisation[place], step = left.find(each => each.removed === axiom);
      if (!step) return `That axiom is in normal form already: ${data.shapes[axiom]}.`;
      if (step.title === name) return open.find(each => each.removed === axiom) ?? "Not yet: ranges must first join every filler.";
      if (name === "NF4" && step.title === "Range" && step.added.length) return "Not yet: the role's range must first join the filler.";
      return `${name} needs ${needs}. That axiom is different: ${data.shapes[axiom]}.`;
    },
    hints: step => [`Look at ${data.axioms[step.removed]}: ${data.shapes[step.removed]}.`, `Try ${step.rule} on ${data.axioms[step.removed]}.`],
    praise: step => `${step.rule}: ${step.added.length ? rule(step.rule).statement : step.text}`,
  };
}

const placeOfFact = new Map(facts.map((fact, place) => [fact.join(), place]));

// Each way in which a rule could conclude the fact. A premise is a fact, or words for one that has no candidate.
function waysTo(fact) {
  const [x] = fact, goal = fact.slice(1).join(), ways = [];
  const through = (rule, axiom, role, second, words) => {
    const candidates = facts.filter(each => each.length === 3 && each[0] === x && (role === null || each[1] === role));
    ways.push(...candidates.map(link => ({ rule, axiom, premises: [link, second(link[2])] })));
    if (!candidates.length) ways.push({ rule, axiom, premises: [`some Y ∈ S(${names[x]}, ${names[role] ?? "r"}) with ${words}`] });
  };
  for (const [axiom, shape, [a, b, c]] of data.shaped) {
    const add = (rule, ...premises) => ways.push({ rule, axiom, premises });
    if (shape === "sub" && goal === `${b}`) add("CR1", [x, a]);
    if (shape === "both" && goal === `${c}`) add("CR2", [x, a], [x, b]);
    if (shape === "right" && goal === `${b},${c}`) add("CR3", [x, a]);
    if (shape === "left" && goal === `${c}`) through("CR4", axiom, a, y => [y, b], `${names[b]} ∈ S(Y)`);
    if (shape === "role" && goal === `${b},${fact[2]}`) add("CR⊑", [x, a, fact[2]]);
    if (shape === "chain" && goal === `${c},${fact[2]}`) {
      through("CR∘", axiom, a, y => [y, b, fact[2]], `${names[fact[2]]} ∈ S(Y, ${names[b]})`);
    }
  }
  if (goal === `${data.nothing}`) through("CR⊥", -1, null, y => [y, data.nothing], "⊥ ∈ S(Y)");
  return ways;
}

function whyNot(fact, known) {
  const placeOf = premise => placeOfFact.get(String(premise));
  if (known.has(placeOf(fact))) return `That is already there: ${setName(fact)} has ${names[fact.at(-1)]}.`;
  const ways = waysTo(fact).map(way => ({ ...way, missing: way.premises.filter(each => !known.has(placeOf(each))) }));
  if (!ways.length) {
    const right = fact.length === 3 ? `∃${names[fact[1]]}.${names[fact[2]]}` : names[fact[1]];
    return `No axiom concludes that: none has ${right} as its right side.`;
  }
  const told = ({ rule, axiom, missing }) => `${rule}${axiom < 0 ? "" : ` with ${data.axioms[axiom]}`} needs ` +
    missing.map(premise => Array.isArray(premise) ? statement(premise) : premise).join(" and ");
  const step = steps[stepOfFact.get(placeOf(fact))];
  if (step) {
    const missing = step.premises.filter(premise => !known.has(premise)).map(premise => facts[premise]);
    return `Not yet. ${told({ rule: step.title, axiom: step.axiom, missing })}. Derive that first.`;
  }
  const never = way => way.missing.filter(each => placeOf(each) === undefined).length;
  ways.sort((one, other) => never(one) - never(other) || one.missing.length - other.missing.length);
  const more = ways.length > 2 ? " The other ways to it lack a premise too." : "";
  return `That never follows, as a premise stays missing. ${ways.slice(0, 2).map(told).join(". ")}.${more}`;
}

function completionExercise(done) {
  const known = knownFacts(done), options = nodes => [...new Set(nodes)].map(node => [names[node], node]);
  const open = data.inferences.map(([fact, rule, axiom, premises]) => ({ fact, rule, axiom, premises }))
    .filter(({ fact, premises }) => !known.has(fact) && premises.every(premise => known.has(premise)));
  const roles = data.shaped.flatMap(([, shape, nodes]) => ({ left: [nodes[0]], right: [nodes[1]], role: nodes, chain: nodes })[shape] ?? []);
  return {
    open,
    task: "Which conclusion can be drawn next? Any valid one counts.",
    finished: "No rule adds anything more. The sets are complete.",
    fields: [
      ["member", "Member", options(Object.keys(names).map(Number).filter(node => !roles.includes(node)))],
      "∈ S(", ["context", "Concept", options(data.contexts)], ["role", "Role", [["no role", -1], ...options(roles)]], ")",
    ],
    judge([member, context, role]) {
      const fact = role < 0 ? [context, member] : [context, role, member];
      return open.find(step => step.fact === placeOfFact.get(fact.join())) ?? whyNot(fact, known);
    },
    hints: ({ fact, rule, axiom, premises }) => [
      `Try ${rule}: it adds something to ${setName(facts[fact])}.`,
      `Try ${rule} on ${premises.map(each => statement(facts[each])).join(" and ")}${axiom < 0 ? "" : `, with ${data.axioms[axiom]}`}.`,
    ],
    praise: step => `${step.rule}: ${data.rules.find(rule => rule.name === step.rule).statement}`,
  };
}

function whyNoSimulation(q, p) {
  const { titles, names: held, edges } = data.model, lacked = held[p].find(name => !held[q].includes(name));
  if (lacked) return `${titles[q]} lacks the name ${lacked}`;
  const answers = (role, end) =>
    edges.some(([source, other, target]) => source === q && other === role && (target === end || simulators(end).includes(target)));
  const [, role, end] = edges.find(([source, own, target]) => source === p && !answers(own, target));
  return `${titles[q]} has no ${role}-edge to anything that simulates ${titles[end]}`;
}

function normalFormExercise(done) {
  const { titles, edges } = data.model;
  const present = [...edges.keys()].filter(edge => !done.some(step => step.dropped === edge));
  const siblings = edge => present.filter(other => other !== edge && [0, 1].every(at => edges[other][at] === edges[edge][at]));
  const open = present.flatMap(dropped => siblings(dropped)
    .filter(kept => simulators(edges[dropped][2]).includes(edges[kept][2]))
    .map(kept => ({ dropped, kept, nodes: [edges[dropped][2], edges[kept][2]] })));
  return {
    open,
    task: "Which edge is redundant? It needs a sibling, from the same element and under the same role, whose end simulates its end.",
    finished: "No edge is redundant. The model is in normal form.",
    fields: ["Remove", ["edge", "Edge", present.map(edge => [edgeText(edges[edge]), edge])]],
    judge([edge]) {
      const [source, role, target] = edges[edge], step = open.find(each => each.dropped === edge);
      if (step) return step;
      if (!siblings(edge).length) return `It has no sibling: that is the only ${role}-edge of ${titles[source]}.`;
      return `No sibling simulates ${titles[target]}: ${siblings(edge).map(other => whyNoSimulation(edges[other][2], target)).join("; ")}.`;
    },
    hints: ({ dropped, nodes }) => [
      `Compare the ${edges[dropped][1]}-edges of ${titles[edges[dropped][0]]}.`,
      `Among the ${edges[dropped][1]}-successors of ${titles[edges[dropped][0]]}, one says no more than ${titles[nodes[1]]}.`,
    ],
    praise: ({ nodes }) => `${titles[nodes[1]]} simulates ${titles[nodes[0]]}, so that edge says nothing new.`,
  };
}

const EXERCISES = { [NORMALISATION]: normalisationExercise, [COMPLETION]: completionExercise, [NORMAL_FORM]: normalFormExercise };
