"""Lessons about one axiom, against brute force."""

import re

import generators
import pytest
from reference import Chase, text
from support import SAMPLES

import elasp

PETS = """Cat SubClassOf Mammal
Mammal SubClassOf Animal
Dog SubClassOf Mammal
Pet EquivalentTo Animal and owner some Person
owner Range Person
Cat DisjointWith Dog
tom Type Cat and age value 3
tom owner ann
rex Type Dog
DataProperty: age"""


def _extent(concept, names, edges):
    """The elements of a model that are in the concept. An individual's element has its name."""
    if isinstance(concept, str):
        return {each for each in names if concept == "Thing" or concept in names[each]}
    kind, first, second = concept
    if kind == "and":
        return _extent(first, names, edges) & _extent(second, names, edges)
    ends = {second} if kind == "value" else _extent(second, names, edges)
    return {source for source, role, target in edges if role == first and target in ends}


def _check_counter_example(drawing, axioms, sub, sup):
    titles = [each.title for each in drawing.elements]
    model = (
        {each.title: each.names for each in drawing.elements},
        {(titles[x], r, titles[y]) for x, r, y in drawing.edges},
    )
    assert titles[0] == sub if sub in set(generators.INDIVIDUALS) else titles[0] in _extent(sub, *model)
    assert titles[0] not in _extent(sup, *model)
    assert all(_extent(left, *model) <= _extent(right, *model) for left, right in axioms.inclusions)
    assert all(name in _extent(concept, *model) for name, concept in axioms.types if name in titles)
    assert all(link in model[1] for link in axioms.links if link[0] in titles)
    assert all(y in _extent(concept, *model) for role, concept in axioms.ranges for _, r, y in model[1] if r == role)


def _check_that_the_steps_suffice(lesson):
    """Each shown inference uses only what has been shown before it."""
    steps = {step.title: step.lines for step in lesson.steps}
    known = set(steps["In normal form"])
    for line in steps["The sets"][: steps["The sets"].index("")]:
        name, members = line.split(": ")
        known |= {f"{member} ∈ {name}" for member in members.split(", ")}
    for step in lesson.steps:
        if step.title.startswith("CR"):
            premises, conclusion = step.lines[0].split("  =>  ")
            assert set(premises.split(",  ")) <= known
            known.add(conclusion)
    if lesson.entailed:
        assert re.search(r"has (.* ∈ S\(.*?\))", lesson.steps[-1].text)[1] in known


@pytest.mark.parametrize("seed", range(25))
def test_the_answer_is_right_and_what_is_shown_proves_it(seed):
    rng, axioms = generators.case(seed, clashes=seed % 3 == 0)
    axioms.ranges = [] if "value" in str(axioms) else axioms.ranges
    kb = elasp.loads(str(axioms))
    for sub in (generators.concept(rng), generators.concept(rng), rng.choice(generators.INDIVIDUALS)):
        is_assertion = sub in set(generators.INDIVIDUALS)
        chase = Chase(axioms, "Thing" if is_assertion else sub)

        def follows(sup, chase=chase, element=sub if is_assertion else "root"):
            return not chase.is_consistent or element in _extent(sup, chase.names, chase.edges)

        candidates = [generators.concept(rng, values=True) for _ in range(30)]
        for expected, sup in {follows(each): each for each in sorted(candidates, key=lambda c: len(text(c)))}.items():
            lesson = kb.teach(axiom=f"{text(sub)} {'Type' if is_assertion else 'SubClassOf'} {text(sup)}")
            assert lesson.steps[-1].title == ("Yes, it follows" if expected else "No, it does not follow")
            assert lesson.entailed == expected
            _check_that_the_steps_suffice(lesson)
            if not expected:
                _check_counter_example(lesson.counter_example, axioms, sub, sup)


