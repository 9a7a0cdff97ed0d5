"""A graph of triples, and what kind of thing each of its nodes is."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from elasp.formats.name_annotations import is_known_annotation
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.data_terms import is_built_in_datatype
from elasp.formats.owl.opaque import CHARACTERISTICS
from elasp.logic.names import OWL, RDF, RDFS, Kind
from elasp.logic.values.data_ranges import Literal


class Blank(NamedTuple):
    number: int


Node: TypeAlias = str | Blank
Triple: TypeAlias = tuple[Node, str, Node | Literal]

TYPE = RDF + "type"
SWRL = "http://www.w3.org/2003/11/swrl#"
DECLARATIONS = {
    OWL + "Class": "Class",
    RDFS + "Class": "Class",
    RDFS + "Datatype": "Datatype",
    OWL + "DataRange": "Datatype",
    OWL + "ObjectProperty": "ObjectProperty",
    OWL + "DatatypeProperty": "DataProperty",
    OWL + "AnnotationProperty": "AnnotationProperty",
    OWL + "OntologyProperty": "AnnotationProperty",
    OWL + "NamedIndividual": "NamedIndividual",
}
CHARACTERISTIC_TYPES = {f"{OWL}{name}Property": name for name in (*CHARACTERISTICS, "Transitive", "Reflexive")}
CLASS_AXIOMS = {
    RDFS + "subClassOf": "SubClassOf",
    OWL + "equivalentClass": "EquivalentClasses",
    OWL + "disjointWith": "DisjointClasses",
}
PROPERTY_AXIOMS = {
    RDFS + "subPropertyOf": "Sub{}PropertyOf",
    OWL + "equivalentProperty": "Equivalent{}Properties",
    OWL + "propertyDisjointWith": "Disjoint{}Properties",
    OWL + "inverseOf": "InverseObjectProperties",
    RDFS + "domain": "{}PropertyDomain",
    RDFS + "range": "{}PropertyRange",
}
GROUPS = frozenset(OWL + name for name in ("AllDisjointClasses", "AllDifferent", "AllDisjointProperties"))
DEPRECATIONS = frozenset({OWL + "DeprecatedClass", OWL + "DeprecatedProperty"})
STRUCTURE_TYPES = frozenset(
    [OWL + name for name in ("Ontology", "Axiom", "Annotation", "Restriction", "NegativePropertyAssertion")]
    + [*GROUPS, *CHARACTERISTIC_TYPES, *DEPRECATIONS, RDF + "Property", RDF + "Statement", SWRL + "Imp"]
)
_SCHEMA_TYPES = STRUCTURE_TYPES | DECLARATIONS.keys() - {OWL + "NamedIndividual"}
_SCHEMA_PREDICATES = frozenset({*CLASS_AXIOMS, *PROPERTY_AXIOMS})
# These give away an ontology, or a part of an axiom, whose type was left out.
_STRUCTURE_PREDICATES = frozenset(OWL + name for name in ("imports", "versionIRI", "annotatedSource", "onProperty"))
_ENTITIES = ("NamedIndividual", "Class", "Datatype", "ObjectProperty", "DataProperty", "AnnotationProperty")
# Only an object property can have these types.
_OBJECT_PROPERTY_TYPES = frozenset(
    f"{OWL}{name}Property"
    for name in ("Transitive", "Symmetric", "Asymmetric", "Reflexive", "Irreflexive", "InverseFunctional")
)
_PROPERTIES = ("ObjectProperty", "DataProperty", "AnnotationProperty")
_PROPERTY_LINKS = (RDFS + "subPropertyOf", OWL + "equivalentProperty", OWL + "propertyDisjointWith")
_DATA_RANGE_PARTS = (OWL + "onDatatype", OWL + "datatypeComplementOf")


class MalformedError(Exception):
    pass


class Graph:
    def __init__(self, triples: Iterable[Triple], document: OwlDocument) -> None:
        self.statements: dict[Node, dict[str, list[Any]]] = {}
        self._document = document
        self._families: dict[Node, str] = {}
        self._datatypes: dict[Node, bool] = {}
        declared = document.declared_here.names
        for subject, predicate, value in triples:
            self.statements.setdefault(subject, {}).setdefault(predicate, []).append(value)
            if predicate == TYPE and value in DECLARATIONS and isinstance(subject, str):
                declared[DECLARATIONS[str(value)]].add(subject)

    def values(self, node: Any, predicate: str) -> list[Any]:
        return self.statements.get(node, {}).get(predicate, [])

    def one(self, node: Any, predicate: str) -> Any:
        values = set(self.values(node, predicate))
        if len(values) != 1:
            raise MalformedError
        return values.pop()

    def members(self, node: Any) -> list[Any]:
        members: list[Any] = []
        while node != RDF + "nil":
            if len(members) > len(self.statements):
                raise MalformedError
            members.append(self.one(node, RDF + "first"))
            node = self.one(node, RDF + "rest")
        return members

    def is_datatype(self, node: Any) -> bool:
        if node not in self._datatypes:
            self._datatypes[node] = self._is_datatype(node)
        return self._datatypes[node]

    def _is_datatype(self, node: Any, depth: int = 0) -> bool:
        statements = self.statements.get(node, {})
        if not statements.keys().isdisjoint(_DATA_RANGE_PARTS):
            return True
        if isinstance(node, str):
            return is_built_in_datatype(node) or self._document.entity(node, ("Datatype", "Class"), "Class") != "Class"
        entities = {DECLARATIONS.get(each) for each in statements.get(TYPE, ())}
        if "Datatype" in entities:
            return True
        # Before OWL 2, and by hand, the type is often left out or given as a class.
        lists = (each for name in ("oneOf", "unionOf", "intersectionOf") for each in statements.get(OWL + name, ()))
        firsts = [first for each in lists for first in self.values(each, RDF + "first")][:1]
        return any(isinstance(each, Literal) or (depth < 9 and self._is_datatype(each, depth + 1)) for each in firsts)

    def is_schema(self, node: Node) -> bool:
        """Whether its own triples make it a class, a property, an ontology or a part of an axiom."""
        statements = self.statements.get(node, {})
        if not _SCHEMA_TYPES.isdisjoint(statements.get(TYPE, ())):
            return True
        return not (_SCHEMA_PREDICATES.isdisjoint(statements) and _STRUCTURE_PREDICATES.isdisjoint(statements))

    def may_be_individual(self, node: Node) -> bool:
        """On anything else, an undeclared property is an annotation."""
        types = self.values(node, TYPE)
        if OWL + "NamedIndividual" in types:
            return True
        if self.is_schema(node):
            return False
        if types or isinstance(node, Blank):
            return True
        return self._document.entity(node, _ENTITIES, "NamedIndividual") == "NamedIndividual"

    def is_used_as_individual(self, node: Node) -> bool:
        """By the axioms that have been read so far."""
        name = self._document.blank_name(str(node.number)) if isinstance(node, Blank) else node
        return name in self._document.names[Kind.INDIVIDUAL]

    def family(self, node: Any) -> str:
        """`Object`, `Data` or `Annotation`."""
        if node not in self._families:
            entity = "ObjectProperty"
            if isinstance(node, str):
                own = self._document.declared_here.entity(node, _PROPERTIES)
                entity = own or self._document.entity(node, _PROPERTIES, self._guess(node))
            self._families[node] = entity.removesuffix("Property")
        return self._families[node]

    def is_declared_property(self, name: str) -> bool:
        return bool(self._document.entity(name, _PROPERTIES, ""))

    def _guess(self, name: str) -> str:
        """By its own use, or else by that of the nearest property that it is related to."""
        if not _OBJECT_PROPERTY_TYPES.isdisjoint(self.values(name, TYPE)):
            return "ObjectProperty"
        uses = self._evidence[0]
        for each in self.related(name):
            if each != name and (declared := self._document.entity(each, _PROPERTIES, "")):
                return declared
            if is_known_annotation(each):
                return "AnnotationProperty"
            if each in uses:
                return uses[each]
        return "ObjectProperty"

    def related(self, name: str) -> Iterator[str]:
        """The property, and those that axioms relate it to, nearest first."""
        links = self._evidence[1]
        related, seen = [name], {name}
        for each in related:  # grows
            yield each
            related += [other for other in links.get(each, ()) if other not in seen]
            seen.update(links.get(each, ()))

    @functools.cached_property
    def _evidence(self) -> tuple[dict[str, str], dict[str, list[str]]]:
        """What each property's values say of it, and the properties that axioms relate it to."""
        uses: dict[Any, str] = {}
        links: dict[str, list[str]] = {}

        def note(name: Any, is_data: bool) -> None:
            if uses.get(name) != "ObjectProperty":
                uses[name] = "DataProperty" if is_data else "ObjectProperty"

        for subject, statements in self.statements.items():
            for predicate, values in statements.items():
                value = values[0]
                note(predicate, isinstance(value, Literal))
                if predicate == RDFS + "range":
                    note(subject, self.is_datatype(value))
                elif predicate in (OWL + "hasValue", OWL + "someValuesFrom", OWL + "allValuesFrom"):
                    for name in statements.get(OWL + "onProperty", ()):
                        note(name, isinstance(value, Literal) or self.is_datatype(value))
                elif predicate in _PROPERTY_LINKS and isinstance(subject, str):
                    for other in (each for each in values if isinstance(each, str)):
                        links.setdefault(subject, []).append(other)
                        links.setdefault(other, []).append(subject)
        return uses, links
