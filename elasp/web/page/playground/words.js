// Buttons for the text's names and the language's words, so that a field can be filled in without typing.

import { element, fill } from "../common/dom.js";
import { tokens } from "../common/tokens.js";

const OF_AXIOMS = ["SubClassOf", "EquivalentTo", "DisjointWith", "Type"];
const OF_CONCEPTS = ["and", "some", "value", "(", ")", "Thing", "Nothing"];
const NAMES_NOTHING = /^\s*(?:Prefix|Ontology|Import):.*|\bAnnotations:.*/gim;
const MOST_NAMES = 300;

function namesIn(text) {
  const names = tokens(text.replace(NAMES_NOTHING, "")).filter(({ kind }) => kind === "word" || kind === "quoted");
  return [...new Set(names.map((name) => name.text))].sort((one, other) => one.localeCompare(other));
}

/** Fills the `details` element. Returns the function that tells it the text, and whether an axiom is wanted. */
export function wordPicker(details, field) {
  const [language, names] = ["Words of the language", "Names in the text"].map((label) =>
    element("div", { role: "group", "aria-label": label }),
  );
  let wanted = null;
  let drawn = null;

  function write(value) {
    field.value = value;
    field.dispatchEvent(new Event("input"));
  }

  const word = (kind) => (text) =>
    element(`button.${kind}`, { onclick: () => write(`${field.value.trimEnd()} ${text}`.trimStart()) }, text);
  const takeBack = () => write(field.value.slice(0, tokens(field.value).at(-1)?.start).trimEnd());

  function draw() {
    if (!details.open || JSON.stringify(wanted) === drawn) return;
    drawn = JSON.stringify(wanted);
    const all = namesIn(wanted.text);
    fill(
      language,
      [...(wanted.isAxiom ? OF_AXIOMS : []), ...OF_CONCEPTS].map(word("keyword")),
      element("button.quiet", { onclick: takeBack }, "Take back"),
      element("button.quiet", { onclick: () => write("") }, "Clear"),
    );
    const rest = all.length > MOST_NAMES && element("span.hint", {}, `and ${all.length - MOST_NAMES} more to type`);
    fill(names, all.slice(0, MOST_NAMES).map(word("word")), rest);
  }

  fill(details, element("summary", {}, "Pick the words"), language, names);
  details.addEventListener("toggle", draw);
  return (text, isAxiom) => {
    wanted = { text, isAxiom };
    draw();
  };
}
