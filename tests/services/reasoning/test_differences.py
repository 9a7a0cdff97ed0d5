"""`diff`, `classify --new` and `check --strict`, against subsumption by brute force."""

import itertools
import json
import random

import pytest
from reference import Axioms, subsumes, text
from support import hierarchy

import elasp

NAMES = "ABCDE"
DECLARED = f"Class: {', '.join(NAMES)}\nObjectProperty: r\n"
TERM = "[Term]\nid: T:{}\nname: {}\n{}\n\n"


def _inclusions(rng, size):
    def concept():
        name = rng.choice(NAMES)
        return rng.choice([name, name, name, ("some", "r", name), ("and", *rng.sample(NAMES, 2))])

    return [(concept(), "Nothing" if rng.random() < 0.04 else concept()) for _ in range(size)]


def _text(inclusions):
    return DECLARED + "".join(f"{text(sub)} SubClassOf {text(sup)}\n" for sub, sup in inclusions)


def _truth(inclusions):
    """All that follows between names, and the direct part of it."""
    axioms = Axioms(inclusions=inclusions)
    below = {(a, b) for a in NAMES for b in (*NAMES, "Nothing") if subsumes(axioms, b, a)}
    live = [a for a in NAMES if (a, "Nothing") not in below]
    strict = {(a, b) for a, b in below if a in live and (b, a) not in below}
    direct = {f"{a} SubClassOf {b}" for a, b in strict if not any({(a, m), (m, b)} <= strict for m in NAMES)}
    direct |= {f"{a} EquivalentTo {b}" for a, b in itertools.combinations(live, 2) if {(a, b), (b, a)} <= below}
    return below, direct | {f"{a} EquivalentTo Nothing" for a in NAMES if a not in live}


def test_changes_and_their_causes():
    indirect = explained = 0
    for seed in range(40):
        rng = random.Random(seed)
        shared = _inclusions(rng, 4)
        lists = [shared + _inclusions(rng, 2) for _ in range(2)]
        old, new = (elasp.loads(_text(each)) for each in lists)
        (below_old, direct_old), (below_new, direct_new) = map(_truth, lists)
        result = old.diff(new, why=True)
        assert {each.axiom for each in result.gained} == direct_new - direct_old, seed
        assert {each.axiom for each in result.lost} == direct_old - direct_new, seed
        for changes, below, other in (result.gained, below_old, old), (result.lost, below_new, new):
            for change in changes:
                a, kind, b = change.axiom.split()
                holds = (a, b) in below and (kind == "SubClassOf" or (b, a) in below)
                assert bool(change.through) == holds, (seed, change)
                indirect += holds
                if not holds:
                    explained += 1
                    assert elasp.loads(DECLARED + "\n".join(each.axiom for each in change.why)).entails(change.axiom)
                    assert change.cause and other.extended("\n".join(c.axiom for c in change.cause)).entails(
                        change.axiom
                    )
    assert indirect > 10 and explained > 40


def test_what_is_new_and_what_is_stated_make_the_hierarchy(tmp_path):
    inferred = 0
    for seed in range(60):
        inclusions = _inclusions(random.Random(seed), 7)
        kb = elasp.loads(_text(inclusions))
        parts = [(sub, each) for sub, sup in inclusions for each in (sup[1:] if sup[0] == "and" else [sup])]
        stated = {f"{a} {'EquivalentTo' if b == 'Nothing' else 'SubClassOf'} {b}" for a, b in parts}
        result = kb.classify(new=True)
        found = {f"{each.id} SubClassOf {parent}" for each in result.classes for parent in each.parents}
        found |= {f"{each.id} EquivalentTo {o}" for each in result.classes for o in each.equivalent if each.id < o}
        found |= {f"{each} EquivalentTo Nothing" for each in result.unsatisfiable}
        assert found == _truth(inclusions)[1] - stated, seed
        inferred += len(found)
    assert inferred > 40


def test_the_new_part_as_an_ontology(cli, write, tmp_path):
    source = write("a.el", "Pet EquivalentTo Animal and has some Owner\nCat SubClassOf Animal and has some Owner")
    assert cli("classify", source, "--new", "-o", tmp_path / "new.owl").status == 0
    written = elasp.load(tmp_path / "new.owl")
    assert [(each.id, each.parents) for each in written.classify().classes] == [("Cat", ("Pet",)), ("Pet", ())]
    assert hierarchy(elasp.load(source, tmp_path / "new.owl")) == hierarchy(elasp.load(source))


def _obo(write, name, *terms):
    return write(name, "format-version: 1.2\n\n" + "".join(TERM.format(*each) for each in terms))


def test_classes_come_and_go_across_formats(cli, write, tmp_path):
    old = _obo(write, "old.obo", (1, "limb", ""), (2, "arm", "is_a: T:1"), (3, "fin", "is_a: T:1"), (4, "wing", ""))
    later = _obo(
        write,
        "new.obo",
        (1, "limb", ""),
        (2, "arm", "is_a: T:5"),
        (3, "fin", "is_obsolete: true"),
        (5, "forelimb", "is_a: T:1"),
    )
    elasp.load(later).convert(new := tmp_path / "new.owl")
    result = json.loads(cli("diff", old, new, "--format", "json").out)
    assert (result["added"], result["removed"], result["obsoleted"]) == (["T:5"], ["T:4"], ["T:3"])
    lost = [(each["axiom"], each["through"]) for each in result["lost"]]
    assert lost == [("T:2 SubClassOf T:1", ["T:5"]), ("T:3 SubClassOf T:1", [])]
    shown = cli("diff", old, new, "--labels").out
    assert "- arm SubClassOf limb  (still follows, through forelimb)" in shown and "T:" not in shown
    assert cli("diff", later, new).out == "the same classes, in the same hierarchy\n"


@pytest.fixture
def clash(write):
    terms = (1, "plant", "disjoint_from: T:2"), (2, "animal", ""), (3, "coral", "is_a: T:1\nis_a: T:2")
    return _obo(write, "clash.obo", *terms)


def test_strict_checks_fail_on_an_unsatisfiable_class(cli, clash, write):
    assert [cli("check", clash, *flags).status for flags in ([], ["--strict"])] == [0, 1]
    assert cli("check", write("fine.el", "A SubClassOf B"), "--strict").status == 0
    assert "1 class is unsatisfiable: T:3" in cli("classify", clash).err


@pytest.mark.parametrize(
    "command",
    [["check"], ["classify"], ["lcs", "-c", "coral", "-c", "plant"], ["lcs", "-c", "plant or animal"], ["repair"]],
)
def test_labels_hold_in_every_message(cli, clash, write, command):
    for more in [], [write("one.el", "nemo Type coral")]:
        outcome = cli(command[0], clash, *more, *command[1:], "--labels")
        said = outcome.err + outcome.out * (command != ["classify"])
        assert "T:" not in said and ("coral" in said or "plant" in said or not said), said
