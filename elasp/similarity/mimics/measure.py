"""The base of measures that are defined on two concepts alone. They rank individuals through mimics."""

from __future__ import annotations

import abc
import functools
from collections.abc import Sequence

import numpy as np

from elasp.common.arrays import Floats, Ints
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.similarity.interface import BoundMeasure, Ranking, RowScorer
from elasp.similarity.mimics.ranking import rank_by_mimics
from elasp.similarity.ranking.cutoff import Cutoff


class ConceptMeasure(BoundMeasure):
    @abc.abstractmethod
    def similarities(self, firsts: Sequence[Concept], seconds: Sequence[Concept]) -> list[list[float]]: ...

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        return rank_by_mimics(self.mimicry(query, depth), cutoff, candidates, explain)

    def row_scorer(self, members: Sequence[tuple[Kind, str]]) -> RowScorer:
        if any(kind == Kind.INDIVIDUAL for kind, _ in members):
            self.refuse("compare individuals", "list classes, or use `elastiq` or `pairing`")
        scorer = functools.partial(self._rows, [name for _, name in members])
        scorer(range(1))  # so that a refusal comes from the process that has the files
        return scorer

    def _rows(self, names: list[str], places: range) -> tuple[Floats, bool]:
        return np.array(self.similarities(names[places.start : places.stop], names)), True
