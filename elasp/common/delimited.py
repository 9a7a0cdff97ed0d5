"""Writes rows as CSV or TSV that a spreadsheet shows as they are."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
_ONE_LINE = str.maketrans("\t\r\n", "   ")


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value).lower()


def unguarded(cell: str) -> str:
    """Undoes `cell_text`. A cell that also ends in a quote is a quoted name."""
    return cell[1:] if not cell.endswith("'") and cell[:1] == "'" and cell_text(cell[1:]) == cell else cell


def delimited(rows: Iterable[Sequence[object]], delimiter: str) -> str:
    """In TSV, a row stays on one line, for `cut` and `awk`."""
    text = io.StringIO()
    texts = ([cell_text(value) for value in row] for row in rows)
    if delimiter == "\t":
        texts = ([cell.translate(_ONE_LINE) for cell in row] for row in texts)
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(texts)
    return text.getvalue()
