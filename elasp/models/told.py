"""The told class hierarchy: a cheap way to leave out names that others plainly imply."""

from __future__ import annotations

from collections.abc import Collection

from elasp.asp.facts.forms import Form
from elasp.common.graphs import components
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner


class ToldHierarchy:
    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._parents: dict[Concept, list[Concept]] = {}

    def parents(self, label: Concept) -> list[Concept]:
        if label not in self._parents:
            vocabulary = self._reasoner.vocabulary
            node = vocabulary.numbers(Kind.CLASS).get(label) if isinstance(label, str) else None
            facts = [] if node is None else self._reasoner.base.triggered(node).tolist()
            classes = vocabulary.span(Kind.CLASS)
            self._parents[label] = [
                vocabulary.names[sup] for form, _, sup, _ in facts if form == Form.SUB and sup in classes
            ]
        return self._parents[label]

    def most_specific(self, labels: Collection[Concept]) -> set[Concept]:
        """Names on a cycle all stay, unless a name outside it implies them."""
        cycles = list(components(labels, lambda label: [each for each in self.parents(label) if each in labels]))
        implied = {each for cycle in cycles for label in cycle for each in self.parents(label) if each not in cycle}
        return {label for cycle in cycles if implied.isdisjoint(cycle) for label in cycle}
