"""Chains and transitivity where their links are not spelled out, against brute force that spells them out."""

import random

import generators
import pytest
from reference import Axioms, Chase, subsumes, text
from support import hierarchy, scores

import elasp
from elasp.asp import completion
from elasp.asp.problems import chain_free
from elasp.services.reasoning import instances

_ROLES = "rst"


def _tangled(seed):
    """Any chains over three roles, also those that OWL 2 calls irregular, and paths for them to follow."""
    rng = random.Random(seed)

    def concept(depth):
        return generators.concept(rng, depth, values=seed % 4 == 0, roles=_ROLES)

    def step(filler):
        return "some", rng.choice(_ROLES), filler

    names = generators.NAMES
    return rng, Axioms(
        inclusions=[
            *((rng.choice(names), step(concept(1))) for _ in range(3)),
            *((step(concept(rng.randint(0, 1))), rng.choice(names)) for _ in range(2)),
        ],
        role_inclusions=[
            (tuple(rng.choices(_ROLES, k=rng.choice((1, 2, 2, 2, 3)))), rng.choice(_ROLES))
            for _ in range(rng.randint(1, 4))
        ],
        types=[(individual, concept(1)) for individual in "abcde"],
        links=[(first, rng.choice(_ROLES), second) for first, second in zip("abcd", "bcde", strict=True)],
    )


def test_subsumers_and_instances_are_those_of_the_closure(monkeypatch):
    replaced = []

    def counted(problem):
        result = chain_free.chain_free(problem)
        replaced.append(result[0] is not problem)
        return result

    monkeypatch.setattr(completion, "chain_free", counted)
    monkeypatch.setattr(instances, "LINKS_WORTH_CLOSING", 0)
    for seed in range(150):
        rng, axioms = _tangled(seed)
        kb, chase = elasp.loads(str(axioms)), Chase(axioms)
        query = "some", rng.choice(_ROLES), generators.concept(rng, 1, roles=_ROLES)
        assert {each.id for each in kb.instances(text(query))} == {i for i in "abcde" if chase.holds(i, query)}, seed
        name = rng.choice(generators.NAMES)
        assert bool(kb.entails(f"{name} SubClassOf {text(query)}")) == subsumes(axioms, query, name), seed
    assert sum(replaced) > len(replaced) / 2


def test_the_taxonomy_is_the_same_with_the_links_spelled_out(monkeypatch):
    cases = [f"{_tangled(seed)[1]}\n{'Reflexive: t' * (seed % 5 == 0)}" for seed in range(100)]
    found = [hierarchy(elasp.loads(each)) for each in cases]
    monkeypatch.setattr(chain_free, "_ROLES_WORTH_A_UNION", 2)
    assert [hierarchy(elasp.loads(each)) for each in cases] == found
    monkeypatch.setattr(chain_free, "_NEW_FACTS_PER_RESTRICTION", -1)
    assert [hierarchy(elasp.loads(each)) for each in cases] == found


def test_a_range_that_a_chain_cannot_enforce_is_warned_of_without_its_links(monkeypatch):
    monkeypatch.setattr(chain_free, "FACTS_WORTH_A_COARSER_WARNING", 0)
    tbox = "r o s SubPropertyOf t\nt Range C\nA SubClassOf r some (s some B)\nt some C SubClassOf D\n"
    with pytest.warns(elasp.ElaspWarning, match="range.*for instance t"):
        elasp.loads(tbox).classify()
    harmless = elasp.loads(tbox + "B SubClassOf C")
    assert hierarchy(harmless)[0]["A"][0] == ("D",) and harmless.complete


def _path(links):
    return "Transitive: r\n" + "".join(f"a{n} r a{n + 1}\n" for n in range(links)) + f"a{links // 2} Type A"


def test_a_long_transitive_path_is_not_closed():
    """Its closure would have two million links."""
    assert {each.id for each in elasp.loads(_path(2000)).instances("r some A")} == {f"a{n}" for n in range(1000)}


def test_only_long_paths_are_worth_following(monkeypatch):
    def is_replaced(text):
        reasoner = elasp.loads(f"Transitive: r\nr some A SubClassOf B\n{text}")._reasoner
        problem = reasoner.extension().problem(reasoner.individuals)
        return chain_free.chain_free(problem)[0] is not problem

    monkeypatch.setattr(chain_free, "FACTS_WORTH_AN_ESTIMATE", 0)
    assert is_replaced(_path(300))
    assert not is_replaced("".join(f"a{n} r b{n}\nb{n} r c\n" for n in range(150)))


def test_a_transitive_path_is_ranked():
    found = scores(elasp.loads(_path(40)).relax("r some A", threshold=0))
    assert found == pytest.approx({f"a{n}": 1 if n < 20 else 0.2 if n < 40 else 0 for n in range(41)})
