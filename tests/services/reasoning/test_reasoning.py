"""Classical reasoning against ELK's test cases and brute force."""

import random

import generators
import pytest
from reference import Axioms, Chase, subsumes, text
from support import SHARED, hierarchy, scores, shared

import elasp
from elasp.asp import solver
from elasp.asp.problems import slicing, splitting
from elasp.formats.owl.functional import read_functional
from elasp.logic import axioms as ax
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.printing import show_axiom
from elasp.models import taxonomy


def _cases(folder):
    return sorted(path.stem for path in (SHARED / "data/elk" / folder).glob("*.owl")) or ["absent"]


def _expected(path):
    return read_functional(path.read_text(), path.name).axioms if path.exists() else []


def _inclusions(axioms):
    pairs = {(each.sub, each.sup) for each in axioms if isinstance(each, ax.SubClassOf)}
    return pairs | {
        (a, b)
        for each in axioms
        if isinstance(each, ax.EquivalentClasses)
        for a in each.concepts
        for b in each.concepts
    }


@pytest.mark.parametrize("name", _cases("classification"))
def test_elk_classification(name):
    path = shared(f"data/elk/classification/{name}.owl")
    kb, stated = elasp.load(path), _inclusions(_expected(path.with_suffix(".taxonomy")))
    if (THING, NOTHING) in stated:
        assert not kb.check().consistent
        return
    result, names = kb.classify(), kb._reasoner.vocabulary
    iri = dict(zip(names.ids[: names.bounds[1]], names.names, strict=False))
    classes = [iri[each.id] for each in result.classes]
    same = {
        each: {each} | {b for a, b in stated if a == each and (b, a) in stated} for each in [*classes, THING, NOTHING]
    }
    assert {iri[each] for each in result.unsatisfiable} == same[NOTHING] - {NOTHING}
    for each in result.classes:
        own = same[iri[each.id]]
        parents = {member for a, b in stated if a in own and b not in own for member in same[b]}
        if not parents and THING not in own:
            parents = same[THING]
        assert {iri[other] for other in each.equivalent} == own - {iri[each.id]}
        assert {iri[other] for other in each.parents} == parents - {THING}


@pytest.mark.parametrize("name", _cases("realization"))
def test_elk_realization(name):
    path = shared(f"data/elk/realization/{name}.owl")
    kb, expected = elasp.load(path), _expected(path.with_suffix(".instancetaxonomy"))
    if (THING, NOTHING) in _inclusions(expected):
        with pytest.raises(elasp.InconsistentError):
            kb.realize()
        return
    stated, vocabulary = _inclusions(expected), kb._reasoner.vocabulary
    types = {(each.individual, each.concept) for each in expected if isinstance(each, ax.ClassAssertion)}
    types |= {(individual, b) for individual, a in types for c, b in stated if a == c and (b, a) in stated}
    named = {
        (vocabulary.id(Kind.INDIVIDUAL, one), vocabulary.id(Kind.CLASS, other))
        for one, other in types
        if other != THING
    }
    assert {(each.id, name) for each in kb.realize() for name in each.types} == named


@pytest.mark.parametrize("name", _cases("entailment"))
def test_elk_entailment(name):
    path = shared(f"data/elk/entailment/{name}.owl")
    kb = elasp.load(path, allow_new_names=True)
    expected = [
        (axiom, truth)
        for suffix, truth in ((".entailed", True), (".notentailed", False))
        for axiom in _expected(path.with_suffix(suffix))
    ]
    assert expected
    assert [show_axiom(axiom) for axiom, truth in expected if bool(kb.entails(show_axiom(axiom))) != truth] == []


@pytest.mark.parametrize("seed", range(120))
def test_agrees_with_the_chase(seed):
    rng = random.Random(seed)
    axioms = generators.axioms(rng, clashes=seed % 2)
    kb, chase = elasp.loads(str(axioms)), Chase(axioms)
    assert kb.check().consistent == chase.is_consistent
    if not chase.is_consistent:
        return
    above = {a: {b for b in (*generators.NAMES, "Nothing") if subsumes(axioms, b, a)} for a in generators.NAMES}

    def lowest(names):
        return tuple(sorted(a for a in names if not any(a in above[b] and b not in above[a] for b in names)))

    classes, empty = hierarchy(kb)
    assert empty == tuple(name for name in above if "Nothing" in above[name])
    for name, (parents, equivalent) in classes.items():
        assert parents == lowest({other for other in above[name] if name not in above[other]})
        assert set(equivalent) - {"Thing"} == {other for other in above[name] if name in above[other]} - {name}
    assert {each.id: each.types for each in kb.realize()} == {
        name: lowest(chase.names[name]) for name in generators.INDIVIDUALS
    }
    for _ in range(3):
        general, specific = generators.concept(rng, 2, True, "rst"), generators.concept(rng, 2, True)
        assert bool(kb.entails(f"{text(specific)} SubClassOf {text(general)}")) == subsumes(axioms, general, specific)
        if Chase(axioms, general).is_consistent:
            assert [each.id for each in kb.instances(text(general))] == [
                each for each in generators.INDIVIDUALS if chase.holds(each, general)
            ]
    assert kb.complete


