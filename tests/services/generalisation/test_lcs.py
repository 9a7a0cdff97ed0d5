"""The lcs and the msc, against brute force."""

import generators
import pytest
from reference import Chase, subsumes, text
from support import SAMPLES, parsed, scores

import elasp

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
        ("a r a\na Type A\nA SubClassOf r some A", 10**12, "A", True),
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
