"""Which constructs the reasoner is complete for, and which the measures can take."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from elasp.errors import UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, TOP_ROLE, Kind
from elasp.logic.printing import Speller, show
from elasp.logic.values.data_ranges import TOP_DATA_PROPERTY, DataRange
from elasp.logic.values.value_spaces import has_usable_facets


def in_el_terms(concept: Concept) -> Concept:
    """The concept without its outermost counting or `only`, where those are merely a way of writing."""
    match concept:
        case co.Cardinality(_, "min", 0, _):
            return THING
        case co.Cardinality(role, "min", 1, filler):
            return co.Some(role, filler)
        case co.Cardinality(role, "max" | "exactly", 0, filler):
            return co.Not(co.Some(role, filler))
        case co.Only(role, filler) if filler in (THING, NOTHING):
            return THING if filler == THING else co.Not(co.Some(role, THING))
    return concept


@functools.lru_cache(maxsize=1 << 16)
def beyond_el(concept: Concept, implied: bool) -> str | None:
    """The first construct that completion cannot fully use, on an axiom's right (`implied`) or left."""
    if type(concept) is co.Some:
        return None if type(concept.filler) is str else beyond_el(concept.filler, implied)
    if type(concept) is co.And:
        for operand in concept.operands:
            if type(operand) is not str and (construct := beyond_el(operand, implied)):
                return construct
        return None
    concept = in_el_terms(concept)
    if isinstance(concept, co.Or) and implied:
        return "`or` on the right"
    if isinstance(concept, co.Not):
        return beyond_el(concept.operand, False) if implied else "`not` on the left"
    if isinstance(concept, (co.Only, co.Cardinality, co.Opaque)):
        return co.construct_name(concept)
    if isinstance(concept, (co.DataValue, co.DataSome)):
        return _beyond_data(concept.property, co.range_of(concept))
    for child in co.children(concept):
        if type(child) is not str and (construct := beyond_el(child, implied)):
            return construct
    return None


def _beyond_data(data_property: str, data_range: DataRange = ()) -> str | None:
    if data_property == TOP_DATA_PROPERTY:
        return "the top data property"
    return None if all(map(has_usable_facets, data_range)) else "bounds on what has no order"


def _sides(axiom: ax.Axiom) -> Iterator[tuple[Concept, bool]]:
    if isinstance(axiom, ax.SubClassOf):
        yield from ((axiom.sub, False), (axiom.sup, True))
        return
    for concept in ax.axiom_concepts(axiom):
        if isinstance(axiom, (ax.EquivalentClasses, ax.DisjointClasses, ax.HasKey)):
            yield concept, False
        if not isinstance(axiom, (ax.DisjointClasses, ax.HasKey)):
            yield concept, True


def unsupported_kind(axiom: ax.Axiom) -> str | None:
    """Why the axiom is not used in full, or None where it is."""
    if type(axiom) is ax.ClassAssertion:
        return beyond_el(axiom.concept, True)
    if type(axiom) is ax.SubClassOf and type(axiom.sub) is str:
        return None if type(axiom.sup) is str else beyond_el(axiom.sup, True)
    if isinstance(axiom, ax.Unsupported):
        return axiom.kind
    if isinstance(axiom, ax.SubDataPropertyOf):
        return _beyond_data(axiom.sub)
    if isinstance(axiom, (ax.DataPropertyRange, ax.DatatypeDefinition)):
        return _beyond_data(axiom.property if isinstance(axiom, ax.DataPropertyRange) else "", axiom.range)
    if isinstance(axiom, ax.DATA_AXIOMS) and (Kind.DATA_PROPERTY, TOP_DATA_PROPERTY) in ax.axiom_signature(axiom):
        return _beyond_data(TOP_DATA_PROPERTY)
    for concept, implied in _sides(axiom):
        if type(concept) is not str and (construct := beyond_el(concept, implied)):
            return construct
    return None


def _beyond_models(part: Concept, ranges: bool) -> str | None:
    if isinstance(part, co.Some) and part.role == TOP_ROLE:
        return "the top role"
    if isinstance(part, co.DataValue) or (ranges and isinstance(part, co.DataSome)):
        return beyond_el(part, False)
    return None if isinstance(part, (str, co.And, co.Some, co.Nominal)) else co.construct_name(part)


def require_el(concept: Concept, service: str, speller: Speller, ranges: bool = False, for_choices: str = "") -> None:
    """Canonical models describe conjunctions of names, `some`, `value` and data `ranges`, and nothing else.

    `for_choices` is advice for where the concept has `or` or `not`.
    """
    for part in co.subconcepts(concept):
        if construct := _beyond_models(part, ranges):
            raise UnsupportedError(
                f"{service} cannot use {construct}, as in `{show(part, speller)}`; it takes `and`, `some` and `value`"
                + ", and ranges of numbers" * ranges
                + for_choices * isinstance(part, (co.Or, co.Not))
            )


def fits_models(concept: Concept) -> bool:
    return not any(_beyond_models(part, True) for part in co.subconcepts(concept))
