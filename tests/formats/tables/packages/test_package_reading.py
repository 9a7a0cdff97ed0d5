"""A Data Package is read as its schemas and dialects say."""

import json
import re
import sqlite3
import zipfile

import pytest

import elasp


@pytest.fixture
def load(tmp_path):
    def load(*resources, cache=False, **files):
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / name.replace("_", ".")).write_bytes(data)
        (tmp_path / "datapackage.json").write_text(json.dumps({"resources": resources}))
        return elasp.load(tmp_path / "datapackage.json", cache=cache)

    return load


def _resource(*fields, name="t", **more):
    schema = {"fields": [{"name": "id"}, *fields]} | more.pop("schema", {})
    return {"name": name, "path": f"{name}.csv", "schema": schema} | more


def _found(kb, query):
    return "".join(sorted(each.id for each in kb.instances(query)))


def _notes(kb):
    kb.check()
    return "\n".join(kb.warnings)


ORDER = {"categories": ["lo", "mid", "hi"], "categoriesOrdered": True}
CODES = {"categories": [{"value": 2, "label": "Bad"}, {"value": 1, "label": "Good"}], "categoriesOrdered": True}


@pytest.mark.parametrize(
    ("field", "cells", "query", "expected"),
    [
        ({"type": "string"}, ["10", "20", "NA"], "x some '10' or x some NA", "ac"),
        ({}, ["p|q", "p", "q"], "x some p", "b"),
        ({"type": "integer"}, ["007", "+8", "-1"], "x >= 7", "ab"),
        ({"type": "number", "decimalChar": ",", "groupChar": "."}, ["1.234", "1,234", "2.000,5"], "x > 1000", "ac"),
        ({"type": "number", "bareNumber": False}, ["EUR 95", "95%", "-$95"], "x = 95", "ab"),
        ({"type": "number", "missingValues": ["-99"]}, ["-99", "-5", "1e3"], "x < 0", "b"),
        ({"type": "year"}, ["1999", "2004", ""], "x > 2000", "b"),
        ({"type": "boolean"}, ["1", "0", "TRUE"], "x", "ac"),
        ({"type": "boolean", "trueValues": ["ja"], "falseValues": ["nein"]}, ["nein", "ja", "1"], "x", "b"),
        ({"type": "date", "format": "%d%m%Y"}, ["01022021", "02012021", ""], "x >= 2021-02-01", "a"),
        ({"type": "date", "format": "any"}, ["01/02/2021", "01/31/2021", "3/1/2021"], "x >= 2021-02-01", "c"),
        ({"type": "datetime"}, ["2021-01-01T23:00:00-02:00", "2021-01-01T23:00:00Z", ""], "x >= 2021-01-02", "a"),
        ({"type": "time", "format": "%Hh%M"}, ["09h30", "17h00", ""], "x < 12:00", "a"),
        ({"type": "yearmonth"}, ["2020-12", "2021-03", ""], "x >= 2021-01-01", "b"),
        ({"type": "list", "delimiter": "/"}, ["p/q", "q", "r|q"], "x some q", "ab"),
        ({"type": "list", "itemType": "integer"}, ["1,200", "3", "300"], "x >= 200", "ac"),
        ({"type": "array"}, ['["p", "q"]', '["p, q"]', "[]"], "x some q", "a"),
        (ORDER, ["hi", "lo", "mid"], "x >= mid", "ac"),
        ({"type": "integer"} | CODES, ["1", "2", "1"], "x > Bad", "ac"),
        (
            {"type": "any", "elasp": {"type": "date", "dayFirst": True}},
            ["1/2/21", "2 Jan 2021", ""],
            "x > 2021-01-15",
            "a",
        ),
    ],
)
def test_a_field_is_read_by_its_type(load, field, cells, query, expected):
    text = "id\tx\n" + "".join(f"{name}\t{cell}\n" for name, cell in zip("abc", cells, strict=True))
    assert _found(load(_resource({"name": "x"} | field), t_csv=text), query) == expected


def test_a_cell_that_breaks_its_type_is_counted(load):
    kb = load(_resource({"name": "x", "type": "number"}), t_csv='id,x\na,"1,234"\nb,5\n')
    assert _found(kb, "x > 0") == "b"
    assert "t.csv:2: `1,234` in `x` is no number" in _notes(kb)
    assert not kb.complete


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ({"headerRows": [2, 3], "commentRows": [5]}, '"A\ntitle"\nid,net\n,rent\na,1\nsum,7\nb,6\n'),
        ({"header": False, "delimiter": ":"}, "a:1\nb:6\n"),
        ({"commentChar": "%", "quoteChar": "'"}, "% note\nid,net rent\n'a',1\n%c,9\n'b',6\n"),
        ({"csv": {"delimiter": "§", "nullSequence": "\\N"}}, "net rent§id\n1§a\n6§b\n"),
        ({"lineTerminator": "~"}, "id,net rent~a,1~b,6"),
    ],
)
def test_a_dialect_finds_the_rows(load, dialect, text):
    kb = load(_resource({"name": "net rent", "type": "integer"}, dialect=dialect), t_csv=text)
    assert (_found(kb, "Thing"), _found(kb, "'net rent' > 5"), _notes(kb)) == ("ab", "b", "")


def test_encodings_parts_and_files_of_schemas(load):
    schema = json.dumps({"fields": [{"name": "id"}, {"name": "town"}]})
    resource = {"name": "t", "path": ["a.csv", "b.csv"], "encoding": "cp1250", "schema": "s.json"}
    kb = load(resource, a_csv="id,town\na,Łódź".encode("cp1250"), b_csv="id,town\nb,Ulm\n", s_json=schema)
    assert (_found(kb, "Thing"), _found(kb, "town some 'Łódź'"), _notes(kb)) == ("ab", "a", "")


