"""The encodings outside elasp: in a host program, in the clingo 5.4 binary, and in SWI-Prolog."""

import json
import re
import subprocess
import sys

import clingo
import generators
import pytest
from generators import AWKWARD_NAMES
from reference import Chase
from support import SAMPLES, program

import elasp
from elasp.logic.printing import quoted

CASES = [
    ("servers.el", "Server and hasLoad some Low"),
    ("cars.el", "availableIn value saxony and hasDrive some Battery"),
    ("cyclic.el", "mentor some (mentor some Logician)"),
    ("embedding/upgrade.el", "Server"),
]


def _expected(kb, query):
    classes = [each.id for each in kb.classify().classes]
    return {
        *(("instance", each.id, name) for name in classes for each in kb.instances(name)),
        *(
            ("subclass", sub, sup)
            for sub in classes
            for sup in classes
            if sub != sup and kb.entails(f"{sub} SubClassOf {sup}")
        ),
        *(("answer", each.id) for each in kb.instances(query)),
    }


def _atoms(texts):
    symbols = map(clingo.parse_term, texts)
    return {
        (each.name[6:], *(part.string for part in each.arguments))
        for each in symbols
        if each.name[6:] in ("instance", "subclass", "answer")
    }


def _models(control):
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return [[str(symbol) for symbol in model.symbols(shown=True)] for model in models]


def _solve(text):
    messages = []
    control = clingo.Control(["0"], logger=lambda _, message: messages.append(message))
    control.add("base", [], text)
    models = _models(control)
    assert messages == []
    return models


@pytest.mark.parametrize(("sample", "query"), CASES)
def test_the_printed_program_has_one_answer_set(cli, sample, query):
    (model,) = _solve(cli("facts", SAMPLES / sample, "-q", query).out + cli("encodings").out)
    assert _atoms(model) == _expected(elasp.load(SAMPLES / sample), query)


@pytest.mark.parametrize(("sample", "query"), CASES)
def test_debians_clingo(sample, query):
    kb, binary = elasp.load(SAMPLES / sample), program("clingo", "gringo")
    # The switches turn on the taxonomy, the model and its normal form, so that those rules run too.
    text = (
        kb.facts(query)
        + elasp.encodings_text()
        + "elasp_build_model. elasp_build_taxonomy. #show elasp_parent/2. #show elasp_normal_edge/3."
    )
    done = subprocess.run([binary, "0", "--outf=2"], input=text, capture_output=True, text=True)
    (witness,) = json.loads(done.stdout)["Call"][0]["Witnesses"]
    assert done.stderr == ""
    assert _atoms(witness["Value"]) == _expected(kb, query)
    assert set(witness["Value"]) == set(_solve(text)[0])
    parents = {f'elasp_parent("{each.id}","{parent}")' for each in kb.classify().classes for parent in each.parents}
    assert {atom for atom in witness["Value"] if atom.startswith("elasp_parent")} == parents


def _prolog(text):
    """Tabled clauses. Tests go to the end of each body, where their variables are bound."""
    arities, clauses = set(), []
    for statement in re.split(r"\.\s", re.sub(r"%.*|#defined \S+", "", text) + " "):
        head, _, body = statement.strip().partition(":-")
        literals = re.findall(r"(?:not )*\w+\([^)]*\)|\w+ != \w+|elasp_\w+", body)
        for atom in re.finditer(r"(elasp_\w+)(\((?:[^()]|\(\d+\))*\))?", statement):
            arities.add(f"{atom[1]}/{atom[2].count(',') + 1 if atom[2] else 0}")
        literals.sort(key=lambda literal: literal.startswith("not ") or "!=" in literal)
        goals = [each.replace("not not ", "").replace("not ", "\\+ ").replace("!=", "\\==") for each in literals]
        clauses += [f"{head} :- {', '.join(goals) or 'true'}."] * bool(head)
    declarations = [
        f":- table {each}.\n:- discontiguous {each}.\n{each.split('/')[0]}{_wildcards(each)} :- fail."
        for each in sorted(arities)
    ]
    return "\n".join([":- style_check(-singleton).", *declarations, *clauses])


def _wildcards(predicate):
    arity = int(predicate.split("/")[1])
    return f"({','.join('_' * arity)})" if arity else ""


