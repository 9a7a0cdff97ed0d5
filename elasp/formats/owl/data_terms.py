"""The terms of data ranges, as unions of the ranges that elasp has a form for."""

from __future__ import annotations

import itertools
import math
from typing import Any

from elasp.logic.names import OWL, RDF, RDFS, XSD
from elasp.logic.values.data_ranges import FACETS, DataRange, Datatype, Literal

_SIGNS = {iri: sign for sign, iri in FACETS.items()}
# An intersection of unions is multiplied out, up to this size.
_MAX_PRODUCT = 1000
_BUILT_IN = frozenset(
    [RDF + name for name in ("PlainLiteral", "XMLLiteral", "langString", "HTML", "JSON")]
    + [RDFS + "Literal", OWL + "real", OWL + "rational"]
)


class MalformedRangeError(Exception):
    pass


def is_built_in_datatype(name: str) -> bool:
    return name.startswith(XSD) or name in _BUILT_IN


def alternatives(term: Any) -> list[DataRange] | None:
    """The ranges whose union the term is, or None where it is no such union."""
    match term:
        case str():
            return [(Datatype(term),)]
        case ["DataOneOf", *values] if all(isinstance(each, Literal) for each in values):
            return [(each,) for each in dict.fromkeys(values)]
        case ["DatatypeRestriction", str(datatype), *rest] if len(rest) % 2 == 0:
            facets = list(zip(rest[::2], rest[1::2], strict=True))
            if all(isinstance(facet, str) and isinstance(bound, Literal) for facet, bound in facets):
                if not all(facet in _SIGNS for facet, _ in facets):
                    return None
                return [(Datatype(datatype, tuple((_SIGNS[facet], bound) for facet, bound in facets)),)]
        case ["DataComplementOf", operand]:
            alternatives(operand)
            return None
        case ["DataUnionOf" | "DataIntersectionOf" as head, _, *_]:
            unions = [union for union in map(alternatives, term[1:]) if union is not None]
            if len(unions) < len(term) - 1:
                return None
            if head == "DataUnionOf":
                return list(dict.fromkeys(itertools.chain(*unions)))
            if math.prod(map(len, unions)) > _MAX_PRODUCT:
                return None
            return [tuple(dict.fromkeys(itertools.chain(*parts))) for parts in itertools.product(*unions)]
    raise MalformedRangeError
