// A concept's relatives and its nearest classes. Each class is a button that places it in turn.

import { count, element } from "../common/dom.js";

const RELATIVES_IN_VIEW = 12;

function name({ id, label }, choose) {
  return [element("button.link.name", { onclick: () => choose(id) }, label ?? id), label && element("span.hint", {}, id)];
}

function group(kind, title, classes, none, choose) {
  const list = (some) => element("ul", {}, some.map((each) => element("li", {}, name(each, choose))));
  const rest = classes.slice(RELATIVES_IN_VIEW);
  // There may be many thousands, so the rest is built when it is opened.
  const unfold = { ontoggle: ({ target }) => target.children.length === 1 && target.append(list(rest)) };
  return element(
    `section.${kind}`,
    { "aria-label": title },
    element("h2.heading", {}, title),
    classes.length ? list(classes.slice(0, RELATIVES_IN_VIEW)) : element("p.quiet", {}, none),
    rest.length > 0 && element("details", unfold, element("summary", {}, count(rest.length, "more", "more"))),
  );
}

export const relatives = ({ parents, equivalent, children }, choose) => [
  group("parents", "Parents", parents, "No class is above it.", choose),
  group("equivalent", "Equivalent", equivalent, "No class means just this.", choose),
  group("children", "Children", children, "No class is below it.", choose),
];

function difference(word, parts) {
  const codes = parts.map((part) => element("code", {}, part));
  return parts.length > 0 && element(`p.difference.${word}`, {}, element("b", {}, word), element("span", {}, codes));
}

export function nearClass(near, choose) {
  const filled = element("span");
  filled.style.width = `${100 * near.score}%`;
  // Only a true 1 is shown as one.
  const score = (near.score < 1 ? Math.min(near.score, 0.999) : 1).toFixed(3);
  return element(
    "li",
    {},
    element("p", {}, name(near, choose)),
    element("p.score", {}, element("span.bar", {}, filled), score),
    difference("adds", near.adds),
    difference("lacks", near.lacks),
  );
}
