// The search page: one state, which the controls change and the address and the answers follow.

import { endStep, followAddress, writeAddress } from "../common/address.js";
import { Follower } from "../common/api.js";
import { byId, count, fill } from "../common/dom.js";
import { errorNotice, placeLink, startPage, warningNotices } from "../common/notices.js";
import { offsetOf } from "../common/tokens.js";
import { showAnswers } from "./answers.js";
import { neighbourhoodDialog } from "./neighbourhood.js";
import { queryBox } from "./query-box.js";
import { settingsPanel } from "./settings.js";
import { offerSharing } from "./sharing.js";
import { fromAddress, toAddress, toRequest } from "./state.js";

const TYPING_DELAY = 160;

function summary({ answers }) {
  if (!answers.length) return "No answers.";
  const exact = answers.filter((answer) => answer.exact).length;
  return `${count(answers.length, "answer")}, ${exact || "none"} exact`;
}

function linkToFault({ source, line, column }) {
  if (!line || !["query", "require"].includes(source)) return null;
  const field = byId(source);
  const place = [source === "require" && "Required", line > 1 && `line ${line}`, column && `column ${column}`];
  return placeLink(place.filter(Boolean).join(", ") || "Query", () => {
    const offset = offsetOf(field.value, line, column);
    if (source === "require") byId("settings").open = true;
    field.focus();
    field.setSelectionRange(offset, offset);
  });
}

function startSearch(info) {
  const searches = new Follower("relax");
  let state;
  let result = null;
  // The request that is on its way or has been answered.
  let asked = null;

  const current = () => state;
  const views = [queryBox(current, change), settingsPanel(info, current, change), neighbourhoodDialog(change)];
  const showState = () => views.forEach((show) => show(state, result));

  /** Changes with a `cause` come in runs, as from typing or dragging. */
  function change(changes, cause = null) {
    state = { ...state, ...changes };
    writeAddress(toAddress(state), cause ?? "choice");
    if (cause === null) endStep();
    showState();
    search(cause === null ? 0 : TYPING_DELAY);
  }

  function search(delay) {
    const request = toRequest(state);
    if (JSON.stringify(request) === asked) return;
    asked = JSON.stringify(request);
    byId("copied").hidden = true;
    if (!state[state.mode].trim()) {
      searches.cancel();
      return receive(null);
    }
    byId("answers").setAttribute("aria-busy", true);
    searches.ask({ ...request, explain: true, labels: true }, delay, receive);
  }

  function receive(reply) {
    const error = reply?.error;
    // A search that failed can be tried again with Enter.
    if (error) asked = null;
    else result = reply;
    const isStale = Boolean(error && result?.answers.length);

    fill(byId("error"), error && errorNotice(error, linkToFault(reply)));
    byId("query").setAttribute("aria-invalid", reply?.source === "query");
    byId("require").setAttribute("aria-invalid", reply?.source === "require");
    byId("answers").setAttribute("aria-busy", false);
    byId("answers").classList.toggle("stale", isStale);
    byId("status").classList.toggle("outdated", isStale);
    byId("copy").disabled = byId("download").disabled = !reply || Boolean(error);
    byId("built").hidden = !reply?.built_query;
    byId("built-query").textContent = reply?.built_query ?? "";
    if (error) {
      byId("status").textContent = isStale ? "Out of date: these answer the last search that worked." : "";
      return;
    }
    byId("status").textContent = result ? summary(result) : "Answers appear as you type.";
    const warnings = [...info.search.warnings, ...(result?.warnings ?? [])];
    fill(byId("warnings"), warningNotices({ warnings, complete: result?.complete }));
    showAnswers(byId("answers"), result ?? { answers: [] }, (drawn) => change({ drawn }));
    showState();
  }

  byId("about").textContent = info.search.files.join(", ");
  byId("search").hidden = false;
  fill(byId("warnings"), warningNotices(info.search));
  offerSharing(info, current);
  followAddress((parameters) => {
    state = fromAddress(parameters, info);
    showState();
    search(0);
    return toAddress(state);
  });
}

startPage((info) => {
  if (info.search) startSearch(info);
  else byId("no-files").hidden = false;
});
