"""What `describe` writes is a valid package, and gives the same knowledge base without the doubts."""

import datetime
import json
import sqlite3
from collections import Counter

import frictionless
import openpyxl
import pytest
from support import shared

import elasp
from elasp.cli.app import run
from elasp.formats.loading import RowOptions, load_ontology


def _read(paths, orders=None):
    """What the files say, and the warnings."""
    ontology = load_ontology([(str(each), each.read_bytes()) for each in paths], RowOptions.of((), (), orders))
    labels = {name: label for each in ontology.documents for name, label in each.labels.items()}
    rows = {each.name: each.individuals for each in ontology.tables}
    return (Counter(ontology.axioms()), labels, rows), [note for each in ontology.documents for note in each.warnings]


def _described(paths, others=(), orders=None):
    """The first resource, and the warnings that are left."""
    package = paths[0].with_name("datapackage.json")
    elasp.load(*paths, *others, cache=False, orders=orders).describe(package)
    said, warnings = _read([package, *others])
    assert said == _read([*paths, *others], orders)[0]
    assert frictionless.validate(package).flatten(["type", "message"]) == []
    return json.loads(package.read_text(encoding="utf-8"))["resources"][0], warnings


def _files(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return [folder / f"{name}.csv" for name in texts]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1", "NA", "3"], {"type": "integer", "missingValues": ["", "NA"]}),
        (["1.234,5 €", "?", "7 €"], {"decimalChar": ",", "groupChar": ".", "bareNumber": False}),
        (["1,234", "2,000", "5"], {"type": "number"}),
        (["59.1", "1:02.5", "58.7"], {"elasp": {"type": "number", "decimalChar": "."}}),
        (["01067", "10115", "#N/A"], {"type": "string"}),
        (["Yes", "no", "?"], {"type": "boolean", "trueValues": ["Yes"]}),
        (["01/02/2021", "03/04/2021", ""], {"type": "date", "format": "%m/%d/%Y"}),
        (["2021-01-31", "1 Feb 2021", "3.2.2021"], {"elasp": {"type": "date", "dayFirst": True}}),
        (["2021-01-31 17:30:00", "2021-02-01T08:00:00Z", ""], {"type": "datetime"}),
        (["9:30", "17:00", ""], {"type": "time", "format": "%H:%M"}),
        (["30:15", "2:10", ""], {"elasp": {"type": "duration"}}),
        (["p|q", "q", "r|NA"], {"type": "list", "delimiter": "|"}),
        (["1|2", "3", ""], {"elasp": {"type": "number", "decimalChar": ".", "delimiter": "|"}}),
        (["['p', 'q']", "['q']", "[]"], {}),
        (["p, q", "q, r", "r, p"], {"type": "list", "delimiter": ","}),
        (["(5)", "-$3", "$1,000"], {}),
    ],
)
def test_a_column_is_described(tmp_path, cells, expected):
    text = "id\tx\tn\n" + "".join(f"{name}\t{cell}\t1\n" for name, cell in zip("abc", cells, strict=True))
    resource, warnings = _described(_files(tmp_path, t=text))
    assert (expected.items() <= resource["schema"]["fields"][1].items(), warnings) == (True, [])


@pytest.mark.parametrize(
    "text",
    [
        '"Flats,\nfor rent"\n\nid,rent,size,kind\na,1,2,"x\ny"\n# sold\nb,3,4,z\nTotal,4,6,\n',
        ",,,,,\n,id,rent,size,kind,\n,a,1,2,x,\n,b,3,4,y,\n",
        '"","rent","size","kind"\n"a",1,2,"x"\n"b",3,4,"y"\n',
        "id,rent,size,kind\n,EUR,m2,\na,1,2,x\nb,3,4,y\n",
        "rent;size;name;type\n1,5;2;Zoë;Loft\n1,5;2;Åsa;Loft|Attic\n".encode("cp1252"),
        "id, rent, title\r\na, 1, Big Sky\r\nb, 3, Dune\r\n".encode("utf-16"),
        "id\trent\tsize\tkind\na\t1\nb\t3\t4\ty\n",
        "individual,class,age\na,P,1\na,Q,\nb,P,2\n",
        "f1,Loft\nf1,rent,810\nf2,near,f1\n",
        'id,rent,note\na,1,"x\n  \ny"\n  \nb,3,z\n',
        "town,size\nUlm,1\nGraz,2\n",
    ],
)
def test_an_untidy_file_is_described(tmp_path, text):
    assert [
        each for each in _described(_files(tmp_path, t=text))[1] if "short row" not in each and "term" not in each
    ] == []


