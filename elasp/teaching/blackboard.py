"""What the phases of a lesson write on, and how they name things."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from elasp.asp.facts.forms import Node
from elasp.asp.textbook import Membership
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.teaching.drawings.drawing import Drawing, Element
from elasp.teaching.lesson import Step
from elasp.teaching.notation import FRESH, concept_text, plain_speller


class Blackboard:
    def __init__(self, reasoner: Reasoner, is_partial: bool) -> None:
        # Whether some of the user's axioms are left out.
        self.is_partial = is_partial
        self.spell = plain_speller(reasoner.vocabulary)
        self.extension = reasoner.extension()
        self.query_name = FRESH + next(
            (name for name in ("Q", "Query") if name not in reasoner.vocabulary.ids), "the query"
        )
        self.steps: list[Step] = []
        # What the page needs besides the steps.
        self.data: dict[str, Any] = {}
        self.drawings: dict[str, Drawing] = {}

    def name(self, node: int) -> str:
        if self.extension.kind_of(node) == Node.ROLE:
            return self.spell(Kind.ROLE, self.extension.name_of(node))
        return concept_text(self.extension.label_of(node), self.spell)

    def set_name(self, membership: Membership) -> str:
        return f"S({', '.join(map(self.name, membership[:-1]))})"

    def statement(self, membership: Membership) -> str:
        return f"{self.name(membership[-1])} ∈ {self.set_name(membership)}"

    def draw_model(self, model: Drawing) -> list[str]:
        """Gives it to the page, and returns it as lines for the terminal."""
        titles = [each.title for each in model.elements]
        self.drawings["model"] = model
        self.data["model"] = {"titles": titles, "names": [each.names for each in model.elements], "edges": model.edges}
        lines = []
        for place, element in enumerate(model.elements):
            lines.append(f"{element.title}: {', '.join(element.names)}" if element.names else element.title)
            lines += [f"  --{role}--> {titles[target]}" for source, role, target in model.edges if source == place]
        return lines

    def is_users(self, node: int, kind: Node) -> bool:
        return self.extension.kind_of(node) == kind and not self.extension.name_of(node).startswith(FRESH)

    def element(self, node: int, names: Iterable[int] = ()) -> Element:
        is_individual = self.extension.kind_of(node) == Node.INDIVIDUAL
        kind = (
            "individual"
            if is_individual
            else "query"
            if self.extension.label_of(node) == self.query_name
            else "concept"
        )
        title = self.spell(Kind.INDIVIDUAL, self.extension.name_of(node)) if is_individual else self.name(node)
        return Element(title, kind, tuple(self.name(name) for name in sorted(names, key=lambda name: name != node)))
