"""How explanations name the elements of a model."""

from __future__ import annotations

from collections.abc import Iterable

from elasp.asp.facts.forms import Form, Node
from elasp.asp.problems.slicing import Extension
from elasp.common.graphs import components
from elasp.logic.names import Kind
from elasp.models.model import Rooted
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy

_MOST_NAMES_SHOWN = 3


class Wording:
    def __init__(self, reasoner: Reasoner, extension: Extension, rooted: Rooted) -> None:
        self._reasoner = reasoner
        self._extension = extension
        self._rooted = rooted
        self._told = ToldHierarchy(reasoner)

    def names(self, nodes: Iterable[int]) -> tuple[str, ...]:
        """The most specific few."""
        specific = self._told.most_specific({self._extension.label_of(node) for node in nodes})
        return tuple(sorted(self._reasoner.show(label, labels=True) for label in specific)[:_MOST_NAMES_SHOWN])

    def successor(self, element: int, source: int | None) -> tuple[str, int | None]:
        """Its text, and its node if it is an individual. Look-alikes have one element, so `source` tells which."""
        node = int(self._rooted.model.nodes[element])
        if self._extension.kind_of(node) != Node.INDIVIDUAL:
            return self._reasoner.show(self._extension.told_concept(node), labels=True), None
        individual = node if source is None else self._look_alike_reached_from(source, element)
        name = self._extension.name_of(individual)
        return self._reasoner.vocabulary.spell_with_label(Kind.INDIVIDUAL, name), individual

    def _look_alike_reached_from(self, source: int, element: int) -> int:
        everyone = self._reasoner.individuals

        def linked(node: int) -> list[int]:
            facts = self._reasoner.base.triggered(node).tolist()
            return [end for form, _, _, end in facts if form == Form.SOME_RIGHT and end in everyone]

        def has_element(node: int) -> bool:
            return bool(self._rooted.roots[node - everyone.start] == element)

        further = (node for group in components(linked(source), linked) for node in group)
        found = next(filter(has_element, linked(source)), None) or next(filter(has_element, further), None)
        return found or int(self._rooted.model.nodes[element])
