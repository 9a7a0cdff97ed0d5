"""How explanations name the elements of a model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import ints
from elasp.common.wording import listing
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.asking.cells import Value, cells_of
from elasp.models.asking.schema import Schema
from elasp.models.asking.values import spell_value
from elasp.models.canonical.model import Rooted
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy
from elasp.results import Part

_MOST_NAMES_SHOWN = 3
# A smaller share is printed as 0.
_LEAST_SHOWN = 5e-7


class Wording:
    def __init__(self, reasoner: Reasoner, extension: Extension, rooted: Rooted) -> None:
        self._reasoner = reasoner
        self._extension = extension
        self._rooted = rooted
        self._schema = reasoner.derived(Schema)
        self._told = ToldHierarchy(reasoner)

    def names(self, nodes: Iterable[int]) -> tuple[str, ...]:
        """The most specific few."""
        specific = self._told.most_specific({self._extension.label_of(node) for node in nodes})
        return tuple(sorted(self._reasoner.show(label, labels=True) for label in specific)[:_MOST_NAMES_SHOWN])

    def successor(self, element: int) -> str:
        node = int(self._rooted.model.nodes[element])
        if self._extension.kind_of(node) != Node.INDIVIDUAL:
            return self._reasoner.show(self._extension.told_concept(node), labels=True)
        return self._reasoner.vocabulary.spell_with_label(Kind.INDIVIDUAL, self._extension.name_of(node))

    def with_reason(self, part: Part, concept: Concept, element: int, has_similar: bool) -> Part:
        """Says why a row does not meet a condition on one of its cells. A similar value needs no reason."""
        node = int(self._rooted.model.nodes[element])
        if part.status == "met" or node not in self._reasoner.individuals:
            return part
        if isinstance(concept, co.DataSome) and part.by:
            return part if part.share >= _LEAST_SHOWN else replace(part, reason="far")
        columns = self._schema.columns_of(concept)
        own = [
            each
            for each in columns
            if any(self._schema.are_rows(sheet.table or "", ints([node]))[0] for sheet, _ in each.places)
        ]
        if len(own) != 1:
            return part
        (cell,) = cells_of(self._reasoner, own[0], ints([node]))
        if not cell:
            return part if part.share else replace(part, reason="empty")
        is_plain = not isinstance(concept, co.Some) or all(
            isinstance(each, (str, co.Nominal)) for each in co.disjuncts(concept.filler)
        )
        if part.share and (
            not is_plain or not isinstance(concept, co.Some) or part.common or part.parts or has_similar
        ):
            return part
        return replace(
            part, reason="other", by=listing([self._spelled(each) for each in cell], _MOST_NAMES_SHOWN), parts=()
        )

    def _spelled(self, value: Value) -> str:
        """A link by its row's label."""
        vocabulary = self._reasoner.vocabulary
        rows = vocabulary.named(Kind.INDIVIDUAL, value) if isinstance(value, str) else []
        label = vocabulary.id_and_label(Kind.INDIVIDUAL, rows[0])[1] if len(rows) == 1 else None
        return spell_value(label or value)
