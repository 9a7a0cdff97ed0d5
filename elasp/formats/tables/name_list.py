"""Reads a list of names."""

from __future__ import annotations

from pathlib import Path

from elasp.formats.tables.rows import (
    heading,
    read_rows,
    without_empty_columns,
)
from elasp.formats.text import read_text

_HEADER_SEARCH_ROWS = 10
_NAME_HEADINGS = frozenset({"id", "name", "names", "class", "classes", "individual", "individuals", "term"})


def read_names(path: Path, warnings: list[str]) -> list[tuple[int, str]]:
    """Each name with its line. Under a header, it is the table's first column; else each line is one name."""
    text = read_text(path, warnings)
    rows = without_empty_columns(list(read_rows(text, str(path))))
    for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        if cells[0] in _NAME_HEADINGS or (len(cells) > 1 and heading(cells[0]) in _NAME_HEADINGS):
            return [(line, cells[0]) for line, cells in rows[index + 1 :]]
    return [(line, cells[0]) for line, cells in without_empty_columns(list(read_rows(text, str(path), "\t")))]
