"""lcs, msc and mimics, checked against their definitions by the brute-force reasoner."""

import generators
import pytest
from reference import Chase, subsumes, text
from support import SAMPLES, parsed, scores

import elasp
from elasp.services.mimic import Mimicry

ENUMERATED = {depth: generators.small_concepts(depth) for depth in (0, 1, 2)}


def _depth(concept):
    if isinstance(concept, str) or concept[0] == "value":
        return 0 if isinstance(concept, str) else 1
    return max(map(_depth, concept[1:])) + (concept[0] == "some")


def _check_generalisation(axioms, result, inputs, depth):
    """Each input is a model and an element of it."""
    concept = parsed(result)
    own = Chase(axioms, concept)
    assert _depth(concept) <= depth
    assert all(chase.holds(element, concept) for chase, element in inputs)
    for candidate in ENUMERATED[depth] + (ENUMERATED[2] if result.exact else []):
        if all(chase.holds(element, candidate) for chase, element in inputs):
            assert own.holds("root", candidate), text(candidate)
    conjuncts = concept[1:] if concept[0] == "and" else ()
    assert not any(
        subsumes(axioms, part, ("and", *(other for other in conjuncts if other != part))) for part in conjuncts
    )


@pytest.mark.parametrize("seed", range(45))
def test_lcs_and_msc(seed):
    rng, axioms = generators.case(seed)
    kb, depth, individuals = elasp.loads(str(axioms)), seed % 3, Chase(axioms)
    concepts = [("and", generators.concept(rng), generators.concept(rng)) for _ in range(2 + seed % 2)]
    models = [(Chase(axioms, each), "root") for each in concepts]
    _check_generalisation(axioms, kb.lcs(*map(text, concepts), depth=depth), models, depth)
    _check_generalisation(
        axioms,
        kb.lcs(text(concepts[0]), individuals=["a", "b"], depth=depth),
        [models[0], (individuals, "a"), (individuals, "b")],
        depth,
    )
    msc = kb.msc("a", depth=depth)
    _check_generalisation(axioms, msc, [(individuals, "a")], depth)
    if msc.exact:
        assert subsumes(axioms, parsed(kb.msc("a", depth=depth + 2)), parsed(msc))


@pytest.mark.parametrize(
    ("axioms", "depth", "concept", "exact"),
    [
        ("a r a", 2, "r some (r some Thing)", False),
        ("a r a\na Type A\nA SubClassOf r some A", 0, "A", True),
        ("a r a\na Type A\nA SubClassOf r some A", 10**6, "A", True),
        ("Man EquivalentTo Human and sex some Male\na Type Human and sex some Male", 3, "Man", True),
        ("r Range B\na Type r some (B and C)", 1, "r some C", True),
        ("A and B SubClassOf C\na Type A and B", 1, "A and B", True),
        ("Transitive: r\na Type r some (A and r some B)", 2, "r some (A and r some B)", True),
        # Depths 0 to 2 agree, and yet depth 3 says more.
        (
            "A SubClassOf r some (r some (r some Thing))\na Type A and r some (r some (r some B))",
            1,
            "A",
            False,
        ),
    ],
)
def test_msc_is_short_and_knows_when_it_is_exact(axioms, depth, concept, exact):
    result = elasp.loads(axioms).msc("a", depth=depth)
    assert (result.concept, result.exact) == (concept, exact)


def test_a_result_too_large_is_refused_with_the_depth_that_fits():
    kb = elasp.loads("a r a\na s a\na t a")
    # Depth 7 has 3,279 roles and 2,187 leaves, and depth 8 three times as many.
    with pytest.raises(elasp.LimitError, match="depth 7 would fit"):
        kb.msc("a", depth=60)
    assert kb.msc("a", depth=7).concept.count("some") == 3279


def test_search_like_an_individual():
    kb = elasp.load(SAMPLES / "servers.el")
    answers = kb.relax(like="birch")
    assert answers[0].id == "birch" and answers[0].exact
    assert scores(answers) == scores(kb.relax("Server and hasLoad some Low and provides some AudioStreaming"))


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
