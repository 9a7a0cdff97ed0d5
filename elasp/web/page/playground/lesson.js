// The lesson for the text as it stands, in a sandboxed frame.

import { Follower } from "../common/api.js";
import { byId, download, element, fill } from "../common/dom.js";
import { errorNotice, warningNotices } from "../common/notices.js";

// A lesson takes longer than a hierarchy, and starts again at its first step.
const TYPING_DELAY = 600;

function frameFor(html) {
  const frame = element("iframe", { src: "page/lesson-frame.html", sandbox: "allow-scripts", title: "Lesson" });
  // A sandboxed frame has no origin to name.
  frame.addEventListener("load", () => frame.contentWindow.postMessage(html, "*"), { once: true });
  return frame;
}

/** Sets the section up, and returns the function that makes it follow a state. */
export function lessonSection(change) {
  const [section, field, holder, status] = ["lesson", "lesson-query", "lesson-frame", "lesson-status"].map(byId);
  const lessons = new Follower("playground/lesson");
  let asked = null;
  let html = null;

  byId("to-lesson").addEventListener("click", () => {
    change({ isTeaching: true });
    field.focus({ preventScroll: true });
    section.scrollIntoView();
  });
  byId("close-lesson").addEventListener("click", () => {
    change({ isTeaching: false });
    byId("to-lesson").focus();
  });
  byId("save-lesson").addEventListener("click", () => download("lesson.html", new Blob([html], { type: "text/html" })));
  field.addEventListener("input", () => change({ query: field.value }, "query"));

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

  return ({ text, query, isTeaching }, isTyping) => {
    section.hidden = !isTeaching;
    if (field.value !== query) field.value = query;
    const request = { text, ...(query.trim() && { query }) };
    if (!isTeaching || JSON.stringify(request) === asked) return;
    asked = JSON.stringify(request);
    holder.setAttribute("aria-busy", true);
    status.textContent = "Preparing the lesson…";
    lessons.ask(request, isTyping ? TYPING_DELAY : 0, receive);
  };
}
