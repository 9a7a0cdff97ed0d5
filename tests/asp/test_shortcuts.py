"""What only spares clingo work changes no result, and does spare it."""

import random

import generators
import pytest
from reference import Axioms
from support import hierarchy

import elasp
from elasp.asp import grounder
from elasp.asp.facts.forms import Form, rows_of
from elasp.asp.problems import slicing
from elasp.asp.problems.ranged_fillers import with_classes_as_fillers
from elasp.logic.names import Kind
from elasp.models import taxonomy


def _problem(text):
    reasoner = elasp.loads(text)._reasoner
    return reasoner.vocabulary.ids, reasoner.extension().problem(reasoner.vocabulary.span(Kind.CLASS))


def _terminology(seed):
    rng = random.Random(seed)

    def name():
        return rng.choice(generators.NAMES)

    def step():
        return "some", rng.choice("rs"), name()

    inclusions = [(name(), make()) for make in (name, step) for _ in range(3)] + [(step(), name()) for _ in range(2)]
    inclusions += [(("and", name(), step()), name()) for _ in range(2)]
    return f"{Axioms(inclusions=inclusions)}\nr SubPropertyOf s\nr Range {name()}\ns Range {name()}\n"


def test_a_class_is_its_own_filler_only_inside_every_range():
    told = "r SubPropertyOf s\nr Range C\ns Range D\nBoth SubClassOf Mid and D\nMid SubClassOf C\n"
    ids, problem = _problem(told + "A SubClassOf r some Both and r some Mid and r some D")
    fillers = rows_of(with_classes_as_fillers(problem).facts, Form.SOME_RIGHT)[:, 2].tolist()
    assert [ids[each] for each in fillers if each < len(ids)] == ["Both"] and len(fillers) == 3


def test_classes_as_fillers_change_no_taxonomy(monkeypatch):
    cases = list(map(_terminology, range(60)))
    problems = [_problem(each)[1] for each in cases]
    assert sum(len(with_classes_as_fillers(each).facts) < len(each.facts) for each in problems) > 10
    found = [hierarchy(elasp.loads(each)) for each in cases]
    monkeypatch.setattr(taxonomy, "with_classes_as_fillers", lambda problem: problem)
    assert [hierarchy(elasp.loads(each)) for each in cases] == found


def test_a_slice_is_the_same_in_rounds(monkeypatch):
    def slices():
        for seed in range(100):
            reasoner = elasp.loads(_terminology(seed) if seed % 2 else str(generators.case(seed)[1]))._reasoner
            problem = reasoner.extension().problem(reasoner.vocabulary.span(Kind.CLASS)[:1])
            yield sorted(problem.facts.tolist()), problem.nodes.tolist(), problem.roots.tolist()

    expected = list(slices())
    monkeypatch.setattr(slicing, "ROOTS_WORTH_ARRAYS", 0)
    assert list(slices()) == expected


@pytest.mark.parametrize(("below", "is_first"), [("Kind", False), ("r some Part", True)])
def test_the_operand_with_less_below_it_comes_first(below, is_first):
    many = "".join(f"C{number} SubClassOf {below}\n" for number in range(20))
    ids, problem = _problem(many + "D EquivalentTo Kind and r some Part")
    ((first, _, _),) = rows_of(problem.facts, Form.CONJUNCTION).tolist()
    assert (first == ids.index("Kind")) == is_first


def test_what_grounding_leaves_open_is_solved():
    assert grounder.shown_atoms("a(1) :- not a(2). a(2) :- not a(1). :- a(2).", is_stratified=True) == "a(1)"
