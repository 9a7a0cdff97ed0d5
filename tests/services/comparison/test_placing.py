"""`place`, against classifying a new name and against `sim` with every class."""

import csv
import io
import json

import generators
import pytest
from reference import text
from support import SAMPLES

import elasp
from elasp.similarity.fixpoint import nearest

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")

KITCHEN = SAMPLES / "kitchen.el"
COLD_SOUP = "Soup and contains some Vegetable and served some Cold"
NUMBERS = ["size value 1", "size value 3", "size value 4", 'code value "x"']
RANGES = ["size >= 2", "size < 4", "size = 3"]


def ids(classes):
    return [each.id for each in classes]


def random_case(seed):
    """Axioms with a dozen more classes, and a way to draw concepts. Some have individuals, clashes or numbers."""
    rng, axioms = generators.case(seed, clashes=seed % 5 == 0)
    values, data = seed % 4 == 1, [[], NUMBERS, [], NUMBERS + RANGES][seed // 2 % 4]

    def concept(data=data):
        parts = [text(generators.concept(rng, 2, values)) for _ in range(rng.randint(1, 2))]
        if data and rng.random() < 0.5:
            parts.append(rng.choice(("({})", "(r some ({}))", "(r some (A and {}))")).format(rng.choice(data)))
        return " and ".join(parts)

    lines = [*axioms.lines(), "DataProperty: size, code"]
    for number in range(12):
        parent = f"K{rng.randrange(number)} and " if number and rng.random() < 0.5 else ""
        lines.append(f"K{number} {rng.choice(('SubClassOf', 'EquivalentTo'))} {parent}{concept()}")
    kinds = [concept, lambda: f"K{rng.randrange(12)} and {concept()}", lambda: concept(data and NUMBERS + RANGES)]
    return rng, "\n".join(lines), [each() for each in kinds]


def by_classifying(axioms, query):
    """None where the query is unsatisfiable."""
    classes = {each.id: each for each in elasp.loads(f"{axioms}\nNew EquivalentTo {query}").classify().classes}
    if "New" in classes:
        children = [each.id for each in classes.values() if "New" in each.parents]
        return sorted(classes["New"].equivalent), list(classes["New"].parents), children


def check_nearest(kb, query, measure, top):
    scores = {each.id: kb.similarity(query, each.id, measure=measure) for each in kb.classify().classes}
    found = kb.place(query, top=top, measure=measure).nearest
    assert [each.score for each in found] == pytest.approx(sorted(scores.values())[::-1][:top], abs=1e-9)
    assert [each.score for each in found] == pytest.approx([scores[each.id] for each in found], abs=1e-9)
    assert found == sorted(found, key=lambda each: (-each.score, each.id))
    return scores


@pytest.mark.parametrize("seed", range(8))
def test_it_equals_classifying_a_new_name(seed):
    _, axioms, queries = random_case(seed)
    kb = elasp.loads(axioms)
    for query in [*queries, "Thing", "K3"]:
        if (expected := by_classifying(axioms, query)) is None:
            with pytest.raises(elasp.UnsatisfiableError):
                kb.place(query)
        else:
            found = kb.place(query, top=1)
            assert (sorted(ids(found.equivalent)), ids(found.parents), ids(found.children)) == expected, query


@pytest.mark.parametrize("seed", range(8))
def test_nearest_equals_sim_with_every_class_and_no_bound_is_too_low(seed, monkeypatch):
    rng, axioms, queries = random_case(seed)
    kb, bounds, original = elasp.loads(axioms), [], nearest._Search._bounds
    monkeypatch.setattr(nearest, "_GROWTH", 1)
    monkeypatch.setattr(nearest._Search, "_bounds", lambda self: bounds.append(original(self)) or bounds[-1])
    names = sorted([*"ABCD", *(f"K{number}" for number in range(12))])
    for name, query in zip(("elastiq", "pairing"), rng.sample(queries, 2), strict=True):
        settings = generators.settings(rng) if rng.random() < 0.6 else {}
        if by_classifying(axioms, query):
            measure = elasp.Measure(name, **settings, tolerances={"size": 2} if seed % 3 == 0 else {})
            scores = check_nearest(kb, query, measure, 3)
            assert [each for each, score in scores.items() if bounds[-1][names.index(each)] < score - 1e-9] == []


@pytest.mark.parametrize(
    "measure", ["coverage", "homomorphism", lambda one, other: 1 / len(other), elasp.Measure(weighting="ic")]
)
def test_other_measures(measure):
    kb = elasp.loads(KITCHEN.read_text() + "lunch Type Gazpacho\ndinner Type GreekSalad")
    check_nearest(kb, COLD_SOUP, measure, 5)


def test_a_measure_that_compares_in_turn_refuses_many_classes():
    kb = elasp.loads("\n".join(f"C{number} SubClassOf {'Few' if number < 3 else 'Many'}" for number in range(1100)))
    with pytest.raises(elasp.UnsupportedError, match="1,102 classes"):
        kb.place("C1", measure="homomorphism")
    assert ids(kb.place("C1", measure="homomorphism", require="Few").nearest) == ["C1", "Few", "C0", "C2"]
    assert ids(kb.place("C1", top=4).nearest) == ["C1", "Few", "C0", "C2"]


def test_what_follows_only_once_a_class_has_an_instance():
    axioms = "A SubClassOf r some ({a} and B)\nA SubClassOf s value a\nC SubClassOf s value a"
    assert ids(elasp.loads(axioms).place("s some B").children) == ["A"]
    assert ids(elasp.loads(axioms).place("s some (B and {a})").children) == ["A"]


def test_explanations():
    kb = elasp.load(KITCHEN)
    found = {each.id: (each.adds, each.lacks) for each in kb.place(COLD_SOUP, explain=True, top=20).nearest}
    assert found["VegetableSoup"] == ((), ("served some Cold",))
    assert found["Gazpacho"] == (("TomatoSoup",), ())
    assert found["GreekSalad"] == (("Salad", "contains some Tomato", "contains some Feta"), ("Soup",))
    found = {each.id: (each.adds, each.lacks) for each in kb.place("Leek", explain=True).nearest}
    assert (found["Leek"], found["Potato"]) == (((), ()), (("Potato",), ("Leek",)))
    pills = elasp.loads("DataProperty: dose\nStrong EquivalentTo Pill and has some (Salt and dose value 500)")
    (near,) = pills.place("Pill and has some (dose >= 100)", top=1, explain=True).nearest
    assert (near.id, near.adds, near.lacks) == ("Strong", ('has some (Salt and dose value "500"^^xsd:integer)',), ())


def test_require_keeps_the_nearest_to_a_branch():
    kb = elasp.load(KITCHEN)
    found = kb.place(COLD_SOUP, require="Salad or contains some Leek")
    assert ids(found.nearest) == ["Vichyssoise", "GreekSalad", "Salad"]
    assert ids(found.children) == ["Gazpacho", "Vichyssoise"]
    assert kb.place(COLD_SOUP, require="Salad and Soup").nearest == []
    with pytest.raises(elasp.UnsatisfiableError):
        kb.place(COLD_SOUP, require="Nothing")


def test_obsolete_classes_are_not_near(write):
    terms = "[Term]\nid: X:1\n\n[Term]\nid: X:2\nis_a: X:1\n\n[Term]\nid: X:3\nis_a: X:1\nis_obsolete: true\n"
    assert ids(elasp.load(write("x.obo", f"format-version: 1.2\n\n{terms}")).place("X:2").nearest) == ["X:2", "X:1"]


def test_a_later_run_takes_the_classes_from_the_cache(monkeypatch):
    first = elasp.load(KITCHEN).place(COLD_SOUP)
    monkeypatch.setattr("elasp.models.class_model._build", None)
    assert elasp.load(KITCHEN).place(COLD_SOUP) == first


def test_the_command(cli):
    found = cli("place", KITCHEN, "-q", COLD_SOUP, "--top", 1, "--format", "json").json
    assert list(found) == ["query", "equivalent", "parents", "children", "nearest", "complete", "warnings"]
    assert found["parents"] == [{"id": "ColdDish", "label": None}, {"id": "VegetableSoup", "label": None}]
    assert list(found["nearest"][0]) == ["id", "label", "score"]
    out = cli("place", KITCHEN, "-q", "TomatoSoup", "--top", 2, "--explain", "--format", "csv").out
    assert [(row["relation"], row["id"], row["lacks"]) for row in csv.DictReader(io.StringIO(out))] == [
        *(("equivalent", "TomatoSoup", ""), ("parent", "VegetableSoup", ""), ("child", "Gazpacho", "")),
        *(("nearest", "TomatoSoup", ""), ("nearest", "VegetableSoup", "contains some Tomato")),
    ]
    assert cli("place", KITCHEN, "-q", "Thing").out.endswith("no class scores above 0\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["place", KITCHEN], "exactly one of"),
        (["place", KITCHEN, "-q", "Soup or Salad"], "cannot use `or`"),
        (["place", SAMPLES / "penguins.el", "-q", "Penguin"], "Penguin DisjointWith Flier"),
        (["relax", KITCHEN, "-q", "Soup"], "`elasp place`"),
    ],
)
def test_refusals(cli, arguments, cause):
    outcome = cli(*arguments)
    assert outcome.status == 2 and cause in outcome.err


def test_a_batch_goes_on_after_a_bad_row(cli, write, tmp_path):
    batch = write("new.tsv", f"id\tquery\nbad\tSuop\ncold\t{COLD_SOUP}\nleek\tLeek\n")
    outcome = cli("place", KITCHEN, "--queries", batch, "-o", tmp_path / "out.jsonl")
    assert outcome.status == 2 and "new.tsv:2" in outcome.err and "1 of 3 queries failed" in outcome.err
    lines = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    assert [(each["query_id"], each["parents"][0]["id"]) for each in lines] == [
        ("cold", "ColdDish"),
        ("leek", "Vegetable"),
    ]
    assert cli("place", KITCHEN, "--queries", batch, "--format", "tsv").out.startswith("query_id\trelation\t")
    assert cli("place", KITCHEN, "--queries", batch, "--require", "Suop").err.count("error") == 1
