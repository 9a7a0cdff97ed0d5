"""The overview's conditions are understood, and its counts are those of plain Python and of SQL."""

import collections
import gzip
import random
import sqlite3

import pytest
from support import SAMPLES, shared
from untidy_tables import LINKS, annotated, exact_count, follow, is_between, loaded, untidy_tables

import elasp
from elasp.knowledge_base import reasoner_of
from elasp.models.asking.terms import TermList
from elasp.services.browsing import reach
from elasp.services.browsing.overview import overview


def columns_of(kb, *arguments):
    return {each.heading: each for each in overview(reasoner_of(kb), *arguments).columns}


def counts(column):
    return [(each.text, each.count) for each in column.values]


def check_conditions(kb, seen, every=1):
    offered = [(each.condition, each.count) for each in seen.branches]
    for column in seen.columns:
        offered += ((each.condition, each.count) for each in column.values)
        for each in column.histogram.bins[::every] if column.histogram else ():
            offered.append((f"{column.histogram.subject} between {each.low} and {each.high}", each.count))
    assert offered
    assert len(TermList.of(", ".join(text for text, _ in offered)).terms) == len(offered)
    assert [(text, exact_count(kb, text, seen.table)) for text, _ in offered] == offered


PATHS = [
    ("people", []),
    ("parcels", []),
    ("parcels", [("parcels", "sent by", False), ("people", "boss", False)]),
    ("people", [("parcels", "sent by", True)]),
    ("people", [("parcels", "receiver", True)]),
    ("people", [("visits", "receiver", True)]),
    ("people", [("people", "boss", True)]),
    ("parcels", [("stickers", "parcel", True), ("stickers", "tag", False)]),
    ("tags", [("stickers", "tag", True), ("stickers", "parcel", False), ("parcels", "sent by", False)]),
    ("parcels", [("parcels", "receiver", False), ("parcels", "sent by", True)]),
    ("parcels", [("stickers", "parcel", True), ("stickers", "tag", False), ("stickers", "tag", True)]),
]


