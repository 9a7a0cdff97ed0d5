"""Justifications, repairs and proofs, against brute force over all subsets of the axioms."""

import functools
import itertools
import random
from pathlib import Path

import generators
import pytest
from random_owl import Generator, document
from reference import Axioms, Chase, subsumes, text
from support import SAMPLES, owl_api

import elasp
from elasp.asp.switches import minimal, program
from elasp.formats.owl.functional import read_functional
from elasp.logic.printing import show_axiom
from elasp.services.reasoning import proofs

PENGUINS = SAMPLES / "penguins.el"
_FIELDS = ("inclusions", "role_inclusions", "ranges", "types", "links")
_FIRST_LINE = 3


def _redundant(seed):
    """Eight axioms over few names, so that a conclusion often has several causes."""
    rng = random.Random(seed)

    def concept():
        name = rng.choice("ABC")
        options = [name, name, ("some", rng.choice("rs"), name), ("and", name, rng.choice("ABC"))]
        return rng.choice([*options, *[("value", "r", "b")] * (seed % 4 == 0)])

    kinds = [
        *[lambda: ("inclusions", (concept(), concept()))] * 7,
        *[lambda: ("inclusions", (("and", concept(), concept()), "Nothing"))] * (seed % 3 == 0),
        lambda: ("role_inclusions", rng.choice([(("r",), "s"), (("r", "r"), "r"), (("s", "r"), "r")])),
        lambda: ("ranges", ("r", rng.choice("ABC"))),
        *[lambda: ("types", (rng.choice("ab"), concept()))] * 2,
        lambda: ("links", ("a", rng.choice("rs"), rng.choice("ab"))),
    ]
    chosen = [("types", ("a", concept())), *(rng.choice(kinds)() for _ in range(7))]
    return sorted(chosen, key=lambda each: _FIELDS.index(each[0]))


def _axioms(stated):
    return Axioms(**{field: [axiom for kind, axiom in stated if kind == field] for field in _FIELDS})


def _follows(axioms, subject, concept):
    if subject != "a":
        return subsumes(axioms, concept, subject)
    axioms.types.append(("a", "Thing"))
    chase = Chase(axioms)
    return not chase.is_consistent or chase.holds("a", concept)


def _minimal(sets):
    return {each for each in sets if not any(each - {member} in sets for member in each)}


@functools.cache
def _case(seed):
    """A knowledge base, an axiom that follows but not from one line, and every set of lines that it follows from."""
    stated, rng = _redundant(seed), random.Random(seed)
    questions = list(itertools.product("aAB", ["Nothing", *generators.small_concepts(1, "ABC")[1:40]]))
    for subject, concept in rng.sample(questions, 40):
        if _follows(_axioms(stated), subject, concept) and not any(
            _follows(_axioms([each]), subject, concept) for each in stated
        ):
            lines = dict(enumerate(stated, _FIRST_LINE))
            subsets = (each for size in range(len(lines) + 1) for each in itertools.combinations(lines, size))
            enough = {
                frozenset(each) for each in subsets if _follows(_axioms([*map(lines.get, each)]), subject, concept)
            }
            question = f"{subject} {'Type' if subject == 'a' else 'SubClassOf'} {text(concept)}"
            return str(_axioms(stated)), question, frozenset(lines), enough
    return None


def _cases():
    cases = [(seed, *case) for seed in range(70) if (case := _case(seed))]
    assert len(cases) > 45
    return cases


def _lines(sets):
    return [frozenset(axiom.line for axiom in each) for each in sets]


def _check_listing(listed, exhaustive, truth, top):
    sizes = sorted(map(len, truth))[:top]
    assert set(listed) <= truth and len(set(listed)) == len(listed) and list(map(len, listed)) == sizes
    assert exhaustive == (len(truth) <= top)


