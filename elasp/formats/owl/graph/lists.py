"""Measures RDF's lists while their triples arrive, as each member costs several hundred bytes once it is kept."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from elasp.errors import LimitError
from elasp.formats.owl.graph.graph import Triple
from elasp.logic.names import RDF

MAX_MEMBERS = 400_000
_REST, _NIL = RDF + "rest", RDF + "nil"


def with_short_lists(triples: Iterable[Triple], most: int) -> Iterator[Triple]:
    """A list's links may come in any order, so each stretch of them is known by both of its ends."""
    stretches: dict[object, tuple[object, int]] = {}
    for triple in triples:
        if triple[1] == _REST and triple[2] != _NIL:
            first, before = stretches.pop(triple[0], (triple[0], 1))
            last, after = stretches.pop(triple[2], (triple[2], 1))
            if before + after > most:
                raise LimitError(f"a list passes the limit of {most:,} members")
            stretches[first], stretches[last] = (last, before + after), (first, before + after)
        yield triple
