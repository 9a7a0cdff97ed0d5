"""Measures RDF's lists while their triples arrive, as each member costs several hundred bytes once it is kept."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from elasp.errors import LimitError
from elasp.formats.owl.graph.graph import Triple
from elasp.logic.concepts import check_operands
from elasp.logic.names import RDF

MAX_MEMBERS = 400_000
_REST, _NIL = RDF + "rest", RDF + "nil"


def check_members(count: int, most: int) -> None:
    if count > most:
        raise LimitError(f"a list passes the limit of {most:,} members")


class Collection:
    """A list of RDF/XML, whose triples would come only once all of it is read."""

    def __init__(self, is_conjunction: bool) -> None:
        self._is_conjunction = is_conjunction
        self._count = 0
        self._operands: set[str | int] = set()

    def add(self, iri: str | None) -> None:
        self._count += 1
        check_members(self._count, MAX_MEMBERS)
        if self._is_conjunction:
            self._operands.add(iri or self._count)
            check_operands(len(self._operands))


def with_short_lists(triples: Iterable[Triple], most: int) -> Iterator[Triple]:
    """A list's links may come in any order, so each stretch of them is known by both of its ends."""
    stretches: dict[object, tuple[object, int]] = {}
    for triple in triples:
        if triple[1] == _REST and triple[2] != _NIL:
            first, before = stretches.pop(triple[0], (triple[0], 1))
            last, after = stretches.pop(triple[2], (triple[2], 1))
            check_members(before + after, most)
            stretches[first], stretches[last] = (last, before + after), (first, before + after)
        yield triple
