"""What a host program can do besides asserting: switch axioms, use scores, and hear of unknown names."""

import itertools
import json
import runpy
import subprocess

import clingo
import generators
import pytest
from reference import Axioms, Chase
from support import SAMPLES, program, scores

import elasp

_HOST = ("roles", "completion", "chains", "self", "nominals", "data", "keys", "gaps", "switches", "interface")
SERVERS = SAMPLES / "servers.el"


@pytest.fixture(params=["library", "debian"])
def solve(request):
    """Gives the answer sets of a program, each as a set of tuples."""

    def in_library(text):
        messages = []
        control = clingo.Control(["0"], logger=lambda _, message: messages.append(message))
        control.add("base", [], text)
        control.ground([("base", [])])
        assert messages == []
        with control.solve(yield_=True) as models:
            return [model.symbols(shown=True) for model in models]

    def in_binary(text):
        done = subprocess.run(
            [program("clingo", "gringo"), "0", "--outf=2"], input=text, capture_output=True, text=True
        )
        assert done.stderr == ""
        return [map(clingo.parse_term, each["Value"]) for each in json.loads(done.stdout)["Call"][0]["Witnesses"]]

    def plain(term):
        return term.string if term.type == clingo.SymbolType.String else json.loads(str(term))

    models = in_library if request.param == "library" else in_binary
    return lambda text: [
        {(atom.name.removeprefix("elasp_"), *map(plain, atom.arguments)) for atom in model} for model in models(text)
    ]


@pytest.mark.parametrize("seed", range(10))
def test_an_axiom_that_is_off_is_as_good_as_absent(seed, solve):
    rng, axioms = generators.case(seed, clashes=True)
    fields = ("inclusions", "role_inclusions", "ranges", "types", "links")
    stated = dict(enumerate(((field, each) for field in fields for each in getattr(axioms, field)), 3))
    chosen = rng.sample(sorted(stated), 4)
    host = "".join(f"{{ drop({line}) }}." for line in chosen) + "elasp_off(N) :- drop(L), elasp_source(N, _, L)."
    shows = "#show drop/1. #show elasp_instance/2."
    models = solve(elasp.loads(str(axioms)).facts(switchable=True) + elasp.encodings_text(*_HOST) + host + shows)
    assert len(models) == 16
    for model in models:
        left = [each for line, each in stated.items() if ("drop", line) not in model]
        rest = Axioms(**{field: [each for kind, each in left if kind == field] for field in fields})
        rest.types += [(each, "Thing") for each in generators.INDIVIDUALS]
        names = Chase(rest).names
        expected = {("instance", each, name) for each in generators.INDIVIDUALS for name in names[each]}
        assert {atom for atom in model if atom[0] == "instance"} == expected


def test_switchable_facts_alone_change_nothing(cli, solve):
    arguments = ("facts", SAMPLES / "cars.el", "-q", "availableIn value saxony")
    (plain,), (switched,) = (
        solve(cli(*arguments, *flag).out + cli("encodings").out) for flag in ((), ("--switchable",))
    )
    assert plain == switched and ("answer", "car1") in plain


def test_switches_without_their_rules_are_incomplete(solve):
    rules = elasp.encodings_text(*(each for each in _HOST if each != "switches"), "show")
    assert ("incomplete",) in solve(elasp.load(SERVERS).facts(switchable=True) + rules)[0]


def test_unknown_names_are_reported(solve):
    host = """
        elasp_type("n1", "Gpuu"). elasp_type("n1", "Server"). elasp_type("atlas", "Thing"). elasp_off(99).
        elasp_related("atlas", "provide", "birch"). elasp_related("atlas", "provides", "birch").
        #show elasp_new_individual/1.
    """
    (model,) = solve(elasp.load(SERVERS).facts() + elasp.encodings_text() + host)
    assert {atom for atom in model if atom[0] in ("unknown_name", "new_individual")} == {
        *(("unknown_name", each) for each in ("Gpuu", "provide", 99)),
        ("new_individual", "n1"),
    }


def test_scores_are_those_of_relax(cli, solve):
    kb, query, batch = (
        elasp.load(SERVERS),
        "hasLoad some Low and provides some Database",
        SAMPLES / "server-queries.tsv",
    )
    facts = cli("facts", SERVERS, "-q", query, "--scores", "--queries", batch, "--measure", "pairing").out
    (model,) = solve(facts + cli("encodings").out + "#show elasp_score/2. #show elasp_score/3.")
    asked = [((), query), *(((row.id,), row.text) for row in elasp.read_queries(batch))]
    assert {atom[1:] for atom in model if atom[0] == "score"} == {
        (*name, each.id, round(10_000 * each.score))
        for name, text in asked
        for each in kb.relax(text, threshold=0, measure="pairing")
    }


def test_only_an_exact_match_has_the_full_score():
    kb = elasp.loads("Eagle Type A and B\nb Type A\nc Type Eagle")
    facts = kb.score_facts({'say "x"': "A and B"}, measure=elasp.Measure(weights={"B": 1e-7}))
    assert facts.splitlines() == [
        f'elasp_score("say \\"x\\"", {each}).' for each in ('individual("Eagle"), 10000', '"b", 9999', '"c", 0')
    ]


def test_bad_requests_for_scores(cli, write):
    assert "needs a query" in cli("facts", SERVERS, "--scores").err
    assert "add --scores" in cli("facts", SERVERS, "-q", "Server", "--measure", "pairing").err
    outcome = cli("facts", SERVERS, "--queries", write("batch.tsv", "id\tquery\none\tServer\ntwo\tServr\n"))
    assert outcome.out == "" and "batch.tsv:3: query two: unknown class Servr" in outcome.err


def test_the_sample_finds_the_best_assignment(capsys):
    requests = runpy.run_path(str(SAMPLES / "embedding" / "assign.py"))["REQUESTS"]
    total, *assignments = capsys.readouterr().out.split()
    kb = elasp.load(SERVERS)
    table = [scores(kb.relax(query, threshold=0)) for query in requests.values()]
    plans = itertools.permutations([each.id for each in kb.instances("Server")], len(table))
    best = max(sum(round(10_000 * row[host]) for row, host in zip(table, plan, strict=True)) for plan in plans)
    assert int(total) == best and len({each.split(",")[1] for each in assignments}) == 3
