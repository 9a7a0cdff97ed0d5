"""Refuses the characters that a syntax has no way to write."""

from __future__ import annotations

import re
from xml.sax.saxutils import escape

from elasp.errors import UnsupportedError

# Reading a file changes line ends and drops byte-order marks, and a NUL marks it as binary.
_NOT_IN_TEXT = re.compile("[\0\r\ufeff\ud800-\udfff]")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]")
_XML_ESCAPES = {'"': "&quot;", "\r": "&#13;", "\ufeff": "&#xFEFF;"}


def _checked(text: str, forbidden: re.Pattern[str], syntax: str) -> str:
    if found := forbidden.search(text):
        before, after = text[: found.start()].rpartition("\n")[2], text[found.start() :].partition("\n")[0]
        raise UnsupportedError(
            f"{syntax} cannot hold the character U+{ord(found[0]):04X} in {before[-70:] + after[:20]!r}; "
            "remove it, or use .ttl"
        )
    return text


def plain_text(text: str) -> str:
    """The text, if it would be read back from a file as it is."""
    return _checked(text, _NOT_IN_TEXT, "this syntax")


def xml_text(text: str) -> str:
    """For an element's content, or an IRI between double quotes."""
    return escape(_checked(text, _NOT_IN_XML, "XML"), _XML_ESCAPES)
