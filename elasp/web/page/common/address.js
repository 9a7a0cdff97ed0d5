// Keeps a page's state in the fragment of its address, which is never sent to the server.

// Browsers refuse a page that rewrites its address many times a second.
const PAUSE = 350;

let lastCause = null;
let timer = null;
let waiting = null;

export const readAddress = () => new URLSearchParams(location.hash.slice(1));

function flush() {
  if (waiting !== null) history.replaceState(null, "", waiting);
  waiting = null;
}

/** A run of changes with one cause, such as typing in one field, is one step for the Back button. */
export function writeAddress(parameters, cause) {
  const fragment = `#${parameters}`;
  if (fragment === (waiting ?? location.hash)) return;
  if (cause === lastCause) {
    waiting = fragment;
    timer ??= setTimeout(() => {
      timer = null;
      flush();
    }, PAUSE);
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
  addEventListener("beforeunload", flush);
  addEventListener("focusout", flush);
  arrive();
}
