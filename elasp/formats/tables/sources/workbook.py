"""Reads the first sheet of an Excel workbook."""

from __future__ import annotations

import datetime
import io
from decimal import Decimal

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.cells.moments import Elapsed
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.reader import read_cells
from elasp.formats.tables.rows import Row
from elasp.formats.tables.sources.archive import Archive
from elasp.formats.tables.sources.grid import Grid
from elasp.formats.text import clean

# Excel shows no more, and what lies beyond is the noise of binary fractions.
_DIGITS = 15


def read_workbook(data: bytes, source: str, wanted: tuple[str, ...] = ()) -> list[TableDocument]:
    document, archive = TableDocument(source), Archive(data, source)
    try:
        sheets = CalamineWorkbook.from_filelike(io.BytesIO(archive.packed())).sheets_metadata
        shown = (
            each for each in sheets if (each.typ, each.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        )
        if (first := next(shown, None)) is None:
            raise InputError("the workbook has no visible sheet", source)
        unsaved = archive.admit(first.name)
        rows = _rows(CalamineWorkbook.from_filelike(io.BytesIO(archive.packed())).get_sheet_by_name(first.name))
    except BaseException as error:
        # A panic in the library is no `Exception`, and its class cannot be imported.
        if isinstance(error, (CalamineError, ValueError, OverflowError)) or type(error).__name__ == "PanicException":
            raise InputError(f"the workbook is damaged: {str(error)[:100]}", source) from None
        raise
    others = [f"`{each.name}`" for each in sheets if each.name != first.name]
    if not rows:
        raise InputError(f"the first sheet, `{first.name}`, is empty" + "; no other is read" * bool(others), source)
    if others:
        document.warnings.append(
            f"{document.place()}: read the sheet `{first.name}`, and left out {count(len(others), 'other')}: "
            + listing(others)
        )
    if unsaved:
        document.gaps.append(
            f"{document.place()}: left out {count(len(unsaved), 'formula')} with no saved result: {listing(unsaved)}. "
            "Open the workbook in a spreadsheet program, and save it"
        )
    return [read_cells(Grid.of(rows), document)]


def _rows(sheet: CalamineSheet) -> list[Row]:
    table = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    # Cells that are merged down a column say the same of each row. Merges do not overlap, which bounds the work.
    filled: set[tuple[int, int]] = set()
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom + 1, len(table))):
            if (row, left) in filled or left >= len(table[row]) or not any(table[row]):
                break
            filled.add((row, left))
            table[row][left] = table[top][left]
    return [(line, cells) for line, cells in enumerate(table, 1) if any(cells)]


def _text(value: object) -> str:
    if isinstance(value, str):
        return clean(value).replace("\0", "").strip()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (int, float)):
        number = Decimal(int(value) if abs(value) < 2**53 and value == int(value) else f"{value:.{_DIGITS}g}")
        return Stored(format(number, "f")) if number.is_finite() else "#NUM!"
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat().removesuffix("T00:00:00")
    return Elapsed(value) if isinstance(value, datetime.timedelta) else str(value)
