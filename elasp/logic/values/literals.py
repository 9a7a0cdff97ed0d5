"""Literals, spelled so that those with one value in OWL 2 are equal."""

from __future__ import annotations

import base64
import contextlib
import functools
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import numpy as np

from elasp.logic.concepts import DataValue
from elasp.logic.names import OWL, RDF, XSD
from elasp.logic.values import orders, times
from elasp.logic.values.data_ranges import Literal

# Each with its least and its greatest value.
INTEGER_TYPES: dict[str, tuple[int | None, int | None]] = {
    XSD + "integer": (None, None),
    XSD + "nonNegativeInteger": (0, None),
    XSD + "positiveInteger": (1, None),
    XSD + "nonPositiveInteger": (None, 0),
    XSD + "negativeInteger": (None, -1),
}
for _name, _bits in (("byte", 8), ("short", 16), ("int", 32), ("long", 64)):
    INTEGER_TYPES[XSD + _name] = -(1 << _bits - 1), (1 << _bits - 1) - 1
    INTEGER_TYPES[f"{XSD}unsigned{_name.title()}"] = 0, (1 << _bits) - 1
TOKEN_TYPES = tuple(XSD + name for name in ("language", "NCName", "Name", "NMTOKEN", "token"))

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?")
_RATIONAL = re.compile(r"([+-]?[0-9]{1,1000})/\+?(0*[1-9][0-9]{0,999})")
_FLOAT = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|INF|Infinity)|NaN")
_BOOLEANS = {"1": "true", "0": "false", "true": "true", "false": "false"}
_SPACES = str.maketrans("\t\n\r", "   ")


def number_literal(number: Fraction) -> Literal:
    places = number.denominator.bit_length()
    scaled = number * 10**places
    if scaled.denominator > 1:
        return Literal(str(number), OWL + "rational")
    sign, digits, _ = Decimal(scaled.numerator).as_tuple()
    return canonical(Literal(format(Decimal((sign, digits, -places)), "f"), XSD + "decimal"))


def _decimal(text: str) -> Literal | None:
    if (number := _DECIMAL.fullmatch(text)) is None:
        return None
    whole, fraction = number[2].lstrip("0") or "0", (number[3] or "").rstrip("0")
    lexical = f"{whole}.{fraction}" if fraction else whole
    sign = "-" if number[1] == "-" and lexical != "0" else ""
    return Literal(sign + lexical, XSD + ("decimal" if fraction else "integer"))


def _rational(text: str) -> Literal | None:
    parts = _RATIONAL.fullmatch(text)
    return number_literal(Fraction(int(parts[1]), int(parts[2]))) if parts else _decimal(text)


def _floating(text: str, datatype: str) -> Literal | None:
    if not _FLOAT.fullmatch(text):
        return None
    with np.errstate(over="ignore"):
        shortest = str(np.float32(text)) if datatype == XSD + "float" else repr(float(text))
    return Literal(shortest.replace("inf", "INF").replace("nan", "NaN"), datatype)


def _temporal(datatype: str, text: str) -> Literal | None:
    days = times.days_of(text, datatype)
    return None if days is None else times.literal_of(days, datatype)


def _base64(text: str) -> Literal:
    octets = base64.b64decode("".join(text.split()), validate=True)
    return Literal(base64.b64encode(octets).decode(), XSD + "base64Binary")


def _xml(text: str) -> Literal | None:
    from xml.etree import ElementTree

    try:
        return Literal(ElementTree.canonicalize(f"<x>{text}</x>", with_comments=True)[3:-4], RDF + "XMLLiteral")
    except ElementTree.ParseError:
        return None


def _plain(text: str) -> Literal:
    lexical, at, language = text.rpartition("@")
    return Literal(lexical if at else text, f"@{language.lower()}" if at and language else XSD + "string")


_KEEPING_SPACES: dict[str, Callable[[str], Literal | None]] = {
    XSD + "string": Literal,
    XSD + "normalizedString": lambda text: Literal(text.translate(_SPACES)),
    RDF + "PlainLiteral": _plain,
    RDF + "XMLLiteral": _xml,
}
_READERS: dict[str, Callable[[str], Literal | None]] = {
    **_KEEPING_SPACES,
    **dict.fromkeys((*INTEGER_TYPES, XSD + "decimal"), _decimal),
    **dict.fromkeys(TOKEN_TYPES, lambda text: Literal(re.sub(" +", " ", text.translate(_SPACES)))),
    **{
        iri: functools.partial(_temporal, iri)
        for iri in (times.DATE, times.DATE_TIME, times.DATE_TIME_STAMP, times.TIME, times.DURATION)
    },
    OWL + "rational": _rational,
    XSD + "float": lambda text: _floating(text, XSD + "float"),
    XSD + "double": lambda text: _floating(text, XSD + "double"),
    XSD + "boolean": lambda text: Literal(_BOOLEANS[text], XSD + "boolean") if text in _BOOLEANS else None,
    XSD + "hexBinary": lambda text: Literal(bytes.fromhex(text).hex().upper(), XSD + "hexBinary"),
    XSD + "base64Binary": _base64,
    XSD + "anyURI": lambda text: Literal(text, XSD + "anyURI"),
}


def known_value(literal: Literal) -> Literal | None:
    """The one spelling of its value. None where the datatype is unknown, or the text does not fit it."""
    lexical, datatype = literal
    if datatype.startswith("@"):
        return Literal(lexical, datatype.lower())
    if datatype in _READERS:
        with contextlib.suppress(ValueError, OverflowError):
            return _READERS[datatype](lexical if datatype in _KEEPING_SPACES else lexical.strip(" \t\n\r"))
    return literal if orders.is_order(datatype) and lexical in orders.places_in(datatype) else None


def canonical(literal: Literal) -> Literal:
    return known_value(literal) or literal


def data_value(data_property: str, lexical: str, datatype: str = XSD + "string") -> DataValue:
    """`datatype` is an IRI, or a language tag with its `@`."""
    return DataValue(data_property, *canonical(Literal(lexical, datatype)))
