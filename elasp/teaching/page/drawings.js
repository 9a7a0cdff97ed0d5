// The drawings. Each fits its panel whole, until it is enlarged.
const MARGIN = 8, LARGEST_SCALE = 1.6, ENLARGED_SCALE = 1.25;
const links = [...facts.keys()].filter(index => facts[index].length === 3);

function setUpDrawings() {
  for (const [name, svg] of Object.entries(data.drawings)) {
    $(name).innerHTML = svg;
    // Both drawings use the same ids, and their titles would show as meaningless tooltips.
    for (const part of $(name).querySelectorAll("[id]")) {
      part.dataset.part = part.id;
      part.removeAttribute("id");
    }
    $(name).querySelectorAll("title, .graph > polygon").forEach(part => part.remove());
    $(name).querySelector(".graph").removeAttribute("transform");
    const panel = $(`${name}-panel`), button = panel.querySelector(".enlarge");
    button.onclick = () => {
      button.setAttribute("aria-pressed", panel.classList.toggle("enlarged"));
      $(name).tabIndex = panel.matches(".enlarged") ? 0 : -1;
      render();
    };
  }
}

function markDrawing(container, kind, marks) {
  marks.forEach((mark, index) => {
    container.querySelector(`[data-part="${kind[0]}${index}"]`).setAttribute("class", `${kind} ${mark}`);
  });
}

// Frames what the browser has really drawn, as its fonts may be wider than those that Graphviz measured.
function frame(container) {
  const picture = container.querySelector("svg"), box = picture.getBBox();
  const [width, height] = [box.width + 2 * MARGIN, box.height + 2 * MARGIN];
  picture.setAttribute("viewBox", [box.x - MARGIN, box.y - MARGIN, width, height].join(" "));
  const scale = container.closest(".enlarged") ? ENLARGED_SCALE : LARGEST_SCALE;
  picture.style.setProperty("--width", `${scale * width}px`);
  picture.style.setProperty("--height", `${scale * height}px`);
  reveal(container, ".gone, .conclusion");
}

function showLinks(step, known, wanted) {
  const edgeMark = index => !wanted(index) ? "unwanted" : known.has(index) ? markOf(step, index) : "later";
  markDrawing($("links"), "edge", links.map(edgeMark));
  const ends = links.filter(wanted).flatMap(index => [facts[index][0], facts[index][2]]);
  const used = (step.premises ?? []).map(index => facts[index][0]);
  const nodeMark = node =>
    !ends.includes(node) ? "unwanted" : node === facts[step.fact]?.[0] ? "conclusion" : used.includes(node) ? "premise" : "";
  markDrawing($("links"), "node", data.drawn.map(nodeMark));
  frame($("links"));
}

function showModel(step, done) {
  const dropped = done.map(each => each.dropped);
  const edgeMark = edge =>
    edge === step.dropped ? "gone" : edge === step.kept ? "conclusion" : dropped.includes(edge) ? "faded" : "";
  const nodeMark = node => node === step.nodes?.[0] ? "premise" : node === step.nodes?.[1] ? "conclusion" : "";
  markDrawing($("model"), "edge", [...data.model.edges.keys()].map(edgeMark));
  markDrawing($("model"), "node", [...data.model.titles.keys()].map(nodeMark));
  frame($("model"));
}
