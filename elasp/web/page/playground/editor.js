// A textarea over a copy of its text, which has the line numbers, the colours and the marks.

import { byId, element, fill } from "../common/dom.js";
import { placeLink } from "../common/notices.js";
import { offsetOf, rendered } from "../common/tokens.js";

const COLOURED = new Set(["keyword", "comment", "literal"]);

export const coloured = (text) =>
  rendered(text, ({ kind, text }) => (COLOURED.has(kind) ? element(`span.${kind}`, {}, text) : text));

function withMark(line, column) {
  const start = offsetOf(line, 1, column);
  const [word] = /^(?:[\p{L}\p{N}_:-]+|.)?/u.exec(line.slice(start));
  return [coloured(line.slice(0, start)), element("mark", {}, word), coloured(line.slice(start + word.length))];
}

export class Editor {
  #field = byId("text");
  #lines = byId("lines");
  #fault = null;
  #drawn = null;

  constructor(edited) {
    this.#field.addEventListener("input", () => {
      this.mark(null);
      edited(this.#field.value);
    });
    this.mark(null);
  }

  show(text) {
    if (text === this.#field.value) return;
    this.#field.value = text;
    this.mark(null);
  }

  /** Adds those of the lines that the text lacks, as if they had been typed at its end. */
  append(lines) {
    const text = this.#field.value.replace(/[^\n]$/, "$&\n");
    const present = new Set(text.split("\n"));
    this.#field.value = text + lines.filter((line) => !present.has(line)).map((line) => `${line}\n`).join("");
    this.#field.dispatchEvent(new Event("input"));
  }

  /** Marks an error's `line` and `column`, or nothing. */
  mark(fault) {
    if (fault === null && this.#fault === null && this.#drawn === this.#field.value) return;
    this.#fault = fault;
    this.#drawn = this.#field.value;
    this.#field.setAttribute("aria-invalid", fault !== null);
    const row = (line, place) => {
      if (place + 1 !== fault?.line) return element("div", {}, coloured(line));
      return element("div.faulty", {}, fault.column ? withMark(line, fault.column) : coloured(line));
    };
    fill(this.#lines, this.#field.value.split("\n").map(row));
  }

  /** Puts the caret at a column, or at the start of a line, and lights the line up. */
  jump(line, column = null) {
    const offset = offsetOf(this.#field.value, line, column);
    this.#field.focus({ preventScroll: true });
    this.#field.setSelectionRange(offset, offset);
    this.#lines.querySelector(".visited")?.classList.remove("visited");
    const row = this.#lines.children[line - 1] ?? this.#lines.lastChild;
    row.classList.add("visited");
    row.scrollIntoView({ block: "nearest" });
  }

  link(line, column = null) {
    const text = column ? `line ${line}, column ${column}` : `line ${line}`;
    return placeLink(text, () => this.jump(line, column));
  }
}
