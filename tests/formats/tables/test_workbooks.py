"""Excel workbooks, as openpyxl writes them."""

import datetime
import io
import random
import zipfile

import openpyxl
import pytest

import elasp
from elasp.formats.loading import load_ontology
from elasp.formats.tables.sources import archive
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
    text = "id,n,built,lift,mixed\n1,0.8,2020-01-02,yes,1.234\n007,0.0000001,2020-01-02T03:04:00,no,2.5\n"
    assert _read(_saved(rows)) == _read(f"{text}12345678901234,12,,,100000000000000000000".encode())


def test_what_is_left_out_is_named():
    def edit(workbook):
        workbook.create_sheet("Lists", 0).sheet_state = "hidden"
        workbook.create_sheet("Old")
        workbook["Sheet"].merge_cells("B3:B4")

    said, notes = _read(_saved([[], ROWS[0], ["a", "Loft", "#DIV/0!", 62], ["b", None, 450, "=1+1"]], edit))
    assert said == _read(b"id,type,rent,size\na,Loft,,62\nb,Loft,450,")[0]
    assert "left out 2 others: `Lists`, `Old`" in notes
    assert "w.xlsx:3: `#DIV/0!` in `rent`" in notes
    assert "1 formula with no saved result: D4" in notes


def test_limits(monkeypatch):
    with pytest.raises(elasp.InputError, match="spans 1,048,576 rows and 16,384 columns"):
        _read(_saved(ROWS, lambda workbook: workbook.active.cell(1048576, 16384, "x")))
    formatted = _saved(ROWS, lambda workbook: setattr(workbook.active.cell(1048576, 99), "number_format", "0.0"))
    assert _read(formatted) == _read(_saved(ROWS))
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 1 << 20)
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
