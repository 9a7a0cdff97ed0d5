"""Splits the commonest long query, `r some A and s some B and ...`, which the parser would take longer to read
than a measure takes to answer."""

from __future__ import annotations

import functools
import re

from elasp.logic.printing import KEYWORDS
from elasp.resources import GRAMMAR

_NAME = r"(([A-Za-z_]\w*+)(?::\w++)?)"
_RESTRICTION = re.compile(rf"{_NAME} some {_NAME}", re.ASCII)
_BETWEEN = re.compile(" and |, ")
# Far below the limit on operands, which is for the parser to report.
_LONGEST = 100_000


@functools.cache
def _keywords() -> frozenset[str]:
    spelled = re.findall(r'["/](\w+)(?::?"i|\(\?=)', GRAMMAR.read_text(encoding="utf-8"))
    return KEYWORDS.union(map(str.lower, spelled))


def listed_items(text: str) -> list[str]:
    """They are the text's conjuncts if each is a `restriction`."""
    return _BETWEEN.split(text) if len(text) <= _LONGEST else []


def restriction(item: str) -> tuple[str, str] | None:
    """Its role and its filler, as typed. None for any other text, and wherever a name could be a keyword."""
    found = _RESTRICTION.fullmatch(item)
    return (found[1], found[3]) if found and _keywords().isdisjoint((found[2].lower(), found[4].lower())) else None
