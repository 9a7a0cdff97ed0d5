// Proofs, and the one of a conclusion, which is shown right under it.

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

export const proofTree = (proof, editor) => element("ul.tree", {}, step(proof, editor));

export function lessonButton(axiom, teach) {
  return element("button.link.teach", { onclick: () => teach(axiom) }, "Show the lesson for this");
}

function content(reply, editor, teach) {
  if (reply.error) return errorNotice(reply.error);
  const tree = reply.proof ? proofTree(reply.proof, editor) : element("p", {}, `${reply.axiom} does not follow.`);
  return [tree, warningNotices(reply), lessonButton(reply.axiom, teach)];
}

export class Proof {
  #editor;
  #teach;
  #proofs = new Follower("playground/proof");
  #panel = element("div", { id: "proof", role: "region", "aria-label": "Proof", "aria-live": "polite" });
  #axiom = null;

  constructor(editor, teach) {
    this.#editor = editor;
    this.#teach = teach;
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
      fill(this.#panel, content(reply, this.#editor, this.#teach));
      // Where the proof is too long to fit, its conclusion stays in sight.
      if (isNew) for (const each of [this.#panel, button]) each.scrollIntoView({ block: "nearest" });
    });
  }
}
