"""Writes Turtle and RDF/XML."""

from __future__ import annotations

import functools
import re
from typing import Any

import pyoxigraph

from elasp.errors import UnsupportedError
from elasp.formats.characters import xml_text
from elasp.formats.owl.writing.structure import Structure
from elasp.formats.owl.writing.triples import graph_of
from elasp.formats.owl.writing.xml import literal_attribute
from elasp.logic.names import STANDARD_PREFIXES
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import Literal

# The editions of XML differ on other letters. A name may not start inside a percent-escape.
_XML_NAME_AT_END = re.compile(r"(?<!%)(?<!%.)[A-Za-z_][A-Za-z0-9_.-]*\Z")
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"')
_CONTROLS = {"n": "\n", "t": "\t", "r": "\\u000D", "b": "\\u0008", "f": "\\u000C"}


def write_turtle(document: Document) -> str:
    @functools.cache
    def node(value: str | Literal) -> Any:
        try:
            if not isinstance(value, Literal):
                return pyoxigraph.BlankNode(value[2:]) if value.startswith("_:") else pyoxigraph.NamedNode(value)
            if value.datatype[0] == "@":
                return pyoxigraph.Literal(value.lexical, language=value.datatype[1:])
            return pyoxigraph.Literal(value.lexical, datatype=node(value.datatype))
        except ValueError as error:
            shown = value.lexical + value.datatype if isinstance(value, Literal) else value
            raise UnsupportedError(f"Turtle cannot hold {shown[:200]!r}: {error}; use .ofn") from None

    triples = [
        pyoxigraph.Triple(node(subject), node(predicate), node(value))
        for subject, statements in graph_of(Structure(document), lambda _: True).items()
        for predicate, value in statements
    ]
    turtle = pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.TURTLE, prefixes=STANDARD_PREFIXES)
    return _STRING.sub(_without_letter_escapes, (turtle or b"").decode()).replace("\ufeff", "\\uFEFF")


def _without_letter_escapes(string: re.Match[str]) -> str:
    """The OWL API's own Turtle parser takes the escape of a line feed for the letter n, and likewise the others."""
    text = re.sub(r"\\(.)", lambda escape: _CONTROLS.get(escape[1], escape[0]), string[0])
    return text if text == string[0] else f'""{text}""'


def write_rdf_xml(document: Document) -> str:
    """pyoxigraph's RDF/XML is ill-formed for some IRIs and characters."""
    prefixes = {space: key for key, space in STANDARD_PREFIXES.items()}

    @functools.cache
    def tag(predicate: str) -> str | None:
        local = _XML_NAME_AT_END.search(predicate)
        return local and f"{prefixes.setdefault(predicate[: local.start()], f'ns{len(prefixes)}')}:{local[0]}"

    lines = []
    for subject, statements in graph_of(Structure(document), lambda iri: tag(iri) is not None).items():
        lines.append(f"  <rdf:Description {_reference(subject, 'about')}>")
        for predicate, value in statements:
            name = tag(predicate)
            if isinstance(value, Literal):
                lines.append(
                    f"    <{name}{literal_attribute(value, 'rdf:datatype')}>{xml_text(value.lexical)}</{name}>"
                )
            else:
                lines.append(f"    <{name} {_reference(value, 'resource')}/>")
        lines.append("  </rdf:Description>")
    spaces = "".join(f'\n    xmlns:{key}="{xml_text(space)}"' for space, key in prefixes.items())
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', f"<rdf:RDF{spaces}>", *lines, "</rdf:RDF>", ""])


def _reference(node: str, attribute: str) -> str:
    return f'rdf:nodeID="{node[2:]}"' if node.startswith("_:") else f'rdf:{attribute}="{xml_text(node)}"'
