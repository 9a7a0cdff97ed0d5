"""Everyday conditions against SQL, and what is shown with their answers."""

import csv
import io
import json
import random
import sqlite3

import pytest
from support import SAMPLES, scores

import elasp

CUTS = ["Fair", "Good", "Very Good", "Ideal"]
FLATS = (SAMPLES / "flats.csv", SAMPLES / "flats.el")


def _tables(rng):
    def maybe(value):
        return None if rng.random() < 0.2 else value

    mines = [
        (n, f"Mine {'ABCD'[n % 4]}", rng.choice(["Peru", "New Zealand"]), maybe(rng.randint(1, 4))) for n in range(1, 7)
    ]
    stones = [
        (
            *(
                n,
                maybe(rng.choice(["Rough", "Polished"])),
                maybe(rng.choice(CUTS)),
                maybe(rng.choice(["D", "E", "n/a-1"])),
            ),
            *(maybe(rng.randrange(5, 15) * 100), maybe(f"2021-01-{rng.randint(1, 9):02}")),
            *(maybe(rng.choice(["yes", "no"])), maybe(rng.randint(1, 6))),
        )
        for n in range(1, 41)
    ]
    sales = [(n, maybe(rng.randint(1, 6)), maybe(rng.randrange(5, 15) * 100)) for n in range(1, 9)]
    return {
        "mines": (["id", "name", "country", "depth"], mines),
        "stones": (["id", "type", "cut", "color", "price", "found", "insured", "mine_id"], stones),
        "sales": (["id", "mine_id", "price"], sales),
    }


def _conditions(rng):
    """Each with its table and its SQL."""
    low, cut, day = rng.randrange(5, 12) * 100, rng.choice(CUTS), f"2021-01-{rng.randint(2, 8):02}"
    mine = "mine_id in (select id from mines where {})".format
    of_stones = {
        "color = D": "color = 'D'",
        'color == "E"': "color = 'E'",
        "color != D": "color != 'D'",
        "color in (D, n/a-1)": "color in ('D', 'n/a-1')",
        "color not in (D, E)": "color not in ('D', 'E')",
        f"cut = {cut}": f"cut = '{cut}'",
        f"cut != '{cut}'": f"cut != '{cut}'",
        f"cut >= {cut}": f"cut in ({', '.join(map(repr, CUTS[CUTS.index(cut) :]))})",
        "Good <= cut < Ideal": "cut in ('Good', 'Very Good')",
        f"price != {low}": f"price != {low}",
        f"price in ({low}, 1400)": f"price in ({low}, 1400)",
        f"price between {low} and 1,200": f"price between {low} and 1200",
        f"{low} < price <= 1300": f"price > {low} and price <= 1300",
        "price <= 1,100, color = D": "price <= 1100 and color = 'D'",
        f"found >= {day}": f"found >= '{day}'",
        f"found != {day}": f"found != '{day}'",
        f"found between 2021-01-02 and {day}": f"found between '2021-01-02' and '{day}'",
        "insured = no": "insured = 'no'",
        "insured != no": "insured != 'no'",
        "type = Rough or color = E, insured = yes": "(type = 'Rough' or color = 'E') and insured = 'yes'",
        "type != Rough": "type != 'Rough'",
        "id in (3, 4) or id > 37": "id in (3, 4) or id > 37",
        "id != 3": "id != 3",
        "mine_id = 2": "mine_id = 2",
        "mine_id != 2": "mine_id != 2",
        "mine_id = 'Mine B'": mine("name = 'Mine B'"),
        "mine_id.country = New Zealand": mine("country = 'New Zealand'"),
        "mine_id.depth != 2": mine("depth != 2"),
        "1 < mine_id.depth <= 3": mine("depth in (2, 3)"),
        "mine_id some (name != 'Mine B', depth >= 2)": mine("name != 'Mine B' and depth >= 2"),
    }
    of_mines = {
        "name = Mine B": "name = 'Mine B'",
        f"stones some (price = {low})": f"id in (select mine_id from stones where price = {low})",
        f"sales.price >= {low}": f"id in (select mine_id from sales where price >= {low})",
        "inverse mine_id some (color != D)": "id in (select mine_id from stones where color != 'D')",
    }
    return [(table, *each) for table, own in (("stones", of_stones), ("mines", of_mines)) for each in own.items()]


