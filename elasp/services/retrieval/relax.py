"""Answers relaxed queries under one set of options: one at a time, or a whole batch."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from elasp.answers import Answers
from elasp.common.arrays import Ints
from elasp.common.wording import listing
from elasp.errors import ElaspError, InconsistentError, InputError, UnsatisfiableError
from elasp.logic.concepts import Concept, steps_back
from elasp.models.usage import populations
from elasp.models.user_text import read_query
from elasp.results import Query
from elasp.runtime.cluster import on_cluster
from elasp.runtime.workers import on_cores
from elasp.services.reasoning.backward import note_steps_not_taken
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.by_file import merged, queries_by_file
from elasp.services.retrieval.missing_roles import MissingRoles
from elasp.services.retrieval.table_rows import rows_of_table
from elasp.services.retrieval.terms import TermList, classes_of_case, classes_of_terms
from elasp.similarity.interface import BoundMeasure, Ranking
from elasp.similarity.ranking.cutoff import Cutoff

_QUERIES_PER_PIECE = 16

Question: TypeAlias = str | TermList | Query


class Retrieval:
    def __init__(
        self,
        measure: BoundMeasure,
        cutoff: Cutoff,
        explain: bool,
        depth: int | None,
        require: str | None,
        exclude: str | None,
        table: str | None = None,
    ) -> None:
        self._reasoner = reasoner = measure.reasoner
        self._measure, self._cutoff, self._explain, self._depth = measure, cutoff, explain, depth
        self._missing_roles = MissingRoles(reasoner)
        required = None if require is None else read_query(reasoner, require, "require")
        excluded = None if exclude is None else read_query(reasoner, exclude, "exclude")
        if not reasoner.individuals:
            reasoner.require_consistent()
        reasoner.require_individuals()
        # Places among the individuals.
        self._candidates = rows_of_table(reasoner, table)
        if required is not None:
            self._candidates = self._candidates[np.isin(self._candidates, instances(reasoner, required))]
        if excluded is not None:
            self._candidates = self._candidates[~np.isin(self._candidates, instances(reasoner, excluded))]

    def ask(self, question: Question) -> Answers:
        if isinstance(question, Query):
            is_case = question.kind == "phenopacket"
            if question.fault:
                # A file may hold many cases, and JSON gives them no lines.
                name = f"{question.id}: " if is_case else ""
                raise InputError(name + question.fault, question.source, question.line)
            if is_case:
                return self._answer_terms(classes_of_case(self._reasoner, question))
            question = question.text if question.kind == "query" else TermList.of(question.text)
        if isinstance(question, TermList):
            return self._answer_terms(classes_of_terms(self._reasoner, question))
        return self.answer(read_query(self._reasoner, question))

    def answer(self, query: Concept) -> Answers:
        ranking = self._rank(query, self._candidates)
        self._missing_roles.check(query, ranking)
        return self._answers(query, ranking)

    def _answer_terms(self, classes: list[str]) -> Answers:
        reasoner = self._reasoner
        asked, rankings, refused = [], [], []
        for each in queries_by_file(reasoner, classes, self._candidates):
            try:
                rankings.append(self._rank(each.query, each.candidates))
                asked.append(each)
            except UnsatisfiableError as error:
                refused.append((each, error))
        if not asked:
            raise refused[0][1]
        for each, _ in refused:
            reasoner.notes.warn(
                f"left out the individuals of {listing(each.files)}, as `{reasoner.show(each.query)}`, which is how "
                "they would have these terms, is unsatisfiable"
            )
        ranking, origins = merged(rankings, self._cutoff)
        shown, *others = [asked[place] for place in origins] or asked[:1]
        for each in others:
            reasoner.notes.warn(
                f"the individuals of {listing(each.files)} have these terms under other roles, and so get a query of "
                f"their own, for instance {reasoner.show(each.query, labels=True)}"
            )
        answers = self._answers(shown.query, ranking)
        answers.built_query = reasoner.show(shown.query, labels=True)
        return answers

    def _rank(self, query: Concept, candidates: Ints) -> Ranking:
        if steps_back(query):
            if not self._measure.takes_backward_steps:
                self._measure.refuse("use `inverse`", "use `elastiq` or `coverage`")
            note_steps_not_taken(self._reasoner, query)
        return self._measure.rank(query, candidates, self._cutoff, self._explain, self._depth)

    def _answers(self, query: Concept, ranking: Ranking) -> Answers:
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
        self._reasoner.derived(populations)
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
