"""What is offered at the caret fits its place, is understood there, and has the count that it shows."""

import collections
import random

import pytest
from support import SAMPLES
from untidy_tables import TOWN, annotated, exact_count, loaded, untidy_tables

import elasp
from elasp.knowledge_base import reasoner_of
from elasp.services.browsing.completion.suggest import suggest

MAKERS = "id,name,country\n1,Toyota,Japan\n2,Audi,Germany\n3,Subaru,Japan\n4,Land Rover,Great Britain\n"
CARS = [
    *[(1, "suv", 900)] * 3,
    *[(1, "compact", 1200)] * 2,
    *[(2, "subcompact", 2500)] * 4,
    *[(3, "suv", 1800)] * 2,
    (4, "suv", 4000),
]


@pytest.fixture(scope="module")
def cars(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cars")
    (folder / "makers.csv").write_text(MAKERS)
    rows = (f"{key},{maker},{body},{price}\n" for key, (maker, body, price) in enumerate(CARS, 1))
    (folder / "cars.csv").write_text("id,maker_id,body style,price\n" + "".join(rows))
    return elasp.load(folder / "cars.csv", folder / "makers.csv")


def completed(kb, text, table):
    """The text after each option, with its count. `|` marks a caret that is not at the end."""
    caret, text = (text + "|").index("|"), text.replace("|", "")
    found = suggest(reasoner_of(kb), text, caret, table)
    texts = [text[: found.start] + each.insert + text[found.end :] for each in found.options]
    for whole, option in zip(texts, found.options, strict=True):
        if option.condition is not None:
            assert exact_count(kb, option.condition, table) == option.count
            assert option.condition.rstrip(")") in whole and exact_count(kb, whole, table) <= option.count
    return [(whole, each.count) for whole, each in zip(texts, found.options, strict=True)]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("maker_id =", [("maker_id = Toyota", 5), ("maker_id = Audi", 4), ("maker_id = Subaru", 2)]),
        ("MAKER_ID = rov", [("MAKER_ID = 'Land Rover'", 1)]),
        ("maker_id = 'Land R", [("maker_id = 'Land Rover'", 1)]),
        ("maker_id = toyta", [("maker_id = Toyota", 5)]),
        ("maker_id != ", [("maker_id != Toyota", 7), ("maker_id != Audi", 8)]),
        ("maker_id in (Toyota, ", [("maker_id in (Toyota, Audi)", 9), ("maker_id in (Toyota, Subaru)", 7)]),
        ("maker_id in (a|), suv", [("maker_id in (Audi), suv", 4)]),
        ("price < 1,000, maker_id = 'To|y', suv", [("price < 1,000, maker_id = Toyota, suv", 5)]),
        ("maker_id = Toyota or ", [("maker_id = Toyota or maker_id = Audi", 9)]),
        ("audi or su", [("audi or maker_id = Subaru", 6)]),
        ("no comp", [("no 'body style' = compact", 10)]),
        ("no ", [("no 'body style' = suv", 6)]),
        ("body style su", [("body style = suv", 6), ("body style = subcompact", 4)]),
        ("toyota su", [("toyota 'body style' = suv", 3)]),
        ("jap", [("maker_id.country = Japan", 7)]),
        ("pri", [("price ", 12)]),
        ("maker_id.", [("maker_id.name = ", 12), ("maker_id.country = ", 12)]),
        ("maker_id.country = ", [("maker_id.country = Japan", 7), ("maker_id.country = Germany", 4)]),
        ("price = ", [("price = 2500", 4), ("price = 900", 3)]),
        ("price <= 1", [("price <= 1200", 5), ("price <= 1800", 7)]),
    ],
)
def test_options_fit_their_place(cars, text, first):
    assert completed(cars, text, "cars")[: len(first)] == first


def test_inside_a_link_backwards(cars):
    assert ("cars some ('body style' = ", 4) in completed(cars, "cars some (", "makers")
    assert completed(cars, "cars some (price > 1000, 'body style' = su", "makers") == [
        ("cars some (price > 1000, 'body style' = suv)", 2),
        ("cars some (price > 1000, 'body style' = subcompact)", 1),
    ]
    assert completed(cars, "cars some (not su", "makers") == []
    assert completed(cars, "aud", "makers")[0] == ("name = Audi", 1)


@pytest.mark.parametrize("text", ["price ", "price <= ", "price over ", "price between ", "price between 500 and "])
def test_typical_bounds_are_round_and_split_the_rows(cars, text):
    options = completed(cars, text, "cars")
    assert len({count for _, count in options}) >= 3
    assert all(whole.endswith("00") for whole, _ in options)


@pytest.mark.parametrize("text", ["qqq su", "nope = ", "price <= x", "maker_id = qqq"])
def test_nothing_is_offered_where_it_would_not_be_understood(cars, text):
    assert completed(cars, text, "cars") == []


def test_classes_are_found_by_synonyms_with_typos_and_those_in_use_come_first(tmp_path):
    kb = annotated(tmp_path)
    for text in ("small head", "smal haed", "small he"):
        assert completed(kb, text, None) == [("Microcephaly", 2), ("Small head of the femur", 0)]
    assert completed(kb, "cataract, no micro", None) == [("cataract, no Microcephaly", 2)]
    assert completed(kb, "cataract small head", None)[0] == ("cataract Microcephaly", 1)
    assert completed(kb, "eye", None) == [("'Eye, abnormal'", 2)]
    assert completed(kb, "has_phenotype some small h", None) == [("has_phenotype some Microcephaly", 2)]


def test_a_class_above_the_cells_is_a_value_too():
    kb = elasp.load(SAMPLES / "flats.csv", SAMPLES / "flats.el")
    assert completed(kb, "district = wat", "flats") == [("district = Waterfront", 4)]
    assert completed(kb, "outdoor = wat", "flats") == []


def test_what_cannot_be_met_is_not_offered(write):
    kb = elasp.load(write("t.el", "Cat DisjointWith Dog\ntom Type Cat\ntom Type Docile\nrex Type Dog\n"))
    assert completed(kb, "cat do", None) == [("cat Docile", 1)]


@pytest.mark.parametrize("seed", range(2))
def test_awkward_cells_are_offered_with_their_true_counts(seed, tmp_path):
    tables, rng = untidy_tables(seed), random.Random(seed)
    kb = loaded(tables, tmp_path)
    for table, heading in (("people", TOWN), ("people", "name"), ("parcels", "value"), ("parcels", "type")):
        cells = collections.Counter(row[heading] for row in tables[table] if row[heading])
        text = f"'{heading}' = "
        options = suggest(reasoner_of(kb), text, len(text), table).options
        assert [each.count for each in options] == [count for _, count in cells.most_common(8)]
        assert all(cells[each.text] == each.count for each in options)
        whole = ", ".join(each for each, _ in completed(kb, text, table)[:2])
        for caret in rng.sample(range(len(whole)), 4):
            completed(kb, whole[:caret], table)


def test_a_caret_outside_the_text_is_refused(cars):
    with pytest.raises(elasp.ParameterError, match="from 0 to the length"):
        suggest(reasoner_of(cars), "ab", 3)