def test_keys_links_and_orders_are_described(tmp_path):
    paths = _files(
        tmp_path,
        Books="id,title,shelf_id,state\n1,Dune,1,good\n2,Emma,2,worn\n3,Kim,,good\n",
        shelves="id,name\n1,Top\n2,Low\n",
        loans="book_id,shelf_id\n1,1\n1,2\n2,1\n3,2\n9,1\n",
        plants="id,height\n1,5\n2,7\n",
    )
    resource, warnings = _described(paths, orders={"state": ["worn", "good"]})
    assert resource["schema"]["foreignKeys"][0]["reference"] == {"resource": "shelves", "fields": ["id"]}
    assert resource["elasp"] == {"table": "Books", "ownsIds": True, "label": "title", "classes": [], "guess": False}
    assert ["is no key" in each for each in warnings] == [True]


def test_a_workbook_is_described(tmp_path):
    book, day = openpyxl.Workbook(), datetime.date(2021, 1, 31)
    rows = [["Trips"], [], ["id", "day", "price", "paid", "code", "takes"]]
    for row in [
        *rows,
        ["a", day, 1.5, True, 4, datetime.timedelta(hours=30)],
        ["b", day, 2, False, "f"],
        ["c", None, 3, True, "r"],
    ]:
        book.active.append([None, *row])
    book.save(tmp_path / "t.xlsx")
    assert _described([tmp_path / "t.xlsx"])[1] == []


def test_typed_sources_are_described(tmp_path):
    database = sqlite3.connect(tmp_path / "d.sqlite")
    database.executescript(
        """create table Room(house text, nr int, primary key (house, nr)); insert into Room values ('A', 1), ('NA', 1);
        create table Guest(nr integer primary key, host references Guest, h, n, foreign key (h, n) references Room);
        insert into Guest values (1, null, 'A', 1), (2, 1, 'NA', 1)"""
    )
    database.close()
    (tmp_path / "j.json").write_text('[{"id": "a", "tags": ["p", "q"], "at": {"town": "Ulm"}}, {"id": "b", "n": 1.5}]')
    assert _described([tmp_path / "d.sqlite", tmp_path / "j.json"])[1] == []


def test_the_shared_cases_are_described(tmp_path):
    folder = shared("cases/saved")
    for number, case in enumerate(sorted(folder.iterdir())):
        (path := tmp_path / str(number) / case.name).parent.mkdir()
        path.write_bytes(case.read_bytes())
        warnings = _described([path], [folder.parent / "go/go.obo"] * ("go" in case.name or "term" in case.name))[1]
        assert [each for each in warnings if "empty column" not in each] == []


def test_editing_the_package_overrules_a_guess(tmp_path, capsys):
    (path,), package = _files(tmp_path, t="id,day\na,01/02/2021\nb,02/01/2021\n"), tmp_path / "datapackage.json"
    assert run(["describe", str(path), "-o", str(package)]) == 0
    assert capsys.readouterr().err.count("`elasp describe`") == 1
    package.write_text(package.read_text().replace("%m/%d", "%d/%m"))
    assert [each.id for each in elasp.load(package).instances("day >= 2021-02-01")] == ["a"]


def test_the_package_is_written_beside_its_files_and_over_none(tmp_path):
    (path,) = _files(tmp_path, t="id,x\na,1\n")
    (tmp_path / "below").mkdir()
    with pytest.raises(elasp.ParameterError, match="is not inside"):
        elasp.load(path).describe(tmp_path / "below" / "datapackage.json")
    with pytest.raises(elasp.ParameterError, match="is an input file"):
        elasp.load(path).describe(path)
    assert (path.read_text(), list((tmp_path / "below").iterdir())) == ("id,x\na,1\n", [])


def test_check_shows_the_guesses(tmp_path, capsys):
    text = 'Flats\nid,place,day,extras\na,"Paris, France",31/01/2021,p|q\nb,Ulm,NA,q\nTotal,5,,\n'
    assert run(["check", str(_files(tmp_path, t=text)[0])]) == 0
    shown = capsys.readouterr().out
    for words in ("(header in line 2; skipped lines 1, 5)", '"Paris, France", Ulm', "day first", "1 `NA`", "split"):
        assert words in shown