def test_justifications_and_repairs_are_those_of_brute_force():
    several = 0
    for seed, axioms, question, lines, enough in _cases():
        kb, justifications = elasp.loads(axioms), _minimal(enough)
        subsets = (frozenset(each) for size in range(9) for each in itertools.combinations(lines, size))
        repairs = _minimal({each for each in subsets if lines - each not in enough})
        several += len(justifications) > 1
        for top in (100, 1 + seed % 3):
            found = kb.justifications(question, top=top)
            _check_listing(_lines(found.justifications), found.exhaustive, justifications, top)
            found = kb.repair(question, top=top)
            _check_listing(_lines(found.repairs), found.exhaustive, repairs, top)
    assert several > 10


def test_kept_axioms_are_in_no_repair(write):
    stuck = 0
    for _, axioms, question, lines, enough in _cases()[:25]:
        kept = frozenset(sorted(lines)[::2])
        rows = list(enumerate(axioms.splitlines(), 1))
        free, fixed = (
            write(name, "\n".join(row if n not in lines or (n in kept) == is_kept else "" for n, row in rows))
            for name, is_kept in (("free.el", False), ("kept.el", True))
        )
        subsets = (frozenset(each) for size in range(5) for each in itertools.combinations(lines - kept, size))
        found = elasp.load(free, fixed, cache=False).repair(question, keep=[fixed], top=100)
        assert set(_lines(found.repairs)) == _minimal({each for each in subsets if lines - each not in enough})
        assert ("kept axioms alone" in (found.reason or "")) == (kept in enough)
        stuck += kept in enough
    assert stuck


def _owl_cases(seeds):
    """Ontologies with every construct, each with the questions that follow from it."""
    for seed in seeds:
        generator = Generator(seed)
        axioms = generator.axioms()[:7]
        asked = [f"ClassAssertion(:{name} :{each})" for name in "AB" for each in "ab"] + ["SubClassOf(:C :D)"]
        asked += [generator.question() for _ in range(6)]
        questions = [show_axiom(read_functional(document([each]), "question").axioms[0]) for each in asked]
        yield axioms, questions


def _owl(write, axioms):
    return elasp.load(write("case.ofn", document([f"\n{each}" for each in axioms])), cache=False, allow_new_names=True)


def _one_that_follows(kb, write, questions):
    """A list of the last question that follows and is no tautology."""
    following = (each for each in reversed(questions) if kb.entails(each) and not _owl(write, []).entails(each))
    return list(itertools.islice(following, 1))


def test_switching_an_axiom_off_is_leaving_it_out_for_every_construct(write):
    checked = 0
    for axioms, questions in _owl_cases(range(90)):
        kb = _owl(write, axioms)
        for question in _one_that_follows(kb, write, questions):
            found, repairs = kb.justifications(question, top=100), kb.repair(question, top=100)

            def follows(lines, axioms=axioms, question=question):
                return bool(_owl(write, [each for n, each in enumerate(axioms, 2) if n in lines]).entails(question))

            everything = set(range(2, 2 + len(axioms)))
            assert found.exhaustive and repairs.exhaustive
            assert all(map(follows, _lines(found.justifications))), (axioms, question)
            assert not any(follows(everything - each) for each in _lines(repairs.repairs)), (axioms, question)
            # Each family is the minimal hitting sets of the other. With the checks above, that leaves none out.
            subsets = (frozenset(each) for size in range(8) for each in itertools.combinations(everything, size))
            hitting = {each for each in subsets if all(each & other for other in _lines(found.justifications))}
            assert set(_lines(repairs.repairs)) == _minimal(hitting), (axioms, question)
            checked += any(found.justifications)
    assert checked > 30


def _steps(step):
    yield step
    for premise in step.premises:
        yield from _steps(premise)


