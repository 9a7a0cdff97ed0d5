"""Sheets, and how they are told from tables of assertions."""

import re

import pytest
from support import SAMPLES, shared

import elasp
from elasp.formats.loading import load_ontology
from elasp.logic.printing import show_axiom


def _read(text, beside=None):
    """What the sheet says, and its notes."""
    files = [("s.csv", text.encode())] + [("o.el", (beside or "").encode())] * bool(beside)
    sheet = load_ontology(files).documents[0]
    return {show_axiom(each) for each, _ in sheet.located_axioms()}, "\n".join(sheet.warnings + sheet.gaps)


def _said(*axioms):
    """A whole number after `value` is a number, not an individual."""
    text = re.sub(r"(?m)value (-?\d+)$", r'value "\1"^^xsd:integer', "\n".join(axioms))
    return {show_axiom(each) for each in load_ontology([("a.el", text.encode())]).axioms()}


SHEET = "id,label,type,outdoor,rent,lift,near\na,First,Loft|Attic,Balcony | Yard,810.50,yes,b\nb,,Studio,NA,,No,\n"
MEANING = _said(
    *("a Type Loft", "a Type Attic", "a Type outdoor some Balcony", "a Type outdoor some Yard"),
    *("a rent 810.5", "a Type lift", "a near b", "b Type Studio"),
)


@pytest.mark.parametrize(
    "text",
    [
        SHEET,
        SHEET.replace(",", ";").replace(".", ","),
        SHEET.replace(",", "\t").replace("First", '"The\nfirst"'),
        "".join(f",{line},,\r\n,,,\r\n" for line in SHEET.splitlines()),
        "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n" for line in SHEET.splitlines()),
    ],
)
def test_each_kind_of_column(text):
    assert _read(text) == (MEANING, "")


@pytest.mark.parametrize("title", ["Flats", "Flats, by district", "sep=,", "Flats,,,,,,\nMarch,,,,,,"])
@pytest.mark.parametrize("first", ["id", "flat"])
def test_titles(title, first):
    note = "s.csv:1: read as a title, not as data" + ", like the 1 row below it" * ("\n" in title)
    assert _read(f"{title}\n{SHEET.replace('id', first)}") == (MEANING, note)


@pytest.mark.parametrize(
    ("cells", "ids"),
    [
        (("x", "y"), "x y"),
        (("x", "x"), "s_1 s_2"),
        (("1", "2"), "s_1 s_2"),
        (("x", ""), "s_1 s_2"),
        (("007", "7"), "007 7"),
    ],
)
def test_the_first_column_names_the_rows_if_it_is_text_without_repeats(write, cells, ids):
    kb = elasp.load(write("s.2024.csv", "code,type,a,b\n" + "".join(f"{cell},T,1,2\n" for cell in cells)))
    assert [each.id.strip("'") for each in kb.instances("T")] == ids.split()


@pytest.mark.parametrize(
    ("cells", "values", "note"),
    [
        ("1.234,5|7|-0,25", "1234.5 7 -0.25", ""),
        ("1,234.5|1,234|1,00,000", "1234.5 1234 100000", ""),
        ("1\u00a0234|1'000'000|−3", "1234 1000000 -3", ""),
        ("$1,200.00|-$5|$ 7", "1200 -5 7", ""),
        ("62 m²|24,5m²|30", "62 24.5 30", ""),
        ("5%|1e-3%|12345678901234567890.1 %", "5 0.001 12345678901234567890.1", ""),
        ("1.234|0.5|.1", "1.234 0.5 0.1", ""),
        ("1,234|2|3", "1234 2 3", "s.csv:2: `1,234` in `n` was read as 1234, not as 1.234"),
        ("1.200 €|900 €|3 €", "1200 900 3", "was read as 1200, not as 1.200"),
        ("1|2|ask", "1 2", "s.csv:4: `ask` in `n` is no number"),
        ("1|#REF!|#DIV/0!", "1", "s.csv:3: `#REF!` in `n` is no number like the others, and 1 more cell"),
        ("1.5|2.5|3,5", "1.5 2.5", "`3,5` in `n` is no number"),
        ("4|f|r", "", ""),
        ("1a|2a|10:30", "", ""),
        ("4|4|ask", "", "s.csv:4: `ask` in `n` is no number"),
        ("10115|01067|80331", "", "s.csv:3: `01067` in `n` starts with a zero"),
        ("5 kg|300 g|2 kg", "", "`300 g` in `n` has another unit"),
    ],
)
def test_numbers(cells, values, note):
    said, notes = _read("id\tn\n" + "".join(f"r{row}\t{cell}\n" for row, cell in enumerate(cells.split("|"))))
    numbers = [f"r{row} Type n value {value}" for row, value in enumerate(values.split())]
    texts = [f"r{row} Type n some '{cell}'" for row, cell in enumerate(cells.split("|"))]
    assert said == _said(*numbers or texts)
    assert note in notes if note else not notes


