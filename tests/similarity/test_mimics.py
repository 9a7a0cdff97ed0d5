"""Mimics, and ranking by them."""

import generators
import pytest
from reference import Chase, text
from support import parsed, scores

import elasp
from elasp.similarity.mimics.mimicry import Mimicry

ENUMERATED = {depth: generators.small_concepts(depth) for depth in (0, 1, 2)}


@pytest.mark.parametrize(
    ("query", "description", "similarity"),
    [
        ("C and r some A and r some B", "r some (A and B)", 0.8),
        ("C and r some A", "r some (A and B1) and r some (A and B2)", 2 / 3),
    ],
)
def test_the_relaxed_score_is_not_always_that_of_a_real_concept(query, description, similarity):
    kb = elasp.loads(f"a Type {description}", allow_new_names=True)
    mimic = kb.mimic(query, "a")
    assert kb.relax(query)[0].score == 0.75
    assert (mimic.similarity, mimic.optimal) == (pytest.approx(similarity), True)
    assert kb.similarity(mimic.concept, query.removeprefix("C and ")) == 1


@pytest.mark.parametrize("name", ["elastiq", "pairing"])
def test_no_enumerated_concept_beats_an_optimal_mimic(name):
    proven = 0
    for seed in range(24):
        rng, axioms = generators.case(500 + seed, rich=seed % 3 == 0)
        axioms.links = axioms.links if seed % 4 == 0 else []
        kb, measure, chase = (
            elasp.loads(str(axioms)),
            elasp.Measure(name, **generators.settings(rng)),
            Chase(axioms),
        )
        query, depth = (
            text(("and", generators.concept(rng), generators.concept(rng))),
            1 if seed % 4 == 0 else None,
        )
        mimic = kb.mimic(query, "a", measure=measure, depth=depth)
        assert chase.holds("a", parsed(mimic)), seed
        assert kb.similarity(query, mimic.concept, measure=measure) == pytest.approx(mimic.similarity, abs=1e-9), seed
        if mimic.optimal and mimic.similarity < 1:
            proven += 1
            rivals = [each for each in dict.fromkeys(ENUMERATED[1] + ENUMERATED[depth or 2]) if chase.holds("a", each)]
            for rival in rng.sample(rivals, min(40, len(rivals))):
                assert kb.similarity(query, text(rival), measure=measure) <= mimic.similarity + 1e-9, seed
    assert proven >= 10


def test_a_search_that_is_not_exhaustive_says_so(monkeypatch):
    monkeypatch.setattr(Mimicry, "most_candidates", 2)
    kb = elasp.loads("a Type r some (A and B)\nClass: C")
    mimic = kb.mimic("C and r some A and r some B", "a")
    assert (mimic.similarity, mimic.optimal, mimic.exhaustive) == (pytest.approx(0.8), False, False)


def test_relax_with_a_python_function():
    def shared_words(first, second):
        one, other = (
            set(each.replace("(", " ").replace(")", " ").split()) - {"and", "some"} for each in (first, second)
        )
        return len(one & other) / len(one | other)

    kb = elasp.loads("a Type A and B and C\nb Type A and r some B\nc Type C")
    answers = kb.relax("A and B", measure=shared_words, threshold=0)
    assert [(each.id, each.mimic) for each in answers][:2] == [("a", "A and B"), ("b", "A and r some B")]
    assert scores(answers) == pytest.approx({"a": 1, "b": 2 / 3, "c": 0})
    assert all(kb.entails(f"{each.id} Type {each.mimic}") for each in answers)
    with pytest.raises(elasp.ParameterError, match="from 0 to 1"):
        kb.relax("A and B", measure=lambda *_: 2)
