"""What is missing for an axiom, against brute force that adds each set."""

import copy
import functools
import itertools
import random

import pytest
from reference import Axioms, Chase, subsumes, text

import elasp
from elasp.asp.additions import candidates, harm, surroundings

CLINIC = """Pneumonia EquivalentTo Inflammation and site some Lung
Lobitis EquivalentTo Inflammation and site some Lobe
Lobe SubClassOf Tissue
"""
PETS = """Pet EquivalentTo Animal and owner some Person
Cat SubClassOf Animal
tom Type Cat
tom owner ann
ann Type Teacher
"""
SEEDS = 24
_NAMES = "ABCD"
_CONCEPTS = [*_NAMES, *(("some", role, filler) for role in "rst" for filler in ("Thing", *_NAMES))]


def _written(subject, concept):
    if subject in ("a", "b") and concept[0] == "value":
        return f"{subject} {concept[1]} {concept[2]}"
    return f"{subject} {'Type' if subject in ('a', 'b') else 'SubClassOf'} {text(concept).strip('()')}"


_LINKS = [(one, ("value", role, other)) for one in "ab" for role in "rst" for other in "ab"]
_CLAIMS = {_written(*each): each for each in [*itertools.product(_NAMES + "ab", _CONCEPTS), *_LINKS]}


def _with(axioms, claims):
    axioms = copy.deepcopy(axioms)
    for subject, concept in claims:
        (axioms.types if subject in ("a", "b") else axioms.inclusions).append((subject, concept))
    return axioms


def _holds(axioms, left, right):
    return Chase(axioms).holds(left, right) if left in ("a", "b") else subsumes(axioms, right, left)


class Case:
    def __init__(self, seed):
        rng = random.Random(seed)

        def concept():
            name, link = rng.choice(_NAMES), ("some", rng.choice("rs"), rng.choice(_NAMES))
            return rng.choice([name, link, ("and", name, link), ("some", "r", ("and", name, link))])

        defined, definition = rng.choice(_NAMES), concept()
        self.axioms = Axioms(
            inclusions=[(defined, definition), (definition, defined), (rng.choice(_NAMES), concept())]
            + [(concept(), concept())] * (seed % 2)
            + [(("and", rng.choice(_NAMES), concept()), "Nothing")] * (seed % 3 > 0),
            role_inclusions=rng.sample([(("r",), "s"), (("r", "r"), "r"), (("s", "r"), "r")], rng.randint(0, 1)),
            ranges=[("r", rng.choice(_NAMES))] * (seed % 5 == 0),
            types=[("a", concept()), ("b", rng.choice(_NAMES))],
            links=[("a", rng.choice("rs"), "b")] * rng.randint(0, 1),
        )
        left, right = rng.choice(["a", rng.choice(_NAMES), concept()]), rng.choice([defined, concept()])
        verb = "Type" if left == "a" else rng.choice(["SubClassOf"] * 3 + ["EquivalentTo"])
        self.sides = [(left, right), *[(right, left)] * (verb == "EquivalentTo")]
        self.question = f"{text(left)} {verb} {text(right)}"
        self.is_open = Chase(self.axioms).is_consistent and not self.follows([])
        lefts = [left for left, right in self.sides if left != "a" and not _holds(self.axioms, left, right)]
        self.satisfiable = [each for each in (*_NAMES, *lefts, "Thing") if Chase(self.axioms, each).is_consistent]

    def follows(self, claims):
        axioms = _with(self.axioms, claims)
        return all(_holds(axioms, *each) for each in self.sides)

    def works(self, claims):
        axioms = _with(self.axioms, claims)
        return self.follows(claims) and all(Chase(axioms, each).is_consistent for each in self.satisfiable)


@functools.cache
def _cases():
    cases = [each for each in map(Case, range(SEEDS)) if each.is_open]
    assert len(cases) > SEEDS // 2
    return cases


def _checked_sets(case, result):
    sets = [[_CLAIMS[axiom] for axiom in each] for each in result.missing]
    assert not result.entailed and result.unmet and len(set(map(frozenset, sets))) == len(sets)
    for claims in sets:
        assert case.works(claims), (str(case.axioms), case.question, claims)
        assert not any(case.follows(rest) for rest in itertools.combinations(claims, len(claims) - 1))
    return sets


