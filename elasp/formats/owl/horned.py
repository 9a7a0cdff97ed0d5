"""The bridge to py-horned-owl, which reads Manchester syntax and writes the syntaxes but functional."""

from __future__ import annotations

import re
from typing import Any

import pyhornedowl

from elasp.errors import InputError
from elasp.formats.owl.functional import read_functional
from elasp.formats.text import line_at
from elasp.logic.concepts import MAX_NESTING, NESTING_MESSAGE
from elasp.logic.names import STANDARD_PREFIXES, is_iri, to_iri
from elasp.logic.ontology import Document

_LEXEME = re.compile(
    r'"(?:[^"\\]|\\.)*"|<(?P<iri>[^<>\s=][^<>\s]*)>|#[^\n]*|[(),]|\b(?:some|only|not|min|max|exactly|and|or)\b|\w:\s',
    re.DOTALL,
)
_SELF = re.compile(r"\s+Self(?![\w:-])")
_PLACE = re.compile(r"line_col: \w+\(\((\d+), (\d+)\)")
_EXPECTED = re.compile(r"positives: \[([^\]]+)\]")


def translate(text: str, syntax: Any, target: Any, source: str) -> str:
    try:
        return pyhornedowl.open_ontology_from_string(text, syntax).save_to_string(target)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic is no Exception.
        place, expected = _PLACE.search(str(error)), _EXPECTED.search(str(error))
        if place and expected:
            cause = f"syntax error; expected one of: {expected[1]}"
            raise InputError(cause, source, int(place[1]), int(place[2])) from None
        raise InputError(f"the OWL library gave up: {str(error)[:300]}", source) from None


def read_manchester(text: str, source: str) -> Document:
    declared = set(re.findall(r"Prefix:\s*([\w-]*):", text))
    defaults = {"": to_iri(""), **STANDARD_PREFIXES}
    header = "".join(f"Prefix: {name}: <{iri}> " for name, iri in defaults.items() if name not in declared)
    document = read_functional(translate(header + _prepared(text, source), "omn", "ofn", source), source)
    # These are lines of the translation, not of the user's file.
    document.lines = [0] * len(document.lines)
    document.imports = [(iri, line_at(text, max(0, text.find(iri)))) for iri, _ in document.imports]
    document.prefixes = {name: iri for name, iri in document.prefixes.items() if name in declared}
    return document


def _prepared(text: str, source: str) -> str:
    """Makes relative IRIs absolute, and refuses nesting that would overflow the library's stack."""
    outer_depths: list[int] = []
    depth = 0

    def visit(lexeme: re.Match[str]) -> str:
        nonlocal depth
        found = lexeme[0]
        if found == "some" and _SELF.match(text, lexeme.end()):
            return ""  # The OWL API writes `r some Self`, which the library would take for a class.
        if found == "(":
            outer_depths.append(depth)
        elif found in ("some", "only", "not", "min", "max", "exactly"):
            depth += 1
        elif found[0] not in '"<#':
            depth = (outer_depths.pop() if found == ")" else outer_depths[-1]) if outer_depths else 0
        if max(depth, len(outer_depths)) > MAX_NESTING:
            raise InputError(NESTING_MESSAGE, source, line_at(text, lexeme.start()))
        if (iri := lexeme["iri"]) and not is_iri(iri):
            return f"<{to_iri(iri.removeprefix('#'))}>"
        return found

    return _LEXEME.sub(visit, text)
