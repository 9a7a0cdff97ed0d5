"""Comparing individuals, and lists of pairs."""

import itertools
import math
import random

import generators
import pyarrow.parquet
import pytest
from reference import Axioms, Chase, subsumes, text
from support import SAMPLES

import elasp
from elasp.services.comparison import matrix
from elasp.similarity.fixpoint import matrix as fixpoint_matrix

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")

GENES = """
Kinase SubClassOf Enzyme
Ligase SubClassOf Enzyme
DB:P1 Type does some Kinase
DB:P2 Type does some Ligase and does some Binding
DB:P3 Type does some Binding
XY:P3 Type does some Kinase
Individual: DB:P4
Individual: DB:P1  Annotations: rdfs:label "abc1"
Individual: DB:P2  Annotations: rdfs:label "abc2"
"""


def _annotated(rng):
    names = "ABCDEF"
    inclusions = [
        (low, high if rng.random() < 0.6 else ("some", "t", high))
        for high, low in itertools.combinations(names, 2)
        if rng.random() < 0.3
    ]
    types = [(each, ("some", rng.choice("rrs"), name)) for each in "abcde" for name in rng.sample(names, 3)]
    roles = rng.sample([(("r", "t"), "r"), (("s", "t"), "s"), (("r",), "s")], 2)
    return Axioms([*inclusions, ("E", "E"), ("F", "F")], roles, types=types), names


@pytest.mark.parametrize("seed", range(8))
def test_coverage_of_annotations_by_its_definition(seed):
    axioms, names = _annotated(random.Random(seed))
    chase, leaves = Chase(axioms), [("some", role, name) for role in "rs" for name in (*names, "Thing")]
    terms = Axioms(axioms.inclusions, axioms.role_inclusions)
    implied = {leaf: [each for each in leaves if subsumes(terms, each, leaf)] for leaf in leaves}
    has = {each: [leaf for leaf in leaves if chase.holds(each, leaf)] for each in "abcde"}
    information = {leaf: math.log(5 / max(1, sum(leaf in own for own in has.values()))) for leaf in leaves}

    def fraction(first, second):
        worth = earned = 0
        for leaf in has[first]:
            if not any(leaf in implied[other] for other in has[first] if other != leaf):
                weight = (3 if leaf[1] == "s" else 1) * (2 if leaf[2] == "D" else 1)
                shared = [information[each] for each in implied[leaf] if each[1] == leaf[1] and each in has[second]]
                worth += weight * (information[leaf] + 1.5)
                earned += weight * (information[leaf] + 1.5 if leaf in has[second] else max(shared, default=0))
        return earned / worth

    kb, pairs = elasp.loads(str(axioms)), list(itertools.product("abcde", repeat=2))
    measure = elasp.Measure("coverage", combine="geometric", weights={"s": 3, "D": 2})
    expected = [math.sqrt(fraction(one, other) * fraction(other, one)) for one, other in pairs]
    for found in (kb.matrix(measure=measure), kb.matrix(pairs=pairs, measure=measure)):
        assert [each.similarity for each in found] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_a_matrix_under_coverage_compares_most_specific_concepts(seed):
    rng, axioms = generators.case(seed)
    if seed % 2:
        axioms = _annotated(rng)[0]
        axioms.types.append(("c", ("and", "A", generators.concept(rng))))
    settings = generators.settings(rng)
    measure = elasp.Measure("coverage", weights=settings["weights"], similar=settings["similar"])
    definition = f"G EquivalentTo B and t some {text(generators.concept(rng))}" if seed % 4 < 2 else "Class: G"
    kb = elasp.loads(f"{axioms}\n{definition}")
    concepts = {each: kb.msc(each, depth=1).concept for each in "abc"} | {"G": "G"}
    found = {(each.first, each.second): each.similarity for each in kb.matrix(list(concepts), measure=measure)}
    for one, other in itertools.combinations(concepts, 2):
        expected = kb.similarity(concepts[one], concepts[other], measure=measure)
        assert [found[one, other], found[other, one]] == pytest.approx([expected] * 2, abs=1e-9)
    for each in kb.matrix(pairs=list(found), measure=measure):
        assert math.isnan(each.similarity) or each.similarity == pytest.approx(found[each.first, each.second])


def _lengths(first, second):
    return min(len(first), len(second)) / max(len(first), len(second))


