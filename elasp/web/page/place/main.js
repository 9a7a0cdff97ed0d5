// The page for files without individuals: one state, which the fields change and the address and the placement follow.

import { endStep, followAddress, writeAddress } from "../common/address.js";
import { Follower, post } from "../common/api.js";
import { byId, count, element, fill, setValue } from "../common/dom.js";
import { errorNotice, startPage, warningNotices } from "../common/notices.js";
import { Completion, NAMES } from "../search/box/completion.js";
import { nearClass, relatives } from "./placement.js";

const TYPING_DELAY = 250;
const PAGE = 10;
// A quoted name, which may still be open, a bracket, or a word.
const TOKEN = /'(?:[^'\\]|\\.)*(')?|[(){}]|[^\s(){}]+/g;
const BEFORE_A_NAME = /^(?:and|or|some|value|[(){}])$/;

/** Where the name begins that the text ends in. It may have several words. */
function lastNameIn(text) {
  let start = null;
  for (const { 0: token, 1: isClosed, index } of text.matchAll(TOKEN)) {
    start = isClosed || BEFORE_A_NAME.test(token) ? null : (start ?? index);
  }
  return start ?? text.length;
}

/** Completes the name before the caret. */
function namesInAConcept() {
  let span;
  return {
    route: NAMES.route,
    body(text, caret) {
      span = { start: lastNameIn(text.slice(0, caret)), end: caret };
      return NAMES.body(text.slice(span.start, caret));
    },
    read: (reply, text) => ({ ...NAMES.read(reply, text), ...span }),
  };
}

const toAddress = ({ query, require }) => new URLSearchParams(Object.entries({ query, require }).filter(([, text]) => text));

function startPlacing({ place: { files, example, warnings: lasting }, limits }) {
  const [field, branch, results] = ["query", "require", "placement"].map(byId);
  const follower = new Follower("place");
  let state;

  function show(reply) {
    results.setAttribute("aria-busy", false);
    results.classList.toggle("stale", Boolean(reply.error));
    const warnings = reply.warnings?.filter((each) => !lasting.includes(each));
    fill(byId("messages"), reply.error && errorNotice(reply.error), warningNotices({ warnings }));
    if (reply.error) return fill(byId("status"));
    const near = reply.nearest.filter(({ score }) => score > 0);
    fill(byId("relatives"), relatives(reply, choose));
    fill(byId("nearest"), near.map((each) => nearClass(each, choose)));
    byId("nothing-near").hidden = near.length > 0;
    byId("more").hidden = near.length < state.top || state.top >= limits.answers;
    const { equivalent, parents, children } = reply;
    const counts = [count(equivalent.length, "equivalent"), count(parents.length, "parent"), count(children.length, "child", "children")];
    fill(byId("status"), counts.join(", "));
    results.hidden = false;
  }

  function ask(delay) {
    setValue(field, state.query);
    setValue(branch, state.require);
    byId("example").hidden = Boolean(state.query);
    if (state.query.trim()) {
      results.setAttribute("aria-busy", true);
      return follower.ask({ query: state.query, require: state.require.trim() || null, top: state.top, explain: true }, delay, show);
    }
    follower.cancel();
    results.hidden = true;
    fill(byId("messages"));
  }

  function change(changes, cause, delay = 0) {
    state = { ...state, top: PAGE, ...changes };
    writeAddress(toAddress(state), cause);
    ask(delay);
  }

  function put(query) {
    endStep();
    change({ query }, "choice");
    field.focus();
  }

  async function choose(id) {
    const { names = [] } = await post("find", { words: id, kind: "class" });
    put(names.find((each) => each.id === id)?.text ?? id);
  }

  for (const [key, input, list] of [["query", field, "completion"], ["require", branch, "require-completion"]]) {
    new Completion(input, byId(list), namesInAConcept());
    input.addEventListener("input", () => change({ [key]: input.value }, key, TYPING_DELAY));
    input.addEventListener("blur", endStep);
  }
  byId("more").addEventListener("click", () => change({ top: Math.min(2 * state.top, limits.answers) }, "more"));
  byId("about").textContent = files.join(", ");
  if (example) fill(byId("example"), "Try ", element("button.link", { onclick: () => put(example) }, example), ".");
  byId("notes").hidden = lasting.length === 0;
  fill(byId("notes").firstElementChild, count(lasting.length, "note on the files", "notes on the files"));
  fill(byId("notes").lastElementChild, warningNotices({ warnings: lasting }));
  byId("place").hidden = false;
  field.focus();
  followAddress((parameters) => {
    state = { query: parameters.get("query") ?? "", require: parameters.get("require") ?? "", top: PAGE };
    ask(0);
    return toAddress(state);
  });
}

startPage(startPlacing);
