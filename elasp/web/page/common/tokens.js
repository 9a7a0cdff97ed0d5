// Cuts `.el` text into tokens, for colours and completion. Only the server decides what the text means.

const KEYWORDS = new Set(
  `and that or not some only value self min max exactly o thing nothing subclassof equivalentto disjointwith
   subpropertyof domain range type types sameas differentfrom inverseof inverse`.split(/\s+/),
);
const LETTER = String.raw`[^\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\xa0\s≡⊑⊓⊔∃∀¬⊤⊥∘≤≥‘’“”]`;
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>#.*)`,
    String.raw`(?<quoted>'(?:[^'\\\n]|\\.)*'|‘[^’\n]*’|<[^<>\s]+>)`,
    String.raw`(?<unclosed>['‘].*)`,
    String.raw`(?<literal>"(?:[^"\\\n]|\\.)*"?(?:@[\w-]+|\^\^[\w:]+)?|[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?!${LETTER}))`,
    String.raw`(?<word>(?:${LETTER}|:)(?:${LETTER}|[:-]|\.(?=\d))*)`,
    String.raw`(?<comparison>[<>]=?|[=≤≥])`,
    String.raw`(?<sign>\S)`,
  ].join("|"),
  "gu",
);

export function tokens(text) {
  return Array.from(text.matchAll(TOKEN), (match) => {
    let kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    if (kind === "word" && (KEYWORDS.has(match[0].toLowerCase()) || /^[A-Za-z]{4,}:$/.test(match[0]))) kind = "keyword";
    return { kind, text: match[0], start: match.index, end: match.index + match[0].length };
  });
}

export const isName = (token) => token.kind === "word" || token.kind === "quoted";

export const unquoted = (name) => (/^'.*'$/s.test(name) ? name.slice(1, -1).replace(/\\(.)/g, "$1") : name);

/** The text as a list of the tokens' renderings, with the space between them. */
export function rendered(text, render) {
  let done = 0;
  const pieces = tokens(text).flatMap((token) => {
    const space = text.slice(done, token.start);
    done = token.end;
    return [space, render(token)];
  });
  return [...pieces, text.slice(done)];
}

/** The server counts characters from 1, and JavaScript counts UTF-16 units from 0. */
export function offsetOf(text, line, column = 1) {
  const lines = text.split("\n");
  const row = Math.min(line, lines.length) - 1;
  const before = lines.slice(0, row).reduce((sum, each) => sum + each.length + 1, 0);
  return before + [...lines[row]].slice(0, (column ?? 1) - 1).join("").length;
}
