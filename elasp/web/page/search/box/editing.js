// Changes to the list of conditions. Each takes the list as the server read it, and gives a new one.

const COMPARISON = /^((?:'(?:[^'\\]|\\.)*'|[^'=<>!(])+?)(?: *([<>]=?|=) *| (between) )(.*)$/s;

/** `price >= 5` has the subject `price`, the sign `>=` and the rest `5`. */
export function comparisonIn(text) {
  const [, subject, sign, word, rest] = COMPARISON.exec(text) ?? [];
  return subject ? { subject, sign: sign ?? word, rest } : null;
}

export function written(conditions) {
  const item = ({ text, weight, required }) =>
    weight === 1 && !required ? text : `(${text})${weight === 1 ? "" : `^${weight}`}${required ? "!" : ""}`;
  return conditions.map(item).join(", ");
}

export const fresh = (text) => ({ text, weight: 1, required: false, choices: [] });

const comparisonOf = (choice, subject) => choice.map(comparisonIn).find((each) => each?.subject === subject);

function isAbout({ choices }, subject, test = () => true) {
  return choices.length > 0 && choices.every((choice) => comparisonOf(choice, subject) && test(comparisonOf(choice, subject)));
}

/** `spellings` are the texts that a value or a branch may go by. */
const isOneOf = (spellings) => (choice) => spellings.some((each) => choice.includes(each));

export const isChosen = (conditions, spellings) => conditions.some(({ choices }) => choices.some(isOneOf(spellings)));

/** Adds a value, or takes it away if it is there. Two values of one column mean either of them. */
export function toggled(conditions, spellings) {
  const [text] = spellings;
  const withChoices = (condition, texts) => (texts.length ? { ...condition, text: texts.join(" or ") } : []);
  if (isChosen(conditions, spellings)) {
    return conditions.flatMap((each) => {
      const kept = each.choices.filter((choice) => !isOneOf(spellings)(choice));
      return kept.length === each.choices.length ? each : withChoices(each, kept.map(([own]) => own));
    });
  }
  const subject = comparisonIn(text)?.subject;
  const values = conditions.find((each) => subject && !each.fault && isAbout(each, subject, ({ sign }) => sign === "="));
  if (!values) return subject ? withOnly(conditions, subject, text) : [...conditions, fresh(text)];
  const texts = [...values.choices.map(([own]) => own), text];
  return conditions.map((each) => (each === values ? withChoices(each, texts) : each));
}

/** The text takes the place of all that was asked of the subject. An empty one leaves nothing. */
export function withOnly(conditions, subject, text) {
  const former = conditions.filter((each) => isAbout(each, subject));
  if (!former.length) return text ? [...conditions, fresh(text)] : conditions;
  return conditions.flatMap((each) => (each === former[0] && text ? { ...each, text } : former.includes(each) ? [] : each));
}

export function rangeText(subject, low, high) {
  if (low && high) return low === high ? `${subject} = ${low}` : `${subject} between ${low} and ${high}`;
  return low ? `${subject} >= ${low}` : high ? `${subject} <= ${high}` : "";
}

/** The bounds that the conditions give the subject, as texts. */
export function rangeIn(conditions, subject) {
  const range = { low: "", high: "" };
  for (const { choices } of conditions.filter((each) => each.choices.length === 1 && isAbout(each, subject))) {
    const { sign, rest } = comparisonOf(choices[0], subject);
    if (sign === "between") [range.low, range.high = ""] = rest.split(/ and /i);
    if (/[>]|^=/.test(sign)) range.low = rest;
    if (/[<]|^=/.test(sign)) range.high = rest;
  }
  return range;
}
