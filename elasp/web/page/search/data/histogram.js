// A column's shape, whose range can be dragged, and two fields in which it can be typed.

import { element, setValue } from "../../common/dom.js";
import { rangeIn, rangeText, withOnly } from "../box/editing.js";

/** Dates and times are spelled so that they sort as text. Durations are not, and give NaN. */
function compare(first, second) {
  const [one, other] = [first, second].map((each) => Number(each.replaceAll(",", "")));
  if (Number.isFinite(one - other)) return one - other;
  return /[a-z]$/.test(first + second) && first !== second ? NaN : (first > second) - (first < second);
}

function bars(bins, choose) {
  const most = Math.max(...bins.map((bin) => bin.count));
  const node = element("div.histogram", { "aria-hidden": true });
  for (const { low, high, count } of bins) {
    const bar = element("span");
    bar.style.height = count ? `max(2px, ${(100 * count) / most}%)` : 0;
    node.append(element("span.bin", { title: `${low === high ? low : `${low} to ${high}`}: ${count.toLocaleString("en")}` }, bar));
  }
  let start = null;
  const placeOf = ({ clientX }) => {
    const { left, width } = node.getBoundingClientRect();
    return Math.min(Math.max(Math.floor(((clientX - left) / width) * bins.length), 0), bins.length - 1);
  };
  const spanTo = (event) => [Math.min(start, placeOf(event)), Math.max(start, placeOf(event))];
  const preview = ([first, last]) =>
    [...node.children].forEach((bin, place) => bin.classList.toggle("dragged", first <= place && place <= last));
  const end = () => {
    start = null;
    preview([]);
  };
  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = placeOf(event);
    node.setPointerCapture(event.pointerId);
    preview(spanTo(event));
  });
  node.addEventListener("pointermove", (event) => start !== null && preview(spanTo(event)));
  node.addEventListener("pointerup", (event) => {
    if (start !== null) choose(...spanTo(event));
    end();
  });
  node.addEventListener("pointercancel", end);
  return node;
}

/** Gives its node, and the function that shows the conditions' range in it. */
export function rangeControl(heading, { subject, bins, min, max }, hasBars, edit) {
  const field = (word, placeholder) =>
    element("input", { "aria-label": `${heading} ${word}`, placeholder, autocomplete: "off", spellcheck: "false" });
  const [low, high] = [field("from", min), field("to", max)];
  // The first and the last bar leave the range open, and a range that is chosen again goes.
  const choose = (first, last) => {
    const isWhole = first === 0 && last === bins.length - 1;
    const [from, to] = [first === 0 && !isWhole ? "" : bins[first].low, last === bins.length - 1 && !isWhole ? "" : bins[last].high];
    edit((all) => {
      const former = rangeIn(all, subject);
      return withOnly(all, subject, former.low === from && former.high === to ? "" : rangeText(subject, from, to));
    });
  };
  const form = element("div.range", {}, low, element("span.quiet", {}, "to"), high);
  form.addEventListener("change", () => {
    const text = rangeText(subject, low.value.trim(), high.value.trim());
    edit((all) => withOnly(all, subject, text));
  });
  const shape = hasBars && bars(bins, choose);
  let shown = { low: "", high: "" };

  function show(conditions) {
    const range = rangeIn(conditions, subject);
    // What is being typed stays, unless the range itself has changed.
    for (const [key, own] of Object.entries({ low, high })) {
      if (own !== document.activeElement || own.value === shown[key]) setValue(own, range[key]);
    }
    shown = range;
    const isSet = Boolean(range.low || range.high);
    const isIn = (bin) => (!range.low || compare(bin.high, range.low) >= 0) && (!range.high || compare(bin.low, range.high) <= 0);
    if (shape) bins.forEach((bin, place) => shape.children[place].classList.toggle("chosen", isSet && isIn(bin)));
  }

  return { node: [shape, form], show };
}
