"""Reads OWL functional syntax, with line numbers and relative IRIs."""

from __future__ import annotations

import re
from typing import Any

from elasp.errors import InputError
from elasp.formats.name_annotations import USED_ANNOTATIONS
from elasp.formats.owl.context import OwlDocument, owl_reader
from elasp.formats.owl.plain_axioms import PlainAxioms
from elasp.formats.owl.terms import MAX_TERM_DEPTH, Builder, Term
from elasp.formats.text import line_at
from elasp.logic.concepts import NESTING_MESSAGE, make_room
from elasp.logic.names import STANDARD_PREFIXES, from_iri, has_scheme
from elasp.logic.values.data_ranges import Literal

_IRI = r"<[^<>\n]*+>"
_BARE = r"""[^\s()<>"=^]++"""
_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_SUFFIX = rf"@[A-Za-z0-9-]++|\^\^(?:{_IRI}|{_BARE})"
_ATOM = rf"(?:{_IRI}|{_STRING}(?:{_SUFFIX})?|{_BARE})"
_GAP = r"(?:\s++|\#[^\n]*+)*+"
# Most of a real file is annotations, so a plain one is taken as a single token.
_ANNOTATION = (
    rf"AnnotationAssertion\((?:Annotation\({_ATOM} {_ATOM}\) )*+"
    rf"(?P<property>{_IRI}|{_BARE}) (?P<subject>{_IRI}|{_BARE}) (?P<annotation>{_ATOM})\)"
)
_TOKEN = re.compile(
    rf"{_GAP}(?:{_ANNOTATION}|(?P<open>[A-Za-z]*+){_GAP}\(|(?P<close>\))|(?P<atom>{_ATOM}|=)|(?P<stray>.)|\Z)",
    re.DOTALL,
)
_ESCAPE = re.compile(r'\\(["\\])')


@owl_reader
def read_functional(text: str, document: OwlDocument) -> None:
    _Reader(text, document).read()


class _Reader:
    def __init__(self, text: str, document: OwlDocument) -> None:
        self._text = text
        self._builder = Builder(document)
        self._prefixes = dict(STANDARD_PREFIXES)
        self._names: dict[str, Any] = {}
        self._position = 0

    def _error(self, cause: str) -> InputError:
        column = self._position - self._text.rfind("\n", 0, self._position)
        return InputError(cause, self._builder.document.source, line_at(self._text, self._position), column)

    def read(self) -> None:
        text, builder, atom = self._text, self._builder, self._atom
        outside: Term = [None]
        stack = [outside]
        line, counted = 1, 0
        seen_ontology = False
        plain, position = PlainAxioms(text, builder.document, atom), 0
        while (token := _TOKEN.match(text, position)) and (kind := token.lastgroup):
            self._position, position = token.start(kind), token.end()
            term = stack[-1]
            if kind == "atom" and term is not outside:
                term.append(token[kind] if term[0] == "Prefix" else atom(token[kind]))
                if term[0] == "Ontology":
                    builder.document.iris.append(str(term.pop()))
            elif kind == "annotation" and term[0] == "Ontology":
                if (annotation := atom(token["property"])) in USED_ANNOTATIONS or text[token.start(kind)] != '"':
                    builder.annotate(annotation, atom(token["subject"]), atom(token[kind]))
            elif kind == "open" and (term is not outside or token[kind] in ("Prefix", "Ontology")):
                if len(stack) <= 2:
                    line, counted = line + text.count("\n", counted, self._position), self._position
                    if term[0] == "Ontology" and (end := plain.read(self._position, line)):
                        position = end
                        continue
                elif len(stack) > MAX_TERM_DEPTH:
                    raise self._error(NESTING_MESSAGE)
                make_room(len(stack))
                stack.append([token[kind]])
            elif kind == "close" and term is not outside:
                stack.pop()
                if stack[-1] is outside:
                    seen_ontology |= term[0] == "Ontology"
                    self._declare_prefix(term)
                elif stack[-1][0] == "Ontology":
                    builder.add(term, line)
                else:
                    stack[-1].append(term)
            elif term is outside:
                raise self._error(f"unexpected `{token[kind][:40]}`; expected `Prefix(` or `Ontology(`")
            elif kind == "annotation":
                raise self._error(f"`{stack[2][0]}(` in line {line} is not closed before this axiom")
            else:
                raise self._error(f"unexpected `{token[kind]}`; is a string or an IRI left open?")
        if len(stack) > 1 or not seen_ontology:
            self._position = len(text.rstrip())
            unclosed = f"inside `{stack[2][0]}(` of line {line}" if len(stack) > 2 else "early"
            raise self._error(f"the file ends {unclosed}; it is cut off, or a `)` is missing")
        builder.finish()

    def _declare_prefix(self, term: Term) -> None:
        match term:
            case ["Prefix", str(prefix), "=", str(iri)] if prefix.endswith(":") and iri.startswith("<"):
                self._prefixes[prefix[:-1]] = self._builder.document.prefixes[prefix[:-1]] = iri[1:-1]
            case ["Prefix", *_]:
                raise self._error("expected `Prefix(name:=<IRI>)`")

    def _atom(self, token: str) -> Any:
        name = self._names.get(token)
        if name is not None:
            return name
        if token[0] != '"':
            name = self._names[token] = self._name(token)
            return name
        lexical, _, suffix = token[1:].rpartition('"')
        lexical = _ESCAPE.sub(r"\1", lexical) if "\\" in lexical else lexical
        if not suffix:
            return Literal(lexical)
        return Literal(lexical, suffix if suffix[0] == "@" else self._atom(suffix[2:]))

    def _name(self, token: str) -> str | int:
        if token[0] == "<":
            return relative_name(token[1:-1])
        prefix, colon, local = token.partition(":")
        if not colon:
            if token.isascii() and token.isdigit() and len(token) < 19:
                return int(token)
            raise self._error(f"unexpected `{token[:40]}`; expected an <IRI> or a name with a prefix")
        if prefix == "_":
            return self._builder.document.blank_node(local)
        if prefix not in self._prefixes:
            if not prefix:
                return local
            raise self._error(f"the prefix `{prefix}:` is not declared")
        return relative_name(self._prefixes[prefix] + local)


def relative_name(iri: str) -> str:
    """A relative IRI with no base is a bare name, so `<A>` and `<#A>` are the `A` of an `.el` file."""
    if iri.startswith(("http://", "https://")):
        return iri
    return from_iri(iri) if has_scheme(iri) else iri.removeprefix("#")
