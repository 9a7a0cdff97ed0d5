"""The measure `coverage`, against its reference cases and its laws."""

import json
import math

import generators
import pytest
from reference import Chase, text
from support import SAMPLES, scores, shared

import elasp
from elasp.runtime import workers
from elasp.similarity.coverage.index import Index

FLAT = elasp.Measure("coverage", breadth_penalty=0)
CLINIC = """
Absence SubClassOf Seizure
Tonic SubClassOf Seizure
Cataract SubClassOf Eye
Myopia SubClassOf Eye
fits Type has some Absence and has some Tonic
both Type has some Absence and has some Myopia
eyes Type has some Cataract
none Type Healthy
"""


def test_reference_cases(write):
    for number, case in enumerate(map(json.loads, shared("expected/coverage-cases.jsonl").read_text().splitlines())):
        measure = elasp.Measure.load(write("params.toml", case["params"]))
        answers = elasp.loads(case["kb"]).relax(case["query"], threshold=0, measure=measure, explain=True)
        assert scores(answers) == pytest.approx(case["relax"], abs=1e-6), number
        for answer in answers:
            _check_shares(answer.explanation, answer.score)


def _check_shares(parts, total):
    assert math.fsum(part.share for part in parts) == pytest.approx(total, abs=1e-9)
    for part in parts:
        if part.parts:
            _check_shares(part.parts, part.share)


def _query(rng):
    first, second, third = (generators.concept(rng, 2, True) for _ in range(3))
    return rng.choice(
        [("and", first, second), ("and", first, ("or", second, third)), ("some", "r", ("or", first, second))]
    )


def _holds(chase, individual, concept):
    if concept[0] in ("and", "or"):
        return {"and": all, "or": any}[concept[0]](_holds(chase, individual, each) for each in concept[1:])
    if concept[0] == "some":
        ends = (end for source, role, end in chase.edges if (source, role) == (individual, concept[1]))
        return any(_holds(chase, end, concept[2]) for end in ends)
    return chase.holds(individual, concept)


def _measure(rng, **more):
    settings = generators.settings(rng)
    return elasp.Measure("coverage", weights=settings["weights"], similar=settings["similar"], **more)


def test_a_score_is_one_exactly_for_instances_and_shares_add_up():
    instances = 0
    for seed in range(100):
        rng, axioms = generators.case(seed)
        query, chase = _query(rng), Chase(axioms)
        for answer in elasp.loads(str(axioms)).relax(text(query), threshold=0, measure=_measure(rng), explain=True):
            assert (answer.score == 1) == answer.exact == _holds(chase, answer.id, query), seed
            assert 0 <= answer.score <= 1
            _check_shares(answer.explanation, answer.score)
            instances += answer.exact
    assert instances >= 20


def test_telling_more_never_lowers_a_score():
    """An individual and its better-described twin are in one knowledge base, and so have the same informations."""
    raised = 0
    for seed in range(100):
        rng, axioms = generators.case(seed)
        known, more = generators.concept(rng, 2, True), generators.concept(rng, 2, True)
        axioms.types += [("before", known), ("after", ("and", known, more))]
        found = scores(
            elasp.loads(str(axioms)).relax(text(_query(rng)), threshold=0, measure=_measure(rng, breadth_penalty=0))
        )
        assert found["after"] >= found["before"] - 1e-12, seed
        raised += found["after"] > found["before"]
    assert raised >= 20


def test_matching_one_condition_twice_makes_up_for_nothing():
    kb, query = elasp.loads(CLINIC), "has some Seizure and has some Cataract"
    seizure, cataract, eye, anything = math.log(2) + 1.5, math.log(4) + 1.5, math.log(2), math.log(4 / 3)
    earned = {"eyes": anything + cataract, "both": seizure + eye, "fits": seizure + anything, "none": 0}
    assert scores(kb.relax(query, measure=FLAT)) == pytest.approx(
        {key: each / (seizure + cataract) for key, each in earned.items()}
    )
    met, partial, discount = kb.relax(query, measure="coverage", explain=True)[1].explanation
    assert (met.status, met.by, partial.status, partial.by, partial.common) == (
        "met",
        "Absence",
        "partial",
        "Myopia",
        ("Eye",),
    )
    assert (discount.status, discount.by) == ("discount", "4 classes against a mean of 2.2")
    assert discount.share == pytest.approx((met.share + partial.share) * ((1 + 4 / 2.25) ** -0.25 - 1))


def test_ties_sort_by_breadth():
    assert list(scores(elasp.loads(CLINIC).relax("has some Eye", threshold=1, measure="coverage"))) == ["eyes", "both"]


def test_not_means_not_known():
    answers = elasp.loads(CLINIC).relax("not has some Seizure", threshold=1, measure="coverage")
    assert list(scores(answers)) == ["eyes", "none"]


def test_a_defined_class_stands_for_its_definition():
    kb = elasp.loads(CLINIC + "Syndrome EquivalentTo has some Tonic and has some Eye")
    spelled_out = kb.relax("has some Eye and has some Tonic", measure="coverage")
    assert scores(kb.relax("Syndrome and has some Eye", measure="coverage")) == scores(spelled_out)


def test_sim():
    result = elasp.loads(CLINIC).compare("has some Cataract", "has some Eye", measure="coverage", explain=True)
    assert (result.forward, result.backward) == pytest.approx((math.log(2) / (math.log(4) + 1.5), 1))
    _check_shares(result.first_parts + result.second_parts, result.similarity)
    assert elasp.loads("").similarity("A and B", "A", measure="coverage") == 0.75


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("relax", "-q", "Server or Low", "--measure", "elastiq"), "`--measure coverage` takes `or` and `not`"),
        (("relax", "-q", "hasLoad some (not Low)", "--measure", "coverage"), "cannot use `not` inside a restriction"),
        (("relax", "-q", "hasLoad only Low", "--measure", "coverage"), "cannot use `only`"),
        (("relax", "-q", "Server and Nothing", "--measure", "coverage"), "is unsatisfiable"),
        (("relax", "-q", "Server", "--measure", "coverage", "--breadth-penalty", "-1"), "from 0 to 10"),
        (("mimic", "-q", "Server", "-i", "atlas", "--measure", "coverage"), "cannot search for mimics"),
        (("teach", "--measure", "coverage"), "cannot be shown in a lesson"),
    ],
)
def test_refusals(cli, arguments, message):
    result = cli(*arguments, SAMPLES / "servers.el")
    assert result.status == 2 and message in result.err


def test_workers_and_the_cached_index(write, monkeypatch):
    path, queries = (
        write("clinic.el", CLINIC + "Ill EquivalentTo has some Thing"),
        ["Ill and has some Tonic", "Healthy or has some Myopia"],
    )
    expected = [elasp.load(path).relax(each, measure="coverage") for each in queries]
    monkeypatch.setattr(workers, "_SECONDS_WORTH_PROCESSES", -1)
    assert list(elasp.load(path).relax_many(queries, measure="coverage", jobs=2)) == expected
    monkeypatch.setattr(f"{Index.__module__}._invert", None)
    assert elasp.load(path).relax(queries[0], measure="coverage") == expected[0]
