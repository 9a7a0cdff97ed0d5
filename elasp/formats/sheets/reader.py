"""Reads rows of cells as a sheet or as a table of assertions."""

from __future__ import annotations

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.sheets.layout import WIDEST_TABLE, find_layout
from elasp.formats.sheets.numerals import numeral
from elasp.formats.sheets.sheet import Sheet
from elasp.formats.tables.assertion_table import AssertionTable
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.rows import Row, find_delimiter, read_rows, rows_with_line_breaks, without_empty_columns


def read_table(text: str, source: str) -> TableDocument:
    separator = find_delimiter(text)
    rows = rows_with_line_breaks(text) if separator == "\t" else None
    comments: list[Row] = []
    rows = rows or list(read_rows(text, source, separator, comments))
    document = TableDocument(source)
    if rows and len(rows[0][1]) > WIDEST_TABLE:
        _review_comments(comments, rows, document)
    return read_cells(rows, document, separator)


def _review_comments(comments: list[Row], rows: list[Row], document: TableDocument) -> None:
    """One that is as wide as the sheet may be none: a header such as `# of rooms`, or a row."""
    start, first = rows[0]
    wide = [(line, cells) for line, cells in comments if len(cells) == len(first) and any(cells[1:])]
    if lines := [line for line, _ in wide if line > start]:
        document.warnings.append(f"{document.place(lines[0])}: left out {count(len(lines), 'row')} marked with `# `")
    if any(map(numeral, first)):
        rows[:0] = [row for row in wide if row[0] == start - 1]


def read_cells(rows: list[Row], document: TableDocument, separator: str = "") -> TableDocument:
    if not rows:
        raise InputError("the file has no data rows", document.source)
    # How far each row reached with its empty cells.
    widths = [len(cells) for _, cells in rows]
    margin = min(next(index for index, cell in enumerate(cells) if cell) for _, cells in rows)
    layout = find_layout(without_empty_columns(rows))
    if layout.note:
        line = next(line for line, cells in rows if len(cells) > 1)
        document.warnings.append(f"{document.place(line)}: {layout.note}")
    if layout.header is None:
        document.fill = AssertionTable(document, rows, separator).fill
        return document
    if layout.header:
        document.warnings.append(f"{document.place(rows[0][0])}: read as a title, not as data")
    rows, widths = rows[layout.header :], [each - margin for each in widths[layout.header :]]
    # Editors trim tabs at the ends of lines.
    _check_widths(rows, widths, document, may_be_short=separator == "\t" or layout.may_repeat)
    document.fill = Sheet(document, rows, layout, separator).fill
    return document


def _check_widths(rows: list[Row], widths: list[int], document: TableDocument, may_be_short: bool) -> None:
    named = len(rows[0][1])
    short = []
    for (line, cells), width in zip(rows, widths, strict=True):
        if len(cells) > widths[0]:
            cause = f"the row has {len(cells)} cells and the header {named}; quote a cell that holds the separator"
            raise InputError(cause, document.source, line)
        if width < named:
            short.append((f"the row has {count(width, 'cell')} and the header {named}", line))
    if short:
        cause, line = short[0]
        if not may_be_short:
            raise InputError(f"{cause}; an empty cell needs its separator too", document.source, line)
        document.warnings.append(
            f"{document.place(line)}: {cause}. The last cells of {count(len(short), 'such row')} were read as empty"
        )
