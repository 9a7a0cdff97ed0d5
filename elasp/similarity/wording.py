"""How explanations name the elements of a model."""

from __future__ import annotations

from collections.abc import Iterable

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.logic.names import Kind
from elasp.models.canonical.model import Rooted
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

    def successor(self, element: int) -> str:
        node = int(self._rooted.model.nodes[element])
        if self._extension.kind_of(node) != Node.INDIVIDUAL:
            return self._reasoner.show(self._extension.told_concept(node), labels=True)
        return self._reasoner.vocabulary.spell_with_label(Kind.INDIVIDUAL, self._extension.name_of(node))
