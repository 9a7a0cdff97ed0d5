"""Ranges of numbers inside concepts. Dates, times, durations and ordered words count as numbers."""

from __future__ import annotations

from collections.abc import Collection, Container

from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import XSD
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import canonical
from elasp.logic.values.value_spaces import FLOATING, has_usable_facets, is_numeric, is_on_a_scale, scale_of


def is_number_range(concept: Concept) -> bool:
    return (
        isinstance(concept, co.DataSome)
        and any(isinstance(part, Datatype) and scale_of(part.iri) for part in concept.range)
        and all(map(has_usable_facets, concept.range))
    )


def number_type(datatypes: Collection[str]) -> str:
    """What a comparison such as `rent <= 900` means, where the property's values have these datatypes."""
    numeric = set(filter(is_numeric, datatypes))
    if not numeric and (scales := set(filter(None, map(scale_of, datatypes)))):
        return min(scales)
    return numeric.pop() if len(numeric) == 1 and numeric <= FLOATING.keys() else XSD + "decimal"


def with_closeness(concept: Concept, properties: Container[str] | None = None) -> Concept:
    """With `rent = 900` for each `rent value 900`, on the given properties or on all."""
    if isinstance(concept, co.DataValue) and (properties is None or concept.property in properties):
        value = Literal(concept.lexical, concept.datatype)
        if is_on_a_scale(value):
            is_finite_float = value.datatype in FLOATING and "e" not in value.lexical and "INF" not in value.lexical
            bound = canonical(Literal(value.lexical, XSD + "decimal")) if is_finite_float else value
            datatype = value.datatype if "/" in value.lexical else number_type([value.datatype])
            return co.Comparison(concept.property, (Datatype(datatype, ((">=", bound), ("<=", bound))),))
    return co.rename_outermost(concept, lambda _, name: name, lambda child: with_closeness(child, properties))
