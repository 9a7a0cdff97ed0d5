// The answers as rows with their cells. A sign and a word, and not only a colour, mark how each condition fared.

import { element, refill } from "../../common/dom.js";
import { bar, figure, inWords, isDenial, partList, remarkOn, statusOf, withoutRole } from "./explanation.js";
import { publicLink } from "./links.js";

const SIGNS = { met: "✓", partial: "≈", missing: "✗" };
const WORST_FIRST = ["missing", "partial", "met"];
const GAP = /, which is (.*)$/;
// Where a row has no room for all its cells, it shows these many until it is opened.
const CELLS_IN_BRIEF = 4;
const LONG_CELL = 32;
// Two terms that share only the top of their ontology earn this little.
const NEXT_TO_NOTHING = 0.01;

// The answers that the user has opened stay so while the ranking changes.
const opened = new Set();

const sign = (part) => element("span.sign", { role: "img", "aria-label": statusOf(part) }, SIGNS[part.status]);

function valueOf({ text, id }) {
  const link = publicLink(id ?? text);
  return link && !id ? link : [text, link && [" ", link]];
}

function cell(values, column, place, parts) {
  let worst = WORST_FIRST.map((status) => parts.find((part) => part.status === status)).find(Boolean);
  const met = parts.filter((part) => part.status === "met").length;
  const share = met > 0 && met < parts.length && `meets ${met} of ${parts.length}`;
  if (share) worst = { ...worst, status: "partial", reason: null };
  const isOff = worst && worst.status !== "met";
  const gap = isOff && GAP.exec(worst.by ?? "")?.[1].replace("the excluded bound", "just outside");
  const note = isOff && (gap ?? (share || (worst.status === "partial" ? "related" : statusOf(worst))));
  const isLong = values.map(({ text }) => text).join(", ").length > LONG_CELL;
  const classes = ["td.cell", column.numeric && "numeric", worst?.status, !worst && (place >= CELLS_IN_BRIEF || !values.length) && "spare"];
  return element(
    classes.filter(Boolean).join("."),
    { "data-heading": column.heading },
    worst && sign(worst),
    element(isLong ? "span.value.long" : "span.value", { title: values.length === 1 ? values[0].id : null }, values.map((value, each) => [each > 0 && ", ", valueOf(value)])),
    note && element("span.note", {}, note),
  );
}

/** For a condition that no one cell decides. */
function mark(part, worded) {
  const text = withoutRole(worded(part).concept);
  if (part.status === "partial" && part.common.length && part.share < NEXT_TO_NOTHING) part = { ...part, status: "missing" };
  const denial = isDenial(part.concept) && (part.status === "met" ? "not recorded" : statusOf(part));
  const note = part.status === "partial" ? remarkOn({ ...part, by: part.common.length ? null : part.by }) : denial;
  const remark = note && element("span.note", {}, note);
  return element(`li.mark.${part.status}`, {}, sign(part), element("span", {}, inWords(text), remark));
}

function examples(answer, title, { like, unlike }, pick) {
  const button = (key, word, ids) => {
    const names = { "aria-label": `${word} like ${title}`, title: `${word} like this`, "data-key": `${key} ${answer.id}` };
    return element("button", { ...names, "aria-pressed": ids.includes(answer.id), onclick: () => pick(key, answer.id) }, word);
  };
  return element("td.examples", {}, button("like", "More", like), button("unlike", "Fewer", unlike));
}

function details(answer, row, width, worded, draw) {
  const drawing = { onclick: () => draw(answer.id), "aria-label": `Draw the neighbourhood of ${row.title}`, "data-key": `Draw ${answer.id}` };
  const content = [
    answer.explanation && partList(answer.explanation.map(worded)),
    answer.upper > answer.score && element("p", {}, `It may score up to ${figure(answer.upper)}.`),
    answer.mimic && element("p", {}, "The nearest concept that it satisfies: ", inWords(answer.mimic)),
    element("p", {}, element("button.link", drawing, "Draw the neighbourhood"), element("span.hint", {}, `id: ${answer.id}`)),
  ];
  return element("tr.details", {}, element("td", { colspan: width }, element("div", {}, content)));
}

function answerRows(answer, row, { columns, ranked, hasTitles, hasMarks, worded, state }, { pick, draw }) {
  const marksIn = (column) => row.marks.filter((each) => each.column === column).map((each) => each.part);
  const open = (isOpen) => {
    opened[isOpen ? "add" : "delete"](answer.id);
    opener.setAttribute("aria-expanded", isOpen);
    body.classList.toggle("open", isOpen);
    if (isOpen) body.append(details(answer, row, line.children.length, worded, draw));
    else line.nextSibling?.remove();
  };
  const score = answer.exact ? element("span.badge", {}, "exact") : element("span.figure", {}, figure(answer.score));
  const opener = element(
    "button.opener",
    { "data-key": `Open ${answer.id}`, title: "Open" },
    element("span.rank", {}, String(answer.rank)),
    ranked && element("span.score", {}, score, !answer.exact && bar("partial", answer.score)),
    element("span.unseen", {}, ` ${row.title}`),
  );
  // A click anywhere opens the row, unless it was meant for a control or ended a selection.
  const onclick = ({ target }) => {
    const isPlain = !target.closest("a, button") && getSelection().isCollapsed;
    if (isPlain || opener.contains(target)) open(!opened.has(answer.id));
  };
  const line = element(
    "tr",
    { onclick },
    element("td.lead", {}, opener),
    element(`th.title${hasTitles ? "" : ".implied"}`, { scope: "row" }, element("span.name", {}, row.title), " ", publicLink(answer.id)),
    hasMarks && element("td.marks", {}, element("ul", {}, marksIn(null).map((part) => mark(part, worded)))),
    row.cells.map((values, place) => cell(values, columns[place], place, marksIn(place))),
    examples(answer, row.title, state, pick),
  );
  const body = element("tbody.answer", { "data-id": answer.id }, line);
  open(opened.has(answer.id));
  return body;
}

export function showAnswers(node, result, actions) {
  const { answers, rows, columns, ranked } = result;
  const hasTitles = rows.some((row) => row.named) || !columns.length;
  const hasMarks = rows.some((row) => row.marks.some((each) => each.column === null));
  const heading = (selector, text) => element(selector, { scope: "col" }, text);
  const head = element(
    "tr",
    {},
    heading("th.lead", ranked ? "Match" : "No."),
    heading(`th.title${hasTitles ? "" : ".implied"}`, "Name"),
    hasMarks && heading("th", "Conditions"),
    columns.map((column) => heading(column.numeric ? "th.numeric" : "th", column.heading)),
    heading("th.examples", "Like this"),
  );
  const wording = new Map(result.wording);
  const worded = (part) => ({ ...part, concept: wording.get(part.concept) ?? part.concept });
  const layout = { ...result, hasTitles, hasMarks, worded };
  const bodies = answers.map((answer, place) => answerRows(answer, rows[place], layout, actions));
  node.hidden = answers.length === 0;
  refill(node, element(`table${columns.length ? ".cells" : ""}`, {}, element("thead", {}, head), bodies));
}
