"""Queries from examples, against a computation of their own from the cells and the class hierarchy."""

import csv
import io
import math
import random
import re
import statistics

import numpy as np
import pytest
from support import SAMPLES

import elasp

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")

FLATS = SAMPLES / "flats.csv", SAMPLES / "flats.el"
MARKS = {"f1": "liked", "f2": "liked", "f3": "unliked"}
FLAGS = ("--like", "f1", "--like", "f2", "--unlike", "f3", "--top", 100)


def _csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _rows(rng, columns):
    return [
        {"id": f"r{n}"} | {name: None if rng.random() < 0.15 else draw() for name, draw in columns.items()}
        for n in range(30)
    ]


def _draw(rng, population):
    chosen, liked = rng.sample(population, 7), rng.randint(2, 4)
    return chosen[:liked], chosen[liked : liked + rng.randint(0, 3)]


def _weight(meets, liked, unliked):
    p, n = (statistics.fmean(map(meets, each)) if each else 0 for each in (liked, unliked))
    return max(0, p - n / 2) ** 2


def _weights(answers):
    return {text: float(weight) for text, weight in re.findall(r"\((.*?)\)\^([^,]+)", answers.query)}


def _assert_pastes_back(kb, answers):
    for text in (answers.query, answers.built_query):
        assert [(each.id, each.score) for each in kb.relax(text, top=100)] == [
            (each.id, each.score) for each in answers
        ]


def _conditions(rows, liked):
    """Each with how far a row meets it."""
    for column in ("inside", "outside", "insured"):
        for word in {row[column] for row in liked} - {None}:
            text = "insured" if word == "yes" else f"{column} = {word}"
            yield text, lambda row, column=column, word=word: row[column] == word
    for column in ("price", "depth"):
        if own := [row[column] for row in liked if row[column] is not None]:
            mean = statistics.fmean(own)
            mean = round(mean) if abs(mean) >= 100 else float(f"{mean:.3g}")
            spread = np.ptp(np.quantile([row[column] for row in rows if row[column] is not None], [0.25, 0.75]))

            def closeness(row, column=column, mean=mean, spread=spread):
                return 0 if row[column] is None else 0.5 ** (abs(row[column] - mean) / spread)

            yield f"{column} = {mean:g}", closeness


@pytest.mark.parametrize("seed", range(4))
def test_a_table_gives_the_conditions_weights_and_scores_of_the_definition(write, seed):
    rng = random.Random(seed)
    columns = dict.fromkeys(("inside", "outside"), lambda: rng.choice(["red", "blue", "green"])) | {
        "insured": lambda: rng.choice(["yes", "no"]),
        "price": lambda: rng.randint(50, 900),
        "depth": lambda: rng.randint(-40, 40) / 8,
    }
    rows = _rows(rng, columns)
    kb = elasp.load(write("things.csv", _csv(rows)))
    for _ in range(8):
        liked, unliked = _draw(rng, rows)
        ids = {"like": [row["id"] for row in liked], "unlike": [row["id"] for row in unliked]}
        answers = kb.relax(**ids, top=100, measure=elasp.Measure("coverage", breadth_penalty=0))
        conditions, weights = dict(_conditions(rows, liked)), _weights(answers)
        expected = {text: weight for text, meets in conditions.items() if (weight := _weight(meets, liked, unliked))}
        assert weights == pytest.approx(expected, rel=0.0051)
        holders = {text: max(1, sum(conditions[text](row) == 1 for row in rows)) for text in weights}
        worths = {text: weight * (math.log(len(rows) / holders[text]) + 1.5) for text, weight in weights.items()}
        scores = {each.id: each.score for each in answers}
        for row in rows:
            earned = sum(worth * conditions[text](row) for text, worth in worths.items())
            # A filled cell of the wrong word earns the little information that there is in being filled.
            earned += sum(
                weight * math.log(len(rows) / sum(each[column] is not None for each in rows))
                for text, weight in weights.items()
                if (column := text.split()[0]).endswith("side") and row[column] and not conditions[text](row)
            )
            assert scores.get(row["id"], 0) == pytest.approx(earned / sum(worths.values()))