@pytest.mark.parametrize("own", ["", "self", "staff"])
def test_inline_tables_are_linked_by_their_foreign_keys(load, own):
    keys = [
        {"fields": "boss", "reference": {"resource": own, "fields": "nr"}},
        {"fields": ["at"], "reference": {"resource": "sites", "fields": ["code"]}},
    ]
    staff = {"name": "staff", "data": [{"nr": 1, "at": "N"}, {"nr": 2, "boss": 1, "at": "S"}]}
    sites = {"name": "sites", "data": [["id", "code", "size"], ["x", "N", 1.5], ["y", "S", 9]]}
    kb = load(staff | {"schema": {"primaryKey": "nr", "foreignKeys": keys}}, sites)
    assert _found(kb, "boss some (at some (size < 2))") == "staff_2"


def test_resources_may_be_sheets_databases_and_parquet(load, tmp_path):
    import openpyxl
    import pyarrow.parquet

    book = openpyxl.Workbook()
    for row in (["id", "x"], ["a", 1.5], ["b", 7]):
        book.active.append(["other", "cells"])
        (book["Data"] if "Data" in book else book.create_sheet("Data")).append(row)
    book.save(tmp_path / "w.xlsx")
    pyarrow.parquet.write_table(pyarrow.table({"id": ["c", "d"], "x": ["1,5", "7"]}), tmp_path / "p.parquet")
    database = sqlite3.connect(tmp_path / "d.sqlite")
    database.executescript("create table u(a); create table v(id, x); insert into v values ('e', 1.5), ('f', 7)")
    database.close()
    field = {"name": "x", "type": "number", "decimalChar": ","}
    kb = load(
        _resource(field, name="w", path="w.xlsx", dialect={"sheetName": "Data"}),
        _resource(field, name="p", path="p.parquet"),
        _resource(field, name="d", path="d.sqlite", dialect={"table": "v"}),
    )
    assert (_found(kb, "x = 1.5"), _found(kb, "Thing")) == ("ace", "abcdef")


def test_a_package_may_be_zipped_and_in_yaml(tmp_path):
    fields = "[{name: id}, {name: x, type: boolean, trueValues: [1]}]"
    with zipfile.ZipFile(tmp_path / "p.zip", "w") as archive:
        archive.writestr("p/datapackage.yml", f"resources:\n- path: data/t.csv\n  schema:\n    fields: {fields}")
        archive.writestr("p/data/t.csv", "id,x\na,0\nb,1\n")
    assert _found(elasp.load(tmp_path / "p.zip"), "x") == "b"


def test_a_changed_resource_is_read_again(load, tmp_path):
    resource = _resource({"name": "x", "type": "integer"})
    assert _found(load(resource, cache=True, t_csv="id,x\na,1\nb,2\n"), "x > 1") == "b"
    kb = load(resource, cache=True, t_csv="id,x\na,2\nb,1\n")
    assert _found(kb, "x > 1") == "a"
    assert tmp_path / "t.csv" in kb.files


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"path": "../t.csv"}, "stay inside the package's folder"),
        ({"schema": "../s.json"}, "stay inside the package's folder"),
        ({"path": "https://example.invalid/t.csv"}, "is a URL"),
        ({"path": "gone.csv"}, "in the resource `t`, there is no file `gone.csv`"),
        ({"encoding": "klingon"}, "no known encoding"),
        ({"dialect": {"delimiter": "::"}}, "must each be one character"),
        ({"dialect": {"headerRows": [0]}}, "count from 1"),
        ({"elasp": {"lable": "x"}}, "has no setting `lable`"),
        ({"schema": {"fields": [{"name": "x", "type": "float"}]}}, "field `x` of the resource `t`, `type` is `float`"),
        ({"schema": {"fields": [{"name": "a"}, {"name": "b"}, {"name": "c"}]}}, "2 cells, and the schema 3 fields"),
        ({"schema": {"primaryKey": "x"}}, "t.csv:3: the id `1` is also in line 2"),
        ({"schema": {"primaryKey": "y"}}, "there is no column `y`"),
        ({"schema": {"foreignKeys": [{"fields": "x", "reference": {"resource": "u"}}]}}, "there is no resource `u`"),
    ],
)
def test_a_fault_gets_one_message(load, change, message):
    with pytest.raises(elasp.InputError, match=re.escape(message)):
        load({"name": "t", "path": "t.csv"} | change, t_csv="id,x\na,1\nb,1\n").check()


def test_a_symbolic_link_does_not_lead_out_of_the_folder(load, tmp_path, tmp_path_factory):
    (outside := tmp_path_factory.mktemp("outside") / "t.csv").write_text("id,x\na,1\n")
    (tmp_path / "t.csv").symlink_to(outside)
    with pytest.raises(elasp.InputError, match="stay inside"):
        load({"name": "t", "path": "t.csv"}).check()


def test_what_is_not_honoured_is_said(load):
    field = {"name": "x", "type": "geopoint", "constraints": {"required": True}, "missingvalues": []}
    kb = load(_resource(field, dialect={"fancy": 1}), {"name": "paper", "path": "p.pdf"}, t_csv="id,y\na,1\n")
    for words in ("`geopoint` was read as text", "constraints", "`missingValues`?", "`fancy`", "`paper`", "column `y`"):
        assert words in _notes(kb)
