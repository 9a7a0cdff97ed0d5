"""Writes OWL functional syntax, one axiom to a line."""

from __future__ import annotations

from typing import Any

from elasp.formats.characters import plain_text
from elasp.formats.owl.writing.structure import ANONYMOUS, Entity, Structure
from elasp.logic.names import STANDARD_PREFIXES, XSD
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import Literal


def write_functional(document: Document) -> str:
    header = [f"Prefix({name}:=<{iri}>)" for name, iri in STANDARD_PREFIXES.items()]
    return plain_text("\n".join([*header, "Ontology(", *map(_text, Structure(document).terms), ")", ""]))


def entity_text(entity: Entity) -> str:
    return f"_:{entity.iri}" if entity.type == ANONYMOUS else f"<{entity.iri}>"


def literal_text(literal: Literal, is_annotation: bool = False) -> str:
    text = '"' + literal.lexical.replace("\\", "\\\\").replace('"', '\\"') + '"'
    if is_annotation and literal.datatype == XSD + "string":
        return text
    return text + (literal.datatype if literal.datatype[0] == "@" else f"^^<{literal.datatype}>")


def _text(term: Any) -> str:
    match term:
        case Entity():
            return entity_text(term)
        case Literal():
            return literal_text(term)
        case ["Declaration", entity]:
            return f"Declaration({entity.type}({entity_text(entity)}))"
        case ["AnnotationAssertion", annotation, subject, value]:
            return f"AnnotationAssertion({_text(annotation)} {_text(subject)} {literal_text(value, True)})"
        case ["FacetRestriction", facet, bound]:
            return f"<{facet}> {literal_text(bound)}"
        case [head, *arguments]:
            return f"{head}({' '.join([_text(each) for each in arguments])})"
    return str(term)
