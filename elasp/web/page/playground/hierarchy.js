// The classes as a tree. A class with several parents stands under each, and its subclasses under the first.

import { element } from "../common/dom.js";

/** A name as the text has it, with its label beside it. */
export const titleOf = ({ id, label }) => [id, label && label !== id && [" ", element("span.quiet", {}, `“${label}”`)]];

/** Equivalent classes share a node, which the first of them leads. */
function nodesOf(classes) {
  const top = { members: [{ id: "Thing", text: "Thing" }], parents: new Set(), children: [] };
  const nodeOf = new Map([["Thing", top]]);
  for (const each of classes) {
    const shared = each.equivalent.map((id) => nodeOf.get(id)).find(Boolean);
    const node = shared ?? { members: [], parents: new Set(), children: [] };
    node.members.push(each);
    nodeOf.set(each.id, node);
  }
  for (const node of new Set(nodeOf.values())) {
    if (node === top) continue;
    node.parents = new Set(node.members[0].parents.map((id) => nodeOf.get(id)).filter(Boolean));
    if (!node.parents.size) node.parents.add(top);
    for (const parent of node.parents) parent.children.push(node);
  }
  return top;
}

/** `conclusion(axiom, ...content)` makes the button that shows an axiom's proof. */
export function hierarchy(classes, conclusion) {
  const top = nodesOf(classes);
  const expanded = new Set();

  function item(node, parent) {
    const [leader, ...equivalents] = node.members;
    const isRepeat = expanded.has(node);
    expanded.add(node);
    const others = [...node.parents].filter((each) => each !== parent).map((each) => each.members[0].id);
    const line = element(
      "div.line",
      {},
      parent && parent !== top
        ? conclusion(`${leader.text} SubClassOf ${parent.members[0].text}`, titleOf(leader))
        : element("span.root", {}, titleOf(leader)),
      equivalents.map((each) => conclusion(`${leader.text} EquivalentTo ${each.text}`, ["≡ ", titleOf(each)])),
      others.length > 0 && element("span.hint", {}, `also under ${others.join(", ")}`),
      isRepeat && node.children.length > 0 && element("span.hint", {}, "(its subclasses are above)"),
    );
    const children = isRepeat ? [] : node.children.map((child) => item(child, node));
    return element("li", {}, line, children.length > 0 && element("ul", {}, children));
  }

  const roots = top.members.length > 1 ? [item(top, null)] : top.children.map((node) => item(node, top));
  return element("ul.tree", { id: "hierarchy" }, roots);
}
