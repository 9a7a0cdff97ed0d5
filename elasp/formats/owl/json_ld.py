"""Reads JSON-LD into triples, with pyoxigraph."""

from __future__ import annotations

import re
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import pyoxigraph

from elasp.common.wording import count, listing, printable
from elasp.errors import InputError, LimitError
from elasp.formats.owl.context import CATALOG, OwlDocument, owl_reader
from elasp.formats.owl.graph import lists
from elasp.formats.owl.graph.graph import Triple
from elasp.formats.owl.graph.mapping import read_triples
from elasp.formats.owl.json_ld_contexts import checked_json, with_contexts
from elasp.formats.owl.rdf import TextLines, cause_of, parser_of, prefixes_of, triples_of
from elasp.logic.names import XSD
from elasp.logic.values.data_ranges import Literal

_KEYWORDS = """base container context direction graph id import included index json language list nest none prefix
    propagate protected reverse set type value version vocab"""
_UNKNOWN_KEYWORD = re.compile(rf'(?<!\\)"(@(?!(?:{"|".join(_KEYWORDS.split())})")[A-Za-z]+)"\s*:')
# How JSON-LD spells a JSON number that is not whole.
_JSON_FRACTION = re.compile(r"-?[0-9]\.[0-9]+E-?[0-9]{1,3}")


@owl_reader
def read_json_ld(text: str, document: OwlDocument) -> None:
    checked_json(text, document.source)
    whole = with_contexts(text, document)
    parser = parser_of(whole, pyoxigraph.RdfFormat.JSON_LD)
    try:
        triples = list(lists.with_short_lists(triples_of(parser), lists.MAX_MEMBERS))
        read_triples(_with_one_kind_of_number(triples), document)
    except SyntaxError as error:
        line = error.lineno or _line_of(error, whole)
        raise InputError(f"malformed JSON-LD: {cause_of(error)}", document.source, line) from None
    except LimitError as error:
        raise InputError(str(error), document.source) from None
    document.prefixes = prefixes_of(parser)
    _report(text, triples, document)


def _line_of(fault: SyntaxError, text: str) -> int | None:
    """The usual parser reads far ahead. The streaming one does not, but it needs the keys in a certain order."""
    lines = TextLines(text, pyoxigraph.RdfFormat.STREAMING_JSON_LD)
    parser = parser_of(lines, lines.format)
    while True:
        try:
            if next(parser, None) is None:
                return None
        except SyntaxError as error:
            if error.msg == fault.msg:
                return lines.line
            if error.lineno:
                return None


def _with_one_kind_of_number(triples: list[Triple]) -> list[Triple]:
    """JSON-LD makes 2 an integer and 2.5 a double, which OWL never compares. Beside integers, 2.5 is a decimal."""
    datatypes: defaultdict[str, set[str]] = defaultdict(set)
    for _, predicate, value in triples:
        if isinstance(value, Literal):
            datatypes[predicate].add(value.datatype)
    for index, (subject, predicate, value) in enumerate(triples):
        is_double = isinstance(value, Literal) and value.datatype == XSD + "double"
        if is_double and XSD + "integer" in datatypes[predicate] and _JSON_FRACTION.fullmatch(text := str(value[0])):
            triples[index] = subject, predicate, Literal(f"{Decimal(text):f}", XSD + "decimal")
    return triples


def _report(text: str, triples: list[Triple], document: OwlDocument) -> None:
    """JSON-LD's own rule is to pass over all this in silence."""
    name = Path(document.source).name
    if bare := sorted({printable(predicate) for _, predicate, _ in triples if ":" not in predicate}):
        document.warnings.append(
            f"{name}: {count(len(bare), 'key')} that no context defines, kept as written: {listing(bare)}"
        )
    if unknown := sorted(set(_UNKNOWN_KEYWORD.findall(text))):
        document.gaps.append(f"{name}: skipped what JSON-LD has no keyword for: {listing(unknown)}")
    if not triples:
        document.warnings.append(f"{name} states nothing. If it is another file's context, list it in {CATALOG}")
