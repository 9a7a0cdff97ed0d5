"""Reads RDF/XML, Turtle, TriG and N-Quads into triples, with pyoxigraph. Named graphs are merged."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias
from xml.sax.saxutils import escape, quoteattr

import pyoxigraph

from elasp.errors import InputError, LimitError
from elasp.formats.owl.context import OwlDocument, owl_reader
from elasp.formats.owl.graph import lists
from elasp.formats.owl.graph.graph import Blank, Triple
from elasp.formats.owl.graph.mapping import read_triples
from elasp.formats.owl.xml import XmlParser
from elasp.logic import concepts as co
from elasp.logic.names import RDF, from_iri
from elasp.logic.values.data_ranges import Literal

# Relative IRIs are resolved against this, and it is then taken off again to leave a bare name.
_NO_BASE = "file:///elasp-no-base/"
# Early RDF/XML has these attributes without a prefix.
_SYNTAX_ATTRIBUTES = frozenset({"ID", "about", "resource", "parseType", "nodeID"})
_CHILDREN = {"root": "node", "node": "property", "property": "node", "text": "text"}


@owl_reader
def read_turtle(text: str, document: OwlDocument) -> None:
    # TriG includes Turtle, and its first graph may come anywhere in a file.
    _read_text(text, document, pyoxigraph.RdfFormat.TRIG, "Turtle")


@owl_reader
def read_trig(text: str, document: OwlDocument) -> None:
    _read_text(text, document, pyoxigraph.RdfFormat.TRIG, "TriG")


@owl_reader
def read_n_quads(text: str, document: OwlDocument) -> None:
    _read_text(text, document, pyoxigraph.RdfFormat.N_QUADS, "N-Quads")


def _read_text(text: str, document: OwlDocument, rdf_format: pyoxigraph.RdfFormat, syntax: str) -> None:
    parser = parser_of(text, rdf_format)
    try:
        _read_graph(parser, document, lambda: TextLines(text, rdf_format))
    except SyntaxError as error:
        cause = f"malformed {syntax}: {cause_of(error)}"
        raise InputError(cause, document.source, error.lineno, error.offset) from None
    document.prefixes = prefixes_of(parser)


def cause_of(error: SyntaxError) -> str:
    return re.sub(r"^Parser error [^:]*: ", "", error.msg)


def prefixes_of(parser: pyoxigraph.QuadParser) -> dict[str, str]:
    return {prefix: _name(iri) for prefix, iri in parser.prefixes.items()}


@owl_reader
def read_rdf_xml(text: str, document: OwlDocument) -> None:
    stream = _PlainXml(text, document.source)
    try:
        _read_graph(parser_of(stream, stream.format), document, lambda: _PlainXml(text, document.source))
    except SyntaxError as error:
        raise InputError(f"malformed RDF/XML: {error.msg}", document.source, stream.line) from None
    document.prefixes = stream.prefixes


def parser_of(source: Any, rdf_format: pyoxigraph.RdfFormat) -> pyoxigraph.QuadParser:
    return pyoxigraph.parse(source, rdf_format, base_iri=_NO_BASE, lenient=True)


def _read_graph(parser: pyoxigraph.QuadParser, document: OwlDocument, lines: Callable[[], _Lines]) -> None:
    try:
        read_triples(lists.with_short_lists(triples_of(parser), lists.MAX_MEMBERS), document)
        return
    except LimitError as error:
        cause = str(error)
    most = co.MAX_OPERANDS if cause == co.OPERANDS_MESSAGE else lists.MAX_MEMBERS
    raise InputError(cause, document.source, _line_of_long_list(lines(), most))


def _line_of_long_list(stream: _Lines, most: int) -> int | None:
    """Triples have no place, so the text is read again, line by line."""
    try:
        for _ in lists.with_short_lists(triples_of(parser_of(stream, stream.format)), most):
            pass
    except LimitError:
        return stream.line
    return None


class TextLines:
    """Hands a parser one line at a time, so that the line it has come to is known."""

    def __init__(self, text: str, rdf_format: pyoxigraph.RdfFormat) -> None:
        self.format = rdf_format
        self.line = 1
        self._data = io.BytesIO(text.encode())
        self._has_ended_line = False

    def read(self, size: int) -> bytes:
        self.line += self._has_ended_line
        data = self._data.readline(size)
        self._has_ended_line = data.endswith(b"\n")
        return data


class _PlainXml:
    """The document checked and with its entities expanded, handed over one source line at a time.

    pyoxigraph's XML errors have no place, so the place is the line that it asked for last.
    """

    format = pyoxigraph.RdfFormat.RDF_XML

    def __init__(self, text: str, source: str) -> None:
        self.prefixes: dict[str, str] = {}
        self.line = 1
        self._xml = XmlParser(source)
        # The spellings of those attributes, and for each open element what its children are.
        self._syntax_keys = {name: name for name in _SYNTAX_ATTRIBUTES}
        self._children: list[str] = []
        # By the depth of their members.
        self._collections: dict[int, lists.Collection] = {}
        self._parts: list[str] = []
        self._lines: list[tuple[int, bytes | memoryview]] = []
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
        if not self._children:
            self._children.append("root" if tag.rpartition(":")[2] == "RDF" else "node")
        element = self._children[-1]
        if collection := self._collections.get(len(self._children)):
            self._add_member(collection, attributes)
        self._children.append(_CHILDREN[element])
        self._parts.append(f"<{tag}")
        for key in attributes:
            if key.startswith("xmlns:"):
                self._declare(key.removeprefix("xmlns:"), attributes[key])
        for key, value in attributes.items():
            if key in self._syntax_keys and element != "text":
                self._add_syntax_attribute(element, key, value)
            else:
                self._parts.append(f" {key}={quoteattr(value)}")
        self._parts.append(">")
        if element == "property" and "Collection" in attributes.values():
            self._collections[len(self._children)] = lists.Collection(tag.rpartition(":")[2] == "intersectionOf")

    def _add_member(self, collection: lists.Collection, attributes: dict[str, str]) -> None:
        try:
            collection.add(
                next((iri for key, iri in attributes.items() if self._syntax_keys.get(key) == "about"), None)
            )
        except LimitError as error:
            raise self._xml.error(str(error)) from None

    def _declare(self, prefix: str, namespace: str) -> None:
        self.prefixes.setdefault(prefix, namespace)
        if namespace == RDF:
            self._syntax_keys.update({f"{prefix}:{name}": name for name in _SYNTAX_ATTRIBUTES})

    def _add_syntax_attribute(self, element: str, key: str, value: str) -> None:
        """Real files have ids that are no XML names, or are given twice. The OWL API takes them."""
        name = self._syntax_keys[key]
        if name == "ID":
            if element != "node":
                return
            name, value = "about", f"#{value}"
        elif name == "nodeID":
            value = f"n{value.encode().hex()}"
        elif name == "parseType":
            self._children[-1] = {"Resource": "property", "Collection": "node"}.get(value, "text")
        prefix = key.rpartition(":")[0]
        if not prefix:
            prefix = f"elasp-{name}"
            self._parts.append(f' xmlns:{prefix}="{RDF}"')
        self._parts.append(f" {prefix}:{name}={quoteattr(value)}")

    def _end(self, tag: str) -> None:
        self._collections.pop(len(self._children), None)
        self._children.pop()
        self._parts.append(f"</{tag}>")

    def read(self, size: int) -> bytes:
        if not self._lines:
            return b""
        self.line, data = self._lines.pop()
        if len(data) > size:
            self._lines.append((self.line, memoryview(data)[size:]))
        return bytes(data[:size])


_Lines: TypeAlias = TextLines | _PlainXml


def _name(iri: str) -> str:
    return iri.removeprefix(_NO_BASE).removeprefix("#") if iri.startswith(_NO_BASE) else from_iri(iri)


def triples_of(quads: Iterator[pyoxigraph.Quad]) -> Iterator[Triple]:
    nodes: dict[Any, Any] = {}

    def node(term: Any) -> Any:
        if isinstance(term, pyoxigraph.Literal):
            return Literal(term.value, f"@{term.language}" if term.language else term.datatype.value)
        if term not in nodes:
            nodes[term] = _name(term.value) if isinstance(term, pyoxigraph.NamedNode) else Blank(len(nodes))
        return nodes[term]

    for quad in quads:
        yield node(quad.subject), node(quad.predicate), node(quad.object)
