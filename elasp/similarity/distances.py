"""Says by how much a value misses a range."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import distinct, ints, matches
from elasp.common.wording import count
from elasp.logic.concepts import DataSome
from elasp.logic.names import Kind
from elasp.logic.printing import show_bound, show_range
from elasp.logic.values import orders, times
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.data_ranges import Datatype
from elasp.logic.values.literals import number_literal
from elasp.logic.values.regions import Regions, float_bounds
from elasp.logic.values.value_spaces import Region
from elasp.models.canonical.values import Values


def _grouped(lexical: str) -> str:
    return lexical if "/" in lexical or "N" in lexical or "e" in lexical else f"{Decimal(lexical):,f}"


def nearest_in_words(values: Values, element: int, restriction: DataSome, extension: Extension) -> str | None:
    """Such as `3,095, which is 95 over`. None where the element has no number under the property."""
    wanted, held = (
        extension.region_of(restriction),
        values.under(extension.name(Kind.DATA_PROPERTY, restriction.property)),
    )
    own = held.regions.among(distinct(held.places[matches(held.elements, ints([element]))[0]]))
    if wanted is None or not (own := own.among(ints(np.flatnonzero(own.on_scale_of(wanted))))):
        return None
    widths = np.nan_to_num(np.diff(own.bounds.clip(-1e300, 1e300)).ravel())
    order = np.lexsort((widths, own.distances(wanted), ~own.inside(wanted)))
    return _in_words(own[order[0]], wanted)


def _in_words(value: Region, wanted: Region) -> str:
    if not value.is_point:
        (part,) = data_range = spaces.data_range_of(value)
        if spaces.is_numeric(value.family) or not isinstance(part, Datatype) or not part.facets:
            return f"a value in {show_range(data_range)}"
        return "a value " + " and ".join(f"{sign} {show_bound(bound, value.family)}" for sign, bound in part.facets)
    literal = spaces.literal_of(value.family, value.lower)
    if not spaces.is_numeric(value.family):
        shown = show_bound(literal, value.family)
        return shown if spaces.contains(wanted, value) else f"{shown}, which is {_miss(value, wanted)}"
    text, number = _grouped(literal.lexical), spaces.number_of(literal)
    if spaces.contains(wanted, value) or number is None or (isinstance(number, float) and number):
        return text
    for bound, sign, word in ((wanted.upper, 1, "over"), (wanted.lower, -1, "under")):
        limit = None if bound is None else spaces.number_of(spaces.literal_of(wanted.family, bound))
        if limit is not None and sign * (number - limit) > 0 and abs(float(limit)) < float("inf"):
            return (
                f"{text}, which is {_grouped(number_literal(abs(Fraction(number) - Fraction(limit))).lexical)} {word}"
            )
    is_of_its_type = value.family == wanted.family and value.level <= wanted.level
    return f"{text}, which is {'the excluded bound' if is_of_its_type else 'of another datatype'}"


def _miss(value: Region, wanted: Region) -> str:
    """Of a date, a time, a duration or an ordered word."""
    distance = float(Regions.of([value]).distances(wanted)[0])
    is_above = float_bounds(value)[0] > float_bounds(wanted)[0]
    if not distance:
        return "the excluded bound" if value.level <= wanted.level else "of another datatype"
    if orders.is_order(value.family):
        return f"{count(round(distance), 'step')} {'above' if is_above else 'below'}"
    words = ("under", "over") if value.family == times.DURATION else ("early", "late")
    return f"{_span_in_words(distance)} {words[is_above]}"


def _span_in_words(days: float) -> str:
    *whole, seconds = times.parts_of(Fraction(round(days * times.SECONDS_A_DAY * 1000), times.SECONDS_A_DAY * 1000))
    parts = [count(number, unit) for number, unit in zip(whole, ("day", "hour", "minute"), strict=True) if number]
    parts += [f"{seconds} second{'s' * (seconds != '1')}"] * (seconds != "0")
    return " ".join(parts) or "less than a millisecond"
