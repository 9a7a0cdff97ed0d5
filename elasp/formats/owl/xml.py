"""A guarded XML parser, and the reader for OWL/XML."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urljoin
from xml.parsers import expat

from elasp.errors import InputError
from elasp.formats.name_annotations import USED_ANNOTATIONS
from elasp.formats.owl.context import OwlDocument, owl_reader
from elasp.formats.owl.functional import relative_name
from elasp.formats.owl.terms import MAX_TERM_DEPTH, Builder, Term
from elasp.logic.concepts import NESTING_MESSAGE, make_room
from elasp.logic.names import STANDARD_PREFIXES, XSD, from_iri, has_scheme
from elasp.logic.values.data_ranges import Literal

MAX_ENTITY_LENGTH = 10_000
_MAX_ELEMENT_DEPTH = 4 * MAX_TERM_DEPTH
_REFERENCE = re.compile(r"&([^;&\s]+);")
_ENTITIES = frozenset({"Class", "ObjectProperty", "DataProperty", "AnnotationProperty", "NamedIndividual", "Datatype"})
_DATA_KEY = ("HasKey", "DataProperty")


class XmlParser:
    """Expat with limits on entities and depth. Nothing outside the text is ever read."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._parser = expat.ParserCreate("utf-8")
        self._entities: dict[str, str] = {}
        self._depth = 0

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, cause: str) -> InputError:
        return InputError(cause, self._source, self.line)

    def parse(
        self,
        text: str,
        start: Callable[[str, dict[str, str]], object],
        end: Callable[[str], object],
        characters: Callable[[str], object],
    ) -> None:
        def on_start(tag: str, attributes: dict[str, str]) -> None:
            self._depth += 1
            if self._depth > _MAX_ELEMENT_DEPTH:
                raise self.error(NESTING_MESSAGE)
            start(tag, attributes)

        def on_end(tag: str) -> None:
            self._depth -= 1
            end(tag)

        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = characters
        parser.EntityDeclHandler = self._declare_entity
        parser.EndDoctypeDeclHandler = self._measure_entities
        parser.SkippedEntityHandler = self._refuse_entity
        # The text is decoded already, and a declaration must be the very first thing.
        body = re.sub(r"\A(\s*)<\?xml\s[^>]*\?>", r"\1", text, count=1)
        try:
            parser.Parse(body.encode(), True)
        except expat.ExpatError as error:
            cause = f"malformed XML: {expat.ErrorString(error.code)}"
            if self._depth and error.lineno >= text.rstrip().count("\n") + 1:
                cause += "; the file may be cut off"
            raise InputError(cause, self._source, error.lineno, error.offset + 1) from None

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"the entity `{name}` is external, and external entities are never read")

    def _declare_entity(self, name: str, _is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            self._refuse_entity(name)
        else:
            self._entities.setdefault(name, value)

    def _measure_entities(self) -> None:
        lengths: dict[str, int] = {}

        def length(name: str, depth: int) -> int:
            if name not in lengths:
                value = self._entities.get(name, "")
                inner = (length(each, depth + 1) for each in _REFERENCE.findall(value))
                lengths[name] = len(value) + sum(inner) if depth < 50 else MAX_ENTITY_LENGTH + 1
            return lengths[name]

        for name in self._entities:
            if length(name, 0) > MAX_ENTITY_LENGTH:
                raise self.error(f"the entity `{name}` expands past the limit of {MAX_ENTITY_LENGTH:,} characters")


@owl_reader
def read_owl_xml(text: str, document: OwlDocument) -> None:
    _Reader(document).read(text)


def _is_annotation(term: Term) -> bool:
    return term[0] == "AnnotationAssertion" and len(term) > 3 and type(term[-3]) is type(term[-2]) is str


def _grouped_key(term: Term) -> Term:
    parts = [each for each in term[1:] if not (isinstance(each, list) and each[0] == "Annotation")]
    data = [each for each in parts[1:] if isinstance(each, list) and each[0] == "DataProperty"]
    roles = [each for each in parts[1:] if each not in data]
    return ["HasKey", *parts[:1], ["", *roles], ["", *(each[-1] for each in data)]]


class _Reader:
    """OWL/XML spells the terms of functional syntax as elements."""

    def __init__(self, document: OwlDocument) -> None:
        self._xml = XmlParser(document.source)
        self._builder = Builder(document)
        self._open: list[tuple[Term, dict[str, str], int]] = []
        self._text: list[str] = []
        # The `xml:base` of each open element.
        self._bases = [""]
        self._ontology_iri = ""
        self._names: dict[tuple[str, str], str] = {}

    def read(self, text: str) -> None:
        self._xml.parse(text, self._start, self._end, self._text.append)
        self._builder.finish()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        base = attributes.get("xml:base")
        self._bases.append(self._bases[-1] if base is None else self._resolved(self._bases[-1], base))
        if not self._open:
            self._ontology_iri = attributes.get("ontologyIRI", "")
            self._builder.document.iris += filter(None, map(attributes.get, ("ontologyIRI", "versionIRI")))
        self._open.append(([tag.rpartition(":")[2]], attributes, self._xml.line))
        self._text.clear()
        if len(self._open) > MAX_TERM_DEPTH:
            raise self._xml.error(NESTING_MESSAGE)
        make_room(len(self._open))

    def _end(self, _tag: str) -> None:
        term, attributes, line = self._open.pop()
        if term[0] == "Prefix":
            self._builder.document.prefixes[attributes.get("name", "")] = attributes.get("IRI", "")
        elif len(self._open) == 1 and _is_annotation(term):
            # Most of a real file is annotations, so they go the short way.
            if term[-3] in USED_ANNOTATIONS or type(term[-1]) is str:
                self._builder.annotate(*term[-3:])
        elif len(self._open) == 1:
            term = _grouped_key(term) if term[0] == "HasKey" else term
            self._builder.add(self._value(term, attributes) if term[0] == "Import" else term, line)
        elif self._open:
            parent = self._open[-1][0]
            value = self._value(term, attributes)
            if term[0] == "FacetRestriction":
                parent += value[1:]
            elif (parent[0] == "Declaration" and term[0] in _ENTITIES) or (parent[0], term[0]) == _DATA_KEY:
                parent.append([term[0], value])
            else:
                parent.append(value)
        self._bases.pop()

    def _resolved(self, base: str, iri: str) -> str:
        if has_scheme(iri) or not has_scheme(base):
            return iri
        try:
            return base.partition("#")[0] + iri if iri.startswith("#") else urljoin(base, iri)
        except ValueError:
            raise self._xml.error(f"`{iri[:200]}` cannot be read against the base `{base[:200]}`") from None

    def _absolute(self, iri: str) -> str:
        base = self._bases[-1]
        if has_scheme(base) and not has_scheme(iri) and not iri.startswith(("#", "./", "../")):
            # The OWL API shortens an IRI by cutting the base off, wherever that ends.
            return from_iri(base + iri)
        return relative_name(self._resolved(base or self._ontology_iri, iri))

    def _expand(self, curie: str) -> str:
        prefix, _, local = curie.rpartition(":") if ":" not in curie else curie.partition(":")
        namespace = self._builder.document.prefixes.get(prefix) or STANDARD_PREFIXES.get(prefix)
        if namespace is None:
            raise self._xml.error(f"the prefix `{prefix}:` is not declared")
        return self._absolute(namespace + local)

    def _iri(self, text: str) -> str:
        key = self._bases[-1], text
        if key not in self._names:
            self._names[key] = self._new_iri(text)
        return self._names[key]

    def _new_iri(self, text: str) -> str:
        """Files written by horned-owl have no base, and hold abbreviated names here too."""
        prefix, colon, local = text.partition(":")
        is_abbreviated = colon and prefix in self._builder.document.prefixes and not local.startswith("//")
        return self._expand(text) if is_abbreviated and not self._bases[-1] else self._absolute(text)

    def _named(self, tag: str, attributes: dict[str, str]) -> str:
        if "IRI" in attributes:
            return self._iri(attributes["IRI"])
        if "abbreviatedIRI" in attributes:
            return self._expand(attributes["abbreviatedIRI"])
        raise self._xml.error(f"<{tag}> has no IRI")

    def _value(self, term: Term, attributes: dict[str, str]) -> Any:
        tag = term[0]
        if tag in _ENTITIES:
            return self._named(tag, attributes)
        text = "".join(self._text)
        if tag in ("Variable", "BuiltInAtom"):
            return [tag, self._named(tag, attributes), *term[1:]]
        if tag == "Literal":
            language = attributes.get("xml:lang")
            datatype = attributes.get("datatypeIRI", XSD + "string")
            plain = datatype.endswith("#PlainLiteral")
            return Literal(text, f"@{language}" if language else XSD + "string" if plain else self._iri(datatype))
        if tag in ("IRI", "Import"):
            iri = self._iri(text.strip())
            return iri if tag == "IRI" else [tag, iri]
        if tag == "AbbreviatedIRI":
            return self._expand(text.strip())
        if tag == "AnonymousIndividual":
            return self._builder.document.blank_node(attributes.get("nodeID", "").removeprefix("_:"))
        if attributes.get("cardinality", "").isdecimal():
            term.insert(1, int(attributes["cardinality"][:18]))
        if "facet" in attributes:
            term.insert(1, attributes["facet"])
        return term
