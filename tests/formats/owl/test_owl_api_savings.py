"""Whichever syntax the OWL API saves an ontology in, elasp reads the same from it."""

import itertools
import os
import random
import re
from pathlib import Path

import pytest
from support import owl_api

from elasp.formats.table import FORMATS
from elasp.logic import axioms as ax
from elasp.logic import concepts as co

CASES = int(os.environ.get("ELASP_OWL_CASES", "24"))
NAMES = {
    "Class": [":A", ":B", "x:C", ":Café", ":Value", "<http://e.org/o/D>", "<sct:123>", "<http://e.org/o#a/b>"],
    "ObjectProperty": [":r", ":s", "x:part-of", "<http://purl.org/dc/terms/hasPart>"],
    "DataProperty": [":d", ":e", "x:f.g"],
    "NamedIndividual": [":a", ":b", "x:c", "<doi:10.1/x>"],
    "Datatype": [":T"],
    "AnnotationProperty": [":note"],
}
# A grammar: `$X` stands for one of the choices for X, and in one axiom no name comes twice.
CHOICES = {
    **dict(zip("NRPI", NAMES.values(), strict=False)),
    "Q": ["$R"] * 6 + ["ObjectInverseOf($R)"],
    "L": [
        *('"7"^^xsd:integer', '"-2.5"^^xsd:decimal', '"2.5"^^xsd:float', '"1.0E10"^^xsd:float', '"0.5"^^xsd:double'),
        *('"true"^^xsd:boolean', '"été"@fr', '"a \\"b\\" \\\\ # (c)\nClass: X"', '""', '"3"^^xsd:int'),
        '"2020-01-01T00:00:00Z"^^xsd:dateTime',
    ],
    "T": ["xsd:integer", "xsd:string", "rdfs:Literal", ":T", "owl:real"],
    "D": [
        *("$T", "$T", "DataOneOf($L)", "DataOneOf($L $L)", "DataUnionOf($T $D)", "DataIntersectionOf($T $D)"),
        'DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer xsd:maxExclusive "9"^^xsd:integer)',
        'DatatypeRestriction(xsd:float xsd:minExclusive "1.5"^^xsd:float)',
        'DatatypeRestriction(xsd:string xsd:pattern "[a-z]+" xsd:maxLength "5"^^xsd:integer)',
        "DataComplementOf($T)",
    ],
    "X": [
        *("ObjectSomeValuesFrom($Q $C)", "ObjectAllValuesFrom($Q $C)", "ObjectSomeValuesFrom($R owl:Thing)"),
        *("ObjectIntersectionOf($N $C)", "ObjectUnionOf($N $C)", "ObjectComplementOf($C)", "ObjectOneOf($I $I)"),
        *("ObjectHasValue($Q $I)", "ObjectHasSelf($Q)", "ObjectMinCardinality(2 $Q)", "ObjectMaxCardinality(1 $Q $C)"),
        *("ObjectExactCardinality(3 $R $N)", "DataHasValue($P $L)", "DataSomeValuesFrom($P $D)"),
        *("DataAllValuesFrom($P $D)", "DataMinCardinality(1 $P)", "DataMinCardinality(1 $P $D)"),
        *("DataMaxCardinality(2 $P)", "DataExactCardinality(1 $P $D)"),
    ],
    "C": ["$N", "$X"],
    "_": ["", "", 'Annotation(:note "Types: x, y") ', "Annotation(Annotation(:note $L) rdfs:seeAlso $N) "],
    "A": [
        *["SubClassOf($_$N $X)"] * 6,
        *("SubClassOf($_$N owl:Nothing)", "EquivalentClasses($_$N $C)", "DisjointClasses($_$N $C)"),
        *("EquivalentClasses($N $N $X)", "DisjointClasses($_$N $N $X)", "DisjointUnion($N $N $N)"),
        *("SubObjectPropertyOf($_$R $Q)", "SubObjectPropertyOf($_ObjectPropertyChain($R $Q) $R)"),
        *("EquivalentObjectProperties($R $R)", "DisjointObjectProperties($R $R)", "InverseObjectProperties($R $R)"),
        *("DisjointObjectProperties($R $R $R)", "ObjectPropertyDomain($_$R $C)", "ObjectPropertyRange($R $C)"),
        *(f"{name}ObjectProperty($_$R)" for name in ("Transitive", "Reflexive", "Symmetric", "InverseFunctional")),
        *("SubDataPropertyOf($P $P)", "EquivalentDataProperties($P $P)", "DisjointDataProperties($P $P)"),
        *("DisjointDataProperties($P $P $P)", "DataPropertyDomain($P $C)", "DataPropertyRange($_$P $D)"),
        *("FunctionalDataProperty($P)", "HasKey($N ($R) ($P $P))", "HasKey($N () ($P))", "HasKey($N ($R $R) ())"),
        *("ClassAssertion($_$C $I)", "ObjectPropertyAssertion($_$R $I $I)", "DataPropertyAssertion($_$P $I $L)"),
        *("NegativeObjectPropertyAssertion($_$R $I $I)", "NegativeDataPropertyAssertion($P $I $L)"),
        *("SameIndividual($I $I)", "DifferentIndividuals($I $I)", "DifferentIndividuals($I $I $I)"),
        *("AnnotationAssertion($_rdfs:label $N $L)", "AnnotationAssertion(:note $I $L)"),
        'AnnotationAssertion(owl:deprecated $N "true"^^xsd:boolean)',
        "DLSafeRule(Body(ClassAtom($C Variable(<urn:v#x>)) ObjectPropertyAtom($R Variable(<urn:v#x>) $I))"
        " Head(DataPropertyAtom($P Variable(<urn:v#x>) $L)))",
    ],
}
ALWAYS = """DatatypeDefinition(:T DatatypeRestriction(xsd:integer xsd:minInclusive "0"^^xsd:integer))
ClassAssertion(:A _:someone) ObjectPropertyAssertion(:r :a _:someone)"""
# What the OWL API accepts, but does not write.
BY_HAND = """Prefix: : <http://e.org/o#>
Ontology: <http://e.org/hand> <http://e.org/hand/1>
Annotations: rdfs:comment "Class: Z" # Class: Y
Class: A
  SubClassOf: r some Thing, B that r only Nothing, r Self, not (r some (not B)), r min 1 and B, inverse r some B
  SubClassOf: d some xsd:integer[>= 1, < 5], d value 2.5f, d value -3, d value 1.50, d value true, d max 1
  EquivalentTo: B or A and r value a, r SOME (B AND {a})
  Individuals: b
Class: B SuperClassOf: A DisjointUnionOf: A, r some B HasKey: d, r
Individual: a Facts: not r b, d "x"@en, not d 4 Types: Annotations: rdfs:label "x" A
Individual: b
ObjectProperty: r SuperPropertyOf: s Characteristics: Transitive, Functional
ObjectProperty: s SubPropertyChain: r o r
DataProperty: d
"""


