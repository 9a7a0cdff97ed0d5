"""Words in an order, such as Fair, Good, Ideal. Their datatype's IRI lists them, so a literal needs nothing else."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from urllib.parse import quote, unquote

_NAMESPACE = "urn:elasp:order:"


def datatype_of(order: Sequence[str]) -> str:
    """From the least to the greatest. A literal of the datatype is one of the words."""
    return _NAMESPACE + ",".join(quote(word, safe="") for word in order)


def is_order(datatype: str) -> bool:
    return datatype.startswith(_NAMESPACE)


@functools.lru_cache(maxsize=256)
def words_of(datatype: str) -> tuple[str, ...]:
    """Undoes `datatype_of`."""
    return tuple(dict.fromkeys(map(unquote, datatype.removeprefix(_NAMESPACE).split(","))))


@functools.lru_cache(maxsize=256)
def places_in(datatype: str) -> dict[str, int]:
    return {word: place for place, word in enumerate(words_of(datatype))}
