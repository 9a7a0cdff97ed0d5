"""A document in OWL's own structure, which each syntax then spells."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from elasp.common.wording import count, listing
from elasp.errors import UnsupportedError
from elasp.formats.name_annotations import DEPRECATED, annotations_of
from elasp.formats.owl.terms import CARDINALITIES, DECLARED_KINDS, Term
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, NOTHING, OWL, STANDARD_PREFIXES, XSD, Kind, is_iri, to_iri
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import FACETS, DataRange, Datatype, Literal

ANONYMOUS = "AnonymousIndividual"
_RESERVED = tuple(STANDARD_PREFIXES.values())
_UNDECLARED = BUILT_IN | {OWL + "topDataProperty", OWL + "bottomDataProperty"}
_CARDINALITY_HEADS = {bound: head for head, bound in CARDINALITIES.items()}
_ENTITY_TYPES = {kind: entity_type for entity_type, kind in DECLARED_KINDS.items()}


class Entity(NamedTuple):
    # OWL/XML's name for it, such as "Class".
    type: str
    # For an anonymous individual, its node id.
    iri: str


def is_reserved(iri: str) -> bool:
    return iri.startswith(_RESERVED)


class Structure:
    """A term's arguments are terms, entities, literals and counts. A term without a head is a plain group."""

    def __init__(self, document: Document) -> None:
        self._entities: dict[tuple[str, str], Entity] = {}
        # The name behind each IRI.
        self._names: dict[str, str] = {}
        declared = [
            self._entity(entity_type, name)
            for entity_type, kind in DECLARED_KINDS.items()
            for name in document.names[kind]
            if name not in _UNDECLARED
        ]
        annotations = [self._annotation(document, *each) for each in annotations_of(document)]
        axioms = [self._axiom(each) for axiom in document.axioms for each in without_repeats(axiom)]
        # Those in use, the built-in ones too.
        self.entities = list(self._entities.values())
        declared += sorted(
            each
            for each in self.entities
            if each.type in ("AnnotationProperty", "Datatype") and not is_reserved(each.iri)
        )
        declarations: list[Term] = [["Declaration", each] for each in declared if each.type != ANONYMOUS]
        self.terms = declarations + annotations + axioms
        if escaped := [iri for iri, name in self._names.items() if iri != name and is_iri(name)]:
            document.warnings.append(
                f"{Path(document.source).name}: {count(len(escaped), 'IRI')} held characters that no IRI may hold, "
                f"which were percent-encoded: {listing(escaped)}"
            )

    def refuse_puns(self, *types: str) -> None:
        """For a syntax that tells these types of entity apart by their declarations alone."""
        seen: dict[str, str] = {}
        for each in self.entities:
            if each.type in types and seen.setdefault(each.iri, each.type) != each.type:
                raise UnsupportedError(
                    f"this syntax cannot tell the {seen[each.iri]} {self._names[each.iri]} from the {each.type} "
                    "of that name; rename one, or use .ofn or .owx"
                )

    def _entity(self, entity_type: str, name: str) -> Entity:
        entity = self._entities.get((entity_type, name))
        if entity is None:
            if entity_type == "NamedIndividual" and name.startswith("_:"):
                entity = Entity(ANONYMOUS, f"i{len(self._entities)}")
            else:
                entity = Entity(entity_type, to_iri(name))
                if (other := self._names.setdefault(entity.iri, name)) != name:
                    raise UnsupportedError(f"`{other}` and `{name}` would both become <{entity.iri}>; rename one")
            self._entities[entity_type, name] = entity
        return entity

    def _role(self, name: str) -> Entity:
        return self._entity("ObjectProperty", name)

    def _individual(self, name: str) -> Entity:
        return self._entity("NamedIndividual", name)

    def _property(self, name: str) -> Entity:
        return self._entity("DataProperty", name)

    def _literal(self, lexical: str, datatype: str) -> Literal:
        return Literal(lexical, datatype if datatype[0] == "@" else self._entity("Datatype", datatype).iri)

    def _annotation(self, document: Document, annotation: str, name: str, text: str) -> Term:
        subject = self._entity(_ENTITY_TYPES[min(document.kinds_of(name), default=Kind.CLASS)], name)
        value = self._literal(text, XSD + "boolean") if annotation == DEPRECATED else Literal(text)
        return ["AnnotationAssertion", self._entity("AnnotationProperty", annotation), subject, value]

    def _range(self, data_range: DataRange) -> Any:
        def term(part: Datatype | Literal) -> Any:
            if isinstance(part, Literal):
                return ["DataOneOf", self._literal(*part)]
            datatype = self._entity("Datatype", part.iri)
            facets = [["FacetRestriction", FACETS[sign], self._literal(*bound)] for sign, bound in part.facets]
            return ["DatatypeRestriction", datatype, *facets] if facets else datatype

        parts = [term(part) for part in dict.fromkeys(data_range)]
        return ["DataIntersectionOf", *parts] if len(parts) > 1 else parts[0]

    def _concepts(self, concepts: Iterable[Concept]) -> list[Any]:
        return [self._concept(concept) for concept in concepts]

    def _concept(self, concept: Concept) -> Any:
        match concept:
            case str():
                return self._entity("Class", concept)
            case co.And(operands):
                return ["ObjectIntersectionOf", *self._concepts(operands)]
            case co.Or(operands):
                return ["ObjectUnionOf", *self._concepts(operands)]
            case co.Not(operand):
                return ["ObjectComplementOf", self._concept(operand)]
            case co.Some(role, co.Nominal(individual)):
                return ["ObjectHasValue", self._role(role), self._individual(individual)]
            case co.Some(role, filler):
                return ["ObjectSomeValuesFrom", self._role(role), self._concept(filler)]
            case co.Only(role, filler):
                return ["ObjectAllValuesFrom", self._role(role), self._concept(filler)]
            case co.Cardinality(role, bound, number, filler):
                return [_CARDINALITY_HEADS[bound], number, self._role(role), self._concept(filler)]
            case co.Nominal(individual):
                return ["ObjectOneOf", self._individual(individual)]
            case co.HasSelf(role):
                return ["ObjectHasSelf", self._role(role)]
            case co.DataValue(name, lexical, datatype):
                return ["DataHasValue", self._property(name), self._literal(lexical, datatype)]
            case co.DataSome(name, data_range):
                return ["DataSomeValuesFrom", self._property(name), self._range(data_range)]
        raise ValueError(f"{concept.construct} cannot be written")

    def _axiom(self, axiom: ax.Axiom) -> Term:
        head, role, individual = type(axiom).__name__, self._role, self._individual
        match axiom:
            case ax.SubClassOf() | ax.EquivalentClasses() | ax.DisjointClasses():
                return [head, *self._concepts(ax.axiom_concepts(axiom))]
            case ax.ClassAssertion(subject, co.DataValue() as value):
                _, data_property, literal = self._concept(value)
                return ["DataPropertyAssertion", data_property, individual(subject), literal]
            case ax.ClassAssertion(subject, concept):
                return [head, self._concept(concept), individual(subject)]
            case ax.RoleAssertion(subject, name, target):
                return ["ObjectPropertyAssertion", role(name), individual(subject), individual(target)]
            case ax.SameIndividual(names) | ax.DifferentIndividuals(names):
                return [head, *map(individual, names)]
            case ax.SubPropertyOf(chain, sup) if chain == (sup, sup):
                return ["TransitiveObjectProperty", role(sup)]
            case ax.SubPropertyOf(chain, sup):
                sub = ["ObjectPropertyChain", *map(role, chain)] if len(chain) > 1 else role(chain[0])
                return ["SubObjectPropertyOf", sub, role(sup)]
            case ax.EquivalentProperties(names):
                return ["EquivalentObjectProperties", *map(role, names)]
            case ax.InverseProperties(first, second) if first == second:
                return ["SymmetricObjectProperty", role(first)]
            case ax.InverseProperties(first, second):
                return ["InverseObjectProperties", role(first), role(second)]
            case ax.Reflexive(name):
                return ["ReflexiveObjectProperty", role(name)]
            case ax.Domain(name, concept) | ax.Range(name, concept):
                return [f"ObjectProperty{head}", role(name), self._concept(concept)]
            case ax.SubDataPropertyOf(name, sup):
                return [head, self._property(name), self._property(sup)]
            case ax.EquivalentDataProperties(names):
                return [head, *map(self._property, names)]
            case ax.DataDomain(name, concept):
                return ["DataPropertyDomain", self._property(name), self._concept(concept)]
            case ax.DataPropertyRange(name, data_range):
                return [head, self._property(name), self._range(data_range)]
            case ax.FunctionalDataProperty(name):
                return [head, self._property(name)]
            case ax.DatatypeDefinition(name, data_range):
                return [head, self._entity("Datatype", name), self._range(data_range)]
            case ax.HasKey(concept, roles, names):
                return [head, self._concept(concept), ["", *map(role, roles)], ["", *map(self._property, names)]]
        raise ValueError(f"{axiom} cannot be written")


def without_repeats(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    """OWL takes the members of an axiom as a set, so what a repeated one implies has to be said outright."""
    if isinstance(axiom, ax.DisjointClasses):
        members: dict[Hashable, Concept] = {}
        for concept in axiom.concepts:
            if (key := _unordered(concept)) in members:
                yield ax.SubClassOf(concept, NOTHING)
            members.setdefault(key, concept)
        yield from [ax.DisjointClasses(tuple(members.values()))] * (len(members) > 1)
    elif isinstance(axiom, ax.DifferentIndividuals) and len(set(axiom.individuals)) < len(axiom.individuals):
        yield ax.ClassAssertion(axiom.individuals[0], NOTHING)
    else:
        yield axiom


def _unordered(concept: Concept) -> Hashable:
    if not co.children(concept):
        return concept
    outermost = [getattr(concept, field, None) for field in ("role", "bound", "count")]
    return type(concept), *outermost, frozenset(map(_unordered, co.children(concept)))