@pytest.mark.parametrize("seed", range(3))
def test_the_query_of_any_kind_of_column_pastes_back(write, seed):
    rng = random.Random(seed)
    words = {
        "type": ["Rough", "Very Rough", "and"],
        "Cut Grade": ["Very Good", "it's", "n/a-1", "in", "red", "Red"],
        "not": ["a (b)", "x^2", 'say "so"', "é", "back\\slash", "red"],
        "Sepal.Length": ["0.00001", "0.00007", "0.0000123", "900000"],
        "is sold?": ["yes", "no"],
        "some": ["true", "false"],
        "tags": ["x;y", "y;z", "x", "z;red"],
        "size": ["small", "medium", "large"],
        "maker_id": ["1", "2", "3"],
    }
    columns = {name: lambda own=own: rng.choice(own) for name, own in words.items()} | {
        "price ($)": lambda: f"${rng.randint(900, 2000):,}",
        "found": lambda: f"2021-0{rng.randint(1, 9)}-1{rng.randint(0, 9)}",
        "seen": lambda: f"2021-01-1{rng.randint(0, 9)}T1{rng.randint(0, 9)}:30:00+02:00",
        "at": lambda: f"1{rng.randint(0, 9)}:{rng.randint(10, 59)}",
        "took": lambda: f"P{rng.randint(1, 3)}DT{rng.randint(1, 20)}H",
    }
    rows = _rows(rng, columns)
    makers = write("makers.csv", "id,name,size\n1,Acme Ltd,small\n2,Acme Ltd,large\n3,red,large\n")
    kb = elasp.load(write("things.csv", _csv(rows)), makers, orders={"size": words["size"]})
    for _ in range(5):
        liked, unliked = _draw(rng, [row["id"] for row in rows])
        _assert_pastes_back(kb, kb.relax(like=liked, unlike=unliked, top=100))


def test_a_condition_of_next_to_no_weight_is_left_out(write):
    sizes = [1, 2, 3, 4, 5, 6, 7, 8, 200]
    kb = elasp.load(write("t.csv", "id,size,hue\n" + "".join(f"r{n},{n},{'ab'[n % 2]}x\n" for n in sizes)))
    answers = kb.relax(like=["r2", "r200"], top=100)
    assert _weights(answers) == {"hue = ax": 1}
    _assert_pastes_back(kb, answers)


@pytest.mark.parametrize("seed", range(4))
def test_an_ontology_gives_the_twenty_most_specific_conditions_of_most_worth(write, seed):
    rng, above, lines = random.Random(seed), {"C0": {"C0"}}, []
    for n in range(1, 100):
        parents = rng.sample(sorted(above), min(n, rng.randint(1, 2)))
        above[f"C{n}"] = {f"C{n}"}.union(*(above[each] for each in parents))
        # Half of the hierarchy has to be inferred.
        for each in parents:
            inferred = [f"C{n} SubClassOf via some D{each}", f"via some D{each} SubClassOf {each}"]
            lines += rng.choice([inferred, [f"C{n} SubClassOf {each}"]])
    told = {f"i{n}": rng.sample(sorted(above), 12) for n in range(25)}
    lines += (f"{name} Type has some {each}" for name, own in told.items() for each in own)
    has = {name: set().union(*(above[each] for each in own)) for name, own in told.items()}
    kb, sizes = elasp.load(write("o.el", "\n".join(lines))), []
    for _ in range(4):
        liked, unliked = _draw(rng, sorted(has))
        counts = {each: sum(each in has[name] for name in liked) for each in above}
        expected, worths = {}, {}
        for each, count in counts.items():
            holders = sum(each in own for own in has.values())
            is_implied = any(other != each and each in above[other] and counts[other] == count for other in above)
            weight = _weight(lambda name, each=each: each in has[name], liked, unliked)
            if weight and holders < len(has) and not is_implied:
                expected[f"has some {each}"] = weight
                worths[f"has some {each}"] = weight * (math.log(len(has) / holders) + 1.5)
        answers = kb.relax(like=liked, unlike=unliked, top=100)
        weights = _weights(answers)
        assert weights == pytest.approx({text: expected.get(text) for text in weights}, rel=0.0051)
        assert sorted(map(worths.get, weights)) == pytest.approx(sorted(worths.values())[-20:], rel=0.011)
        _assert_pastes_back(kb, answers)
        sizes.append(len(expected))
    assert max(sizes) > 20


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        ("A EquivalentTo B\na Type A\nb Type B", [{"A"}, {"B"}]),
        ("A SubClassOf B\nB SubClassOf A\na Type r some A\nb Type r some B", [{"r some A"}, {"r some B"}]),
        ("r SubPropertyOf s\na Type r some A\nb Type r some A", [{"r some A"}]),
        ("a r d\nb r d\nd Type A", [{"r value d"}]),
    ],
)
def test_conditions_that_say_the_same_count_once(write, axioms, expected):
    kb = elasp.load(write("o.el", f"{axioms}\nc Type Other"))
    assert set(_weights(kb.relax(like=["a", "b"]))) in expected


