// Errors and warnings, and the start of a page.

import { get } from "./api.js";
import { byId, element, fill } from "./dom.js";

/** The lines after the first may be an excerpt with a caret, which needs a fixed width. */
export function errorNotice(error, place = null) {
  const [cause, ...excerpt] = error.split("\n");
  return element(
    "div.notice.error",
    {},
    element("p", {}, place, place && " ", cause),
    excerpt.length > 0 && element("pre", {}, excerpt.join("\n")),
  );
}

export function warningNotices({ warnings = [], complete = true }, show = (warning) => warning) {
  return [
    !complete && element("p.notice.warning", {}, element("strong", {}, "These results may be incomplete.")),
    [...new Set(warnings)].map((warning) => element("p.notice.warning", {}, show(warning))),
  ];
}

export async function startPage(start) {
  const info = await get("info");
  if (info.error) fill(byId("failure"), errorNotice(info.error));
  else start(info);
}
