// Moving through the lesson, and the link to where one is.

// The places of the steps that Back and Next go through.
function route() {
  if (view.follow === null) return [...steps.keys()].filter(place => !(view.isFocused && steps[place].isAside));
  return [...ancestry(view.follow)].flatMap(fact => stepOfFact.get(fact) ?? []).sort((one, other) => one - other);
}

function render() {
  const step = practice ? practiceStep() : steps[view.position], places = route(), at = places.indexOf(view.position);
  $("quiz").hidden = !practice;
  $("following").hidden = Boolean(practice) || view.isFocused || step.phase !== COMPLETION || !stepOfFact.size;
  $("follow").value = view.follow ?? "";
  $("focused").checked = view.isFocused;
  $("bearing").hidden = !data.goal || view.isFocused || Boolean(practice) || step.isAside || !("fact" in step || "removed" in step);
  if (practice) showQuestion();
  showPanels(step, stepsDone());
  [...$("phases").children].forEach((button, phase) => button.setAttribute("aria-current", phase === step.phase));
  Object.assign($("slider"), { max: places.length - 1, value: at });
  $("counter").textContent = practice ? `${practice.made.length} done` : `${at + 1} / ${places.length}`;
  $("back").disabled = practice ? !practice.made.length : at === 0;
  $("next").disabled = practice ? !exercise().open.length : at === places.length - 1;
  $("practice").disabled = !(step.phase in EXERCISES);
  $("practice").setAttribute("aria-pressed", Boolean(practice));
  writeLink();
}

function goTo(position) {
  practice = null;
  if (!route().includes(position)) view.follow = null;
  view.position = position;
  if ("answer" in steps[position]) view.answer = view.cell = steps[position].answer;
  render();
}

function move(direction) {
  if (practice) return moveInPractice(direction);
  const places = route(), position = places[places.indexOf(view.position) + direction];
  if (position !== undefined) goTo(position);
}

function follow(fact) {
  view.follow = fact;
  goTo(fact === null ? view.position : route()[0]);
}

function focusOnGoal(isFocused) {
  Object.assign(view, { isFocused, follow: null });
  goTo(route().findLast(place => place <= view.position));
}

function writeLink() {
  // In a frame, the address is not the lesson's own.
  if (window.parent !== window) return;
  const link = new URLSearchParams({ step: view.position + 1 });
  if (view.follow !== null) link.set("follow", stepOfFact.get(view.follow) + 1);
  if (steps[view.position].phase === SIMILARITY) {
    for (const name of ["answer", "cell"]) link.set(name, view[name] + 1);
    if (view.side) link.set("bound", "upper");
  }
  if (data.goal && !view.isFocused) link.set("steps", "all");
  if (practice) link.set("mode", "practice");
  try {
    history.replaceState(null, "", `#${link}`);
  } catch {
    // Some browsers refuse this for a sandboxed page, or when it is done too often. The lesson goes on without.
  }
}

// What does not fit this lesson is ignored.
function readLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const place = (name, among) => Object.hasOwn(among, link.get(name) - 1) ? link.get(name) - 1 : null;
  practice = null;
  view.position = place("step", steps) ?? 0;
  view.follow = steps[place("follow", steps)]?.fact ?? null;
  view.isFocused = "goal" in data && !link.has("steps") && view.follow === null && !steps[view.position].isAside;
  if (!route().includes(view.position)) view.follow = null;
  if (data.similarity) {
    const { answers, cells, beneath } = data.similarity, cell = place("cell", cells);
    view.answer = place("answer", answers) ?? steps[view.position].answer ?? 0;
    view.cell = beneath[view.answer].some(([each]) => each === cell) ? cell : view.answer;
    view.side = Number(link.get("bound") === "upper");
  }
  if (link.get("mode") === "practice") startPractice();
  render();
}

function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Enter" && event.target.matches("#question select")) {
    event.preventDefault();
    return checkAnswer();
  }
  // In practice, Next gives an answer away, which nobody wants who is choosing one. An enlarged drawing scrolls.
  const direction = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
  if (!direction || event.target.matches("#question select, .enlarged .drawing")) return;
  event.preventDefault();
  move(direction);
}

function setUpConclusions() {
  const groups = new Map(data.contexts.map(context => [context, make("optgroup")]));
  for (const fact of stepOfFact.keys()) {
    const group = groups.get(facts[fact][0]);
    group.label = names[facts[fact][0]];
    group.append(new Option(statement(facts[fact]), fact));
  }
  $("follow").append(new Option("all steps", ""), ...[...groups.values()].filter(group => group.children.length));
  $("follow").onchange = event => follow(event.target.value ? Number(event.target.value) : null);
}

function setUp() {
  document.title = `${data.title} · elasp lesson`;
  $("title").textContent = data.title;
  data.phases.forEach((title, phase) => {
    const button = $("phases").appendChild(make("button", `${phase + 1} ${title}`));
    button.disabled = firstStepOf(phase) < 0;
    button.onclick = () => goTo(firstStepOf(phase));
  });
  setUpDrawings();
  setUpConclusions();
  $("goal").hidden = !data.goal;
  $("goal-text").textContent = data.goal?.text;
  $("focused").onchange = event => focusOnGoal(event.target.checked);
  $("partial").hidden = !steps[0].omissions;
  $("partial").onclick = () => goTo(0);
  $("slider").oninput = event => goTo(route()[event.target.value]);
  $("back").onclick = () => move(-1);
  $("next").onclick = () => move(1);
  $("practice").onclick = () => {
    if (practice) practice = null;
    else startPractice();
    render();
  };
  $("hint").onclick = hint;
  $("check").onclick = checkAnswer;
  ["lower", "upper"].forEach((id, side) => $(id).addEventListener("click", () => {
    view.side = side;
    render();
  }));
  document.addEventListener("keydown", onKey);
  window.addEventListener("hashchange", readLink);
  // A drawing cannot be measured while its frame is hidden.
  window.addEventListener("resize", () => document.querySelectorAll(":not([hidden]) > .drawing").forEach(frame));
  readLink();
}

setUp();