def test_an_ontology_without_a_hierarchy_has_the_same_limit(write):
    kb = elasp.load(write("o.el", "c Type Other\n" + "".join(f"{x} Type A{n}\n" for x in "ab" for n in range(30))))
    assert len(_weights(kb.relax(like=["a", "b"]))) == 20


def test_examples_are_marked_in_every_form(cli):
    def marked(rows):
        return {row["id"]: row["example"] for row in rows if row.get("example") in ("liked", "unliked")}

    printed = cli("relax", *FLATS, *FLAGS, "--format", "json").json
    assert marked(printed["answers"]) == MARKS
    assert marked(csv.DictReader(io.StringIO(cli("relax", *FLATS, *FLAGS, "--format", "csv").out))) == MARKS
    assert dict(re.findall(r"(?m)^ +\d+ +(\S+).* (liked|unliked)\b", cli("relax", *FLATS, *FLAGS).out)) == MARKS
    request = {"like": ["f1", "f2"], "unlike": ["f3"], "top": 100}
    assert marked(elasp.load(*FLATS).relax(**request).to_pandas().to_dict("records")) == MARKS


def test_the_printed_query_pastes_back_from_several_lines(cli, write):
    rows = [{"id": f"r{n}"} | {f"the column {k}": f"one of {n % 3} long  words" for k in range(6)} for n in range(9)]
    path = write("t.csv", _csv(rows))
    shown = cli("relax", path, "--like", "r0", "--like", "r1").out.split("\n\n")[0].removeprefix("query: ")
    assert "\n" in shown
    pasted = cli("relax", path, "-q", shown, "--format", "json")
    assert pasted.status == 0, pasted.err
    assert pasted.json["query"] == elasp.load(path).relax(like=["r0", "r1"]).query


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--unlike a", "--unlike needs at least one --like"),
        ("--like a --like b --unlike a", "a is both liked and unliked"),
        ("--like a --like b --measure elastiq", "use `coverage`"),
        ("--like c --unlike a", "nothing is known of the liked"),
    ],
)
def test_refusals(cli, write, flags, message):
    outcome = cli("relax", write("o.el", "a Type A and B\nb Type A and B\nc Type B"), *flags.split())
    assert outcome.status and message in outcome.err


def test_one_example_alone_is_described_and_not_weighed():
    kb = elasp.load(*FLATS)
    answers = kb.relax(like=["f1"])
    assert answers == kb.relax(like="f1")
    assert (answers.measure, answers.built_query, answers[0].id, answers[0].score) == ("elastiq", None, "f1", 1)
