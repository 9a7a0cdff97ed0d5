"""Turns parsed `.el` statements into axioms."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from elasp.errors import InputError
from elasp.formats.el.statements import Statement, unescape
from elasp.formats.el.typed_names import Names, as_typed, typed_name
from elasp.formats.name_annotations import ALTERNATIVE_ID, ANNOTATION_PREFIXES, CONSIDER, LABEL, REPLACED_BY, annotate
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.ontology import Document

_FRAME_KINDS = {
    "class": Kind.CLASS,
    "objectproperty": Kind.ROLE,
    "individual": Kind.INDIVIDUAL,
    "dataproperty": Kind.DATA_PROPERTY,
}
_ROLE_SECTIONS = {"subpropertyof", "domain", "range", "equivalentto", "disjointwith", "characteristics"}
_SECTIONS = {
    "class": {"subclassof", "equivalentto", "disjointwith", "disjointunionof", "haskey"},
    "objectproperty": _ROLE_SECTIONS | {"inverseof", "subpropertychain"},
    "dataproperty": _ROLE_SECTIONS,
    "individual": {"types", "facts", "sameas", "differentfrom"},
}
# What a keyword of classes means between properties.
_FOR_PROPERTIES = {"subclassof": "subpropertyof", "equivalentto": "equivalentproperty"}
_ON_ONE = ("domain", "range")
_UNSUPPORTED_CHARACTERISTICS = {
    name.lower(): name for name in ("Irreflexive", "Asymmetric", "Functional", "InverseFunctional")
}


def _is_undecided(statement: Statement) -> bool:
    keyword, subject, objects, _ = statement
    if keyword in _FOR_PROPERTIES:
        return all(isinstance(part, str) for part in (subject, *objects))
    if keyword in ("characterised", "group"):
        return subject in ("functional", "equivalentproperties")
    return subject is not None and not isinstance(subject, tuple) and keyword in ("subpropertyof", "haskey", *_ON_ONE)


class AxiomReader:
    def __init__(self, document: Document, names: Names) -> None:
        self._document = document
        self._names = names
        self._frame: Statement | None = None
        self._line = 0
        self._keys: list[Statement] = []
        self._annotations: list[tuple[str, str, str]] = []

    def read(self, statements: list[Statement]) -> None:
        # Whether these are about classes, roles or data properties, only the rest of the text can tell.
        undecided = []
        for statement in statements:
            undecided.append(statement) if _is_undecided(statement) else self._add(statement)
        for kind in (Kind.DATA_PROPERTY, Kind.ROLE):
            while decided := [each for each in undecided if self._is_about(kind, each)]:
                for statement in decided:
                    self._add(
                        statement._replace(keyword=_FOR_PROPERTIES.get(statement.keyword, statement.keyword)), kind
                    )
                taken = set(map(id, decided))
                undecided = [each for each in undecided if id(each) not in taken]
            # What can only be about properties, and is not about data properties, is about roles.
            for statement in undecided:
                if statement.keyword not in _FOR_PROPERTIES:
                    self._add(statement)
            undecided = [each for each in undecided if each.keyword in _FOR_PROPERTIES]
        for statement in (*undecided, *self._keys):
            self._add(statement)
        document = self._document
        # A replacement counts only for a name that is known to be obsolete.
        for annotation in sorted(self._annotations, key=lambda each: each[0] == REPLACED_BY):
            annotate(document, *annotation)
        order = sorted(range(len(document.lines)), key=document.lines.__getitem__)
        document.axioms = [document.axioms[index] for index in order]
        document.lines.sort()

    def _is_about(self, kind: Kind, statement: Statement) -> bool:
        keyword, subject, objects, _ = statement
        if keyword == "haskey":
            return False
        parts = objects if keyword in ("characterised", "group") else [subject, *objects * (keyword not in _ON_ONE)]
        return any(self._names.is_only(kind, part) for part in parts) and not any(
            self._names.is_only(other, part) for part in parts for other in {Kind.CLASS, Kind.ROLE} - {kind}
        )

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self._document.source, self._line)

    def _add(self, statement: Statement, about: Kind | None = None) -> None:
        keyword, subject, objects, self._line = statement
        try:
            if keyword == "frame":
                self._open_frame(statement)
            elif keyword != "prefix":
                read = self._data_axioms if about == Kind.DATA_PROPERTY else self._axioms
                for axiom in self._section(keyword, objects) if subject is None else read(keyword, subject, objects):
                    self._document.add(axiom, self._line)
        except InputError as error:
            raise self._error(error.cause) from None

    def _open_frame(self, frame: Statement) -> None:
        self._frame, kind = frame, _FRAME_KINDS.get(frame.subject)
        for each in frame.objects if kind is not None else ():
            declared = (
                self._names.concept(each) if kind == Kind.CLASS else self._name(_FRAME_KINDS[frame.subject], each)
            )
            self._document.declared.add((_FRAME_KINDS[frame.subject], declared))

    def _data_axioms(self, keyword: str, subject: Any, objects: list[Any]) -> Iterator[ax.Axiom]:
        def name(typed: Concept) -> str:
            return self._name(Kind.DATA_PROPERTY, typed)

        if keyword == "group" and len(objects) > 1:
            yield ax.EquivalentDataProperties(tuple(map(name, objects)))
            return
        for each in objects:
            if keyword == "subpropertyof":
                yield ax.SubDataPropertyOf(name(subject), name(each))
            elif keyword in ("equivalentto", "equivalentproperty"):
                yield ax.EquivalentDataProperties((name(subject), name(each)))
            elif keyword == "domain":
                yield ax.DataDomain(name(subject), self._names.concept(each))
            elif keyword == "range" and not any(isinstance(part, (co.Or, co.Not)) for part in co.subconcepts(each)):
                yield ax.DataPropertyRange(name(subject), self._names.data_range(each))
            elif keyword == "characterised" and not self._names.is_only(Kind.DATA_PROPERTY, each):
                yield self._characteristic(subject, each)
            elif keyword == "characterised" or (
                keyword == "characteristics" and as_typed(each).lower() == "functional"
            ):
                yield ax.FunctionalDataProperty(name(each if keyword == "characterised" else subject))
            else:
                yield ax.Unsupported("data property axiom", f"{subject} {keyword}: {as_typed(each)}")

    def _key(self, concept: Concept, parts: list[str]) -> ax.HasKey:
        data = [each for each in parts if self._names.is_only(Kind.DATA_PROPERTY, each)]
        roles = tuple(self._name(Kind.ROLE, each) for each in parts if each not in data)
        return ax.HasKey(
            self._names.concept(concept), roles, tuple(self._name(Kind.DATA_PROPERTY, each) for each in data)
        )

    def _name(self, kind: Kind, typed: Concept) -> str:
        if not isinstance(typed, str):
            raise self._error(f"expected the name of a single {kind.noun}, not `{as_typed(typed)}`")
        return self._names.name(kind, typed)

    def _section(self, keyword: str, objects: list[Any]) -> Iterator[ax.Axiom]:
        if self._frame is None:
            if keyword == "annotations":
                return
            raise self._error("this section needs a heading above it, such as `Class: Name`")
        heading = self._frame.subject
        if (heading, keyword) == ("datatype", "equivalentto"):
            for subject in self._frame.objects:
                yield from (self._datatype_definition(subject, each) for each in objects)
        if heading not in _FRAME_KINDS:
            return
        if keyword != "annotations" and keyword not in _SECTIONS[heading]:
            noun = _FRAME_KINDS[heading].noun
            raise self._error(f"this section does not apply to the {noun} in line {self._frame.line}")
        for subject in self._frame.objects:
            if keyword == "annotations":
                self._annotate(_FRAME_KINDS[heading], subject, objects)
            elif heading == "dataproperty":
                yield from self._data_axioms(keyword, subject, objects)
            elif keyword == "haskey":
                self._keys.append(Statement(keyword, subject, objects, self._line))
            elif (heading, keyword) == ("objectproperty", "disjointwith"):
                yield ax.Unsupported(
                    "DisjointObjectProperties", f"{subject} {keyword}: {', '.join(map(as_typed, objects))}"
                )
            elif (heading, keyword) == ("objectproperty", "equivalentto"):
                yield from self._axioms("equivalentproperty", subject, objects)
            elif keyword == "characteristics":
                yield from (self._characteristic(as_typed(each).lower(), subject) for each in objects)
            elif keyword == "subpropertychain":
                yield from self._axioms("subpropertyof", objects[0], [subject])
            else:
                yield from self._axioms(keyword, subject, objects)

    def _datatype_definition(self, subject: Concept, typed: Concept) -> ax.Axiom:
        if not isinstance(subject, str) or any(isinstance(part, (co.Or, co.Not)) for part in co.subconcepts(typed)):
            return ax.Unsupported("DatatypeDefinition", f"{as_typed(subject)} EquivalentTo: {as_typed(typed)}")
        return ax.DatatypeDefinition(self._names.datatype(subject), self._names.data_range(typed))

    def _annotate(self, kind: Kind, subject: Concept, annotations: list[Concept]) -> None:
        for annotation in annotations:
            match subject, annotation:
                case str(name), co.DataValue(token, text, _):
                    self._annotations.append((self._annotation_property(token), self._name(kind, name), text))
                case str(name), co.Some(token, co.Nominal(value)):
                    iri = self._annotation_property(token)
                    if iri in (REPLACED_BY, CONSIDER, ALTERNATIVE_ID):
                        value = typed_name(value, self._document.prefixes)
                    elif value[0] in "'‘":
                        value = unescape(value)
                    self._annotations.append((iri, self._name(kind, name), value))

    def _annotation_property(self, token: str) -> str:
        return LABEL if token == "label" else typed_name(token, ANNOTATION_PREFIXES | self._document.prefixes)

    def _characteristic(self, keyword: str, typed: Concept) -> ax.Axiom:
        role = self._name(Kind.ROLE, typed)
        if keyword == "transitive":
            return ax.SubPropertyOf((role, role), role)
        if keyword == "reflexive":
            return ax.Reflexive(role)
        if keyword == "symmetric":
            return ax.InverseProperties(role, role)
        if keyword not in _UNSUPPORTED_CHARACTERISTICS:
            raise self._error(f"`{keyword}` is not a characteristic; expected `Transitive`, `Reflexive` or `Symmetric`")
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
        elif keyword == "haskey":
            yield self._key(subject, objects)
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
            case "domain" | "range":
                restriction = ax.Domain if keyword == "domain" else ax.Range
                return restriction(self._name(Kind.ROLE, subject), concept(target))
            case "inverseof":
                return ax.InverseProperties(self._name(Kind.ROLE, subject), self._name(Kind.ROLE, target))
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
