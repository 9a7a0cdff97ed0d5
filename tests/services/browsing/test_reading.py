"""How the page's box is read, and what a search gives beside its answers."""

import csv
import io

import pytest
from support import SAMPLES

import elasp
from elasp.knowledge_base import reasoner_of
from elasp.logic.printing import quoted
from elasp.services.browsing.search.likeness import text_of_examples
from elasp.services.browsing.search.searching import Search

RIDES = "payment,fare,zone name\ncash,60,Old Town\ncard,70,Old Town\ncash,10,In Town\ncard,20,Docks\ncash,55,Docks\n"
ODD = [
    "a, b",
    "it's",
    '5" disk',
    "(live",
    "x) (y, z",
    "or",
    "this or that",
    "no",
    "Help!",
    "(a)^2",
    "<b>x</b>",
    "salt & pepper",
    "a\\b",
]
ODD += ["=1+1", "x = y", "two  spaces", "#1", "'tis", "of 50", "(a)!"]


@pytest.fixture(scope="module")
def flats():
    return elasp.load(SAMPLES / "flats.csv", SAMPLES / "flats.el")


@pytest.fixture(scope="module")
def nursery():
    return elasp.load(*sorted((SAMPLES / "nursery").glob("*.csv")))


def search(kb, text, table=None):
    asked = Search(reasoner_of(kb), text, False, table)
    answers = kb.relax(**asked.question(None, None), threshold=0, strict=True, explain=True)
    return asked, answers, asked.result(answers)


def exact(answers):
    return {each.id for each in answers if each.exact}


@pytest.mark.parametrize(
    ("terms", "rows", "left_out"),
    [
        ("fare of over 50", [1, 2, 5], None),
        ("a fare of 10", [3], None),
        ("rides that have a fare of at least 60", [1, 2], None),
        ("payment in cash", [1, 3, 5], None),
        ("zone name is docks", [4, 5], None),
        ("zone name in town", [3], None),
        ("rides paid in cash", [1, 3, 5], "paid in"),
        ("trips paid by card with a fare of under 30", [4], "trips paid by"),
        ("show me cash", [1, 3, 5], "show me"),
    ],
)
def test_filler_words_do_no_harm_and_none_goes_unsaid(write, terms, rows, left_out):
    kb = elasp.load(write("rides.csv", RIDES))
    assert exact(kb.relax(terms=terms)) == {f"rides_{each}" for each in rows}
    assert [each.split("`")[1] for each in kb.warnings if "was left out" in each] == [left_out] * bool(left_out)


@pytest.mark.parametrize(
    "terms",
    ["not paid in cash", "never paid in cash", "unpaid with cash", "cheap with cash", "cards with docks", "cash paid"],
)
def test_a_word_that_may_matter_is_refused(write, terms):
    with pytest.raises(elasp.UnknownNameError):
        elasp.load(write("rides.csv", RIDES)).relax(terms=terms)


def test_a_loose_synonym_of_one_class_stands_for_it_with_a_note(write):
    term = '[Term]\nid: S:{}\nname: {}\nsynonym: "{}" BROAD []\n\n'
    terms = [(1, "Microtia", "Small ears"), (2, "Ageusia", "Odd taste"), (3, "Dysgeusia", "Odd taste")]
    signs = write("s.obo", "format-version: 1.2\n\n" + "".join(term.format(*each) for each in terms))
    kb = elasp.load(signs, write("p.el", "a Type has some S:1\nb Type has some S:2"))
    assert exact(kb.relax(terms="diseases with small ears")) == {"a"}
    assert [each.split("`")[1] for each in kb.warnings[-2:]] == ["diseases with", "small ears"]
    for refused in "odd taste", "diseases without small ears":
        with pytest.raises(elasp.UnknownNameError):
            kb.relax(terms=refused)


CEREALS = """name,maker,fat,sugars,topping
Oat Bran,Hill Farm,0,3,salt & pepper
Bran Flakes,Dale Farm,2,9,
Corn Puffs,Millers,0,12,honey
"""


@pytest.mark.parametrize(
    ("terms", "rows"),
    [
        ("bran", {"Oat Bran", "Bran Flakes"}),
        ("farm, no fat", {"Oat Bran"}),
        ("without topping", {"Bran Flakes"}),
        ("sugar under 5", {"Oat Bran"}),
        ("no topping = 'salt & pepper'", {"Bran Flakes", "Corn Puffs"}),
    ],
)
def test_everyday_words_about_cells(write, terms, rows):
    kb = elasp.load(write("cereals.csv", CEREALS))
    answers = kb.relax(terms=terms)
    assert {each.label or each.id for each in answers if each.exact} == rows
    assert exact(kb.relax(answers.built_query)) == exact(answers)


def test_fixes_follow_the_telling_word(write):
    asked, _, _ = search(elasp.load(write("cereals.csv", CEREALS)), "at least 3 sugras")
    assert [each.fixes for each in asked.conditions] == [["sugars at least 3"]]
    kb = elasp.loads("a Type has some 'Very rare' and has some 'Friendly manner'")
    assert search(kb, "very friendly")[0].conditions[0].fixes[0] == "'Friendly manner'"


