"""Splits delimited text into rows, however a spreadsheet saved it."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from elasp.errors import InputError

Row: TypeAlias = tuple[int, list[str]]

DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS = 1 << 16
_SAMPLE_ROWS = 200
_PREAMBLE = re.compile(r'(?:\s*+"?[#!][^\n]*+)*+')
_OPEN_QUOTE = re.compile(r'(?:^|\t)"(?:[^"\t\n]|"")*+\n', re.M)
_QUOTED_CELL = re.compile(r'(?<![^\t;,|\n])(?! *"[#!]) *+"(?:[^"\t]++|"")++"(?![^\t;,|\n])')
_TABBED_ROW = re.compile(r"^(?![#!])(?:[^\t\n]*+\t){3}", re.M)


def _sample(text: str, start: int = 0) -> str:
    """A first row that would fill the sample is passed over, where others follow."""
    end = text.find("\n", start + 1)
    if end - start > _SAMPLE_CHARACTERS and (others := text[end : end + _SAMPLE_CHARACTERS]).strip():
        return others
    return text[start : start + _SAMPLE_CHARACTERS]


def sample_rows(text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(_sample(text)), delimiter=delimiter, skipinitialspace=True)
    rows = ([cell.strip() for cell in row] for row in reader)
    return list(itertools.islice((row for row in rows if any(row) and not is_comment(row)), _SAMPLE_ROWS))


def find_delimiter(text: str) -> str:
    """The one that splits the most rows, and then the one that splits them most evenly."""
    # What stands in a quoted cell separates nothing.
    text = _QUOTED_CELL.sub("_", _sample(text))

    def evidence(delimiter: str) -> tuple[int, int, int]:
        rows = [row for row in sample_rows(text, delimiter) if len(row) > 1]
        # A row that starts like a comment may be one, so it only breaks a tie.
        widths = Counter(len(row) for row in rows if not row[0].startswith(("#", "!")))
        return widths.total(), max(widths.values(), default=0), len(rows)

    return max(DELIMITERS, key=evidence)


def preamble(text: str) -> str:
    """The comment lines that an annotation file starts with."""
    found = _PREAMBLE.match(text)
    return found[0] if found else ""


def annotation_sample(text: str) -> tuple[str, str]:
    """The first rows below the comments, and their delimiter: the tab, unless a spreadsheet has put in another."""
    rows = _sample(text, len(preamble(text)))
    return rows, "\t" if _TABBED_ROW.search(rows) else find_delimiter(rows)


def is_comment(cells: list[str]) -> bool:
    """`#tag,Server` is data; `# a note, with a comma` is not."""
    return cells[0].startswith("# ") or (cells[0].startswith(("#", "!")) and not any(cells[1:]))


def read_rows(text: str, source: str, delimiter: str | None = None) -> Iterator[Row]:
    """Each row that holds something and is no comment, with its line. Cells are unquoted and trimmed."""
    for line, cells in split_rows(text, source, delimiter or find_delimiter(text)):
        if cells := trimmed(cells):
            yield line, cells


def trimmed(cells: list[str]) -> list[str]:
    """None of them where the row is empty or a comment."""
    cells = list(map(str.strip, cells))
    return cells if any(cells) and not (cells[0][:1] in "#!" and is_comment(cells)) else []


def split_rows(text: str, source: str, delimiter: str) -> Iterator[Row]:
    return _tab_rows(text) if delimiter == "\t" else _quoted_rows(text, source, delimiter)


def _tab_rows(text: str) -> Iterator[Row]:
    """Tab-separated files hold stray quotes as plain text, so only a wholly quoted cell is unquoted."""
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        cells = line.split("\t")
        if '"' in line:
            cells = [unquoted(cell.strip()) for cell in cells]
        yield number, cells


def rows_with_line_breaks(text: str) -> list[Row] | None:
    """The rows of tab-separated text in which quoted cells span lines, as a spreadsheet saves them. Else None."""
    if '"' not in text or not _OPEN_QUOTE.search(text):
        return None
    allow_long_cells(text)
    reader = csv.reader(io.StringIO(text), delimiter="\t", strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            cells = list(map(str.strip, cells))
            if any(cells):
                rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error:
        return None
    # Two stray quotes would have taken in the tabs between them.
    return None if any("\t" in cell for _, cells in rows if not is_comment(cells) for cell in cells) else rows


def allow_long_cells(text: str) -> None:
    """csv has one limit for the whole process, so it is only ever raised."""
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text) + 2, 2**31 - 1)))


def unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', ""):
        return cell[1:-1].replace('""', '"')
    return cell


def _quoted_rows(text: str, source: str, delimiter: str) -> Iterator[Row]:
    # A quote left open takes in the rest of the text, and so this marker too.
    end = "\uffff"
    allow_long_cells(text)
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [end]:
                return
            if cells and cells[-1].endswith(end):
                break
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError("a quoted cell that starts in this row is never closed", source, line)


def heading(cell: str) -> str:
    """A header cell without the case, spaces and marks that vary between files."""
    return "".join(filter(str.isalnum, cell.lower()))


def without_empty_columns(rows: list[Row]) -> list[Row]:
    """Drops the columns left of the table, and the empty cells that end each row."""
    offset = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    for _, cells in rows:
        del cells[:offset]
        while not cells[-1]:
            cells.pop()
    return rows


def without_titles(rows: list[Row]) -> list[Row]:
    """Drops the one-cell rows above a table of several columns."""
    start = next((index for index, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1), 0)
    return without_empty_columns(rows[start:])