def test_justifications_suffice_and_are_minimal():
    explained = 0
    for seed in range(60):
        rng, axioms = generators.case(seed)
        follows = (
            [each for each in generators.small_concepts(1)[1:] if Chase(axioms).holds("a", each)]
            if seed % 3 == 0
            else []
        )
        if not follows:
            continue
        goal, parts = (
            rng.choice(follows),
            [(field, each) for field, values in vars(axioms).items() for each in values],
        )

        def entails(lines, goal=goal, parts=parts):
            subset = Axioms(types=[("a", "Thing")])
            for line in lines:
                getattr(subset, parts[line - 3][0]).append(parts[line - 3][1])
            return Chase(subset).holds("a", goal)

        lines = [each.line for each in elasp.loads(str(axioms)).entails(f"a Type {text(goal)}", why=True).why]
        assert entails(lines), seed
        assert not any(entails([other for other in lines if other != line]) for line in lines), seed
        explained += len(lines) > 1
    assert explained >= 5


def test_cases_on_which_other_reasoners_went_wrong():
    assert elasp.load(shared("cases/chain-into-empty-domain.el")).classify().unsatisfiable == ("Shipment",)
    clash = elasp.load(shared("cases/range-clash.el")).check()
    assert set(clash.unsatisfiable) == {"GrowthDisorder", "Dwarfism"}
    assert [each.line for each in clash.why["Dwarfism"]] == [2, 3, 4, 5, 6]
    for ask in (
        lambda kb: kb.entails("Parcel SubClassOf Tracked"),
        lambda kb: "Tracked" in hierarchy(kb)[0]["Parcel"][0],
    ):
        kb = elasp.load(shared("cases/range-on-chain-only.el"))
        assert ask(kb) or (not kb.complete and "deliveredTo" in kb.warnings[0])


@pytest.mark.parametrize(
    ("axioms", "entailed", "not_entailed"),
    [
        ("Reflexive: r\na Type A", "a Type r some A", "a Type r some B"),
        ("A SubClassOf r Self\nr Range B", "A SubClassOf B", "r some A SubClassOf r Self"),
        ("a r a\nb r c\nc r b\nr Self SubClassOf A", "a Type A", "b Type A"),
        ("a SameAs b\na Type A\nc r b", "c Type r some A", "c SameAs a"),
        ("A DisjointWith B\na Type A\nb Type B\nc Type A", "a DifferentFrom b", "a DifferentFrom c"),
        ("A SubClassOf {a}\nA SubClassOf B\nb Type r some A\nC SubClassOf {c} and B", "a Type B", "c Type B"),
        ("A or B SubClassOf C", "B SubClassOf C", "C SubClassOf A"),
        ("A SubClassOf not B", "B SubClassOf not A", "A SubClassOf Nothing"),
        ("DataProperty: d\nd value 1 SubClassOf A\na d 1.0\nb d 2", "a Type A", "b Type A"),
        ("owl:topObjectProperty some A SubClassOf B", "r some A SubClassOf B", "C SubClassOf B"),
        (
            "r SubPropertyOf owl:bottomObjectProperty",
            "r some A SubClassOf Nothing",
            "s some A SubClassOf Nothing",
        ),
        ("r o s SubPropertyOf t\nt Range A\na r b\nb s c", "c Type A", "b Type A"),
        ("r SubPropertyOf s\nTransitive: s", "r o r SubPropertyOf s", "Transitive: r"),
        ("r SubPropertyOf s\ns Range A", "r Range A", "r Domain A"),
        ("r Range {x}\ny Type r some A", "x Type A", "y Type A"),
        ("owl:topObjectProperty SubPropertyOf r\nr o s SubPropertyOf t\ny s z", "x t z", "x t y"),
        ("s o owl:topObjectProperty SubPropertyOf t\ny s z", "y t y", "z t y"),
        ("X EquivalentTo A or B\nY EquivalentTo C or (B or A)", "X SubClassOf Y", "Y SubClassOf X"),
    ],
)
def test_constructs(axioms, entailed, not_entailed):
    kb = elasp.loads(axioms, allow_new_names=True)
    assert kb.entails(entailed)
    assert not kb.entails(not_entailed)


def test_a_subsumption_that_needs_an_instance(monkeypatch):
    axioms = "A SubClassOf r some (B and {x}) and s some {x}\ns some B SubClassOf C"
    assert hierarchy(elasp.loads(axioms))[0]["A"] == (("C",), ())
    monkeypatch.setattr(taxonomy, "CONDITIONAL_BUDGET", -1)
    with pytest.warns(elasp.ElaspWarning, match="budget"):
        elasp.loads(axioms).classify()