def _ontology(seed):
    chance = random.Random(seed)

    def filled(text, used, depth=0):
        def choice(match):
            options = CHOICES[match[1]]
            if match[1] in "CD" and depth > 3:
                options = options[:1]
            chosen = chance.choice([each for each in options if each not in used] or [None])
            if chosen is None:
                raise LookupError
            used.update([chosen] * ("$" not in chosen and match[1] != "_"))
            return filled(chosen, used, depth + 1)

        return re.sub(r"\$(.)", choice, text)

    axioms = []
    while len(axioms) < 30:
        try:
            axioms.append(filled("$A", set()))
        except LookupError:
            continue
    declarations = [f"Declaration({entity}({name}))" for entity, names in NAMES.items() for name in names]
    iri = ("<http://e.org/o>", "<http://e.org/>", "")[seed % 3]
    head = f"Prefix(:=<http://e.org/o#>) Prefix(x:=<http://x.org/>) Ontology({iri}"
    return "\n".join([head, *declarations, ALWAYS, *axioms, ")"])


def _unordered(value):
    if isinstance(value, str):
        return "_:" if value.startswith("_:") else value
    if isinstance(value, co.DataSome):
        return value.property, frozenset((part[0], frozenset(part[1])) for part in value.range)
    if isinstance(value, tuple):
        return frozenset(map(_unordered, value))
    if hasattr(value, "__match_args__"):
        return type(value).__name__, *(_unordered(getattr(value, name)) for name in value.__match_args__)
    return value


def _statements(axiom):
    """RDF and frames part an equivalence of several into pairs."""
    match axiom:
        case ax.EquivalentClasses(members):
            return [("equivalent", frozenset(map(_unordered, pair))) for pair in itertools.combinations(members, 2)]
        case ax.SubPropertyOf(chain, sup):
            return [(chain, sup)]
    return [_unordered(axiom)]


def _closed(statements):
    groups = []
    for members in (set(each[1]) for each in statements if each[0] == "equivalent"):
        groups = [each for each in groups if not each & members] + [members.union(*(g for g in groups if g & members))]
    return {each for each in statements if each[0] != "equivalent"} | set(map(frozenset, groups))


def _content(path):
    [document] = FORMATS[path.suffix[1:]].read(path.read_text(encoding="utf-8"), str(path))
    axioms = _closed({each for axiom in document.axioms for each in _statements(axiom)})
    names = {(kind, _unordered(name)) for kind, names in document.names.items() for name in names if "owl#" not in name}
    return axioms | names | set(document.labels.items()) | set(document.obsolete)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("savings")
    texts = {**{f"{seed}.ofn": _ontology(seed) for seed in range(CASES)}, "hand.omn": BY_HAND}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    owl_api(Path(__file__).with_name("SaveEverySyntax.java"), *(folder / name for name in texts))
    return [folder / name for name in texts]


@pytest.mark.parametrize("syntax", ["ofn", "owx", "omn", "rdf", "ttl"])
def test_each_saving_reads_as_the_original(saved, syntax):
    for original in saved:
        expected, found = _content(original), _content(Path(f"{original}.{syntax}"))
        assert len(expected) > 20
        assert (expected - found, found - expected) == (set(), set()), original
