"""The phases of a lesson that follow completion: the canonical model and its normal form, which is then scored."""

from __future__ import annotations

from elasp.asp.facts.forms import Node
from elasp.asp.solver import fact_text, solve
from elasp.asp.textbook import Membership
from elasp.common.arrays import ints
from elasp.common.wording import count, listing
from elasp.logic.axioms import EquivalentClasses
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.models.canonical.model import Model, assemble
from elasp.similarity.fixpoint.measure import FixpointMeasure
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.drawings.drawing import Drawing
from elasp.teaching.lesson import Step
from elasp.teaching.notation import axiom_text
from elasp.teaching.phases.scores.phase import SimilarityPhase


class ModelPhases:
    def __init__(
        self, board: Blackboard, bound: FixpointMeasure, query: Concept | None, memberships: list[Membership]
    ) -> None:
        self._board = board
        self._bound = bound
        self._reasoner = bound.reasoner
        self._query = query
        self._memberships = memberships

    def _canonical_model(self) -> tuple[Model, list[int], int | None]:
        """With the elements to rank, and the query's."""
        reasoner, memberships = self._reasoner, self._memberships
        empty = {node for node, *rest in memberships if rest == [NOTHING_NUMBER]}
        ranked = list(reasoner.individuals) or [
            node for node in reasoner.vocabulary.span(Kind.CLASS) if node not in empty
        ]
        query = self._board.extension.atom(self._board.query_name) if self._query else None
        if self._query and query in empty:
            reasoner.refuse_unsatisfiable(self._query)
        links = [each for each in memberships if len(each) == 3 and self._board.is_users(each[1], Node.ROLE)]
        nodes = [*([] if query is None else [query]), *ranked] or [THING_NUMBER]
        for node in nodes:  # grows
            nodes += dict.fromkeys(target for source, _, target in links if source == node and target not in nodes)
        marks = set(reasoner.marks(self._board.extension, [*filter(None, [self._query]), *self._bound.values]).tolist())
        names = [
            each
            for each in memberships
            if len(each) == 2 and (each[1] in marks or self._board.is_users(each[1], Node.CLASS))
        ]
        model = assemble(
            ints(nodes),
            ints([(nodes.index(node), name) for node, name in names if node in nodes]).reshape(-1, 2),
            ints(
                [(nodes.index(source), role, nodes.index(target)) for source, role, target in links if source in nodes]
            ).reshape(-1, 3),
        )
        return model, [nodes.index(node) for node in ranked], None if query is None else 0

    def teach(self) -> None:
        model, ranked, query = self._canonical_model()
        elements = [self._board.element(node, model.names_of(place)) for place, node in enumerate(model.nodes.tolist())]
        titles, rows = [element.title for element in elements], model.edge_rows().tolist()
        edges = [(source, self._board.name(role), target) for source, role, target in rows]
        lines = self._board.draw_model(Drawing(elements, edges))
        text = (
            "Each X is an element. It has the class names in S(X), and an r-edge to each Y in S(X, r). "
            "What no individual or query reaches is left out."
        )
        text += " This is the model of the EL part that is taught here." * self._board.is_partial
        self._board.steps.append(Step(2, "Reading the sets as a graph", text, lines))
        normal = self._teach_normal_form(model, titles)
        if self._query and query is not None and ranked:
            asked = axiom_text(EquivalentClasses((self._board.query_name, self._query)), self._board.spell)
            SimilarityPhase(self._board, self._bound, normal, titles, query, ints(ranked)).teach(asked)

    def _teach_normal_form(self, model: Model, titles: list[str]) -> Model:
        rows = model.edge_rows().tolist()
        pairs = ints([(p, q) for p in range(model.size) for q in range(model.size) if p != q]).reshape(-1, 2)
        facts = (
            fact_text("name", model.name_rows()) + fact_text("edge", model.edge_rows()) + fact_text("compare", pairs)
        )
        found = solve(["simulation", "normal_form"], facts, {"simulates": 2, "redundant": 3, "normal_edge": 3})
        simulates, kept = sorted(found["simulates"].tolist()), found["normal_edge"].tolist()
        simulation = [(titles[p], [titles[q] for q, other in simulates if other == p]) for p in range(model.size)]
        self._board.data["model"]["simulates"] = simulates
        text = (
            "q simulates p if q has all of p's names, and can answer each edge of p with an edge under the same "
            "role to an element that simulates its end."
        )
        lines = [f"{title} is simulated by {listing(others, 12)}" for title, others in simulation if others]
        self._board.steps.append(Step(3, "Simulation", text, lines or ["Each element is simulated only by itself."]))
        for source, role, target in sorted(found["redundant"].tolist()):
            better = next(q for q, p in simulates if p == target and [source, role, q] in kept)
            text = (
                f"{titles[source]} has {self._board.name(role)}-edges to {titles[target]} and to {titles[better]}. "
                f"{titles[better]} simulates {titles[target]}, "
                f"so the edge to {titles[target]} says nothing new, and goes."
            )
            marks = {
                "dropped": rows.index([source, role, target]),
                "kept": rows.index([source, role, better]),
                "nodes": [target, better],
            }
            self._board.steps.append(Step(3, "A redundant edge", text, marks=marks))
        text = (
            f"{count(len(rows) - len(kept), 'edge')} removed. No successor is simulated by a sibling, "
            "so equivalent concepts will score alike."
        )
        self._board.steps.append(Step(3, "In normal form", text))
        return assemble(model.nodes, model.name_rows(), found["normal_edge"])
