"""What a host program gets of a knowledge base: its axioms, and the scores of queries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from elasp.answers import Answers
from elasp.asp import embedding
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.problems.slicing import Extension
from elasp.errors import ElaspError, InputError, ParameterError
from elasp.models import user_text
from elasp.models.reasoner import Reasoner
from elasp.models.stated import Stated
from elasp.results import Query
from elasp.services.reasoning.entailment import note_undecidable
from elasp.services.retrieval.relax import Retrieval

# Four decimals tell near misses apart, and 200,000 scores still add up within clingo's integers.
SCALE = 10_000


def facts(reasoner: Reasoner, query: str | None, switchable: bool) -> str:
    concept = None if query is None else user_text.read_concept(reasoner, query)
    if concept is not None:
        note_undecidable(reasoner, concept)
    is_complete = not reasoner.notes.has_gaps
    if not switchable:
        return embedding.facts(reasoner.vocabulary, _with_each_cell(reasoner), concept, is_complete)
    stated = Stated(reasoner)
    switches = embedding.Switches(stated.traced, lambda positions: stated.cited(positions, False))
    return embedding.facts(reasoner.vocabulary, stated.traced.extension(), concept, is_complete, switches)


def _with_each_cell(reasoner: Reasoner) -> Extension:
    """A host may assert more, and so needs each individual in full."""
    if not reasoner.base.columns:
        return reasoner.extension()
    assert reasoner.sources is not None
    return Extension(reasoner.vocabulary, FactBase.of(reasoner.vocabulary, reasoner.sources.ontology().axioms()))


def _whole(score: float) -> int:
    """Only a true 1 gets the full scale, and only a true 0 gets 0."""
    return min(max(round(score * SCALE), score > 0), SCALE - (score < 1))


def _named_answers(retrieval: Retrieval, queries: Mapping[str, str] | Iterable[Query]) -> Iterator[tuple[str, Answers]]:
    is_mapping = isinstance(queries, Mapping)
    rows = [Query(name, text, "", 0) for name, text in queries.items()] if isinstance(queries, Mapping) else [*queries]
    if not all(isinstance(row, Query) and isinstance(row.id, str) for row in rows):
        raise ParameterError("give one query, a dictionary of queries by their names, or the rows of `read_queries`")
    seen = set()
    for row in rows:
        if row.fault or row.id in seen:
            raise InputError(f"query {row.id}: {row.fault or 'its id is used twice'}", row.source, row.line)
        seen.add(row.id)
    for row, outcome in zip(rows, retrieval.answer_all(rows, None, None), strict=True):
        if isinstance(outcome, ElaspError):
            cause = outcome.cause if isinstance(outcome, InputError) else outcome
            raise InputError(f"query {row.id}: {cause}", None if is_mapping else row.source, row.line)
        yield row.id, outcome


def score_facts(reasoner: Reasoner, retrieval: Retrieval, queries: str | Mapping[str, str] | Iterable[Query]) -> str:
    named: Iterable[tuple[str | None, Answers]] = (
        [(None, retrieval.ask(queries))] if isinstance(queries, str) else _named_answers(retrieval, queries)
    )
    scores = ((name, each.id, _whole(each.score)) for name, answers in named for each in answers)
    return embedding.score_facts(reasoner.vocabulary, scores)
