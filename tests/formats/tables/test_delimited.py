"""The grid that pyarrow gives, against Python's own reader of CSV."""

import csv
import io
import random
import subprocess
import sys

import pytest
from support import ROOT, SAMPLES

import elasp
from elasp.formats.tables.sources import delimited

CELLS = ["a", "b", "7", "", "", " c ", "é", '"x,y"', '"two\nlines"', '"say ""hi"""', '5" nail', '""']


def _expected(text):
    reader, line = csv.reader(io.StringIO(text), skipinitialspace=True), 1
    for cells in reader:
        if any(cells := [cell.strip() for cell in cells]):
            yield line, len(cells), "\0".join(cells).rstrip("\0").split("\0")
        line = reader.line_num + 1


@pytest.mark.parametrize("block", [16, 128, 1 << 20])
def test_rows_and_lines_are_those_of_the_csv_module(monkeypatch, block):
    monkeypatch.setattr(delimited, "_BLOCK_BYTES", block)
    chance = random.Random(block)
    for _ in range(100):
        cells = CELLS + [' "p,q"'] * (chance.random() < 0.1)
        widths = chance.choices([3, 0, 1, 2, 5], [12, 1, 1, 1, 1], k=chance.randint(0, 60))
        text = "h,i,j\n" + "\n".join(",".join(chance.choices(cells, k=width)) for width in widths)
        grid = delimited.read_grid(text, "s.csv", ",")
        rows = [(line, width, row) for (line, row), width in zip(grid.rows(100), grid.widths, strict=True)]
        assert rows == list(_expected(text))


def test_lines_hold_in_a_long_file():
    text = "id,n\n" + "a,1\n" * 150_000 + "\nb\n" + "c,2\n" * 150_000 + "d,3,4"
    grid = delimited.read_grid(text, "s.csv", ",")
    assert grid.take(grid.widths != 2).rows(9) == [(150_003, ["b"]), (300_004, ["d", "3", "4"])]


def test_one_very_wide_row_is_refused():
    with pytest.raises(elasp.InputError, match="10,001 cells") as caught:
        delimited.read_grid("a,b\n" * 10_000 + "x," * 10_000, "s.csv", ",")
    assert caught.value.line == 10_001


def test_only_tables_import_pyarrow_and_none_imports_pandas():
    script = (
        "import sys, elasp\nfor path in sys.argv[1:]:\n"
        "    elasp.load(path, cache=False); print('pyarrow' in sys.modules, 'pandas' in sys.modules)"
    )
    command = [sys.executable, "-c", script, SAMPLES / "flats.el", SAMPLES / "flats.csv"]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout
    assert shown.splitlines() == ["False False", "True False"]