@pytest.mark.parametrize("seed", range(3))
def test_counts_are_those_of_the_cells_along_any_path(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(reach, "_PAIRS_WORTH_MERGING", 0 if seed < 2 else 1000)
    tables = untidy_tables(seed)
    kb = loaded(tables, tmp_path)
    for start, links in PATHS[seed::3]:
        table, path, ends = start, [], [{key} for key in range(1, len(tables[start]) + 1)]
        for link in links:
            source, heading, is_backward = link
            seen, ends = overview(reasoner_of(kb), start, path), [follow(tables, table, each, link) for each in ends]
            if is_backward:
                (taken,) = (each for each in seen.backward if (each.table, each.column) == (source, heading))
                assert (taken.rows, taken.count) == (len(set().union(*ends)), sum(map(bool, ends)))
            else:
                (taken,) = (each.link for each in seen.columns if each.heading == heading)
            table, path = taken.table, [*path, taken.step]
        seen = overview(reasoner_of(kb), start, path)
        assert (seen.table, seen.rows, seen.path_table) == (start, len(ends), table)
        assert [each.heading for each in seen.columns] == ["id", *tables[table][0]]
        for column in seen.columns[1:]:
            cells = [{tables[table][key - 1][column.heading] for key in each} - {None} for each in ends]
            check_column(tables, LINKS.get((table, column.heading)), column, cells)
        check_conditions(kb, seen, every=7)


def check_column(tables, target, column, cells):
    uses = collections.Counter(cell for each in cells for cell in each)
    assert (column.filled, column.distinct) == (sum(map(bool, cells)), len(uses))
    if column.kind in ("numbers", "dates", "times"):
        bins = column.histogram.bins if len(uses) > 2 else []
        for each in bins:
            assert each.count == sum(any(is_between(cell, each.low, each.high) for cell in own) for own in cells)
        assert not bins or all(any(is_between(cell, each.low, each.high) for each in bins) for cell in uses)
        return
    rows = tables.get(target)
    shown = [
        (rows[cell - 1].get("name") or rows[cell - 1].get("label") or f"{target}_{cell}") if rows else cell
        for cell in uses
    ]
    assert collections.Counter(counts(column)) <= collections.Counter(zip(shown, uses.values(), strict=True))
    commonest = [count for _, count in uses.most_common(8) if count > 1 or len(uses) <= 16]
    assert sorted((each.count for each in column.values), reverse=True) == commonest


def test_chinook_agrees_with_sql(write):
    path = write("chinook.sqlite", gzip.decompress(shared("data/chinook.sqlite.gz").read_bytes()))
    kb, database = elasp.load(path), sqlite3.connect(path)
    assert overview(reasoner_of(kb)).table == "Track"
    steps = ["Invoice by CustomerId", "InvoiceLine by InvoiceId", "TrackId"]
    columns = columns_of(kb, "Customer", steps)
    joined = "Invoice JOIN InvoiceLine USING (InvoiceId) JOIN Track USING (TrackId) JOIN Genre USING (GenreId)"

    def customers(test, *values):
        return database.execute(f"SELECT count(DISTINCT CustomerId) FROM {joined} WHERE {test}", values).fetchone()[0]

    genres, bins = columns["GenreId"].values, columns["Bytes"].histogram.bins
    assert len(genres) == 8 and len(bins) > 8
    assert [each.count for each in genres] == [customers("Genre.Name = ?", each.text) for each in genres]
    assert [each.count for each in bins] == [customers("Bytes BETWEEN ? AND ?", each.low, each.high) for each in bins]
    database.close()
    check_conditions(kb, overview(reasoner_of(kb), "Customer", steps), every=20)


def test_each_kind_of_column(write):
    rows = [
        f"r{n},{'SML'[n * n % 7 % 3]},{'red|blue' if n % 4 else 'red'},{n // 12}h{n * 7 % 60}min,code-{n * 37},"
        f"The long story of row {n % 20} as it was told by someone who had all the time in the world\n"
        for n in range(40)
    ]
    kb = elasp.load(write("t.csv", "id,size,colours,takes,code,story\n" + "".join(rows)), orders={"size": list("SML")})
    columns = columns_of(kb)
    assert counts(columns["size"]) == [(size, sum(f",{size}," in each for each in rows)) for size in "SML"]
    assert counts(columns["colours"]) == [("red", 40), ("blue", 30)]
    assert [(each.low, each.high) for each in columns["takes"].histogram.bins[2:4]] == [
        ("30min", "44min"),
        ("45min", "59min"),
    ]
    assert [(columns[each].values, columns[each].distinct) for each in ("id", "code", "story")] == [
        ([], 40),
        ([], 40),
        ([], 20),
    ]
    check_conditions(kb, overview(reasoner_of(kb)))


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: round(rng.lognormvariate(8, 3)),
        lambda rng: round(rng.gauss(5000, 30), 1) if rng.random() < 0.99 else -99999,
        lambda rng: rng.choice([-1, 1]) * rng.paretovariate(0.5),
        lambda rng: 0 if rng.random() < 0.8 else round(rng.expovariate(0.01) ** 2),
        lambda rng: f"{10 ** rng.uniform(-30, 30):.40f}",
    ],
)
def test_skewed_numbers_show_a_shape(write, draw):
    rng = random.Random(1)
    kb = elasp.load(write("t.csv", "id,x\n" + "".join(f"r{n},{draw(rng)}\n" for n in range(500))))
    bins = columns_of(kb)["x"].histogram.bins
    _, second, *others = sorted((each.count for each in bins), reverse=True)
    assert len(bins) <= 20 and second >= 15 and sum(others) >= 50
    assert all(len(each.low.strip("-0.").replace(".", "")) <= 3 for each in bins)
    check_conditions(kb, overview(reasoner_of(kb)), every=6)


def test_numbers_that_floats_cannot_tell_apart_get_no_wrong_histogram(write):
    rows = "".join(f"r{n},{10**19 + n},{10**19 + 3001 * n}\n" for n in range(5))
    for column in list(columns_of(elasp.load(write("t.csv", "id,near,far\n" + rows))).values())[1:]:
        assert len(column.values) == 5
        assert column.histogram is None or sum(each.count for each in column.histogram.bins) == 5


def test_a_cell_that_names_no_row_is_a_value_and_no_branch(write):
    shops = write("shops.csv", "id,town_id\n" + "".join(f"s{n},t{n % 20}\n" for n in range(40)) + "s40,gone\n")
    kb = elasp.load(shops, write("towns.csv", "id,size\n" + "".join(f"t{n},{n}\n" for n in range(20))))
    assert (columns_of(kb, "shops")["town_id"].filled, columns_of(kb, "shops", ["town_id"])["size"].filled) == (41, 40)
    assert overview(reasoner_of(kb), "shops", ["town_id"]).branches == []


