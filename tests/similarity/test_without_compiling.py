"""An interpreted shortlist gives what compiled code does for everyone, and that is fetched only where it pays."""

import random
import threading

import generators
import numpy as np
import pytest
from reference import text

import elasp
from elasp.similarity.fixpoint import ceilings, compilation, ranking
from elasp.similarity.ranking import sums

DEFAULT = (False, True)


def _annotated(rng):
    """Terms with several parents and links, some in circles, and individuals with several terms under each role."""
    terms = [f"T{number}" for number in range(25)]
    lines = [f"{term} SubClassOf {rng.choice(terms[:place])}" for place, term in enumerate(terms) if place]
    lines += [f"{terms[place]} SubClassOf {rng.choice(terms[:place])}" for place in rng.sample(range(1, 25), 8)]
    lines += [f"{rng.choice(terms[3:])} SubClassOf {role} some {rng.choice(terms)}" for role in ["part", "near"] * 3]
    lines += ["DataProperty: size", *["near SubPropertyOf part"] * rng.randrange(2)]
    for number in range(60):
        lines += [f"i{number} Type {role} some {rng.choice(terms)}" for role in rng.choices(["has", "at"], [3, 1], k=6)]
        lines += [f"i{number} Type {rng.choice(terms)}", f"i{number} size {rng.randrange(9)}"] * rng.randrange(2)
    conditions = [
        f"{role} some {rng.choice(terms)}" for role in rng.choices(["has", "at"], [3, 1], k=rng.randint(1, 5))
    ]
    conditions += rng.sample([rng.choice(terms), "size <= 3", f"has some (part some {rng.choice(terms)})"], 1)
    weights = {name: rng.choice([0.5, 3]) for name in rng.sample([*terms, "has", "at"], 4)}
    settings = {"discount": rng.choice([0.3, 0.8]), "weights": weights}
    return "\n".join(lines), " and ".join(conditions), settings


def _general(seed):
    rng, axioms = generators.case(seed)
    return (
        str(axioms),
        text(generators.concept(rng, 2, True)),
        generators.settings(rng) | {"similar": [], "discount": 0.6},
    )


@pytest.mark.parametrize("seed", range(40))
def test_bounds_and_a_shortlist_give_the_answers_of_scoring_everyone(seed, monkeypatch):
    source, query, settings = _general(seed) if seed % 2 else _annotated(random.Random(seed))
    kb, measure, made = elasp.loads(source), elasp.Measure("elastiq", **settings), []
    monkeypatch.setattr(compilation, "sweep_for", lambda variant, _: compilation.compiled(variant))
    everyone = kb.relax(query, threshold=0, measure=measure)
    cutoffs = {"top": 1}, {"top": 3}, {"threshold": everyone[2].score}, {"threshold": 0.5, "top": 5}
    expected = [kb.relax(query, measure=measure, **each) for each in cutoffs]

    def pooled(question, own):
        made.append(ceilings.Ceilings(question, own, is_pooled=True))
        return made[-1]

    monkeypatch.setattr(compilation, "sweep_for", lambda *_: compilation.interpreted)
    monkeypatch.setattr(ceilings.Ceilings, "where_useful", pooled)
    monkeypatch.setattr(ranking, "_SHARE_WORTH_THE_WHOLE", 1)
    monkeypatch.setattr(sums, "SAMPLING", 4)
    for cutoff, answers in zip(cutoffs, expected, strict=True):
        found = kb.relax(query, measure=measure, **cutoff)
        assert [(each.id, each.exact) for each in found] == [(each.id, each.exact) for each in answers]
        assert [each.score for each in found] == pytest.approx([each.score for each in answers], abs=1e-11)
        assert found.exact_count == answers.exact_count
    scores = np.array([each.score for each in sorted(everyone, key=lambda each: each.id)])
    places = np.arange(len(scores), dtype=np.int32)
    bounds = made[0].of(places)
    assert (bounds >= scores - 1e-11).all()
    for floor in (0.3, 0.6, 0.9):
        assert (
            set(places[bounds >= floor]) <= set(made[0].reaching(places, floor)) <= set(places[bounds > floor - 1e-6])
        )


@pytest.fixture
def slow_compiler(monkeypatch, tmp_path):
    """Its helper works until `done` is set. `waits` lists each time that the process itself fetched the code."""
    done, waits = threading.Event(), []
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    for name, state in (("_ahead", {}), ("_compiled", {}), ("_interpreted_steps", {DEFAULT: 0})):
        monkeypatch.setattr(compilation, name, state)
    monkeypatch.setattr(compilation, "core_count", lambda: 2)
    monkeypatch.setattr(compilation, "call_in_helper", lambda *_: done.wait(30))
    monkeypatch.setattr(compilation, "_compile", waits.append)
    yield done, waits
    done.set()


def test_repeated_work_goes_on_while_a_helper_compiles(slow_compiler):
    done, waits = slow_compiler
    assert not compilation.is_at_hand(DEFAULT, 3_000_000) and not compilation._ahead
    assert not any(compilation.is_at_hand(DEFAULT, 3_000_000) for _ in range(3))
    done.set()
    compilation._ahead[DEFAULT].join()
    assert waits == []
    assert compilation.is_at_hand(DEFAULT, 3_000_000) and waits == [DEFAULT]


def test_hard_work_waits_for_compiled_code(slow_compiler):
    assert compilation.is_at_hand(DEFAULT, 10**8) and slow_compiler[1] == [DEFAULT]


def test_one_core_compiles_once_enough_work_has_added_up(slow_compiler, monkeypatch):
    monkeypatch.setattr(compilation, "core_count", lambda: 1)
    verdicts = [compilation.is_at_hand(DEFAULT, 1_000_000) for _ in range(100)]
    assert verdicts == sorted(verdicts) and 10 < sum(verdicts) < 90 and not compilation._ahead
