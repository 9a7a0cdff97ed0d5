// Makes a text field a combobox that completes names.

import { Follower } from "../common/api.js";
import { count, element, fill } from "../common/dom.js";

const DELAY = 60;
const SHOWN = 8;
let fields = 0;

function describe(name) {
  const title = name.label ?? name.id;
  const isSynonym = ![name.id, name.label].includes(name.matched);
  const facts = [name.label && name.id, name.kind, name.individuals !== null && count(name.individuals, "individual")];
  return [
    element("span", {}, title, isSynonym && element("span.quiet", {}, ` also called “${name.matched}”`)),
    element("span.hint", {}, facts.filter(Boolean).join(" · ")),
  ];
}

export class Completion {
  #field;
  #syntax;
  #list = element("ul.options", { role: "listbox", id: `options-${++fields}`, "aria-label": "Names", tabindex: -1 });
  #finder = new Follower("find");
  #names = [];
  #picked = -1;

  /** `syntax` gives one of the objects of phrases.js. */
  constructor(field, syntax) {
    this.#field = field;
    this.#syntax = syntax;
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
    field.after(this.#list);
    field.addEventListener("input", () => this.#offer());
    field.addEventListener("keydown", (event) => this.#press(event));
    field.addEventListener("blur", () => this.close());
    field.addEventListener("click", () => this.close());
    // The field keeps the focus while an option is clicked.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
    this.close();
  }

  close() {
    this.#finder.cancel();
    this.#show([]);
  }

  #phrase() {
    const phrase = this.#syntax().find(this.#field.value, this.#field.selectionStart);
    return phrase?.words.trim() ? phrase : null;
  }

  #offer() {
    const phrase = this.#phrase();
    if (!phrase) return this.close();
    this.#pick(-1);
    const body = { words: phrase.words, top: SHOWN, kind: phrase.kinds };
    this.#finder.ask(body, DELAY, ({ names = [] }) => {
      const isWritten = names.length === 1 && names[0].text === phrase.words;
      this.#show(isWritten ? [] : names);
    });
  }

  #show(names) {
    // An option that was picked while the reply was on its way stays picked.
    const picked = this.#names[this.#picked];
    this.#names = names;
    const option = (name, place) =>
      element("li", { role: "option", id: `${this.#list.id}-${place}`, onclick: () => this.#take(name) }, describe(name));
    fill(this.#list, names.map(option));
    this.#list.hidden = names.length === 0;
    this.#field.setAttribute("aria-expanded", names.length > 0);
    this.#pick(names.findIndex((name) => name.id === picked?.id && name.kind === picked.kind));
  }

  #pick(place) {
    this.#picked = place;
    const options = [...this.#list.children];
    options.forEach((option, each) => option.setAttribute("aria-selected", each === place));
    if (place < 0) return this.#field.removeAttribute("aria-activedescendant");
    this.#field.setAttribute("aria-activedescendant", options[place].id);
    options[place].scrollIntoView({ block: "nearest" });
  }

  #take(name) {
    const phrase = this.#phrase();
    if (phrase) {
      const text = this.#syntax().write(name, phrase.end === this.#field.value.length);
      this.#field.setRangeText(text, phrase.start, phrase.end, "end");
      this.#field.dispatchEvent(new Event("input", { bubbles: true }));
    }
    this.close();
  }

  #press(event) {
    if (event.isComposing) return;
    const { key } = event;
    const total = this.#names.length;
    if (total && (key === "ArrowDown" || key === "ArrowUp")) {
      event.preventDefault();
      this.#pick(key === "ArrowDown" ? (this.#picked + 1) % total : (Math.max(this.#picked, 0) + total - 1) % total);
    } else if (key === "ArrowDown" && this.#field.selectionStart === this.#field.value.length) {
      this.#offer();
    } else if (this.#picked >= 0 && (key === "Enter" || (key === "Tab" && !event.shiftKey))) {
      event.preventDefault();
      this.#take(this.#names[this.#picked]);
    } else if (["Escape", "Enter", "ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) {
      this.close();
    }
  }
}
