"""Reads a condition as the page's box does, and counts its exact answers. Nothing is offered that fails here."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from elasp.common.arrays import Flags
from elasp.errors import ElaspError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.asking.paths import through_links
from elasp.models.asking.schema import Schema
from elasp.models.asking.terms import TermList, read_terms
from elasp.models.reasoner import Reasoner
from elasp.services.retrieval.by_file import queries_by_file
from elasp.similarity.coverage.index import Index


class Counter:
    """Among the rows of a table, or else all individuals."""

    def __init__(self, reasoner: Reasoner, table: str | None) -> None:
        self._reasoner, self._table = reasoner, table
        self._places = reasoner.derived(Schema).places(table)
        self.are_rows = np.zeros(len(reasoner.individuals), bool)
        self.are_rows[self._places] = True

    def count(self, text: str) -> int | None:
        """None where the text is not understood."""
        reasoner, total = self._reasoner, 0
        try:
            terms = read_terms(reasoner, TermList.of(text), self._table)
            for asked, places, _ in queries_by_file(reasoner, terms, self._places):
                concept = (through_links(reasoner, asked, self._table) or asked).concept
                if not _can_be_counted(concept):
                    return None
                holds = self._holds(concept)
                total += int(np.count_nonzero(holds & self.are_rows if places is self._places else holds[places]))
        except ElaspError:
            return None
        return total

    def first_met(self, spellings: Iterable[str]) -> tuple[str, int] | None:
        """The first that some row meets, with its count."""
        return next(((text, count) for text in spellings if (count := self.count(text))), None)

    def _holds(self, concept: Concept) -> Flags:
        reasoner, extension = self._reasoner, self._reasoner.extension()
        index, classes = reasoner.derived(Index), reasoner.vocabulary.numbers(Kind.CLASS)
        if isinstance(concept, co.Some) and isinstance(concept.filler, str) and concept.filler in classes:
            path = (index.individuals.role_of(concept.role, extension),)
            if path[0] in reasoner.vocabulary.span(Kind.ROLE) and index.has_postings(path):
                holds = np.zeros(len(self.are_rows), bool)
                holds[index.holders(path, classes[concept.filler])] = True
                return holds
        return index.individuals.everyone.satisfy(concept, extension)


def _can_be_counted(concept: Concept, is_inside: bool = False) -> bool:
    if isinstance(concept, (co.Only, co.Cardinality, co.HasSelf, co.Opaque)):
        return False
    if is_inside and isinstance(concept, co.Not):
        return False
    return all(_can_be_counted(each, is_inside or isinstance(concept, co.Some)) for each in co.children(concept))
