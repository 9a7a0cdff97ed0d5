"""A guarded XML parser, and the reader for OWL/XML."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from elasp.errors import InputError
from elasp.formats.owl.functional import relative_name
from elasp.formats.owl.terms import MAX_TERM_DEPTH, Builder, Term
from elasp.logic.concepts import NESTING_MESSAGE, make_room
from elasp.logic.data_ranges import Literal
from elasp.logic.names import STANDARD_PREFIXES, XSD
from elasp.logic.ontology import Document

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


def read_owl_xml(text: str, source: str) -> Document:
    return _Reader(source).read(text)


def _grouped_key(term: Term) -> Term:
    parts = [each for each in term[1:] if not (isinstance(each, list) and each[0] == "Annotation")]
    data = [each for each in parts[1:] if isinstance(each, list) and each[0] == "DataProperty"]
    roles = [each for each in parts[1:] if each not in data]
    return ["HasKey", *parts[:1], ["", *roles], ["", *(each[-1] for each in data)]]


class _Reader:
    """OWL/XML spells the terms of functional syntax as elements."""

    def __init__(self, source: str) -> None:
        self._xml = XmlParser(source)
        self._builder = Builder(source)
        self._open: list[tuple[Term, dict[str, str], int]] = []
        self._text: list[str] = []
        self._base: str | None = None

    def read(self, text: str) -> Document:
        self._xml.parse(text, self._start, self._end, self._text.append)
        return self._builder.finish()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._open:
            self._base = attributes.get("xml:base") or attributes.get("ontologyIRI")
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

    def _expand(self, curie: str) -> str:
        prefix, _, local = curie.rpartition(":") if ":" not in curie else curie.partition(":")
        namespace = self._builder.document.prefixes.get(prefix) or STANDARD_PREFIXES.get(prefix)
        if namespace is None:
            raise self._xml.error(f"the prefix `{prefix}:` is not declared")
        return relative_name(namespace + local, self._base)

    def _iri(self, text: str) -> str:
        """Files written by horned-owl hold abbreviated names here too."""
        prefix, colon, local = text.partition(":")
        is_abbreviated = colon and prefix in self._builder.document.prefixes and not local.startswith("//")
        return self._expand(text) if is_abbreviated else relative_name(text, self._base)

    def _value(self, term: Term, attributes: dict[str, str]) -> Any:
        tag, text = term[0], "".join(self._text)
        if tag in _ENTITIES or tag == "Variable":
            if "IRI" in attributes:
                return self._iri(attributes["IRI"])
            if "abbreviatedIRI" in attributes:
                return self._expand(attributes["abbreviatedIRI"])
            raise self._xml.error(f"<{tag}> has no IRI")
        if tag == "Literal":
            language = attributes.get("xml:lang")
            datatype = attributes.get("datatypeIRI", XSD + "string")
            plain = datatype.endswith("#PlainLiteral")
            return Literal(text, f"@{language}" if language else XSD + "string" if plain else datatype)
        if tag in ("IRI", "Import"):
            iri = self._iri(text.strip())
            return iri if tag == "IRI" else [tag, iri]
        if tag == "AbbreviatedIRI":
            return self._expand(text.strip())
        if tag == "AnonymousIndividual":
            return self._builder.anonymous(attributes.get("nodeID", "").removeprefix("_:"))
        if attributes.get("cardinality", "").isdecimal():
            term.insert(1, int(attributes["cardinality"][:18]))
        if "facet" in attributes:
            term.insert(1, attributes["facet"])
        return term
