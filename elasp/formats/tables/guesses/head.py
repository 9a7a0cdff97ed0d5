"""The top of a sheet that is more than one row of headings: notes above, several header rows, units, or row names."""

from __future__ import annotations

import itertools
import re
from dataclasses import dataclass, field

import numpy as np

from elasp.common.wording import count, listing
from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import ERRORS, LABEL_HEADINGS, TRUTHS
from elasp.formats.tables.cells.numerals import is_year, numeral
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.guesses.contents import GAPS
from elasp.formats.tables.guesses.headers import find_header
from elasp.formats.tables.guesses.layout import WIDEST_TABLE, below_titles, find_layout
from elasp.formats.tables.rows import heading
from elasp.formats.tables.sources.grid import Grid

_SAMPLE_ROWS = 120
_MOST_HEADER_ROWS = 5
_UNIT = re.compile(
    r"[(\[].*[)\]]|.{0,12}[%‰°$€£¥²³µμ].{0,12}|\w{1,5}/\w{1,5}"
    r"|(?:[a-zA-Z]{1,4}\^?-?[123]?[ /*·]){1,3}[a-zA-Z]{1,4}\^?-?[123]"
    r"|[kcdmnu]?[mglLsNVAWJK]\^?[23]?|[hkMGT]?(?:Pa|Hz|Wh?|i?B|J)|[mdk]?bar|[mu]?mol|[CFhdty]|pp[mbt]|psu|PSU|dB"
    r"|EUR|USD|GBP|CHF|JPY|ha|mph|rpm|ft|in|lbs?|oz|hp|kcal|min|sec|hrs?"
    r"|(?i:deg(?:rees?)?[ _]?\w*|per ?cent(?:age)?|units?|number|count"
    r"|(?:year|month|week|day|hour|minute|second|met(?:er|re)|mile|gram|tonne|thousand|million|euro|dollar)s?)"
)


@dataclass
class Head:
    """The grid starts with one row of headings, if there are `lines`. Else that is still to be found."""

    grid: Grid
    lines: tuple[int, ...] = ()
    unit_line: int | None = None
    units: dict[int, str] = field(default_factory=dict)


def find_head(grid: Grid, document: TableDocument) -> Head:
    top = _Top(grid)
    if top.lacks_first_heading():
        return _headed(grid, top.start, top.start, ["", *top.rows[top.start][:-1]], document)
    if (last := top.last_header_row()) is None:
        return Head(grid)
    units = top.units(last)
    if not (units or top.is_surely_sheet(last)):
        return Head(grid)
    bottom = last - bool(units)
    first = top.first_header_row(bottom)
    if first == last:
        is_sheet = top.is_wide or find_layout(grid.below(first - 1).without_margins()).header == 0
        if first <= top.start or not (is_sheet and top.is_below_notes(first)):
            return Head(grid)
    elif top.is_complete(top.start) and first > top.start and not top.is_below_notes(first):
        return Head(grid)
    headings = _joined(top.rows[first : bottom + 1])
    head = _headed(grid, first, last, headings, document)
    head.lines = tuple(top.lines[first : bottom + 1])
    if bottom > first:
        rows = count(bottom - first + 1, "row")
        # Best is one that has words of several rows.
        pairs = list(zip(headings, top.rows[bottom], strict=True))[::-1]
        example = max(pairs, key=lambda pair: (pair[0] != pair[1], bool(pair[1])))[0][:80]
        document.warnings.append(f"{document.place(head.lines[0])}: read {rows} as the header, as in `{example}`")
    if units:
        margin = min(place for row in top.rows[first:] for place, cell in enumerate(row) if cell)
        head.unit_line, head.units = top.lines[last], {place - margin: unit for place, unit in units.items()}
        document.warnings.append(f"{document.place(head.unit_line)}: read as a row of units, not as data")
    return head


def _headed(grid: Grid, first: int, last: int, headings: list[str], document: TableDocument) -> Head:
    line = int(grid.lines[first])
    if first:
        document.warnings.append(
            f"{document.place(int(grid.lines[0]))}: skipped {count(first, 'row')} above the header"
        )
    return Head(Grid.of([(line, headings)]).merged(grid.below(last)).without_margins(), (line,))


