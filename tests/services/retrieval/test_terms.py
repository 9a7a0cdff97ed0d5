import json

import pytest

import elasp
from elasp.models.asking.terms import TermList

CLINIC = """
Class: T:1  Annotations: rdfs:label "Sign"
Class: T:2  Annotations: rdfs:label "Long fingers", oboInOwl:hasExactSynonym "Spider fingers"
Class: T:3  Annotations: rdfs:label "Fever, mild"
Class: T:4  Annotations: rdfs:label "Writer's cramp"
Class: T:5  Annotations: rdfs:label "Recessive"
Class: T:9  Annotations: owl:deprecated "true", IAO:0100001 "T:2"
T:2 SubClassOf T:1
T:3 SubClassOf T:1
T:4 SubClassOf T:1
T:6 SubClassOf T:5
Chronic SubClassOf Disease
Class: Stray
shows SubPropertyOf concerns
a Type Disease and shows some T:2 and shows some T:3 and inherited some T:6
b Type Disease and shows some T:2 and concerns some T:2
c Type Disease and concerns some T:2 and concerns some T:3
d Type shows some T:2 and concerns some T:3
e Type shows some T:2
"""


@pytest.fixture(scope="module")
def kb():
    return elasp.loads(CLINIC)


def _packet(*observed, excluded=(), **fields):
    features = [{"type": {"id": term}} for term in observed]
    return {"phenotypicFeatures": features + [{"type": {"id": term}, "excluded": True} for term in excluded], **fields}


@pytest.mark.parametrize(
    ("terms", "query"),
    [
        *((each, "shows some T:2") for each in ("T:2", "t:2,", "SPIDER  fingers", "'long fingers', T:2", ["T:2"])),
        *((each, "shows some T:2 and concerns some T:3") for each in ("T:2 T:3", "T:2; T:3", 'T:2,"fever, mild"')),
        (["Long fingers", "Fever, mild"], "shows some T:2 and concerns some T:3"),
        ("writer's cramp, 'Writer's cramp'", "shows some T:4"),
        ("recessive", "inherited some T:5"),
        ("disease, Chronic Stray", "Disease and Chronic and Stray"),
    ],
)
def test_each_term_stands_under_its_commonest_role(kb, terms, query):
    built, typed = kb.relax(terms=terms), kb.relax(query)
    assert (built.query, built) == (typed.query, typed)
    assert kb.relax(built.built_query).query == typed.query


def test_each_bad_term_is_named_with_its_place(kb):
    with pytest.raises(elasp.UnknownNameError) as caught:
        kb.relax(terms="T:2 T:77, spidr fingers, T:9")
    unknown, mistyped, obsolete = str(caught.value).splitlines()
    assert unknown.startswith("term 2 of 4: unknown class T:77") and "term 4 of 4" in obsolete and "use T:2" in obsolete
    assert "term 3 of 4" in mistyped and "did you mean 'Long fingers'" in mistyped
    for bad in ({"terms": " , "}, {"terms": [3]}, {"terms": 3}, {"terms": "T:2", "query": "T:2"}, {"phenopacket": 3}):
        with pytest.raises(elasp.ParameterError):
            kb.relax(**bad)


def test_the_command_shows_the_query_and_excludes(cli, write):
    arguments = ["relax", write("c.el", CLINIC), "--terms", "spider fingers", "--exclude", "Disease"]
    assert cli(*arguments).out.startswith("query: shows some 'Long fingers'\n")
    result = cli(*arguments, "--format", "json").json
    assert (result["query"], [each["id"] for each in result["answers"]]) == ("shows some T:2", ["d", "e"])
    delimited = cli(*arguments, "--format", "csv")
    assert delimited.out.startswith("rank,") and "Long fingers" in delimited.err


def test_a_phenopacket_is_its_observed_terms(write):
    kb = elasp.loads(CLINIC)
    packet = _packet("T:9", "T:3", excluded=["T:4"])
    for given in (packet, {"proband": packet}, write("p.json", json.dumps(packet).encode("utf-16"))):
        assert kb.relax(phenopacket=given) == kb.relax(terms="T:2 T:3")
    assert "p.json: 1 excluded feature not used" in kb.warnings
    assert any("T:9 to T:2" in each for each in kb.warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"phenotypicFeatures":\n[', "p.json:2:2: a phenopacket must be JSON"),
        ('{"graphs": []}', "not a phenopacket"),
        ('{"phenotypicFeatures": [{"type": "T:2"}]}', "feature 1 has no `type` with an `id`"),
        (json.dumps(_packet(excluded=["T:2"])), "no observed features"),
        (json.dumps({"members": [_packet("T:2")] * 2}), "2 phenopackets; run them as a batch"),
    ],
)
def test_a_bad_phenopacket_is_refused(kb, write, text, message):
    with pytest.raises(elasp.InputError, match=message):
        kb.relax(phenopacket=write("p.json", text))


def test_a_folder_is_a_batch(cli, kb, write, tmp_path):
    (tmp_path / "cases").mkdir()
    write("cases/1.json", json.dumps(_packet("T:2", id="first")))
    write("cases/2.json", "{")
    write("cases/3.json", json.dumps(_packet("T:6")))
    done = cli("relax", write("c.el", CLINIC), "--phenopacket", tmp_path / "cases", "--format", "json")
    rows = [(row["query_id"], row["query"]) for row in map(json.loads, done.out.splitlines())]
    assert rows == [("first", "shows some T:2"), ("3", "inherited some T:6")]
    assert done.status == 2 and "2.json:1: query 2: a phenopacket must be JSON" in done.err
    first, bad, _ = kb.relax_many(phenopacket=tmp_path / "cases")
    assert first == kb.relax(terms="T:2") and isinstance(bad, elasp.InputError)


def test_a_batch_may_have_terms(cli, kb, write):
    batch = write("b.csv", 'id,query,terms\np,,T:2 T:6\nq,Disease,\nr,,"sign, T:88"\ns,Disease,T:2\n')
    done = cli("relax", write("c.el", CLINIC), "--queries", batch, "--format", "json")
    assert [json.loads(line)["query"] for line in done.out.splitlines()] == [kb.relax(terms="T:2,T:6").query, "Disease"]
    assert "b.csv:4: query r: term 2 of 2: unknown class T:88" in done.err and "b.csv:5: query s" in done.err
    assert list(kb.relax_many(terms=["T:2, T:3", ["T:6"]], exclude="Disease")) == [
        kb.relax(terms=each, exclude="Disease") for each in ("T:2 T:3", "T:6")
    ]


@pytest.mark.parametrize(
    "parts",
    [
        ["'body style' = 'pick up'"],
        ["'body style' = ', odd'", "make = 'Land Rover'"],
        ["'engine size' over 2", "make = 'Land Rover'"],
        ["'Eye, abnormal' or 'Small head'"],
        ["cars some (note = 'shut ), too')", "note in ('open (', 'a, b')"],
        ["maker.'town, or city' = Ulm", "suv"],
    ],
)
def test_quotes_in_a_condition_keep_it_whole(parts):
    assert TermList.of(", ".join(parts)).terms == tuple(parts)
