// A search as a value, and its forms: the address, the request and the command.

const DEFAULT_TOP = 10;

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

export function defaultSettings(info) {
  return { measure: info.measures[0], top: null, require: "", weights: new Map(), tolerances: new Map(), similar: [] };
}

export function fromAddress(parameters, info) {
  const mode = parameters.has("terms") ? "terms" : "query";
  return {
    mode,
    query: parameters.get("query") ?? info.search.example ?? "",
    terms: parameters.get("terms") ?? "",
    measure: parameters.get("measure") ?? info.measures[0],
    top: numberIn(parameters.get("top")),
    require: parameters.get("require") ?? "",
    weights: assignments(parameters.getAll("weight")),
    tolerances: assignments(parameters.getAll("tolerance")),
    similar: similarPairs(parameters.getAll("similar")),
    drawn: parameters.get("drawn"),
    depth: numberIn(parameters.get("depth")) ?? 1,
  };
}

/** The address and the command share these names and values. */
function options(state) {
  return [
    [state.mode, state[state.mode]],
    ["measure", state.measure],
    ...(state.top === null ? [] : [["top", String(state.top)]]),
    ...(state.require.trim() ? [["require", state.require]] : []),
    ...[...state.weights].map(([name, value]) => ["weight", `${name}=${value}`]),
    ...[...state.tolerances].map(([name, value]) => ["tolerance", `${name}=${value}`]),
    ...state.similar.map(([first, second, degree]) => ["similar", `${first},${second}=${degree}`]),
  ];
}

export function toAddress(state) {
  const drawing = state.drawn === null ? {} : { drawn: state.drawn, depth: state.depth };
  return new URLSearchParams([...options(state), ...Object.entries(drawing)]);
}

export function toRequest(state) {
  return {
    [state.mode]: state[state.mode],
    measure: state.measure,
    top: state.top ?? DEFAULT_TOP,
    ...(state.require.trim() && { require: state.require }),
    weights: Object.fromEntries(state.weights),
    tolerances: Object.fromEntries(state.tolerances),
    similar: state.similar,
  };
}

function shellWord(word) {
  return /^\w[\w@%+=:,./-]*$|^[./-][\w./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function toCommand(state, info) {
  const flags = options(state).flatMap(([name, value]) => [`--${name}`, value]);
  return [...info.search.command, ...flags, "--explain"].map(shellWord).join(" ");
}
