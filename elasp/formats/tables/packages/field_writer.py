"""A column's reading as a field: in the standard's terms where they give every cell the same value."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import ERRORS, TRUTHS, Cells
from elasp.formats.tables.cells.notation import Notation
from elasp.formats.tables.cells.numerals import Numerals, Stored
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.packages.descriptor import OWN
from elasp.formats.tables.packages.schemas import MOMENTS

_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
# What a workbook's truth values, dates and times look like once they are read.
_TYPED = re.compile(r"true|false|(?:\d{4}-\d\d-\d\d)?T?(?:\d\d:\d\d:[\d.]+)?")
_KINDS = {field.datatype: kind for kind, field in MOMENTS.items()}
_STANDARD = {
    "date": re.compile(r"\d{4}-\d\d-\d\d"),
    "datetime": re.compile(r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)?"),
    "time": re.compile(r"\d\d:\d\d:\d\d"),
    "duration": re.compile(r"P(?:\d+D)?(?:T(?:\d+H)?(?:\d+M)?(?:\d+S)?)?"),
}
_DAYS = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d", "%d-%m-%Y", "%d/%m/%y", "%m/%d/%y", "%d.%m.%y")
_CLOCKS = ("%H:%M", "%H:%M:%S", "%I:%M %p")
_PATTERNS = {
    "date": (*_DAYS, "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y"),
    "datetime": tuple(map(" ".join, itertools.product(_DAYS, _CLOCKS))),
    "time": _CLOCKS,
    "duration": (),
}


def field_entry(name: str, cells: Cells, field: Field, is_workbook: bool) -> dict[str, Any]:
    strays = _strays(cells, field)
    parts = [each for each in cells.parts if each not in strays]
    is_list = bool(cells.separator) and not set(cells.texts.values) <= {*cells.parts, *cells.missing}
    kind, details = _lenient(field)
    standard = None if cells.had_serials else _standard(parts, field, kind, is_workbook)
    if is_list and standard == {"type": "string"} and cells.separator.isprintable() and len(cells.separator) == 1:
        entry: dict[str, Any] = {"type": "list", "delimiter": cells.separator}
    elif standard and not is_list:
        entry = standard | ({OWN: {"unit": field.unit}} if field.unit else {})
    else:
        own = ({"type": kind} if kind else {}) | details | ({"delimiter": cells.separator} if is_list else {})
        entry = {"type": "any"} | ({OWN: own} if own else {})
    if field.order:
        entry |= {"categories": list(field.order), "categoriesOrdered": True}
    written = {
        *cells.texts.values,
        *(Cells("", cells.texts, cells.rows, cells.lines, cells.separator, ()).parts if is_list else ()),
    }
    if missing := sorted({*strays, *(each for each in cells.missing if each in written)} - {""}):
        entry["missingValues"] = ["", *missing]
    return {"name": name} | entry


def _strays(cells: Cells, field: Field) -> set[str]:
    """The errors and placeholders. Any other cell that was left out is a value, and is to be warned of again."""
    if field.reading in (Reading.TRUTHS, Reading.LINKS, Reading.NUMBERS):
        return cells.parts.keys() - cells.telling
    return set() if cells.declared or field.reading is Reading.ID else cells.parts.keys() & ERRORS


def _lenient(field: Field) -> tuple[str, dict[str, Any]]:
    """The type, with what settles the cells that can be read in two ways. Data values have theirs from elsewhere."""
    if field.reading is Reading.NUMBERS:
        return "number", {"decimalChar": field.decimal_mark} | ({"unit": field.unit} if field.unit else {})
    if field.datatype in _KINDS:
        kind = _KINDS[field.datatype]
        return kind, {"dayFirst": field.is_day_first} if kind.startswith("date") else {}
    kinds = {Reading.TRUTHS: "boolean", Reading.IGNORED: "ignored", Reading.VALUES: "", Reading.EMPTY: ""}
    return kinds.get(field.reading, "string"), {}


def _standard(parts: list[str], field: Field, kind: str, is_workbook: bool) -> dict[str, Any] | None:
    if kind == "number":
        return _number(parts, field)
    if kind == "boolean":
        if all(each in (*Notation.trues, *Notation.falses) for each in parts):
            return {"type": kind}
        trues, falses = (sorted(each for each in parts if TRUTHS.get(each.lower()) is side) for side in (True, False))
        return {"type": kind, "trueValues": trues or ["yes"], "falseValues": falses or ["no"]}
    if kind in _STANDARD:
        return next(_moments(parts, field, kind), None)
    if kind != "string":
        return None
    if field.reading in (Reading.ID, Reading.LINKS) and all(map(_INTEGER.fullmatch, parts)):
        return {"type": "integer"}
    is_text = not is_workbook or not any(type(each) is not str or _TYPED.fullmatch(each) for each in parts)
    return {"type": kind} if is_text else None


def _number(parts: Collection[str], field: Field) -> dict[str, Any] | None:
    if all(map(_INTEGER.fullmatch, parts)):
        return {"type": "integer"}
    mark = field.decimal_mark
    values = Numerals.among(parts).values(mark, field.unit)
    # Other programs read no sign before a currency.
    if len(values) < len(parts) or any(re.match(r"[-+][^\d.]|.*−", each) for each in parts):
        return None
    mark = "." if all(isinstance(each, Stored) or _INTEGER.fullmatch(each) for each in parts) else mark
    for is_bare, group in itertools.product((True, False), ("", "," if mark == "." else ".", " ", "\u00a0", "'")):
        read = Notation(mark, group, is_bare).number
        if all((found := read(each)) and Decimal(found) == Decimal(values[each]) for each in parts):
            settings = {"decimalChar": (mark, "."), "groupChar": (group, ""), "bareNumber": (is_bare, True)}
            return {"type": "number"} | {key: value for key, (value, usual) in settings.items() if value != usual}
    return None


def _moments(parts: list[str], field: Field, kind: str) -> Iterator[dict[str, Any]]:
    datatype = field.datatype

    def agrees(notation: Notation) -> bool:
        return all(
            (value := notation.moment(each, datatype)) and value == moments.lexical(each, datatype, field.is_day_first)
            for each in parts
        )

    is_standard = [bool(_STANDARD[kind].fullmatch(each)) for each in parts]
    if all(is_standard) and (kind == "duration" or agrees(Notation())):
        yield {"type": kind}
    for pattern in _PATTERNS[kind] if not any(is_standard) else ():
        notation = Notation(pattern=pattern)
        if all(map(notation.fits_pattern, parts)) and agrees(notation):
            yield {"type": kind, "format": pattern}
