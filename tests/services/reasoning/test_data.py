"""Literals, data ranges, data property axioms and keys."""

import clingo
import pytest
from support import shared

import elasp

DECLARED = "DataProperty: p, q, f\n"


@pytest.mark.parametrize(
    ("first", "second", "is_equal"),
    [
        ('"+01"^^xsd:byte', '"2/2"^^owl:rational', True),
        ('"-3/8"^^owl:rational', "-0.375", True),
        ('"1/3"^^owl:rational', "0.3333333333333333", False),
        ('"1e2"^^xsd:double', '"100.0"^^xsd:double', True),
        ('"0.1"^^xsd:float', '"0.100000001"^^xsd:float', True),
        ('"0.1"^^xsd:double', '"0.100000001"^^xsd:double', False),
        ('"1"^^xsd:double', '"1"^^xsd:float', False),
        ('"1"^^xsd:double', "1", False),
        ('"0"^^xsd:double', '"-0"^^xsd:double', False),
        ('"NaN"^^xsd:float', '"NaN"^^xsd:float', True),
        ('"en"^^xsd:language', '"en@"^^rdf:PlainLiteral', True),
        ('"a"@EN', '"a@en"^^rdf:PlainLiteral', True),
        ('"a"@en', '"a"', False),
        ('"a"^^xsd:anyURI', '"a"', False),
        ('"QU JD"^^xsd:base64Binary', '"QUJD"^^xsd:base64Binary', True),
        ('"2020-12-31T24:00:00.0-00:00"^^xsd:dateTime', '"2021-01-01T00:00:00Z"^^xsd:dateTimeStamp', True),
        ('"2020-01-01T01:00:00+01:00"^^xsd:dateTime', '"2020-01-01T00:00:00Z"^^xsd:dateTime', False),
        ("\"<a  y='2' x='1'/>\"^^rdf:XMLLiteral", "\"<a x='1' y='2'></a>\"^^rdf:XMLLiteral", True),
        ('"1"^^xsd:boolean', "true", True),
    ],
)
def test_literals_are_equal_by_value(first, second, is_equal):
    assert bool(elasp.loads(f"{DECLARED}a p {first}").entails(f"a p {second}")) == is_equal
    assert elasp.loads(f"{DECLARED}Functional: p\na p {first}\na p {second}").check().consistent == is_equal


@pytest.mark.parametrize(
    ("axioms", "entailed", "not_entailed"),
    [
        ("p SubPropertyOf q\na p 1", "a q 1", "q SubPropertyOf p"),
        ("p SubPropertyOf q\nq SubPropertyOf f\nFunctional: f", "Functional: p", "f SubPropertyOf q"),
        ("p EquivalentTo q", "q SubPropertyOf p", "Functional: p"),
        ("q Domain A\np SubPropertyOf q\na p 1", "a Type A", "f Domain A"),
        ("p Range xsd:byte\np Range xsd:nonNegativeInteger", "p Range xsd:unsignedByte", "p Range xsd:positiveInteger"),
        ("p Range xsd:integer\na Type p some xsd:decimal[> 0.5, < 1.5]", "a p 1", "a q 1"),
        ("Functional: p\na Type p >= 3 and p <= 5", "a Type p some xsd:decimal[>= 3, <= 5]", "a Type p > 3"),
        ("a Type p >= 3 and p <= 5", "a Type p some owl:real[< 5.5]", "a Type p some xsd:decimal[>= 3, <= 5]"),
        (
            "A SubClassOf p some xsd:integer[> 1, < 2]",
            "A SubClassOf Nothing",
            "p some xsd:decimal[> 1, < 2] SubClassOf A",
        ),
        ('a p "1.5"^^xsd:float', "a Type p some xsd:float[> 1, <= 1.5]", "a Type p some xsd:float[< 1.5]"),
        ('a p "-0"^^xsd:double', "a Type p some xsd:double[>= 0]", "a Type p some xsd:double[< 0]"),
        ('a p "x:y"', "a Type p some xsd:Name", "a Type p some xsd:NCName"),
        (
            "Datatype: Age EquivalentTo: xsd:integer[>= 0]\np Range Age\na Type p some Thing",
            "a Type p >= 0",
            "a Type p > 0",
        ),
        ("A HasKey: p\na Type A and p value 1\nb Type A and p value 1\nc p 1", "a SameAs b", "a SameAs c"),
        ("Class: A HasKey: r, p\na r x\nb r x\nc r y\nThing SubClassOf A and p value 1", "a SameAs b", "a SameAs c"),
        ("Thing HasKey: p\nClass: A\na Type B and p value 1", "A HasKey: p, q", "p value 1 SubClassOf B"),
        ("Thing HasKey: p\na p 1\nb p 1\nb Type B", "a Type B", "B HasKey: q"),
    ],
)
def test_data_axioms(axioms, entailed, not_entailed):
    kb = elasp.loads(DECLARED + axioms)
    why = kb.entails(entailed, why=True).why
    assert elasp.loads(DECLARED + "\n".join(each.axiom for each in why), allow_new_names=True).entails(entailed)
    assert not kb.entails(not_entailed)
    assert kb.complete


