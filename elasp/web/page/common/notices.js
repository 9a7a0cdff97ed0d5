// Errors and warnings, and the start of a page.

import { get } from "./api.js";
import { byId, element, fill } from "./dom.js";

const EXCERPT = /\n.*\n *\^+ *(?=\n|$)/;

/** Messages put code between backticks. */
export function withCode(message) {
  return message.split(/`([^`\n]+)`/).map((piece, place) => (place % 2 ? element("code", {}, piece) : piece));
}

/** `place` leads to the error in its field, and so stands in for the excerpt that a terminal gets. */
export function errorNotice(error, place = null) {
  return element("p.notice.error", {}, place, place && " ", withCode(error.replace(EXCERPT, "")));
}

export function placeLink(text, jump) {
  return element("button.link.place", { onclick: jump, "aria-label": `Go to ${text}` }, text);
}

export function warningNotices({ warnings = [], complete = true }, show = withCode) {
  return [
    !complete && element("p.notice.warning", {}, element("strong", {}, "These results may be incomplete.")),
    [...new Set(warnings)].map((warning) => element("p.notice.warning", {}, show(warning))),
  ];
}

export async function startPage(start) {
  const info = await get("info");
  // Files without individuals have another first page.
  if (info.place) document.querySelector("nav a").textContent = "Place";
  if (info.error) fill(byId("failure"), errorNotice(info.error));
  else start(info);
}
