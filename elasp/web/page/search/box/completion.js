// Makes a text field a combobox. Its list stands in a place of its own, where it covers no message.

import { Follower } from "../../common/api.js";
import { element, fill } from "../../common/dom.js";

const DELAY = 60;
const SHOWN = 8;
let fields = 0;

// The server counts code points, and JavaScript counts UTF-16 units.
const pointsIn = (text) => [...text].length;
const unitsIn = (text, points) => [...text].slice(0, points).join("").length;

/** A source has a route, the body to send it, and a way to read its reply as {start, end, options}. */
export const suggestionsFor = (table) => ({
  route: "suggest",
  body: (text, caret) => ({ text, caret: pointsIn(text.slice(0, caret)), table: table() || null }),
  read: (reply, text) => ({ ...reply, start: unitsIn(text, reply.start), end: unitsIn(text, reply.end) }),
});

export const NAMES = {
  route: "find",
  body: (text) => ({ words: text.replace(/^'|'$/g, ""), top: SHOWN }),
  read: ({ names }, text) => ({
    start: 0,
    end: text.length,
    options: names.map((name) => ({ text: name.label ?? name.id, insert: name.text, detail: name.kind })),
  }),
};

function describe({ text, detail, count }, all) {
  // Among one column's values, its heading says nothing.
  const isTelling = all.length === 1 || all.some((each) => each.detail !== detail);
  return [
    element("span", {}, text, isTelling && detail && element("span.hint", {}, detail)),
    Number.isFinite(count) && element("span.hint", {}, count.toLocaleString("en")),
  ];
}

export class Completion {
  #field;
  #source;
  #finder;
  #list = element("ul.options", { role: "listbox", id: `options-${++fields}`, "aria-label": "Suggestions" });
  // The reply that is shown, and the text that it is for.
  #offered = { options: [] };
  #picked = -1;
  // An option that was taken before the reply to the last key came.
  #wanted = null;

  constructor(field, place, source) {
    this.#field = field;
    this.#source = source;
    this.#finder = new Follower(source.route);
    const attributes = {
      role: "combobox",
      "aria-autocomplete": "list",
      "aria-controls": this.#list.id,
      autocomplete: "off",
      autocapitalize: "off",
      autocorrect: "off",
      spellcheck: "false",
    };
    for (const [name, value] of Object.entries(attributes)) field.setAttribute(name, value);
    place.append(this.#list);
    field.addEventListener("input", () => this.#offer());
    field.addEventListener("keydown", (event) => this.#press(event));
    // Closing may move the page, so it waits until a click has landed.
    field.addEventListener("blur", () => this.#finder.cancel());
    addEventListener("click", (event) => this.#list.contains(event.target) || !event.target.isConnected || this.close());
    // The field keeps the focus while an option is clicked.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    this.close();
  }

  close() {
    this.#finder.cancel();
    this.#wanted = null;
    this.#show({ options: [] });
  }

  #offer(delay = DELAY) {
    const { value: text, selectionStart: caret } = this.#field;
    if (!text.trim()) return this.close();
    this.#pick(-1);
    this.#finder.ask(this.#source.body(text, caret), delay, (reply) => {
      const offered = reply.error ? { options: [] } : { ...this.#source.read(reply, text), text };
      const wanted = offered.options.find((option) => option.insert === this.#wanted?.insert);
      const isWritten = offered.options.length === 1 && offered.options[0].insert === text.slice(offered.start, offered.end);
      this.#wanted = null;
      this.#show(isWritten && !wanted ? { options: [] } : offered);
      if (wanted) this.#take(wanted);
    });
  }

  #show(offered) {
    // An option that was picked while the reply was on its way stays picked.
    const picked = this.#offered.options[this.#picked];
    const { options } = (this.#offered = offered);
    const item = (option, place) =>
      element("li", { role: "option", id: `${this.#list.id}-${place}`, onclick: () => this.#take(option) }, describe(option, options));
    fill(this.#list, options.map(item));
    this.#list.hidden = options.length === 0;
    this.#field.setAttribute("aria-expanded", options.length > 0);
    this.#pick(options.findIndex((option) => option.insert === picked?.insert));
  }

  #pick(place) {
    this.#picked = place;
    const options = [...this.#list.children];
    options.forEach((option, each) => option.setAttribute("aria-selected", each === place));
    if (place < 0) return this.#field.removeAttribute("aria-activedescendant");
    this.#field.setAttribute("aria-activedescendant", options[place].id);
    options[place].scrollIntoView({ block: "nearest" });
  }

  #take(option) {
    const { start, end, text } = this.#offered;
    if (text !== this.#field.value) {
      this.#wanted = option;
      return this.#offer(0);
    }
    this.#field.setRangeText(option.insert, start, end, "end");
    this.close();
    this.#field.dispatchEvent(new Event("input", { bubbles: true }));
    // After a column or a link, its values come next.
    if (!/[.=<>] ?$/.test(option.insert)) this.close();
  }

  #press(event) {
    if (event.isComposing) return;
    const { key } = event;
    const total = this.#offered.options.length;
    if (total && (key === "ArrowDown" || key === "ArrowUp")) {
      event.preventDefault();
      this.#pick(key === "ArrowDown" ? (this.#picked + 1) % total : (Math.max(this.#picked, 0) + total - 1) % total);
    } else if (key === "ArrowDown" && this.#field.selectionStart === this.#field.value.length) {
      this.#offer(0);
    } else if (this.#picked >= 0 && (key === "Enter" || (key === "Tab" && !event.shiftKey))) {
      event.preventDefault();
      this.#take(this.#offered.options[this.#picked]);
    } else if (["Escape", "Enter", "Tab", "ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) {
      this.close();
    }
  }
}