@pytest.mark.parametrize("name", [*elasp.measures(), _lengths])
def test_one_pair_a_list_and_the_matrix_agree(name, monkeypatch):
    monkeypatch.setattr(matrix, "_PAIRS_PER_BLOCK", 2)
    monkeypatch.setattr(fixpoint_matrix, "_CELLS_PER_TABLE", 0 if name == "pairing" else 10**6)
    kb = elasp.loads(
        GENES + "Kinase SubClassOf binds some Metal\nDB:P1 near DB:P2\nDB:P2 near DB:P1\nDB:P2 Type Ligase"
    )
    measure = name if callable(name) else elasp.Measure(name, combine="geometric")
    whole = {(each.first, each.second): each for each in kb.matrix(["P1", "P2", "DB:P3", "Ligase"], measure=measure)}
    pairs = [("DB:P2", "DB:P1"), ("Ligase", "DB:P2"), ("DB:P1", "DB:P1"), ("DB:P2", "DB:P3"), ("DB:P2", "DB:P1")]
    assert list(kb.matrix(pairs=pairs, measure=measure)) == [whole[each] for each in pairs]
    for pair in pairs[:4]:
        split = pair[0] == "Ligase"
        one = kb.compare(*pair[:split], individuals=pair[split:], measure=measure, explain=not callable(name))
        assert 0 < one.similarity == pytest.approx(whole[pair].similarity, abs=1e-11)
        if not callable(name):
            assert sum(part.share for part in one.first_parts + one.second_parts) == pytest.approx(one.similarity)


@pytest.mark.parametrize("name", ["coverage", "homomorphism"])
def test_the_geometric_mean(cli, name):
    options = "--measure", name, "--combine", "geometric", "--format", "json"
    found = cli("sim", SAMPLES / "servers.el", "-i", "atlas", "-i", "delta", *options).json
    assert found["forward"] != found["backward"]
    assert found["similarity"] == pytest.approx(math.sqrt(found["forward"] * found["backward"]))


@pytest.mark.parametrize(
    "content",
    [
        "abc1,abc2\nP2,DB:P3",
        "P1 P2 0.5\nP2  DB:P3 0.1",
        "My pairs, 2024\n\nnote;second;first\nx, y;P2;P1\n;DB:P3;P2\n".encode("utf-16"),
        "Uniprot ID1;Uniprot ID2;Sim\r\nP1;P2;0,5\r\nP2;DB:P3;1\r\n",
        "bait\tprey\nP1\tP2\nP2\tDB:P3",
        "7\tP1\tyes\tP2\n8\tP2\tno\tDB:P3",
        '"first" "second"\n"1" "P1" "P2"\n"2" "P2" "DB:P3"',
    ],
)
def test_pairs_as_people_save_them(write, content):
    found = elasp.loads(GENES).matrix(pairs=write("pairs.txt", content))
    assert [(each.first, each.second) for each in found] == [("DB:P1", "DB:P2"), ("DB:P2", "DB:P3")]


def test_pairs_that_cannot_be_compared_keep_their_rows(cli, write, tmp_path):
    pairs = write("pairs.csv", "first,second\nP1,P9\nP1,XY:P3\nP4,P1\nP3,P1\nP9,P2\nP1\nP1,DB:P3\n")
    command = "matrix", write("genes.el", GENES), "--pairs", pairs, "--measure", "coverage"
    shared = round(math.log(5 / 4) / (math.log(5 / 2) + 1.5), 12)
    result, expected = cli(*command, "--format", "json"), [None, 1, None, None, None, None, shared]
    assert result.status == 2 and [each["similarity"] for each in result.json["pairs"]] == expected
    for message in ("csv:2 (also line 6)", "csv:4: not compared: DB:P4 has no", "P3 is ambiguous", "csv:7: not"):
        assert message in result.err
    assert cli(*command, "--format", "csv", "-t", "0.5").out.splitlines()[1::5] == ["DB:P1,P9,", 'DB:P1,"",']
    cli(*command, "-o", tmp_path / "out.parquet")
    assert pyarrow.parquet.read_table(tmp_path / "out.parquet")["similarity"].to_pylist() == expected
    assert cli(*command, "-o", pairs).status == cli(*command, "--top", "1").status == 2
    for content, status, message in (
        ("P1,P2\nP4,P1", 0, "csv:2: not compared"),
        ("first,second\nP8,P9", 2, "csv:2: no pair can be compared"),
        ("P1,abc1,P2,abc2", 2, "in 4 of the columns"),
        ("first,second", 2, "lists no pairs"),
    ):
        pairs.write_text(content)
        assert (result := cli(*command)).status == status and message in result.err