def test_what_is_outside_el_is_counted_and_its_el_part_kept():
    with pytest.warns(elasp.ElaspWarning, match=r"3 axioms.*`only` \(2\), AsymmetricObjectProperty \(1\)"):
        kb = elasp.loads("A SubClassOf B and r only C\nD EquivalentTo B and r only D\nAsymmetric: r")
    assert not kb.complete
    assert kb.entails("A SubClassOf B") and kb.entails("D SubClassOf B")
    assert not kb.entails("B SubClassOf D")
    assert [each.line for each in kb.check().unsupported] == [1, 2, 3]


def test_parallel_parts_and_processes_change_nothing(monkeypatch):
    def results(axioms):
        kb = elasp.loads(str(axioms))
        return hierarchy(kb), scores(kb.relax("A and r some (B and s some C)", threshold=0))

    cases = []
    for seed in range(25):
        rng, axioms = generators.case(seed)
        axioms.types += [(f"i{n}", generators.concept(rng)) for n in range(12)]
        cases.append(axioms)
    expected = list(map(results, cases))
    monkeypatch.setattr(splitting, "FACTS_PER_PART", 1)
    monkeypatch.setattr(splitting, "core_count", lambda: 3)
    assert list(map(results, cases)) == expected
    monkeypatch.setattr(splitting, "MOST_FACTS_PER_BRANCH", 8)
    monkeypatch.setattr(splitting, "MOST_OF_THE_WHOLE", 100)
    monkeypatch.setattr(taxonomy, "MOST_PARENTS_IN_PAIRS", 0)
    monkeypatch.setattr(slicing, "ROOTS_WORTH_ARRAYS", 0)
    assert list(map(results, cases)) == expected
    monkeypatch.setattr(solver, "CHARACTERS_WORTH_A_PROCESS", 0)
    monkeypatch.setattr(solver.grounder, "shown_atoms", None)
    assert results(cases[0]) == expected[0]


def test_a_class_with_very_many_parents():
    """Comparing them in pairs would take gigabytes."""
    names = [f"C{number}" for number in range(10_000)]
    kb = elasp.loads(f"A SubClassOf {' and '.join(names)}\nC1 SubClassOf C0\nC2 EquivalentTo C3")
    assert set(hierarchy(kb)[0]["A"][0]) == set(names[1:])


def test_a_large_family_is_normalised_as_a_small_one_is():
    for seed in range(8):
        rng, axioms = generators.case(seed)
        axioms.types += [(f"i{n}", ("and", generators.concept(rng), generators.concept(rng))) for n in range(30)]
        axioms.links += [("hub", "s", f"i{n}") for n in range(30)]
        axioms.inclusions = [pair for pair in axioms.inclusions if "value" not in str(pair)]
        reasoner = elasp.loads(str(axioms))._reasoner
        individuals = reasoner.normal_model(reasoner.extension())
        hub = individuals.roots[reasoner.vocabulary.numbers(Kind.INDIVIDUAL)["hub"] - reasoner.individuals.start]
        assert len(individuals.model.edges_of(hub)) == len(Chase(axioms).normal_form()["hub"][1]), seed


def test_a_role_above_the_top_role_leads_everywhere():
    kb = elasp.loads("owl:topObjectProperty SubPropertyOf r\nx Type A\nIndividual: y\nr some B SubClassOf C")
    assert scores(kb.relax("r some A", threshold=1)) == {"x": 1, "y": 1}
    assert hierarchy(kb)[0]["B"] == (("C",), ()) and kb.complete


def test_the_justification_of_a_clash_has_nothing_to_spare():
    kb = elasp.loads("a r b\nb r c\nc Type A\nA SubClassOf Nothing\nClass: B")
    for why in (kb.check().why["Thing"], *(kb.entails(each, why=True).why for each in ("a Type B", "A SubClassOf B"))):
        assert [each.line for each in why] in ([3, 4], [4])


def test_chain_ranges_are_one_warning():
    chains = (f"r o s{n} SubPropertyOf t{n}\nt{n} Range B{n}\nA{n} SubClassOf r some (s{n} some C)\n" for n in range(3))
    kb = elasp.loads("".join(chains))
    assert not kb.entails("A1 SubClassOf t1 some B1")
    kb.classify()
    assert len(kb.warnings) == 1 and "t1" in kb.warnings[0] and not kb.complete


def test_reported_cases():
    def load(name):
        return elasp.load(shared(f"cases/reasoning/{name}.el"))

    assert hierarchy(load("top-subrole-unsatisfiable"))[1] == ("B",)
    assert load("top-subrole-chain").entails("a t c") and load("union-in-union").entails("X SubClassOf Y")
    assert [each.id for each in load("top-subrole-instances").instances("r some A")] == ["a", "b"]
    assert [each.types for each in load("range-nominal").realize()] == [("A",), ()]
    assert [each.axiom for each in load("why-spare").check().why["Thing"]] == ["b Type Nothing"]
    kb = load("chain-range-unwarned")
    assert "B" in hierarchy(kb)[0]["D"][0] or not kb.complete