def test_each_set_works_and_has_nothing_to_spare_and_an_exhaustive_list_misses_none():
    exhaustive = larger = 0
    for case in _cases():
        result = elasp.loads(str(case.axioms)).why_not(case.question, top=40)
        sets = _checked_sets(case, result)
        larger += any(len(each) > 1 for each in sets)
        if result.exhaustive:
            exhaustive += 1
            singles = {each for each in _CLAIMS.values() if case.works([each])}
            assert singles == {each[0] for each in sets if len(each) == 1}, (str(case.axioms), case.question)
            parts = {claim for each in sets if len(each) > 1 for claim in each}
            pairs = {frozenset(each) for each in itertools.combinations(parts, 2) if case.works(each)}
            assert pairs == {frozenset(each) for each in sets if len(each) == 2}
    assert exhaustive > 8 and larger > 2


def test_where_not_every_axiom_is_tried_the_sets_still_work_and_there_may_be_more(monkeypatch):
    monkeypatch.setattr(candidates, "MOST_SINGLE_CLAIMS", 0)
    found = 0
    for case in _cases():
        result = elasp.loads(str(case.axioms)).why_not(case.question, top=4)
        found += len(_checked_sets(case, result))
        assert not result.exhaustive
    assert found > 15


def test_connections_come_first_then_weaker_claims_and_the_question_last():
    result = elasp.loads(CLINIC).why_not("Lobitis SubClassOf Pneumonia", top=30)
    assert result.unmet == ("site some Lung",) and result.exhaustive
    order = [axiom for (axiom,) in result.missing]
    assert order[:2] == ["Lobe SubClassOf Lung", "Lobitis SubClassOf site some Lung"]
    assert order[-1] == "Lobitis SubClassOf Pneumonia" and "Tissue SubClassOf Lung" in order
    implies = {(one, other) for one in order for other in order if elasp.loads(CLINIC + one).entails(other)}
    for earlier, later in itertools.combinations(order[1:-1], 2):
        assert (earlier, later) not in implies or (later, earlier) in implies


@pytest.mark.parametrize(
    ("axioms", "question", "unmet", "first"),
    [
        (PETS, "tom Type Pet", ["owner some Person"], ["ann Type Person"]),
        (PETS, "ann owner tom", ["owner value tom"], ["Teacher SubClassOf owner value tom"]),
        (PETS, "Cat SubClassOf Pet", ["owner some Person"], ["Cat SubClassOf owner some Person"]),
        (PETS, "Cat and owner some Teacher SubClassOf Pet", ["owner some Person"], ["Teacher SubClassOf Person"]),
        (
            CLINIC,
            "Lobitis EquivalentTo Pneumonia",
            ["site some Lung", "site some Lobe"],
            ["Lobe SubClassOf Lung", "Lung SubClassOf Lobe"],
        ),
        ("A SubClassOf r some B and r some C\nClass: D", "A SubClassOf r some (B and C)", ["r some (B and C)"], None),
        ("A SubClassOf r some B\nD EquivalentTo B and s some C", "A SubClassOf r some D", ["r some (s some C)"], None),
        ("A EquivalentTo B\nB EquivalentTo C and r some A\nD SubClassOf C", "D SubClassOf A", ["r some A"], None),
        (CLINIC + "Pneumonia SubClassOf Severe", "Lobitis SubClassOf Severe", ["Severe"], ["Lobe SubClassOf Lung"]),
        (
            "Cheap EquivalentTo Flat and rent <= 600\nLoft SubClassOf Flat",
            "Loft SubClassOf Cheap",
            ["rent <= 600"],
            ["Loft SubClassOf rent <= 600"],
        ),
        ("Duo EquivalentTo Band and size value 2\nx Type Band", "x Type Duo", ["size value 2"], None),
    ],
)
def test_the_unmet_parts_and_the_first_set(axioms, question, unmet, first):
    result = elasp.loads(axioms).why_not(question, top=3)
    assert list(result.unmet) == unmet and result.missing and first in (None, list(result.missing[0]))
    assert all(elasp.loads("\n".join([axioms, *each])).entails(question) for each in result.missing)


