"""Answers relaxed queries under one set of options: one at a time, or a whole batch."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from elasp.answers import Answers
from elasp.errors import ElaspError, InconsistentError, UnsatisfiableError
from elasp.logic.concepts import Concept
from elasp.models.user_text import read_concept
from elasp.runtime.cluster import on_cluster
from elasp.runtime.workers import on_cores
from elasp.services.reasoning.instances import instances
from elasp.similarity.cutoff import Cutoff
from elasp.similarity.interface import BoundMeasure

_QUERIES_PER_PIECE = 16


class Retrieval:
    def __init__(
        self, measure: BoundMeasure, cutoff: Cutoff, explain: bool, depth: int | None, require: str | None
    ) -> None:
        self._reasoner = reasoner = measure.reasoner
        self._measure, self._cutoff, self._explain, self._depth = measure, cutoff, explain, depth
        required = None if require is None else read_concept(reasoner, require, "require")
        if not reasoner.individuals:
            reasoner.require_consistent()
        reasoner.require_individuals()
        everyone = np.arange(len(reasoner.individuals), dtype=np.int32)
        # Places among the individuals.
        self._candidates = everyone if required is None else instances(reasoner, required)

    def answer(self, query: Concept) -> Answers:
        ranking = self._measure.rank(query, self._candidates, self._cutoff, self._explain, self._depth)
        vocabulary = self._reasoner.vocabulary
        numbers = (ranking.individuals + self._reasoner.individuals.start).tolist()
        absent = [None] * len(numbers)
        columns: list[Sequence[object]] = [
            list(map(vocabulary.ids.__getitem__, numbers)),
            list(map(vocabulary.labels.__getitem__, numbers)),
            *(each.tolist() for each in (ranking.lower, ranking.upper, ranking.exact)),
            ranking.explanations or absent,
            ranking.mimics or absent,
        ]
        return Answers(self._reasoner.show(query), columns)

    def answer_all(
        self, texts: Iterable[str], jobs: int | None, scheduler: str | None
    ) -> Iterator[Answers | ElaspError]:
        self._measure.prepare_ranking()
        remaining = iter(texts)
        pieces = iter(lambda: list(itertools.islice(remaining, _QUERIES_PER_PIECE)), [])
        job = self._answer_piece
        for outcomes, notes in on_cluster(job, pieces, scheduler) if scheduler else on_cores(job, pieces, jobs):
            self._reasoner.notes.repeat(notes)
            yield from (self._outcome(each) if isinstance(each, str) else each for each in outcomes)

    def _outcome(self, text: str) -> Answers | ElaspError:
        try:
            return self.answer(read_concept(self._reasoner, text))
        except ElaspError as error:
            return error

    def _answer_piece(self, texts: list[str]) -> tuple[list[Answers | ElaspError | str], dict[str, str]]:
        """With the notes so far. A worker lacks the files, so a query whose error should cite axioms is handed back."""
        handed_back = () if self._reasoner.sources else (InconsistentError, UnsatisfiableError)
        outcomes = zip(texts, map(self._outcome, texts), strict=True)
        results = [text if isinstance(outcome, handed_back) else outcome for text, outcome in outcomes]
        return results, dict(self._reasoner.notes.issued)
