"""OWL's mapping from RDF graphs to axioms.

py-horned-owl's drops the triples that it cannot place without a word, and needs every name declared,
which files with absent imports do not do. Here each such triple is counted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from elasp.errors import InputError
from elasp.formats.name_annotations import USED_ANNOTATIONS
from elasp.formats.owl.opaque import CHARACTERISTICS, term_text
from elasp.formats.owl.terms import MAX_TERM_DEPTH, Builder, Term
from elasp.logic.axioms import Unsupported
from elasp.logic.concepts import NESTING_MESSAGE, make_room
from elasp.logic.data_ranges import Literal
from elasp.logic.names import NOTHING, OWL, RDF, RDFS, THING, XSD
from elasp.logic.ontology import Document


class Blank(NamedTuple):
    number: int


Node: TypeAlias = str | Blank
Triple: TypeAlias = tuple[Node, str, Node | Literal]

_TYPE = RDF + "type"
_SWRL = "http://www.w3.org/2003/11/swrl#"
_RESERVED = (RDF, RDFS, OWL, XSD, _SWRL)
_ANNOTATION_VOCABULARIES = (
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.org/dc/",
    "http://www.w3.org/2004/02/skos/core#",
)
_BUILT_IN_ANNOTATIONS = frozenset(
    [RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("deprecated", "versionInfo", "priorVersion", "incompatibleWith")]
    + [OWL + "backwardCompatibleWith"]
)
_DECLARATIONS = {
    OWL + "Class": "Class",
    RDFS + "Class": "Class",
    OWL + "ObjectProperty": "ObjectProperty",
    OWL + "DatatypeProperty": "DataProperty",
    OWL + "NamedIndividual": "NamedIndividual",
}
_CHARACTERISTICS = {f"{OWL}{name}Property": name for name in (*CHARACTERISTICS, "Transitive", "Reflexive")}
_CLASS_AXIOMS = {
    RDFS + "subClassOf": "SubClassOf",
    OWL + "equivalentClass": "EquivalentClasses",
    OWL + "disjointWith": "DisjointClasses",
}
_PROPERTY_AXIOMS = {
    RDFS + "subPropertyOf": "Sub{}PropertyOf",
    OWL + "equivalentProperty": "Equivalent{}Properties",
    OWL + "propertyDisjointWith": "Disjoint{}Properties",
    OWL + "inverseOf": "InverseObjectProperties",
    RDFS + "domain": "{}PropertyDomain",
    RDFS + "range": "{}PropertyRange",
}
_CONNECTIVES = {OWL + name: name[0].upper() + name[1:] for name in ("intersectionOf", "unionOf", "oneOf")}
_CARDINALITIES = {
    OWL + predicate: bound
    for bound, predicates in {
        "Min": ("minCardinality", "minQualifiedCardinality"),
        "Max": ("maxCardinality", "maxQualifiedCardinality"),
        "Exact": ("cardinality", "qualifiedCardinality"),
    }.items()
    for predicate in predicates
}
_DEFINING = frozenset({*_CONNECTIVES, OWL + "complementOf", OWL + "onProperty"})
_METADATA_TYPES = frozenset(
    [OWL + name for name in ("Ontology", "Axiom", "Annotation", "AnnotationProperty")] + [_SWRL + "Imp"]
)


class _MalformedError(Exception):
    pass


def read_triples(triples: Iterable[Triple], source: str) -> Document:
    return _Mapping(triples, source).read()


class _Mapping:
    def __init__(self, triples: Iterable[Triple], source: str) -> None:
        self._builder = Builder(source)
        self._graph: dict[Node, dict[str, list[Any]]] = {}
        for subject, predicate, value in triples:
            self._graph.setdefault(subject, {}).setdefault(predicate, []).append(value)
        self._depth = 0

    def read(self) -> Document:
        for subject, statements in self._graph.items():
            for predicate, values in statements.items():
                for value in dict.fromkeys(values):
                    self._depth = 0
                    try:
                        for term in list(self._terms(subject, predicate, value)):
                            self._builder.add(term)
                    except _MalformedError:
                        parts = ("[…]" if isinstance(n, Blank) else term_text(n) for n in (subject, predicate, value))
                        self._builder.document.add(Unsupported("RDF that is not OWL", " ".join(parts)))
        return self._builder.finish()

    def _values(self, node: Any, predicate: str) -> list[Any]:
        return self._graph.get(node, {}).get(predicate, [])

    def _one(self, node: Any, predicate: str) -> Any:
        values = set(self._values(node, predicate))
        if len(values) != 1:
            raise _MalformedError
        return values.pop()

    def _is_a(self, node: Any, rdf_type: str) -> bool:
        return rdf_type in self._values(node, _TYPE)

    def _list(self, node: Any) -> list[Any]:
        members: list[Any] = []
        while node != RDF + "nil":
            if len(members) > len(self._graph):
                raise _MalformedError
            members.append(self._one(node, RDF + "first"))
            node = self._one(node, RDF + "rest")
        return members

    def _is_datatype(self, node: Any) -> bool:
        built_in = isinstance(node, str) and node.startswith((XSD, RDF, RDFS + "Literal", OWL + "r"))
        return built_in or self._is_a(node, RDFS + "Datatype")

    def _family(self, node: Any) -> str:
        if self._is_a(node, OWL + "ObjectProperty"):
            return "Object"
        if self._is_a(node, OWL + "DatatypeProperty"):
            return "Data"
        known = isinstance(node, str) and (
            node in _BUILT_IN_ANNOTATIONS or node in USED_ANNOTATIONS or node.startswith(_ANNOTATION_VOCABULARIES)
        )
        if known or self._is_a(node, OWL + "AnnotationProperty"):
            return "Annotation"
        return "Data" if any(map(self._is_datatype, self._values(node, RDFS + "range"))) else "Object"

    def _property(self, node: Any) -> Any:
        if isinstance(node, Blank):
            node = self._one(node, OWL + "inverseOf")
            return ["ObjectInverseOf", self._named(node)]
        return self._named(node)

    def _named(self, node: Any) -> str:
        if not isinstance(node, str):
            raise _MalformedError
        return node

    def _individual(self, node: Any) -> str:
        return self._builder.anonymous(str(node.number)) if isinstance(node, Blank) else self._named(node)

    def _class(self, node: Any) -> Any:
        return self._expression(node) if isinstance(node, Blank) else self._named(node)

    def _data_range(self, node: Any, depth: int = 0) -> Any:
        statements = self._graph.get(node, {})
        if not isinstance(node, Blank):
            return self._named(node)
        if depth > 100:
            raise _MalformedError
        if OWL + "onDatatype" in statements:
            term: Term = ["DatatypeRestriction", self._named(self._one(node, OWL + "onDatatype"))]
            for facet in self._list(self._one(node, OWL + "withRestrictions")):
                for name, values in self._graph.get(facet, {}).items():
                    term += [name, values[0]] if isinstance(values[0], Literal) else []
            return term
        if OWL + "datatypeComplementOf" in statements:
            return ["DataComplementOf", self._data_range(self._one(node, OWL + "datatypeComplementOf"), depth + 1)]
        for connective, name in _CONNECTIVES.items():
            if connective in statements:
                members = self._list(self._one(node, connective))
                return [
                    "Data" + name,
                    *(members if name == "OneOf" else [self._data_range(n, depth + 1) for n in members]),
                ]
        raise _MalformedError

    def _expression(self, node: Node) -> Term:
        self._depth += 1
        if self._depth > MAX_TERM_DEPTH:
            raise InputError(NESTING_MESSAGE + ", or contains itself", self._builder.document.source)
        make_room(self._depth)
        statements = self._graph.get(node, {})
        term: Term
        if OWL + "onProperty" in statements:
            term = self._restriction(node, statements)
        elif OWL + "complementOf" in statements:
            term = ["ObjectComplementOf", self._class(self._one(node, OWL + "complementOf"))]
        elif connective := next((each for each in _CONNECTIVES if each in statements), None):
            member = self._individual if connective == OWL + "oneOf" else self._class
            members = [member(each) for each in self._list(self._one(node, connective))]
            empty = THING if connective == OWL + "intersectionOf" else NOTHING
            term = ["Object" + _CONNECTIVES[connective], *members] if members else ["ObjectUnionOf", empty]
        else:
            raise _MalformedError
        self._depth -= 1
        return term

    def _restriction(self, node: Node, statements: dict[str, list[Any]]) -> Term:
        role = self._property(self._one(node, OWL + "onProperty"))
        is_data = isinstance(role, str) and self._family(role) == "Data"
        for predicate, (value, *_) in statements.items():
            if predicate in (OWL + "someValuesFrom", OWL + "allValuesFrom"):
                name = "SomeValuesFrom" if predicate == OWL + "someValuesFrom" else "AllValuesFrom"
                if is_data or self._is_datatype(value):
                    return [f"Data{name}", role, self._data_range(value)]
                return [f"Object{name}", role, self._class(value)]
            if predicate == OWL + "hasValue":
                if isinstance(value, Literal):
                    return ["DataHasValue", self._named(role), value]
                return ["ObjectHasValue", role, self._individual(value)]
            if predicate == OWL + "hasSelf":
                return ["ObjectHasSelf", role]
            if predicate in _CARDINALITIES and isinstance(value, Literal) and value.lexical.strip().isdecimal():
                ranges = [self._data_range(each) for each in statements.get(OWL + "onDataRange", ())]
                head = f"{'Data' if is_data or ranges else 'Object'}{_CARDINALITIES[predicate]}Cardinality"
                classes = [self._class(each) for each in statements.get(OWL + "onClass", [])[:1]]
                return [head, int(value.lexical[:18]), role, *ranges, *classes]
        raise _MalformedError

    def _terms(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        if predicate == _TYPE:
            yield from self._typed(subject, value)
        elif predicate in _CLASS_AXIOMS:
            if self._is_datatype(subject):
                yield ["DatatypeDefinition", self._data_range(subject), self._data_range(value)]
            else:
                yield [_CLASS_AXIOMS[predicate], self._class(subject), self._class(value)]
        elif predicate in _PROPERTY_AXIOMS:
            yield from self._property_axiom(subject, predicate, value)
        elif predicate == OWL + "propertyChainAxiom":
            if not (chain := [self._property(each) for each in self._list(value)]):
                raise _MalformedError
            yield ["SubObjectPropertyOf", ["ObjectPropertyChain", *chain], self._property(subject)]
        elif predicate == OWL + "disjointUnionOf":
            yield [
                "DisjointUnion",
                self._class(subject),
                *([self._class(n) for n in self._list(value)] or [NOTHING]),
            ]
        elif predicate == OWL + "hasKey":
            keys = self._list(value)
            data = [each for each in keys if self._family(each) == "Data"]
            roles = [self._property(each) for each in keys if each not in data]
            yield ["HasKey", self._class(subject), ["", *roles], ["", *data]]
        elif predicate in (OWL + "sameAs", OWL + "differentFrom"):
            head = "SameIndividual" if predicate == OWL + "sameAs" else "DifferentIndividuals"
            yield [head, self._individual(subject), self._individual(value)]
        elif predicate == OWL + "imports":
            yield ["Import", self._named(value)]
        elif predicate == OWL + "versionIRI":
            self._builder.document.iris.append(self._named(value))
        elif predicate in _DEFINING:
            if isinstance(subject, str) and not self._is_datatype(subject):
                yield ["EquivalentClasses", subject, self._expression(subject)]
        else:
            yield from self._statement(subject, predicate, value)

    def _typed(self, subject: Node, rdf_type: Any) -> Iterator[Term]:
        if rdf_type in _DECLARATIONS:
            if isinstance(subject, str):
                yield ["Declaration", [_DECLARATIONS[rdf_type], subject]]
        elif rdf_type in _CHARACTERISTICS:
            name = _CHARACTERISTICS[rdf_type]
            family = "Data" if name == "Functional" and self._family(subject) == "Data" else "Object"
            yield [f"{name}{family}Property", self._property(subject)]
        elif rdf_type == OWL + "Ontology":
            self._builder.document.iris += [subject] if isinstance(subject, str) else []
        elif rdf_type in (OWL + "AllDisjointClasses", OWL + "AllDifferent", OWL + "AllDisjointProperties"):
            lists = self._values(subject, OWL + "members") or [self._one(subject, OWL + "distinctMembers")]
            if not (members := self._list(lists[0])):
                return
            if rdf_type == OWL + "AllDisjointClasses":
                yield ["DisjointClasses", *[self._class(each) for each in members]]
            elif rdf_type == OWL + "AllDifferent":
                yield ["DifferentIndividuals", *map(self._individual, members)]
            else:
                family = "Data" if self._family(members[0]) == "Data" else "Object"
                yield [f"Disjoint{family}Properties", *map(self._property, members)]
        elif rdf_type == OWL + "NegativePropertyAssertion":
            role = self._property(self._one(subject, OWL + "assertionProperty"))
            source = self._individual(self._one(subject, OWL + "sourceIndividual"))
            if values := self._values(subject, OWL + "targetValue"):
                yield ["NegativeDataPropertyAssertion", role, source, values[0]]
            else:
                target = self._individual(self._one(subject, OWL + "targetIndividual"))
                yield ["NegativeObjectPropertyAssertion", role, source, target]
        elif rdf_type == _SWRL + "Imp":
            yield ["DLSafeRule"]
        elif rdf_type in (THING, NOTHING) or not (isinstance(rdf_type, str) and rdf_type.startswith(_RESERVED)):
            yield ["ClassAssertion", self._class(rdf_type), self._individual(subject)]

    def _property_axiom(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        family = self._family(subject)
        if family == "Annotation" or (predicate == OWL + "inverseOf" and isinstance(subject, Blank)):
            return
        if predicate == RDFS + "range" and family == "Data":
            target = self._data_range(value)
        else:
            target = (self._class if predicate in (RDFS + "domain", RDFS + "range") else self._property)(value)
        yield [_PROPERTY_AXIOMS[predicate].format(family), self._property(subject), target]

    def _statement(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        """An assertion, an annotation, or a part of something that is read from its root."""
        family = self._family(predicate)
        if family == "Annotation":
            if isinstance(subject, str):
                self._builder.annotate(predicate, subject, value)
            return
        if predicate.startswith(_RESERVED):
            if isinstance(subject, str) and not self._is_structure(subject):
                raise _MalformedError
            return
        declared = self._is_a(predicate, OWL + ("DatatypeProperty" if family == "Data" else "ObjectProperty"))
        if not declared and self._is_not_an_individual(subject):
            return
        if isinstance(value, Literal):
            yield ["DataPropertyAssertion", predicate, self._individual(subject), value]
        else:
            yield ["ObjectPropertyAssertion", predicate, self._individual(subject), self._individual(value)]

    def _is_structure(self, subject: str) -> bool:
        statements = self._graph[subject]
        parts = (OWL + "onProperty", RDF + "first", OWL + "annotatedSource", _SWRL + "body")
        return any(part in statements for part in parts) or self._is_datatype(subject)

    def _is_not_an_individual(self, subject: Node) -> bool:
        types = self._values(subject, _TYPE)
        if OWL + "NamedIndividual" in types:
            return False
        if any(each in _METADATA_TYPES or each in _DECLARATIONS for each in types):
            return True
        return not _CLASS_AXIOMS.keys().isdisjoint(self._graph[subject])
