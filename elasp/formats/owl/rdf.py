"""Reads RDF/XML and Turtle into triples, with pyoxigraph."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import pyoxigraph

from elasp.errors import InputError
from elasp.formats.owl.rdf_mapping import Blank, Triple, read_triples
from elasp.formats.owl.xml import XmlParser
from elasp.logic.data_ranges import Literal
from elasp.logic.names import from_iri
from elasp.logic.ontology import Document

# Relative IRIs are resolved against this, and it is then taken off again to leave a bare name.
_NO_BASE = "file:///elasp-no-base/"


def read_turtle(text: str, source: str) -> Document:
    parser = pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri=_NO_BASE, lenient=True)
    try:
        document = read_triples(_triples(parser), source)
    except SyntaxError as error:
        cause = re.sub(r"^Parser error [^:]*: ", "", error.msg)
        raise InputError(f"malformed Turtle: {cause}", source, error.lineno, error.offset) from None
    document.prefixes = {prefix: _name(iri) for prefix, iri in parser.prefixes.items()}
    return document


def read_rdf_xml(text: str, source: str) -> Document:
    stream = _PlainXml(text, source)
    try:
        parser = pyoxigraph.parse(stream, pyoxigraph.RdfFormat.RDF_XML, base_iri=_NO_BASE, lenient=True)  # type: ignore[arg-type]
        document = read_triples(_triples(parser), source)
    except SyntaxError as error:
        raise InputError(f"malformed RDF/XML: {error.msg}", source, stream.line) from None
    document.prefixes = stream.prefixes
    return document


class _PlainXml:
    """The document checked and with its entities expanded, handed over one source line at a time.

    pyoxigraph's XML errors have no place, so the place is the line that it asked for last.
    """

    def __init__(self, text: str, source: str) -> None:
        self.prefixes: dict[str, str] = {}
        self.line = 1
        self._xml = XmlParser(source)
        self._parts: list[str] = []
        self._lines: list[tuple[int, bytes]] = []
        self._xml.parse(text, self._start, self._end, lambda data: self._parts.append(escape(data)))
        self._flush()
        self._lines.reverse()

    def _flush(self) -> None:
        if self._parts:
            self._lines.append((self.line, "".join(self._parts).encode()))
            self._parts.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._xml.line != self.line:
            self._flush()
            self.line = self._xml.line
        self._parts.append(f"<{tag}")
        for key, value in attributes.items():
            self._parts.append(f" {key}={quoteattr(value)}")
            if key.startswith("xmlns:"):
                self.prefixes.setdefault(key.removeprefix("xmlns:"), value)
        self._parts.append(">")

    def _end(self, tag: str) -> None:
        self._parts.append(f"</{tag}>")

    def read(self, size: int) -> bytes:
        if not self._lines:
            return b""
        self.line, data = self._lines.pop()
        if len(data) > size:
            self._lines.append((self.line, data[size:]))
        return data[:size]


def _name(iri: str) -> str:
    return iri.removeprefix(_NO_BASE).removeprefix("#") if iri.startswith(_NO_BASE) else from_iri(iri)


def _triples(quads: Iterator[pyoxigraph.Quad]) -> Iterator[Triple]:
    nodes: dict[Any, Any] = {}

    def node(term: Any) -> Any:
        if isinstance(term, pyoxigraph.Literal):
            return Literal(term.value, f"@{term.language}" if term.language else term.datatype.value)
        if term not in nodes:
            nodes[term] = _name(term.value) if isinstance(term, pyoxigraph.NamedNode) else Blank(len(nodes))
        return nodes[term]

    for quad in quads:
        yield node(quad.subject), node(quad.predicate), node(quad.object)
