"""Renders results as aligned tables, delimited text and JSON."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import elasp
from elasp.cli.options import Format
from elasp.cli.output.messages import is_complete, warned
from elasp.cli.output.terminal import Terminal, terminal_for
from elasp.cli.rendering.fitting import GAP, Column, bar, cut, fitted_rows, hanging, least_width, width_of
from elasp.common.delimited import delimited
from elasp.common.json_text import fields_of, to_json
from elasp.common.wording import cell_text, listing, printable

DELIMITERS = {Format.TSV: "\t", Format.CSV: ","}
_ID_COLUMNS = ("id", "first", "second", "element")
_SCORE_COLUMNS = ("score", "similarity")
# One long label should not push every row's other columns aside.
_WIDEST_COLUMN = 70
_WIDEST_CELL = 28
# Bounds that are closer than this count as one score.
_TOLERANCE = 1e-9


class Shown(NamedTuple):
    """A cell of the user's table, which is printed as it is."""

    value: object


def json_document(values: Mapping[str, object] | Any) -> str:
    """One line. `complete` is false where a warning says that results may be incomplete."""
    fields = (
        values
        if isinstance(values, Mapping)
        else {key: value for key, value in fields_of(values).items() if value is not None}
    )
    return to_json({**fields, "complete": is_complete(), "warnings": list(warned)}) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, Shown):
        value = cell_text(value.value)
    if isinstance(value, float):
        # Only a true 1 is shown as one.
        return f"{min(value, 0.999999) if value < 1 else value:.6f}"
    return "" if value is None else printable(str(value)).replace("\n", " ")


def open_bound(score: float, upper: float) -> float | None:
    """The upper bound, where it is worth showing."""
    return upper if upper - score > _TOLERANCE else None


def table_rows(header: Sequence[str], rows: Sequence[Sequence[object]], terminal: Terminal | None) -> list[list[str]]:
    """The lines of the titles and of each row, which are several only on a terminal. Empty columns are left out.

    Where a terminal has no room for all the `Shown` cells, one more row says so.
    """
    columns, own_columns = list[Column](), list[int]()
    for title, values in zip(header, zip(*rows, strict=True) if rows else [()] * len(header), strict=True):
        cells = [printable(title), *map(_cell, values)]
        if own := [each.value for each in values if isinstance(each, Shown)]:
            are_numbers = all(type(each) in (int, float, type(None)) for each in own)
            cells[1:] = (cut(each, _WIDEST_CELL) if terminal and not are_numbers else each for each in cells[1:])
            own_columns.append(len(columns))
            columns.append(Column(cells, "number" if are_numbers else "id"))
            continue
        if rows and not any(cells[1:]):
            continue
        if not (values and isinstance(values[0], (int, float))):
            columns.append(Column(cells, "id" if title in _ID_COLUMNS else "text" if "label" in title else "names"))
            continue
        columns.append(Column(cells, "number"))
        if terminal and title in _SCORE_COLUMNS:
            columns.append(Column(["", *(bar(score, terminal) for score in values)], "number"))
    if terminal:
        dropped = []
        while len(own_columns) > 1 and least_width(columns) > terminal.width:
            dropped.append(columns.pop(own_columns.pop()).cells[0])
        remark = hanging("", f"no room for {listing(dropped[::-1])}", terminal.width)
        return [*fitted_rows(columns, terminal.width), *[["", *remark]] * bool(dropped)]
    return [[GAP.join(cells).rstrip()] for cells in zip(*map(_padded, columns), strict=True)]


def _padded(column: Column) -> list[str]:
    widths = list(map(width_of, column.cells))
    widest = min(max(widths), _WIDEST_COLUMN)
    pads = (" " * (widest - width) for width in widths)
    return [pad + cell if column.kind == "number" else cell + pad for cell, pad in zip(column.cells, pads, strict=True)]


def table_lines(header: Sequence[str], rows: Sequence[Sequence[object]], terminal: Terminal | None = None) -> list[str]:
    return [line for lines in table_rows(header, rows, terminal) for line in lines]


def class_texts(kb: elasp.KnowledgeBase, ids: Iterable[str], labels: bool) -> list[str]:
    """As a query would name them."""
    return [name.text if labels and (name := kb.lookup(each, kind="class")) else each for each in ids]


def lines_text(lines: Iterable[str]) -> str:
    return "".join(printable(line) + "\n" for line in lines)


def rows_text(
    form: Format,
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    nothing: str = "none",
    target: Path | None = None,
) -> str:
    """`target` is the file that the text is for, if any."""
    if form in DELIMITERS:
        return delimited([header, *rows], DELIMITERS[form])
    return lines_text(table_lines(header, rows, terminal_for(target)) if rows else [nothing])


def record_text(form: Format, result: Any, lines: Iterable[str]) -> str:
    """A result of a single row. `lines` is how the table format says it."""
    if form == Format.JSON:
        return json_document(result)
    if form == Format.TABLE:
        return lines_text(lines)
    fields = {key: value for key, value in fields_of(result).items() if value is not None}
    return rows_text(form, list(fields), [list(fields.values())])