def test_the_default_table_is_no_table_of_links(tmp_path):
    tables = untidy_tables(0)
    tables["stickers"] *= 300
    assert overview(reasoner_of(loaded(tables, tmp_path))).table == "parcels"


def branches(kb, branch=None):
    seen = overview(reasoner_of(kb), branch=branch)
    check_conditions(kb, seen)
    return {(each.role, each.label): each for each in seen.branches}


def test_branches_of_annotations_skip_the_levels_that_do_not_split(tmp_path):
    findings = annotated(tmp_path)
    top = branches(findings)
    assert {key: (each.count, each.condition) for key, each in top.items()} == {
        ("has_phenotype", "Abnormal head"): (3, "Abnormal head"),
        ("has_phenotype", "Eye, abnormal"): (2, "'Eye, abnormal'"),
    }
    below = branches(findings, top["has_phenotype", "Abnormal head"].branch)
    assert [(each.id, each.count, each.branch) for each in below.values()] == [("HP:5", 2, None), ("HP:6", 1, None)]


def test_a_table_with_axioms_has_branches_above_its_cells():
    kb = elasp.load(SAMPLES / "flats.csv", SAMPLES / "flats.el")
    top = branches(kb)
    assert {(None, "Flat"), (None, "Cheap"), ("district", "Waterfront")} <= top.keys()
    assert [label for _, label in branches(kb, top["district", "Waterfront"].branch)] == ["Harbour", "Riverside"]
    assert overview(reasoner_of(elasp.load(SAMPLES / "flats.csv"))).branches == []


def test_an_ontology_without_sheets(write):
    text = """
        Dog SubClassOf Pet\nCat SubClassOf Pet\nPet EquivalentTo Companion\nowner Range Person
        Dog SubClassOf eats some Meat\nCat SubClassOf eats some Fish
        rex Type Dog\nfido Type Dog\ntom Type Cat\nrex owner ann\nfido owner ann\ntom owner bob
        rex age 3\nfido age 11\ntom age 5\nann age 40\nann town "Oslo, east"\nbob town "Rome"
        rex Type tame value "true"^^xsd:boolean
        bob Type age some xsd:integer[>= 18]
    """
    kb = elasp.load(write("pets.el", text))
    seen, columns = overview(reasoner_of(kb)), columns_of(kb)
    assert (seen.tables, seen.table, seen.rows) == ([], None, 5)
    assert {heading: counts(each) for heading, each in columns.items()} == {
        "eats": [("Meat", 2), ("Fish", 1)],
        "owner": [("ann", 2), ("bob", 1)],
        "age": [("3", 1), ("5", 1), ("11", 1), ("40", 1)],
        "town": [("Oslo, east", 1), ("Rome", 1)],
        "tame": [("yes", 1)],
    }
    assert {(each.label, each.count) for each in seen.branches if not each.role} == {("Companion", 3), ("Person", 2)}
    forward, backward = [columns["owner"].link.step], [seen.backward[0].step]
    assert counts(columns_of(kb, None, forward)["town"]) == [("Oslo, east", 2), ("Rome", 1)]
    assert dict(counts(columns_of(kb, None, backward)["eats"])) == {"Meat": 1, "Fish": 1}
    for path in ([], forward, backward):
        check_conditions(kb, overview(reasoner_of(kb), None, path))


@pytest.mark.parametrize("asked", [{"table": "nope"}, {"path": ["rent"]}, {"branch": "district/Nope"}, {"branch": ""}])
def test_unknown_places_are_refused(asked):
    with pytest.raises(elasp.UnknownNameError, match=r"^no (table|link from flats|branch) is called"):
        overview(reasoner_of(elasp.load(SAMPLES / "flats.csv", SAMPLES / "flats.el")), **asked)


def test_links_that_join_too_much_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reach, "_MOST_PAIRS", 50)
    with pytest.raises(elasp.LimitError, match="too many rows"):
        overview(reasoner_of(loaded(untidy_tables(0), tmp_path)), "people", ["parcels by receiver"])
