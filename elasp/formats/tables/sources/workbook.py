"""Reads the sheets of an Excel or OpenDocument workbook."""

from __future__ import annotations

import contextlib
import datetime
import io
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.cells.cells import name_of
from elasp.formats.tables.cells.moments import Elapsed
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.description import Declaration
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.reader import read_cells
from elasp.formats.tables.rows import Row
from elasp.formats.tables.sources.containers.container import Container, Findings, Place
from elasp.formats.tables.sources.grid import Grid
from elasp.formats.text import OFFICE_MARK, clean
from elasp.logic.names import Kind

# Excel shows no more, and what lies beyond is the noise of binary fractions.
_DIGITS = 15
_LONGEST_HEADING = 50
_MOST_COVERS = 20
_COVER = re.compile(
    r"(?:table of )?contents?|cover(?:.?(?:sheet|page))?|read.?me|notes?|about|info(?:rmation)?|index|meta.?data"
    r"|intro(?:duction)?|instructions?|legend|title(?:.?page)?|guidance|toc|inhalt|deckblatt",
    re.IGNORECASE,
)


class _Sheet(NamedTuple):
    name: str
    rows: list[Row]
    unsaved: list[Place]
    epoch: int


def read_workbook(data: bytes, source: str, wanted: tuple[str, ...] = ()) -> list[TableDocument]:
    """Each of several sheets is a table of its name. One alone is named by the file."""
    sheets, others = _Workbook(data, source).chosen(wanted)
    is_alone = len(sheets) == 1
    documents = [
        TableDocument(source, part=each.name * bool(others or not is_alone), epoch=each.epoch) for each in sheets
    ]
    if others and (not wanted or "all" in wanted):
        read = f"the sheet `{sheets[0].name}`" if is_alone else count(len(sheets), "sheet")
        documents[0].warnings.append(
            f"{TableDocument(source).place()}: read {read}, and left out {count(len(others), 'other')}: "
            f"{_names(others)}. Choose with --sheet NAME" + " or --sheet all" * (not wanted)
        )
    for sheet, document in zip(sheets, documents, strict=True):
        _note_unsaved(sheet, document)
        read_cells(Grid.of(sheet.rows), document, declared=Declaration(None if is_alone else sheet.name.strip()))
        _name_uncalculated(sheet, document)
    return documents


def sheet_grid(data: bytes, source: str, wanted: str | int) -> tuple[Grid, TableDocument]:
    """The cells of one sheet, which is given by its name or its number."""
    sheet, has_others = _Workbook(data, source).one(wanted)
    _note_unsaved(sheet, document := TableDocument(source, part=sheet.name * has_others, epoch=sheet.epoch))
    return Grid.of(sheet.rows), document


def _names(sheets: list[str], most: int = 5) -> str:
    return listing([f"`{each}`" for each in sheets], most)


def _note_unsaved(sheet: _Sheet, document: TableDocument) -> None:
    if cells := [f"{_letters(column)}{row + 1}" for row, column in sheet.unsaved]:
        document.gaps.append(
            f"{document.place()}: left out {count(len(cells), 'formula')} with no saved result: {listing(cells)}. "
            "Have a spreadsheet program calculate the workbook, and save it"
        )


def _name_uncalculated(sheet: _Sheet, document: TableDocument) -> None:
    """A column of nothing but such formulas can still be asked about, and has no answers."""
    places = {column for _, column in sheet.unsaved}
    written = {" ".join(cells[each].split()) for _, cells in sheet.rows for each in places if each < len(cells)}
    for cells in document.unfilled.columns if isinstance(document.unfilled, Sheet) else ():
        if cells.heading and cells.heading in written and not cells.parts:
            document.names[Kind.DATA_PROPERTY][name_of(cells.heading)] = None


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _container(data: bytes, source: str) -> Container:
    if data.startswith(OFFICE_MARK):
        from elasp.formats.tables.sources.containers.xls import Xls

        return Xls(data, source)
    from elasp.formats.tables.sources.containers.ods import Ods, is_ods
    from elasp.formats.tables.sources.containers.xlsx import Xlsx

    return Ods(data, source) if is_ods(data, source) else Xlsx(data, source)