@pytest.mark.parametrize("seed", range(6))
def test_each_condition_has_the_answers_of_sql(write, seed):
    rng, database, files = random.Random(seed), sqlite3.connect(":memory:"), []
    for name, (header, rows) in _tables(rng).items():
        database.execute(f"create table {name} ({', '.join(header)})")
        database.executemany(f"insert into {name} values ({', '.join('?' * len(header))})", rows)
        csv.writer(text := io.StringIO()).writerows([header, *rows])
        files.append(write(f"{name}.csv", text.getvalue()))
    kb, with_answers = elasp.load(*files, orders={"cut": CUTS}), 0
    for table, text, sql in _conditions(rng):
        expected = {f"{table}_{key}" for (key,) in database.execute(f"select id from {table} where {sql}")}
        assert {each.id for each in kb.instances(text, table=table)} == expected, text
        for measure in (None, "coverage"):
            answers = kb.relax(text, table=table, threshold=1, measure=measure, explain=True)
            assert ({each.id for each in answers}, answers.exact_count) == (expected, len(expected)), text
        assert kb.relax(answers.query, table=table, top=1).exact_count == len(expected), text
        assert kb.relax(terms=text, table=table, top=1).exact_count == len(expected), text
        with_answers += bool(expected)
    database.close()
    assert with_answers > 30


@pytest.fixture
def flats():
    return elasp.load(*FLATS)


def test_explanations_have_the_conditions_as_they_were_typed(flats):
    typed = ['outdoor == "Balcony"', "rent between 500 and 900", "type = Loft", "district != Harbour"]
    for measure in ("elastiq", "coverage"):
        parts = flats.relax(", ".join(typed), measure=measure, explain=True)[0].explanation
        assert [each.concept for each in parts if each.status != "discount"] == typed


@pytest.mark.parametrize(
    ("query", "measure"),
    [
        ("outdoor = Balcony, rent <= 800", "elastiq"),
        *((each, "coverage") for each in ("Loft or Studio", "not Loft", "outdoor != Garden", "(Loft)^2, rent < 900")),
    ],
)
def test_the_measure_follows_the_question(flats, cli, query, measure):
    assert (
        flats.relax(query).measure
        == flats.relax(query, measure=elasp.Measure(tolerances={"rent": 9})).measure
        == measure
    )
    assert cli("relax", *FLATS, "-q", query, "--format", "json").json["measure"] == measure
    assert [each.measure for each in flats.relax_many([query, "Loft"])] == [measure, "elastiq"]


def test_a_measure_that_was_named_stays(flats):
    for query in ("Loft or Studio", "(Loft)^2, rent < 900"):
        with pytest.raises(elasp.UnsupportedError, match="coverage"):
            flats.relax(query, measure=elasp.Measure("elastiq"))


def test_a_weight_belongs_to_its_condition_alone(write):
    kb = elasp.load(write("paint.csv", "id,top,side,size\na,Red,Blue,1\nb,Blue,Red,2\nc,Grey,Grey,3\n"))
    found = scores(kb.relax("(top = Red)^3, side = Red", measure=elasp.Measure(breadth_penalty=0)))
    assert found == pytest.approx({"a": 0.75, "b": 0.25, "c": 0})


@pytest.mark.parametrize("measure", ["elastiq", "coverage"])
def test_an_explanation_tells_an_empty_cell_from_another_value(write, measure):
    kb = elasp.load(write("pets.csv", "id,diet,kg\na,Fish,\nb,,3\nc,Hay,300\nd,Hay,4\ne,Hay,5\nf,Hay,6\n"))
    answers = kb.relax("diet = Hay, kg >= 300", threshold=0, explain=True, measure=measure)
    parts = {each.id: [(part.reason, part.by) for part in each.explanation[:2]] for each in answers}
    assert parts["a"] == [("other", "Fish"), ("empty", None)]
    assert parts["b"][0] == ("empty", None) and parts["b"][1][1] == "3, which is 297 under"
    assert parts["b"][1][0] == "far"
    assert [each.id for each in answers][:4] == ["c", "f", "e", "d"]


def test_a_name_in_another_case_is_accepted_with_a_note(flats, write):
    assert flats.relax("loft and Outdoor some balcony, RENT <= 900") == flats.relax(
        "Loft, outdoor = Balcony, rent <= 900"
    )
    assert len(flats.warnings) == 4 and "`loft` was read as `Loft`" in flats.warnings
    with pytest.raises(elasp.UnknownNameError):
        elasp.loads("a Type Loft and LOFT").relax("loft")


