"""What a user with a table is told after a slip, and the forgiving way in."""

import re

import pytest

import elasp

MAKERS = "id,name,country\n1,Hilltop,Japan\n2,Riverside,Italy\n3,Old Forge,Japan\n"
CARS = """id,maker_id,brand,class,drive,fuel,seats,top speed,used
1,1,tama,suv,4,r,7,180,yes
2,1,tama,compact,f,r,4,160,no
3,2,lupo,suv,r,d,5,210,no
4,3,land crawler,pickup,4,d,2,140,yes
5,2,lupo,compact,f,e,4,,no
"""
MISTYPED = """tama suv
tama and suv
Tama, SUV
brand = tamma
brnd = tama, seets > 4
clas = suv
brand = tama or lupo
brand tama
brand is tama and seats is 4
brand is not tama
brand: tama
brand = tama seats > 4
seats
brand
seats 4
seats some 4
seats value 4 and brand value tama
seats some between = 4 and 6
seats from 4 to 6
seats between 4 to 6
seats = 4-6
seats => 4
seats > 4 && brand == tama
seats > 4; used
seats over 4
4 < seats
seats >= 4,5
seats = many
brand > 3
brand in [tama, lupo]
top speed > 150
top_speed > 150 and land crawler
topspeed > 150
used = maybe
no suv
country = Japan, seats > 4
maker_id.contry = Japan
maker.country = Japan
maker_id = Hiltop
7
(seats > 4
seats >
what is the best car
select * from cars where seats > 4""".splitlines()
_OFFERED = re.compile(r"(?:did you mean|Try|or|as in|For example:|type) `([^`]+)`|[Tt]ry\n    (.+)")


@pytest.fixture
def kb(write):
    return elasp.load(write("makers.csv", MAKERS), write("cars.csv", CARS))


def _message(kb, **question):
    kb.forget_warnings()
    known = len(kb.warnings)
    try:
        kb.relax(**question)
    except elasp.ElaspError as error:
        return str(error)
    return "\n".join(each for each in kb.warnings[known:] if "was read as" not in each)


def test_every_suggestion_runs_and_finds_rows(kb):
    headings = {each.strip("'") for each in ",".join(text.split("\n")[0] for text in (CARS, MAKERS)).split(",")}
    offered = 0
    for text in MISTYPED:
        for way in ("query", "terms"):
            message = _message(kb, **{way: text})
            assert not re.search(r"\b(role|data property|unknown class)\b", message), (text, message)
            suggestions = [quoted or line for quoted, line in _OFFERED.findall(message)]
            assert suggestions or way == "terms" or "it has" in message, (text, message)
            for suggestion in (each for each in suggestions if each.strip("'") not in headings):
                assert not _message(kb, query=suggestion), (text, suggestion)
                assert kb.relax(suggestion)[0].score > 0, (text, suggestion)
                offered += 1
    assert offered > len(MISTYPED)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("tama suv", "brand = tama and suv"),
        ("tama and suv", "brand = tama and suv"),
        ("brnd = tamma, seets > 4", "brand = tama and seats > 4"),
        ("seats from 4 to 6", "seats between 4 and 6"),
        ("top speed > 150", "'top speed' > 150"),
        ("country = Japan, seats > 4", "maker_id.country = Japan and seats > 4"),
        ("clas = suv", "no column is called `clas`; did you mean `class`?"),
        ("Japan, suv", "maker_id.country = Japan and suv"),
        ("7", "seats = 7"),
    ],
)
def test_the_suggestion_is_what_was_meant(kb, typed, meant):
    assert meant in _message(kb, query=typed)


@pytest.mark.parametrize(
    ("terms", "query", "exact"),
    [
        ("TAMA Suv", "brand some tama and suv", [1]),
        ("land crawler pickup", "brand some 'land crawler' and pickup", [4]),
        ("suv, no tama", "suv and not (brand some tama)", [3]),
        ("tama or lupo compact", "(brand some tama or brand some lupo) and compact", [2, 5]),
        ("a used suv with seats over 5", "used and suv and seats > 5", [1]),
        ("Top Speed >= 180 SUV, fuel d", "'top speed' >= 180 and suv and fuel = d", [3]),
        ("japan suv", "maker_id.country = Japan and suv", [1]),
        ("old forge", "maker_id value 'Old Forge'", [4]),
        ("seats in (2, 7), seats < 1,000", "seats in (2, 7) and seats < 1,000", [1, 4]),
    ],
)
def test_terms_show_how_they_were_read(kb, terms, query, exact):
    answers = kb.relax(terms=terms, threshold=1)
    assert (answers.built_query, [each.id for each in answers]) == (query, [f"cars_{each}" for each in exact])
    assert kb.relax(answers.built_query, threshold=1) == answers


def test_a_word_that_cannot_be_placed_is_named(kb):
    assert _message(kb, terms="tamma suv") == "term 1 of 2: no row has `tamma`; did you mean `brand = tama`?"


def test_a_word_of_two_columns_is_not_placed_silently(kb):
    assert "`drive = r` or `fuel = r`" in _message(kb, terms="r")


def test_a_bare_class_is_warned_of_whatever_else_matches(kb):
    for call in (kb.relax, kb.instances, lambda text: kb.relax("suv", require=text)):
        kb.forget_warnings()
        call("tama or suv")
        assert "brand = tama or suv" in kb.warnings[-1]


BIRDS = """Sample,Study,Bird ID,Species,Body Mass (g),Seen
1,PAL,N1,Gentoo penguin (papua),5400,2008-11-20
2,PAL,N1,Adelie penguin (adeliae),3700,2008-11-09
3,PAL,N2,Adelie penguin (adeliae),3900,2008-12-01
"""


def test_headings_and_values_need_not_be_typed_in_full(write):
    kb = elasp.load(write("birds.csv", BIRDS))
    for question in (
        {"terms": "gentoo, body mass over 5300"},
        {"query": "'body mass' > 5300 g, Seen > 15 November 2008"},
    ):
        assert [each.id for each in kb.relax(**question, threshold=1)] == ["birds_1"]
    assert " in (" in kb.relax(terms="penguin").built_query
    assert "as in `Seen > 2008-11-20`" in _message(kb, query="Seen > 01/02/2008")


def test_an_example_may_be_named_by_a_cell_that_only_it_has(write):
    kb = elasp.load(write("birds.csv", BIRDS))
    assert kb.relax(like="N2") == kb.relax(like="birds_3")
    assert _message(kb, like="N1") == "2 rows have `N1` in `'Bird ID'`; give the id of one: birds_1, birds_2"
    assert _message(kb, like="zzz") == "no row has the id `zzz`; the ids are like birds_1"


def test_a_unit_names_its_column(write):
    kb = elasp.load(
        write("films.csv", "id,area,Runtime (Minutes),seats\na,OldTown,90,4\nb,OldTown,120,9\nc,Docks,95,2\n")
    )
    for terms in ("old town under 100 minutes", "old town, 'Runtime (Minutes)' under 100", "old town, under 5 seats"):
        assert [each.id for each in kb.relax(terms=terms, threshold=1)] == ["a"], terms
    assert kb.relax("area =\n    OldTown, seats\n    <= 4").exact_count == 1


def test_two_paths_to_the_linking_rows_are_not_taken_for_one_silently(kb):
    assert "try `cars some (seats > 4, brand = tama)`" in _message(kb, query="cars.seats > 4, cars.brand = tama")
    assert not _message(kb, query="maker_id.country = Japan, maker_id.name = Hilltop")
    assert "ask for its rows" in _message(kb, query="cars.seats > 4", show="cars.seats")
