// Keeps a page's state in the fragment of its address, which is never sent to the server.

// Safari refuses more than 100 changes of the address in 30 seconds. So after a burst, they come once a second.
const BURST = 60;
const PERIOD = 30_000;
const PAUSE = 1000;

let recent = [];
let lastCause = null;
let timer = null;
let waiting = null;

export const readAddress = () => new URLSearchParams(location.hash.slice(1));

function flush() {
  if (waiting === null) return;
  history.replaceState(null, "", waiting);
  recent.push(Date.now());
  waiting = null;
}

function rewrite(fragment) {
  waiting = fragment;
  recent = recent.filter((time) => time > Date.now() - PERIOD);
  if (recent.length < BURST) return flush();
  timer ??= setTimeout(() => {
    timer = null;
    flush();
  }, PAUSE);
}

/** A run of changes with one cause, such as typing in one field, is one step for the Back button. */
export function writeAddress(parameters, cause) {
  const fragment = `#${parameters}`;
  if (fragment === (waiting ?? location.hash)) return;
  if (cause === lastCause) {
    rewrite(fragment);
  } else {
    flush();
    history.pushState(null, "", fragment);
  }
  lastCause = cause;
}

/** Makes the next change a step of its own. */
export function endStep() {
  flush();
  lastCause = null;
}

/** Calls `restore` now and after each move through the history. It returns the state in full, for the address. */
export function followAddress(restore) {
  const arrive = () => {
    waiting = lastCause = null;
    history.replaceState(null, "", `#${restore(readAddress())}`);
  };
  addEventListener("popstate", arrive);
  // A reload takes the address as it is, and begins with one of these keys or with a move away from the field.
  addEventListener("keydown", ({ key }) => ["Control", "Meta", "F5"].includes(key) && flush());
  addEventListener("focusout", flush);
  arrive();
}
