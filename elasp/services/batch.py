"""Answers relaxed queries under one set of options: one at a time, or a whole batch."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from elasp.answers import Answers
from elasp.arrays import Ints
from elasp.errors import ElaspError
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.services import classical
from elasp.services.information import holders
from elasp.services.measuring import BoundMeasure, scored_individuals
from elasp.services.reading import read_concept
from elasp.services.relax import Cutoff, relax, require_individuals
from elasp.similarity.parameters import CustomMeasure

_QUERIES_PER_PIECE = 16


@dataclass
class Retrieval:
    reasoner: Reasoner
    measure: BoundMeasure | CustomMeasure
    cutoff: Cutoff
    explain: bool
    depth: int | None
    # Places among the individuals.
    candidates: Ints

    @classmethod
    def of(
        cls,
        reasoner: Reasoner,
        measure: BoundMeasure | CustomMeasure,
        cutoff: Cutoff,
        explain: bool,
        depth: int | None,
        require: str | None,
    ) -> Retrieval:
        required = None if require is None else read_concept(reasoner, require, "require")
        if not reasoner.individuals:
            reasoner.require_consistent()
        require_individuals(reasoner)
        everyone = np.arange(len(reasoner.individuals), dtype=np.int32)
        return cls(
            reasoner,
            measure,
            cutoff,
            explain,
            depth,
            everyone if required is None else classical.instances(reasoner, required),
        )

    def answer(self, query: Concept) -> Answers:
        if isinstance(self.measure, BoundMeasure) and self.measure.measure.name != "homomorphism":
            return relax(self.measure, query, self.cutoff, self.candidates, self.explain)
        from elasp.services.mimic import mimicry
        from elasp.services.relax_by_mimics import relax_by_mimics

        search = mimicry(self.reasoner, self.measure, query, self.depth)
        return relax_by_mimics(search, self.cutoff, self.candidates, self.explain)

    def _outcome(self, text: str) -> Answers | ElaspError:
        try:
            return self.answer(read_concept(self.reasoner, text))
        except ElaspError as error:
            return error

    def __call__(self, texts: list[str]) -> tuple[list[Answers | str], list[str], list[str]]:
        """One piece of a batch, with the notes so far. A query that fails comes back as its text."""
        outcomes = zip(texts, map(self._outcome, texts), strict=True)
        results = [outcome if isinstance(outcome, Answers) else text for text, outcome in outcomes]
        return results, list(self.reasoner.notes.messages), list(self.reasoner.notes.gaps)

    def _prepare(self) -> None:
        """What all queries share is worked out once, before the job is copied."""
        bound = self.measure if isinstance(self.measure, BoundMeasure) else None
        if bound and bound.measure.name == "homomorphism":
            from elasp.services.unfolded import terminology

            terminology(self.reasoner)
        elif bound:
            scored_individuals(bound, bound.values, relaxed=True)
            if bound.measure.weighting == "ic":
                holders(self.reasoner)
        self.reasoner.individual_model()

    def answer_all(
        self, texts: Iterable[str], jobs: int | None, scheduler: str | None
    ) -> Iterator[Answers | ElaspError]:
        from elasp.services.distribution import on_cluster, on_cores

        self._prepare()
        remaining = iter(texts)
        pieces = iter(lambda: list(itertools.islice(remaining, _QUERIES_PER_PIECE)), [])
        for results, messages, gaps in (
            on_cluster(self, pieces, scheduler) if scheduler else on_cores(self, pieces, jobs)
        ):
            self.reasoner.notes.repeat(messages, gaps)
            # Only this process has the files, and so can cite the axioms behind a failure.
            yield from (result if isinstance(result, Answers) else self._outcome(result) for result in results)
