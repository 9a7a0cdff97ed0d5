// What is being typed at the caret, and how a name takes its place. A finder gives {start, end, words, kinds} or null.

import { tokens, unquoted } from "../common/tokens.js";

const AFTER_A_NAME = ["and", "or", "some", "only", "value", "that"];

/** Individuals stand only after `value` and between braces. */
function kindsAfter(before) {
  const brace = before.findLast((token) => token.text === "{" || token.text === "}");
  const isIndividual = before.at(-1)?.text.toLowerCase() === "value" || brace?.text === "{";
  return isIndividual ? ["individual"] : ["class", "role", "data property"];
}

function inQuery(text, caret) {
  const all = tokens(text);
  const place = all.findIndex((token) => token.start < caret && caret <= token.end);
  const token = all[place];
  if (token?.kind === "unclosed" || (token?.kind === "quoted" && caret < token.end)) {
    const end = token.kind === "quoted" ? token.end : caret;
    return { start: token.start, end, words: text.slice(token.start + 1, caret), kinds: kindsAfter(all.slice(0, place)) };
  }
  if (token?.kind !== "word") return null;
  const isKeywordBegun = AFTER_A_NAME.some((keyword) => keyword.startsWith(token.text));
  const previous = all[place - 1];
  if (isKeywordBegun && previous && previous.kind !== "keyword" && !"({,".includes(previous.text)) return null;
  // Two names never stand side by side, so such words are one label, typed without its quotes.
  let first = place;
  while (all[first - 1]?.kind === "word") first -= 1;
  const { start } = all[first];
  return { start, end: token.end, words: text.slice(start, caret), kinds: kindsAfter(all.slice(0, first)) };
}

function inList(text, caret) {
  for (const match of text.matchAll(/'(?:[^'\\]|\\.)*'|"[^"]*"|[^,\s][^,\n]*/g)) {
    const [start, end] = [match.index, match.index + match[0].length];
    const words = text.slice(start, caret).replace(/^['"]|['"]$/g, "");
    if (start < caret && caret <= end) return { start, end, words, kinds: ["class"] };
  }
  return null;
}

export const QUERY = { find: inQuery, write: (name) => name.text };

export const TERMS = {
  find: inList,
  write(name, isLast) {
    const plain = unquoted(name.text);
    return (/[,;'"]/.test(plain) ? name.text : plain) + (isLast ? ", " : "");
  },
};

export const ONE_NAME = {
  find: (text) => ({ start: 0, end: text.length, words: text.replace(/^'|'$/g, "") }),
  write: (name) => name.text,
};
