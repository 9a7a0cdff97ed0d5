// The lesson for the text as it stands, in a sandboxed frame.

import { Follower } from "../common/api.js";
import { byId, download, element, fill } from "../common/dom.js";
import { errorNotice, warningNotices } from "../common/notices.js";
import { wordPicker } from "./words.js";

// A lesson takes longer than a hierarchy, and starts again at its first step.
const TYPING_DELAY = 600;

function frameFor(html) {
  const frame = element("iframe", { src: "page/lesson-frame.html", sandbox: "allow-scripts", title: "Lesson" });
  // A sandboxed frame has no origin to name.
  frame.addEventListener("load", () => frame.contentWindow.postMessage(html, "*"), { once: true });
  return frame;
}

/** Sets the section up. `show` makes it follow a state, and `open` goes to the lesson on an axiom, or on null for all. */
export function lessonSection(change) {
  const [section, field, holder, status] = ["lesson", "lesson-query", "lesson-frame", "lesson-status"].map(byId);
  const lessons = new Follower("playground/lesson");
  const offerWords = wordPicker(byId("lesson-words"), field);
  let state = null;
  let asked = null;
  let html = null;

  function open(taught) {
    change({ isTeaching: true, taught });
    field.focus({ preventScroll: true });
    section.scrollIntoView();
  }

  byId("to-lesson").addEventListener("click", () => open(null));
  byId("about-all").addEventListener("change", () => change({ taught: null }));
  byId("about-axiom").addEventListener("change", () => change({ taught: state.question }));
  byId("close-lesson").addEventListener("click", () => {
    change({ isTeaching: false });
    byId("to-lesson").focus();
  });
  byId("save-lesson").addEventListener("click", () => download("lesson.html", new Blob([html], { type: "text/html" })));
  field.addEventListener("input", () => change({ [state.taught === null ? "query" : "taught"]: field.value }, "lesson"));

  function receive(reply) {
    const isStale = Boolean(reply.error && html);
    holder.setAttribute("aria-busy", false);
    holder.classList.toggle("stale", isStale);
    status.textContent = isStale ? "Out of date: this is the last lesson that worked." : "";
    byId("save-lesson").disabled = Boolean(reply.error);
    const place = reply.source === "text" && reply.line && `line ${reply.line}:`;
    fill(byId("lesson-notices"), reply.error ? errorNotice(reply.error, place) : warningNotices(reply));
    if (reply.error || reply.html === html) return;
    html = reply.html;
    fill(holder, frameFor(html));
  }

  function show(current, isTyping) {
    const { text, query, taught, isTeaching } = (state = current);
    const isWhole = taught === null;
    const subject = taught ?? query;
    section.hidden = !isTeaching;
    byId(isWhole ? "about-all" : "about-axiom").checked = true;
    byId("lesson-label").textContent = isWhole ? "Query to score (optional)" : "Axiom to decide";
    field.placeholder = isWhole ? "A concept, such as Cat and owner some Person" : "Such as Cat SubClassOf Animal";
    if (field.value !== subject) field.value = subject;
    offerWords(text, !isWhole);
    const request = { text, ...(subject.trim() && { [isWhole ? "query" : "axiom"]: subject }) };
    if (!isTeaching || JSON.stringify(request) === asked) return;
    asked = JSON.stringify(request);
    holder.setAttribute("aria-busy", true);
    status.textContent = "Preparing the lesson…";
    lessons.ask(request, isTyping ? TYPING_DELAY : 0, receive);
  }

  return { show, open };
}
