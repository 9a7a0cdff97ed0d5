"""Cells and rows that look like something else, and losses that must be told."""

import datetime
import json

import openpyxl
import pandas as pd
import pytest

import elasp

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")
DAY = datetime.date(2020, 6, 1)


def _ids(kb, query):
    return [each.id for each in kb.instances(query)]


def _notes(kb):
    return "\n".join(kb.warnings)


def _workbook(folder, heading, cells, epoch=datetime.datetime(1899, 12, 30)):
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in [["id", heading], *([f"r{place}", cell] for place, cell in enumerate(cells))]:
        book.active.append(row)
    book.save(folder / "w.xlsx")
    return folder / "w.xlsx"


def _package(write, path, *fields):
    schema = {"fields": [{"name": name, "type": kind} for name, kind in fields]}
    return write("datapackage.json", json.dumps({"resources": [{"name": "t", "path": path, "schema": schema}]}))


@pytest.mark.parametrize("note", ["Checked on:,,3 May 2021,,", "Checked by:,Ann,,,", "Stock,,,2021-05-03,"])
def test_a_sparse_row_above_the_header_is_a_note(note, write):
    kb = elasp.load(write("s.csv", f"{note}\ntool,kind,n,tag,tag\nsaw,a,1,x,y\naxe,b,2,x,z\nawl,b,3,y,z\n"))
    assert [each.name for each in kb.check().columns] == ["tool", "kind", "n", "tag", "tag_5"]


def test_labels_may_head_groups_and_the_warning_shows_one(write):
    text = ",Day:,,Night:,,\nid,low,high,low,high,\na,1,2,3,4,\nb,2,3,4,5,\n"
    assert "as in `Night: high`" in _notes(elasp.load(write("s.csv", text)))
    text = ",Price,,Stock\nid,Net,Gross,\na,1,2,3\nb,2,3,4\n"
    assert "as in `Price Gross`" in _notes(elasp.load(write("s.csv", text)))


@pytest.mark.parametrize(("heading", "last"), [("paid_on", 43983), ("since", DAY)])
def test_numbers_of_days(heading, last, tmp_path, cli):
    path = _workbook(tmp_path, heading, [43831, 36526, last])
    assert f"`43831` in `{heading}` is the day 2020-01-01" in _notes(elasp.load(path))
    cli("describe", path, "-o", tmp_path / "datapackage.json")
    for source in (path, tmp_path / "datapackage.json"):
        assert _ids(elasp.load(source), f"{heading} >= 2020-01-01") == ["r0", "r2"]


@pytest.mark.parametrize(("heading", "last"), [("salary", DAY), ("sales_to_date", 30000)])
def test_amounts_are_no_days(heading, last, tmp_path):
    kb = elasp.load(_workbook(tmp_path, heading, [*range(40000, 40009), last]))
    assert _ids(kb, f"{heading} = 40001") == ["r1"]


def test_days_from_1904(tmp_path):
    kb = elasp.load(_workbook(tmp_path, "since", [42369, DAY], datetime.datetime(1904, 1, 1)))
    assert _ids(kb, "since = 2020-01-01") == ["r0"]


def test_a_declared_date_takes_numbers_of_days(tmp_path, write):
    _workbook(tmp_path, "x", [367, DAY])
    kb = elasp.load(_package(write, "w.xlsx", ("id", "string"), ("x", "date")))
    assert _ids(kb, "x = 1901-01-01") == ["r0"]


def test_a_description_keeps_the_warning_of_values_left_out(write, tmp_path, cli):
    cli("describe", write("s.csv", "id,n\na,1\nb,2\nc,3\nd,ask\n"), "-o", tmp_path / "datapackage.json")
    assert "ask" not in (tmp_path / "datapackage.json").read_text()
    assert "`ask` in `n` is no number" in _notes(elasp.load(tmp_path / "datapackage.json"))


@pytest.mark.parametrize(("last", "reading"), [("1:87", "text"), ("1:160", "text"), ("1:45", "times")])
def test_scales_are_no_times(last, reading, write):
    kb = elasp.load(write("s.csv", f"id,x\na,1:12\nb,1:24\nc,1:43\nd,{last}\n"))
    assert kb.check().columns[1].reading == reading


def test_long_twins_are_shown_where_they_differ(write):
    start = "A sturdy little boat that has crossed the lake many times with "
    notes = _notes(elasp.load(write("s.csv", f"id,x\na,{start}Oars\nb,{start}oars\n")))
    assert "with oars` in `x`" in notes
    assert "with Oars`" in notes


def test_repeated_headers_are_counted(write):
    kb = elasp.load(write("s.csv", "id,n\na,1\nid,n\nb,2\nid,n\nc,3\n"))
    assert "s.csv:3: left out 2 repeated header rows" in _notes(kb)
    assert _ids(kb, "n >= 1") == ["a", "b", "c"]


@pytest.mark.parametrize("units", [",,-,", ",[-],-,–"])
def test_a_row_that_says_there_are_no_units(units, write):
    kb = elasp.load(write("s.csv", f"id,kind,n,m\n{units}\na,x,1,2\nb,y,2,3\n"))
    assert _ids(kb, "n >= 1") == ["a", "b"]
    assert "s.csv:2: read as a row of units" in _notes(kb)


def test_a_lost_order_is_told(tmp_path):
    ranks, words = (pd.Categorical(each, each, ordered=True) for each in ([3, 1], ["lo", "hi"]))
    pd.DataFrame({"rank": ranks, "word": words}).to_parquet(tmp_path / "t.parquet")
    notes = _notes(elasp.load(tmp_path / "t.parquet"))
    assert "categories in `rank` is lost" in notes
    assert "`word`" not in notes


def test_fields_of_one_name_are_one_column(write):
    write("s.csv", "id,skill,n,skill\na,weld,1,sew\nb,,2,weld\nc,sew,3,\n")
    fields = [("id", "string"), ("skill", "string"), ("n", "integer")]
    kb = elasp.load(_package(write, "s.csv", *fields, ("skill", "string")))
    assert _ids(kb, "skill some weld") == ["a", "b"]
    assert _ids(kb, "skill some sew and n < 3") == ["a"]
    with pytest.raises(elasp.InputError, match="must be alike"):
        elasp.load(_package(write, "s.csv", *fields, ("skill", "integer")))
