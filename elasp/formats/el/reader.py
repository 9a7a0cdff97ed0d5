"""Reads `.el` files, and single concepts and axioms in the same syntax."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from elasp.errors import InputError
from elasp.formats.el.parser import parse
from elasp.formats.el.statements import Statement, unescape
from elasp.formats.name_annotations import LABEL, annotate
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.literals import data_value
from elasp.logic.names import XSD, Kind, expand, from_iri
from elasp.logic.ontology import Document
from elasp.logic.printing import show

_FRAME_KINDS = {
    "class": Kind.CLASS,
    "objectproperty": Kind.ROLE,
    "individual": Kind.INDIVIDUAL,
    "dataproperty": Kind.DATA_PROPERTY,
}
_ROLE_SECTIONS = {"subpropertyof", "domain", "range", "equivalentto", "disjointwith", "characteristics"}
_SECTIONS = {
    "class": {"subclassof", "equivalentto", "disjointwith", "disjointunionof"},
    "objectproperty": _ROLE_SECTIONS | {"inverseof", "subpropertychain"},
    "dataproperty": _ROLE_SECTIONS,
    "individual": {"types", "facts", "sameas", "differentfrom"},
}
_UNSUPPORTED_CHARACTERISTICS = {
    name.lower(): name for name in ("Irreflexive", "Symmetric", "Asymmetric", "Functional", "InverseFunctional")
}
_BARE_LITERAL = re.compile(r"[0-9]+|true|false")


def typed_name(token: str, prefixes: Mapping[str, str]) -> str:
    """The name that a word, CURIE, `<IRI>` or quoted text stands for, before any look-up."""
    if token[0] == "<":
        return from_iri(token[1:-1])
    token = unicodedata.normalize("NFC", token)
    if token[0] in "'‘":
        return unescape(token)
    return expand(token, prefixes) if ":" in token else prefixes.get("", "") + token


class Names:
    """Turns typed names into names. `look_up` has the last word on each."""

    def __init__(self, prefixes: Mapping[str, str], look_up: co.Renamer, kinds: Callable[[str], set[Kind]]) -> None:
        self._prefixes = prefixes
        self._look_up = look_up
        self._kinds = kinds

    def name(self, kind: Kind, token: str) -> str:
        return self._look_up(kind, typed_name(token, self._prefixes))

    def is_only(self, kind: Kind, concept: object) -> bool:
        return isinstance(concept, str) and self._kinds(typed_name(concept, self._prefixes)) == {kind}

    def concept(self, typed: Concept) -> Concept:
        match typed:
            case co.DataValue(data_property, lexical, datatype):
                datatype = datatype if datatype[0] == "@" else typed_name(datatype, self._prefixes)
                return data_value(self.name(Kind.DATA_PROPERTY, data_property), lexical, datatype)
            case co.Some(role, co.Nominal(word)) if _BARE_LITERAL.fullmatch(word) and self.is_only(
                Kind.DATA_PROPERTY, role
            ):
                datatype = XSD + ("integer" if word.isdigit() else "boolean")
                return data_value(self.name(Kind.DATA_PROPERTY, role), word, datatype)
        return co.rename_outermost(typed, self.name, self.concept)


def parse_concept(text: str, names: Names, source: str = "query") -> Concept:
    if not text.strip():
        raise InputError("the concept is empty", source)
    return names.concept(parse(re.sub(r"\r\n?", "\n", text).strip(), "query", source))


def parse_axioms(text: str, names: Names, source: str = "axiom") -> list[ax.Axiom]:
    document = Document(source)
    _Reader(document, names).read(parse(text, "file", source))
    if not document.axioms:
        raise InputError("there is no axiom in the text", source)
    return document.axioms


def read_el(text: str, source: str) -> Document:
    document = Document(source)
    statements: list[Statement] = parse(text, "file", source)
    document.prefixes.update((each.subject, each.objects[0]) for each in statements if each.keyword == "prefix")

    def declare(kind: Kind, name: str) -> str:
        document.names[kind][name] = None
        return name

    names = Names(document.prefixes, declare, document.kinds_of)
    # Declarations count wherever they stand: they tell a data value from an individual.
    for each in statements:
        if each.keyword == "frame" and each.subject == "dataproperty":
            for subject in each.objects:
                if isinstance(subject, str):
                    names.name(Kind.DATA_PROPERTY, subject)
    _Reader(document, names).read(statements)
    return document


class _Reader:
    def __init__(self, document: Document, names: Names) -> None:
        self._document = document
        self._names = names
        self._frame: Statement | None = None
        self._line = 0

    def read(self, statements: list[Statement]) -> None:
        # `r ⊑ s` may be about roles, which only the rest of the text can tell.
        undecided = []
        for statement in statements:
            between_names = all(isinstance(part, str) for part in (statement.subject, *statement.objects))
            if between_names and statement.keyword in ("subclassof", "equivalentto"):
                undecided.append(statement)
            else:
                self._add(statement)
        while about_roles := [each for each in undecided if self._is_about_roles(each)]:
            for statement in about_roles:
                keyword = "subpropertyof" if statement.keyword == "subclassof" else "equivalentproperty"
                self._add(statement._replace(keyword=keyword))
            taken = set(map(id, about_roles))
            undecided = [each for each in undecided if id(each) not in taken]
        for statement in undecided:
            self._add(statement)
        document = self._document
        order = sorted(range(len(document.lines)), key=document.lines.__getitem__)
        document.axioms = [document.axioms[index] for index in order]
        document.lines.sort()

    def _is_about_roles(self, statement: Statement) -> bool:
        parts = (statement.subject, *statement.objects)
        return any(self._names.is_only(Kind.ROLE, part) for part in parts) and not any(
            self._names.is_only(Kind.CLASS, part) for part in parts
        )

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._document.source, self._line)

    def _add(self, statement: Statement) -> None:
        keyword, subject, objects, self._line = statement
        if keyword == "frame":
            self._frame = statement
            for each in objects if subject in _FRAME_KINDS else ():
                self._names.concept(each) if subject == "class" else self._name(_FRAME_KINDS[subject], each)
        elif keyword != "prefix":
            axioms = self._section(keyword, objects) if subject is None else self._axioms(*statement[:3])
            for axiom in axioms:
                self._document.add(axiom, self._line)

    def _name(self, kind: Kind, typed: Concept) -> str:
        if not isinstance(typed, str):
            raise self._error(f"expected the name of a single {kind.noun}, not `{_as_typed(typed)}`")
        return self._names.name(kind, typed)

    def _section(self, keyword: str, objects: list[Any]) -> Iterator[ax.Axiom]:
        if self._frame is None:
            if keyword == "annotations":
                return
            raise self._error("this section needs a heading above it, such as `Class: Name`")
        heading = self._frame.subject
        if heading not in _FRAME_KINDS:
            return
        if keyword != "annotations" and keyword not in _SECTIONS[heading]:
            noun = _FRAME_KINDS[heading].noun
            raise self._error(f"this section does not apply to the {noun} in line {self._frame.line}")
        for subject in self._frame.objects:
            if keyword == "annotations":
                self._annotate(_FRAME_KINDS[heading], subject, objects)
            elif heading == "dataproperty" or (heading, keyword) == ("objectproperty", "disjointwith"):
                kind = "data property axiom" if heading == "dataproperty" else "DisjointObjectProperties"
                yield ax.Unsupported(kind, f"{subject} {keyword}: {', '.join(map(_as_typed, objects))}")
            elif (heading, keyword) == ("objectproperty", "equivalentto"):
                yield from self._axioms("equivalentproperty", subject, objects)
            elif keyword == "characteristics":
                yield from (self._characteristic(_as_typed(each).lower(), subject) for each in objects)
            elif keyword == "subpropertychain":
                yield from self._axioms("subpropertyof", objects[0], [subject])
            else:
                yield from self._axioms(keyword, subject, objects)

    def _annotate(self, kind: Kind, subject: Concept, annotations: list[Concept]) -> None:
        for annotation in annotations:
            if isinstance(annotation, co.DataValue) and isinstance(subject, str):
                name = typed_name(annotation.property, self._document.prefixes)
                name = LABEL if annotation.property == "label" else name
                annotate(self._document, name, self._name(kind, subject), annotation.lexical)

    def _characteristic(self, keyword: str, typed: Concept) -> ax.Axiom:
        role = self._name(Kind.ROLE, typed)
        if keyword == "transitive":
            return ax.SubPropertyOf((role, role), role)
        if keyword == "reflexive":
            return ax.Reflexive(role)
        if keyword not in _UNSUPPORTED_CHARACTERISTICS:
            raise self._error(f"`{keyword}` is not a characteristic; expected `Transitive` or `Reflexive`")
        name = _UNSUPPORTED_CHARACTERISTICS[keyword]
        return ax.Unsupported(f"{name}ObjectProperty", f"{name}: {typed}")

    def _group(self, keyword: str, members: list[Concept]) -> ax.Axiom:
        if len(members) < 2:
            raise self._error("this axiom needs at least two members, separated by commas")
        if keyword == "equivalentproperties":
            return ax.EquivalentProperties(tuple(self._name(Kind.ROLE, each) for each in members))
        if keyword in ("sameindividual", "differentindividuals"):
            individuals = tuple(self._name(Kind.INDIVIDUAL, each) for each in members)
            return (ax.SameIndividual if keyword == "sameindividual" else ax.DifferentIndividuals)(individuals)
        concepts = tuple(map(self._names.concept, members))
        return (ax.EquivalentClasses if keyword == "equivalentclasses" else ax.DisjointClasses)(concepts)

    def _axioms(self, keyword: str, subject: Any, objects: list[Any]) -> Iterator[ax.Axiom]:
        concept = self._names.concept
        if keyword == "group":
            yield self._group(subject, objects)
        elif keyword == "disjointunionof":
            yield ax.EquivalentClasses((concept(subject), concept(co.disjunction(objects))))
            yield self._group("disjointclasses", objects)
        else:
            for each in objects:
                yield self._axiom(keyword, subject, each)

    def _axiom(self, keyword: str, subject: Any, target: Any) -> ax.Axiom:
        concept = self._names.concept
        match keyword:
            case "subclassof":
                return ax.SubClassOf(concept(subject), concept(target))
            case "types" | "facts":
                individual, asserted = self._name(Kind.INDIVIDUAL, subject), concept(target)
                match asserted:
                    case co.Some(role, co.Nominal(other)) if keyword == "facts":
                        return ax.RoleAssertion(individual, role, other)
                return ax.ClassAssertion(individual, asserted)
            case "subpropertyof":
                chain = subject if isinstance(subject, tuple) else (subject,)
                roles = tuple(self._name(Kind.ROLE, role) for role in chain)
                return ax.SubPropertyOf(roles, self._name(Kind.ROLE, target))
            case "domain" | "range" if self._names.is_only(Kind.DATA_PROPERTY, subject):
                return ax.Unsupported("data property axiom", f"{subject} {keyword} {_as_typed(target)}")
            case "domain" | "range":
                restriction = ax.Domain if keyword == "domain" else ax.Range
                return restriction(self._name(Kind.ROLE, subject), concept(target))
            case "inverseof":
                self._name(Kind.ROLE, subject), self._name(Kind.ROLE, target)
                return ax.Unsupported("InverseObjectProperties", f"{subject} InverseOf {target}")
            case "characterised":
                return self._characteristic(subject, target)
        return self._group(_GROUP_OF_PAIR[keyword], [subject, target])


_GROUP_OF_PAIR = {
    "equivalentto": "equivalentclasses",
    "disjointwith": "disjointclasses",
    "equivalentproperty": "equivalentproperties",
    "sameas": "sameindividual",
    "differentfrom": "differentindividuals",
}


def _as_typed(concept: Concept) -> str:
    return show(concept, lambda _, name: name)
