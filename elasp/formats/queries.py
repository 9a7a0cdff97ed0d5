"""Reads the small tables that steer a run: a batch of queries, a list of names, and similarities between names."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from elasp.errors import InputError
from elasp.formats.rows import (
    DELIMITERS,
    find_delimiter,
    heading,
    read_rows,
    sample_rows,
    without_empty_columns,
    without_titles,
)
from elasp.formats.text import read_text
from elasp.logic.wording import count

_HEADER_SEARCH_ROWS = 10
_NAME_HEADINGS = frozenset({"id", "name", "names", "class", "classes", "individual", "individuals", "term"})
_PAIR_HEADINGS = (
    ("subjectid", "left", "first", "subject", "source"),
    ("objectid", "right", "second", "object", "target"),
    ("similarityscore", "similarity", "degree", "score", "confidence"),
)


class Query(NamedTuple):
    id: str
    text: str
    source: str
    line: int
    # What is wrong with the row itself.
    fault: str | None = None


class SimilarPair(NamedTuple):
    first: str
    second: str
    degree: float
    line: int


def read_queries(path: Path, warnings: list[str]) -> list[Query]:
    text, source = read_text(path, warnings), str(path)
    # Labels in queries hold commas and semicolons, so the header has the last word on the separator.
    headed = (
        each
        for each in DELIMITERS
        for row in sample_rows(text, each)[:_HEADER_SEARCH_ROWS]
        if "query" in map(heading, row)
    )
    rows = without_empty_columns(list(read_rows(text, source, next(headed, None) or find_delimiter(text))))
    header = next(
        (index for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]) if "query" in map(heading, cells)),
        None,
    )
    if header is None:
        raise InputError("expected a header row with the columns `id` and `query`", source, rows[0][0] if rows else 1)
    headings = [heading(cell) for cell in rows[header][1]]
    queries = []
    for line, cells in rows[header + 1 :]:
        cell = dict(zip(headings, cells, strict=False))
        fault = None if cell.get("query") else "the row has no query"
        if len(cells) > len(headings):
            fault = (
                f"the row has {count(len(cells), 'cell')} and the header {len(headings)}; "
                "quote a query that holds the separator"
            )
        queries.append(
            Query(cell.get("id") or cell.get("queryid") or str(line), cell.get("query", ""), source, line, fault)
        )
    if not queries:
        raise InputError("the file has no queries", source)
    return queries


def read_names(path: Path, warnings: list[str]) -> list[tuple[int, str]]:
    """Each name with its line. Under a header, it is the table's first column; else each line is one name."""
    text = read_text(path, warnings)
    rows = without_empty_columns(list(read_rows(text, str(path))))
    for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        if cells[0] in _NAME_HEADINGS or (len(cells) > 1 and heading(cells[0]) in _NAME_HEADINGS):
            return [(line, cells[0]) for line, cells in rows[index + 1 :]]
    return [(line, cells[0]) for line, cells in without_empty_columns(list(read_rows(text, str(path), "\t")))]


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
