"""Reads a list of names, or of pairs of names."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from pathlib import Path

from elasp.common.delimited import unguarded
from elasp.errors import InputError
from elasp.formats.tables.rows import (
    DELIMITERS,
    Row,
    find_delimiter,
    heading,
    read_rows,
    sample_rows,
    without_empty_columns,
)
from elasp.formats.text import read_text

_HEADER_SEARCH_ROWS = 10
_NAME_HEADINGS = frozenset({"id", "name", "names", "class", "classes", "individual", "individuals", "term"})
_PAIR_HEADINGS = (
    ("first", "second"),
    ("subjectid", "objectid"),
    ("subject", "object"),
    ("left", "right"),
    ("source", "target"),
)
# As in `Uniprot ID1` or `gene_b`. A mere pair of endings would not do, as BRCA1 and BRCA2 are names.
_NUMBERED_HEADING = re.compile(r"(.*(?:id|name|gene|protein|symbol|accession|interactor|term|class|node))[1a]")
_SAMPLED_ROWS = 200


def read_names(path: Path, warnings: list[str]) -> list[tuple[int, str]]:
    """Each name with its line. Under a header, it is the table's first column; else each line is one name."""
    text = read_text(path, warnings)
    rows = without_empty_columns(list(read_rows(text, str(path))))
    for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        if cells[0] in _NAME_HEADINGS or (len(cells) > 1 and heading(cells[0]) in _NAME_HEADINGS):
            return [(line, cells[0]) for line, cells in rows[index + 1 :]]
    return [(line, cells[0]) for line, cells in without_empty_columns(list(read_rows(text, str(path), "\t")))]


def read_pairs(path: Path, is_name: Callable[[str], bool], warnings: list[str]) -> list[tuple[int, str, str]]:
    """Each pair with its line. A missing name is empty. Without a header, the columns are those that hold names."""
    text, source = read_text(path, warnings), str(path)
    rows = without_empty_columns(list(read_rows(text, source, _pair_delimiter(text))))
    header = next((row for row in rows[:_HEADER_SEARCH_ROWS] if _headed(row[1], is_name)), None)
    if header:
        rows = [row for row in rows if row[0] > header[0] and row[1] != header[1]]
        first, second = _headed(header[1], is_name)
        # R writes row numbers without a heading.
        if all(len(cells) == len(header[1]) + 1 and cells[0].isdigit() for _, cells in rows):
            first, second = first + 1, second + 1
    else:
        rows = list(itertools.dropwhile(lambda row: len(row[1]) == 1 and not is_name(row[1][0]), rows))
        first, second = _columns_of_names(rows[:_SAMPLED_ROWS], is_name, source)
    pairs = [(line, _cell(cells, first), _cell(cells, second)) for line, cells in rows]
    if not header and len(pairs) > 1 and not any(map(is_name, pairs[0][1:])):
        line, one, other = pairs.pop(0)
        warnings.append(f"{source}:{line}: `{one}` and `{other}` are no known names, so they were taken as headings")
    if not pairs:
        raise InputError("the file lists no pairs; expected the columns `first` and `second`", source)
    return pairs


def _pair_delimiter(text: str) -> str:
    """Labels hold commas and spaces, so a header has the last word, and spaces count only where nothing else does."""
    samples = {each: sample_rows(text, each) for each in DELIMITERS}
    for delimiter, rows in samples.items():
        if any(_headed(cells, lambda _: False) for cells in rows[:_HEADER_SEARCH_ROWS]):
            return delimiter
    found = find_delimiter(text)
    return found if 2 * sum(len(cells) > 1 for cells in samples[found]) >= min(len(samples[found]), 4) else " "


def _headed(cells: list[str], is_name: Callable[[str], bool]) -> tuple[int, ...]:
    """The two columns, if the row is a header."""
    headings = list(map(heading, cells))
    numbered = [
        (each, found[1] + {"1": "2", "a": "b"}[each[-1]])
        for each in headings
        if (found := _NUMBERED_HEADING.fullmatch(each))
    ]
    for pair in (*_PAIR_HEADINGS, *numbered):
        if set(pair) <= set(headings):
            columns = tuple(map(headings.index, pair))
            if pair == _PAIR_HEADINGS[0] or not any(is_name(cells[each]) for each in columns):
                return columns
    return ()


def _columns_of_names(rows: list[Row], is_name: Callable[[str], bool], source: str) -> list[int]:
    width = max((len(cells) for _, cells in rows), default=0)
    if width <= 2:
        return [0, 1]
    known = [sum(is_name(_cell(cells, column)) for _, cells in rows) for column in range(width)]
    columns = [column for column in range(width) if 4 * known[column] > max(known)]
    if len(columns) != 2:
        cause = f"known names are in {len(columns)} of the columns; head the two to compare `first` and `second`"
        raise InputError(cause, source, rows[0][0])
    return columns


def _cell(cells: list[str], column: int) -> str:
    return unguarded(cells[column]) if column < len(cells) else ""
