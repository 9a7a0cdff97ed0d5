// The search page: one state, which the controls change and the address and the answers follow.

import { endStep, followAddress, writeAddress } from "../common/address.js";
import { Follower, post } from "../common/api.js";
import { byId, count, fill } from "../common/dom.js";
import { errorNotice, startPage, warningNotices } from "../common/notices.js";
import { neighbourhoodDialog } from "./answers/neighbourhood.js";
import { downloadLabel, offerSharing } from "./answers/sharing.js";
import { showAnswers } from "./answers/table.js";
import { fresh, written } from "./box/editing.js";
import { queryBox, showReading } from "./box/field.js";
import { dataPanel } from "./data/panel.js";
import { settingsPanel } from "./settings/panel.js";
import { PAGE, fromAddress, toAddress, toSearch } from "./state.js";

const TYPING_DELAY = 160;
const NO_EXAMPLES = { like: [], unlike: [], before: "" };

function summary({ answers, exact_count: exact, ranked, more, conditions, columns }) {
  if (!ranked) {
    const all = count(exact, columns.length ? "row" : "entry", columns.length ? "rows" : "entries");
    return conditions.length ? `No condition is in use yet. ${all}` : all;
  }
  if (!answers.length) {
    return conditions.some((each) => each.required) ? "Nothing meets all that is required." : "Nothing comes close.";
  }
  const unread = conditions.filter((each) => each.fault).length;
  const meeting = exact ? `${count(exact, "answer meets", "answers meet")} the rest` : "no answer meets all the rest";
  if (unread) return `${count(unread, "part was", "parts were")} left out, and ${meeting}`;
  if (!exact) return "No exact answer. These come closest.";
  const hasNearMisses = answers.length > exact || (more && answers.length === exact);
  return `${count(exact, "exact answer")}${hasNearMisses ? ", then near misses" : ""}`;
}

function showWait(isWaiting) {
  byId("answers").setAttribute("aria-busy", isWaiting);
  byId("status").classList.toggle("waiting", isWaiting);
}

function showNotes(warnings, complete) {
  const [heading, body] = byId("notes").children;
  byId("notes").hidden = warnings.length === 0;
  heading.textContent = `${count(warnings.length, "note")} about the files${complete ? "" : ": answers may be incomplete"}`;
  fill(body, warningNotices({ warnings }));
}

function startSearch(info, overview) {
  const [searches, builds] = [new Follower("search"), new Follower("examples")];
  const usualTable = overview.tables?.length > 1 ? overview.table : "";
  let state;
  // The last reply, and the last one that had answers. Each has the state that it is for.
  let [reply, result] = [null, null];
  // The request that is on its way or has been answered.
  let asked = null;
  // Clicks that wait for the box to be read, and the examples that wait for their text.
  let edits = [];
  let examples = null;

  const current = () => state;
  const views = [queryBox(overview, current, change), settingsPanel(info, current, change), dataPanel(overview, edit)];
  const showDialog = neighbourhoodDialog(change);

  function showState() {
    for (const show of views) show(state, reply);
    showDialog(state, result);
  }

  /** Changes with a `cause` come in runs, as from typing. */
  function change(changes, cause = null) {
    if ("text" in changes || "table" in changes) {
      builds.cancel();
      examples = null;
      changes = { ...NO_EXAMPLES, top: Math.min(state.top, PAGE), ...changes };
    }
    state = { ...state, ...changes };
    // On a phone, someone who types wants the answers next, and someone who clicks wants the data to stay.
    if (cause === "text" || state.text === "") byId("search").classList.toggle("typed", state.text !== "");
    search(cause === null ? 0 : TYPING_DELAY);
    writeAddress(toAddress(state, usualTable), cause ?? "choice");
    if (cause === null) endStep();
    showState();
  }

  /** `how` makes one list of conditions of another. The box is written anew, as terms. */
  function edit(how) {
    const isRead = reply && ["text", "table", "logical"].every((key) => reply.state[key] === state[key]);
    if (!isRead) return edits.push(how);
    const unread = state.text.trim() ? [fresh(state.text)] : [];
    change({ text: written(how(reply.conditions ?? unread)), logical: false });
  }

  /** Picking a row again takes it back. */
  function pick(key, id) {
    const former = examples ?? state;
    const without = (ids) => ids.filter((each) => each !== id);
    const before = former.like.length + former.unlike.length ? former.before : state.text;
    const picked = { like: without(former.like), unlike: without(former.unlike) };
    if (!former[key].includes(id)) picked[key].push(id);
    if (!picked.like.length && !picked.unlike.length) return change({ text: before });
    examples = { ...picked, before };
    builds.ask({ ...picked, text: before, table: state.table || null }, 0, ({ text, error }) => {
      examples = null;
      if (error) fill(byId("messages"), errorNotice(error));
      else change({ ...picked, before, text, logical: false, measure: "" });
    });
  }

  function search(delay) {
    const [request, own] = [toSearch(state), state];
    if (JSON.stringify(request) === asked) return;
    asked = JSON.stringify(request);
    byId("copied").hidden = true;
    showWait(true);
    searches.ask(request, delay, (received) => receive({ ...received, state: own }));
  }

  function receive(received) {
    reply = received;
    const hasFailed = Boolean(reply.error ?? reply.fault);
    // A search that failed can be tried again with Enter.
    if (hasFailed) asked = null;
    else result = reply;
    const warnings = (reply.warnings ?? []).filter((each) => !reply.notes.includes(each));
    showReading(reply, warnings, { edit, change, current });
    showResult(hasFailed);
    showState();
    for (const how of edits.splice(0)) edit(how);
  }

  function showResult(hasFailed) {
    const isStale = hasFailed && Boolean(result?.answers.length);
    showWait(false);
    byId("answers").classList.toggle("stale", isStale);
    byId("status").classList.toggle("outdated", isStale);
    byId("copy").disabled = byId("download").disabled = hasFailed;
    if (hasFailed) {
      byId("status").textContent = isStale ? "Out of date: these answer the last search that worked." : "";
      return;
    }
    byId("status").textContent = summary(result);
    byId("download").textContent = downloadLabel(result, info);
    showNotes(result.notes, result.complete);
    showAnswers(byId("answers"), result, { pick, draw: (drawn) => change({ drawn }) });
    const isAtLimit = result.answers.length >= info.limits.answers;
    byId("more").hidden = !result.more || isAtLimit;
    byId("limit").hidden = !(result.more && isAtLimit);
  }

  byId("about").textContent = info.search.files.join(", ");
  byId("limit").textContent = `The page shows at most ${count(info.limits.answers, "answer")}. The command can give more.`;
  byId("more").addEventListener("click", () => change({ top: Math.min(Math.max(2 * state.top, PAGE), info.limits.answers) }));
  byId("skip").addEventListener("click", () => byId("results").focus());
  byId("search").hidden = false;
  offerSharing(info, () => result);
  followAddress((parameters) => {
    builds.cancel();
    [edits, examples] = [[], null];
    state = fromAddress(parameters, usualTable);
    byId("search").classList.toggle("typed", state.text !== "");
    search(0);
    showState();
    return toAddress(state, usualTable);
  });
}

startPage(async (info) => {
  if (info.search) startSearch(info, await post("overview", {}));
  else byId("no-files").hidden = false;
});
