// The dialog that draws what is known of an individual.

import { Follower } from "../../common/api.js";
import { byId, element, fill } from "../../common/dom.js";
import { errorNotice, warningNotices } from "../../common/notices.js";

function inWords({ elements, edges }) {
  const title = (place) => elements[place].title || elements[place].names.join(", ") || "Thing";
  const lines = [
    ...elements.filter((each) => each.title && each.names.length).map((each) => `${each.title}: ${each.names.join(", ")}`),
    ...edges.map(([from, role, to]) => `${title(from)} → ${role} → ${title(to)}`),
  ];
  const list = element("ul", {}, lines.map((line) => element("li", {}, line)));
  return element("details", {}, element("summary.quiet", {}, "The same in words"), list);
}

function drawing(model) {
  const src = `data:image/svg+xml,${encodeURIComponent(model.svg)}`;
  const image = element("img", { src, alt: "Drawing", "aria-labelledby": "neighbourhood-title" });
  const canvas = element("div.canvas", { tabindex: 0, role: "group", "aria-label": "Drawing" }, image);
  // The individual stands halfway down a tall drawing.
  image.addEventListener("load", () => (canvas.scrollTop = (canvas.scrollHeight - canvas.clientHeight) / 2));
  return [warningNotices(model), canvas, inWords(model)];
}

/** Sets the dialog up, and returns the function that makes it follow a state. */
export function neighbourhoodDialog(change) {
  const [dialog, depth, heading, body] = ["neighbourhood", "depth", "neighbourhood-title", "drawing"].map(byId);
  const models = new Follower("model");
  let shown = null;

  dialog.addEventListener("close", () => shown && !dialog.open && change({ drawn: null }));
  depth.addEventListener("change", () => change({ depth: Number(depth.value) }));

  return (state, result) => {
    if (state.drawn === null) {
      shown = null;
      models.cancel();
      return dialog.close();
    }
    const label = result?.rows[result.answers.findIndex((answer) => answer.id === state.drawn)]?.title;
    heading.textContent = `The neighbourhood of ${label ?? state.drawn}`;
    if (!dialog.open) dialog.showModal();
    if (shown?.individual === state.drawn && shown.depth === state.depth) return;
    shown = { individual: state.drawn, depth: state.depth };
    depth.value = state.depth;
    fill(body, element("p.quiet", {}, "Drawing…"));
    models.ask(shown, 0, (reply) => fill(body, reply.error ? errorNotice(reply.error) : drawing(reply)));
  };
}
