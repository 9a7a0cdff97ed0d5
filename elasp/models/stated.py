"""The user's axioms one by one, with their places, for services that switch them on and off."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from elasp.asp.switches.tracing import Traced
from elasp.logic import axioms as ax
from elasp.logic.printing import show_axiom
from elasp.models.reasoner import Reasoner
from elasp.models.sources import without_garbage_collection
from elasp.results import CitedAxiom
from elasp.runtime.progress import stage


class Stated:
    """An axiom is known by its position. One that is written twice has two."""

    def __init__(self, reasoner: Reasoner) -> None:
        assert reasoner.sources is not None
        ontology = reasoner.sources.ontology()
        self._vocabulary = reasoner.vocabulary
        self.sources = [document.source for document in ontology.documents]
        self.axioms = list(ontology.axioms())
        self.places = [(source, line) for _, source, line in ontology.located_axioms()]
        self.definitions = [place for place, each in enumerate(self.axioms) if type(each) is ax.DatatypeDefinition]

    @functools.cached_property
    def traced(self) -> Traced:
        with stage("Translating axioms"), without_garbage_collection():
            return Traced(self._vocabulary, self.axioms)

    def text(self, axiom: ax.Axiom, labels: bool) -> str:
        return show_axiom(axiom, self._vocabulary.spell_with_label if labels else self._vocabulary.spell)

    def cited(self, positions: Iterable[int], labels: bool) -> tuple[CitedAxiom, ...]:
        return tuple(
            CitedAxiom(self.text(self.axioms[each], labels), self.places[each][0], self.places[each][1] or None)
            for each in positions
        )