def test_any_term_takes_a_weight(flats):
    weighted = flats.relax(terms="(old town)^3, (rent under 500)^0.5, loft")
    assert weighted == flats.relax("(district = OldTown)^3, (rent < 500)^0.5, Loft")


def test_every_value_survives_in_every_form_that_the_page_writes(write):
    text = io.StringIO()
    csv.writer(text).writerows([("id", "odd one", "n"), *((f"r{n}", each, n) for n, each in enumerate(ODD * 2))])
    kb = elasp.load(write("odd.csv", text.getvalue()))
    for place, value in enumerate(ODD):
        one, other = (f"'odd one' = {quoted(each)}" for each in (value, ODD[place - 1]))
        asked, answers, result = search(kb, f"{one}, ({one} or {other})^2!, (n >= 0)!")
        assert [(each.text, each.weight, each.required, each.count) for each in asked.conditions] == [
            (one, 1, False, 2),
            (f"{one} or {other}", 2, True, 4),
            ("n >= 0", 1, True, 2 * len(ODD)),
        ]
        assert [choice[0] for choice in asked.conditions[1].choices] == [one, other]
        assert (len(answers), exact(answers)) == (4, {f"r{place}", f"r{place + len(ODD)}"})
        assert result["rows"][0]["cells"][0][0].text == value


def test_a_part_that_cannot_be_placed_gets_fixes_and_the_rest_answers(flats):
    asked, answers, _ = search(flats, "balcny, (district = Riversde)^2, rnt < 500, loft zzz, rent between 9 and 5")
    assert [(each.text, bool(each.fault), each.fixes[:1]) for each in asked.conditions] == [
        ("balcny", True, ["Balcony"]),
        ("district = Riversde", True, ["district = Riverside"]),
        ("rnt < 500", True, ["rent < 500"]),
        ("loft", False, []),
        ("zzz", True, []),
        ("rent between 9 and 5", True, []),
    ]
    assert asked.conditions[1].weight == 2 and exact(answers) == {each.id for each in flats.instances("Loft")}


def test_conditions_joined_by_and_stand_alone(flats):
    asked, _, _ = search(flats, "type = Loft and rent between 500 and 900 and (size > 30)^2")
    assert [(each.reading, each.weight) for each in asked.conditions] == [
        ("type = Loft", 1),
        ("rent between 500 and 900", 1),
        ("size > 30", 2),
    ]


def test_each_condition_is_marked_in_the_cell_that_decides_it(flats):
    _, answers, result = search(flats, "Cheap, central, furnished, Flat")
    headings = [each["heading"] for each in result["columns"]]
    assert headings[:4] == ["rent", "district", "furnished", "type"]
    for answer, row in zip(answers, result["rows"], strict=True):
        met = {headings[mark.column] for mark in row["marks"] if mark.part.status == "met"}
        cells = answer.values
        assert ("rent" in met) == (cells["rent"] <= 600) and ("furnished" in met) == bool(cells["furnished"])
        assert ("district" in met) == (cells["district"] in ("OldTown", "Northside"))


def test_a_condition_on_another_table_offers_the_way_there(nursery):
    (asked,) = search(nursery, "pots >= 50", "growers")[0].conditions
    assert (asked.tables, asked.fixes) == (["deliveries"], ["plants.deliveries.pots >= 50"])
    expected = {
        each.values["plant_id.grower_id"] for each in nursery.instances("pots >= 50", show="plant_id.grower_id")
    }
    assert exact(search(nursery, asked.fixes[0], "growers")[1]) == expected


def test_two_conditions_through_one_backward_link_can_be_asked_of_one_row(nursery):
    asked, _, _ = search(nursery, "deliveries.pots >= 50, shade, deliveries.arrives <= 2025-03-31", "plants")
    merger = {"table": "deliveries", "places": [0, 2], "text": "deliveries some (pots >= 50, arrives <= 2025-03-31)"}
    assert asked.reading()["mergers"] == [merger]


def test_a_numbered_row_goes_by_its_cells_and_a_link_by_its_label(nursery, write):
    rows = search(elasp.load(write("rides.csv", RIDES)), "fare = 20")[2]["rows"]
    assert (rows[0]["title"], rows[0]["named"]) == ("card Docks", False)
    result = search(nursery, "lavender", "deliveries")[2]
    assert (result["columns"][0]["heading"], result["rows"][0]["cells"][0][0].text) == ("plant_id", "Lavender")


def test_examples_build_a_text_that_ranks_as_they_do(flats):
    text = text_of_examples(reasoner_of(flats), "loft", None, ["f2", "f12"], ["f8"])
    built = flats.relax(like=["f2", "f12"], unlike="f8", top=5)
    assert [(each.id, each.score) for each in search(flats, text)[1][:5]] == [(each.id, each.score) for each in built]
    assert text_of_examples(reasoner_of(flats), "loft, (rent < 500)!", None, ["f2"], []).startswith("(rent < 500)!, ")


def test_an_unliked_row_alone_sinks_and_the_conditions_stay(flats):
    first = search(flats, "central")[1][0].id
    text = text_of_examples(reasoner_of(flats), "central", None, [], [first])
    assert text.startswith("central, (not (") and first not in [each.id for each in search(flats, text)[1][:3]]
