"""Sheets as people keep them: with lists, gaps, notes and several header rows."""

import random

import pytest
from support import shared

import elasp
from elasp.formats.loading import RowOptions, load_ontology
from elasp.logic.printing import show_axiom

TERMS = "format-version: 1.2\n" + "".join(f"[Term]\nid: T:{each}\n" for each in (1, 2, 3))


def _read(text, beside=None, **options):
    files = [("s.csv", text if isinstance(text, bytes) else text.encode())]
    files += [("o", beside.encode())] if beside else []
    sheet = load_ontology(files, RowOptions(**options)).documents[0]
    return {show_axiom(each) for each, _ in sheet.located_axioms()}, "\n".join(sheet.warnings + sheet.gaps)


def _column(cells, heading="x"):
    quoted = ('"' + cell.replace('"', '""') + '"' for cell in cells)
    return f"id,{heading}\n" + "".join(f"r{row},{cell}\n" for row, cell in enumerate(quoted))


@pytest.mark.parametrize(
    "write",
    [", ".join, ",".join, "; ".join, "\n".join, repr, lambda parts: repr(parts).replace("'", '"')],
)
def test_lists(write):
    lists = [["oak", "elm (wych, old)"], ["elm (wych, old)", "ash", "oak"], ["ash"], ["oak"]]
    said, notes = _read(_column(map(write, lists)))
    assert said == _read(_column(map("|".join, lists)))[0]
    assert "s.csv:2:" in notes
    assert "into 2 values" in notes


def test_long_columns_of_lists_and_of_names():
    chance, words = random.Random(1), [f"w{each}x" for each in range(300)]
    lists = [sorted(chance.sample(words[:25], chance.randint(1, 4))) for _ in range(400)]
    assert _read(_column(map(", ".join, lists)))[0] == _read(_column(map("|".join, lists)))[0]
    # A few family names are given names too.
    names = [f"{chance.choice(words[:155])}, {chance.choice(words[145:])}" for _ in range(400)]
    assert len(_read(_column(names))[0]) == 400


@pytest.mark.parametrize(
    "cells",
    [
        ["Graz, Austria", "Linz, Austria", "Austria", "Bern, Switzerland"],
        ["Okafor, Ada", "Okafor, Ben", "Lind, Ada"],
        ["cheese, hard", "cheese, soft", "cheese"],
        ["salt &amp; vinegar", "salt &amp; pepper"],
        ["a; b", "c; d"],
        ["[1]", "[2]"],
    ],
)
def test_what_is_no_list(cells):
    assert len(said := _read(_column(cells))[0]) == len(cells)
    assert all(any(cell in each for each in said) for cell in cells)


def test_escapes_in_list_literals():
    cells = [repr(["it's", 'a "b"', "x\xa0y"]), '["\\u00e9", null]', "[]"]
    assert _read(_column(cells))[0] == _read(_column(['it\'s|a "b"|x y', "é", ""]))[0]


@pytest.mark.parametrize(
    "text", ["p\tT:1;T:2\nq\tT:3\n", "p\tT:1, T:2\nq\tT:3\n", "T:1\tp\nT:2\tp\nT:3\tq\n", "T:1,p\nT:2,p\nT:3,q;q\n"]
)
def test_annotation_tables(text):
    said, notes = _read(text, TERMS)
    assert (said, "") == _read("p,T:1\np,T:2\nq,T:3\n", TERMS)
    assert "as a list" in notes or "first column as classes" in notes


def test_a_pair_is_doubted():
    assert "`7,9` in `x` was read as 7.9, not as a list" in _read(_column(["4", "7,9", "5"]))[1]
    assert not _read("id;x\na;4\nb;7,9\n")[1]


@pytest.mark.parametrize("gap", ["NULL", "-", "\\N", "n/a", "NaN"])
@pytest.mark.parametrize("values", [("1", "2"), ("red", "blue")])
def test_gaps_are_counted(gap, values):
    said, notes = _read(_column([*values, gap, gap]))
    assert said == _read(_column(values))[0]
    assert f"s.csv:4: 2 `{gap}` in `x`" in notes


@pytest.mark.parametrize("cells", [["+", "-"], ["ZA", "NA", "BW"], ["None", "Garage"], ["why", "?"]])
def test_what_is_no_gap(cells):
    assert len(_read(_column(cells))[0]) == len(cells)


def test_na_among_codes_is_a_gap_where_it_is_one_elsewhere(cli, write):
    shown = cli("check", write("s.csv", "id,state,n\na,TX,1\nb,NA,NA\nc,TX,NA\n"))
    assert "1 `NA` in `state`" in shown.err
    assert "2 `NA` as empty" in shown.out


def test_days_since_1900_are_doubted():
    assert "may have meant a date" in _read(_column(["44269", "43101"], "start_date"))[1]
    assert not _read(_column(["44269", "43101"], "candidates"))[1]


def test_points_between_thousands_and_for_gaps():
    assert _read("id;x;y\na;864;.\nb;1.613;.\n")[0] == _read("id,x\na,864\nb,1613\n")[0]