class _Workbook:
    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        self._container = _container(data, source)
        with self._guarded():
            self._book = self._opened()
            sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self._all = list(dict.fromkeys(each.name for each in sheets))
        self._shown = list(dict.fromkeys(each.name for each in sheets if each.visible == SheetVisibleEnum.Visible))

    def _opened(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(self._container.packed()))

    @contextlib.contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A panic in the library is no `Exception`, and its class cannot be imported.
            if (
                isinstance(error, (CalamineError, ValueError, OverflowError))
                or type(error).__name__ == "PanicException"
            ):
                raise self._container.damaged(str(error)) from None
            raise

    def chosen(self, wanted: tuple[str, ...]) -> tuple[list[_Sheet], list[str]]:
        """The sheets to read, and the names of the others."""
        named = {self._named(each) for each in wanted if each != "all"}
        if not (named or self._shown):
            raise InputError("the workbook has no visible sheet", self._source)
        if wanted:
            read = self._read(
                [each for each in self._all if each in named or ("all" in wanted and each in self._shown)]
            )
        else:
            read = []
            for name in self._shown[:_MOST_COVERS]:
                read += self._read([name])
                if _holds_table(read[-1]):
                    break
        sheets = [each for each in read if each.name in named or _holds_table(each)]
        sheets = sheets or [max(read, key=lambda each: (bool(_wide_rows(each)), bool(each.rows)))]
        if empty := [each.name for each in sheets if not each.rows]:
            raise InputError(f"the sheet `{empty[0]}` is empty", self._source)
        names = {each.name for each in sheets}
        return sheets, [each for each in self._all if each not in names]

    def one(self, wanted: str | int) -> tuple[_Sheet, bool]:
        """With whether there are others."""
        name = (
            self._all[wanted - 1] if isinstance(wanted, int) and wanted <= len(self._all) else self._named(str(wanted))
        )
        return self._read([name])[0], len(self._all) > 1

    def _named(self, name: str) -> str:
        if name in self._all:
            return name
        if alike := [each for each in self._all if each.strip().casefold() == name.strip().casefold()]:
            return alike[0]
        raise InputError(f"the workbook has no sheet `{name}`, only {_names(self._all, 20)}", self._source)

    def _read(self, names: list[str]) -> list[_Sheet]:
        with self._guarded():
            findings = [self._container.admit(each) for each in names]
            book = self._opened() if self._container.grows else self._book
            return [
                _Sheet(name, _rows(book.get_sheet_by_name(name), found), found.unsaved, self._container.epoch)
                for name, found in zip(names, findings, strict=True)
            ]


def _wide_rows(sheet: _Sheet) -> list[list[str]]:
    """The cells of the first rows that have several."""
    return [cells for _, row in sheet.rows[:200] if len(cells := list(filter(None, row))) > 1]


def _holds_table(sheet: _Sheet) -> bool:
    """A cover has lines of text, and perhaps pairs such as an author or the titles of the other sheets."""
    if len(wide := _wide_rows(sheet)) < 2:
        return False
    numbered = sum(any(isinstance(cell, Stored) for cell in cells[1:]) for cells in wide)
    if wide[0][0].lower() == "id" or 2 * numbered >= len(wide) or 2 * sum(len(cells) > 3 for cells in wide) > len(wide):
        return True
    is_form = 2 * sum(cells[0].endswith(":") for cells in wide) > len(wide)
    return not (is_form or _COVER.fullmatch(sheet.name.strip()) or 3 * len(wide) < len(sheet.rows[:200]))


def _rows(sheet: CalamineSheet, findings: Findings) -> list[Row]:
    table = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    width = len(table[0]) if table else 0
    for row, column in findings.unsaved:
        if row < len(table) and column < width:
            table[row][column] = ""
    if findings.errors:
        height, wider = (max(places) + 1 for places in zip(*findings.errors, strict=True))
        table += [[] for _ in range(height - len(table))]
        table = [cells + [""] * (max(width, wider) - len(cells)) for cells in table]
        for (row, column), error in findings.errors.items():
            table[row][column] = error
    if merges := sheet.merged_cell_ranges or findings.merges:
        _fill_merges(table, merges)
    return [(line, cells) for line, cells in enumerate(table, 1) if any(cells)]


def _fill_merges(table: list[list[str]], merges: list[tuple[Place, Place]]) -> None:
    """A merged cell holds for each of its rows and columns. It brings none into use, and a title stays one cell."""
    filled = [sum(map(bool, cells)) for cells in table]
    is_used = list(map(any, zip(*table, strict=True)))
    # Merges do not overlap, which bounds the work.
    room = len(table) * len(is_used)
    for (top, left), (bottom, right) in merges:
        rows, columns = range(top, min(bottom + 1, len(table))), range(left, min(right + 1, len(is_used)))
        room -= len(rows) * len(columns)
        if room < 0:
            raise ValueError("its merged cells overlap")
        if not (rows and columns and (value := table[top][left])):
            continue
        is_title = filled[top] == 1 and (len(value) > _LONGEST_HEADING or not any(is_used[:left]))
        for row in filter(filled.__getitem__, rows):
            for column in filter(is_used.__getitem__, columns[:1] if is_title else columns):
                table[row][column] = value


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
