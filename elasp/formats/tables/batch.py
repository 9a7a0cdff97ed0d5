"""Reads a batch of queries."""

from __future__ import annotations

from pathlib import Path

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.tables.rows import (
    DELIMITERS,
    find_delimiter,
    heading,
    read_rows,
    sample_rows,
    without_empty_columns,
)
from elasp.formats.text import read_text
from elasp.results import Query

_HEADER_SEARCH_ROWS = 10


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
