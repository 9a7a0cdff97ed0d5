"""OWL's mapping from axioms to RDF graphs."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any, TypeAlias

from elasp.errors import UnsupportedError
from elasp.formats.owl.terms import Term
from elasp.formats.owl.writing.structure import ANONYMOUS, Entity, Structure, is_reserved
from elasp.logic.names import NOTHING, OWL, RDF, RDFS, THING, XSD
from elasp.logic.values.data_ranges import Literal

# A node is an IRI, or a blank node's id after `_:`. Each subject has its predicates and objects.
Graph: TypeAlias = dict[str, list[tuple[str, str | Literal]]]

_TYPE = RDF + "type"
_DECLARED_TYPES = {"DataProperty": OWL + "DatatypeProperty", "Datatype": RDFS + "Datatype"}
_CHARACTERISTICS = {
    "TransitiveObjectProperty": OWL + "TransitiveProperty",
    "ReflexiveObjectProperty": OWL + "ReflexiveProperty",
    "SymmetricObjectProperty": OWL + "SymmetricProperty",
    "FunctionalDataProperty": OWL + "FunctionalProperty",
}
# The axioms that link each argument to the next.
_LINKS = {
    "SubClassOf": RDFS + "subClassOf",
    **dict.fromkeys(("EquivalentClasses", "DatatypeDefinition"), OWL + "equivalentClass"),
    "DisjointClasses": OWL + "disjointWith",
    **dict.fromkeys(("SubObjectPropertyOf", "SubDataPropertyOf"), RDFS + "subPropertyOf"),
    **dict.fromkeys(("EquivalentObjectProperties", "EquivalentDataProperties"), OWL + "equivalentProperty"),
    **dict.fromkeys(("ObjectPropertyDomain", "DataPropertyDomain"), RDFS + "domain"),
    **dict.fromkeys(("ObjectPropertyRange", "DataPropertyRange"), RDFS + "range"),
    "InverseObjectProperties": OWL + "inverseOf",
    "SameIndividual": OWL + "sameAs",
    "DifferentIndividuals": OWL + "differentFrom",
}
_GROUPS = {"DisjointClasses": OWL + "AllDisjointClasses", "DifferentIndividuals": OWL + "AllDifferent"}
_CONNECTIVES = {
    "ObjectIntersectionOf": (OWL + "Class", OWL + "intersectionOf"),
    "ObjectUnionOf": (OWL + "Class", OWL + "unionOf"),
    "ObjectOneOf": (OWL + "Class", OWL + "oneOf"),
    "DataIntersectionOf": (RDFS + "Datatype", OWL + "intersectionOf"),
    "DataOneOf": (RDFS + "Datatype", OWL + "oneOf"),
}
_RESTRICTIONS = {
    **dict.fromkeys(("ObjectSomeValuesFrom", "DataSomeValuesFrom"), OWL + "someValuesFrom"),
    **dict.fromkeys(("ObjectHasValue", "DataHasValue"), OWL + "hasValue"),
    "ObjectAllValuesFrom": OWL + "allValuesFrom",
    "ObjectMinCardinality": OWL + "minQualifiedCardinality",
    "ObjectMaxCardinality": OWL + "maxQualifiedCardinality",
    "ObjectExactCardinality": OWL + "qualifiedCardinality",
}


def graph_of(structure: Structure, can_be_predicate: Callable[[str], bool]) -> Graph:
    structure.refuse_puns("ObjectProperty", "DataProperty", "AnnotationProperty")
    structure.refuse_puns("Class", "Datatype")
    mapping = _Mapping(can_be_predicate)
    for term in structure.terms:
        mapping.add(term)
    return mapping.graph


class _Mapping:
    def __init__(self, can_be_predicate: Callable[[str], bool]) -> None:
        self.graph: Graph = {}
        self._can_be_predicate = can_be_predicate
        self._blank((_TYPE, OWL + "Ontology"))

    def _state(self, subject: Any, predicate: str, value: str | Literal) -> None:
        self.graph.setdefault(self._node(subject), []).append((predicate, value))

    def _blank(self, *statements: tuple[str, str | Literal]) -> str:
        node = f"_:b{len(self.graph)}"
        self.graph[node] = list(statements)
        return node

    def _list(self, terms: list[Any]) -> str:
        rest = RDF + "nil"
        for node in reversed([self._node(each) for each in terms]):
            rest = self._blank((RDF + "first", node), (RDF + "rest", rest))
        return rest

    def _restriction(self, name: Entity, *statements: tuple[str, str | Literal]) -> str:
        return self._blank((_TYPE, OWL + "Restriction"), (OWL + "onProperty", name.iri), *statements)

    def _node(self, term: Any) -> Any:
        match term:
            case Entity(entity_type, iri):
                return f"_:{iri}" if entity_type == ANONYMOUS else iri
            case Literal():
                return term
            case [head, *members] if head in _CONNECTIVES:
                rdf_type, predicate = _CONNECTIVES[head]
                return self._blank((_TYPE, rdf_type), (predicate, self._list(members)))
            case [head, name, filler] if head in _RESTRICTIONS:
                return self._restriction(name, (_RESTRICTIONS[head], self._node(filler)))
            case [head, int(number), role, filler]:
                bound = Literal(str(number), XSD + "nonNegativeInteger")
                return self._restriction(role, (_RESTRICTIONS[head], bound), (OWL + "onClass", self._node(filler)))
            case ["ObjectHasSelf", role]:
                return self._restriction(role, (OWL + "hasSelf", Literal("true", XSD + "boolean")))
            case ["ObjectComplementOf", operand]:
                return self._blank((_TYPE, OWL + "Class"), (OWL + "complementOf", self._node(operand)))
            case ["FacetRestriction", facet, bound]:
                return self._blank((facet, bound))
        _, datatype, *facets = term
        return self._blank(
            (_TYPE, RDFS + "Datatype"),
            (OWL + "onDatatype", datatype.iri),
            (OWL + "withRestrictions", self._list(facets)),
        )

    def add(self, term: Term) -> None:
        match term:
            case ["Declaration", entity]:
                self._state(entity, _TYPE, _DECLARED_TYPES.get(entity.type, OWL + entity.type))
            case ["AnnotationAssertion", annotation, subject, value]:
                self._state(subject, annotation.iri, value)
            case ["ClassAssertion", Entity(_, iri), _] if is_reserved(iri) and iri not in (THING, NOTHING):
                raise UnsupportedError(f"RDF reserves <{iri}>, so it cannot be an individual's class; use .ofn or .owx")
            case ["ClassAssertion", concept, subject]:
                self._state(subject, _TYPE, self._node(concept))
            case ["ObjectPropertyAssertion" | "DataPropertyAssertion", name, subject, value]:
                if self._can_be_predicate(name.iri) and not is_reserved(name.iri):
                    self._state(subject, name.iri, self._node(value))
                else:
                    self._state(subject, _TYPE, self._restriction(name, (OWL + "hasValue", self._node(value))))
            case ["SubObjectPropertyOf", ["ObjectPropertyChain", *chain], role]:
                self._state(role, OWL + "propertyChainAxiom", self._list(chain))
            case ["HasKey", concept, [_, *roles], [_, *properties]]:
                self._state(concept, OWL + "hasKey", self._list(roles + properties))
            case [head, name] if head in _CHARACTERISTICS:
                self._state(name, _TYPE, _CHARACTERISTICS[head])
            case [head, *members] if head in _GROUPS and len(members) > 2:
                self._blank((_TYPE, _GROUPS[head]), (OWL + "members", self._list(members)))
            case [head, *members]:
                for first, second in itertools.pairwise(members):
                    self._state(first, _LINKS[head], self._node(second))
