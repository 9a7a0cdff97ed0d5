"""Writes OWL/XML."""

from __future__ import annotations

from typing import Any

from elasp.formats.characters import xml_text
from elasp.formats.owl.writing.structure import ANONYMOUS, Entity, Structure
from elasp.logic.names import OWL, STANDARD_PREFIXES, XSD
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import Literal


def write_owl_xml(document: Document) -> str:
    lines = [f'<Prefix name="{name}" IRI="{iri}"/>' for name, iri in STANDARD_PREFIXES.items()]
    lines += map(_element, Structure(document).terms)
    body = "".join(f"  {line}\n" for line in lines)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<Ontology xmlns="{OWL}">\n{body}</Ontology>\n'


def literal_attribute(literal: Literal, datatype_attribute: str) -> str:
    if literal.datatype[0] == "@":
        return f' xml:lang="{xml_text(literal.datatype[1:])}"'
    return "" if literal.datatype == XSD + "string" else f' {datatype_attribute}="{xml_text(literal.datatype)}"'


def _elements(terms: list[Any]) -> str:
    return "".join([_element(each) for each in terms])


def _element(term: Any) -> str:
    match term:
        case Entity(entity_type, iri):
            return f'<{entity_type} {"nodeID" if entity_type == ANONYMOUS else "IRI"}="{xml_text(iri)}"/>'
        case Literal(lexical, _):
            return f"<Literal{literal_attribute(term, 'datatypeIRI')}>{xml_text(lexical)}</Literal>"
        case ["AnnotationAssertion" as head, annotation, subject, value] if subject.type != ANONYMOUS:
            return f"<{head}>{_element(annotation)}<IRI>{xml_text(subject.iri)}</IRI>{_element(value)}</{head}>"
        case ["FacetRestriction" as head, facet, bound]:
            return f'<{head} facet="{facet}">{_element(bound)}</{head}>'
        case [head, int(number), *arguments]:
            return f'<{head} cardinality="{number}">{_elements(arguments)}</{head}>'
    head, *arguments = term
    return f"<{head}>{_elements(arguments)}</{head}>" if head else _elements(arguments)
