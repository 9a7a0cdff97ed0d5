"""Phenopackets in YAML, with unknown terms, and with bad members."""

import gzip
import json

import pytest
from support import shared

import elasp

CLINIC = """
Class: T:8  Annotations: owl:deprecated "true"
a Type shows some T:1 and shows some T:2
b Type shows some T:3
"""
PACKET = """# A case
id: 007
phenotypicFeatures:
- type: {id: "T:1", label: No}
  excluded: False
- &second
  type:
    id: T:2
  excluded: ~
- <<: *second
  excluded: yes
"""
COHORT = """members:
- id: first
  phenotypicFeatures: [{type: {id: "T:3"}}, {type: {id: "T:77"}}, {type: {id: "T:8"}}]
- id: broken
  phenotypicFeatures:
  - description: free text
- just a text
- id: lost
  phenotypicFeatures: [{type: {id: "T:78"}}]
- phenotypicFeatures: [{type: {id: "T:1"}}]
"""


@pytest.fixture
def kb():
    return elasp.loads(CLINIC)


def _indented(text):
    return "".join(f"  {line}\n" for line in text.splitlines())


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("p.yml", PACKET),
        ("p.yml", PACKET.replace("  excluded: ", "\xa0\xa0excluded:\xa0")),
        ("p.txt", f"%YAML 1.1\n---\n{PACKET}...\n---\n".encode("utf-16")),
        ("p.yaml.gz", gzip.compress(PACKET.encode())),
        ("p.yaml", "phenopacket:\n" + _indented(PACKET)),
        ("p.yaml", "family:\n  proband: !!python/object:os.Thing\n" + _indented(_indented(PACKET))),
        ("p.yaml", "{id: 007, phenotypic_features: [{type: {id: 'T:1'}}, {type: {id: 'T:2'}}]}"),
    ],
)
def test_yaml_is_read_as_json_is(kb, write, name, content):
    path = write(name, content)
    assert kb.relax(phenopacket=path).query == "shows some T:1 and shows some T:2"
    assert [each.id for each in elasp.read_queries(path)] == ["007"]


def test_folders_and_streams_are_batches(write, tmp_path):
    write("1.yml", f"{PACKET}---\n{PACKET.replace('007', 'next')}")
    write("2.json", json.dumps({"phenotypicFeatures": [{"type": {"id": "T:3"}}]}))
    write("3.YAML", "id: [")
    rows = [(each.id, each.text, bool(each.fault)) for each in elasp.read_queries(tmp_path)]
    assert rows == [("007", "T:1, T:2", False), ("next", "T:1, T:2", False), ("2", "T:3", False), ("3", "", True)]


_BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (_BOMB + PACKET, r"p.yml:\d+: the aliases expand"),
        ("members: &all [*all]", "p.yml:1: the alias"),
        ("a: " + "[" * 200, "p.yml:1: the YAML is nested too deeply"),
        (PACKET + PACKET, "p.yml:13: the key `id` is given twice"),
        (PACKET + '- type: "T', "p.yml:1.:.*cut off"),
        (PACKET + "- type: \x07", "p.yml:12: YAML does not allow the character U\\+0007"),
        (PACKET + "- type:\n    id: T:3\n    excluded: true", "p.yml:12: 007: in feature 4, `excluded` must stand"),
        (PACKET.replace("yes", "maybe"), "p.yml:10: 007: in feature 3, `excluded` must be true or false"),
        ("? [a]\n: b", "p.yml:1: a key must be a text"),
        (PACKET.replace("    id", "\tid"), "p.yml:8:1: YAML must be indented with spaces"),
        ("# nothing", "not a phenopacket"),
    ],
    ids=range(11),
)
def test_bad_yaml_is_refused(kb, write, text, message):
    with pytest.raises(elasp.InputError, match=message):
        kb.relax(phenopacket=write("p.yml", text))


def test_yaml_among_the_ontologies_is_explained(write):
    with pytest.raises(elasp.InputError, match="give it with --phenopacket"):
        elasp.load(write("p.yml", PACKET))


def test_a_cohort_outlasts_unknown_terms_and_bad_members(cli, kb, write):
    cohort = write("c.yaml", COHORT)
    done = cli("relax", write("c.el", CLINIC), "--queries", cohort, "--format", "json")
    rows = [(row["query_id"], row["query"]) for row in map(json.loads, done.out.splitlines())]
    assert done.status == 2 and rows == [("first", "shows some T:3"), ("c_5", "shows some T:1")]
    for message in (
        "c.yaml:2: left out a term of first: the ontology lacks T:77",
        "c.yaml:2: left out a term of first: the class T:8 is obsolete",
        "c.yaml:6: query broken: feature 1 has no `type`",
        "query c_3: this is not a phenopacket",
        "c.yaml:8: query lost: no term of lost can be used: the ontology lacks T:78",
    ):
        assert message in done.err
    assert "c.yaml:6: broken: feature 1" in str(list(kb.relax_many(phenopacket=cohort))[1])


def test_the_shared_cases(cli):
    folder = shared("cases/cohorts")
    relax = ["relax", shared("cases/hpo/hp.obo"), folder / "diseases.hpoa", "--format", "json"]
    best = cli(*relax, "--phenopacket", folder / "case.yml").json["answers"][0]
    assert (best["id"], best["exact"]) == ("OMIM:1", True)
    done = cli(*relax, "--phenopacket", folder / "newer-term.json")
    assert done.json["answers"][0]["id"] == "OMIM:1" and "newer-term.json" in done.err and "HP:6000999" in done.err
    done = cli(*relax, "--queries", folder / "one-bad-member.json")
    assert done.json["query_id"] == "p1" and "query p2" in done.err