def test_hermit_confirms_every_step_of_a_proof(write, tmp_path):
    declared = "Class: A, B, C, D\nObjectProperty: r, s, t, u\nDataProperty: p, q, f\nIndividual: a, b, c\n"

    def functional(axioms):
        elasp.loads(declared + "\n".join(axioms)).convert(tmp_path / "step.ofn")
        return " ".join((tmp_path / "step.ofn").read_text(encoding="utf-8").split())

    found = [(elasp.loads(axioms), question) for _, axioms, question, _, _ in _cases()]
    for axioms, questions in _owl_cases(range(90, 200)):
        kb = _owl(write, axioms)
        found += [(kb, each) for each in _one_that_follows(kb, write, questions)]
    cases, inner = set(), 0
    for kb, question in found:
        root = kb.proof(question).root
        leaves = {(each.file, each.line, each.axiom) for each in _steps(root) if each.file}
        smallest = kb.justifications(question, top=1).justifications[0]
        assert leaves == {(each.file, each.line, each.axiom) for each in smallest}
        assert all(bool(each.premises) != bool(each.file) for each in _steps(root)) or not leaves
        inner += any(each.premises for each in root.premises)
        cases |= {(tuple(each.axiom for each in step.premises), step.axiom) for step in _steps(root) if step.premises}
    cases = sorted(cases)
    rows = (f"{functional(premises)}\t{functional([conclusion])}" for premises, conclusion in cases)
    verdicts = owl_api(Path(__file__).with_name("Hermit.java"), write("steps.txt", "\n".join(rows))).splitlines()
    assert [case for case, verdict in zip(cases, verdicts, strict=True) if verdict == "0"] == []
    assert inner > 15 and sum(each in ("1", "inconsistent") for each in verdicts) > 0.9 * len(cases)


def test_a_proof_speaks_in_the_users_concepts(cli, tmp_path):
    question = ("entails", PENGUINS, "-a", "Seabird SubClassOf Flier", "--proof")
    assert cli(*question, "-o", tmp_path / "proof.svg").out.replace(str(PENGUINS), "").splitlines() == [
        "Seabird SubClassOf Flier",
        "├─ Seabird SubClassOf Animal and hasPart some Wing",
        "│  ├─ Seabird SubClassOf Bird  [:5]",
        "│  └─ Bird SubClassOf Animal and hasPart some Wing  [:3]",
        "└─ Flier EquivalentTo Animal and hasPart some Wing  [:4]",
    ]
    assert "Seabird SubClassOf Bird" in (tmp_path / "proof.svg").read_text(encoding="utf-8")
    leaves = cli(*question, "--format", "json").json["proof"]
    while leaves["premises"]:
        leaves = leaves["premises"][0]
    assert leaves == {"axiom": "Seabird SubClassOf Bird", "file": str(PENGUINS), "line": 5, "premises": []}
    assert cli(*question, "--format", "tsv").out.startswith("step\tpremise_of\tfile\tline\taxiom\n1\t\t\t\tSeabird")


def test_names_stay_text_in_a_drawn_proof():
    kb = elasp.loads("'<b>\"&amp;' SubClassOf B\nB SubClassOf C")
    assert "&lt;b&gt;&quot;&amp;amp;" in kb.proof("'<b>\"&amp;' SubClassOf C").svg


def test_a_long_proof_only_lists_its_axioms(monkeypatch):
    monkeypatch.setattr(proofs, "MOST_AXIOMS", 2)
    with pytest.warns(elasp.ElaspWarning, match="only lists its axioms"):
        root = elasp.load(PENGUINS).proof("Penguin SubClassOf Nothing").root
    assert [each.line for each in root.premises] == [4, 7, 8, 9]


def test_repairing_without_an_axiom_ends_every_clash():
    assert _lines(elasp.loads("A SubClassOf Nothing\nB SubClassOf C\nB DisjointWith C").repair().repairs) == [
        {1, 2},
        {1, 3},
    ]
    clashing = elasp.loads("A DisjointWith B\na Type A\na Type B\nb Type A and B\nc Type A")
    assert _lines(clashing.repair().repairs) == [{1}, {2, 4}, {3, 4}]
    through_individual = elasp.loads("A SubClassOf {a} and B\na Type C\nB DisjointWith C")
    assert _lines(through_individual.repair().repairs) == [{1}, {2}, {3}]


