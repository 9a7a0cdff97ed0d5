"""A query's model that reuses the elements of classes, against the one that clingo builds from the whole slice."""

import random

import generators
import pytest
from reference import Axioms, text

import elasp
from elasp.models.known_classes import KnownClasses
from elasp.models.user_text import read_concept

CLASSES, ROLES = [f"C{number}" for number in range(9)], "rstu"


def _concept(rng, depth=1):
    def part():
        filler = _concept(rng, depth - 1) if depth and rng.random() < 0.08 else rng.choice(CLASSES)
        return ("some", rng.choice(ROLES), filler) if rng.random() < 0.7 else filler

    return ("and", part(), _concept(rng, depth)) if rng.random() < 0.7 else part()


def _knowledge_base(rng):
    def name():
        return rng.choice(CLASSES)

    def link():
        return "some", rng.choice(ROLES), name()

    shapes = [
        *[lambda: (name(), name())] * 4,
        *[lambda: (name(), link())] * 3,
        lambda: (name(), ("some", rng.choice(ROLES), ("and", name(), link()))),
        lambda: (("and", name(), link()), name()),
        lambda: (("and", name(), name()), rng.choice([name(), "Nothing"])),
        lambda: (("some", rng.choice(ROLES), "Thing"), name()),
        lambda: (rng.choice([name(), "Thing"]), rng.choice([name(), link(), ("value", "r", "a")])),
    ]
    role_inclusions = [(("r",), "s"), (("s",), "t"), (("s", "s"), "s"), (("r", "s"), "t"), (("t", "r", "s"), "s")]
    axioms = Axioms(
        inclusions=[rng.choice(shapes)() for _ in range(rng.randint(3, 12))],
        types=[(individual, _concept(rng)) for individual in generators.INDIVIDUALS],
        links=[("a", "r", "b")],
    )
    axioms.role_inclusions = rng.sample(role_inclusions, rng.randint(0, 3))
    axioms.ranges = [("u", name())] * (rng.random() < 0.2)
    return elasp.loads(str(axioms), allow_new_names=True)


def _described(rooted):
    model = rooted.model
    nodes = model.nodes.tolist()
    return {
        nodes[element]: (model.names_of(element), sorted((role, nodes[end]) for role, end in model.edges_of(element)))
        for element in model.reachable(rooted.roots).tolist()
    }


def _outcome(kb, query):
    try:
        return kb.relax(query, threshold=0, measure=elasp.Measure(discount=0.1))
    except elasp.UnsatisfiableError as error:
        return str(error)


@pytest.mark.filterwarnings("ignore")
def test_reuse_changes_neither_the_model_nor_the_scores(monkeypatch):
    reused = 0
    for seed in range(60):
        rng = random.Random(seed)
        kb = _knowledge_base(rng)
        reasoner = kb._reasoner
        for query in [text(_concept(rng)) for _ in range(3 * reasoner.is_consistent())]:
            concept = read_concept(reasoner, query)
            if rooted := reasoner.derived(KnownClasses).model_of(reasoner.extension(), concept):
                reused += 1
                plain = reasoner.model_of_concepts(reasoner.extension(), [concept])
                assert _described(rooted) == _described(plain), (seed, query)
            outcome = _outcome(kb, query)
            with monkeypatch.context() as patch:
                patch.setattr(KnownClasses, "model_of", lambda *_: None)
                assert outcome == _outcome(kb, query), (seed, query)
    assert reused > 30
