"""Finds the cells of a resource, and its header and data among them, as its dialect says."""

from __future__ import annotations

import csv
import io
import json
from typing import Any

import numpy as np

from elasp.common.arrays import ints
from elasp.errors import InputError
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.packages.descriptor import Entry
from elasp.formats.tables.rows import Row, allow_long_cells
from elasp.formats.tables.sources.delimited import read_grid
from elasp.formats.tables.sources.grid import Grid

# The Frictionless framework groups the properties by format, and has its own names for some.
_GROUPS = ("csv", "excel", "ods", "sql", "json")
_SYNONYMS = {"keyed": "itemType", "keys": "itemKeys"}
ROW_KEYS = ("header", "headerRows", "commentRows", "commentChar")
_KEYS = (
    *ROW_KEYS,
    *("headerJoin", "delimiter", "lineTerminator", "quoteChar", "doubleQuote", "escapeChar", "nullSequence"),
    *("sheetName", "sheetNumber", "sheet", "table", "property", "itemType", "itemKeys"),
    # These change nothing: cells are trimmed, blank rows skipped and merged cells filled anyway.
    *("skipInitialSpace", "skipBlankRows", "fillMergedCells", "caseSensitiveHeader", "headerCase"),
    *("$schema", "csvddfVersion", "name", "title", "description"),
)


def dialect_of(resource: Entry) -> Entry:
    dialect = resource.entry("dialect")
    for group in _GROUPS:
        dialect.values |= {_SYNONYMS.get(key, key): value for key, value in dialect.entry(group).values.items()}
        dialect.values.pop(group, None)
    dialect.note_others(_KEYS, is_closed=True)
    return dialect


def delimited_grid(text: str, source: str, separator: str, dialect: Entry) -> Grid:
    if (ending := dialect.text("lineTerminator", "\n")).strip("\r\n"):
        text = text.replace(ending, "\n")
    quote, escape = dialect.text("quoteChar", '"'), dialect.text("escapeChar")
    marks = list(filter(None, (separator, quote, escape)))
    if not separator or any(len(each) > 1 or each in "\r\n\0" for each in marks) or len(set(marks)) < len(marks):
        raise dialect.error("`delimiter`, `quoteChar` and `escapeChar` must each be one character, and differ")
    if quote == '"' and not escape and separator.isascii():
        return read_grid(text, source, separator)
    allow_long_cells(text)
    reader = csv.reader(
        io.StringIO(text),
        delimiter=separator,
        quotechar=quote or None,
        escapechar=escape or None,
        doublequote=dialect.flag("doubleQuote", True),
        quoting=csv.QUOTE_MINIMAL if quote else csv.QUOTE_NONE,
        skipinitialspace=separator != " ",
        strict=True,
    )
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append((line, list(map(str.strip, cells))))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"the row's quotes are not as the dialect says: {error}", source, line) from None
    return Grid.of([row for row in rows if any(row[1])])


def row_starts(text: str, separator: str) -> list[int] | None:
    """The line that each row starts in, where a quoted cell may span lines. A dialect counts rows."""
    if '"' not in text:
        return None
    allow_long_cells(text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator not in "\t ")
    return [1, *(reader.line_num + 1 for _ in reader)]


def is_keyed(data: Any) -> bool:
    return isinstance(data, list) and bool(data) and all(isinstance(each, dict) for each in data)


def json_grid(data: Any, dialect: Entry, names: list[str]) -> Grid:
    """Of a list of rows. Objects get a header, which starts with those of the `names` that they have."""
    if (key := dialect.text("property")) and isinstance(data, dict):
        data = data.get(key)
    if is_keyed(data):
        keys = dict.fromkeys(key for record in data for key in record)
        header = list(dialect.texts("itemKeys") or dict.fromkeys([*names, *keys]))
        data = [header, *([record.get(key) for key in header] for record in data)]
    if not isinstance(data, list) or not all(isinstance(each, list) for each in data):
        raise dialect.error("the data must be a list of rows, which are all lists or all objects")
    rows: list[Row] = [(line, list(map(_cell, row))) for line, row in enumerate(data, 1)]
    return Grid.of([row for row in rows if any(row[1])])


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Stored) else value.replace("\0", "").strip()
    if isinstance(value, list):
        return "[" + ", ".join(e if isinstance(e, Stored) else json.dumps(e, ensure_ascii=False) for e in value) + "]"
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def _lines(rows: tuple[int, ...], starts: list[int] | None) -> list[int]:
    return list(rows) if starts is None else [starts[row - 1] for row in rows if row <= len(starts)]


def without_comments(grid: Grid, dialect: Entry, starts: list[int] | None) -> Grid:
    is_comment = np.isin(grid.lines, _lines(dialect.numbers("commentRows"), starts))
    if mark := dialect.text("commentChar"):
        is_comment |= grid.column(0).where(lambda cell: cell.startswith(mark))
    return grid.take(~is_comment)


def split_header(grid: Grid, dialect: Entry, starts: list[int] | None) -> tuple[tuple[int, ...], list[str], Grid]:
    """The lines of the header, the headings that they give, and the rows of data."""

    grid = without_comments(grid, dialect, starts)
    if not dialect.flag("header", True) or not len(grid):
        return (), [], grid
    header = _lines(dialect.numbers("headerRows"), starts) if "headerRows" in dialect else [int(grid.lines[0])]
    top = grid.take(np.isin(grid.lines, header))
    if header and not len(top):
        raise dialect.error("the `headerRows` are empty, or are comments")
    join = dialect.text("headerJoin", " ")
    headings = [" ".join(join.join(dict.fromkeys(filter(None, each.cells()))).split()) for each in top.columns]
    return tuple(top.lines.tolist()), headings * bool(header), grid.take(grid.lines > max(header, default=0))


def headed(headings: list[str], columns: list[Texts], body: Grid, line: int) -> Grid:
    """The columns of the body, below one row of headings."""
    stacked = [Texts.of([name]) + each for name, each in zip(headings, columns, strict=True)]
    return Grid(stacked, ints(np.append(line, body.lines)), ints(np.full(len(body) + 1, len(headings))))