def test_an_axiom_that_is_written_twice_must_go_twice():
    kb = elasp.loads("A SubClassOf B\nA SubClassOf B\nB SubClassOf C")
    assert _lines(kb.repair("A SubClassOf C").repairs) == [{3}, {1, 2}]
    assert _lines(kb.justifications("A SubClassOf C").justifications) == [{1, 3}, {2, 3}]


def test_a_justification_has_the_datatypes_that_it_needs():
    definitions = "Datatype: ex:small EquivalentTo: xsd:integer[< 5]\nDatatype: ex:big EquivalentTo: xsd:integer[> 9]\n"
    kb = elasp.loads(
        f"Prefix: ex: <urn:x#>\nDataProperty: p\n{definitions}p some ex:small SubClassOf A\na Type p value 3"
    )
    assert _lines(kb.justifications("a Type A").justifications) == [{3, 5, 6}]
    assert {each.line for each in _steps(kb.proof("a Type A").root)} == {None, 3, 5, 6}


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("-a", "Bird SubClassOf Penguin"), "does not follow, so there is nothing to repair"),
        (("-a", "Bird SubClassOf Thing"), "holds whatever the axioms"),
        (("-a", "Penguin SubClassOf Bird", "--keep", PENGUINS), "follows from the kept axioms alone"),
    ],
)
def test_where_nothing_can_be_repaired(cli, arguments, reason):
    outcome = cli("repair", PENGUINS, *arguments)
    assert outcome.status == 1 and reason in outcome.out
    result = cli("repair", PENGUINS, *arguments, "--format", "json").json
    assert result["repairs"] == [] and result["exhaustive"] and reason in result["reason"]


def test_the_commands_fields(cli, write):
    result = cli("entails", PENGUINS, "-a", "Penguin SubClassOf Nothing", "--why", "--all", "--format", "json").json
    assert result["exhaustive"] and result["why"] == result["justifications"][0] and len(result["justifications"]) > 1
    keep = write("keep.el", "Flier DisjointWith Penguin")
    result = cli("repair", PENGUINS, "--keep", keep, "--top", "1", "--format", "json").json
    assert [[each["line"] for each in axioms] for axioms in result["repairs"]] == [[4]] and not result["exhaustive"]
    assert cli("entails", PENGUINS, "-a", "Bird SubClassOf Penguin", "--proof") == (1, "not entailed\n", "")
    for flags in (("--top", "2"), ("--proof", "--why"), ("--proof", "-o", "proof.png"), ("--all", "--budget", "0")):
        assert cli("entails", PENGUINS, "-a", "Bird SubClassOf Animal", *flags).status == 2
    with pytest.raises(elasp.ParameterError, match="not loaded"):
        elasp.load(PENGUINS).repair(keep=keep)


@pytest.mark.parametrize("facts_worth_a_process", [0, 1000])
def test_a_search_that_is_cut_short_says_so(monkeypatch, facts_worth_a_process):
    monkeypatch.setattr(minimal, "FACTS_WORTH_A_PROCESS", facts_worth_a_process)
    kb = elasp.load(PENGUINS)
    assert kb.repair().exhaustive
    found = kb.justifications("Penguin SubClassOf Nothing", budget=1e-9)
    assert len(found.justifications) == 1 and not found.exhaustive
    assert kb.repair(budget=1e-9) == elasp.results.Repairs((), False, "no repair was found within the budget")
    assert any("stopped at its budget" in each for each in kb.warnings)


def test_grounding_is_stopped_at_the_budget_too(monkeypatch):
    monkeypatch.setattr(minimal, "_SECONDS_TO_ANSWER", 0.3)
    kb = elasp.loads("Transitive: r\n" + "".join(f"a{n} r a{n + 1}\n" for n in range(5000)))
    assert not kb.repair("a0 r a2", budget=0.1).exhaustive


def test_a_slice_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(program, "MAX_FACTS", 3)
    with pytest.raises(elasp.LimitError, match="limit for trying out axioms is 3"):
        elasp.load(PENGUINS).repair()
