"""Reads OBO 1.2 and 1.4. Free text is not parsed, so it cannot spoil a file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.errors import InputError, LimitError
from elasp.formats.obo.stanzas import (
    TAGS,
    Stanza,
    label_in,
    qualifiers_in,
    split_stanzas,
    synonyms_in,
    unescape,
    words_in,
)
from elasp.formats.owl.functional import read_functional
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import OBO, THING, Kind, expand, is_iri, standard_iri
from elasp.logic.ontology import Document
from elasp.logic.values.literals import data_value

_UNSUPPORTED_FLAGS = {
    "is_asymmetric": "AsymmetricObjectProperty",
    "is_functional": "FunctionalObjectProperty",
    "is_inverse_functional": "InverseFunctionalObjectProperty",
}
_DATA_VALUE = re.compile(r'(\S+)\s+"((?:[^"\\]++|\\.)*+)"\s*([^\s{!]*)')


def read_obo(text: str, source: str) -> Document:
    return _Reader(source).read(text)


class _Reader:
    def __init__(self, source: str) -> None:
        self._document = Document(source)
        self._namespace = ""
        self._expanded: dict[str, str] = {}
        self._annotation_properties: set[str] = set()
        self._class_level: set[str] = set()
        self._underscored: set[str] = set()
        self._lone_parts: list[int] = []
        self._bad_synonyms: list[int] = []
        self._line = 0

    def read(self, text: str) -> Document:
        document = self._document
        header, *stanzas = split_stanzas(text, document.source)
        self._read_header(header)
        for stanza in stanzas:
            if stanza.kind == Kind.ROLE:
                self._introduce_relation(stanza)
        for stanza in stanzas:
            if stanza.kind is not None and not (stanza.kind == Kind.ROLE and self._is_annotation(stanza.id)):
                self._read_stanza(stanza, stanza.kind)
                stanza.clauses.clear()
                stanza.synonym_lines.clear()
        if unknown := [stanza.line for stanza in stanzas if stanza.kind is None]:
            document.gaps.append(self._note(unknown, "skipped {} under an unknown heading"))
        if self._lone_parts:
            wording = "{} with a single `intersection_of` or `union_of`, read as an equivalence"
            document.warnings.append(self._note(self._lone_parts, wording))
        if self._bad_synonyms:
            document.warnings.append(self._note(self._bad_synonyms, "skipped a synonym that is not quoted in {}"))
        return document

    def _note(self, lines: list[int], wording: str) -> str:
        places = listing([f"line {line}" for line in lines], 3)
        return f"{Path(self._document.source).name}: {wording.format(count(len(lines), 'stanza'))}: {places}"

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._document.source, self._line)

    def _read_header(self, header: Stanza) -> None:
        for tag, value, line in header.clauses:
            words = words_in(value)
            if tag == "ontology" and words:
                iri = words[0] if is_iri(words[0]) else OBO + words[0]
                self._namespace = iri + "#"
                self._document.iris += [iri, iri + ".owl", iri + ".obo"]
            elif tag == "idspace" and len(words) > 1:
                self._document.prefixes[words[0]] = words[1]
            elif tag == "import" and words:
                self._document.imports.append((words[0], line))
            elif tag == "owl-axioms":
                self._read_embedded_owl(unescape(value), line)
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

    def _introduce_relation(self, stanza: Stanza) -> None:
        """A relation with a bare id is its BFO or RO cross-reference, as in the OWL release."""
        values = [(tag, word) for tag, value, _ in stanza.clauses for word in words_in(value)[:1]]
        flags = {tag for tag, word in values if word.lower() == "true"}
        self._line = stanza.line
        if ":" not in stanza.id:
            xrefs = [word for tag, word in values if tag == "xref" and ":" in word[:-1]]
            # Among several, this is the one that the OWL API takes.
            xref = [*xrefs[:1], *(each for each in xrefs if each.startswith(("BFO:", "RO:")))][-1:]
            name = self._expand(Kind.ROLE, xref[0]) if xref else self._namespace + stanza.id
            self._expanded[stanza.id] = name
            if xref and "is_metadata_tag" not in flags:
                self._document.aliases[stanza.id] = name
        if "is_metadata_tag" in flags:
            self._annotation_properties.add(self._expand(Kind.ROLE, stanza.id))
        elif "is_class_level" in flags:
            self._class_level.add(self._expand(Kind.ROLE, stanza.id))

    def _is_annotation(self, relation: str) -> bool:
        return self._expand(Kind.ROLE, relation) in self._annotation_properties

    def _iri(self, identifier: str) -> str:
        prefixes, prefix = self._document.prefixes, identifier.partition(":")[0]
        name = expand(identifier, prefixes)
        if "_" not in identifier or name == identifier or (prefix in prefixes and prefix not in self._underscored):
            return name
        if "_" in prefix:
            # The IRI alone does not tell where such a prefix ends.
            self._underscored.add(prefix)
            prefixes[prefix] = f"{OBO}{prefix}_"
        return standard_iri(expand(identifier))

    def _expand(self, kind: Kind, identifier: str) -> str:
        name = self._expanded.get(identifier)
        if name is None:
            if not identifier.isprintable():
                raise self._error("an id here holds a control character")
            if ":" in identifier:
                if identifier.endswith(":"):
                    raise self._error(f"the id `{identifier}` is cut off")
                name = self._expanded[identifier] = self._iri(unescape(identifier))
            else:
                # A relation without a Typedef stays bare, to meet its definition in another file.
                name = identifier if kind == Kind.ROLE else self._namespace + identifier
        return name

    def _name(self, kind: Kind, identifier: str) -> str:
        name = self._expanded.get(identifier) or self._expand(kind, identifier)
        self._document.names[kind][name] = None
        return name

    def _read_stanza(self, stanza: Stanza, kind: Kind) -> None:
        document = self._document
        self._line = stanza.line
        name = self._name(kind, stanza.id)
        if stanza.synonym_lines:
            synonyms = synonyms_in(stanza.synonym_lines, name)
            document.synonyms += synonyms
            if len(synonyms) < len(stanza.synonym_lines):
                self._bad_synonyms.append(stanza.line)
        groups: dict[str, tuple[int, list[Concept]]] = {}
        successors: dict[str, list[str]] = {}
        for tag, value, self._line in stanza.clauses:
            if tag == "name":
                document.labels.setdefault(name, label_in(value))
                continue
            words = words_in(value)
            if not words and tag in TAGS:
                raise self._error(f"`{tag}:` has no value")
            if tag == "is_a" and kind == Kind.CLASS and "{" not in value:
                document.add(ax.SubClassOf(name, self._name(kind, words[0])), self._line)
            elif tag == "alt_id":
                document.aliases[self._expand(kind, words[0])] = name
            elif tag == "is_obsolete":
                if words[0].lower() == "true":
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
            if len(members) == 1:
                self._lone_parts.append(line)
            combine = co.written_conjunction if tag == "intersection_of" else co.disjunction
            try:
                document.add(ax.EquivalentClasses((name, combine(members))), line)
            except LimitError as error:
                raise InputError(str(error), document.source, line) from None
        if name in document.obsolete:
            document.obsolete[name] = tuple(dict.fromkeys(successors.get("replaced_by", ())))
            if "consider" in successors:
                document.considered[name] = tuple(dict.fromkeys(successors["consider"]))

    def _require_two(self, tag: str, words: list[str]) -> None:
        if len(words) < 2:
            raise self._error(f"`{tag}:` needs two ids, but has only `{words[0]}`")

    def _concept(self, tag: str, words: list[str], value: str) -> Concept:
        if tag == "relationship":
            self._require_two(tag, words)
        elif len(words) == 1 or tag not in ("intersection_of", "union_of"):
            return self._name(Kind.CLASS, words[0])
        role, filler = self._name(Kind.ROLE, words[0]), self._name(Kind.CLASS, words[1])
        if "{" not in value and role not in self._class_level:
            return co.Some(role, filler)
        qualifiers = qualifiers_in(value)
        parts: list[Concept] = [
            co.Cardinality(role, bound, int(qualifiers[key]), filler)
            for key, bound in (
                ("cardinality", "exactly"),
                ("minCardinality", "min"),
                ("maxCardinality", "max"),
            )
            if qualifiers.get(key, "").isdecimal()
        ]
        if qualifiers.get("all_only", "").lower() == "true":
            parts.append(co.Only(role, filler))
        if not parts and role in self._class_level:
            # It relates to the class itself, and not to some instance of it.
            return co.Some(role, co.Nominal(self._name(Kind.INDIVIDUAL, words[1])))
        if not parts or qualifiers.get("all_some", "").lower() == "true":
            parts.append(co.Some(role, filler))
        return co.conjunction(parts)

    def _term_axioms(self, name: str, tag: str, words: list[str], value: str) -> Iterator[ax.Axiom]:
        if tag not in ("is_a", "relationship", "equivalent_to", "disjoint_from"):
            return
        if tag == "relationship" and self._is_annotation(words[0]):
            return
        subject: Concept = name
        if "gci_" in value and {"gci_relation", "gci_filler"} <= (qualifiers := qualifiers_in(value)).keys():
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
        if tag in ("is_transitive", "is_reflexive", "is_symmetric", *_UNSUPPORTED_FLAGS) and words[0].lower() != "true":
            return
        if tag == "is_a":
            yield ax.SubPropertyOf((role,), roles()[0])
        elif tag == "equivalent_to":
            yield ax.EquivalentProperties((role, roles()[0]))
        elif tag in ("intersection_of", "union_of"):
            # OWL can say only this direction of it.
            sub, sup = (role, roles()[0]) if tag == "intersection_of" else (roles()[0], role)
            yield ax.SubPropertyOf((sub,), sup)
            yield ax.Unsupported(f"{tag.removesuffix('_of')} of properties", text)
        elif tag == "is_transitive":
            yield ax.SubPropertyOf((role, role), role)
        elif tag == "is_reflexive":
            yield ax.Reflexive(role)
        elif tag == "is_symmetric":
            yield ax.InverseProperties(role, role)
        elif tag == "inverse_of":
            yield ax.InverseProperties(*sorted((role, self._name(Kind.ROLE, words[0]))))
        elif tag == "transitive_over":
            yield ax.SubPropertyOf((role, roles()[0]), role)
        elif tag in ("holds_over_chain", "equivalent_to_chain"):
            self._require_two(tag, words)
            yield ax.SubPropertyOf(roles(), role)
        elif tag in ("domain", "range"):
            filler = THING if words[0].startswith("xsd:") else self._name(Kind.CLASS, words[0])
            yield (ax.Domain if tag == "domain" else ax.Range)(role, filler)
        elif tag == "disjoint_from":
            yield ax.Unsupported("DisjointObjectProperties", text)
        elif kind := _UNSUPPORTED_FLAGS.get(tag):
            yield ax.Unsupported(kind, text)

    def _instance_axioms(self, name: str, tag: str, words: list[str], value: str) -> Iterator[ax.Axiom]:
        if tag == "instance_of":
            yield ax.ClassAssertion(name, self._name(Kind.CLASS, words[0]))
        elif tag in ("relationship", "property_value") and words:
            if self._is_annotation(words[0]):
                return
            if literal := _DATA_VALUE.match(value.strip()):
                data_property = self._name(Kind.DATA_PROPERTY, literal[1])
                datatype = expand(literal[3] or "xsd:string")
                yield ax.ClassAssertion(name, data_value(data_property, unescape(literal[2]), datatype))
            else:
                self._require_two(tag, words)
                role = self._name(Kind.ROLE, words[0])
                yield ax.RoleAssertion(name, role, self._name(Kind.INDIVIDUAL, words[1]))