@pytest.mark.parametrize(("sample", "query"), CASES)
def test_swi_prolog(sample, query, write):
    kb, binary = elasp.load(SAMPLES / sample), program("swipl", "swi-prolog-nox")
    rules = elasp.encodings_text("roles", "completion", "chains", "self", "nominals", "interface")
    goal = "forall((member(G, [elasp_instance(_,_), elasp_subclass(_,_), elasp_answer(_)]), G), (writeq(G), nl))"
    done = subprocess.run(
        [binary, "-q", "-g", goal, "-t", "halt", write("kb.pl", _prolog(kb.facts(query) + rules))],
        capture_output=True,
        text=True,
    )
    assert done.stderr == ""
    assert _atoms(done.stdout.split()) == _expected(kb, query)


def test_the_host_sample_finds_the_cheapest_upgrade():
    done = subprocess.run([sys.executable, SAMPLES / "embedding" / "upgrade.py"], capture_output=True, text=True)
    assert done.stdout == '1280 buy("WithComboCard") buy("WithGpu")\n'


@pytest.mark.parametrize("seed", range(20))
def test_completion_reasons_inside_each_answer_set(seed):
    _, axioms = generators.case(seed, clashes=True)
    control = clingo.Control(["0"])
    elasp.loads(str(axioms)).add_to(control)
    shows = "#show elasp_type/2. #show elasp_related/3. #show elasp_instance/2. #show elasp_inconsistent/0."
    control.add(
        "base",
        [],
        '{ elasp_type("a", "A"); elasp_type("b", "B"); elasp_related("a", "r", "b"); elasp_related("b", "s", "new") }.'
        + shows,
    )
    models, types, links = _models(control), axioms.types, axioms.links
    assert len(models) == 16
    for model in models:
        chosen = [
            [part.string for part in clingo.parse_term(atom).arguments]
            for atom in model
            if atom.startswith(("elasp_type", "elasp_related"))
        ]
        axioms.types, axioms.links = (
            types + [each for each in chosen if len(each) == 2],
            links + [each for each in chosen if len(each) == 3],
        )
        chase = Chase(axioms)
        assert ("elasp_inconsistent" not in model) == chase.is_consistent
        instances = {("instance", each, name) for each in ("a", "b", "c", "new") for name in chase.names.get(each, ())}
        assert _atoms(model) == instances or not chase.is_consistent


def test_names_stay_text():
    kb = elasp.loads("\n".join(f"x Type {quoted(name)}" for name in [*AWKWARD_NAMES, "line\nbreak"]))
    (model,) = _solve(kb.facts() + elasp.encodings_text())
    assert _atoms(model) == {("instance", "x", name) for name in [*AWKWARD_NAMES, "line\nbreak"]}


def test_a_class_and_an_individual_of_one_name_stay_apart():
    (model,) = _solve(elasp.loads("Eagle Type Species\nharry Type Eagle").facts() + elasp.encodings_text())
    assert set(model) == {'elasp_instance(individual("Eagle"),"Species")', 'elasp_instance("harry","Eagle")'}


def test_every_predicate_has_the_prefix(cli):
    rules = re.sub(r"%.*", "", cli("encodings").out)
    terms = {"s", "sub", "both", "right", "left", "role", "chain"}
    assert {name for name in re.findall(r"(\w+)\(", rules) if not name.startswith("elasp_")} <= terms
    assert "#script" not in rules and not re.search(r"@\D", rules)
    assert cli("encodings", "roles").out.endswith((elasp.encodings_path() / "roles.lp").read_text(encoding="utf-8"))
    assert cli("encodings", "--path").out.strip() == str(elasp.encodings_path())
    assert "did you mean completion" in cli("encodings", "completoin").err


def _shown(control):
    with control.solve(yield_=True) as models:
        return set(map(str, next(iter(models)).symbols(shown=True)))


@pytest.mark.parametrize(
    ("given", "before", "after"),
    [
        ('elasp_type("b", "A")', {'"a"'}, {'"a"', '"b"'}),
        ('elasp_related("b", "r", "a")', {'"a"'}, {'"a"', '"b"'}),
        ("elasp_off(1)", {'"a"'}, set()),
    ],
)
def test_a_later_input_counts_only_as_an_external(given, before, after):
    def grounded(host):
        control = clingo.Control(["--warn=none"])
        elasp.loads("A SubClassOf B\nr some A SubClassOf B\na Type A").add_to(control, switchable=True)
        control.add("base", [], '#show. #show I : elasp_instance(I, "B"). #show gap : elasp_incomplete.' + host)
        control.ground([("base", [])])
        assert _shown(control) == before
        return control

    late = grounded(f"#program later. {given}.")
    late.ground([("later", [])])
    assert _shown(late) == before

    declared = grounded(f"#external {given}.")
    for is_on in (True, False):
        declared.assign_external(clingo.parse_term(given), is_on)
        assert _shown(declared) == (after if is_on else before)
