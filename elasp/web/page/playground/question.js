// The box that asks whether an axiom follows from the text, and its answer.

import { Follower } from "../common/api.js";
import { byId, element, fill } from "../common/dom.js";
import { errorNotice, warningNotices } from "../common/notices.js";
import { whatIsMissing } from "./missing.js";
import { lessonButton, proofTree } from "./proof.js";
import { wordPicker } from "./words.js";

const TYPING_DELAY = 350;

function verdict({ entailed, complete }) {
  const said = (kind, answer, ...more) => element(`p.verdict.${kind}`, {}, element("strong", {}, answer), more);
  if (entailed) return said("yes", "Yes, it follows.");
  if (complete) return said("no", "No, it does not follow.", " The axioms can all be true while this one is false.");
  return said("open", "No proof was found.", " It may still follow, as not everything here can be reasoned with.");
}

/** Sets the box up, and returns the function that makes it follow a state. `teach` opens the lesson on an axiom. */
export function questionBox(change, editor, teach) {
  const [field, answer] = ["question", "verdict"].map(byId);
  const proofs = new Follower("playground/proof");
  const offerWords = wordPicker(byId("question-words"), field);
  let asked = null;

  field.addEventListener("input", () => change({ question: field.value }, "question"));

  /** The button goes with the answer, so the focus returns to the question. */
  function add(axioms) {
    editor.append(axioms);
    field.focus({ preventScroll: true });
  }

  function content(reply) {
    if (reply.source === "text") return element("p.quiet", {}, "There is no answer while the text has an error.");
    if (reply.error) return errorNotice(reply.error);
    // Those about the text itself are on the page already.
    const warnings = reply.warnings.filter((each) => !/\btext:\d/.test(each));
    const reasons = reply.proof ? proofTree(reply.proof, editor) : reply.why_not && whatIsMissing(reply.why_not, add);
    return [verdict(reply), reasons, warningNotices({ warnings }), lessonButton(reply.axiom, teach)];
  }

  function receive(reply) {
    answer.setAttribute("aria-busy", false);
    field.setAttribute("aria-invalid", Boolean(reply?.error) && reply.source !== "text");
    fill(answer, reply && content(reply));
  }

  return ({ text, question }, isTyping) => {
    if (field.value !== question) field.value = question;
    offerWords(text, true);
    const request = { text, axiom: question.trim() };
    if (JSON.stringify(request) === asked) return;
    asked = JSON.stringify(request);
    if (!request.axiom) {
      proofs.cancel();
      return receive(null);
    }
    answer.setAttribute("aria-busy", true);
    proofs.ask(request, isTyping ? TYPING_DELAY : 0, receive);
  };
}
