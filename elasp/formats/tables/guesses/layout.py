"""Tells a sheet from a table of assertions. With two or three columns they can look alike, and a note says so."""

from __future__ import annotations

import re
import statistics
from typing import NamedTuple

from elasp.formats.tables.cells.cells import CLASS_HEADINGS, LABEL_HEADINGS, NOTHING_SAID, TRUTHS
from elasp.formats.tables.cells.numerals import numeral
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.guesses.headers import OBJECT_HEADINGS, Header, find_header
from elasp.formats.tables.rows import heading
from elasp.formats.tables.sources.grid import Grid

_SAMPLE_ROWS = 1000
_MOST_TITLES = 10
WIDEST_TABLE = 3
# Headings that mean the individual wherever they stand. `source` or `item` may be a column like any other.
_INDIVIDUAL_HEADINGS = ("individual", "subject", "instance", "entity")
_ID = re.compile(r"[A-Za-z]\w*:\S|<.*>")


class Layout(NamedTuple):
    """`header` is the index of a sheet's header row, and None for a table of assertions."""

    header: int | None = None
    note: str = ""
    # What the headings of a table of assertions still mean in a sheet that has them.
    subject: int | None = None
    classes: tuple[int, ...] = ()
    may_repeat: bool = False


_AS_SHEET = "read as the header of a sheet with one individual a row. If it is data, put {} above it"
_AS_DATA = "read as data, in a table of {}. If it is the header of a sheet, call the first column `id`"
_AS_REPEATING = "read as data, in a table of {}, as the first column has repeats. If it is a header, make it {}"
_COLUMNS = {2: "`individual,class`", 3: "`individual,role,object`"}


def find_layout(grid: Grid) -> Layout:
    rows = grid.rows(_SAMPLE_ROWS)
    table = [cells for _, cells in rows]
    if found := find_header(rows):
        index, header = found
        return _under_known_header(index, header, table[index], grid.below(index))
    index = below_titles(table)
    top, below = table[index], grid.below(index)
    if len(top) > WIDEST_TABLE:
        return Layout(index)
    return _narrow(index, top, below) if len(top) > 1 and len(below) else Layout()


def below_titles(table: list[list[str]]) -> int:
    filled = [sum(map(bool, cells)) for cells in table]
    first = next((index for index, number in enumerate(filled) if number > 1), 0)
    wide = next((index for index, number in enumerate(filled[:_MOST_TITLES]) if number > 2), first)
    # A title may hold the separator.
    is_wide = filled[wide] > WIDEST_TABLE and statistics.median(filled[wide:]) > 2 and len(filled) - wide > wide
    return wide if is_wide else first


def _said(grid: Grid, index: int) -> Texts:
    column = grid.column(index)
    return column.take(~column.where(NOTHING_SAID.__contains__))


def _column(grid: Grid, index: int) -> list[str]:
    """Its first cells that say something."""
    return _said(grid, index).take(slice(_SAMPLE_ROWS)).cells()


def _has_repeats(grid: Grid, index: int) -> bool:
    return max(_said(grid, index).counts(), default=0) > 1


def _are_numbers(cells: list[str]) -> bool:
    return 2 * sum(numeral(cell) is not None for cell in cells) > len(cells)


def _under_known_header(index: int, header: Header, top: list[str], below: Grid) -> Layout:
    headings, others = list(map(heading, top)), header.unused(top)
    is_wide = len(top) > WIDEST_TABLE
    is_formal = headings[header.subject] in _INDIVIDUAL_HEADINGS and not (
        is_wide and (header.subject or "id" in headings)
    )
    if header.role is not None:
        is_plain = is_formal or any(headings[each] in OBJECT_HEADINGS for each in header.objects)
        if is_plain or _has_repeats(below, header.subject):
            return Layout()
        if others:
            return Layout(
                index, f"read as the header of a sheet, in which `{top[header.role]}` is a column like any other"
            )
        is_usual = header.role < header.objects[0] and headings[header.objects[0]] in CLASS_HEADINGS
        return Layout(note="" if is_usual else "read as the header of a table of individual, role and object")
    numbers = [each for each in (*others, *header.objects) if _are_numbers(_column(below, each))]
    if not others and not any(headings[each] == "value" for each in numbers):
        return Layout()
    classes = tuple(each for each in header.objects if each not in numbers)
    if is_formal or not (is_wide or numbers):
        return Layout(index, "", header.subject, classes, may_repeat=True)
    return Layout(index, classes=classes if headings[header.subject] == "id" and not is_wide else ())


def _shape(cell: str) -> tuple[bool, bool]:
    return cell[:1].isupper(), any(map(str.isdigit, cell))


def _stands_out(top: str, cells: list[str]) -> bool:
    """Whether all the cells have a capital or a digit that the one above them lacks."""
    shapes = set(map(_shape, cells))
    return bool(cells) and any(not _shape(top)[part] and all(each[part] for each in shapes) for part in (0, 1))


def _narrow(index: int, top: list[str], below: Grid) -> Layout:
    """Two or three columns, under a first row that may be a header or data."""
    sample = below.take(slice(_SAMPLE_ROWS))
    columns = [_column(sample, each) for each in range(len(top))]
    first, *rest = map(heading, top)
    is_named = first in ("id", *_INDIVIDUAL_HEADINGS, *LABEL_HEADINGS, *CLASS_HEADINGS) or "id" in rest
    has_values = any(map(_are_values, columns if not _has_data_case(top) else columns[1:]))
    if _is_data(top, columns, is_named):
        return Layout()
    if not is_named:
        is_assertion = _has_data_case(top) and (not has_values or top[1][:1].islower())
        if is_assertion or below.lengths.max() > len(top):
            return Layout()
    has_heading = any(each in ("id", *LABEL_HEADINGS, *CLASS_HEADINGS) for each in rest)
    # Roles seldom start with a capital.
    lacks_roles = len(top) == WIDEST_TABLE and bool(columns[1]) and all(cell[0].isupper() for cell in columns[1])
    names = _COLUMNS[len(top)]
    if not (has_values or has_heading or lacks_roles) and _has_repeats(below, 0):
        return Layout(note=_AS_REPEATING.format(names, names))
    is_serial = len(columns[0]) > 1 and len(set(map(_stem, columns[0]))) == 1
    signs = has_heading + lacks_roles + is_serial + sum(map(_stands_out, top, columns))
    if is_named or has_values or signs > 1 or (lacks_roles and not _has_repeats(sample, 0)):
        return Layout(index, "" if is_named else _AS_SHEET.format(names))
    return Layout(note=_AS_DATA.format(names))


def _are_values(cells: list[str]) -> bool:
    return _are_numbers(cells) or (bool(cells) and all(cell.lower() in TRUTHS for cell in cells))


def _stem(cell: str) -> str:
    return cell.rstrip("0123456789")


def _has_data_case(top: list[str]) -> bool:
    """Headings agree in their case, and `ann,Person` does not."""
    return top[-1][:1].isupper() and any(cell[:1].islower() for cell in top[:-1])


def _is_data(top: list[str], columns: list[list[str]], is_named: bool) -> bool:
    if is_named and heading(top[0]) == "id":
        return False
    if any(numeral(cell) or _ID.match(cell) or cell.lower() in TRUTHS for cell in top):
        return True
    # A header may be repeated where files were joined.
    recurs = [cell in cells for cell, cells in zip(top, columns, strict=True)]
    if (any(recurs) and not (is_named and all(recurs))) or top[0] in columns[-1] or top[-1] in columns[0]:
        return True
    return _stem(top[0]) != top[0] and _stem(top[0]) in map(_stem, columns[0])
