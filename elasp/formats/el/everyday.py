"""Everyday conditions as the parser leaves them. Only a knowledge base's data can tell what they stand for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.values.data_ranges import Literal

_BOTH_SIDES = dict.fromkeys(("=", "!="), (">=", "<="))


class Cell(NamedTuple):
    """A value in a condition."""

    # Without its quotes, and with them.
    text: str
    typed: str
    literal: Literal


def facets_of(bounds: Iterable[tuple[str, Cell]]) -> tuple[tuple[str, Literal], ...]:
    """A single value is a bound from both sides."""
    return tuple((each, cell.literal) for sign, cell in bounds for each in _BOTH_SIDES.get(sign) or (sign,))


@dataclass(frozen=True, slots=True, eq=False)
class Compared(co.Comparison):
    """One of the values after `=`, none of those after `!=`, or within all the other bounds."""

    bounds: tuple[tuple[str, Cell], ...]
    text: str

    @property
    def sign(self) -> str:
        return self.bounds[0][0]


@dataclass(frozen=True, slots=True, eq=False)
class Dotted(co.Some):
    """`role.filler`, unless the dot belongs to a heading."""


@dataclass(frozen=True, slots=True, eq=False)
class Several(co.And):
    """With commas between."""


@dataclass(frozen=True, slots=True, eq=False)
class Weighted(co.And):
    """It has one operand."""

    weight: float


_CONSTRUCTS: dict[type, str] = {Dotted: "a path with dots", Several: "a comma between conditions", Weighted: "a weight"}


def only_for_queries(typed: Concept) -> str | None:
    """How messages name its outermost construct, if that is an everyday one."""
    if isinstance(typed, Compared):
        return f"`{typed.text}`" if len(typed.bounds) > 1 or typed.sign == "!=" else None
    return _CONSTRUCTS.get(type(typed))
