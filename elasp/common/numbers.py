"""Checks of the numbers that callers give."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

from elasp.errors import ParameterError


def number(what: str, value: Any, requirement: str, holds: Callable[[float], bool]) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ParameterError(f"{what} must be a number {requirement}, not {value!r}")
    if not holds(value):  # type: ignore[arg-type]
        raise ParameterError(f"{what} must be {requirement}, not {value}")
    return float(value)


def whole_number(what: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise ParameterError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def fraction(what: str, value: Any) -> float:
    return number(what, value, "from 0 to 1", lambda each: 0 <= each <= 1)


def positive_number(what: str, value: Any) -> float:
    return number(what, value, "above 0", lambda each: each > 0)
