"""What data ranges mean. Each is a region: an interval within one family of values, cut down to a level.

Levels order the datatypes of a family by inclusion, so the integers are at a lower level than the decimals. Level 0
is discrete. Floating-point numbers and truth values are counted off as integers of families of their own.
So are the words of an order. A *scale* holds the values that have a distance from each other.
"""

from __future__ import annotations

import functools
import math
import re
import struct
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from elasp.logic.names import OWL, RDF, RDFS, XSD
from elasp.logic.values import orders, times
from elasp.logic.values.data_ranges import DataRange, Datatype, Literal
from elasp.logic.values.literals import INTEGER_TYPES, TOKEN_TYPES, canonical, known_value, number_literal

DISCRETE = 0
TOP_LEVEL = 9
# The family that holds all others.
EVERY_FAMILY = ""
NUMBERS = OWL + "real"
FLOATING = {XSD + "float": ("<f", "<I", 1 << 31), XSD + "double": ("<d", "<Q", 1 << 63)}
# The datatype of literals that stand for any value at all, and differ only from each other.
ARBITRARY = "urn:elasp:arbitrary"
_ENDLESS = ("NaN", "INF", "-INF")
_LARGEST = sys.float_info.max
_TEXTS = RDF + "PlainLiteral"
MOMENTS = times.DATE_TIME
_MOMENT_TYPES = (times.DATE, times.DATE_TIME_STAMP, times.DATE_TIME)
_TEMPORAL = (MOMENTS, times.TIME, times.DURATION)

_NAME_START = r"A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff"
_NAME_PART = _NAME_START + r"0-9.\xb7\u0300-\u036f\-"
# For each level of text from 1 on, up to that of xsd:string.
_TEXT_PATTERNS = (
    r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*",
    rf"[{_NAME_START}][{_NAME_PART}]*",
    rf"[:{_NAME_START}][:{_NAME_PART}]*",
    rf"[:{_NAME_PART}]+",
    r"(?:[^ \t\n\r]++(?: [^ \t\n\r]++)*+)?",
    r"[^\t\n\r]*",
    r"(?s).*",
)


class Region(NamedTuple):
    family: str
    level: int
    # Numbers, or texts in a family that is not ordered. None is no bound.
    lower: Any = None
    upper: Any = None
    lower_is_open: bool = False
    upper_is_open: bool = False

    @property
    def is_point(self) -> bool:
        return self.lower is not None and self.lower == self.upper


EVERYTHING = Region(EVERY_FAMILY, TOP_LEVEL)
_TEXT_TYPES = (*TOKEN_TYPES, XSD + "normalizedString", XSD + "string", _TEXTS)
_DATATYPES = {
    RDFS + "Literal": EVERYTHING,
    **{iri: Region(NUMBERS, DISCRETE, *bounds) for iri, bounds in INTEGER_TYPES.items()},
    **{iri: Region(NUMBERS, level) for level, iri in enumerate((XSD + "decimal", OWL + "rational", NUMBERS), 1)},
    **{iri: Region(_TEXTS, level) for level, iri in enumerate(_TEXT_TYPES, 1)},
    **{iri: Region(iri, 1) for iri in (XSD + "hexBinary", XSD + "base64Binary", XSD + "anyURI", RDF + "XMLLiteral")},
    **{iri: Region(MOMENTS, level) for level, iri in enumerate(_MOMENT_TYPES, 1)},
    times.TIME: Region(times.TIME, 1, 0, 1, False, True),
    times.DURATION: Region(times.DURATION, 1),
    XSD + "boolean": Region(XSD + "boolean", DISCRETE, 0, 1),
}


def _ordinal(family: str, number: float) -> int:
    """Neighbouring floating-point numbers get neighbouring integers. -0 comes before 0, and NaN after all."""
    if math.isnan(number):
        return _ordinal(family, math.inf) + 1
    as_float, as_bits, sign = FLOATING[family]
    try:
        bits: int = struct.unpack(as_bits, struct.pack(as_float, number))[0]
    except OverflowError:
        return _ordinal(family, math.copysign(math.inf, number))
    return bits if bits < sign else sign - 1 - bits


_DATATYPES |= {iri: Region(iri, DISCRETE, _ordinal(iri, -math.inf), _ordinal(iri, math.nan)) for iri in FLOATING}


def is_known_datatype(iri: str) -> bool:
    return iri in _DATATYPES or orders.is_order(iri)


