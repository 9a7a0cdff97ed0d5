"""The fixpoint measures against the papers' numbers, the reference results and brute force."""

import itertools
import json
import random
import tomllib

import generators
import numpy as np
import pytest
from reference import Chase, Similarity, TooLargeError, named_individuals, subsumes, text
from support import SAMPLES, scores, shared

import elasp
from elasp.similarity.fixpoint import equations, leaves

MEASURES = ("elastiq", "pairing")
EXAMPLE_1 = (
    "Server and hasLoad some Medium and provides some (VideoStreamService and Service)",
    "Server and hasLoad some Low and provides some (DBService and Service and queryLang some SQL)",
)


@pytest.mark.parametrize(("measure", "expected"), [("elastiq", 0.706667), ("pairing", 0.688889)])
def test_example_1(cli, measure, expected):
    files = SAMPLES / "example1.el", "--params", SAMPLES / "example1.toml"
    result = cli("sim", *files, "-c", EXAMPLE_1[0], "-c", EXAMPLE_1[1], "--measure", measure, "--format", "json")
    assert result.json["similarity"] == pytest.approx(expected, abs=1e-6)


def test_reference_cases(engine):
    cases = [json.loads(line) for line in shared("expected/random-cases.jsonl").read_text().splitlines()]
    assert len(cases) == 120
    for case in cases:
        kb = elasp.loads(case["kb"])
        for name in case.keys() & MEASURES:
            measure = elasp.Measure(name, **tomllib.loads(case["params"]))
            assert kb.similarity(case["query"], case["other"], measure=measure) == pytest.approx(
                case[name]["sim"], abs=1e-6
            )
            assert scores(kb.relax(case["query"], threshold=0, measure=measure)) == pytest.approx(
                case[name]["relax"], abs=1e-6
            )


@pytest.mark.parametrize("name", MEASURES)
def test_agrees_with_brute_force(name):
    compared = 0
    for seed in range(150):
        rng, axioms = generators.case(seed)
        query, other, settings = (
            generators.concept(rng, 2, True),
            generators.concept(rng),
            generators.settings(rng),
        )
        marks = set().union(
            *(named_individuals(part) for pair in axioms.inclusions for part in pair),
            named_individuals(query),
        )
        own, others, individuals = (Chase(axioms, each).normal_form(marks) for each in (query, other, "Thing"))
        try:
            plain = Similarity(own, others, settings, name == "pairing", False).of("root", "root")
            relaxed = Similarity(own, individuals, settings, name == "pairing", True)
            expected = {individual: relaxed.of("root", individual) for individual in generators.INDIVIDUALS}
        except TooLargeError:
            continue
        kb, measure = elasp.loads(str(axioms)), elasp.Measure(name, **settings)
        assert kb.similarity(text(query), text(other), measure=measure) == pytest.approx(plain, abs=1e-9), seed
        assert scores(kb.relax(text(query), threshold=0, measure=measure)) == pytest.approx(expected, abs=1e-9), seed
        compared += 1
    assert compared >= 80


@pytest.mark.parametrize("name", MEASURES)
@pytest.mark.parametrize("seed", range(40))
def test_laws(seed, name):
    rng, axioms = generators.case(1000 + seed)
    kb, measure = (
        elasp.loads(str(axioms)),
        elasp.Measure(name, **generators.settings(rng) | {"discount": 0.8}),
    )
    first, second = generators.concept(rng), generators.concept(rng, 1)
    value = kb.similarity(text(first), text(second), measure=measure)
    assert kb.similarity(text(second), text(first), measure=measure) == pytest.approx(value, abs=1e-11)
    assert (value == 1) == (subsumes(axioms, first, second) and subsumes(axioms, second, first))

    chase = Chase(axioms, first)
    implied = [each for each in generators.small_concepts(1) if chase.holds("root", each)]
    equivalent = text(("and", *rng.sample(implied, min(3, len(implied))), first))
    assert kb.similarity(equivalent, text(first), measure=measure) == 1
    assert kb.similarity(equivalent, text(second), measure=measure) == pytest.approx(value, abs=1e-11)

    answers = kb.relax(text(first), threshold=0, measure=measure)
    instances = [each for each in generators.INDIVIDUALS if Chase(axioms).holds(each, first)]
    assert [each.id for each in answers if each.score == 1] == [each.id for each in answers if each.exact] == instances
    assert [each.id for each in kb.relax(text(first), threshold=1, measure=measure)] == instances
    assert all(0 <= each.upper - each.score <= 1e-9 for each in answers)

    shuffled = elasp.loads("\n".join(rng.sample(axioms.lines(), len(axioms.lines()))))
    assert scores(shuffled.relax(equivalent, threshold=0, measure=measure)) == pytest.approx(scores(answers), abs=1e-11)