def test_headings_may_have_dots_spaces_and_units(write):
    rows = 'id,Sepal.Length,living area,price\na,5.1,40,$900\nb,4.2,80,"$1,500"\n'
    kb = elasp.load(write("mixed.csv", rows))
    for text in ("Sepal.Length > 5", "5 < Sepal.Length < 6", "'living area' < 50", "price <= $1,200"):
        assert [each.id for each in kb.instances(text)] == ["a"], text
    assert kb.relax(terms="living area < 50 sepal.length > 5").exact_count == 1
    with pytest.raises(elasp.InputError):
        kb.relax("price <= 1200 kg")


@pytest.mark.parametrize("text", ["cut != Fair", "cut in (A, B)", "p between 1 and 2", "r.s some A", "(A, B)", "(A)^2"])
def test_a_file_has_no_everyday_conditions(text):
    with pytest.raises(elasp.InputError, match=r"text:2.*only in a query"):
        elasp.loads(f"a in b\nC SubClassOf {text}\na between c")


def test_cells_are_shown_by_heading(flats, cli):
    (first,) = answers = flats.relax("id = f5", top=1, show="rent,outdoor,Furnished,type,label")
    cells = {"rent": 1040, "outdoor": ["Balcony", "Courtyard"], "furnished": True, "type": "Loft"}
    assert first.values == cells | {"label": "Loft in the old mill"}
    assert list(answers.to_pandas())[-5:] == [*cells, "values.label"]
    assert flats.relax("id = f2", top=1, show="all")[0].values["outdoor"] is None
    assert flats.instances("id = f1", show=["furnished"])[0].values == {"furnished": False}
    command = ("relax", *FLATS, "-q", "id = f5", "--top", "1", "--show", "rent,outdoor")
    assert cli(*command, "--format", "csv").out.splitlines()[1].endswith(",1040,Balcony|Courtyard")
    assert cli(*command, "--format", "json").json["answers"][0]["values"]["rent"] == 1040
    with pytest.raises(elasp.UnknownNameError, match="did you mean `rent`"):
        flats.relax("Loft", show="rnt")


def test_unasked_results_keep_their_columns_but_a_notebook_has_the_cells(flats, cli):
    answers = flats.relax("rent <= 500")
    assert list(answers.to_pandas()) == ["rank", "id", "label", "score", "upper", "exact"]
    assert "450" not in cli("relax", *FLATS, "-q", "rent <= 500", "--top", "1").out
    assert "<th>rent</th>" in answers._repr_html_() and "<td>450</td>" in answers._repr_html_()
    assert "<td>450</td>" not in answers[1:]._repr_html_()


def test_cells_come_through_links_and_in_batches(write, cli):
    files = [
        write("mines.csv", "id,name,country\n1,Deep,Peru\n2,Old,Chile\n"),
        write("stones.csv", "id,mine_id,kg\n1,2,5\n2,1,7\n"),
    ]
    kb = elasp.load(*files)
    assert kb.relax("kg = 7", top=1, show="id,mine_id,mine_id.country")[0].values == {
        "id": 2,
        "mine_id": "mines_1",
        "mine_id.country": "Peru",
    }
    assert kb.relax("mine_id = Old", top=1, show=True)[0].values["mine_id.name"] == "Old"
    batch = (
        "relax",
        *files,
        "--queries",
        write("q.csv", "id,query\nbad,kilo > 1\np,kg = 5\n"),
        "--top",
        "1",
        "--show",
        "kg",
    )
    header, row = cli(*batch, "--format", "csv").out.splitlines()
    assert header.endswith(",kg") and row.endswith(",5")
    assert json.loads(cli(*batch, "--format", "json").out)["answers"][0]["values"] == {"kg": 5}


def test_a_time_is_shown_with_a_zone_only_if_its_column_has_one(write):
    rows = (
        "id,local,zoned\na,2024-03-01 08:30:00,2024-03-01 08:30:00+01:00\nb,2024-03-02 09:00:00,2024-03-02T09:00:00Z\n"
    )
    shown = elasp.load(write("calls.csv", rows)).instances("id = a", show="local, zoned")[0].values
    assert shown == {"local": "2024-03-01T08:30:00", "zoned": "2024-03-01T07:30:00Z"}