def test_brackets():
    assert _read(_column(["($1,200.50)", "$(3)", "$4"]))[0] == _read(_column(["-1200.5", "-3", "4"]))[0]
    assert _read(_column(["(1)", "(2)"]))[0] == {"r0 Type x some '(1)'", "r1 Type x some '(2)'"}


HEADER, BODY = "lake,shore,depth,area\n", "Aal,reed,4,20\nBode,sand,9,35\nCleve,reed,2,11\n"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{HEADER}{BODY}\nSource: rangers, 2020\n", "s.csv:6: skipped 1 row of notes"),
        (f"{HEADER}{BODY}* at low water,,,\n1,Not all were sounded twice,,\n", "s.csv:5: skipped 2 rows of notes"),
        (f"{HEADER}{BODY}Total,,15,66\n,,,\nSounded in a dry year,,,\n", "totals"),
        (f"{HEADER}{BODY}Thanks,,,\n,,to all,\n", "skipped 2 rows of notes"),
        (f"Lakes\nBy,the rangers\nYear,2020\n{HEADER}{BODY}", "s.csv:1: read as a title"),
        (f"Sounded,,in,May\n{HEADER}{BODY}", "skipped 1 row above"),
        (f"{HEADER},,m,km²\n{BODY}", "s.csv:2: read as a row of units"),
        (f"{HEADER}unit,-,[fathom],(acre)\n{BODY}", "row of units"),
        (HEADER.removeprefix("lake,") + BODY, "read as the ids"),
        (f"{HEADER}# a, b, c, d, e\n{BODY}", "s.csv:2: left out 1 row marked"),
        (f"{HEADER}# Dorf,mud,1,1\n{BODY}", "s.csv:2: left out 1 row marked"),
    ],
)
def test_what_stands_around_a_table(text, note):
    said, notes = _read(text)
    assert said == _read(HEADER + BODY)[0]
    assert note in notes


@pytest.mark.parametrize("row", ["Dorf,,,", "\nDorf,,,", "Source,sand,1,1", "# 4 Pond,mud,1,1", "Dorf,mud,deep,wide"])
def test_odd_rows_stay(write, row):
    for text in (f"{HEADER}{BODY}{row}\n", f"{HEADER}{row}\n{BODY}"):
        assert len(elasp.load(write("s.csv", text)).instances("Thing")) == 4


@pytest.mark.parametrize("top", [",May,,June,\nlake,low,high,low,high", "lake,May,May,June,June\n,low,high,low,high"])
def test_two_header_rows(top):
    body = "\nAal,1,2,3,4\nBode,5,6,7,8\n"
    said, notes = _read(top + body)
    assert said == _read("lake,May low,May high,June low,June high" + body)[0]
    assert "read 2 rows as the header" in notes


def test_assertions_without_values_are_no_header():
    assert len(_read("a,Boat\na,at,Quay\nb,at,Pier\nc,size,1\nd,size,2\ne,size,3\n")[0]) == 6


def test_a_quoted_cell_decides_no_separator():
    assert _read('id,"a; b"\nx,"c; d"\n') == _read("id\ta; b\nx\tc; d\n")


def test_encoding():
    text = "id,town\na,Łódź\n"
    assert "--encoding" in _read(text.encode("cp1250"))[1]
    assert _read(text.encode("cp1250"), encoding="cp1250") == _read(text, encoding="cp1250") == _read(text)


@pytest.mark.parametrize(
    ("cells", "unknown"),
    [
        ("Ireland Iceland Chile Peru", None),
        ("Ireland Irelnad Chile Peru", "Irelnad"),
        ("IRELAND Chile Peru", "IRELAND"),
        ("Ireland Norway Peru", "Peru"),
        ("GO:0000001 Chile Peru", "GO:0000001"),
    ],
)
def test_unknown_terms_are_named_only_where_the_ontology_should_know_them(cells, unknown):
    notes = _read(_column(cells.split()), "Ireland SubClassOf North\nNorway SubClassOf North")[1]
    assert notes == (f"s.csv: 1 unknown term in 1 row, kept as written: {unknown}" if unknown else "")


@pytest.mark.parametrize(
    ("name", "query", "ids"),
    [
        ("lists.csv", "extras some Balcony", "f1 f3 f4"),
        ("na-code.csv", "continent some NA", "Canada Mexico"),
        ("footnotes.csv", "Thing", "Alder Birch Cedar"),
        ("notes-above.xlsx", "price >= 100", "t1 t3"),
        ("cover.xlsx", "price >= 100", "t1 t3"),
        ("merged-units.xlsx", "Thing", "a b c"),
        ("rownames.tsv", "price >= 100", "Alto Basso"),
        ("parens.csv", "profit < 0", "a"),
        ("merged-across.xlsx", "winter <= 90", "a b c d"),
        ("merged-gap.xlsx", "district some North", "a b c"),
    ],
)
def test_reference_cases(name, query, ids):
    assert sorted(each.id for each in elasp.load(shared("cases/saved") / name).instances(query)) == ids.split()
