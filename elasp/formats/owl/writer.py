"""Writes a document as OWL."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import pyoxigraph

from elasp.formats.name_annotations import DEPRECATED, LABEL, annotations_of
from elasp.formats.owl.horned import translate
from elasp.formats.owl.terms import CARDINALITIES, DECLARED_KINDS
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, STANDARD_PREFIXES, XSD, to_iri
from elasp.logic.ontology import Document

_CARDINALITY_HEADS = {bound: head for head, bound in CARDINALITIES.items()}


def write_functional(document: Document) -> str:
    """Here and below, the document holds only what OWL can spell."""
    return _functional(document, document.axioms, STANDARD_PREFIXES)


def write_owl_xml(document: Document) -> str:
    # Given prefixes, py-horned-owl puts abbreviated names where OWL/XML needs whole IRIs.
    return translate(_functional(document, document.axioms, {}), "ofn", "owx", document.source)


def write_rdf_xml(document: Document) -> str:
    return translate(write_functional(document), "ofn", "rdf", document.source)


def write_turtle(document: Document) -> str:
    triples = pyoxigraph.parse(write_rdf_xml(document), pyoxigraph.RdfFormat.RDF_XML, lenient=True)
    turtle = pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.TURTLE, prefixes=STANDARD_PREFIXES)
    return (turtle or b"").decode()


def write_manchester(document: Document) -> str:
    axioms = [each for axiom in document.axioms for each in _for_frames(axiom)]
    text = translate(_functional(document, axioms, STANDARD_PREFIXES), "ofn", "omn", document.source)
    return re.sub(r"\A(?:Prefix: .*\n)*", lambda header: f"{header[0]}\nOntology:\n", text)


def _functional(document: Document, axioms: list[ax.Axiom], prefixes: dict[str, str]) -> str:
    header = [f"Prefix({name}:=<{iri}>)" for name, iri in prefixes.items()]
    return "\n".join([*header, "Ontology(", *_declarations(document), *map(_axiom, axioms), ")", ""])


def _for_frames(axiom: ax.Axiom) -> list[ax.Axiom]:
    """Manchester syntax has no frame for a complex subclass, so C ⊑ D is written as C ≡ C ⊓ D."""
    match axiom:
        case ax.SubClassOf(co.Or(operands), sup):
            return [each for operand in operands for each in _for_frames(ax.SubClassOf(operand, sup))]
        case ax.SubClassOf(sub, sup) if not isinstance(sub, str):
            both = co.conjunction([sub, sup])
            return [ax.EquivalentClasses((sub, both))] * (both is not sub)
    return [axiom]


def _iri(name: str) -> str:
    return f"<{to_iri(name)}>"


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _term(head: str, *arguments: str) -> str:
    return f"{head}({' '.join(arguments)})"


def _declarations(document: Document) -> Iterator[str]:
    annotations = list(annotations_of(document))
    for entity, kind in DECLARED_KINDS.items():
        for name in document.names[kind]:
            if name not in BUILT_IN:
                yield _term("Declaration", _term(entity, _iri(name)))
    for annotation in sorted({annotation for annotation, _, _ in annotations} - {LABEL, DEPRECATED}):
        yield _term("Declaration", _term("AnnotationProperty", _iri(annotation)))
    for annotation, name, text in annotations:
        value = _string(text) + (f"^^<{XSD}boolean>" if annotation == DEPRECATED else "")
        yield _term("AnnotationAssertion", _iri(annotation), _iri(name), value)


def _concepts(concepts: Iterable[Concept]) -> list[str]:
    return [_concept(concept) for concept in concepts]


def _literal(value: co.DataValue) -> str:
    return _string(value.lexical) + (value.datatype if value.datatype[0] == "@" else f"^^<{value.datatype}>")


def _concept(concept: Concept) -> str:
    match concept:
        case str():
            return _iri(concept)
        case co.And(operands):
            return _term("ObjectIntersectionOf", *_concepts(operands))
        case co.Or(operands):
            return _term("ObjectUnionOf", *_concepts(operands))
        case co.Not(operand):
            return _term("ObjectComplementOf", _concept(operand))
        case co.Some(role, co.Nominal(individual)):
            return _term("ObjectHasValue", _iri(role), _iri(individual))
        case co.Some(role, filler):
            return _term("ObjectSomeValuesFrom", _iri(role), _concept(filler))
        case co.Only(role, filler):
            return _term("ObjectAllValuesFrom", _iri(role), _concept(filler))
        case co.Cardinality(role, bound, count, filler):
            return _term(_CARDINALITY_HEADS[bound], str(count), _iri(role), _concept(filler))
        case co.Nominal(individual):
            return _term("ObjectOneOf", _iri(individual))
        case co.HasSelf(role):
            return _term("ObjectHasSelf", _iri(role))
        case co.DataValue():
            return _term("DataHasValue", _iri(concept.property), _literal(concept))
    raise ValueError(f"{concept.construct} cannot be written")


def _axiom(axiom: ax.Axiom) -> str:
    head = type(axiom).__name__
    match axiom:
        case ax.SubClassOf() | ax.EquivalentClasses() | ax.DisjointClasses():
            return _term(head, *_concepts(ax.axiom_concepts(axiom)))
        case ax.SubPropertyOf(chain, sup) if chain == (sup, sup):
            return _term("TransitiveObjectProperty", _iri(sup))
        case ax.SubPropertyOf(chain, sup):
            sub = _term("ObjectPropertyChain", *map(_iri, chain)) if len(chain) > 1 else _iri(chain[0])
            return _term("SubObjectPropertyOf", sub, _iri(sup))
        case ax.EquivalentProperties(roles):
            return _term("EquivalentObjectProperties", *map(_iri, roles))
        case ax.Reflexive(role):
            return _term("ReflexiveObjectProperty", _iri(role))
        case ax.Domain(role, concept) | ax.Range(role, concept):
            return _term(f"ObjectProperty{head}", _iri(role), _concept(concept))
        case ax.ClassAssertion(individual, co.DataValue() as value):
            return _term("DataPropertyAssertion", _iri(value.property), _iri(individual), _literal(value))
        case ax.ClassAssertion(individual, concept):
            return _term(head, _concept(concept), _iri(individual))
        case ax.RoleAssertion(subject, role, target):
            return _term("ObjectPropertyAssertion", _iri(role), _iri(subject), _iri(target))
        case ax.SameIndividual(individuals) | ax.DifferentIndividuals(individuals):
            return _term(head, *map(_iri, individuals))
    raise ValueError(f"{axiom} cannot be written")
