"""Axioms. They are never changed once made; they are not frozen only because that triples their cost."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from elasp.logic.concepts import Concept, Renamer, rename, signature
from elasp.logic.names import Kind
from elasp.logic.values.data_ranges import DataRange


@dataclass(slots=True, unsafe_hash=True)
class SubClassOf:
    sub: Concept
    sup: Concept


@dataclass(slots=True, unsafe_hash=True)
class EquivalentClasses:
    concepts: tuple[Concept, ...]


@dataclass(slots=True, unsafe_hash=True)
class DisjointClasses:
    concepts: tuple[Concept, ...]


@dataclass(slots=True, unsafe_hash=True)
class SubPropertyOf:
    """A chain of one role is a plain inclusion; `r o r` under `r` is transitivity."""

    chain: tuple[str, ...]
    sup: str


@dataclass(slots=True, unsafe_hash=True)
class EquivalentProperties:
    roles: tuple[str, ...]


@dataclass(slots=True, unsafe_hash=True)
class InverseProperties:
    """It is used only between named individuals. A symmetric role is its own inverse."""

    first: str
    second: str


@dataclass(slots=True, unsafe_hash=True)
class Reflexive:
    role: str


@dataclass(slots=True, unsafe_hash=True)
class Domain:
    role: str
    concept: Concept


@dataclass(slots=True, unsafe_hash=True)
class Range:
    role: str
    concept: Concept


@dataclass(slots=True, unsafe_hash=True)
class SubDataPropertyOf:
    sub: str
    sup: str


@dataclass(slots=True, unsafe_hash=True)
class EquivalentDataProperties:
    properties: tuple[str, ...]


@dataclass(slots=True, unsafe_hash=True)
class DataDomain:
    property: str
    concept: Concept


@dataclass(slots=True, unsafe_hash=True)
class DataPropertyRange:
    property: str
    range: DataRange


@dataclass(slots=True, unsafe_hash=True)
class FunctionalDataProperty:
    property: str


@dataclass(slots=True, unsafe_hash=True)
class DatatypeDefinition:
    datatype: str
    range: DataRange


@dataclass(slots=True, unsafe_hash=True)
class HasKey:
    """Named instances of the concept that share a value of each role and property are the same individual."""

    concept: Concept
    roles: tuple[str, ...]
    properties: tuple[str, ...]


@dataclass(slots=True, unsafe_hash=True)
class ClassAssertion:
    """Also holds data assertions, as a `DataValue`, and negative assertions, under `Not`."""

    individual: str
    concept: Concept


@dataclass(slots=True, unsafe_hash=True)
class RoleAssertion:
    subject: str
    role: str
    object: str


@dataclass(slots=True, unsafe_hash=True)
class SameIndividual:
    individuals: tuple[str, ...]


@dataclass(slots=True, unsafe_hash=True)
class DifferentIndividuals:
    individuals: tuple[str, ...]


@dataclass(slots=True, unsafe_hash=True)
class Unsupported:
    """A logical axiom that no service uses, kept so that it can be counted and listed."""

    kind: str  # OWL's name for it, such as "DisjointObjectProperties"
    text: str


Axiom: TypeAlias = (
    SubClassOf
    | EquivalentClasses
    | DisjointClasses
    | SubPropertyOf
    | EquivalentProperties
    | InverseProperties
    | Reflexive
    | Domain
    | Range
    | SubDataPropertyOf
    | EquivalentDataProperties
    | DataDomain
    | DataPropertyRange
    | FunctionalDataProperty
    | DatatypeDefinition
    | HasKey
    | ClassAssertion
    | RoleAssertion
    | SameIndividual
    | DifferentIndividuals
    | Unsupported
)
ASSERTIONS = (ClassAssertion, RoleAssertion, SameIndividual, DifferentIndividuals)
DATA_AXIOMS = (
    SubDataPropertyOf,
    EquivalentDataProperties,
    DataDomain,
    DataPropertyRange,
    FunctionalDataProperty,
    DatatypeDefinition,
    HasKey,
)


def axiom_concepts(axiom: Axiom) -> tuple[Concept, ...]:
    if isinstance(axiom, SubClassOf):
        return axiom.sub, axiom.sup
    if isinstance(axiom, (EquivalentClasses, DisjointClasses)):
        return axiom.concepts
    return (axiom.concept,) if isinstance(axiom, (ClassAssertion, Domain, Range, DataDomain, HasKey)) else ()


def axiom_signature(axiom: Axiom) -> Iterator[tuple[Kind, str]]:
    for concept in axiom_concepts(axiom):
        yield from signature(concept)
    match axiom:
        case ClassAssertion(individual, _):
            yield Kind.INDIVIDUAL, individual
        case RoleAssertion(subject, role, target):
            yield from ((Kind.INDIVIDUAL, subject), (Kind.ROLE, role), (Kind.INDIVIDUAL, target))
        case SubPropertyOf(chain, sup):
            yield from ((Kind.ROLE, role) for role in (*chain, sup))
        case EquivalentProperties(roles):
            yield from ((Kind.ROLE, role) for role in roles)
        case InverseProperties(first, second):
            yield from ((Kind.ROLE, first), (Kind.ROLE, second))
        case Reflexive(role) | Domain(role, _) | Range(role, _):
            yield Kind.ROLE, role
        case SameIndividual(individuals) | DifferentIndividuals(individuals):
            yield from ((Kind.INDIVIDUAL, individual) for individual in individuals)
        case SubDataPropertyOf(sub, sup):
            yield from ((Kind.DATA_PROPERTY, sub), (Kind.DATA_PROPERTY, sup))
        case DataDomain(name, _) | DataPropertyRange(name, _) | FunctionalDataProperty(name):
            yield Kind.DATA_PROPERTY, name
        case EquivalentDataProperties(properties):
            yield from ((Kind.DATA_PROPERTY, name) for name in properties)
        case HasKey(_, roles, properties):
            yield from ((Kind.ROLE, role) for role in roles)
            yield from ((Kind.DATA_PROPERTY, name) for name in properties)


def rename_axiom(axiom: Axiom, renamer: Renamer) -> Axiom:
    match axiom:
        case ClassAssertion(individual, concept):
            return ClassAssertion(renamer(Kind.INDIVIDUAL, individual), rename(concept, renamer))
        case SubClassOf(sub, sup):
            return SubClassOf(rename(sub, renamer), rename(sup, renamer))
        case RoleAssertion(subject, role, target):
            return RoleAssertion(
                renamer(Kind.INDIVIDUAL, subject), renamer(Kind.ROLE, role), renamer(Kind.INDIVIDUAL, target)
            )
        case EquivalentClasses(concepts) | DisjointClasses(concepts):
            return type(axiom)(tuple(rename(concept, renamer) for concept in concepts))
        case SubPropertyOf(chain, sup):
            return SubPropertyOf(tuple(renamer(Kind.ROLE, role) for role in chain), renamer(Kind.ROLE, sup))
        case EquivalentProperties(roles):
            return EquivalentProperties(tuple(renamer(Kind.ROLE, role) for role in roles))
        case InverseProperties(first, second):
            return InverseProperties(renamer(Kind.ROLE, first), renamer(Kind.ROLE, second))
        case Reflexive(role):
            return Reflexive(renamer(Kind.ROLE, role))
        case Domain(role, concept) | Range(role, concept):
            return type(axiom)(renamer(Kind.ROLE, role), rename(concept, renamer))
        case SameIndividual(individuals) | DifferentIndividuals(individuals):
            return type(axiom)(tuple(renamer(Kind.INDIVIDUAL, name) for name in individuals))
    return _rename_data_axiom(axiom, renamer)


def _rename_data_axiom(axiom: Axiom, renamer: Renamer) -> Axiom:
    def renamed(name: str) -> str:
        return renamer(Kind.DATA_PROPERTY, name)

    match axiom:
        case SubDataPropertyOf(sub, sup):
            return SubDataPropertyOf(renamed(sub), renamed(sup))
        case EquivalentDataProperties(properties):
            return EquivalentDataProperties(tuple(map(renamed, properties)))
        case DataDomain(name, concept):
            return DataDomain(renamed(name), rename(concept, renamer))
        case DataPropertyRange(name, data_range):
            return DataPropertyRange(renamed(name), data_range)
        case FunctionalDataProperty(name):
            return FunctionalDataProperty(renamed(name))
        case HasKey(concept, roles, properties):
            own_roles = tuple(renamer(Kind.ROLE, role) for role in roles)
            return HasKey(rename(concept, renamer), own_roles, tuple(map(renamed, properties)))
    return axiom