def _subset_problem(seed):
    """Many weak matches, each good for a few names of the query: where greedy choice goes wrong."""
    rng = np.random.default_rng(seed)
    values = rng.uniform(0.2, 0.4, (12, 12)) * (rng.random((12, 12)) < 0.35)
    own, others = rng.choice([1.0, 2.0], 12), rng.choice([6.0, 9.0, 12.0], 12)
    values[0], own[0] = np.eye(12)[0], 30
    similar = [(f"A{i}", f"B{j}", value) for (i, j), value in np.ndenumerate(values) if value]
    weights = {f"A{i}": g for i, g in enumerate(own)} | {f"B{j}": g for j, g in enumerate(others)}
    subsets = np.array(list(itertools.product((0, 1), repeat=12)))
    hits = (subsets[:, None, :] * values).max(axis=2) @ own + subsets @ (others * values.max(axis=0))
    kb = elasp.loads("a Type " + " and ".join(f"B{j}" for j in range(12)), allow_new_names=True)
    query, measure = " and ".join(f"A{i}" for i in range(12)), elasp.Measure(weights=weights, similar=similar)
    return kb, query, measure, (hits / (own.sum() + subsets @ others)).max()


def test_subset_search_is_exact(engine):
    for seed in range(150):
        kb, query, measure, best = _subset_problem(seed)
        assert kb.relax(query, measure=measure)[0].score == pytest.approx(best, abs=1e-11), seed


def test_an_exhausted_budget_gives_bounds_and_says_so(monkeypatch):
    monkeypatch.setattr(equations, "SEARCH_BUDGET", 1)
    exhausted = 0
    for seed in range(150):
        kb, query, measure, best = _subset_problem(seed)
        (answer,) = kb.relax(query, measure=measure)
        assert answer.score - 1e-11 <= best <= answer.upper + 1e-11
        assert kb.complete == (answer.upper - answer.score <= 1e-9)
        exhausted += not kb.complete
    assert exhausted >= 5


def test_a_cycle_that_converges_too_slowly_gives_bounds_and_says_so(monkeypatch):
    kb = elasp.loads("A SubClassOf r some A\nB SubClassOf C and r some B\nb Type B")
    (truth,) = kb.relax("A")
    monkeypatch.setattr(equations, "MAX_SWEEPS", 3)
    (answer,) = kb.relax("A")
    assert answer.score < truth.score < answer.upper
    assert not kb.complete


@pytest.mark.parametrize("name", MEASURES)
def test_pruning_changes_no_answer(engine, name, monkeypatch):
    for seed in range(12):
        rng, axioms = generators.case(2000 + seed)
        axioms.types += [(f"i{n}", ("and", *(generators.concept(rng) for _ in range(3)))) for n in range(40)]
        kb, measure = (
            elasp.loads(str(axioms)),
            elasp.Measure(name, **generators.settings(rng) | ({"similar": []} if seed % 2 else {})),
        )
        query = text(("and", *(generators.concept(rng) for _ in range(3))))
        everyone = kb.relax(query, threshold=0, measure=measure)
        assert len(everyone) == 43
        assert list(everyone) == sorted(everyone, key=lambda each: (-each.score, each.id))
        with monkeypatch.context() as patch:
            patch.setattr(leaves, "COLUMNS_WORTH_AN_INDEX", 1)
            patch.setattr(equations, "_STEPS_WORTH_THREADS", 0)
            for top in (1, 3, 10):
                assert kb.relax(query, top=top, measure=measure) == everyone[:top]
                cut = everyone[top].score
                assert kb.relax(query, threshold=cut, measure=measure) == [
                    each for each in everyone if each.score >= cut - 1e-9
                ]
                above = [each for each in everyone if each.score > cut + 1e-9]
                assert kb.relax(query, threshold=cut, strict=True, top=5, measure=measure) == above[:5]


def test_thing_scores_one_against_anything():
    assert scores(elasp.loads("a Type A and r some B\nIndividual: b").relax("Thing")) == {"a": 1, "b": 1}


