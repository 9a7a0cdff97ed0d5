"""Reads OBO 1.2 and 1.4. Only lines with a logical meaning are parsed, so free text cannot spoil a file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from elasp.errors import InputError
from elasp.formats.owl.functional import read_functional
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.literals import data_value
from elasp.logic.names import OBO, THING, Kind, expand, is_iri
from elasp.logic.ontology import Document

_KINDS = {"[Term]": Kind.CLASS, "[Typedef]": Kind.ROLE, "[Instance]": Kind.INDIVIDUAL}
_UNSUPPORTED_FLAGS = {
    "is_symmetric": "SymmetricObjectProperty",
    "is_asymmetric": "AsymmetricObjectProperty",
    "is_functional": "FunctionalObjectProperty",
    "is_inverse_functional": "InverseFunctionalObjectProperty",
}
_UNSUPPORTED_ROLE_TAGS = {
    "inverse_of": "InverseObjectProperties",
    "disjoint_from": "DisjointObjectProperties",
    "union_of": "union of properties",
}
_TAGS = frozenset(
    (
        *("name", "alt_id", "is_obsolete", "replaced_by", "consider", "is_a", "relationship"),
        *("intersection_of", "equivalent_to", "instance_of", "domain", "range", "is_transitive"),
        *("is_reflexive", "transitive_over", "holds_over_chain", "equivalent_to_chain", "is_metadata_tag"),
        *_UNSUPPORTED_FLAGS,
        *_UNSUPPORTED_ROLE_TAGS,
    )
)
# Most lines of a term start like this, and are passed over at a glance.
_FREE_TEXT = (
    "synonym:",
    "def:",
    "namespace:",
    "xref:",
    "created_by:",
    "creation_date:",
    "subset:",
    "comment:",
    "property_value:",
)
_QUALIFIER = re.compile(r'(\w+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,}]+))')
_TRAILER = re.compile(r"\s+\{\s*[\w:/.#-]+\s*=.*\}\s*(?:!.*)?$|\s+!\s.*$")
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "W": " "}
_DATA_VALUE = re.compile(r'(\S+)\s+"((?:[^"\\]|\\.)*)"\s*([^\s{!]*)')


@dataclass(slots=True)
class _Stanza:
    kind: Kind | None
    line: int
    id: str = ""
    clauses: list[tuple[str, str, int]] = field(default_factory=list)


def read_obo(text: str, source: str) -> Document:
    return _Reader(source).read(text)


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text) if "\\" in text else text


def _words(value: str) -> list[str]:
    return value.partition("!")[0].partition("{")[0].split()


class _Reader:
    def __init__(self, source: str) -> None:
        self._document = Document(source)
        self._namespace = ""
        self._expanded: dict[str, str] = {}
        self._annotation_properties: set[str] = set()
        self._line = 0

    def read(self, text: str) -> Document:
        header, *stanzas = self._stanzas(text)
        self._read_header(header)
        for stanza in stanzas:
            if stanza.kind is not None and not stanza.id:
                raise InputError("this stanza has no `id:` line", self._document.source, stanza.line)
            if stanza.kind == Kind.ROLE:
                self._introduce_relation(stanza)
        for stanza in stanzas:
            if stanza.kind is not None and stanza.id not in self._annotation_properties:
                self._read_stanza(stanza, stanza.kind)
        return self._document

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._document.source, self._line)

    def _stanzas(self, text: str) -> list[_Stanza]:
        stanza = _Stanza(None, 1)
        stanzas = [stanza]
        keeps_all = True
        continued = False
        for number, line in enumerate(text.split("\n"), 1):
            if not (keeps_all or continued) and (not line or (line.startswith(_FREE_TEXT) and line[-1] != "\\")):
                continue
            tag, colon, value = line.partition(":")
            tag = tag.strip()
            if continued or tag[:1] == "!":
                pass
            elif tag in _TAGS and colon:
                stanza.clauses.append((tag, value, number))
            elif tag[:1] == "[" and (heading := _words(line)[0]).endswith("]"):
                stanza = _Stanza(_KINDS.get(heading.title()), number)
                stanzas.append(stanza)
                keeps_all = stanza.kind != Kind.CLASS
            elif not colon:
                if tag:
                    self._line = number
                    raise self._error(f"expected `tag: value` or a heading such as [Term], not `{tag[:60]}`")
            elif tag == "id":
                if stanza.id:
                    self._line = number
                    raise self._error("a second `id:` in one stanza; is a heading such as [Term] missing?")
                stanza.id = "".join(_words(value)[:1])
            elif keeps_all:
                stanza.clauses.append((tag, value, number))
            continued = line[-1:] == "\\" and line[-2:] != "\\\\"
        return stanzas

    def _read_header(self, header: _Stanza) -> None:
        for tag, value, line in header.clauses:
            words = _words(value)
            if tag == "ontology" and words:
                iri = words[0] if is_iri(words[0]) else OBO + words[0]
                self._namespace = iri + "#"
                self._document.iris += [iri, iri + ".owl", iri + ".obo"]
            elif tag == "idspace" and len(words) > 1:
                self._document.prefixes[words[0]] = words[1]
            elif tag == "import" and words:
                self._document.imports.append((words[0], line))
            elif tag == "owl-axioms":
                self._read_embedded_owl(_unescape(value), line)
            elif tag.startswith("treat-xrefs-as"):
                self._document.add(ax.Unsupported("xref macro", f"{tag}:{value}"), line)

    def _read_embedded_owl(self, text: str, line: int) -> None:
        try:
            embedded = read_functional(text, self._document.source)
        except InputError as error:
            raise InputError(f"in `owl-axioms:`: {error.cause}", self._document.source, line) from None
        for axiom in embedded.axioms:
            self._document.add(axiom, line)
        for kind, names in embedded.names.items():
            self._document.names[kind].update(names)

    def _introduce_relation(self, stanza: _Stanza) -> None:
        """A relation with a bare id is its BFO or RO cross-reference, as in the OWL release."""
        values = [(tag, word) for tag, value, _ in stanza.clauses for word in _words(value)[:1]]
        if ("is_metadata_tag", "true") in values:
            self._annotation_properties.add(stanza.id)
        elif ":" not in stanza.id:
            xrefs = [word for tag, word in values if tag == "xref" and ":" in word]
            xrefs.sort(key=lambda xref: not xref.startswith(("BFO:", "RO:")))
            name = expand(xrefs[0], self._document.prefixes) if xrefs else self._namespace + stanza.id
            self._expanded[stanza.id] = name
            if xrefs:
                self._document.aliases[stanza.id] = name

    def _expand(self, kind: Kind, identifier: str) -> str:
        name = self._expanded.get(identifier)
        if name is None:
            if ":" in identifier:
                if identifier.endswith(":"):
                    raise self._error(f"the id `{identifier}` is cut off")
                name = self._expanded[identifier] = expand(_unescape(identifier), self._document.prefixes)
            else:
                # A relation without a Typedef stays bare, to meet its definition in another file.
                name = identifier if kind == Kind.ROLE else self._namespace + identifier
        return name

    def _name(self, kind: Kind, identifier: str) -> str:
        name = self._expand(kind, identifier)
        self._document.names[kind][name] = None
        return name

    def _read_stanza(self, stanza: _Stanza, kind: Kind) -> None:
        document = self._document
        self._line = stanza.line
        name = self._name(kind, stanza.id)
        groups: dict[str, tuple[int, list[Concept]]] = {}
        successors: dict[str, list[str]] = {}
        for tag, value, self._line in stanza.clauses:
            if tag == "name":
                trimmed = _TRAILER.sub("", value) if "{" in value or "!" in value else value
                document.labels.setdefault(name, _unescape(trimmed.strip()))
                continue
            words = _words(value)
            if not words and tag in _TAGS:
                raise self._error(f"`{tag}:` has no value")
            if tag == "is_a" and kind == Kind.CLASS and "{" not in value:
                document.add(ax.SubClassOf(name, self._name(kind, words[0])), self._line)
            elif tag == "alt_id":
                document.aliases[self._expand(kind, words[0])] = name
            elif tag == "is_obsolete":
                if words[0] == "true":
                    document.obsolete[name] = ()
            elif tag in ("replaced_by", "consider"):
                successors.setdefault(tag, []).append(self._expand(kind, words[0]))
            elif kind == Kind.CLASS and tag in ("intersection_of", "union_of"):
                groups.setdefault(tag, (self._line, []))[1].append(self._concept(tag, words, value))
            else:
                read = (self._term_axioms, self._role_axioms, self._instance_axioms)[kind]
                for axiom in read(name, tag, words, value):
                    document.add(axiom, self._line)
        for tag, (line, members) in groups.items():
            combine = co.conjunction if tag == "intersection_of" else co.disjunction
            document.add(ax.EquivalentClasses((name, combine(members))), line)
        if name in document.obsolete:
            document.obsolete[name] = tuple(successors.get("replaced_by") or successors.get("consider", ()))

    def _require_two(self, tag: str, words: list[str]) -> None:
        if len(words) < 2:
            raise self._error(f"`{tag}:` needs two ids, but has only `{words[0]}`")

    def _concept(self, tag: str, words: list[str], value: str) -> Concept:
        if tag == "relationship":
            self._require_two(tag, words)
        elif len(words) == 1 or tag != "intersection_of":
            return self._name(Kind.CLASS, words[0])
        role, filler = self._name(Kind.ROLE, words[0]), self._name(Kind.CLASS, words[1])
        if "{" not in value:
            return co.Some(role, filler)
        qualifiers = _qualifiers(value)
        parts: list[Concept] = [
            co.Cardinality(role, bound, int(qualifiers[key]), filler)
            for key, bound in (
                ("cardinality", "exactly"),
                ("minCardinality", "min"),
                ("maxCardinality", "max"),
            )
            if qualifiers.get(key, "").isdecimal()
        ]
        if qualifiers.get("all_only") == "true":
            parts.append(co.Only(role, filler))
        if not parts or qualifiers.get("all_some") == "true":
            parts.append(co.Some(role, filler))
        return co.conjunction(parts)

    def _term_axioms(self, name: str, tag: str, words: list[str], value: str) -> Iterator[ax.Axiom]:
        if tag not in ("is_a", "relationship", "equivalent_to", "disjoint_from"):
            return
        if tag == "relationship" and words[0] in self._annotation_properties:
            return
        subject: Concept = name
        if "gci_" in value and {"gci_relation", "gci_filler"} <= (qualifiers := _qualifiers(value)).keys():
            role = self._name(Kind.ROLE, qualifiers["gci_relation"])
            subject = co.And((name, co.Some(role, self._name(Kind.CLASS, qualifiers["gci_filler"]))))
        concept = self._concept(tag, words, value)
        if tag == "equivalent_to":
            yield ax.EquivalentClasses((subject, concept))
        elif tag == "disjoint_from":
            yield ax.DisjointClasses((subject, concept))
        else:
            yield ax.SubClassOf(subject, concept)

    def _role_axioms(self, role: str, tag: str, words: list[str], value: str) -> Iterator[ax.Axiom]:
        def roles() -> tuple[str, ...]:
            return tuple(self._name(Kind.ROLE, word) for word in words)

        text = f"{self._document.labels.get(role, role)} {tag}: {' '.join(words)}"
        if tag in ("is_transitive", "is_reflexive", *_UNSUPPORTED_FLAGS) and words[0] != "true":
            return
        if tag == "is_a":
            yield ax.SubPropertyOf((role,), roles()[0])
        elif tag == "equivalent_to":
            yield ax.EquivalentProperties((role, roles()[0]))
        elif tag == "is_transitive":
            yield ax.SubPropertyOf((role, role), role)
        elif tag == "is_reflexive":
            yield ax.Reflexive(role)
        elif tag == "transitive_over":
            yield ax.SubPropertyOf((role, roles()[0]), role)
        elif tag in ("holds_over_chain", "equivalent_to_chain"):
            self._require_two(tag, words)
            yield ax.SubPropertyOf(roles(), role)
        elif tag in ("domain", "range"):
            filler = THING if words[0].startswith("xsd:") else self._name(Kind.CLASS, words[0])
            yield (ax.Domain if tag == "domain" else ax.Range)(role, filler)
        elif kind := _UNSUPPORTED_FLAGS.get(tag) or _UNSUPPORTED_ROLE_TAGS.get(tag):
            yield ax.Unsupported(kind, text)

    def _instance_axioms(self, name: str, tag: str, words: list[str], value: str) -> Iterator[ax.Axiom]:
        if tag == "instance_of":
            yield ax.ClassAssertion(name, self._name(Kind.CLASS, words[0]))
        elif tag in ("relationship", "property_value") and words:
            if words[0] in self._annotation_properties:
                return
            if literal := _DATA_VALUE.match(value.strip()):
                data_property = self._name(Kind.DATA_PROPERTY, literal[1])
                datatype = expand(literal[3] or "xsd:string")
                yield ax.ClassAssertion(name, data_value(data_property, _unescape(literal[2]), datatype))
            else:
                self._require_two(tag, words)
                role = self._name(Kind.ROLE, words[0])
                yield ax.RoleAssertion(name, role, self._name(Kind.INDIVIDUAL, words[1]))


def _qualifiers(value: str) -> dict[str, str]:
    return {key: quoted or bare for key, quoted, bare in _QUALIFIER.findall(value.partition("{")[2])}
