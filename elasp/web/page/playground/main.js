// The playground: one state, which the editor changes and the address, the conclusions, the question and the lesson follow.

import { endStep, followAddress, writeAddress } from "../common/address.js";
import { Follower } from "../common/api.js";
import { byId, element, fill } from "../common/dom.js";
import { errorNotice, startPage, warningNotices, withCode } from "../common/notices.js";
import { conclusions, summary } from "./conclusions.js";
import { Editor } from "./editor.js";
import { lessonSection } from "./lesson.js";
import { Proof } from "./proof.js";
import { questionBox } from "./question.js";

const TYPING_DELAY = 220;

// `question` is what the box asks. `taught` is the axiom that the lesson is about, or null for the whole text.
const fromSample = (sample) => ({ text: sample?.text ?? "", query: sample?.query ?? "", question: "", proved: null, taught: null });

function fromAddress(parameters, samples) {
  const start = parameters.has("text")
    ? { text: parameters.get("text").replace(/\r\n?/g, "\n"), query: parameters.get("query") ?? "" }
    : fromSample(samples[0]);
  const [question, proved, taught] = ["ask", "proof", "axiom"].map((name) => parameters.get(name));
  return { ...start, question: question ?? "", proved, taught, isTeaching: parameters.has("lesson") };
}

function toAddress({ text, query, question, proved, taught, isTeaching }) {
  return new URLSearchParams({
    ...(isTeaching && { lesson: 1 }),
    ...(taught !== null && { axiom: taught }),
    ...(question && { ask: question }),
    ...(proved && { proof: proved }),
    ...(query && { query }),
    text,
  });
}

function startPlayground({ samples, version }) {
  const chooser = byId("sample");
  const editor = new Editor(edit);
  const lesson = lessonSection(change);
  const proof = new Proof(editor, lesson.open);
  const showQuestion = questionBox(change, editor, lesson.open);
  const classifications = new Follower("playground/classify");
  let state;
  let askedText = null;
  // The text that the conclusions on the page follow from.
  let classifiedText = null;

  const samplePlace = () => samples.findIndex((sample) => sample.text === state.text);

  /** Changes with a `cause` come in runs, as from typing. */
  function change(changes, cause = null) {
    state = { ...state, ...changes };
    writeAddress(toAddress(state), cause ?? "choice");
    if (cause === null) endStep();
    show(cause !== null);
  }

  /** A sample's query goes with its text. One that the user wrote stays. */
  function edit(text) {
    const isSamples = state.query === samples[samplePlace()]?.query;
    change({ text, ...(isSamples && { query: "" }) }, "text");
  }

  function show(isTyping) {
    editor.show(state.text);
    chooser.value = samplePlace();
    showQuestion(state, isTyping);
    lesson.show(state, isTyping);
    if (!isTyping) proof.show(state.proved, classifiedText);
    if (state.text === askedText) return;
    askedText = state.text;
    byId("conclusions").setAttribute("aria-busy", true);
    classifications.ask({ text: state.text }, isTyping ? TYPING_DELAY : 0, receive);
  }

  function withLinks(warning) {
    const pieces = warning.split(/\btext:(\d+)(?::\d+)?/);
    return pieces.map((piece, place) => (place % 2 ? editor.link(Number(piece)) : withCode(piece)));
  }

  function activate({ dataset: { axiom } }) {
    change({ proved: axiom === state.proved ? null : axiom });
  }

  function receive(reply) {
    const isStale = Boolean(reply.error) && classifiedText !== null;
    byId("conclusions").setAttribute("aria-busy", false);
    byId("conclusions").classList.toggle("stale", isStale);
    byId("status").classList.toggle("outdated", isStale);
    editor.mark(reply.error && reply.line ? reply : null);
    if (reply.error) {
      fill(byId("error"), errorNotice(reply.error, reply.line && editor.link(reply.line, reply.column)));
      byId("status").textContent = isStale ? "Out of date: from the last text that worked." : "";
      return;
    }
    classifiedText = state.text;
    fill(byId("error"));
    byId("status").textContent = summary(reply);
    fill(byId("warnings"), warningNotices(reply, withLinks));
    const focused = document.activeElement.dataset.axiom;
    fill(byId("conclusions"), conclusions(reply, activate));
    [...document.querySelectorAll(".conclusion")].find((each) => each.dataset.axiom === focused)?.focus();
    proof.show(state.proved, classifiedText);
  }

  fill(
    chooser,
    element("option", { value: -1, disabled: "", hidden: "" }, "your own text"),
    samples.map((sample, place) => element("option", { value: place }, sample.name)),
  );
  chooser.addEventListener("change", () => {
    const isEdited = samplePlace() < 0 && state.text.trim() !== "";
    if (isEdited && !confirm("Replace your text with the sample? The Back button will bring it back.")) chooser.value = -1;
    else change(fromSample(samples[chooser.value]));
  });
  byId("about").textContent = `version ${version}`;
  byId("playground").hidden = false;
  followAddress((parameters) => {
    state = fromAddress(parameters, samples);
    show(false);
    return toAddress(state);
  });
}

startPage(startPlayground);
