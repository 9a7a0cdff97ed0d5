"""Decides what a column holds, and turns each of its distinct cells into concepts once."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

from elasp.common.wording import count, listing
from elasp.formats.annotations.assertions import cell_name
from elasp.formats.sheets.numerals import Numerals, is_padded
from elasp.formats.sheets.spellings import spelled_twice
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.logic.concepts import Concept, Some
from elasp.logic.literals import data_value
from elasp.logic.names import XSD, Kind
from elasp.logic.value_spaces import FLOATING, is_numeric

LABEL_HEADINGS = ("label", "name")
CLASS_HEADINGS = ("type", "class")
NOTHING_SAID = ("", "NA")
TRUTHS = {"yes": True, "true": True, "no": False, "false": False}

_ERRORS = frozenset({"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"})
# These are left out like any stray text, but make no column one of text.
_PLACEHOLDERS = frozenset({"n/a", "na", "nan", "null", "-", "–", "—", "?", "."})
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def plain(cell: str) -> str:
    """As it would be typed in a query."""
    return unicodedata.normalize("NFC", str(cell)).replace("\u00a0", " ")


def name_of(cell: str) -> str:
    """A time such as 10:30 is no CURIE."""
    cell = plain(cell)
    return cell_name(cell) if cell[0].isalpha() or cell[0] in "<'" else cell


def parts_of(cell: str) -> list[str]:
    parts = map(str.strip, cell.split("|")) if "|" in cell else (cell,)
    return [part for part in parts if part not in NOTHING_SAID]


@dataclass(eq=False)
class Cells:
    """A column, or the objects of one role in a table of assertions."""

    heading: str
    cells: Sequence[str]
    lines: Sequence[int]
    split: Callable[[str], list[str]] = parts_of

    @functools.cached_property
    def parts(self) -> Counter[str]:
        """How often each value stands in the column."""
        parts: Counter[str] = Counter()
        for cell, rows in Counter(self.cells).items():
            for part in self.split(cell):
                parts[part] += rows
        return parts

    @functools.cached_property
    def telling(self) -> list[str]:
        return [part for part in self.parts if part not in _ERRORS and part.lower() not in _PLACEHOLDERS]

    @functools.cached_property
    def numerals(self) -> Numerals:
        return Numerals.among(self.parts)

    def has_truths(self) -> bool:
        return bool(self.telling) and all(part.lower() in TRUTHS for part in self.telling)

    def is_mostly_numerals(self) -> bool:
        """Distinct values count, so that the drives 4, f and r are text however many cars have the first."""
        numerals = self.numerals.cells
        others = len(self.telling) - len(numerals)
        rows = sum(self.parts[part] for part in numerals) / max(1, sum(self.parts[part] for part in self.telling))
        return len(numerals) > others or (len(numerals) > 1 and rows >= 0.8)

    def why_no_numbers(self) -> tuple[str, str] | None:
        """A cell that makes text of what looks like numbers, with the cause."""
        numerals, units = self.numerals.cells, self.numerals.units()
        if padded := next(filter(is_padded, numerals), None):
            return padded, "starts with a zero"
        if len(units) > 1 and 5 * max(Counter(each.unit for each in numerals.values()).values()) < 4 * len(numerals):
            first = next(iter(units))
            other = next(cell for cell, each in numerals.items() if each.unit not in ("", first))
            return other, f"has another unit than `{first}`"
        return None

    def has_numbers(self) -> bool:
        return self.is_mostly_numerals() and not self.why_no_numbers()

    def first_of(self, parts: Collection[str]) -> tuple[int, str]:
        rows = zip(self.lines, self.cells, strict=True)
        return next((line, part) for line, cell in rows for part in self.split(cell) if part in parts)


@dataclass
class Meaning:
    reading: str
    concepts: dict[str, Concept] = field(default_factory=dict)
    detail: str = ""


class Interpreter:
    """Reads the columns of one file. Call `report` at the end."""

    def __init__(self, document: TableDocument, known: Surroundings, columns: list[Cells], separator: str) -> None:
        self._document = document
        self._known = known
        self._separator = separator
        marks = {each.numerals.evident_mark() for each in columns if each.has_numbers()} - {None}
        self._mark = marks.pop() if len(marks) == 1 else None
        self._left_out: list[str] = []
        self._as_text: list[str] = []
        self._doubts: list[str] = []
        self._spellings: list[str] = []

    def meaning(self, column: Cells) -> Meaning:
        name = name_of(column.heading)
        if not column.parts:
            return Meaning("empty")
        if name in self._known.data_properties:
            return self._declared(column, name, self._known.data_properties[name])
        if column.has_truths():
            self._leave_out(column, column.parts.keys() - column.telling, "neither yes nor no")
            self._document.names[Kind.CLASS][name] = None
            members: dict[str, Concept] = {part: name for part in column.telling if TRUTHS[part.lower()]}
            return Meaning("yes/no", members, f"{sum(column.parts[part] for part in members):,} yes")
        if name not in self._known.roles:
            if column.has_numbers():
                return self._numbers(column, name, XSD + "decimal")
            self._note_text(column)
        self._document.names[Kind.ROLE][name] = None
        return self._terms(column, "text", lambda term: Some(name, term))

    def classes(self, column: Cells) -> Meaning:
        return self._terms(column, "classes", lambda term: term) if column.parts else Meaning("empty")

    def _terms(self, column: Cells, reading: str, concept: Callable[[str], Concept]) -> Meaning:
        concepts, document = {}, self._document
        for part in self._without_errors(column):
            term = name_of(part)
            document.names[Kind.CLASS][term] = None
            document.term_rows[term] = document.term_rows.get(term, 0) + column.parts[part]
            concepts[part] = concept(term)
        self.note_spellings(column, name_of)
        return Meaning(reading, concepts, _examples(concepts))

    def note_spellings(self, column: Cells, name: Callable[[str], str]) -> None:
        if pair := spelled_twice(column.parts, name):
            self._spellings.append(f"{self._cite(column, pair[1:])} is not the same as `{pair[0][:40]}`")

    def _without_errors(self, column: Cells) -> list[str]:
        self._leave_out(column, _ERRORS.intersection(column.parts), "an error")
        return [part for part in column.parts if part not in _ERRORS]

    def _declared(self, column: Cells, name: str, datatype: str) -> Meaning:
        """Values take the datatype of the property's range, as any other would contradict it."""
        if is_numeric(datatype) or (not datatype and column.has_numbers()):
            return self._numbers(column, name, datatype if datatype in FLOATING else XSD + "decimal")
        if not datatype:
            self._note_text(column)
        datatype = datatype or XSD + ("boolean" if column.has_truths() else "string")
        if not datatype.startswith(XSD):
            datatype = XSD + "string"
        self._document.names[Kind.DATA_PROPERTY][name] = None
        concepts: dict[str, Concept] = {}
        for part in self._without_errors(column):
            lexical = str(part)
            if datatype == XSD + "boolean" and part.lower() in TRUTHS:
                lexical = str(TRUTHS[part.lower()]).lower()
            elif datatype == XSD + "dateTime" and _DAY.fullmatch(part):
                lexical += "T00:00:00"
            concepts[part] = data_value(name, lexical, datatype)
        return Meaning("data values", concepts, _examples(concepts))

    def _numbers(self, column: Cells, name: str, datatype: str) -> Meaning:
        numerals = column.numerals
        mark, doubt = numerals.mark(self._mark, self._separator)
        units = Counter(each.unit for each in numerals.cells.values())
        # A unit may be left off, but a few cells with a word do not give the column one.
        unit = next((each for each, cells in units.most_common(2) if each and 2 * cells >= units.total()), "")
        values = {
            part: each.values[mark]
            for part, each in numerals.cells.items()
            if mark in each.values and each.unit in ("", unit)
        }
        self._leave_out(column, column.parts.keys() - values, "no number like the others")
        if doubt in values:
            other = numerals.cells[doubt].values["." if mark == "," else ","]
            self._doubts.append(f"{self._cite(column, [doubt])} was read as {values[doubt]}, not as {other}")
        self._document.names[Kind.DATA_PROPERTY][name] = None
        details = [f"{min(values.values(), key=float)} to {max(values.values(), key=float)}"] if values else []
        details += [f"in {unit}"] * bool(unit)
        details += ["decimal comma"] * (mark == "," and any("," in part for part in values))
        concepts: dict[str, Concept] = {part: data_value(name, value, datatype) for part, value in values.items()}
        return Meaning("numbers", concepts, ", ".join(details))

    def _note_text(self, column: Cells) -> None:
        numerals = column.numerals.cells
        if column.is_mostly_numerals() and (cause := column.why_no_numbers()):
            self._as_text.append(f"{self._cite(column, [cause[0]])} {cause[1]}")
        elif numerals and 2 * len(numerals) >= len(column.telling):
            self._as_text.append(f"{self._cite(column, set(column.telling) - numerals.keys())} is no number")

    def _cite(self, column: Cells, parts: Collection[str]) -> str:
        line, part = column.first_of(parts)
        return f"{self._document.place(line)}: `{part[:40]}` in `{column.heading}`"

    def _leave_out(self, column: Cells, parts: Collection[str], fault: str) -> None:
        if parts:
            more = sum(column.parts[part] for part in parts) - 1
            rest = f", and {count(more, 'more cell')} there" * bool(more)
            self._left_out.append(f"{self._cite(column, parts)} is {fault}{rest}")

    def report(self) -> None:
        document = self._document
        for notes, summary, places in (
            (document.gaps, "some cells were left out, so results may be incomplete", self._left_out),
            (document.warnings, "some columns with numbers were read as text", self._as_text),
            (document.warnings, "some numbers can be read in two ways", self._doubts),
            (document.warnings, "some values look alike, but were read as different names", self._spellings),
        ):
            if places:
                notes.append("\n    ".join([f"{document.place()}: {summary}", *places]))


def _examples(parts: Collection[str]) -> str:
    return listing([" ".join(part.split())[:20] for part in parts], 3)
