// The proof of one conclusion, shown right under it.

import { Follower } from "../common/api.js";
import { byId, element, fill } from "../common/dom.js";
import { errorNotice, warningNotices } from "../common/notices.js";
import { coloured } from "./editor.js";

function step({ axiom, line, premises }, editor) {
  const reason = line ? editor.link(line) : element("span.hint", {}, premises.length ? "follows from" : "always holds");
  return element(
    "li",
    {},
    element("div.step", {}, element("code", {}, coloured(axiom)), " ", reason),
    premises.length > 0 && element("ul", {}, premises.map((premise) => step(premise, editor))),
  );
}

function content(reply, editor) {
  if (reply.error) return errorNotice(reply.error);
  const without = reply.entailed ? `${reply.axiom} holds, but there is no proof to show.` : `${reply.axiom} does not follow.`;
  const tree = reply.proof ? element("ul.tree", {}, step(reply.proof, editor)) : element("p", {}, without);
  return [tree, warningNotices(reply)];
}

export class Proof {
  #editor;
  #proofs = new Follower("playground/proof");
  #panel = element("div", { id: "proof", role: "region", "aria-label": "Proof", "aria-live": "polite" });
  #axiom = null;

  constructor(editor) {
    this.#editor = editor;
  }

  /** Proves `axiom` from `text`, if it is among the conclusions on the page. */
  show(axiom, text) {
    const buttons = [...byId("conclusions").querySelectorAll(".conclusion")];
    const button = buttons.find((each) => each.dataset.axiom === axiom);
    for (const each of buttons) each.setAttribute("aria-expanded", each === button);
    if (!button) {
      this.#proofs.cancel();
      if (axiom === null) this.#axiom = null;
      return this.#panel.remove();
    }
    const isNew = axiom !== this.#axiom;
    if (isNew) fill(this.#panel, element("p.hint", {}, "Proving…"));
    this.#axiom = axiom;
    button.closest(".line").after(this.#panel);
    this.#panel.setAttribute("aria-busy", true);
    this.#proofs.ask({ text, axiom }, 0, (reply) => {
      this.#panel.setAttribute("aria-busy", false);
      fill(this.#panel, content(reply, this.#editor));
      // Where the proof is too long to fit, its conclusion stays in sight.
      if (isNew) for (const each of [this.#panel, button]) each.scrollIntoView({ block: "nearest" });
    });
  }
}
