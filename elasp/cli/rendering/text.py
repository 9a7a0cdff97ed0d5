"""Renders results as aligned tables, delimited text and JSON."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from elasp.cli.options import Format
from elasp.cli.output.messages import is_complete, warned
from elasp.common.delimited import delimited
from elasp.common.wording import CONTROL, printable
from elasp.results import Part

DELIMITERS = {Format.TSV: "\t", Format.CSV: ","}
_MARKS = {"met": "met    ", "partial": "partly ", "missing": "missing", "discount": "less   "}
# One long label should not push every row's other columns aside.
_WIDEST_COLUMN = 70
# Bounds that are closer than this count as one score.
_TOLERANCE = 1e-9


def _fields(value: Any) -> Any:
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def to_json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=_fields)
    return CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", text)


def json_document(values: Mapping[str, object] | Any) -> str:
    """One line. `complete` is false where a warning says that results may be incomplete."""
    fields = (
        values
        if isinstance(values, Mapping)
        else {key: value for key, value in _fields(values).items() if value is not None}
    )
    return to_json({**fields, "complete": is_complete(), "warnings": list(warned)}) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, float):
        # Only a true 1 is shown as one.
        return f"{min(value, 0.999999) if value < 1 else value:.6f}"
    return "" if value is None else printable(str(value)).replace("\n", " ")


def open_bound(score: float, upper: float) -> float | None:
    """The upper bound, where it is worth showing."""
    return upper if upper - score > _TOLERANCE else None


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def table_lines(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    """Leaves out the columns that are empty throughout."""
    columns = []
    for title, values in zip(header, zip(*rows, strict=True) if rows else [()] * len(header), strict=True):
        cells = [title, *map(_cell, values)]
        if any(cells[1:]) or not rows:
            widths = list(map(_width, cells))
            widest = min(max(widths), _WIDEST_COLUMN)
            pads = (" " * (widest - width) for width in widths)
            is_number = bool(values) and isinstance(values[0], (int, float))
            columns.append([pad + cell if is_number else cell + pad for cell, pad in zip(cells, pads, strict=True)])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def lines_text(lines: Iterable[str]) -> str:
    return "".join(printable(line) + "\n" for line in lines)


def rows_text(form: Format, header: Sequence[str], rows: Sequence[Sequence[object]], nothing: str = "none") -> str:
    if form in DELIMITERS:
        return delimited([header, *rows], DELIMITERS[form])
    return lines_text(table_lines(header, rows) if rows else [nothing])


def record_text(form: Format, result: Any, lines: Iterable[str]) -> str:
    """A result of a single row. `lines` is how the table format says it."""
    if form == Format.JSON:
        return json_document(result)
    if form == Format.TABLE:
        return lines_text(lines)
    fields = {key: value for key, value in _fields(result).items() if value is not None}
    return rows_text(form, list(fields), [list(fields.values())])


def part_lines(parts: Iterable[Part], indent: str) -> Iterator[str]:
    for part in parts:
        notes = [f"by {part.by}"] if part.by and not part.concept.endswith(f" {part.by}") else []
        notes += [f"shares {', '.join(part.common)}"] if part.common else []
        yield f"{indent}{part.share:.6f}  {_MARKS[part.status]}  {part.concept}" + (
            f"  ({'; '.join(notes)})" if notes else ""
        )
        if part.status != "met":
            yield from part_lines(part.parts, indent + "    ")


PART_COLUMNS = ("part", "status", "share", "by", "common")


def part_row(part: Part) -> tuple[object, ...]:
    return part.concept, part.status, part.share, part.by, "|".join(part.common)
