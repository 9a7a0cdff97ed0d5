// Requests to the server. Each gives the result, or an object with an `error`; none throws.

// Behind a proxy, the server is not at the root of its address.
const API = new URL("../../api/", import.meta.url);
const UNREACHABLE = { error: "The server does not answer. Is `elasp serve` still running?" };

async function request(path, options) {
  try {
    const response = await fetch(new URL(path, API), options);
    if (response.headers.get("Content-Type")?.includes("json")) return await response.json();
    if (response.ok) return { blob: await response.blob() };
    return { error: `The server failed with status ${response.status}.` };
  } catch {
    return UNREACHABLE;
  }
}

export const get = (path) => request(path);

export function post(path, body) {
  // Half-typed input is no failure, and the browser would log a status of 400 as one.
  const headers = { "Content-Type": "application/json", "Elasp-Errors": "inline" };
  return request(path, { method: "POST", headers, body: JSON.stringify(body) });
}

/** A question that keeps changing. Only the reply to its latest form is used. */
export class Follower {
  #path;
  #turn = 0;
  #timer;
  #running = Promise.resolve();

  constructor(path) {
    this.#path = path;
  }

  ask(body, delay, use) {
    this.cancel();
    const turn = this.#turn;
    const send = async () => {
      // One request at a time, so that typing piles up no work on the server.
      await this.#running;
      if (turn !== this.#turn) return;
      this.#running = post(this.#path, body);
      const reply = await this.#running;
      if (turn === this.#turn) use(reply);
    };
    // Even a timer of 0 would wait until the page has been painted.
    if (delay) this.#timer = setTimeout(send, delay);
    else send();
  }

  cancel() {
    clearTimeout(this.#timer);
    this.#turn += 1;
  }
}
