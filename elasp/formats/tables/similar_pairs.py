"""Reads a table of similar names."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from elasp.errors import InputError
from elasp.formats.tables.rows import (
    heading,
    read_rows,
    without_titles,
)
from elasp.formats.text import read_text

_PAIR_HEADINGS = (
    ("subjectid", "left", "first", "subject", "source"),
    ("objectid", "right", "second", "object", "target"),
    ("similarityscore", "similarity", "degree", "score", "confidence"),
)


class SimilarPair(NamedTuple):
    first: str
    second: str
    degree: float
    line: int


def read_similar_pairs(path: Path, warnings: list[str]) -> list[SimilarPair]:
    """Two names and a degree, which is 1 where the table has none. An SSSOM file is such a table."""
    source = str(path)
    # SSSOM's metadata lines are comments, whatever separators they hold.
    text = "\n".join("" if line.startswith("#") else line for line in read_text(path, warnings).split("\n"))
    rows = without_titles(list(read_rows(text, source)))
    columns: list[int | None] = [0, 1, 2]
    headings = [heading(cell) for _, cells in rows[:1] for cell in cells]
    named = [next((headings.index(each) for each in options if each in headings), None) for options in _PAIR_HEADINGS]
    if None not in named[:2]:
        columns, rows = named, rows[1:]
    elif named[2] is not None:
        rows = rows[1:]
    if not rows:
        raise InputError("the file has no data rows", source)
    has_degrees = any(columns[2] is not None and any(cells[columns[2] :][:1]) for _, cells in rows)
    pairs = []
    for line, cells in rows:
        first, second, degree = (
            cells[column] if column is not None and column < len(cells) else "" for column in columns
        )
        try:
            value = float(degree.replace(",", ".")) if has_degrees else 1.0
        except ValueError:
            value = -1
        if not (first and second and 0 <= value <= 1):
            raise InputError("expected two names, and a degree from 0 to 1 in every row or in none", source, line)
        pairs.append(SimilarPair(first, second, value, line))
    return pairs
