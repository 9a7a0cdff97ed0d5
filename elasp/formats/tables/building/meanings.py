"""Turns cells into the columns that their field asks for, by reading each distinct value once."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

from elasp.common.wording import listing
from elasp.errors import InputError
from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import ERRORS, TRUTHS, Cells, name_of, names_of, plain
from elasp.formats.tables.cells.spellings import spelled_twice, where_different
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.remarks import Remark, Remarks
from elasp.logic.columns import Column, Says
from elasp.logic.names import XSD, Kind
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import Literal
from elasp.logic.values.literals import canonical, known_value
from elasp.logic.values.orders import datatype_of

_CANONICAL = re.compile(r"0|-?[1-9][0-9]*|-?(?:0|[1-9][0-9]*)\.[0-9]*[1-9]")
_ZONED = re.compile(r"(?:Z|UTC|GMT|(?::\d\d|[ap]m) ?(?:UTC|GMT)?[-+][\d:]+)$", re.IGNORECASE)
_FAULTS = {
    moments.DATE: "no date",
    moments.DATE_TIME: "no date",
    moments.TIME: "no time of day",
    moments.DURATION: "no duration",
}
_EXAMPLES = 3
_LONGEST_EXAMPLE = 30


@dataclass
class Meaning:
    columns: list[Column] = field(default_factory=list)
    detail: str = ""


def enter(document: Document, column: Column) -> None:
    """Adds a column to the document's table, and its names to the document's."""
    assert document.table is not None
    if len(column.rows):
        document.table.columns.append(column)
    if column.property:
        document.names[column.says.property_kind][column.property] = None
    if column.says is not Says.VALUE:
        document.names[column.says.object_kind].update(dict.fromkeys(column.objects))


class Interpreter:
    """Fills the table of one document."""

    def __init__(self, document: TableDocument, remarks: Remarks) -> None:
        self._document = document
        self._remarks = remarks

    def add(self, cells: Cells, field: Field, rows: Mapping[str, str] | None = None) -> Meaning:
        """For a link, `rows` has the row that each key names."""
        meaning = self._links(cells, rows) if rows is not None else self._meaning(cells, field)
        if echo := self.echo(cells, field):
            meaning = Meaning(meaning.columns + echo.columns, echo.detail)
        for column in meaning.columns:
            enter(self._document, column)
        return meaning

    def _meaning(self, cells: Cells, field: Field) -> Meaning:
        match field.reading:
            case Reading.EMPTY | Reading.IGNORED | Reading.ID | Reading.LABEL:
                return Meaning()
            case Reading.CLASSES:
                return self._terms(cells, Says.TYPE, "", self._without_errors(cells))
            case Reading.TRUTHS:
                return self._truths(cells, field)
            case Reading.NUMBERS:
                return self._numbers(cells, field)
            case Reading.VALUES:
                return self._values(cells, field)
        return self._terms(cells, Says.SOME, name_of(cells.heading), self._without_errors(cells))

    def _terms(self, cells: Cells, says: Says, role: str, parts: list[str]) -> Meaning:
        terms, term_rows = dict(zip(parts, names_of(parts), strict=True)), self._document.term_rows
        for part, term in terms.items():
            term_rows[term] = term_rows.get(term, 0) + cells.parts[part]
        self.note_spellings(cells, name_of)
        return Meaning([cells.column(says, role, terms)], _examples(parts))

    def note_spellings(self, cells: Cells, name: Callable[[str], str]) -> None:
        if pair := spelled_twice(cells.parts, name):
            first, other = where_different(*pair)
            words = f"`{other}` in `{cells.heading}` is not the same as `{first}`"
            self._remarks.note(Remark.SPELLING, cells.first_of(pair[1:])[0], words)

    def _without_errors(self, cells: Cells) -> list[str]:
        if cells.declared:
            return list(cells.parts)
        self._remarks.count(Remark.LEFT_OUT, cells, ERRORS & cells.parts.keys(), "an error")
        return [part for part in cells.parts if part not in ERRORS]

    def _links(self, cells: Cells, rows: Mapping[str, str]) -> Meaning:
        """A value that is no key stays text: the row has something there, of which nothing is known."""
        role, others = name_of(cells.heading), [part for part in cells.telling if part not in rows]
        self._remarks.count(Remark.LEFT_OUT, cells, cells.parts.keys() - rows.keys() - set(others), "no key")
        self._remarks.count(Remark.NO_KEY, cells, others, "no key")
        as_text = self._terms(cells, Says.SOME, role, others).columns if others else []
        return Meaning([cells.column(Says.LINK, role, rows), *as_text], _examples(rows))

    def _truths(self, cells: Cells, field: Field) -> Meaning:
        name = name_of(cells.heading)
        truths = {part: truth for part in cells.parts if (truth := _truth(part, field)) is not None}
        self._remarks.count(Remark.LEFT_OUT, cells, cells.parts.keys() - truths, "neither yes nor no")
        self._document.names[Kind.CLASS][name] = None
        noes = {part: name for part, is_true in truths.items() if not is_true}
        self._document.noes[cells.heading] = cells.column(Says.TYPE, "", noes).rows
        members = {part: name for part, is_true in truths.items() if is_true}
        return Meaning([cells.column(Says.TYPE, "", members)], f"{cells.count(members):,} yes")

    def _values(self, cells: Cells, field: Field) -> Meaning:
        values = {part: _value(part, field) for part in self._without_errors(cells)}
        return Meaning([cells.column(Says.VALUE, name_of(cells.heading), values, field.datatype)], _examples(values))

    def _numbers(self, cells: Cells, field: Field) -> Meaning:
        mark, unit = field.decimal_mark, field.unit
        self._document.units[cells.heading] = unit
        if notation := field.notation:
            values = {part: value for part in cells.parts if (value := notation.number(part))}
        else:
            values = cells.numerals.values(mark, unit)
        strays = [part for part in cells.parts if part not in values] if unit in ("", "s") and not notation else []
        if laps := {part: str(seconds) for part in strays if (seconds := moments.lap_seconds(part))}:
            self._remarks.count(
                Remark.DOUBT,
                cells,
                () if cells.declared else laps,
                "minutes and seconds, and was read as a number of seconds",
            )
            values |= laps
        fault = "no number as the schema has them" if notation else "no number like the others"
        self._remarks.count(Remark.LEFT_OUT, cells, cells.parts.keys() - values, fault)
        details = [f"{min(values.values(), key=float)} to {max(values.values(), key=float)}"] if values else []
        details += [f"in {unit}"] * bool(unit)
        details += ["decimal comma"] * (mark == "," and any("," in part for part in values))
        is_decimal = field.datatype == XSD + "decimal"
        for part, value in values.items():
            if not (is_decimal and _CANONICAL.fullmatch(value)):
                values[part] = canonical(Literal(value, field.datatype))[0]
        return Meaning([cells.column(Says.VALUE, name_of(cells.heading), values, field.datatype)], ", ".join(details))

    def echo(self, cells: Cells, field: Field) -> Meaning | None:
        """The values of a column that is also read as names."""
        if field.order:
            values, datatype, fault = self._ordered(cells, field.order), datatype_of(field.order), "not in the order"
            detail = " < ".join(map(_quoted, field.order))
        elif field.datatype in _FAULTS and field.reading is not Reading.VALUES:
            datatype, fault = field.datatype, _FAULTS[field.datatype]
            values = {c: value for c in cells.telling if (value := _moment(c, field))}
            if datatype == moments.DATE_TIME and any(map(_ZONED.search, values)):
                self._document.units[cells.heading] = moments.UTC
            is_sortable = values and datatype != moments.DURATION
            detail = f"{min(values.values())} to {max(values.values())}" if is_sortable else _examples(values.values())
        else:
            return None
        if field.reading is Reading.DATES and not field.notation and any(map(_has_open_order, list(values)[:100])):
            detail += ", day first" if field.is_day_first else ", month first"
        self._remarks.count(Remark.ONLY_TEXT, cells, cells.parts.keys() - values.keys() - ERRORS, fault)
        column = cells.column(Says.VALUE, name_of(cells.heading), values, datatype)
        return Meaning([replace(column, is_echo=True)], detail)

    def _ordered(self, cells: Cells, order: tuple[str, ...]) -> dict[str, str]:
        values = {part: plain(part) for part in cells.parts if plain(part) in order}
        if others := [part for part in replace(cells, declared=None).telling if part not in values]:
            line, part = cells.first_of(others)
            more = f". Nor is {listing([f'`{each[:40]}`' for each in others[1:]])}" * (len(others) > 1)
            cause = f"`{part[:40]}` is not in the order of `{cells.heading}`, which is {listing(order, 10)}{more}"
            raise InputError(cause, self._document.source, line)
        return values


def _truth(part: str, field: Field) -> bool | None:
    return field.notation.truth(part) if field.notation else TRUTHS.get(part.lower())


def _moment(part: str, field: Field) -> str | None:
    if field.notation and field.datatype != moments.DURATION:
        return field.notation.moment(part, field.datatype)
    return moments.lexical(part, field.datatype, field.is_day_first)


def _value(part: str, field: Field) -> str:
    if field.datatype == XSD + "boolean" and (truth := _truth(part, field)) is not None:
        return str(truth).lower()
    if field.datatype not in moments.DATATYPES or known_value(Literal(part, field.datatype)):
        return part
    lexical = _moment(part, field) or part
    # In OWL, a time with a zone equals none without.
    return lexical if _ZONED.search(part) else lexical.removesuffix("Z")


def _examples(parts: Collection[str]) -> str:
    shown = [_example(part) for part, _ in zip(parts, range(_EXAMPLES + 1), strict=False)]
    return listing(shown + [""] * (len(parts) - len(shown)), _EXAMPLES)


def _example(part: str) -> str:
    text = " ".join(part.replace("\n", "\\n").split())
    return _quoted(text if len(text) <= _LONGEST_EXAMPLE else text[:_LONGEST_EXAMPLE] + "...", part)


def _quoted(shown: str, whole: str = "") -> str:
    """So that one value does not look like several."""
    return f'"{shown}"' if re.search(r"[,;|<\n]| and ", whole or shown) else shown


def _has_open_order(cell: str) -> bool:
    day = moments.day(cell)
    return day is not None and bool(day.mark)