def test_keys_do_not_apply_to_blank_nodes(write):
    axioms = 'HasKey(<A> () (<p>)) SubClassOf(owl:Thing ObjectIntersectionOf(<A> DataHasValue(<p> "1")))'
    kb = elasp.load(
        write("k.ofn", f"Ontology({axioms} ClassAssertion(<B> _:x) ClassAssertion(<C> <a>) ClassAssertion(<D> <b>))")
    )
    assert kb.entails("a Type D") and not kb.entails("a Type B")


@pytest.mark.parametrize(
    ("axioms", "is_complete"),
    [
        ("a Type p some xsd:decimal\np <= 5 SubClassOf A\np > 5 SubClassOf A", False),
        ("a Type p some xsd:decimal\np < 5 SubClassOf A\np > 5 SubClassOf A", True),
        ("a Type p some xsd:integer\np <= 5 SubClassOf A\np >= 6 SubClassOf A", False),
        ("a Type p some xsd:boolean\np value true SubClassOf A\np value false SubClassOf A", False),
        ("a p 3\np <= 5 SubClassOf B\np > 5 SubClassOf A", True),
        ('Functional: p\na p "2020"^^xsd:gYear\nClass: A', False),
        ('a p "2020"^^xsd:gYear\nClass: A', True),
        ('a p 1\np some xsd:gYear[> "2020"^^xsd:gYear] SubClassOf A', False),
        ('a p 1\np some xsd:dateTime[> "2020-01-01T00:00:00Z"^^xsd:dateTime] SubClassOf A', True),
        ("a Type p some xsd:dateTime\np <= 2020-01-01 SubClassOf A\np >= 2020-01-02 SubClassOf A", False),
    ],
)
def test_what_might_need_more_is_said(axioms, is_complete):
    kb = elasp.loads(DECLARED + axioms)
    assert not kb.entails("a Type A")
    assert kb.complete == is_complete


def test_a_host_gets_data_reasoning_or_is_told_that_it_lacks_it():
    def atoms(text, *encodings):
        control = clingo.Control(["--warn=none"])
        control.add("base", [], elasp.loads(DECLARED + text).facts() + elasp.encodings_text(*encodings))
        control.ground([("base", [])])
        return {str(each.symbol) for each in control.symbolic_atoms}

    first_release = ("roles", "completion", "chains", "self", "nominals", "gaps", "interface")
    ranges, values = "Cheap EquivalentTo p <= 600\na p 450", "Cheap EquivalentTo p value 450\na p 450"
    wanted = {'elasp_instance("a","Cheap")', "elasp_incomplete"}
    assert atoms(ranges) & wanted == atoms(values, *first_release) & wanted == {'elasp_instance("a","Cheap")'}
    assert atoms(ranges, *first_release) & wanted == {"elasp_incomplete"}


def test_reported_cases():
    assert len(elasp.load(shared("cases/reasoning/data-values.el")).instances("Match")) == 8
    assert not elasp.load(shared("cases/reasoning/bottom-data-property.ofn")).check().consistent
