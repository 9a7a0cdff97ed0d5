"""Answers relaxed queries under one set of options: one at a time, or a whole batch."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from elasp.answers import Answers
from elasp.errors import ElaspError, InconsistentError, InputError, UnsatisfiableError
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_concept
from elasp.results import Query
from elasp.runtime.cluster import on_cluster
from elasp.runtime.workers import on_cores
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.missing_roles import MissingRoles
from elasp.services.retrieval.terms import TermList, query_of_terms
from elasp.similarity.cutoff import Cutoff
from elasp.similarity.interface import BoundMeasure

_QUERIES_PER_PIECE = 16

Question: TypeAlias = str | TermList | Query


def concept_of(reasoner: Reasoner, question: Question) -> Concept:
    if isinstance(question, Query):
        if question.fault:
            raise InputError(question.fault, question.source, question.line)
        if question.kind == "query":
            return read_concept(reasoner, question.text)
        question = TermList.of(question.text, question.kind == "phenopacket")
    return query_of_terms(reasoner, question) if isinstance(question, TermList) else read_concept(reasoner, question)


class Retrieval:
    def __init__(
        self,
        measure: BoundMeasure,
        cutoff: Cutoff,
        explain: bool,
        depth: int | None,
        require: str | None,
        exclude: str | None,
    ) -> None:
        self._reasoner = reasoner = measure.reasoner
        self._measure, self._cutoff, self._explain, self._depth = measure, cutoff, explain, depth
        self._missing_roles = MissingRoles(reasoner)
        required = None if require is None else read_concept(reasoner, require, "require")
        excluded = None if exclude is None else read_concept(reasoner, exclude, "exclude")
        if not reasoner.individuals:
            reasoner.require_consistent()
        reasoner.require_individuals()
        everyone = np.arange(len(reasoner.individuals), dtype=np.int32)
        # Places among the individuals.
        self._candidates = everyone if required is None else instances(reasoner, required)
        if excluded is not None:
            self._candidates = np.setdiff1d(self._candidates, instances(reasoner, excluded))

    def ask(self, question: Question) -> Answers:
        query = concept_of(self._reasoner, question)
        answers = self.answer(query)
        if isinstance(question, TermList) or (isinstance(question, Query) and question.kind != "query"):
            answers.built_query = self._reasoner.show(query, labels=True)
        return answers

    def answer(self, query: Concept) -> Answers:
        ranking = self._measure.rank(query, self._candidates, self._cutoff, self._explain, self._depth)
        self._missing_roles.check(query, ranking)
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
        self, questions: Iterable[Question], jobs: int | None, scheduler: str | None
    ) -> Iterator[Answers | ElaspError]:
        self._measure.prepare_ranking()
        remaining = iter(questions)
        pieces = iter(lambda: list(itertools.islice(remaining, _QUERIES_PER_PIECE)), [])
        job = self._answer_piece
        for outcomes, notes in on_cluster(job, pieces, scheduler) if scheduler else on_cores(job, pieces, jobs):
            self._reasoner.notes.repeat(notes)
            yield from (each if isinstance(each, (Answers, ElaspError)) else self._outcome(each) for each in outcomes)

    def _outcome(self, question: Question) -> Answers | ElaspError:
        try:
            return self.ask(question)
        except ElaspError as error:
            return error

    def _answer_piece(self, questions: list[Question]) -> tuple[list[Answers | ElaspError | Question], dict[str, str]]:
        """With the notes so far. A worker lacks the files, so a query whose error should cite axioms is handed back."""
        handed_back = () if self._reasoner.sources else (InconsistentError, UnsatisfiableError)
        outcomes = zip(questions, map(self._outcome, questions), strict=True)
        results = [question if isinstance(outcome, handed_back) else outcome for question, outcome in outcomes]
        return results, dict(self._reasoner.notes.issued)
