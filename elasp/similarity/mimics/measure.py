"""The base of measures that are defined on two concepts alone. They rank individuals through mimics."""

from __future__ import annotations

import abc
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Floats, Ints
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.similarity.interface import BoundMeasure, MemberScorer, Ranking
from elasp.similarity.mimics.ranking import rank_by_mimics
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.similarity.trees.descriptions import mention_numbers


class ConceptMeasure(BoundMeasure):
    @abc.abstractmethod
    def similarities(self, pairs: Iterable[tuple[Concept, Concept]]) -> list[float]: ...

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        return rank_by_mimics(self.mimicry(query, depth), cutoff, candidates, explain)

    def scorer(self, members: Sequence[tuple[Kind, str]]) -> MemberScorer:
        numbers, first = self.reasoner.vocabulary.numbers(Kind.INDIVIDUAL), self.reasoner.individuals.start
        places = [numbers[name] - first for kind, name in members if kind == Kind.INDIVIDUAL]
        if places:
            mention_numbers(self.reasoner)
        described = iter(self.describe(places))
        concepts = [next(described) if kind == Kind.INDIVIDUAL else name for kind, name in members]
        self.check_concepts(concepts)
        return _ConceptScores(self, concepts)

    def check_concepts(self, concepts: Sequence[Concept]) -> None:
        """Refuses those that it cannot compare, while this process has the files to name the cause."""


@dataclass
class _ConceptScores:
    measure: ConceptMeasure
    concepts: list[Concept]

    def __call__(self, places: range) -> tuple[Floats, bool]:
        pairs = itertools.product(self.concepts[places.start : places.stop], self.concepts)
        return np.array(self.measure.similarities(pairs)).reshape(len(places), -1), True

    def pairs(self, firsts: Ints, seconds: Ints) -> tuple[Floats, bool]:
        pairs = ((self.concepts[one], self.concepts[other]) for one, other in zip(firsts, seconds, strict=True))
        return np.array(self.measure.similarities(pairs)), True
