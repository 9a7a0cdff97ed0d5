"""Workbooks, as openpyxl, XlsxWriter, xlwt and odfpy write them."""

import datetime
import io
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

import elasp
from elasp.formats.loading import load_ontology
from elasp.formats.tables.sources.containers import container
from elasp.logic.printing import show_axiom

ROWS = [["id", "type", "rent", "size"], ["a", "Loft", 810, 62], ["b", "Studio", 450, 24]]


def _saved(rows, edit=lambda workbook: None):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append(row)
    edit(workbook)
    workbook.save(data)
    return data.getvalue()


def _with_parts(data, change):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return changed.getvalue()


def _read(data):
    document = load_ontology([("w.xlsx", data)]).documents[0]
    return [show_axiom(each) for each, _ in document.located_axioms()], "\n".join(document.warnings + document.gaps)


def test_a_workbook_says_what_its_csv_says():
    rows = [
        ["id", "n", "built", "lift", "mixed"],
        [1.0, 0.1 + 0.7, datetime.date(2020, 1, 2), True, 1.234],
        ["007", 1e-7, datetime.datetime(2020, 1, 2, 3, 4), False, "2,5"],
        [12345678901234, " 12 ", None, None, 1e20],
    ]
    csv = "id,n,built,lift,mixed\n1,0.8,2020-01-02,yes,1.234\n007,0.0000001,2020-01-02T03:04:00,no,2.5\n"
    assert _read(_saved(rows)) == _read(f"{csv}12345678901234,12,,,100000000000000000000".encode())


def test_what_is_left_out_is_named():
    def edit(workbook):
        workbook.create_sheet("Lists", 0).sheet_state = "hidden"
        workbook.create_sheet("Old")
        workbook["Sheet"].merge_cells("B3:B4")

    said, notes = _read(_saved([[], ROWS[0], ["a", "Loft", "#DIV/0!", 62], ["b", None, 450, "=1+1"]], edit))
    assert said == _read(b"id,type,rent,size\na,Loft,,62\nb,Loft,450,")[0]
    assert "left out 2 others: `Lists`, `Old`" in notes
    assert "w.xlsx[Sheet]:3: `#DIV/0!` in `rent`" in notes
    assert "1 formula with no saved result: D4" in notes


def test_limits(monkeypatch):
    with pytest.raises(elasp.InputError, match="spans 1,048,576 rows and 16,384 columns"):
        _read(_saved(ROWS, lambda workbook: workbook.active.cell(1048576, 16384, "x")))
    formatted = _saved(ROWS, lambda workbook: setattr(workbook.active.cell(1048576, 99), "number_format", "0.0"))
    assert _read(formatted) == _read(_saved(ROWS))
    monkeypatch.setattr(container, "MAX_UNPACKED_BYTES", 1 << 20)
    padded = _with_parts(_saved(ROWS), lambda part: part.replace(b"<sheetData>", b"<sheetData>" + b" " * (1 << 20)))
    for data in (padded, _saved([["x" * 30_000] * 40])):
        with pytest.raises(elasp.InputError, match="limit of 1 MiB"):
            _read(data)


def test_damage_is_an_input_error():
    data, chance = _saved(ROWS), random.Random(1)
    with pytest.raises(elasp.InputError, match="cut off"):
        _read(data[:-100])

    def damaged(part):
        place = chance.randrange(len(part))
        return part[:place] + part[place + chance.choice([0, 0, 0, 1, 9, 9999]) :]

    refused = 0
    for _ in range(100):
        place = chance.randrange(4, len(data))
        for each in (_with_parts(data, damaged), data[:place] + b"\xff" + data[place + 1 :]):
            try:
                _read(each)
            except elasp.InputError:
                refused += 1
    assert refused > 50


def _xlsx(sheets, merges=()):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for merge in merges:
                sheet.merge_range(*merge, "")
            for row, column, value in _cells(rows):
                if value == "#N/A":
                    sheet.write_formula(row, column, "=NA()", None, value)
                else:
                    sheet.write(row, column, value)
    return data.getvalue()


def _xls(sheets, merges=()):
    workbook, data = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in merges:
            sheet.merge(top, bottom, left, right)
        for row, column, value in _cells(rows):
            if value == "#N/A":
                sheet.row(row).set_cell_error(column, 42)
            else:
                sheet.write(row, column, xlwt.Formula(value[1:]) if str(value)[0] == "=" else value)
    workbook.save(data)
    return data.getvalue()