def with_all_headings(grid: Grid, document: TableDocument) -> Grid:
    """Not for plain delimited text, where a missing or repeated heading may be a separator in the wrong place."""
    written = [" ".join(each[0].split()) for each in grid.columns]
    headings: list[str] = []
    for number, (name, column) in enumerate(zip(written, grid.below(0).columns, strict=True), 1):
        # A first column without repeats holds the ids.
        if (
            not name
            and column.where(bool).any()
            and (number > 1 or max(column.counts()) > 1 or not column.where(bool).all())
        ):
            name = f"column_{number}"
        headings.append(f"{name}_{number}" if name and name in headings else name)
    if not (made := [f"`{new[:40]}`" for new, old in zip(headings, written, strict=True) if new != old]):
        return grid
    line = int(grid.lines[0])
    document.warnings.append(
        f"{document.place(line)}: some headings are missing or repeated, and became {listing(made)}"
    )
    return Grid.of([(line, headings)]).merged(grid.below(0))


class _Top:
    """The first rows of a grid. The later ones among them show what its data looks like."""

    def __init__(self, grid: Grid) -> None:
        sample = grid.rows(_SAMPLE_ROWS)
        self._grid = grid
        self.lines = [line for line, _ in sample]
        self.rows = [cells + [""] * (len(grid.columns) - len(cells)) for _, cells in sample]
        self._known = find_header(sample)
        self.start = self._known[0] if self._known else below_titles([cells for _, cells in sample])
        self._body = self.rows[max(len(sample) // 2, self.start + 1) :]
        said = ([cell for cell in each if cell and not _is_gap(cell)] for each in zip(*self._body, strict=True))
        self._columns = {place: cells for place, cells in enumerate(said) if cells}
        self._first = min(self._columns, default=0)
        self._valued = [place for place, cells in self._columns.items() if _mostly(list(map(_is_value, cells[:9])))]
        self.is_wide = len(self._columns) > WIDEST_TABLE

    def lacks_first_heading(self) -> bool:
        """R writes no heading above its row names, so every row is one cell longer than the header."""
        grid, header = self._grid, self.rows[self.start]
        width, below = int(grid.widths[self.start]), grid.below(self.start)
        if len(below) < 2 or width + 1 != len(header) or not all(header[:width]) or np.any(below.widths != width + 1):
            return False
        if max(below.column(0).counts()) > 1 or any(map(_is_value, header)) or self._is_heading(self.start + 1):
            return False
        if heading(header[0]) == "id" and max(below.column(1).counts()) > 1:
            return False
        # In a table of assertions, the second cell is a role.
        return width > 2 or 1 in self._valued or all(each[0].isupper() for each in self._columns.get(1, ["a"]))

    def _values(self, row: int) -> int:
        """Years may well be headings, and so may `2 rooms`."""
        cells = ((self.rows[row][place], self._columns[place]) for place in self._valued)
        return sum(
            _is_value(cell)
            and (not (is_year(cell) or _word(cell)) or any(_kind(cell) == _kind(each) for each in below))
            for cell, below in cells
        )

    def _is_heading(self, row: int) -> bool:
        """Whether a row says something beyond its first cell, and nothing that data would."""
        cells = self.rows[row][self._first + 1 :]
        if not self._valued:
            return self._is_named(row)
        return not self._values(row) and any(cell and not _is_gap(cell) for cell in cells)

    def _is_named(self, row: int) -> bool:
        return heading(self.rows[row][self._first]) in ("id", *LABEL_HEADINGS)

    def is_complete(self, row: int) -> bool:
        return _is_complete(self.rows[row], list(self._columns))

    def last_header_row(self) -> int | None:
        """The last one above the data."""
        if self._known and self._known[1].role is not None and self.is_complete(self.start):
            return None
        rows = range(self.start, len(self.rows))
        if not self._valued:
            return next((row for row in rows[:20] if self._is_named(row) and self.is_complete(row)), None)
        end = next((row for row in rows if 2 * self._values(row) > len(self._valued)), self.start)
        found = [row for row in range(self.start, end) if self._is_heading(row)]
        if found and self.is_complete(self.start) and not self.is_below_notes(found[-1]):
            # Rows such as `a,ask` may follow a header.
            found = [self.start, *itertools.takewhile(self._continues, range(self.start + 1, end))]
        return found[-1] if found else None

    def _continues(self, row: int) -> bool:
        cell = self.rows[row][self._first]
        is_unnamed = not cell and all(each[self._first] for each in self._body[1:]) and len(self._valued) > 1
        is_merged = cell == self.rows[row - 1][self._first] and self.rows[row] != self.rows[row - 1]
        return self._is_heading(row) and bool(is_unnamed or is_merged or self.units(row))

    def is_below_notes(self, row: int) -> bool:
        """Whether a row is a better header than the first that could be one."""
        if self._is_named(self.start) and (self.is_complete(self.start) or not self._is_named(row)):
            return False
        if self.is_complete(self.start):
            is_form = self.rows[self.start][self._first].endswith(":")
            return self.is_complete(row) and (is_form or (self._is_named(row) and bool(self._valued)))
        return True

    def is_surely_sheet(self, last: int) -> bool:
        """In a table of assertions, rows without values may well come before those with some."""
        if self.is_wide or 1 in self._valued:
            return True
        if any(self._is_named(row) or not self.rows[row][self._first] for row in range(self.start, last + 1)):
            return True
        names = [row[self._first] for row in self.rows[self.start :]]
        return len(set(names)) == len(names) and not any(each[0].islower() for each in self._columns.get(1, []))

    def units(self, row: int) -> dict[int, str]:
        """By their columns, if that is what a row holds."""
        if row <= self.start:
            return {}
        cells = zip(self.rows[row], self.rows[row - 1], strict=True)
        own = {place: cell for place, (cell, above) in enumerate(cells) if cell != above and cell and not _is_gap(cell)}
        name = own.pop(self._first, "") if self._first not in self._valued else ""
        if name and not (_UNIT.fullmatch(name) and len(name) > 1):
            return {}
        is_under_heading = all(self.rows[row - 1][place] for place in own) and self._is_heading(row - 1)
        known = [_UNIT.fullmatch(cell) is not None for place, cell in own.items() if place in self._valued]
        # `%` beside `number` under one heading tells two columns apart.
        headings = _joined(self.rows[self.first_header_row(row - 1) : row])
        is_needed = not _is_complete(headings, list(self._columns))
        if is_needed or not (is_under_heading and known and 2 * sum(known) >= len(known)):
            return {}
        return {place: re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell) for place, cell in own.items()}

    def first_header_row(self, last: int) -> int:
        first = last
        while first and last - first + 1 < _MOST_HEADER_ROWS and self._belongs(first - 1, last):
            first -= 1
        return first

    def _belongs(self, row: int, last: int) -> bool:
        """Whether a row is part of the header that follows it."""
        corner, *cells = self.rows[row][self._first :]
        below = _joined(self.rows[row + 1 : last + 1])
        if not any(cells) or len(set(filter(None, (corner, *cells)))) == 1 == bool(corner) or self._values(row):
            return False
        if _is_note(self.rows[row], below, len(self._columns)):
            return False
        if self._is_named(row + 1) and corner not in ("", below[self._first]):
            return False
        if not _is_complete(below, list(self._columns)):
            return self.is_wide or corner in ("", below[self._first]) or not below[self._first]
        if row < self.start or self.lines[row + 1] - self.lines[row] > 1:
            return False
        if corner and not below[self._first]:
            return not corner.endswith(":")
        return corner in ("", below[self._first]) and len(set(filter(None, cells))) > (not corner)


def _is_note(cells: list[str], below: list[str], width: int) -> bool:
    """A sparse row with a label such as `Updated:`, or with a date. Several of one kind head groups of columns."""
    said = list(dict.fromkeys(filter(None, cells)))
    labels = [each.endswith(":") for each in said]
    dates = [any(map(moments.day, (each, each.partition(": ")[2], each.rpartition(" ")[2]))) for each in said]
    if len(said) > max(2, width // 2) or (len(said) > 1 and all(labels)):
        return False
    fills_gap = any(cell and not under for cell, under in zip(cells, below, strict=True))
    return any(labels) or (sum(dates) == 1 and not fills_gap)


def _is_complete(cells: list[str], used: list[int]) -> bool:
    """Whether each column but the first has a heading, and no two have the same."""
    headings = [cells[place] for place in used]
    return all(headings[1:]) and len(set(headings)) == len(headings)


def _joined(rows: list[list[str]]) -> list[str]:
    """A heading that spans several columns stands above the first of them, unless it is repeated."""
    rows = [list(each) for each in rows]
    starts: set[int] = set()
    for index, row in enumerate(rows[:-1]):
        starts.update(place for place, cell in enumerate(row) if cell)
        if any(left and left == right for left, right in itertools.pairwise(row)):
            continue
        has_more = [any(each) for each in zip(*rows[index + 1 :], strict=True)]
        for place in range(2, len(row)):
            if place not in starts and has_more[place] and has_more[place - 1]:
                row[place] = row[place - 1]
    return [" ".join(dict.fromkeys(filter(None, cells))) for cells in zip(*rows, strict=True)]


def _mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _is_gap(cell: str) -> bool:
    return cell in GAPS or cell in ERRORS or cell in ("[-]", "(-)")


def _is_value(cell: str) -> bool:
    return bool(numeral(cell) or cell.lower() in TRUTHS or (cell[:1].isdigit() and moments.day(cell)))


def _word(cell: str) -> str:
    return found.unit if (found := numeral(cell)) else ""


def _kind(cell: str) -> tuple[bool, str]:
    return is_year(cell), _word(cell)
