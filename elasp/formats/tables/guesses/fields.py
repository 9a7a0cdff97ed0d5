"""Decides what each column holds."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import Cells, name_of
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.document import Surroundings
from elasp.formats.tables.guesses.serials import SERIAL, names_dates
from elasp.formats.tables.remarks import Remark, Remarks
from elasp.logic.names import SNOMED, XSD
from elasp.logic.values.value_spaces import FLOATING, is_numeric

_Value = TypeVar("_Value")
_TRIED_FIRST = 30
_PAIR = re.compile(r"[0-9]+,[0-9]{1,2}")
_COLONS = re.compile(r"[0-9]+(?::[0-9]+)+")
_LASTING = re.compile(r"duration|elapsed|length|run_? ?time", re.IGNORECASE)


class Guesser:
    """For the columns of one file, which settle each other's decimal marks and orders of day and month."""

    def __init__(
        self, remarks: Remarks, known: Surroundings, columns: list[Cells], separator: str, valued: list[Cells]
    ) -> None:
        """Of the columns, only the `valued` ones may hold numbers."""
        self._remarks = remarks
        self._known = known
        self._columns = columns
        self._separator = separator
        marks = {each.numerals.evident_mark() for each in valued if each.has_numbers()} - {None}
        self._mark = marks.pop() if len(marks) == 1 else None

    def field(self, column: Cells) -> Field:
        name = name_of(column.heading)
        if not column.parts:
            return Field(Reading.EMPTY)
        if ordered := self.ordered(column):
            return ordered
        if name in self._known.data_properties:
            return self._declared(column, self._known.data_properties[name])
        if column.has_truths():
            return Field(Reading.TRUTHS)
        if name in self._known.roles or self._has_snomed_ids(column):
            return self.temporal(column) or Field(Reading.TEXT)
        if column.has_numbers():
            return self._numbers(column, XSD + "decimal")
        if found := self.temporal(column):
            return found
        self._note_text(column)
        return Field(Reading.TEXT)

    def _has_snomed_ids(self, column: Cells) -> bool:
        names = [SNOMED + cell for cell in column.telling[:_TRIED_FIRST]]
        return 2 * sum(any(name in each for each in self._known.classes) for name in names) > len(names)

    def ordered(self, column: Cells) -> Field | None:
        order = self._known.orders.get(name_of(column.heading))
        return Field(Reading.ORDERED, order=order) if order else None

    def _declared(self, column: Cells, datatype: str) -> Field:
        """Values take the datatype of the property's range, as any other would contradict it."""
        if is_numeric(datatype) or (not datatype and column.has_numbers()):
            return self._numbers(column, datatype if datatype in FLOATING else XSD + "decimal")
        if datatype in (moments.DATE, moments.DATE_TIME) and (dates := self._dates(column)):
            return replace(dates, reading=Reading.VALUES, datatype=datatype)
        if not datatype:
            self._note_text(column)
        datatype = datatype or XSD + ("boolean" if column.has_truths() else "string")
        return Field(Reading.VALUES, datatype if datatype.startswith(XSD) else XSD + "string")

    def _numbers(self, column: Cells, datatype: str) -> Field:
        numerals = column.numerals
        mark, doubt = numerals.mark(self._mark, self._separator)
        units = numerals.units()
        # A unit may be left off, but a few cells with a word do not give the column one.
        unit = next((each for each, cells in units.most_common(2) if each and 2 * cells >= units.total()), "")
        if doubt and (found := numerals.written[doubt]).unit in ("", unit):
            other = found.values["." if mark == "," else ","]
            self._remarks.add(Remark.DOUBT, column, [doubt], f"was read as {found.values[mark]}, not as {other}")
        elif mark == "," and (pair := self._pair(column)):
            words = f"was read as {numerals.written[pair].values[mark]}, not as a list of two numbers"
            self._remarks.add(Remark.DOUBT, column, [pair], words)
        cells = numerals.cells[:_TRIED_FIRST] if names_dates(column.heading) else []
        if cells and all(map(SERIAL.fullmatch, cells)):
            words = "was read as a number, though a spreadsheet may have meant a date. Format it as one there"
            self._remarks.add(Remark.DOUBT, column, cells, words)
        if negative := next(iter(numerals.bracketed), None):
            self._remarks.add(Remark.DOUBT, column, [negative], "was read as negative, for its brackets")
        return Field(Reading.NUMBERS, datatype, mark, unit or column.unit)

    def _pair(self, column: Cells) -> str | None:
        """A cell such as `2,2`, where little else speaks for a decimal comma."""
        commas = [cell for cell in column.numerals.written if "," in cell]
        if not commas or not all(map(_PAIR.fullmatch, commas)):
            return None
        others = [each for each in self._columns if each is not column and "," in "".join(each.texts.values)]
        rows = column.texts.where(lambda cell: "," in cell)
        if any(
            not each.has_numbers() and np.array_equal(rows, each.texts.where(lambda cell: "," in cell))
            for each in others
        ):
            return commas[0]
        is_usual = self._separator in (";", "") or (self._separator != "," and 2 * len(commas) > len(column.telling))
        return None if is_usual or any(each.has_numbers() for each in others) else commas[0]

    def _note_text(self, column: Cells) -> None:
        numerals = column.numerals.cells
        if column.is_mostly_numerals() and (cause := column.why_no_numbers):
            self._remarks.add(Remark.AS_TEXT, column, [cause[0]], cause[1])
        elif numerals and 2 * len(numerals) >= len(column.telling):
            self._remarks.add(Remark.AS_TEXT, column, set(column.telling).difference(numerals), "is no number")

    def temporal(self, column: Cells) -> Field | None:
        """Where the column holds dates, times of day or durations."""
        if dates := self._dates(column):
            return dates
        times, durations = _mostly(column, moments.time_of_day), _mostly(column, moments.duration)
        if (times or durations) and _has_ratios(column, {*times, *durations}):
            return None
        if len(times) > len(durations) or (times and len(times) == len(durations) and not _lasts(column)):
            return Field(Reading.TIMES, moments.TIME)
        if short := next((cell for cell in durations if cell.count(":") == 1 and "." not in cell), None):
            self._remarks.add(Remark.DOUBTFUL_DATE, column, [short], "was read as hours and minutes")
        return Field(Reading.DURATIONS, moments.DURATION) if durations else None

    def _dates(self, column: Cells) -> Field | None:
        if not (days := _mostly(column, moments.day)):
            return None
        evident = _evident_orders(days)
        if len(evident) > 1:
            words = f"has the month first, but `{evident[True]}` has the day first, so the column has no dates"
            self._remarks.add(Remark.ONLY_TEXT, column, [evident[False]], words)
            return None
        is_day_first = next(iter(evident), True)
        if not evident and (cell := next((c for c, day in days.items() if day.day_first != day.month_first), None)):
            is_day_first = self._likely_order(days[cell])
            read, other = (days[cell].lexical(moments.DATE, each) for each in (is_day_first, not is_day_first))
            words = f"was read as {read}, not as {other}, though day and month could be swapped"
            self._remarks.add(Remark.DOUBTFUL_DATE, column, [cell], words)
        elif cell := next((c for c, day in days.items() if day.lacks_century), None):
            words = f"has no century, and was read as {days[cell].lexical(moments.DATE, is_day_first)}"
            self._remarks.add(Remark.DOUBTFUL_DATE, column, [cell], words)
        datatype = moments.DATE_TIME if any(each.has_time for each in days.values()) else moments.DATE
        return Field(Reading.DATES, datatype, is_day_first=is_day_first)

    @functools.cached_property
    def _orders(self) -> set[bool]:
        return {order for each in self._columns for order in _evident_orders(_mostly(each, moments.day))}

    def _likely_order(self, day: moments.Day) -> bool:
        """Where the month comes first, dates have slashes and cells no semicolons."""
        return min(self._orders) if len(self._orders) == 1 else day.mark != "/" or self._separator == ";"


def _has_ratios(column: Cells, clocked: set[str]) -> bool:
    """Beside `1:72`, `1:18` is a scale too. One such value in more than twenty is a slip."""
    others = [each for each in column.telling if each not in clocked and _COLONS.fullmatch(each)]
    return 20 * sum(not moments.duration(each) for each in others) >= len(column.telling)


def _lasts(column: Cells) -> bool:
    return _LASTING.search(column.heading) is not None


def _evident_orders(days: dict[str, moments.Day]) -> dict[bool, str]:
    """Whether the day comes first, with a cell that can be read in no other way."""
    return {
        bool(day.day_first): cell for cell, day in reversed(days.items()) if not (day.day_first and day.month_first)
    }


def _mostly(column: Cells, read: Callable[[str], _Value | None]) -> dict[str, _Value]:
    """What each cell spells, if most do."""
    if not any(map(read, column.telling[:_TRIED_FIRST])):
        return {}
    values = {cell: value for cell in column.telling if (value := read(cell))}
    is_most = 2 * len(values) > len(column.telling) or column.count(values) >= 0.8 * column.count(column.telling)
    return values if is_most else {}
