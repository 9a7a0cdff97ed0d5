// How each condition fared: in words for a cell, and as bars for an opened answer.

import { element } from "../../common/dom.js";
import { rendered, unquoted } from "../../common/tokens.js";
import { comparisonIn } from "../box/editing.js";

const STATUSES = { met: "met", partial: "partly", missing: "missing", discount: "less" };
const REASONS = { empty: "empty", other: "differs", far: "far off" };
const JOINING = ["and", "or", "some", "value", "inverse"];
const A_NUMBER = /^-?\d[\d,./e:TZ+-]*$|^-?(?:[\d.]+(?:d|h|min|s))+$|, which is |^a value (?:in |[<>])/;

export const figure = (number) => number.toFixed(3).replace("-", "−");

export const isDenial = (text) => /^not /.test(text);

export function statusOf({ concept, status, reason }) {
  return status === "missing" && isDenial(concept) ? "has it" : (REASONS[reason] ?? STATUSES[status]);
}

/** Without quotes, and with the column of `cut = Ideal or cut = Good` named once. */
export function inWords(text) {
  const first = comparisonIn(text);
  const brief = first?.sign === "=" ? text.replaceAll(` or ${first.subject} = `, " or ") : text;
  return rendered(brief, ({ kind, text: own }) => {
    if (kind === "keyword" && JOINING.includes(own)) return element("span.quiet", {}, own);
    return kind === "quoted" ? unquoted(own) : own;
  });
}

/** `Seizure` for `has_phenotype some Seizure`. Any other text stays. */
export const withoutRole = (text) => text.replace(/^(?:'[^']+'|[\w:]+) some (?!Thing$)(?='(?:[^'\\]|\\.)+'$|[\w:-]+$)/, "");

/** What the answer has in the condition's place. It is empty where the condition says that already. */
export function remarkOn({ concept, status, by, common, reason }) {
  const notes = [];
  if (by && (status === "discount" || A_NUMBER.test(by))) notes.push(by);
  else if (by && !(status === "met" && concept.endsWith(` ${by}`))) notes.push([reason ? "it is " : "has ", inWords(by)]);
  if (common.length) notes.push(`shares ${common.map(unquoted).join(", ")}`);
  return notes.map((note, place) => [place > 0 && "; ", note]);
}

export function bar(status, share) {
  const segment = element(`span.${status}`);
  segment.style.width = `${Math.min(Math.abs(share), 1) * 100}%`;
  return element("span.bar", { "aria-hidden": true }, segment);
}

export function partList(parts) {
  const line = (part) =>
    element(
      "li",
      {},
      element(
        "div.part",
        {},
        element(`span.status.${part.status}`, {}, statusOf(part)),
        element(
          "span.concept",
          {},
          part.status === "discount" ? "Discount: the more is recorded of a near miss, the more it may match by chance" : inWords(part.concept),
          " ",
          element("span.remark", {}, remarkOn(part)),
        ),
        bar(part.status, part.share),
        element("span.figure", {}, figure(part.share)),
      ),
      part.status !== "met" && part.parts.length > 0 && partList(part.parts),
    );
  return element("ul.parts", {}, parts.map(line));
}
