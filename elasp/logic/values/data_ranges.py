"""Data ranges as they are written. `value_spaces.py` says what they mean."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from elasp.logic.names import OWL, RDFS, XSD

TOP_DATA_PROPERTY = OWL + "topDataProperty"
BOTTOM_DATA_PROPERTY = OWL + "bottomDataProperty"

# The facets that elasp reasons with, under the signs that Manchester syntax has for them.
FACETS = {
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
}


class Literal(NamedTuple):
    lexical: str
    datatype: str = XSD + "string"  # an IRI, or a language tag with its `@`


class Datatype(NamedTuple):
    iri: str
    # Each is a key of `FACETS` with its bound.
    facets: tuple[tuple[str, Literal], ...] = ()


# An intersection of one or more parts. A literal stands for the range that holds just its value.
DataRange: TypeAlias = tuple[Datatype | Literal, ...]

ANY_LITERAL: DataRange = (Datatype(RDFS + "Literal"),)
