"""The user's axioms one by one, with their places, for services that switch them on and off."""

from __future__ import annotations

import functools
from collections.abc import Container, Iterable

from elasp.asp.problems.slicing import Problem
from elasp.asp.switches.program import require_few_facts
from elasp.asp.switches.tracing import Traced
from elasp.logic import axioms as ax
from elasp.logic.printing import show_axiom
from elasp.models.reasoner import Reasoner
from elasp.models.sources import without_garbage_collection
from elasp.results import CitedAxiom
from elasp.runtime.progress import stage


class Stated:
    """An axiom is known by its position. One that is written twice has two."""

    def __init__(self, reasoner: Reasoner, rows_about: Container[str] | None = None) -> None:
        """With all rows of the tables, or only with those about some individuals."""
        assert reasoner.sources is not None
        ontology = reasoner.sources.ontology()
        self._vocabulary = reasoner.vocabulary
        with without_garbage_collection():
            located = list(ontology.located_axioms(rows_about))
            self.axioms = [axiom for axiom, _, _ in located]
            self.places = [(source, line) for _, source, line in located]
        self.definitions = [place for place, each in enumerate(self.axioms) if type(each) is ax.DatatypeDefinition]

    @functools.cached_property
    def traced(self) -> Traced:
        with stage("Translating axioms"), without_garbage_collection():
            return Traced(self._vocabulary, self.axioms)

    def text(self, axiom: ax.Axiom, labels: bool) -> str:
        return show_axiom(axiom, self._vocabulary.speller(labels))

    def cited(self, positions: Iterable[int], labels: bool) -> tuple[CitedAxiom, ...]:
        return tuple(
            CitedAxiom(self.text(self.axioms[each], labels), self.places[each][0], self.places[each][1] or None)
            for each in positions
        )


class _Latest:
    def __init__(self, _reasoner: Reasoner) -> None:
        self.found: tuple[frozenset[str] | None, Stated] | None = None


def stated_for(reasoner: Reasoner, problems: Iterable[Problem]) -> Stated:
    """With the rows that the problems depend on. The latest is kept, as translating the axioms can take long."""
    rows_about: frozenset[str] | None = frozenset()
    problems = list(problems) if reasoner.sources and reasoner.sources.ontology().tables else []
    if any(each.everyone for each in problems):
        require_few_facts(sum(len(each.subjects) for each in reasoner.base.columns))
        rows_about = None
    elif problems:
        nodes = (node for each in problems for node in each.nodes.tolist() if node in reasoner.individuals)
        rows_about = frozenset(reasoner.vocabulary.names[node] for node in nodes)
    latest = reasoner.derived(_Latest)
    if (found := latest.found) is None or found[0] != rows_about:
        found = latest.found = rows_about, Stated(reasoner, rows_about)
    return found[1]