def _ods(sheets, merges=()):
    workbook, data = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}
    for name, rows in sheets.items():
        workbook.spreadsheet.addElement(sheet := table.Table(name=name))
        for row, values in enumerate(rows):
            sheet.addElement(line := table.TableRow())
            for column, value in enumerate(values):
                down, across = spans.get((row, column), (1, 1))
                line.addElement(cell := table.TableCell(numberrowsspanned=down, numbercolumnsspanned=across))
                if isinstance(value, int):
                    cell.setAttribute("valuetype", "float")
                    cell.setAttribute("value", value)
                elif value and value[0] == "=":
                    cell.setAttribute("formula", value)
                elif value:
                    cell.setAttribute("valuetype", "string")
                    cell.addElement(text.P(text=value))
    workbook.save(data)
    error = b'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#'
    return _with_parts(data.getvalue(), lambda part: part.replace(b'office:value-type="string"><text:p>#', error))


def _cells(rows):
    return [(row, at, each) for row, cells in enumerate(rows) for at, each in enumerate(cells) if each is not None]


each_kind = pytest.mark.parametrize("save", [_xlsx, _xls, _ods])


@each_kind
def test_merges_errors_and_formulas(save):
    rows = [
        ["Cabins and what they cost"],
        ["id", "name", "price", None, "sum"],
        [None, None, "low", "high"],
        ["a", "#N/A", 30, None, "=1+1"],
        ["b", "Birch", None, None, 5],
        ["c", "Cedar", 40, 50, "=1+2"],
    ]
    said, notes = _read(save({"S": rows}, [(0, 0, 0, 4), (1, 0, 2, 0), (1, 2, 1, 3), (3, 2, 4, 3)]))
    assert said == _read(b"id,price low,price high,sum\na,30,30,\nb,30,30,5\nc,40,50,")[0]
    assert "w.xlsx:4: `#N/A` in `name` is an error" in notes
    assert "2 formulas with no saved result: E4, E6" in notes


BOOK = {
    "Front": [["Harbour list"], ["Kept by:", "the warden"], ["Since:", "long ago"]],
    "boats": [["id", "pier_id", "length"], [1, 2, 9], [2, 1, 14]],
    "piers": [["id", "side"], [1, "Öst"], [2, "Väst"]],
}


@each_kind
def test_choosing_sheets(save, tmp_path):
    (path := tmp_path / "harbour.xls").write_bytes(save(BOOK))

    def found(query, *sheets):
        return [each.id.strip("'") for each in elasp.load(path, sheets=sheets).instances(query)]

    assert found("length > 10") == found("length > 10", "Boats") == ["2"]
    assert found("pier_id some (side some Väst)", "all") == ["boats_1"]
    assert found("pier_id some (side some Öst)", "piers", "boats") == ["boats_2"]
    assert "left out 1 other: `Front`" in elasp.load(path, sheets="all").warnings[0]
    with pytest.raises(elasp.InputError, match="no sheet `ships`, only `Front`, `boats`, `piers`"):
        found("Thing", "ships")
    path.write_bytes(save(BOOK | {"crew": [["id", "age"], ["x", 1], ["x", 2]]}))
    with pytest.raises(elasp.InputError, match=r"harbour.xls:3: in `crew`, the id `x`"):
        found("Thing", "all")


def test_long_shared_strings_in_xls():
    rows = [["id", "x"], *([f"r{each}", "aЖ"[each % 2] * 3000 + str(each)] for each in range(20))]
    assert _read(_xls({"S": rows})) == _read(_xlsx({"S": rows}))


def test_limits_of_xls_and_ods(monkeypatch):
    def repeated(old, new):
        return _with_parts(_ods({"S": ROWS}), lambda part: part.replace(old, new))

    for data in (
        _xls({"S": [*ROWS, *[[]] * 65_000, [None] * 255 + ["x"]]}),
        repeated(b"<table:table-row", b'<table:table-row table:number-rows-repeated="999999999"'),
        repeated(b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="999999999"'),
        repeated(b"Loft", b'<text:s text:c="2000000000"/>'),
    ):
        with pytest.raises(elasp.InputError, match="limit"):
            _read(data)
    blank = b'<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row></table:table>'
    assert _read(repeated(b"</table:table>", blank)) == _read(_saved(ROWS))
    monkeypatch.setattr(container, "MAX_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(elasp.InputError, match="limit of 1 MiB"):
        _read(_xls({"S": [["x" * 30_000] * 40]}))


def test_a_damaged_xls_is_an_input_error():
    data, chance, refused = _xls(BOOK), random.Random(2), 0
    for _ in range(300):
        changed = bytearray(data)
        for _ in range(8):
            changed[chance.randrange(4, len(data))] = chance.choice([0, 1, 127, 255])
        try:
            _read(bytes(changed))
        except elasp.InputError:
            refused += 1
    assert refused > 50


def test_a_column_that_was_never_calculated_has_no_answers(tmp_path):
    (path := tmp_path / "w.xlsx").write_bytes(_xlsx({"S": [["id", "n", "twice"], ["a", 4, "=2*B2"]]}))
    kb = elasp.load(path)
    assert not list(kb.instances("twice <= 100"))
    assert "no saved result: C2" in " ".join(kb.warnings)
