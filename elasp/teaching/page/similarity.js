// The similarity phase: the scores, the cells beneath the chosen one, and the chosen cell worked out.
// The first cells are the scores, so an answer's place is also that of its cell.
const figure = number => String(Number(number.toPrecision(4)));

// The lower and the upper bound, each as its value and the place of its sums.
function boundsOf(step, cell) {
  const { iterations, final } = data.similarity;
  return (iterations[step.iteration] ?? [final, final]).map(side => side[cell]);
}

function choice(key, content, className, changes) {
  const button = make("button", content, className);
  button.dataset.key = key;
  button.onclick = () => {
    Object.assign(view, changes);
    render();
  };
  return button;
}

function boundsRow(step, key, title, cell, isChosen, changes) {
  const [low, high] = boundsOf(step, cell).map(([value]) => value), bar = make("span", [], "bar");
  bar.style.setProperty("--low", `${100 * low}%`);
  bar.style.setProperty("--high", `${100 * high}%`);
  const value = [...new Set([low, high].map(figure))].join(" to ");
  const button = choice(key, [make("span", title), make("span", value, "value"), bar], "row", changes);
  button.setAttribute("aria-current", isChosen);
  return make("li", button);
}

function sumTable([heading, lines, total], side) {
  const rows = lines.flatMap(([own, other, product, reason, reads], place) => {
    const row = make("tr", [own, other, product].map(text => make("td", text)), product.endsWith("= 0") ? "missed" : "");
    if (!reason) return [row];
    const cell = make("td", reads === null ? reason : choice(`line ${side} ${place}`, reason, "link", { cell: reads }));
    cell.colSpan = 3;
    return [row, make("tr", cell, "reason")];
  });
  const titles = make("tr", ["name or edge", "matched with", "weight × match"].map(text => make("th", text)));
  const table = lines.length ? make("table", [titles, ...rows]) : make("p", "Nothing.");
  return make("div", [make("h3", heading), table, make("p", total, "total")], "sum");
}

function showWorking(step) {
  const { cells, sums, equation } = data.similarity, places = boundsOf(step, view.cell).map(([, place]) => place);
  $("working-title").textContent = `Working out ${cells[view.cell]}`;
  $("sides").hidden = places[0] === places[1];
  ["lower", "upper"].forEach((id, side) => $(id).setAttribute("aria-pressed", side === view.side));
  $("equation").replaceChildren(...equation.split("\n").map(text => make("p", text)));
  if (places[0] < 0) {
    const text = "Nothing is worked out yet. The next step puts 0 for each cell that this one reads to get its lower bound, and 1 to get its upper bound.";
    return $("working").replaceChildren(make("p", `0 ≤ ${cells[view.cell]} ≤ 1`, "result"), make("p", text));
  }
  const [tables, remark, result] = sums[places[view.side]];
  $("working").replaceChildren(make("p", result, "result"), make("div", tables.map(sumTable), "sums"), make("p", remark));
}

function showPlot(step) {
  const { iterations } = data.similarity, last = iterations.length - 1;
  const x = iteration => 40 + 170 * iteration / last, y = score => 190 - 176 * score;
  const parts = [0, 0.25, 0.5, 0.75, 1].map(score =>
    `<path d="M40 ${y(score)}H210" stroke="#e2e8f0"/><text x="33" y="${y(score) + 4}" text-anchor="end">${score}</text>`);
  for (let iteration = 0; iteration <= last; iteration += Math.ceil((last + 1) / 7)) {
    parts.push(`<text x="${x(iteration)}" y="210" text-anchor="middle">${iteration}</text>`);
  }
  const shown = iterations.slice(0, (step.iteration ?? last) + 1);
  const [low, high] = [0, 1].map(side => shown.map((bounds, at) => [x(at), y(bounds[side][view.cell][0])]));
  parts.push(`<polygon points="${[...low, ...[...high].reverse()]}"/>`);
  for (const line of [low, high]) {
    parts.push(`<polyline points="${line}"/><circle cx="${line.at(-1)[0]}" cy="${line.at(-1)[1]}" r="3.5"/>`);
  }
  parts.push('<text x="125" y="228" text-anchor="middle">iteration</text>');
  $("plot").innerHTML = `<svg viewBox="0 0 222 236" role="img" aria-label="Bounds by iteration">${parts.join("")}</svg>`;
}

function showSimilarity(step) {
  const { answers, cells, beneath } = data.similarity, focused = document.activeElement.dataset?.key;
  if ("answer" in step && step.answer !== view.answer) {
    $("step-title").textContent = `The score of ${answers[view.answer]}`;
    $("step-text").textContent = data.similarity.settled;
  }
  $("answers").replaceChildren(...answers.map((title, answer) =>
    boundsRow(step, `answer ${answer}`, title, answer, answer === view.answer, { answer, cell: answer })));
  $("cells").replaceChildren(...beneath[view.answer].map(([cell, depth]) => {
    const row = boundsRow(step, `cell ${cell}`, cells[cell], cell, cell === view.cell, { cell });
    row.style.setProperty("--depth", Math.min(depth, 4));
    return row;
  }));
  showWorking(step);
  showPlot(step);
  for (const list of ["answers", "cells"]) reveal($(list), '[aria-current="true"]');
  // The buttons are new, and the keyboard must not lose its place.
  if (focused) {
    const key = focused.startsWith("line") ? `cell ${view.cell}` : focused;
    document.querySelector(`[data-key="${key}"]`)?.focus({ preventScroll: true });
  }
}
