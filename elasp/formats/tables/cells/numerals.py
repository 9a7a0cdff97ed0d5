"""Numbers as people write them: with decimal commas, thousands separators, currency signs and units."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

_LONGEST = 100
_CURRENCY = r"[A-Z]{0,2}[$¢£¥\u20a0-\u20c0]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK"
# Any word is a unit after a space, but `12a` and `2nd` are names.
_JOINED_UNIT = r"[kcmµμn]?[mgl][²³23]?|m?s|min|h|[kMGT]i?B|[kMG]?(?:Wh?|Hz)|mL|L|V|ft|in|lbs?|oz|mph|km/h|hp|px"
_WRITTEN = re.compile(
    rf"(?:(?P<sign>[-+−]) ?)?(?:(?P<before>{_CURRENCY})\s?(?P<inner>[-−]?))?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,]|[\s'’](?=[0-9]{3}))*+)(?P<exponent>[eE][-+]?[0-9]{1,3})?"
    rf"(?:\s?(?P<symbol>(?:{_CURRENCY}|[%‰]|°[CF]?|{_JOINED_UNIT})(?:/\w+)?)|\s(?P<word>[^\W\d_][\w/.]{{0,14}}))?"
)
_START = re.compile(rf"(?:[-+−] ?)?(?:(?:{_CURRENCY})\s?[-−]?)?[.,]?[0-9]")
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_BRACKETED = re.compile(rf"({_CURRENCY})?\s?\(([^()]++)\)(\s?(?:{_CURRENCY}|%))?")
_PADDED = re.compile(r"0[0-9]+")


def _digits(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group}\s'’][0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}"
    return re.compile(rf"({grouped}|[0-9]*)(?:[{mark}]([0-9]+))?")


_DIGITS = {".": _digits(".", ","), ",": _digits(",", ".")}


class Stored(str):
    """A number that a workbook holds as one, so that its spelling is in no doubt."""


class Numeral(NamedTuple):
    """Its value as xsd:decimal spells it, with each decimal mark under which it has one."""

    values: dict[str, str]
    unit: str = ""


def numeral(cell: str) -> Numeral | None:
    if isinstance(cell, Stored):
        return Numeral({".": str(cell), ",": str(cell)})
    if len(cell) > _LONGEST:
        return None
    if _PLAIN.fullmatch(cell):
        return Numeral({".": cell} if "." in cell else {".": cell, ",": cell})
    if (parts := _WRITTEN.fullmatch(cell)) is None:
        return None
    sign = "-" if parts["inner"] or parts["sign"] in ("-", "−") else ""
    values = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(parts["digits"]):
            whole = "".join(filter(str.isdigit, digits[1]))
            values[mark] = format(Decimal(f"{sign}{whole}.{digits[2] or ''}{parts['exponent'] or ''}"), "f")
    unit = " ".join(filter(None, parts.group("before", "symbol", "word")))
    return Numeral(values, unit) if values else None


def is_year(cell: str) -> bool:
    return len(cell) == 4 and cell.isdigit() and cell[:2] in ("19", "20")


def _negative(cell: str) -> Numeral | None:
    """As accountants write it: `(120.00)`, `($120)` or `$(120)`."""
    parts = _BRACKETED.fullmatch(cell)
    found = numeral("-" + "".join(each.strip() for each in parts.groups(""))) if parts else None
    # `(2017 Q3)` and `(5 votes)` are remarks.
    return found if found and re.fullmatch(rf"|%|{_CURRENCY}", found.unit) else None


def is_padded(cell: str) -> bool:
    """A postcode or an id such as 007, whose zeros a number would lose."""
    return _PADDED.fullmatch(cell) is not None


@dataclass
class Numerals:
    """The distinct cells of one column that are written as numbers."""

    # Those that are their own values, as nearly all of a long column are, and the others.
    plain: list[str]
    written: dict[str, Numeral]
    # Those of the others that are negative by their brackets.
    bracketed: list[str]

    @classmethod
    def among(cls, parts: Collection[str]) -> Numerals:
        cells = list(filter(_START.match, parts))
        plain = [cell for cell in filter(_PLAIN.fullmatch, cells) if type(cell) is str and len(cell) <= _LONGEST]
        others = itertools.filterfalse(set(plain).__contains__, cells) if len(plain) < len(cells) else ()
        written = {cell: found for cell in others if (found := numeral(cell))}
        has_brackets = len(cells) < len(parts) and ")" in "".join(parts)
        negatives = {cell: found for cell in parts if (found := _negative(cell))} if has_brackets else {}
        # Alone, `(1)` and `(2)` are marks.
        if not (plain or written) and all(cell[1:-1].isdigit() for cell in negatives):
            negatives = {}
        return cls(plain, written | negatives, list(negatives))

    @property
    def cells(self) -> list[str]:
        return [*self.plain, *self.written]

    def units(self) -> Counter[str]:
        """How many cells have each unit, or none."""
        return Counter(each.unit for each in self.written.values()) + Counter({"": len(self.plain)})

    def values(self, mark: str, unit: str) -> dict[str, str]:
        """Of the cells that are numbers with this decimal mark, and have this unit or none."""
        plain = self.plain if mark == "." else [cell for cell in self.plain if "." not in cell]
        fitting = (
            (cell, each) for cell, each in self.written.items() if mark in each.values and each.unit in ("", unit)
        )
        return dict(zip(plain, plain, strict=True)) | {cell: each.values[mark] for cell, each in fitting}

    def evident_mark(self) -> str | None:
        """The decimal mark under which more of the cells are numbers."""
        votes = Counter(next(iter(each.values)) for each in self.written.values() if len(each.values) == 1)
        votes["."] += "".join(self.plain).count(".")
        return None if votes["."] == votes[","] else max(votes, key=votes.__getitem__)

    def ambiguous(self) -> str | None:
        """The first cell such as 1,234."""
        return next((cell for cell, each in self.written.items() if len(set(each.values.values())) > 1), None)

    def mark(self, elsewhere: str | None, separator: str) -> tuple[str, str | None]:
        """The decimal mark, and a cell that leaves it in doubt. `elsewhere` is the mark of the other columns."""
        if evident := self.evident_mark():
            return evident, None
        cell = self.ambiguous()
        if cell is None:
            return elsewhere or ".", None
        is_money = re.search(_CURRENCY, cell) is not None
        if "," not in cell and (elsewhere == "." or not (elsewhere or is_money or separator == ";")):
            return ".", None
        # Prices seldom have three decimals, and semicolons separate cells where the comma is taken.
        # There, `1.613` beside `864` has a point between its thousands.
        has_comma = separator == ";" and ("," in cell or any(len(each) == 3 for each in self.plain))
        likely = ("." if "," in cell else ",") if is_money else "," if has_comma else "."
        return elsewhere or likely, cell
