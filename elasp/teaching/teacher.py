"""Puts a lesson together, phase by phase."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from elasp.arrays import Ints, ints
from elasp.asp.facts import Node
from elasp.asp.solver import fact_text, solve
from elasp.asp.textbook import Membership
from elasp.errors import LimitError, UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.printing import show_axiom
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.logic.wording import count, listing
from elasp.models.model import Model, assemble
from elasp.services.measuring import BoundMeasure
from elasp.similarity.schedule import ColumnSets
from elasp.teaching import derivation, normalisation
from elasp.teaching.drawing import Drawing, Element
from elasp.teaching.iteration import bounds
from elasp.teaching.lesson import Lesson, Step
from elasp.teaching.notation import FRESH, axiom_text, concept_text, plain_speller

MAX_NAMES_IN_AXIOMS = 400
MAX_STEPS = 1000
MAX_EDGES = 300
_ADVICE = (
    "A lesson is best with about a dozen axioms: copy those that matter into a file of their own. "
    "`elasp entails --why` finds them, and `elasp model` and `elasp relax --explain` take large inputs"
)
_EQUATIONS = {
    "elastiq": "cell(p, q) = (hit(p, q) + hit(q, p)) / (size(p) + size(q)), for the part of q that makes it largest.\n"
    "hit adds up how well each name and edge is matched, and size counts them, both by weight.\n",
    "pairing": "cell(p, q) is the best weighted mean of matches, over the ways to pair all of p's names and edges with some of q's.\n",
}
_MATCH = "A name matches by its similarity. Edges to p′ and q′ match by their roles' similarity times (1 − w) + w · cell(p′, q′), with w = {:g}."


def _refuse_above(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise LimitError(f"this is too big to teach with: it has {amount:,} {what}, and the limit is {limit:,}. {_ADVICE}")


class Teacher:
    def __init__(self, bound: BoundMeasure, query: Concept | None) -> None:
        self._bound, self._reasoner, self._query = bound, bound.reasoner, query
        vocabulary = self._reasoner.vocabulary
        self._spell = plain_speller(vocabulary)
        self._extension = self._reasoner.extension()
        self._query_name = FRESH + next(name for name in ("Q", "Query", "the query") if name not in vocabulary.ids or " " in name)
        self._given = self._teachable_axioms()
        self.normalisation = normalisation.Normalisation(self._given, set(vocabulary.ids))
        declared = [*vocabulary.span(Kind.CLASS), *self._reasoner.individuals]
        declared += [self._extension.atom(self._query_name)] if query else []
        self.derivation = derivation.Derivation(self.normalisation, self._extension, declared)
        _refuse_above(MAX_STEPS, len(self.derivation.steps), "completion steps")
        self._axiom_texts = [axiom_text(axiom, self._spell) for axiom in self.normalisation.axioms]
        self._steps: list[Step] = []
        self._data: dict[str, Any] = {}
        self._drawings: dict[str, Drawing] = {}

    def _teachable_axioms(self) -> list[ax.Axiom]:
        reasoner = self._reasoner
        _refuse_above(MAX_NAMES_IN_AXIOMS, len(reasoner.vocabulary.names) - 4, "names")
        assert reasoner.sources is not None
        located = list(reasoner.sources.ontology().located_axioms())
        located += [(ax.SubClassOf(self._query_name, self._query), "query", 0)] if self._query else []
        sizes = (max(2, sum(map(co.printed_size, ax.axiom_concepts(axiom)))) for axiom, _, _ in located)
        _refuse_above(MAX_NAMES_IN_AXIOMS, sum(sizes), "uses of names in its axioms")
        for axiom, source, line in located:
            if construct := normalisation.beyond_the_course(axiom, reasoner.base.ranged_roles):
                raise UnsupportedError(
                    f"{source}{f':{line}' if line else ''}: the lesson's rules do not cover {construct}, as in "
                    f"`{show_axiom(axiom, self._spell)}`; leave it out, or use `elasp entails --why`"
                )
        return [axiom for axiom, _, _ in located]

    def lesson(self) -> Lesson:
        self._teach_normalisation()
        self._teach_completion()
        if self._reasoner.is_consistent():
            self._teach_model()
        else:
            text = "⊥ is in the set of something that must exist. The knowledge base is inconsistent, and the lesson ends here."
            self._steps.append(Step(2, "No model", text))
        assert self._reasoner.sources is not None
        paths = self._reasoner.sources.all_paths
        self._data["title"] = ", ".join(Path(path).name for path in self._reasoner.sources.paths) or "A knowledge base"
        return Lesson(self._steps, self._data, self._drawings, paths)

    def _name(self, node: int) -> str:
        if self._extension.kind_of(node) == Node.ROLE:
            return self._spell(Kind.ROLE, self._extension.name_of(node))
        return concept_text(self._extension.label_of(node), self._spell)

    def _is_users(self, node: int, kind: Node) -> bool:
        return self._extension.kind_of(node) == kind and not self._extension.name_of(node).startswith(FRESH)

    def _element(self, node: int, names: Iterable[int] = ()) -> Element:
        is_individual = self._extension.kind_of(node) == Node.INDIVIDUAL
        kind = "individual" if is_individual else "query" if self._extension.label_of(node) == self._query_name else "concept"
        title = self._spell(Kind.INDIVIDUAL, self._extension.name_of(node)) if is_individual else self._name(node)
        return Element(title, kind, tuple(self._name(name) for name in sorted(names, key=lambda name: name != node)))

    def _teach_normalisation(self) -> None:
        texts, given = self._axiom_texts, len(self._given)
        rules = {name: text for name, text in normalisation.RULES.items() if name.startswith("NF")}
        self._data |= {"axioms": texts, "given": given, "normalisation": rules}
        text = "Completion needs each axiom in one of four shapes: C ⊑ D, C₁ ⊓ C₂ ⊑ D, C ⊑ ∃r.D or ∃r.C ⊑ D, with only names in them."
        text += f" {self._spell(Kind.CLASS, self._query_name)} stands for the query." if self._query else ""
        self._steps.append(Step(0, "The axioms", text, texts[:given]))
        for rule, removed, added in self.normalisation.steps:
            lines = [f"   {texts[removed]}", *(f"-> {texts[place]}" for place in added)]
            text = normalisation.RULES[rule] if added else "Every filler has this range by now, so the axiom can go."
            self._steps.append(Step(0, rule if rule.startswith("NF") else rule.title(), text, lines, {"removed": removed, "added": added}))
        normal = [texts[place] for place in self.normalisation.normal]
        self._steps.append(Step(0, "In normal form", f"{count(len(normal), 'axiom')}, none of which a rule applies to.", normal))

    def _set_name(self, membership: Membership) -> str:
        return f"S({', '.join(map(self._name, membership[:-1]))})"

    def _statement(self, membership: Membership) -> str:
        return f"{self._name(membership[-1])} ∈ {self._set_name(membership)}"

    def _teach_completion(self) -> None:
        found = self.derivation
        memberships = found.memberships()
        places = {membership: place for place, membership in enumerate(memberships)}
        links = [membership for membership in memberships if len(membership) == 3]
        _refuse_above(MAX_EDGES, len(links), "links")
        drawn = list(dict.fromkeys(node for link in links for node in (link[0], link[2])))
        edges = [(drawn.index(source), self._name(role), drawn.index(target)) for source, role, target in links]
        self._drawings["links"] = Drawing([self._element(node) for node in drawn], edges)
        self._data |= {
            "names": {node: self._name(node) for membership in memberships for node in membership},
            "contexts": found.contexts,
            "drawn": drawn,
            "facts": memberships,
            "start": len(found.start),
            "rules": dict(derivation.RULES.values()),
            "inferences": [
                [places[each.conclusion], derivation.RULES[each.rule][0], each.axiom, [places[premise] for premise in each.premises]]
                for each in found.inferences
            ],
        }
        sets: dict[Membership, list[str]] = {}

        def grown(membership: Membership) -> str:
            sets.setdefault(membership[:-1], []).append(self._name(membership[-1]))
            return f"{self._set_name(membership)} = {{{', '.join(sets[membership[:-1]])}}}"

        text = "S(X) collects what X is subsumed by, and S(X, r) each Y with X ⊑ ∃r.Y. S(X) starts as {X, ⊤}, and S(X, r) is empty."
        self._steps.append(Step(1, "The sets", text, list({each[:-1]: grown(each) for each in found.start}.values())))
        for step in found.steps:
            premises = [*map(self._statement, step.premises), *([self._axiom_texts[step.axiom]] if step.axiom >= 0 else [])]
            lines = [f"{',  '.join(premises)}  =>  {self._statement(step.conclusion)}", grown(step.conclusion)]
            marks = {"fact": places[step.conclusion], "axiom": step.axiom, "premises": [places[each] for each in step.premises]}
            self._steps.append(Step(1, *derivation.RULES[step.rule], lines, marks))
        final = [f"{self._set_name((*key, 0))} = {{{', '.join(sets[key])}}}" for node in found.contexts for key in sets if key[0] == node]
        self._steps.append(Step(1, "Saturated", "No rule adds anything. X ⊑ D holds exactly where D or ⊥ is in S(X).", final))

    def _canonical_model(self) -> tuple[Model, list[int], int | None]:
        """With the elements to rank, and the query's."""
        reasoner, memberships = self._reasoner, self.derivation.memberships()
        empty = {node for node, *rest in memberships if rest == [NOTHING_NUMBER]}
        ranked = list(reasoner.individuals) or [node for node in reasoner.vocabulary.span(Kind.CLASS) if node not in empty]
        query = self._extension.atom(self._query_name) if self._query else None
        if self._query and query in empty:
            reasoner.refuse_unsatisfiable(self._query)
        links = [each for each in memberships if len(each) == 3 and self._is_users(each[1], Node.ROLE)]
        nodes = [*([] if query is None else [query]), *ranked] or [THING_NUMBER]
        for node in nodes:  # grows
            nodes += dict.fromkeys(target for source, _, target in links if source == node and target not in nodes)
        marks = set(reasoner.marks(self._extension, [*filter(None, [self._query]), *self._bound.values]).tolist())
        names = [each for each in memberships if len(each) == 2 and (each[1] in marks or self._is_users(each[1], Node.CLASS))]
        model = assemble(
            ints(nodes),
            ints([(nodes.index(node), name) for node, name in names if node in nodes]).reshape(-1, 2),
            ints([(nodes.index(source), role, nodes.index(target)) for source, role, target in links if source in nodes]).reshape(-1, 3),
        )
        return model, [nodes.index(node) for node in ranked], None if query is None else 0

    def _teach_model(self) -> None:
        model, ranked, query = self._canonical_model()
        elements = [self._element(node, model.names_of(place)) for place, node in enumerate(model.nodes.tolist())]
        titles, rows = [element.title for element in elements], model.edge_rows().tolist()
        edges = [(source, self._name(role), target) for source, role, target in rows]
        self._drawings["model"] = Drawing(elements, edges)
        lines = []
        for place, element in enumerate(elements):
            lines.append(f"{element.title}  {{{', '.join(element.names)}}}")
            lines += [f"  --{role}--> {titles[target]}" for source, role, target in edges if source == place]
        text = "Each X is an element. It has the class names in S(X), and an r-edge to each Y in S(X, r). What no individual or query reaches is left out."
        self._steps.append(Step(2, "Reading the sets as a graph", text, lines))

        pairs = ints([(p, q) for p in range(model.size) for q in range(model.size) if p != q]).reshape(-1, 2)
        facts = fact_text("name", model.name_rows()) + fact_text("edge", model.edge_rows()) + fact_text("compare", pairs)
        found = solve(["simulation", "normal_form"], facts, {"simulates": 2, "redundant": 3, "normal_edge": 3})
        simulates, kept = sorted(found["simulates"].tolist()), found["normal_edge"].tolist()
        simulation = [(p, titles[p], [titles[q] for q, other in simulates if other == p]) for p in range(model.size)]
        self._data["simulation"] = [row for row in simulation if row[2]]
        text = "q simulates p if q has all of p's names, and can answer each edge of p with an edge under the same role to an element that simulates its end."
        lines = [f"{title} is simulated by {listing(others, 12)}" for _, title, others in self._data["simulation"]]
        self._steps.append(Step(3, "Simulation", text, lines or ["Each element is simulated only by itself."]))
        for source, role, target in sorted(found["redundant"].tolist()):
            better = next(q for q, p in simulates if p == target and [source, role, q] in kept)
            text = (
                f"{titles[source]} has {self._name(role)}-edges to {titles[target]} and to {titles[better]}. "
                f"{titles[better]} simulates {titles[target]}, so the edge to {titles[target]} says nothing new, and goes."
            )
            marks = {"dropped": rows.index([source, role, target]), "kept": rows.index([source, role, better]), "nodes": [target, better]}
            self._steps.append(Step(3, "A redundant edge", text, marks=marks))
        text = f"{count(len(rows) - len(kept), 'edge')} removed. No successor is simulated by a sibling, so equivalent concepts will score alike."
        self._steps.append(Step(3, "In normal form", text))
        if query is not None and ranked:
            self._teach_similarity(assemble(model.nodes, model.name_rows(), found["normal_edge"]), titles, query, ints(ranked))

    def _teach_similarity(self, model: Model, titles: list[str], query: int, ranked: Ints) -> None:
        sets = ColumnSets(model)
        equations = self._bound.equations(self._extension, model, sets, relaxed=True)
        scores = equations.solve(equations.schedule(ints([query]), sets.of(ranked))).lower[0]
        order = np.argsort(-scores, kind="stable")
        rows = model.reachable(ints([query]))
        columns = ints([*ranked[order], *np.setdiff1d(model.reachable(ranked), ranked)])
        iterations = [(lower.round(3).tolist(), upper.round(3).tolist()) for lower, upper in bounds(equations, rows, columns)]
        self._data["similarity"] = {
            "rows": [titles[row] for row in rows],
            "columns": [titles[column] for column in columns],
            "scores": scores[order].tolist(),
            "iterations": iterations,
            "equation": (equation := _EQUATIONS[self._bound.measure.name] + _MATCH.format(self._bound.measure.discount)),
        }
        for number, (lower, upper) in enumerate(iterations):
            cells = [["", *self._data["similarity"]["columns"]]]
            for row, lows, highs in zip(rows, lower, upper, strict=True):
                cells.append([titles[row], *(f"{low:.3f}" + f"..{high:.3f}" * (low < high) for low, high in zip(lows, highs, strict=True))])
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
            for title, low, high in list(zip(cells[0][1:], lower[0], upper[0], strict=True))[: len(ranked)]:
                bar = " " * round(40 * low) + "#" * (1 + round(40 * high) - round(40 * low))
                lines.append(f"0 |{bar:41}| 1  {title}")
            gap = float((np.array(upper) - np.array(lower)).max())
            text = f"Each cell is worked out from its names and its successors' cells of the iteration before. The widest gap is now {gap:.3f}."
            if number == 0:
                text = "A cell says how nearly its column's element satisfies its row's. At first, all that is known is that it lies between 0 and 1."
                lines[:0] = [*equation.split("\n"), ""]
            self._steps.append(Step(4, f"Iteration {number}", text, lines, {"iteration": number}))
        lines = [f"{score:.6f}  {titles[element]}" for element, score in zip(ranked[order], scores[order], strict=True)]
        text = f"The gap shrinks by at least the factor w = {self._bound.measure.discount:g} each time, so the bounds meet. The first row holds the relaxed scores."
        self._steps.append(Step(4, "The answers", text, lines, {"iteration": len(iterations) - 1, "answers": True}))
