"""Rows that are no data: comments anywhere, and notes below the table."""

from __future__ import annotations

import re

import numpy as np

from elasp.common.arrays import Flags
from elasp.common.wording import count
from elasp.formats.tables.cells.numerals import numeral
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.guesses.contents import GAPS
from elasp.formats.tables.guesses.layout import WIDEST_TABLE, find_layout
from elasp.formats.tables.sources.grid import Grid

_LAST_ROWS = 200
_WORD = r"(?:data )?(?:sources?|(?:foot)?notes?|n\.?b\.?|key|quellen?|anmerkung(?:en)?|fuentes?|notas?|fonte|bron)"
_TITLED = re.compile(
    rf"{_WORD}\s?(?:\(s\)|\d+)?\s?:(?:\s|$)|©|copyright\b.*\d|\(\d+ rows?(?: affected)?\)$", re.IGNORECASE
)
_NO_UNIT = re.compile(r"[(\[]?[-–—]*[)\]]?")
_MARKED = re.compile(rf"{_WORD}$|[*†‡¹²³]+\s?\w.* |[(\[]\w{{1,2}}[)\]] \w|[-_=*]{{4,}}$", re.IGNORECASE)


def without_comments(grid: Grid, document: TableDocument) -> Grid:
    """One that is as wide as the sheet may be none: a header such as `# of rooms`, or a row such as `# 2 Main St`."""
    first = grid.column(0)
    if not any(mark in "".join(first.values) for mark in "#!"):
        return grid
    is_marked = first.where(lambda cell: cell.startswith(("#", "!")))
    is_comment = first.where(lambda cell: cell.startswith("# ")) | (is_marked & (grid.lengths == 1))
    start = int(is_comment.argmin())
    if is_comment[start] or not is_comment.any():
        return grid.take(~is_comment)
    is_wide = is_comment & (grid.widths == grid.widths[start]) & (grid.lengths > 1)
    if grid.widths[start] > WIDEST_TABLE and any(map(numeral, grid.row(start))):
        is_comment &= ~(is_wide & (grid.lines == grid.lines[start] - 1))
    # Where rows start with numbers, `# 3` is one that was commented out.
    if not first.take(~is_marked).take(slice(1, None)).where(lambda cell: cell[:1].isdigit()).all():
        is_numbered = is_wide & first.where(lambda cell: cell[2:3].isdigit())
        is_comment[start:] &= ~is_numbered[start:]
    _count_comments(grid, is_comment, document)
    return grid.take(~is_comment)


def _count_comments(grid: Grid, is_comment: Flags, document: TableDocument) -> None:
    """In a table of assertions, comments are at home."""
    lines = grid.lines[is_comment].tolist()
    if lines and find_layout(grid.take(~is_comment).without_margins()).header is not None:
        mark = grid.column(0)[int(is_comment.argmax())][0]
        document.warnings.append(
            f"{document.place(lines[0])}: left out {count(len(lines), 'row')} marked with `{mark}`"
        )


def without_blank_units(grid: Grid, document: TableDocument) -> Grid:
    """The grid starts with the header. A row such as `,,-,` below it says that a column has no unit."""
    if len(grid) < 3 or (row := grid.row(1))[0] or not all(map(_NO_UNIT.fullmatch, row)):
        return grid
    if not grid.below(1).column(0).where(bool).all():
        return grid
    document.warnings.append(f"{document.place(int(grid.lines[1]))}: read as a row of units, not as data")
    return grid.take(np.arange(len(grid)) != 1)


def without_notes_below(grid: Grid, document: TableDocument) -> Grid:
    """They start with a row that reads like a note, and none of them has values as a row of the table has."""
    last = grid.take(slice(-_LAST_ROWS, None)).rows(_LAST_ROWS)
    rows = [(line, list(dict.fromkeys(filter(None, cells)))) for line, cells in last]
    head = [cells for _, cells in grid.rows(_LAST_ROWS) if sum(map(bool, cells)) > 1]
    if not head:
        return grid
    usual = int(np.median([sum(map(bool, cells)) for cells in head]))
    words = max(len(next(filter(None, cells)).split()) for cells in head[len(head) // 2 :][:20] + head[-1:])
    start = None
    for place in range(len(rows) - 1, 1, -1):
        line, cells = rows[place]
        is_titled, is_apart = _TITLED.match(cells[0]), line - rows[place - 1][0] > 1
        is_prose = len(cells) > 1 and all(len(each.split()) > 3 for each in cells[1:])
        is_full = len(cells) > 2 or (len(cells) == 2 and (usual == 2 or numeral(cells[1])))
        if is_full and not (
            is_titled or (is_prose and len(cells) < usual) or 2 * grid.widths[place - len(rows)] < usual
        ):
            if _is_scattered(last[place][1], [cells for _, cells in last[place + 1 :]]):
                start = place + 1 - len(rows)
            break
        is_note = len(cells) == 1 and _is_note(
            cells[0], is_apart, 1 if is_apart and usual > 3 else words, grid.widths[place - len(rows)] == 1
        )
        is_footnote = is_apart and is_prose and usual > 2 and len(cells[0]) < min(4, len(rows[place - 1][1][0]))
        if is_titled or is_note or is_footnote:
            start = place - len(rows)
    if start is None:
        return grid
    where, note = document.place(rows[start][0]), " ".join(rows[start][1][0].split())[:40]
    document.warnings.append(f"{where}: skipped {count(-start, 'row')} of notes below the table: `{note}`")
    return grid.take(slice(start)).without_margins()


def _is_scattered(row: list[str], below: list[list[str]]) -> bool:
    """Whether the rows below one have only a few words here and there, some of them where it has a number."""
    numbers = [place for place, cell in enumerate(row) if numeral(cell)]
    strays = (cells[each] for cells in below if not cells[0] for each in numbers if each < len(cells))
    has_values = any(numeral(cell) for cells in below for cell in cells)
    return bool(row[0]) and not has_values and any(cell and cell not in GAPS for cell in strays)


def _is_note(cell: str, is_apart: bool, words: int, is_bare: bool) -> bool:
    """A row may have nothing but its name. `words` is the length of the longest such name."""
    length = len(cell.split())
    if _MARKED.match(cell):
        return is_apart or length > 1
    if is_apart:
        return length > (1 if is_bare else min(words + 1, 6)) or ": " in cell
    return length > max(6, 2 * words)
