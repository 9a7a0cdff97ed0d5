"""Reads a batch of queries."""

from __future__ import annotations

from pathlib import Path

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.phenopackets import holds_phenopackets, parse_phenopackets, read_phenopackets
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


def _is_header(cells: list[str]) -> bool:
    return any(heading(cell) in ("query", "terms") for cell in cells)


def read_queries(path: Path, warnings: list[str]) -> list[Query]:
    if path.is_dir():
        return read_phenopackets(path, warnings)
    text, source = read_text(path, warnings), str(path)
    if holds_phenopackets(text, source):
        return parse_phenopackets(text, source, warnings)
    # Labels in queries hold commas and semicolons, so the header has the last word on the separator.
    headed = (each for each in DELIMITERS for row in sample_rows(text, each)[:_HEADER_SEARCH_ROWS] if _is_header(row))
    rows = without_empty_columns(list(read_rows(text, source, next(headed, None) or find_delimiter(text))))
    header = next(
        (index for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]) if _is_header(cells)),
        None,
    )
    if header is None:
        raise InputError(
            "expected a header row with the columns `id` and `query` or `terms`", source, rows[0][0] if rows else 1
        )
    headings = [heading(cell) for cell in rows[header][1]]
    queries = []
    for line, cells in rows[header + 1 :]:
        cell = dict(zip(headings, cells, strict=False))
        query, terms = cell.get("query", ""), cell.get("terms", "")
        fault = None if query or terms else f"the row has no {'query' if 'query' in headings else 'terms'}"
        if query and terms:
            fault = "the row has both a query and terms; give one"
        if len(cells) > len(headings):
            fault = (
                f"the row has {count(len(cells), 'cell')} and the header {len(headings)}; "
                "quote a cell that holds the separator"
            )
        identifier = cell.get("id") or cell.get("queryid") or str(line)
        queries.append(Query(identifier, query or terms, source, line, fault, "terms" if terms else "query"))
    if not queries:
        raise InputError("the file has no queries", source)
    return queries