def test_a_named_individual_is_not_merged_away():
    kb = elasp.loads("a r x\nb r y\nc r x\nc r y\nx Type City\ny Type City")
    answers = kb.relax("r value y", threshold=0.1)
    assert [(each.id, each.exact) for each in answers] == [("b", True), ("c", True), ("a", False)]
    # City is shared, and the name y is not: 0.2 + 0.8 * 2/3.
    assert answers[2].score == pytest.approx(0.733333, abs=1e-6)
    assert scores(kb.relax("r value y", measure=elasp.Measure(similar=[("x", "y", 1)])))["a"] == 1


def test_a_data_value_in_a_query_counts_as_a_name():
    kb = elasp.loads("DataProperty: seats\na Type Car\na seats 5\nb Type Car\nb seats 7")
    assert scores(kb.relax("Car and seats value 5")) == pytest.approx({"a": 1, "b": 2 / 3})


def test_a_difference_too_deep_for_floating_point_is_no_instance():
    deep = "r some (" * 200 + "{}" + ")" * 200
    kb = elasp.loads(f"a Type {deep.format('A')}\nb Type {deep.format('B')}")
    assert [each.id for each in kb.relax(deep.format("A"), threshold=1)] == ["a"]
    assert scores(kb.relax(deep.format("A"), explain=True))["b"] < 1


def test_require_is_not_relaxed():
    kb = elasp.load(SAMPLES / "servers.el")
    everyone = scores(kb.relax("provides some VideoStreaming"))
    assert scores(kb.relax("provides some VideoStreaming", require="hasLoad some Low")) == {
        name: everyone[name] for name in ("birch", "cedar", "ember")
    }
    assert kb.relax("Server", require="Low and High") == []


def test_information_content_weights():
    kb = elasp.loads("a Type Common and r some Rare\nb Type Common and Some\nc Type Common\nd Type Some\nClass: Unused")
    rare, some, common = (np.log(4 / holders) ** 3 for holders in (1, 2, 3))
    weights = {
        name: 3 * each / (rare + some + common)
        for name, each in {"Rare": rare, "Some": some, "Common": common, "Unused": rare}.items()
    }
    query = "Common and Some and Unused and r some Rare"
    assert scores(kb.relax(query, measure=elasp.Measure(weighting="ic"))) == pytest.approx(
        scores(kb.relax(query, measure=elasp.Measure(weights=weights)))
    )
    overridden = scores(kb.relax(query, measure=elasp.Measure(weighting="ic", weights={"Common": 50})))
    assert overridden == pytest.approx(scores(kb.relax(query, measure=elasp.Measure(weights=weights | {"Common": 50}))))


@pytest.mark.parametrize("name", [*MEASURES, "homomorphism"])
def test_shares_add_up(name):
    def total(parts):
        for part in parts:
            assert part.share >= -1e-12
            assert not part.parts or total(part.parts) == pytest.approx(part.share, abs=1e-9)
        return sum(part.share for part in parts)

    for seed in range(40):
        rng, axioms = generators.case(3000 + seed, rich=name != "homomorphism")
        settings = generators.settings(rng)
        if name == "homomorphism":
            axioms.inclusions, settings = (
                [("A", ("and", "B", ("some", "r", "C")))],
                {"combine": random.Random(seed).choice(["mean", "product", "rms"])},
            )
        kb, measure = elasp.loads(str(axioms)), elasp.Measure(name, **settings)
        conjuncts = [generators.concept(rng, 2, name != "homomorphism") for _ in range(rng.randint(1, 3))]
        query, chase = text(("and", *conjuncts)), Chase(axioms)
        for answer in kb.relax(query, threshold=0, measure=measure, explain=True):
            assert total(answer.explanation) == pytest.approx(answer.score, abs=1e-9), seed
            assert all(part.status == "met" for part in answer.explanation) == chase.holds(
                answer.id, ("and", *conjuncts)
            ), seed
        result = kb.compare(query, text(generators.concept(rng)), measure=measure, explain=True)
        assert total(result.first_parts + result.second_parts) == pytest.approx(result.similarity, abs=1e-9), seed


def test_an_explanation_names_what_matched():
    kb = elasp.loads(
        "Low SubClassOf Load\nHigh SubClassOf Load\nClass: Fast\na Type Server and has some High\n"
        "b Type Server\na in x\nb in y\nx Type Rack\ny Type Rack"
    )
    first, second = kb.relax("Server and Fast and has some Low and in some Rack", top=2, explain=True)
    assert [(part.concept, part.status, part.by, part.common) for part in first.explanation] == [
        ("Server", "met", None, ()),
        ("Fast", "missing", None, ()),
        ("has some Low", "partial", "High", ("Load",)),
        ("in some Rack", "met", "x", ()),
    ]
    assert second.explanation[3].by == "y"
