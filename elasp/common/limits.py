"""Limits that can be checked before any file is read."""

from __future__ import annotations

from elasp.common.numbers import whole_number
from elasp.errors import LimitError

MAX_DEPTH = 200
# In seconds, for a search among sets of axioms.
DEFAULT_BUDGET = 30.0


def checked_depth(depth: object) -> int:
    """The depth of a concept that is to be worked out."""
    checked = whole_number("the depth", depth, 0)
    if checked > MAX_DEPTH:
        raise LimitError(f"the depth must be at most {MAX_DEPTH}, not {checked}")
    return checked
