"""Answers relaxed queries under one set of options: one at a time, or a whole batch."""

from __future__ import annotations

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from elasp.answers import Answers, answers_of
from elasp.common.arrays import Ints
from elasp.common.wording import listing
from elasp.errors import ElaspError, InconsistentError, InputError, UnsatisfiableError
from elasp.logic.concepts import Concept, conjunction, steps_back
from elasp.models.asking.asked import Asked
from elasp.models.asking.hints import warn_of_omissions
from elasp.models.asking.paths import through_links
from elasp.models.asking.schema import Schema
from elasp.models.asking.terms import TermList, read_terms
from elasp.models.reasoner import Reasoner
from elasp.models.usage import populations
from elasp.models.user_text import read_question
from elasp.results import Part, Query
from elasp.runtime.cluster import on_cluster
from elasp.runtime.workers import on_cores, side_by_side
from elasp.services.reasoning.backward import note_steps_not_taken
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.by_file import merged, queries_by_file
from elasp.services.retrieval.cases import classes_of_case
from elasp.services.retrieval.examples import Examples, query_of
from elasp.services.retrieval.shown import AnyShow, Shown
from elasp.similarity.binding import AnyMeasure, Measures
from elasp.similarity.interface import Ranking
from elasp.similarity.ranking.cutoff import Cutoff

_QUERIES_PER_PIECE = 16

Question: TypeAlias = str | TermList | Query


class Candidates(NamedTuple):
    """Which individuals may be answers."""

    require: str | None = None
    exclude: str | None = None
    table: str | None = None

    def places(self, reasoner: Reasoner) -> tuple[Ints, str | None]:
        """Among the individuals, in order. Also gives the table by its own name."""
        schema = reasoner.derived(Schema)
        table = None if self.table is None else schema.required_table(self.table)
        filters = [
            (read_question(reasoner, text, source, table), is_kept)
            for text, source, is_kept in ((self.require, "require", True), (self.exclude, "exclude", False))
            if text is not None
        ]
        if not reasoner.individuals:
            reasoner.require_consistent()
        reasoner.require_individuals(". To rank its classes, use `elasp place`")
        places = schema.places(table)
        for asked, is_kept in filters:
            meets = np.isin(places, instances(reasoner, asked.concept))
            warn_of_omissions(reasoner, asked, table, bool(meets.any()))
            places = places[meets == is_kept]
        return places, table


