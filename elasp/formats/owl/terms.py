"""OWL's structure as nested lists, `[constructor, argument, ...]`, and the axioms that they mean."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

from elasp.errors import InputError, LimitError
from elasp.formats.name_annotations import (
    LABEL,
    PREFERRED_LABEL,
    REPLACED_BY,
    SYNONYM_SCOPES,
    annotate,
    is_documentation,
)
from elasp.formats.owl.context import DECLARED_KINDS as DECLARED_KINDS
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.data_terms import MalformedRangeError, alternatives
from elasp.formats.owl.opaque import CHARACTERISTICS, term_names, term_text
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind, expand
from elasp.logic.values.data_ranges import ANY_LITERAL, DataRange, Literal
from elasp.logic.values.literals import data_value

Term: TypeAlias = list[Any]

# A level of concept nesting takes at most two terms.
MAX_TERM_DEPTH = 2 * co.MAX_NESTING + 4

CARDINALITIES = {
    "ObjectMinCardinality": "min",
    "ObjectMaxCardinality": "max",
    "ObjectExactCardinality": "exactly",
}
_OPAQUE_CONCEPTS = frozenset(
    f"Data{name}"
    for name in ("SomeValuesFrom", "AllValuesFrom", "MinCardinality", "MaxCardinality", "ExactCardinality")
)
_NOT_LOGICAL = frozenset(
    {"Annotation", "SubAnnotationPropertyOf", "AnnotationPropertyDomain", "AnnotationPropertyRange"}
)
_UNSUPPORTED_AXIOMS = frozenset(
    {
        *("InverseObjectProperties", "DisjointObjectProperties", *(f"{n}ObjectProperty" for n in CHARACTERISTICS)),
        *("DisjointDataProperties", "DLSafeRule", "DescriptionGraphRule"),
    }
)


class _InverseRoleError(Exception):
    pass


class Builder:
    """Adds one top-level term after another to a document."""

    def __init__(self, document: OwlDocument) -> None:
        self.document = document
        self._label_ranks: dict[str, int] = {}
        self._replacements: dict[str, tuple[str, ...]] = {}
        # Synonyms that point to a resource, whose label may come later.
        self._linked_synonyms: list[tuple[str, str, str]] = []
        self._line = 0

    def finish(self) -> None:
        for annotation, subject, resource in self._linked_synonyms:
            if label := self.document.labels.get(resource):
                annotate(self.document, annotation, subject, label)
        for name in self.document.obsolete:
            self.document.obsolete[name] = self._replacements.get(name, ())

    def add(self, term: Term, line: int = 0) -> None:
        self._line = line
        head = term[0]
        arguments = [each for each in term[1:] if type(each) is not list or each[0] != "Annotation"]
        try:
            for axiom in list(self._axioms(head, arguments)):
                self.document.add(axiom, line)
        except _InverseRoleError:
            self.document.add(ax.Unsupported("ObjectInverseOf", self._opaque([head, *arguments])), line)
        except LimitError as error:
            raise self._error(str(error)) from None

    def annotate(self, annotation: str, subject: str, value: Any) -> None:
        text = value.lexical if isinstance(value, Literal) else value
        if not isinstance(text, str):
            return
        if isinstance(value, str) and not is_documentation(annotation):
            self.document.annotation_links.append(ax.RoleAssertion(subject, annotation, value))
        elif annotation in (LABEL, PREFERRED_LABEL) and isinstance(value, Literal):
            rank = 0 if value.datatype[:1] != "@" else 1 if value.datatype.lower().startswith("@en") else 2
            if annotation == PREFERRED_LABEL:
                rank += 3
                annotate(self.document, annotation, subject, text)
            # The order of statements differs between syntaxes, so it must not decide among labels.
            held = self._label_ranks.get(subject)
            if held is None or (rank, text) < (held, self.document.labels[subject]):
                self._label_ranks[subject], self.document.labels[subject] = rank, text
        elif annotation == REPLACED_BY:
            self._replacements[subject] = (*self._replacements.get(subject, ()), expand(text))
        elif annotation in SYNONYM_SCOPES and not isinstance(value, Literal):
            self._linked_synonyms.append((annotation, subject, text))
        elif annotation != LABEL:
            annotate(self.document, annotation, subject, text)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self.document.source, self._line)

    def _name(self, kind: Kind, term: Any) -> str:
        if type(term) is not str:
            if kind == Kind.ROLE and isinstance(term, list) and term[0] == "ObjectInverseOf":
                raise _InverseRoleError
            raise self._error(f"expected the name of a single {kind.noun}, not {term_text(term)[:200]}")
        self.document.names[kind][term] = None
        return term

    def _role(self, term: Any) -> str:
        return self._name(Kind.ROLE, term)

    def _individual(self, term: Any) -> str:
        return self._name(Kind.INDIVIDUAL, term)

    def _data_property(self, term: Any) -> str:
        return self._name(Kind.DATA_PROPERTY, term)

    def _opaque(self, term: Term) -> str:
        for kind, name in term_names(term):
            self.document.names[kind][name] = None
        return term_text(term)

    def _ranges(self, term: Any) -> list[DataRange] | None:
        try:
            return alternatives(term)
        except MalformedRangeError:
            raise self._error(f"not a well-formed data range: {term_text(term)[:200]}") from None

    def _has_value_in(self, term: Any, ranges: list[DataRange]) -> Concept:
        name = self._data_property(term)
        return co.disjunction(
            data_value(name, *each[0]) if len(each) == 1 and isinstance(each[0], Literal) else co.DataSome(name, each)
            for each in ranges
        )

    def _concepts(self, terms: list[Any]) -> tuple[Concept, ...]:
        return tuple([self._concept(term) for term in terms])

    def _concept(self, term: Any) -> Concept:
        if type(term) is not list:
            return self._name(Kind.CLASS, term)
        try:
            return self._complex_concept(term)
        except _InverseRoleError:
            return co.Opaque("ObjectInverseOf", self._opaque(term))

    def _complex_concept(self, term: Term) -> Concept:
        match term:
            case ["ObjectSomeValuesFrom", role, filler]:
                return co.Some(self._role(role), self._concept(filler))
            case ["ObjectIntersectionOf", _, *_]:
                return co.written_conjunction(self._concepts(term[1:]))
            case ["ObjectUnionOf", _, *_]:
                return co.disjunction(self._concepts(term[1:]))
            case ["ObjectComplementOf", operand]:
                return co.Not(self._concept(operand))
            case ["ObjectAllValuesFrom", role, filler]:
                return co.Only(self._role(role), self._concept(filler))
            case ["ObjectOneOf", *individuals]:
                return co.disjunction(co.Nominal(self._individual(each)) for each in individuals)
            case ["ObjectHasValue", role, individual]:
                return co.Some(self._role(role), co.Nominal(self._individual(individual)))
            case ["ObjectHasSelf", role]:
                return co.HasSelf(self._role(role))
            case ["DataHasValue", data_property, Literal() as value]:
                return data_value(self._data_property(data_property), *value)
            case ["DataMinCardinality", 1, data_property]:
                return co.DataSome(self._data_property(data_property), ANY_LITERAL)
            case ["DataSomeValuesFrom", data_property, filler] | ["DataMinCardinality", 1, data_property, filler] if (
                ranges := self._ranges(filler)
            ) is not None:
                return self._has_value_in(data_property, ranges)
            case [head, int(count), role, *filler] if head in CARDINALITIES and len(filler) < 2:
                qualifier = self._concept(filler[0]) if filler else THING
                return co.Cardinality(self._role(role), CARDINALITIES[head], count, qualifier)
            case [head, *_] if head in _OPAQUE_CONCEPTS:
                return co.Opaque(head, self._opaque(term))
        raise self._error(f"not a well-formed class expression: {term_text(term)[:200]}")

    def _axioms(self, head: str, arguments: list[Any]) -> Iterator[ax.Axiom]:
        concept, role, individual = self._concept, self._role, self._individual
        match head, arguments:
            case "SubClassOf", [sub, sup]:
                yield ax.SubClassOf(concept(sub), concept(sup))
            case "AnnotationAssertion", [str(annotation), str(subject), value]:
                self.annotate(annotation, subject, value)
            case "Declaration", [[str(entity), str(name)]]:
                self.document.declared_here.names[entity].add(name)
                if entity in DECLARED_KINDS:
                    self._name(DECLARED_KINDS[entity], name)
            case "ClassAssertion", [asserted, subject]:
                yield ax.ClassAssertion(individual(subject), concept(asserted))
            case "ObjectPropertyAssertion", [["ObjectInverseOf", name], subject, target]:
                yield ax.RoleAssertion(individual(target), role(name), individual(subject))
            case "ObjectPropertyAssertion", [name, subject, target]:
                yield ax.RoleAssertion(individual(subject), role(name), individual(target))
            case "NegativeObjectPropertyAssertion", [["ObjectInverseOf", name], subject, target]:
                yield from self._axioms(head, [name, target, subject])
            case "NegativeObjectPropertyAssertion", [name, subject, target]:
                yield ax.ClassAssertion(individual(subject), co.Not(concept(["ObjectHasValue", name, target])))
            case (("DataPropertyAssertion" | "NegativeDataPropertyAssertion"), [name, subject, value]):
                has_value = concept(["DataHasValue", name, value])
                yield ax.ClassAssertion(individual(subject), co.Not(has_value) if head[0] == "N" else has_value)
            case (("EquivalentClasses" | "DisjointClasses"), [_, *_]):
                if len(concepts := self._concepts(arguments)) > 1:
                    yield (ax.EquivalentClasses if head[0] == "E" else ax.DisjointClasses)(concepts)
            case "DisjointUnion", [name, *members] if members:
                yield ax.EquivalentClasses((concept(name), co.disjunction(self._concepts(members))))
                yield from self._axioms("DisjointClasses", members)
            case "SubObjectPropertyOf", [["ObjectPropertyChain", *chain], sup] if chain:
                yield ax.SubPropertyOf(tuple(map(role, chain)), role(sup))
            case "SubObjectPropertyOf", [sub, sup]:
                yield ax.SubPropertyOf((role(sub),), role(sup))
            case (("EquivalentObjectProperties" | "EquivalentDataProperties"), [name]):
                (role if "Object" in head else self._data_property)(name)
            case "EquivalentObjectProperties", [_, _, *_]:
                yield ax.EquivalentProperties(tuple(map(role, arguments)))
            case "TransitiveObjectProperty", [name]:
                yield ax.SubPropertyOf((role(name), role(name)), role(name))
            case "InverseObjectProperties", [str(one), str(other)]:
                # The pair has no order, and the syntaxes differ in which comes first.
                yield ax.InverseProperties(*sorted((role(one), role(other))))
            case "SymmetricObjectProperty", [str(name)]:
                yield ax.InverseProperties(role(name), name)
            case "ReflexiveObjectProperty", [name]:
                yield ax.Reflexive(role(name))
            case (("ObjectPropertyDomain" | "ObjectPropertyRange"), [name, filler]):
                yield (ax.Domain if head.endswith("Domain") else ax.Range)(role(name), concept(filler))
            case (("SameIndividual" | "DifferentIndividuals"), [_, *_]):
                if len(individuals := tuple(map(individual, arguments))) > 1:
                    yield (ax.SameIndividual if head[0] == "S" else ax.DifferentIndividuals)(individuals)
            case "Import", [str(iri)]:
                self.document.imports.append((iri, self._line))
            case _ if head in _UNSUPPORTED_AXIOMS:
                yield ax.Unsupported(head, self._opaque([head, *arguments]))
            case _ if head not in _NOT_LOGICAL:
                yield self._data_axiom(head, arguments)

    def _data_axiom(self, head: str, arguments: list[Any]) -> ax.Axiom:
        data_property = self._data_property
        match head, arguments:
            case "SubDataPropertyOf", [sub, sup]:
                return ax.SubDataPropertyOf(data_property(sub), data_property(sup))
            case "EquivalentDataProperties", [_, _, *_]:
                return ax.EquivalentDataProperties(tuple(map(data_property, arguments)))
            case "DataPropertyDomain", [name, filler]:
                return ax.DataDomain(data_property(name), self._concept(filler))
            case "FunctionalDataProperty", [name]:
                return ax.FunctionalDataProperty(data_property(name))
            case (("DataPropertyRange" | "DatatypeDefinition"), [str(name), filler]):
                ranges = self._ranges(filler)
                if ranges is None or len(ranges) != 1:
                    return ax.Unsupported(head, self._opaque([head, *arguments]))
                if head == "DatatypeDefinition":
                    return ax.DatatypeDefinition(name, ranges[0])
                return ax.DataPropertyRange(data_property(name), ranges[0])
            case "HasKey", [keyed, ["", *roles], ["", *names]]:
                return ax.HasKey(self._concept(keyed), tuple(map(self._role, roles)), tuple(map(data_property, names)))
        raise self._error(f"not a well-formed OWL axiom: {term_text([head, *arguments])[:200]}")
