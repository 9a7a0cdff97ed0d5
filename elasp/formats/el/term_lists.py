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


def restrictions_in(text: str) -> list[tuple[str, str]] | None:
    """Each role with its filler, as typed. None for any other text, and wherever a name could be a keyword."""
    if len(text) > _LONGEST:
        return None
    pairs, keywords = [], _keywords()
    for item in _BETWEEN.split(text):
        found = _RESTRICTION.fullmatch(item)
        if not found or found[2].lower() in keywords or found[4].lower() in keywords:
            return None
        pairs.append((found[1], found[3]))
    return pairs