class Retrieval:
    def __init__(
        self,
        reasoner: Reasoner,
        measure: AnyMeasure,
        cutoff: Cutoff,
        candidates: Candidates,
        explain: bool = False,
        depth: int | None = None,
        show: AnyShow = None,
    ) -> None:
        self._reasoner, self.measures = reasoner, Measures(reasoner, measure)
        self._cutoff, self._explain, self._depth = cutoff, explain, depth
        self._candidates, self._table = candidates.places(reasoner)
        self._shown = Shown(reasoner, show)
        # A batch is likely to make the same slip in every query.
        self._has_warned = False

    def ask(self, question: Question) -> Answers:
        reasoner = self._reasoner
        if isinstance(question, Query):
            is_case = question.kind == "phenopacket"
            if question.fault:
                # A file may hold many cases, and JSON gives them no lines.
                name = f"{question.id}: " if is_case else ""
                raise InputError(name + question.fault, question.source, question.line)
            if is_case:
                return self._answer_terms(Asked(conjunction(classes_of_case(reasoner, question))))
            question = question.text if question.kind == "query" else TermList.of(question.text)
        if isinstance(question, TermList):
            return self._answer_terms(read_terms(reasoner, question, self._table))
        asked = read_question(reasoner, question, "query", self._table)
        answers = self.answer(asked)
        self._has_warned = self._has_warned or warn_of_omissions(reasoner, asked, self._table, answers.exact_count > 0)
        return answers

    def answer(self, asked: Asked) -> Answers:
        return self._answers(asked, self._rank(asked, self._candidates))

    def answer_like(self, examples: Examples) -> Answers:
        asked = query_of(self.measures.for_weights(), examples)
        return self._answers(asked, self._rank(asked, self._candidates), True, examples)

    def _answer_terms(self, terms: Asked) -> Answers:
        reasoner = self._reasoner
        reasoner.notes.warn_all(terms.slips)
        groups, rankings, refused = [], [], []
        for each in queries_by_file(reasoner, terms, self._candidates):
            each = each._replace(asked=through_links(reasoner, each.asked, self._table) or each.asked)
            try:
                rankings.append(self._rank(each.asked, each.candidates))
                groups.append(each)
            except UnsatisfiableError as error:
                refused.append((each, error))
        if not groups:
            raise refused[0][1]
        for each, _ in refused:
            reasoner.notes.warn(
                f"left out the individuals of {listing(each.files)}, as `{each.asked.text(reasoner)}`, which is how "
                "they would have these terms, is unsatisfiable"
            )
        ranking, origins = merged(rankings, self._cutoff)
        shown, *others = [groups[place] for place in origins] or groups[:1]
        for each in others:
            reasoner.notes.warn(
                f"the individuals of {listing(each.files)} have these terms under other roles, and so get a query of "
                f"their own, for instance {each.asked.text(reasoner, labels=True)}"
            )
        return self._answers(shown.asked, ranking, is_built=True)

    def _rank(self, asked: Asked, candidates: Ints) -> Ranking:
        measure, query = self.measures.of(asked.has_choices), asked.concept
        if asked.weights:
            measure = measure.with_condition_weights(asked.weights)
        if steps_back(query):
            if not measure.takes_backward_steps:
                measure.refuse("use `inverse`", "use `elastiq` or `coverage`")
            note_steps_not_taken(self._reasoner, query)
        ranking = measure.rank(query, candidates, self._cutoff, self._explain, self._depth)
        if ranking.explanations and (typed := asked.shown_as_typed(self._reasoner)):
            ranking = ranking._replace(explanations=[_as_typed(each, typed) for each in ranking.explanations])
        return ranking

    def _answers(
        self, asked: Asked, ranking: Ranking, is_built: bool = False, examples: Examples | None = None
    ) -> Answers:
        reasoner, vocabulary = self._reasoner, self._reasoner.vocabulary
        nodes = ranking.individuals + reasoner.individuals.start
        numbers, absent = nodes.tolist(), [None] * len(nodes)
        columns: list[Sequence[object]] = [
            list(map(vocabulary.ids.__getitem__, numbers)),
            list(map(vocabulary.labels.__getitem__, numbers)),
            *(each.tolist() for each in (ranking.lower, ranking.upper, ranking.exact)),
            ranking.explanations or absent,
            ranking.mimics or absent,
            self._shown.cells(asked.concept, nodes, self._candidates) if self._shown else absent,
            examples.marks(ranking.individuals) if examples else absent,
        ]
        has_preview = reasoner.derived(Schema).sheets and not self._shown
        preview = functools.partial(_preview, reasoner, asked.concept, nodes) if has_preview else None
        measure = self.measures.name(asked.has_choices)
        answers = answers_of(asked.text(reasoner), columns, measure, ranking.exact_count, preview)
        answers.built_query = asked.text(reasoner, labels=True) if is_built else None
        return answers

    def answer_all(
        self, questions: Iterable[Question], jobs: int | None, scheduler: str | None
    ) -> Iterator[Answers | ElaspError]:
        self.measures.prepare_ranking()
        self._reasoner.derived(populations)
        remaining = iter(questions)
        pieces = iter(lambda: list(itertools.islice(remaining, _QUERIES_PER_PIECE)), [])
        job = functools.partial(self._answer_piece, jobs if self.measures.of(has_choices=False).ranks_in_threads else 1)
        for outcomes, notes in on_cluster(job, pieces, scheduler) if scheduler else on_cores(job, pieces, jobs):
            self._reasoner.notes.repeat(notes)
            yield from (each if isinstance(each, (Answers, ElaspError)) else self._outcome(each) for each in outcomes)

    def _outcome(self, question: Question) -> Answers | ElaspError:
        try:
            return self.ask(question)
        except ElaspError as error:
            return error

    def _answer_piece(
        self, threads: int | None, questions: list[Question]
    ) -> tuple[list[Answers | ElaspError | Question], dict[str, str]]:
        """With the notes so far. A worker lacks the files, so a query whose error should cite axioms is handed back."""
        handed_back = () if self._reasoner.sources else (InconsistentError, UnsatisfiableError)
        outcomes = zip(questions, side_by_side(self._outcome, questions, threads, _length), strict=True)
        results = [question if isinstance(outcome, handed_back) else outcome for question, outcome in outcomes]
        return results, dict(self._reasoner.notes.issued)


def _length(question: Question) -> int:
    return len(str(question))


def _preview(reasoner: Reasoner, query: Concept, nodes: Ints, places: Sequence[int]) -> Sequence[Mapping[str, object]]:
    return Shown(reasoner, True).cells(query, nodes[list(places)], nodes[:0])


def _as_typed(parts: tuple[Part, ...], typed: Mapping[str, str]) -> tuple[Part, ...]:
    def renamed(part: Part) -> Part:
        text, inner = typed.get(part.concept, part.concept), _as_typed(part.parts, typed)
        return dataclasses.replace(part, concept=text, by=typed.get(part.by or "", part.by), parts=inner)

    return tuple(map(renamed, parts))