def _whole(iri: str) -> Region:
    """An unknown datatype is a family of its own."""
    if orders.is_order(iri):
        return Region(iri, DISCRETE, 0, len(orders.words_of(iri)) - 1)
    return _DATATYPES.get(iri) or Region(iri, 1)


def scale_of(iri: str) -> str | None:
    """Of a datatype or a family. None where its values have no order."""
    if is_numeric(iri):
        return NUMBERS
    family = _whole(iri).family
    return family if is_known_datatype(iri) and (family in _TEMPORAL or orders.is_order(iri)) else None


def is_numeric(iri: str) -> bool:
    return iri in FLOATING or (iri in _DATATYPES and _DATATYPES[iri].family == NUMBERS)


def number_of(literal: Literal) -> Fraction | float | None:
    """Only what is infinite or a floating-point zero stays a float. None for NaN, and for what is no number."""
    value = known_value(literal)
    if value is None or not is_numeric(value.datatype) or value.lexical == "NaN":
        return None
    if value.datatype in FLOATING and (not float(value.lexical) or "INF" in value.lexical):
        return float(value.lexical)
    return Fraction(value.lexical) if "/" in value.lexical else Fraction(Decimal(value.lexical))


def level_of(family: str, value: Any) -> int:
    """The lowest level that has the value."""
    if family == NUMBERS:
        denominator = value.denominator
        return 0 if denominator == 1 else 2 if pow(10, denominator.bit_length(), denominator) else 1
    if family == _TEXTS:
        tag, _, text = value.partition(" ")
        fitting = (level for level, pattern in enumerate(_TEXT_PATTERNS, 1) if re.fullmatch(pattern, text))
        return len(_TEXT_TYPES) if tag else next(fitting)
    if family in _TEMPORAL:
        return _DATATYPES[times.datatype_of(value) if family == MOMENTS else family].level
    return DISCRETE if isinstance(value, int) else 1


def _point(literal: Literal) -> Region:
    """A literal that has no known value equals only itself."""
    lexical, family = canonical(literal)
    value: Any = lexical
    if known_value(literal) is None:
        family += "?" * is_known_datatype(family)
    elif family in FLOATING:
        value = _ordinal(family, float(lexical))
    elif is_numeric(family):
        family, value = NUMBERS, number_of(literal)
    elif orders.is_order(family):
        value = orders.places_in(family)[lexical]
    elif scale := scale_of(family):
        family, value = scale, times.days_of(lexical, family)
    elif family == XSD + "boolean":
        value = int(lexical == "true")
    elif family == XSD + "string" or family.startswith("@"):
        family, value = _TEXTS, f"{family if family[0] == '@' else ''} {lexical}"
    return Region(family, level_of(family, value), value, value)


def _beyond(family: str, sign: str, literal: Literal) -> Region | None:
    is_lower, is_open = sign[0] == ">", len(sign) == 1
    bound = (number_of(literal) or 0.0) if is_numeric(family) else _point(literal).lower
    if family == MOMENTS:
        # Each such region holds its start and not its end.
        bound, is_open = times.span_of(Fraction(bound))[is_lower == is_open], not is_lower
    if family in FLOATING:
        place = _ordinal(family, as_float(NUMBERS, bound))
        if place in (-1, 0):  # the two zeros compare as equal
            place = -1 if is_lower != is_open else 0
        if is_lower:
            return Region(family, DISCRETE, place, _ordinal(family, math.inf), is_open)
        return Region(family, DISCRETE, None, place, False, is_open)
    if bound in (math.inf, -math.inf):
        return Region(family, TOP_LEVEL) if is_lower == (bound < 0) else None
    if is_lower:
        return Region(family, TOP_LEVEL, Fraction(bound), None, is_open)
    return Region(family, TOP_LEVEL, None, Fraction(bound), False, is_open)


def round_up(bound: Any, is_open: bool) -> int:
    return int(math.floor(bound) + 1 if is_open else math.ceil(bound))


def round_down(bound: Any, is_open: bool) -> int:
    return int(math.ceil(bound) - 1 if is_open else math.floor(bound))


def _tightest(bounds: list[tuple[Any, bool]], pick: Callable[..., Any]) -> tuple[Any, bool]:
    value = pick((bound for bound, _ in bounds if bound is not None), default=None)
    return value, value is not None and (value, True) in bounds


