"""Splits delimited text into a grid. pyarrow reads the regular rows, and `rows.py` those that it cannot."""

from __future__ import annotations

import re
import statistics
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv

from elasp.common.arrays import Ints, ints, joined
from elasp.errors import InputError
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.rows import Row, is_comment, rows_with_line_breaks, sample_rows, split_rows, unquoted
from elasp.formats.tables.sources.grid import Grid

_BLOCK_BYTES = 1 << 21
# A grid has room for its widest row in every row. This bounds the cells that the text does not spell out.
_MOST_IMPLIED_CELLS = 50_000_000
# No text holds this. A quote left open takes it in.
_END = "\0"


def read_grid(text: str, source: str, separator: str) -> Grid:
    """The rows that hold something, comments included."""
    none = Grid.of([])
    if separator == "\t" and (rows := rows_with_line_breaks(text)):
        return _with_rows(none, rows, text, source)
    grid, rows = _split(text, source, separator) or (none, list(split_rows(text, source, separator)))
    return _with_rows(grid.take(grid.lengths > 0), rows, text, source)


def _with_rows(grid: Grid, rows: list[Row], text: str, source: str) -> Grid:
    rows = [(line, cells) for line, written in rows if any(cells := list(map(str.strip, written)))]
    width = max([1, len(grid.columns), *(len(cells) for _, cells in rows if not is_comment(cells))])
    rows = [(line, cells if len(cells) <= width else cells[:1]) for line, cells in rows]
    if not rows:
        return grid
    if width * (len(grid) + len(rows)) > len(text) + _MOST_IMPLIED_CELLS:
        line, cells = max(rows, key=lambda row: len(row[1]))
        raise InputError(f"the row has {len(cells):,} cells, and most others have far fewer", source, line)
    return grid.merged(Grid.of(rows)) if len(grid) else Grid.of(rows)


def _split(text: str, source: str, separator: str) -> tuple[Grid, list[Row]] | None:
    """The rows of the usual width, and the others. None where pyarrow would read the text wrongly."""
    has_quotes = separator != "\t" and '"' in text
    if has_quotes and _has_indented_quote(text, separator):
        return None
    width = max(2, statistics.mode([*map(len, sample_rows(text, separator)), 0]))
    odd: dict[int, str] = {}
    try:
        columns = _columns(text, separator, width, has_quotes, odd)
    except pyarrow.ArrowInvalid:  # a row is longer than a block
        return None
    if not odd or odd.popitem()[1] != _END:
        return None
    is_odd = np.zeros(len(columns[0]) + len(odd), bool)
    is_odd[list(odd)] = True
    spans = np.ones(len(is_odd), np.int32)
    spans[is_odd] += ints([row.count("\n") for row in odd.values()])
    for column in columns if has_quotes else ():
        if "\n" in "".join(column.values):
            spans[~is_odd] += ints([cell.count("\n") for cell in column.values])[column.codes]
    lines = ints(np.cumsum(spans) - spans + 1)
    others = zip(lines[is_odd].tolist(), split_rows("\n".join(odd.values()), source, separator), strict=False)
    grid = Grid([_trimmed(each, separator) for each in columns], lines[~is_odd], ints(np.full(len(columns[0]), width)))
    return grid, [(line, cells) for line, (_, cells) in others]


def _has_indented_quote(text: str, separator: str) -> bool:
    """As in `a, "b, c"`, whose quotes pyarrow would take for text."""
    return text.lstrip(" ") != text or any(re.search(re.escape(each) + ' +"', text) for each in (separator, "\n"))


def _columns(text: str, separator: str, width: int, has_quotes: bool, odd: dict[int, str]) -> list[Texts]:
    """`odd` gets the rows of another width, by their places among all."""

    def set_aside(row: Any) -> str:
        odd[row.number - 1] = row.text
        return "skip"

    names = list(map(str, range(width)))
    # Unlike pyarrow's own pool, this one lets numpy and Python use what it has freed.
    pool = pyarrow.system_memory_pool()
    columns = pyarrow.csv.read_csv(
        pyarrow.BufferReader(f"{text}\n{_END}".encode()),
        pyarrow.csv.ReadOptions(use_threads=False, block_size=_BLOCK_BYTES, column_names=names),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            quote_char=has_quotes and '"',
            newlines_in_values=has_quotes,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        pyarrow.csv.ConvertOptions(
            check_utf8=False, column_types=dict.fromkeys(names, pyarrow.dictionary(pyarrow.int32(), pyarrow.string()))
        ),
        pool,
    ).columns
    return [_texts(columns.pop(0).unify_dictionaries(pool).chunks) for _ in names]


def _texts(chunks: list[Any]) -> Texts:
    values = chunks[0].dictionary.to_pylist() if chunks else []
    return Texts(values, joined([ints([]), *(_codes(each.indices) for each in chunks if len(each))]))


def _codes(indices: Any) -> Ints:
    """`to_numpy` would import pandas."""
    return np.frombuffer(indices.buffers()[1], np.int32, len(indices), 4 * indices.offset)


def _trimmed(column: Texts, separator: str) -> Texts:
    values = list(map(str.strip, column.values))
    if separator == "\t" and '"' in "".join(values):
        values = [unquoted(cell).strip() for cell in values]
    return column.respelled(values)
