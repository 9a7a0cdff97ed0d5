// A search as a value, and its forms: the address, the request and the command.

export const PAGE = 20;
// Addresses from before the box read terms have `query` or `terms`, and meant all tables and ten answers.
const FORMER_TOP = 10;

function numberIn(text) {
  return text?.trim() && Number.isFinite(Number(text)) ? Number(text) : null;
}

/** A Map, because a name may be `__proto__`. */
function assignments(texts) {
  const pairs = texts.map((text) => /^(.+)=([^=]*)$/s.exec(text)).filter(Boolean);
  return new Map(pairs.map(([, name, value]) => [name, numberIn(value)]).filter(([, value]) => value !== null));
}

function similarPairs(texts) {
  const matches = texts.map((text) => /^('(?:[^'\\]|\\.)*'|<[^>]*>|[^,]+),(.+)=([^=]*)$/s.exec(text)).filter(Boolean);
  return matches.map(([, first, second, degree]) => [first, second, numberIn(degree)]).filter((pair) => pair[2] !== null);
}

/** With no measure, the server chooses. */
export function defaultSettings() {
  return { measure: "", logical: false, require: "", weights: new Map(), tolerances: new Map(), similar: [] };
}

/** `table` is "" for all individuals. `before` is what the box held when the first example was picked. */
export function fromAddress(parameters, usualTable) {
  const former = parameters.get("terms") ?? parameters.get("query");
  return {
    text: former ?? parameters.get("q") ?? "",
    logical: parameters.has("logical") || (former !== null && !parameters.has("terms")),
    table: parameters.get("table") ?? (former === null ? usualTable : ""),
    top: numberIn(parameters.get("top")) ?? (former === null ? PAGE : FORMER_TOP),
    measure: parameters.get("measure") ?? "",
    require: parameters.get("require") ?? "",
    weights: assignments(parameters.getAll("weight")),
    tolerances: assignments(parameters.getAll("tolerance")),
    similar: similarPairs(parameters.getAll("similar")),
    like: parameters.getAll("like"),
    unlike: parameters.getAll("unlike"),
    before: parameters.get("before") ?? "",
    drawn: parameters.get("drawn"),
    depth: numberIn(parameters.get("depth")) ?? 1,
  };
}

/** The address and the command share these names and values. */
function nameSettings(state) {
  return [
    ...[...state.weights].map(([name, value]) => ["weight", `${name}=${value}`]),
    ...[...state.tolerances].map(([name, value]) => ["tolerance", `${name}=${value}`]),
    ...state.similar.map(([first, second, degree]) => ["similar", `${first},${second}=${degree}`]),
  ];
}

export function toAddress(state, usualTable) {
  const { measure, require, before } = state;
  const optional = { logical: state.logical && 1, top: state.top !== PAGE && state.top, measure, require, before };
  return new URLSearchParams([
    ["q", state.text],
    ...(state.table || usualTable ? [["table", state.table]] : []),
    ...Object.entries(optional).filter(([, value]) => value),
    ...nameSettings(state),
    ...["like", "unlike"].flatMap((key) => state[key].map((id) => [key, id])),
    ...(state.drawn === null ? [] : Object.entries({ drawn: state.drawn, depth: state.depth })),
  ]);
}

function sharedFields({ top, weights, tolerances, similar }) {
  return { top, weights: Object.fromEntries(weights), tolerances: Object.fromEntries(tolerances), similar };
}

export function toSearch(state) {
  const { text, logical, table, measure, require } = state;
  return { text, logical, table: table || null, measure: measure || null, require, ...sharedFields(state) };
}

/** The server says which ordinary question gave its answers. */
export function toRelax({ question, state }) {
  return { ...question, threshold: 0, strict: true, ...sharedFields(state) };
}

function shellWord(word) {
  return /^\w[\w@%+=:,./-]*$|^[./-][\w./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function toCommand({ question, state, ranked }, info) {
  const options = [...Object.entries(question), ...nameSettings(state), ["top", String(state.top)], ["threshold", "0"]];
  const flags = options.flatMap(([name, value]) => [`--${name === "table" ? "from" : name}`, value]);
  return [...info.search.command, ...flags, "--strict", ...(ranked ? ["--explain"] : [])].map(shellWord).join(" ");
}
