// The box, the choice of a table beside it, and what is said about them.

import { endStep } from "../../common/address.js";
import { byId, count, element, fill, refill, setValue } from "../../common/dom.js";
import { errorNotice, placeLink, warningNotices } from "../../common/notices.js";
import { offsetOf } from "../../common/tokens.js";
import { isDenial } from "../answers/explanation.js";
import { chips, mergerNotice } from "./chips.js";
import { Completion, suggestionsFor } from "./completion.js";

const NOT_RECORDED = "“Not” means that the files do not record it. An answer may still have it.";

/** A table's keep their order, with labels last. Otherwise those come first that the most individuals have. */
export function columnsOf({ table, columns = [] }) {
  const place = ({ kind, filled }) => (table ? Number(kind === "label") : -filled);
  return [...columns].sort((one, other) => place(one) - place(other));
}

/** Some values and a range of the data, in everyday words. */
function exampleFrom(overview) {
  const plain = columnsOf(overview).filter(({ heading }) => /^\w+$/.test(heading));
  const words = plain.filter(({ kind }) => ["text", "classes"].includes(kind)).flatMap(({ values }) => values.slice(0, 1));
  const ranges = plain.filter(({ kind, histogram }) => kind === "numbers" && histogram).slice(0, 1);
  const under = ({ heading, histogram: { bins } }) => `${heading} under ${bins[Math.floor(bins.length / 2)].low}`;
  const parts = [...words.map(({ text }) => text).filter((text) => /^\p{L}[\p{L} ]{2,30}$/u.test(text)).slice(0, 2), ...ranges.map(under)];
  return parts.length ? `For example: ${parts.join(", ")}` : "Words, names or conditions, with commas between";
}

/** Sets the field up, and returns the function that shows a state in it. */
export function queryBox(overview, current, change) {
  const { tables = [] } = overview;
  const [field, table, clear] = ["query", "table", "clear"].map(byId);
  let measured = null;
  const grow = () => {
    field.style.height = "auto";
    field.style.height = `${field.scrollHeight + field.offsetHeight - field.clientHeight}px`;
  };

  new Completion(field, byId("completion"), suggestionsFor(() => current().table));
  field.addEventListener("input", () => change({ text: field.value }, "text"));
  field.addEventListener("blur", endStep);
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    change({});
  });
  clear.addEventListener("click", () => {
    change({ text: "" });
    field.focus();
  });
  addEventListener("resize", grow);

  const option = ({ name, rows }) => element("option", { value: name }, `${name} (${count(rows, "row")})`);
  fill(table, tables.map(option), element("option", { value: "" }, "All tables"));
  table.addEventListener("change", () => change({ table: table.value }));

  return (state) => {
    setValue(field, state.text);
    // Measuring makes the browser lay out the whole page.
    if (state.text !== measured) grow();
    measured = state.text;
    setValue(table, state.table);
    table.hidden = tables.length < 2 && !state.table;
    field.placeholder = state.table && state.table !== overview.table ? exampleFrom({}) : exampleFrom(overview);
    clear.hidden = !state.text;
  };
}

function linkToFault({ source, line, column }) {
  if (!line || source !== "query") return null;
  const field = byId("query");
  const place = [line > 1 && `line ${line}`, column && `column ${column}`];
  return placeLink(place.filter(Boolean).join(", ") || "Query", () => {
    const offset = offsetOf(field.value, line, column);
    field.focus();
    field.setSelectionRange(offset, offset);
  });
}

/** `warnings` are those about this search, and not about the files. */
export function showReading(reply, warnings, { edit, change, current }) {
  const { conditions = [], mergers = [] } = reply;
  const error = reply.error ?? reply.fault;
  const reset = { onclick: () => change({ measure: "" }), "data-key": "measure" };
  const wayOut = reply.fault && current().measure && element("button.link", reset, "Let the page choose the measure.");
  const field = byId("query");
  refill(byId("conditions"), chips(conditions, edit, (table) => change({ table })), field);
  const messages = [
    error && errorNotice(error, wayOut || linkToFault(reply)),
    mergers.map((merger) => mergerNotice(merger, conditions, edit)),
    warningNotices({ warnings }),
    conditions.some(({ reading }) => isDenial(reading ?? "")) && element("p.hint", {}, NOT_RECORDED),
  ];
  refill(byId("messages"), messages, field);
  field.setAttribute("aria-invalid", reply.source === "query");
  byId("query-hint").hidden = conditions.length > 0 || Boolean(error);
}

/** Types the start of a condition, so that completion offers the rest. */
export function beginCondition(start) {
  const field = byId("query");
  field.value = [field.value.replace(/[\s,]+$/, ""), start].filter(Boolean).join(", ");
  field.focus();
  // The click that led here closes any suggestions.
  setTimeout(() => field.dispatchEvent(new Event("input")));
}
