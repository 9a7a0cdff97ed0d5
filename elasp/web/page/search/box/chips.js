// Each part of the box as it was understood, with its controls, or why it was left out.

import { element } from "../../common/dom.js";
import { withCode } from "../../common/notices.js";
import { inWords, withoutRole } from "../answers/explanation.js";
import { publicLink } from "../answers/links.js";

const [LIGHTEST, HEAVIEST] = [1 / 64, 64];

/** The change finds its condition by its text, as the list may have moved on since the chip was drawn. */
const changing = ({ text }, change) => (all) => all.flatMap((each) => (each.text === text ? change(each) : each));

function control(selector, condition, label, attributes, text) {
  const name = `${label} ${condition.reading ?? condition.text}`;
  return element(selector, { "aria-label": name, title: label, "data-key": `${label} ${condition.text}`, ...attributes }, text);
}

function removal(condition, edit) {
  return control("button.icon", condition, "Remove", { onclick: () => edit(changing(condition, () => [])) }, "×");
}

function placed(condition, edit) {
  const { reading, count, weight, required } = condition;
  const set = (changes) => () => edit(changing(condition, (each) => ({ ...each, ...changes(each) })));
  const times = (factor) =>
    set((each) => ({ weight: Number(Math.min(Math.max(each.weight * factor, LIGHTEST), HEAVIEST).toPrecision(6)) }));
  const requiring = { "aria-pressed": required, onclick: set((each) => ({ required: !each.required })) };
  return element(
    `li.chip${required ? ".required" : ""}${count === 0 ? ".unmet" : ""}`,
    {},
    element(
      "span.what",
      {},
      element("span.reading", {}, inWords(condition.id && publicLink(condition.id) ? withoutRole(reading) : reading)),
      publicLink(condition.id),
      count !== null && element("span.hint", { title: "How many meet this" }, count ? `(${count.toLocaleString("en")})` : "none meets this"),
    ),
    element(
      "span.controls",
      {},
      control("button.icon", condition, "Lower the weight of", { title: "Count it less", onclick: times(1 / 2) }, "−"),
      element(`span.weight${weight === 1 ? ".quiet" : ""}`, { title: "Weight" }, `×${Number(weight.toPrecision(2))}`),
      control("button.icon", condition, "Raise the weight of", { title: "Count it more", onclick: times(2) }, "+"),
      control("button.require", condition, "Require", requiring, "Require"),
      removal(condition, edit),
    ),
  );
}

function unplaced(condition, edit, switchTable) {
  const offer = (text, onclick) => element("button.offer", { onclick, "data-key": `Offer ${text}` }, inWords(text));
  const offers = [
    condition.fixes.map((text) => offer(text, () => edit(changing(condition, (each) => ({ ...each, text }))))),
    condition.tables.map((table) => offer(`Search ${table} instead`, () => switchTable(table))),
  ].flat();
  return element(
    "li.chip.unplaced",
    {},
    element(
      "span.what",
      {},
      element("span.reading", {}, condition.text),
      element("span.why", {}, "Left out: ", withCode(condition.fault.replace(/(?<![.?])$/, ".")), offers.length > 0 && " Try"),
      offers,
    ),
    removal(condition, edit),
  );
}

export function chips(conditions, edit, switchTable) {
  return conditions.map((each) => (each.fault ? unplaced(each, edit, switchTable) : placed(each, edit)));
}

export function mergerNotice({ table, places, text }, conditions, edit) {
  const merged = places.map((place) => conditions[place].text);
  const merge = (all) => {
    const own = all.filter((each) => merged.includes(each.text));
    const whole = { text, weight: 1, required: own.every((each) => each.required) };
    return all.flatMap((each) => (each === own[0] ? whole : own.includes(each) ? [] : each));
  };
  const button = element("button.link", { onclick: () => edit(merge), "data-key": "merge" }, "Ask them of one row");
  return element("p.notice.warning", {}, `Each condition on ${table} may be met by a different row of it. `, button);
}
