"""OBO Graphs JSON."""

import json

import pytest
from support import hierarchy, shared

import elasp

OBO = "http://purl.obolibrary.org/obo/"
IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"


def _node(name, kind="CLASS", values=(), **more):
    meta = {"basicPropertyValues": [{"pred": pred, "val": val} for pred, val in values], **more.pop("meta", {})}
    return {"id": OBO + name, "type": kind, "meta": meta, **more}


def _edge(sub, pred, obj):
    return {"sub": OBO + sub, "pred": OBO + pred if pred.startswith("R_") else pred, "obj": OBO + obj}


def _definition(name, *restrictions):
    return {"definedClassId": OBO + name, "genusIds": [OBO + "T_1"], "restrictions": list(restrictions)}


GRAPH = {
    "id": OBO + "t.json",
    "nodes": [
        _node("T_1", lbl="größer"),
        _node("T_2", values=[(IN_OWL + "hasAlternativeId", "T:20")]),
        _node("T_5", values=[(OBO + "IAO_0100001", "T:2")], meta={"deprecated": True}),
        _node("T_6", values=[(IN_OWL + "consider", "T:2")], meta={"deprecated": True}),
        _node("R_1", "PROPERTY", [(IN_OWL + "shorthand", "part_of")], propertyType="OBJECT"),
        _node("R_9", "PROPERTY", propertyType="ANNOTATION"),
        _node("I_1", "INDIVIDUAL"),
    ],
    "edges": [
        *(_edge("T_2", "is_a", "T_1"), _edge("T_2", "R_2", "T_3"), _edge("R_2", "subPropertyOf", "R_1")),
        *(_edge("T_2", "R_9", "T_3"), _edge("I_1", "type", "T_2"), _edge("I_1", "R_1", "I_2")),
    ],
    "logicalDefinitionAxioms": [_definition("T_4", {"propertyId": OBO + "R_1", "fillerId": OBO + "T_3"})],
    "equivalentNodesSets": [{"nodeIds": [OBO + "T_4", "T:7"]}],
    "propertyChainAxioms": [{"predicateId": OBO + "R_3", "chainPredicateIds": [OBO + "R_1", OBO + "R_1"]}],
    "domainRangeAxioms": [{"predicateId": OBO + "R_2", "domainClassIds": [OBO + "T_8"], "rangeClassIds": ["T:9"]}],
}


@pytest.mark.parametrize("content", [{"graphs": [GRAPH]}, {"@context": {"x": "http://x/"}, "graphs": [GRAPH]}, GRAPH])
def test_every_part_of_a_graph(write, content):
    kb = elasp.load(write("graph", json.dumps(content, indent="\t")), write("rows.csv", "a,T:5\nb,T:20"))
    assert kb.complete and hierarchy(kb)[0]["T:4"] == (("T:1",), ("T:7",))
    assert kb.entails("T:20 SubClassOf T:7 and T:8 and größer and part_of some T:9")
    assert kb.entails("part_of some (part_of some T:1) SubClassOf R:3 some T:1")
    assert kb.entails("I:1 Type part_of value I:2")
    assert [each.id for each in kb.instances("T:2")] == ["I:1", "a", "b"]
    for query, message in (("T:5", "use T:2"), ("T:6", "consider T:2"), ("R:9 some Thing", "unknown")):
        with pytest.raises(elasp.UnknownNameError, match=message):
            kb.instances(query)


def test_a_definition_that_lost_a_part_is_only_necessary(write):
    graph = {"edges": [{"sub": "T:1"}], "logicalDefinitionAxioms": [_definition("T_4", None)]}
    kb = elasp.load(write("graph", json.dumps({"graphs": [graph]})))
    assert kb.entails("T:4 SubClassOf T:1") and not kb.entails("T:1 SubClassOf T:4")
    assert not kb.complete and "parts of 1 definition" in kb.warnings[0] and "1 incomplete edge" in kb.warnings[1]


LINK = {"propertyId": OBO + "R_1", "fillerId": OBO + "T_3"}


@pytest.mark.parametrize(
    ("definitions", "necessary"),
    [
        ([_definition("T_4")], "T:1"),
        ([{"definedClassId": OBO + "T_4", "restrictions": [LINK]}], "R:1 some T:3"),
        ([_definition("T_4", LINK), _definition("T_5", LINK)], "T:1 and R:1 some T:3"),
    ],
    ids=["a genus alone", "a restriction alone", "one definition for two classes"],
)
def test_a_loss_that_left_no_gap_is_seen_in_what_remains(write, definitions, necessary):
    kb = elasp.load(write("graph", json.dumps({"graphs": [{"logicalDefinitionAxioms": definitions}]})))
    assert kb.entails(f"T:4 SubClassOf {necessary}") and not kb.entails(f"{necessary} SubClassOf T:4")
    assert not kb.complete and "T:4" in kb.warnings[0]


def test_definitions_that_look_whole_are_used_with_a_warning(write):
    graph = {
        "logicalDefinitionAxioms": [_definition("T_4", LINK), _definition("T_5", LINK)],
        "equivalentNodesSets": [{"nodeIds": ["T:4", "T:5"]}],
    }
    kb = elasp.load(write("graph", json.dumps({"graphs": [graph]})))
    assert kb.entails("T:1 and R:1 some T:3 SubClassOf T:4 and T:5")
    assert len(kb.warnings) == 1 and "its 2 definitions may be false" in kb.warnings[0]


def test_the_reported_genus_alone():
    kb = elasp.load(shared("cases/graphs/genus-only.json"))
    assert hierarchy(kb)[0]["T:2"] == hierarchy(kb)[0]["T:3"] == (("T:1",), ()) and not kb.complete


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"graphs": [\n{"nodes": [', r":2:\d+: .*cut off"),
        ('{"graphs": [{"nodes": [3]}]}', "each item of `nodes` must be an object"),
        ('{"graphs": [{"nodes": [{"id": 3}]}]}', "`id` must be text"),
        ('{"data": {"graphs": []}}', "no `graphs` at its top"),
    ],
)
def test_bad_graphs(write, content, message):
    with pytest.raises(elasp.InputError, match=message):
        elasp.load(write("graph", content))