def test_other_columns_settle_the_decimal_mark():
    said, notes = _read("id;a;b\nx;1.250;0,5\n")
    assert said == _said("x Type a value 1250", "x b 0.5")
    assert "read as 1250, not as 1.250" in notes


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("id,a,b,c\nx,1,2,3\ny,1,2,3,4", 3, "5 cells and the header 4"),
        ("id,a,b,c\nx,1,2,3\ny,1,2", 3, "3 cells and the header 4"),
        ("id,type,rent\nx,A,1\n\nx,B,2", 4, "the id `x` is also in line 2"),
        ("id,a,b,c\n,1,2,3", 2, "the row has no `id`"),
        ("id,a,b,a\nx,1,2,3", 1, "columns 2 and 4 have the same heading"),
        ("id,a,,c\nx,1,2,3", 1, "column 3 has no heading"),
        ("id,a,b,c,\nx,1,2,3,4", 1, "column 5 has no heading"),
        ("id,a,b,c", 1, "no data rows"),
        ("x,A,1,2\ny,B,3,4", 1, "needs a header"),
    ],
)
def test_bad_sheets(text, line, cause):
    with pytest.raises(elasp.InputError, match=re.escape(cause)) as caught:
        _read(text)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "axioms", "note"),
    [
        ("ann,Person/bob,Robot", "ann Type Person/bob Type Robot", ""),
        ("f1,type,Loft/f2,rent,810", "f1 Type Loft/f2 Type rent value 810", ""),
        ("ann,likes,Tea/bob,likes,Tea", "ann Type likes some Tea/bob Type likes some Tea", ""),
        ("id,label,class/a,x,A/a,x,B", "a Type A/a Type B", ""),
        ("Ann,Pilot/Bob,Cook", "Ann Type Pilot/Bob Type Cook", "s.csv:1: read as data"),
        ("case,sign/p1,A/p1,B", "case Type sign/p1 Type A/p1 Type B", "first column has repeats"),
        ("individual,class,note/a,A,/a,B,new", "a Type A/a Type B/a Type note some new", "one individual"),
        ("subject,role,object,note/a,r,B,new", "a Type r some B", "leaves out 1 column: `note`"),
        ("1,knows,2/2,knows,1", "'1' knows '2'/'2' knows '1'", "read as names"),
        ("car,type,roof/c1,Van,Glass", "c1 Type Van/c1 Type roof some Glass", "s.csv:1: read as the header"),
        ("town,size/Ulm,12", "Ulm Type size value 12", "read as the header"),
        ("ann,likes,Tea/bob,age,40", "ann Type likes some Tea/bob Type age value 40", ""),
        ("car,paint/c1,red/c2,blue", "c1 Type paint some red/c2 Type paint some blue", "read as the header"),
        ("Fruit,Skin,Taste/Fig,Dark,Sweet", "Fig Type Skin some Dark/Fig Type Taste some Sweet", "read as the header"),
        ("pupil,subject,type,x/p1,Art,A,", "p1 Type subject some Art/p1 Type A", "1 empty column"),
        ("id,type,role/a,A,dev", "a Type dev some A", "read as the header of a table"),
        ("id,rent/a,1/Total,1", "a Type rent value 1", "s.csv:3: left out the row of totals"),
        ("# of beds,b,c,d/2,,,/# 3,X,,", "s_1 Type '# of beds' value 2", "s.csv:3: left out 1 row marked"),
        ("id,view/a,old\u00a0town", "a Type view some 'old town'", ""),
        ("id,gift/a,Nothing", "a Type gift some 'Nothing'", ""),
        ("id,type,rent,notes/a,A,,", "a Type A", "2 empty columns: `rent`, `notes`"),
        (",a,b,c/1,X,,/2,Y,,", "'1' Type a some X/'2' Type a some Y", "read as the ids"),
    ],
)
def test_layouts(text, axioms, note):
    said, notes = _read(text.replace("/", "\n"))
    assert said == _said(*axioms.split("/"))
    notes = re.sub(".*unknown term.*", "", notes)
    assert note in notes if note else not notes


def test_columns_and_values_meet_an_ontology():
    ontology = """Prefix: : <http://x.org/>
        Class: C1 Annotations: rdfs:label "roof terrace"
        DataProperty: P1 Annotations: rdfs:label "living area" Range: xsd:double
        DataProperty: code Range: xsd:string
        DataProperty: lift
        ObjectProperty: floor, outdoor, town
        Individual: ulm, a"""
    text = "id,outdoor,living_area,code,lift,floor,town\na,roof terrace|Yard,62,12,no,3,ulm\n"
    said, notes = _read(text, ontology)
    assert said == _said(
        *("Prefix: : <http://x.org/>", "a Type outdoor some C1", "a Type outdoor some 'Yard'", 'a code "12"'),
        *('a P1 "62"^^xsd:double', 'a lift "false"^^xsd:boolean', "a Type floor some '3'", "a town ulm"),
    )
    assert notes == "s.csv: 1 unknown term in 1 row, kept as written: Yard"


def test_check_shows_the_columns(cli):
    files = SAMPLES / "flats.csv", SAMPLES / "flats.el"
    columns = cli("check", *files, "--format", "json").json["columns"]
    assert [each["reading"] for each in columns] == [
        "id",
        "label",
        "classes",
        "text",
        "text",
        "numbers",
        "numbers",
        "yes/no",
    ]
    shown = cli("check", *files)
    assert re.search(r"rent +numbers +12 cells +450 to 2100\n", shown.out)
    assert not shown.err
    assert [each.id for each in elasp.load(*files).instances("Cheap and district some Central")] == ["f2", "f9"]


def test_reference_cases():
    folder = shared("cases/sheets")
    assert elasp.load(folder / "wide.csv").entails("f1 Type Loft and district some neustadt and rent value 810")
    assert elasp.load(folder / "three-columns.csv").entails("f3 Type House and outdoor some Garden")
    assert elasp.load(folder / "number.csv", folder / "number.el").entails("f1 Type rent value 810")
