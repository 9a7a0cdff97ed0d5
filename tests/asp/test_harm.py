"""The check that added claims leave every class satisfiable, against clingo's run on all classes."""

import random
from collections import Counter

import numpy as np
import pytest

import elasp
from elasp.asp.additions import leads
from elasp.asp.additions.candidates import Claim
from elasp.asp.additions.harm import Harm
from elasp.asp.completion import confirm
from elasp.asp.facts.forms import Node
from elasp.knowledge_base import reasoner_of
from elasp.models.user_text import read_axioms

_NAMES = [f"C{number}" for number in range(14)]


def _axioms(rng, has_nominals):
    def link():
        if has_nominals and rng.random() < 0.2:
            return f"{rng.choice('rst')} value {rng.choice('ab')}"
        filler = rng.choice([*_NAMES, "({} and {})".format(*rng.sample(_NAMES, 2))])
        return f"{rng.choice('rst')} some {filler}"

    shapes = ["{0} SubClassOf {1}"] * 2 + ["{0} SubClassOf {link}"] * 3 + ["{0} EquivalentTo {1} and {link}"] * 2
    shapes += ["{0} EquivalentTo {1} and {2} and {link}", "{link} SubClassOf {0}", "{role} Range {0}"]
    shapes += ["{role} Domain {0}", "{0} SubClassOf {role} Self", "{0} SubClassOf {{a}}" if has_nominals else ""]
    clashes = ["{0} DisjointWith {1}"] * 2 + ["DisjointClasses: {0}, {1}, {2}", "{0} and {link} SubClassOf Nothing"]
    picked = [*rng.choices(shapes, k=10), *rng.choices(clashes, k=4)]
    lines = [each.format(*rng.sample(_NAMES, 3), link=link(), role=rng.choice("rst")) for each in picked]
    lines += rng.sample(["r SubPropertyOf s", "Transitive: r", "r o s SubPropertyOf s", "t o t SubPropertyOf r"], 2)
    declared = [*(f"Class: {each}" for each in _NAMES), *(f"ObjectProperty: {each}" for each in "rst")]
    return "\n".join([*declared, f"a Type {rng.choice(_NAMES)}", "b r a", *lines])


class _Plain(Harm):
    def _empties_a_class(self, claims, axioms):
        return self._empties_one_of(np.flatnonzero(self._is_class).tolist(), axioms)


@pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")
def test_the_verdict_is_that_of_checking_every_class(monkeypatch):
    verdicts = Counter()
    for seed in range(18):
        monkeypatch.setattr(leads, "_PAIRS_IN_A_WORD", 32 if seed % 3 else 2)
        text = _axioms(rng := random.Random(seed), has_nominals=seed % 4 == 0)
        reasoner = reasoner_of(elasp.loads(text))
        if not confirm(reasoner.extension().problem_of_everyone(), []).consistent:
            continue
        harm = Harm(reasoner.vocabulary, reasoner.base, lambda: pytest.fail("there are few classes"))
        for _ in range(2):
            starts = rng.choices(["", "", "r some ", "s some "], k=3)
            added = "\n".join(f"{rng.choice(_NAMES)} SubClassOf {start}{rng.choice(_NAMES)}" for start in starts)
            claims = [Claim(each.sub, each.sup) for line in added.split("\n") for each in read_axioms(reasoner, line)]
            verdicts[is_done := harm.is_done_by(claims)] += 1
            assert is_done == _Plain(reasoner.vocabulary, reasoner.base, None).is_done_by(claims), (text, added)
    assert min(verdicts[True], verdicts[False]) > 5


@pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")
def test_where_a_class_is_unsatisfiable_so_is_a_site(seeds=60):
    clashing = spared = 0
    for seed in range(seeds):
        reasoner = reasoner_of(elasp.loads(_axioms(random.Random(seed), has_nominals=False)))
        kinds = reasoner.base.kinds
        sites, classes = leads.clash_sites(reasoner.base.facts, kinds), np.flatnonzero(kinds == Node.CLASS)
        empty = confirm(reasoner.extension().problem(np.union1d(sites, classes).tolist()), []).empty
        if np.isin(classes, empty).any():
            clashing += 1
            assert np.isin(sites, empty).any(), seed
        spared += len(np.setdiff1d(classes, sites))
    assert clashing > seeds / 8 and spared > seeds * len(_NAMES) / 2


@pytest.mark.parametrize(
    "elsewhere",
    [
        "r Range D\nE SubClassOf r some A",
        "r SubPropertyOf s\ns Range D\nE SubClassOf r some A",
        "r Range D\nE SubClassOf A and r Self",
        "r o s SubPropertyOf t\nt Domain D\nE SubClassOf A and r some (s some F)",
        "D EquivalentTo F and G and r some H\nE SubClassOf A and F and G and r some H",
        "Thing SubClassOf r some F\nr some F SubClassOf D",
        "B SubClassOf r some F\nF SubClassOf Nothing",
        "DisjointClasses: F, G, H, I, B\nA SubClassOf F",
        "DataProperty: p\nFunctional: p\nA SubClassOf p value 1\nB SubClassOf p value 2",
        "x Type D\nE SubClassOf A and {x}",
        "A SubClassOf owl:topObjectProperty some F\nowl:topObjectProperty some F SubClassOf D",
    ],
)
def test_each_way_to_a_clash_is_seen(elsewhere):
    reasoner = reasoner_of(elasp.loads(f"Class: A\nClass: Z\nB DisjointWith D\n{elsewhere}"))
    harm = Harm(reasoner.vocabulary, reasoner.base, lambda: pytest.fail("there are few classes"))
    (bad,), (good,) = (read_axioms(reasoner, f"A SubClassOf {each}") for each in "BZ")
    assert harm.is_done_by([Claim(bad.sub, bad.sup)]) and not harm.is_done_by([Claim(good.sub, good.sup)])