@pytest.mark.parametrize(
    "elsewhere",
    [
        "Stub SubClassOf Lobe and Dead\nDead DisjointWith Lung",
        "Scar SubClassOf site some Lobe and Healed\nHealed and site some Lung SubClassOf Nothing",
        "Stub SubClassOf Flap and Dead\nFlap and Dead SubClassOf Lobe\nDead DisjointWith Lung",
        "Cut SubClassOf site some (Flap and Dead)\nFlap and Dead SubClassOf Lobe\nDead DisjointWith Lung",
        "x Type Lobe and Dead\nDead DisjointWith Lung",
        "x Type Dead\nStub SubClassOf Lobe and {x}\nDead DisjointWith Lung",
    ],
)
@pytest.mark.parametrize("few", [0, 500])
def test_no_set_harms_what_the_question_does_not_mention(elsewhere, few, monkeypatch):
    monkeypatch.setattr(harm, "FEW_CLASSES", few)
    kb = elasp.loads(CLINIC + elsewhere)
    sets = kb.why_not("Lobitis SubClassOf Pneumonia", top=3).missing
    assert len(sets) == 3 and ("Lobe SubClassOf Lung",) not in sets
    for each in sets:
        check = kb.extended("\n".join(each)).check()
        assert check.consistent and not check.unsatisfiable


def test_a_class_that_is_unsatisfiable_already_is_no_obstacle():
    kb = elasp.loads(CLINIC + "Odd SubClassOf Lobe and Dead\nDead DisjointWith Tissue")
    assert kb.why_not("Lobitis SubClassOf Pneumonia", top=1).missing == (("Lobe SubClassOf Lung",),)


def test_a_number_that_contradicts_the_one_value_is_not_offered():
    kb = elasp.loads("DataProperty: rent\nFunctional: rent\nCheap EquivalentTo rent <= 600\nx Type rent value 800")
    result = kb.why_not("x Type Cheap")
    assert (result.unmet, result.missing) == (("rent <= 600",), ())


def test_limits_are_told(monkeypatch):
    kb, question = elasp.loads(CLINIC), "Lobitis SubClassOf Pneumonia"
    assert not kb.why_not(question, top=1).exhaustive
    with pytest.warns(elasp.ElaspWarning, match="budget"):
        result = kb.why_not(question, budget=1e-9)
    assert result.unmet and not result.missing and not result.exhaustive
    monkeypatch.setattr(surroundings, "MAX_FACTS", 3)
    with pytest.raises(elasp.LimitError, match="limit for finding what is missing"):
        kb.why_not(question)


@pytest.mark.parametrize("question", ["Transitive: site", "Lobe DisjointWith Lung", "Lobe SubClassOf not Lung"])
def test_other_kinds_are_refused(question):
    with pytest.raises(elasp.UnsupportedError, match=r"not entailed.*what is missing"):
        elasp.loads(CLINIC).why_not(question)


def test_the_command(cli, tmp_path):
    (path := tmp_path / "clinic.el").write_text(CLINIC + 'Class: Lung\n    Annotations: rdfs:label "a lung"\n')
    ask = functools.partial(cli, "entails", path, "-a", "Lobitis SubClassOf Pneumonia")
    assert "--why-not" in ask().err
    result = ask("--why-not", "--top", "1", "--format", "json")
    assert result.status == 1
    assert [result.json[each] for each in ("unmet", "missing", "exhaustive")] == [
        ["site some Lung"],
        [["Lobe SubClassOf Lung"]],
        False,
    ]
    assert "    Lobe SubClassOf 'a lung'\n" in ask("--why-not", "--labels").out
    assert "missing\t1\tLobe SubClassOf Lung\n" in ask("--why-not", "--format", "tsv").out
    assert ask("--why-not", "--proof").status == 2
    assert cli("entails", path, "-a", "Lobe SubClassOf Tissue", "--why-not") == (
        0,
        "entailed, so nothing is missing\n",
        "",
    )