@pytest.mark.parametrize(
    ("axiom", "entailed", "reason"),
    [
        ("tom Type Pet", True, "Pet ∈ S({tom})"),
        ("tom owner ann", True, "Right ∈ S({tom})"),
        ("rex owner ann", False, "S({rex}) lacks Right"),
        ("tom age 3", True, "∈ S({tom})"),
        ("tom age 4", False, "lacks age value 4"),
        ("Cat and Dog SubClassOf Person", True, "Left can have no instances"),
        ("Pet EquivalentTo Animal and owner some Thing", True, "Right ∈ S(Pet). Completion has Pet ∈ S(Left)"),
        ("Pet EquivalentTo Animal", False, "counter-example to Animal ⊑ Pet"),
        ("Cat DisjointWith Dog", True, "⊥ ∈ S(Left)"),
        ("Cat DisjointWith Pet", False, "lacks ⊥"),
        ("owner Domain Pet", False, "lacks Pet"),
        ("Cat SubClassOf Cat", True, "Cat ∈ S(Cat)"),
        ("Nothing SubClassOf Cat", True, "no instances"),
        ("Thing SubClassOf Nothing", False, "lacks ⊥"),
    ],
)
def test_kinds_of_axioms(axiom, entailed, reason):
    lesson = elasp.loads(PETS).teach(axiom=axiom)
    assert lesson.entailed == entailed and reason in lesson.steps[-1].text
    assert (lesson.counter_example is None) == entailed


def test_only_what_bears_on_the_goal_is_printed():
    kb = elasp.loads(PETS)
    shown = str(kb.teach(axiom="tom Type Pet"))
    assert "range(owner): Person" in shown and "Dog" not in shown and "rex" not in shown
    shown = str(kb.teach(axiom="rex Type Pet"))
    assert "Pet ≡ Animal" in shown and "tom" not in shown


def test_a_new_name_differs_from_the_users():
    lesson = elasp.loads("Left SubClassOf Right\nClass: A").teach(axiom="Left and A SubClassOf Right and A")
    assert lesson.entailed and lesson.steps[0].lines == ("Right′ ∈ S(Left′)",)


def test_a_contradiction_elsewhere_is_the_reason():
    lesson = elasp.loads(PETS + "\nrex Type Cat").teach(axiom="Mammal SubClassOf Pet")
    assert lesson.entailed and "⊥ ∈ S({rex}): the knowledge base is inconsistent" in lesson.steps[-1].text


def test_what_follows_only_beyond_the_rules_gets_no_plain_no():
    kb = elasp.loads("a Type A\na SameAs b\nClass: B")
    beyond, unknown = kb.teach(axiom="b Type A"), kb.teach(axiom="b Type B")
    assert beyond.entailed and beyond.steps[-1].title == "It follows, but not by these rules"
    assert not unknown.entailed and unknown.steps[-1].title == "No, it does not follow from the EL part"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-a", "Cat SubClassOf Pett"], "did you mean Pet"),
        (["-a", "Cat SubClassOf Pet or Dog"], "do not cover `or`"),
        (["-a", "owner SubPropertyOf owner"], "not about this kind"),
        (["-a", "Cat SubClassOf Pet\nDog SubClassOf Pet"], "one axiom, but the text holds 2"),
        (["-a", ""], "there is no axiom"),
        (["-a", "Cat SubClassOf Pet", "-q", "Cat"], "only one of them"),
        (["--format", "json", "--step"], "neither --html nor --step"),
    ],
)
def test_refusals(cli, write, arguments, message):
    outcome = cli("teach", write("pets.el", PETS), *arguments)
    assert outcome.status == 2 and message in outcome.err


def test_json(cli):
    found = cli("teach", SAMPLES / "penguins.el", "-a", "Bird SubClassOf Seabird", "--format", "json").json
    assert found["entailed"] is False and found["counter_example"]["edges"] == [[0, "hasPart", 1]]
    assert set(found["counter_example"]["elements"][0]["names"]) == {"Bird", "Animal", "Flier"}
    assert [(each["phase"], each["title"]) for each in found["steps"]][-1] == ("Answer", "No, it does not follow")
    assert set(cli("teach", SAMPLES / "penguins.el", "--format", "json").json) == {"steps", "complete", "warnings"}
