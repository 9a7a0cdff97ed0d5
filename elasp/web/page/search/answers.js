// The ranked answers, each with its explanation as bars.

import { element, fill } from "../common/dom.js";
import { isName, rendered, unquoted } from "../common/tokens.js";

const OPEN_AT_FIRST = 3;
const STATUSES = { met: "met", partial: "partly", missing: "missing", discount: "less" };
const A_NUMBER = /^-?\d[\d,./e:TZ+-]*$|^-?(?:[\d.]+(?:d|h|min|s))+$|, which is |^a value (?:in |[<>])/;

// The answers that the user has opened or closed stay so while the ranking changes.
const chosen = new Map();

const figure = (number) => number.toFixed(3).replace("-", "−");

export function labelOf(name, labels) {
  const id = [name, unquoted(name), name.replace(/^<|>$/g, "")].find((each) => Object.hasOwn(labels, each));
  return id === undefined ? unquoted(name) : labels[id];
}

function concept(text, labels) {
  return rendered(text, (token) => {
    if (token.kind === "keyword") return element("span.quiet", {}, token.text);
    return isName(token) ? element("span", { title: token.text }, labelOf(token.text, labels)) : token.text;
  });
}

function remark({ concept: text, status, by, common }, labels) {
  const notes = [];
  if (by && (status === "discount" || A_NUMBER.test(by))) notes.push(by);
  else if (by && !(status === "met" && text.endsWith(` ${by}`))) notes.push(["by ", concept(by, labels)]);
  if (common.length) notes.push(`shares ${common.map((name) => labelOf(name, labels)).join(", ")}`);
  return notes.length > 0 && element("span.remark", {}, notes.map((note, place) => [place > 0 && "; ", note]));
}

function segment(status, share) {
  const node = element(`span.${status}`);
  node.style.width = `${Math.min(Math.abs(share), 1) * 100}%`;
  return node;
}

const bar = (segments) => element("span.bar", { "aria-hidden": true }, segments);

function partList(parts, labels) {
  const line = (part) =>
    element(
      "li",
      {},
      element(
        "div.part",
        {},
        element(`span.status.${part.status}`, {}, STATUSES[part.status]),
        element("span.concept", {}, concept(part.concept, labels), " ", remark(part, labels)),
        bar(segment(part.status, part.share)),
        element("span.figure", {}, figure(part.share)),
      ),
      part.status !== "met" && part.parts.length > 0 && partList(part.parts, labels),
    );
  return element("ul.parts", {}, parts.map(line));
}

/** As long as the score, and divided like the shares that earn it. */
function scoreBar({ score, exact, explanation }) {
  const earning = (explanation ?? []).filter((part) => part.share > 0);
  const earned = earning.reduce((sum, part) => sum + part.share, 0);
  if (!earned) return bar(segment(exact ? "met" : "partial", score));
  return bar(earning.map((part) => segment(part.status, (part.share / earned) * score)));
}

function card(answer, labels, draw) {
  const title = answer.label ?? answer.id;
  const isOpen = chosen.get(answer.id) ?? answer.rank <= OPEN_AT_FIRST;
  const summary = element(
    "summary",
    { onclick: () => chosen.set(answer.id, !summary.parentNode.open) },
    element("span.rank", {}, String(answer.rank)),
    element(
      "span.title",
      {},
      element("span.name", {}, title),
      answer.label && [" ", element("span.hint", {}, answer.id)],
      answer.exact && [" ", element("span.badge", {}, "exact")],
      answer.upper > answer.score && [" ", element("span.hint", {}, `may score up to ${figure(answer.upper)}`)],
    ),
    scoreBar(answer),
    element("span.figure", { title: answer.score }, figure(answer.score)),
  );
  const drawing = { onclick: () => draw(answer.id), "aria-label": `Draw the neighbourhood of ${title}` };
  const details = element(
    "details",
    { open: isOpen ? "" : null },
    summary,
    answer.explanation && partList(answer.explanation, labels),
    answer.mimic && element("p.more", {}, "The nearest concept that it satisfies: ", concept(answer.mimic, labels)),
    element("p.more", {}, element("button.link", drawing, "Draw the neighbourhood")),
  );
  return element("li.answer.card", { "data-id": answer.id }, details);
}

export function showAnswers(list, { answers, labels = {} }, draw) {
  fill(list, answers.map((answer) => card(answer, labels, draw)));
}
