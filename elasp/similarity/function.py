"""A Python function of two concepts' texts as a measure."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NoReturn

from elasp.common.arrays import Ints
from elasp.common.numbers import fraction
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.results import Comparison
from elasp.similarity.interface import Ranking
from elasp.similarity.mimics.measure import ConceptMeasure
from elasp.similarity.mimics.mimicry import Mimicry
from elasp.similarity.parameters import CustomMeasure
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.similarity.trees.algebra import Tree


class FunctionMeasure(ConceptMeasure):
    def __init__(self, reasoner: Reasoner, function: CustomMeasure) -> None:
        super().__init__(reasoner, "a custom measure")
        self._function = function

    def similarity(self, first: Concept, second: Concept) -> float:
        value = self._function(self.reasoner.show(first), self.reasoner.show(second))
        return fraction("the value of a custom measure", value)

    def similarities(self, pairs: Iterable[tuple[Concept, Concept]]) -> list[float]:
        return [self.similarity(first, second) for first, second in pairs]

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        if explain:
            self._refuse_to_explain()
        value = self.similarity(first, second)
        return Comparison(value, value)

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        if explain:
            self._refuse_to_explain()
        return super().rank(query, candidates, cutoff, explain, depth)

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        return _FunctionMimicry(self, query, depth)

    def _refuse_to_explain(self) -> NoReturn:
        self.refuse("split its score into shares", "a mimic shows what an individual met")


class _FunctionMimicry(Mimicry):
    """The function is taken to score equivalent concepts alike."""

    most_candidates = 1000

    def __init__(self, measure: FunctionMeasure, query: Concept, depth: int | None) -> None:
        self._measure = measure
        super().__init__(measure.reasoner, query, depth, [])

    def _score(self, trees: list[Tree]) -> list[float]:
        return self._measure.similarities((self.query, each) for each in self._shortener.shorten(trees))

    def _perfect(self, element: int) -> bool:
        return super()._perfect(element) and self._measure.similarity(self.query, self.query) == 1
