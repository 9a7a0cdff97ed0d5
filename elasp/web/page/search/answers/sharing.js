// Takes a search out of the page: as a command, or as a file of its answers.

import { post } from "../../common/api.js";
import { byId, count, download, fill } from "../../common/dom.js";
import { errorNotice } from "../../common/notices.js";
import { toCommand, toRelax } from "../state.js";

async function copy(command) {
  byId("command").textContent = command;
  byId("copy-status").textContent = "";
  byId("copied").hidden = false;
  try {
    await navigator.clipboard.writeText(command);
    byId("copy-status").textContent = "Copied. Run it in the folder where the server was started.";
  } catch {
    // Browsers give the clipboard only to pages on loopback or HTTPS.
    getSelection().selectAllChildren(byId("command"));
    byId("copy-status").textContent = "The browser did not allow copying. The command is selected for you to copy.";
  }
}

async function save(request) {
  const reply = await post("relax.csv", request);
  if (reply.error) fill(byId("messages"), errorNotice(reply.error));
  else download("answers.csv", reply.blob);
}

/** The answers on the screen, and the exact ones below them as far as the server gives them. */
const rowsToSave = ({ answers, exact_count: exact }, info) => Math.max(answers.length, Math.min(exact, info.limits.answers));

export function downloadLabel(result, info) {
  const rows = rowsToSave(result, info);
  return `Download ${result.exact_count > rows ? "the first " : ""}${count(rows, "row")}`;
}

/** `shown` gives the answers on the screen, which know the search that they came from. */
export function offerSharing(info, shown) {
  byId("copy").addEventListener("click", () => copy(toCommand(shown(), info)));
  byId("download").addEventListener("click", () => save({ ...toRelax(shown()), top: rowsToSave(shown(), info) || 1 }));
}
