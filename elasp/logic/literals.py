"""Data values, spelled so that equal values are equal nodes."""

from __future__ import annotations

import re

from elasp.logic.concepts import DataValue
from elasp.logic.names import RDF, XSD

_SIZED = ("int", "long", "short", "byte")
_SIGNED = ("positive", "negative", "nonPositive", "nonNegative")
_DECIMALS = frozenset(
    XSD + name
    for name in (
        "decimal",
        "integer",
        *_SIZED,
        *(f"unsigned{name.title()}" for name in _SIZED),
        *(f"{sign}Integer" for sign in _SIGNED),
    )
)
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?")
_BOOLEANS = {"1": "true", "0": "false", "true": "true", "false": "false"}


def data_value(data_property: str, lexical: str, datatype: str = XSD + "string") -> DataValue:
    """`datatype` is an IRI, or a language tag with its `@`."""
    if datatype == RDF + "PlainLiteral":
        text, at, language = lexical.rpartition("@")
        lexical, datatype = (text if at else lexical), (f"@{language}" if at and language else XSD + "string")
    if datatype.startswith("@"):
        datatype = datatype.lower()
    elif datatype in _DECIMALS and (number := _DECIMAL.fullmatch(lexical.strip())):
        whole, fraction = number[2].lstrip("0") or "0", (number[3] or "").rstrip("0")
        lexical = f"{whole}.{fraction}" if fraction else whole
        if number[1] == "-" and lexical != "0":
            lexical = "-" + lexical
        datatype = XSD + ("decimal" if fraction else "integer")
    elif datatype == XSD + "boolean":
        lexical = _BOOLEANS.get(lexical.strip(), lexical)
    return DataValue(data_property, lexical, datatype)
