// Practice mode: the learner takes the steps of one phase, in any valid order.

// The learner's own steps, and how many hints they have had for the next. It is null outside practice.
let practice = null;

const stepsDone = () => [...steps.slice(0, view.position + 1), ...(practice?.made ?? [])];
const exercise = () => EXERCISES[steps[view.position].phase](stepsDone());

function practiceStep() {
  const { open, task, finished } = exercise();
  return { ...practice.made.at(-1), phase: steps[view.position].phase, title: "Practice", text: open.length ? task : finished };
}

function tell(text, className = "") {
  $("feedback").textContent = text;
  $("feedback").className = className;
}

// The lists keep their choices, and the focus, as far as they can.
function showQuestion() {
  const { fields, open } = exercise(), focused = document.activeElement;
  $("question").replaceChildren(...fields.map(field => {
    if (!Array.isArray(field)) return field;
    const [name, label, options] = field, list = make("select"), before = $(`quiz-${name}`)?.value;
    list.id = `quiz-${name}`;
    list.setAttribute("aria-label", label);
    list.append(...options.map(([text, value]) => new Option(text, value, false, String(value) === before)));
    return list;
  }));
  for (const id of ["question", "check", "hint"]) $(id).hidden = !open.length;
  if (focused.closest("#quiz") || !focused.isConnected) $(open.length ? focused.id : "practice")?.focus();
}

function take(step, verdict) {
  tell(`${verdict} ${exercise().praise(step)}`, "right");
  practice = { made: [...practice.made, step], hints: 0 };
  render();
}

function checkAnswer() {
  const verdict = exercise().judge([...$("question").querySelectorAll("select")].map(list => Number(list.value)));
  if (typeof verdict === "string") tell(verdict, "wrong");
  else take(verdict, "Correct.");
}

function hint() {
  const { open, hints } = exercise(), all = hints(open[0]);
  tell(all[Math.min(practice.hints++, all.length - 1)]);
}

// It goes on from the step that is shown, or starts the phase again if that leaves nothing to do.
function startPractice() {
  const { phase } = steps[view.position];
  if (!(phase in EXERCISES)) return;
  if (view.follow !== null || view.isFocused || !exercise().open.length) view.position = firstStepOf(phase);
  Object.assign(view, { follow: null, isFocused: false });
  practice = { made: [], hints: 0 };
  tell("");
}

function moveInPractice(direction) {
  const [step] = exercise().open;
  if (direction > 0) return step && take(step, "One answer:");
  practice = { made: practice.made.slice(0, -1), hints: 0 };
  tell("");
  render();
}