def intersection(first: Region | None, second: Region | None) -> Region | None:
    """None is the empty region."""
    if first is None or second is None or EVERY_FAMILY in (first.family, second.family):
        return first and second and (second if first.family == EVERY_FAMILY else first)
    if first.family != second.family:
        return None
    level = min(first.level, second.level)
    lower, lower_is_open = _tightest([(each.lower, each.lower_is_open) for each in (first, second)], max)
    upper, upper_is_open = _tightest([(each.upper, each.upper_is_open) for each in (first, second)], min)
    if level == DISCRETE:
        lower, lower_is_open = None if lower is None else round_up(lower, lower_is_open), False
        upper, upper_is_open = None if upper is None else round_down(upper, upper_is_open), False
    if lower is not None and upper is not None and lower >= upper:
        own_level = level_of(first.family, lower)
        is_one_value = lower == upper and not (lower_is_open or upper_is_open) and own_level <= level
        return Region(first.family, own_level, lower, upper) if is_one_value else None
    return Region(first.family, level, lower, upper, lower_is_open, upper_is_open)


@functools.lru_cache(64)
def has_usable_facets(part: Datatype | Literal) -> bool:
    facets = part.facets if isinstance(part, Datatype) else ()
    return all(is_on_a_scale(bound) and scale_of(bound.datatype) == scale_of(part[0]) for _, bound in facets)


def is_on_a_scale(literal: Literal) -> bool:
    value = known_value(literal)
    return (
        value is not None and (number_of(value) if is_numeric(value.datatype) else scale_of(value.datatype)) is not None
    )


@functools.lru_cache(64)
def region_of(data_range: DataRange) -> Region | None:
    """None where it is empty. All facets must be usable."""
    regions: list[Region | None] = []
    for part in data_range:
        if isinstance(part, Literal):
            regions.append(_point(part))
            continue
        whole = _whole(part.iri)
        regions += [whole, *(_beyond(whole.family, sign, bound) for sign, bound in part.facets)]
    return functools.reduce(intersection, regions)


def contains(outer: Region, inner: Region) -> bool:
    return intersection(outer, inner) == inner


def holds_numbers(region: Region) -> bool:
    """Dates and ordered words count as numbers."""
    return scale_of(region.family) is not None


def as_float(family: str, value: Any) -> float:
    """In the order of the values, though it may not tell near ones apart. NaN comes last, and so is infinite here."""
    if family == MOMENTS:
        return float(times.instant_of(value))
    if family not in FLOATING:
        return float(value) if -_LARGEST <= value <= _LARGEST else math.inf if value > 0 else -math.inf
    float_code, bits_code, sign = FLOATING[family]
    number: float = struct.unpack(float_code, struct.pack(bits_code, value if value >= 0 else sign - 1 - value))[0]
    return math.inf if math.isnan(number) else number


def literal_of(family: str, value: Any) -> Literal:
    """Of a value on a scale."""
    if orders.is_order(family):
        return Literal(orders.words_of(family)[int(value)], family)
    if family in _TEMPORAL:
        return times.literal_of(Fraction(value), family)
    if family not in FLOATING:
        return number_literal(Fraction(value))
    is_nan = value == _ordinal(family, math.nan)
    return canonical(Literal("NaN" if is_nan else repr(as_float(family, value)).replace("inf", "INF"), family))


def data_range_of(region: Region) -> DataRange:
    """Of a region on a scale."""
    family, level, lower, upper, lower_is_open, upper_is_open = region
    if family == MOMENTS and not region.is_point:
        edges = (
            times.facet_at(edge, is_lower) for edge, is_lower in ((lower, True), (upper, False)) if edge is not None
        )
        return (Datatype(_MOMENT_TYPES[level - 1], tuple(edges)),)
    if not is_numeric(family) and not region.is_point:
        whole = _whole(family)
        lower = None if (lower, lower_is_open) == (whole.lower, whole.lower_is_open) else lower
        upper = None if (upper, upper_is_open) == (whole.upper, whole.upper_is_open) else upper
    iri = (XSD + "integer", XSD + "decimal", OWL + "rational", NUMBERS)[level] if family == NUMBERS else family
    bounds = ((">" if lower_is_open else ">=", lower), ("<" if upper_is_open else "<=", upper))
    facets = ((sign, literal_of(family, bound)) for sign, bound in bounds if bound is not None)
    return (Datatype(iri, tuple(each for each in facets if family not in FLOATING or each[1].lexical not in _ENDLESS)),)
