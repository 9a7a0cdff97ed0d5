"""The axioms that a graph's triples mean. A triple that means none, and is no part of one, is counted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from elasp.formats.name_annotations import DEPRECATED, LABEL, SYNONYM_SCOPES, USED_ANNOTATIONS, is_documentation
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.graph.data import Data
from elasp.formats.owl.graph.expressions import DEFINING, RESTRICTING, Expressions, literal, named
from elasp.formats.owl.graph.graph import (
    CHARACTERISTIC_TYPES,
    CLASS_AXIOMS,
    DECLARATIONS,
    DEPRECATIONS,
    GROUPS,
    PROPERTY_AXIOMS,
    STRUCTURE_TYPES,
    SWRL,
    TYPE,
    Blank,
    Graph,
    MalformedError,
    Node,
    Triple,
)
from elasp.formats.owl.opaque import term_text
from elasp.formats.owl.terms import Builder, Term
from elasp.logic.axioms import Unsupported
from elasp.logic.names import NOTHING, OWL, RDF, RDFS, THING, XSD
from elasp.logic.values.data_ranges import Literal

_Reading: TypeAlias = Callable[[Node, str, Any], Iterator[Term]]

_RESERVED = (RDF, RDFS, OWL, XSD, SWRL)
_REIFICATION = tuple(OWL + name for name in ("annotatedSource", "annotatedProperty", "annotatedTarget"))
# Each part is read from the root of its structure, which is told by one of these types or predicates.
_PARTS = {
    part: frozenset(roots)
    for parts, roots in (
        ((*RESTRICTING, OWL + "onClass", OWL + "onDataRange"), (OWL + "onProperty",)),
        ((OWL + "withRestrictions",), (OWL + "onDatatype",)),
        ((OWL + "members", OWL + "distinctMembers"), GROUPS),
        (
            [OWL + name for name in ("sourceIndividual", "assertionProperty", "targetIndividual", "targetValue")],
            (OWL + "NegativePropertyAssertion",),
        ),
        ((RDF + "first", RDF + "rest"), (RDF + "first",)),
        (_REIFICATION, _REIFICATION),
    )
    for part in parts
}
# The types of the subjects that most annotations have.
_NEVER_INDIVIDUALS = ([OWL + "Class"], [OWL + "Axiom"])
# What a blank node has that stands for a list, a container or a structured value.
_HOLDING = frozenset(RDF + name for name in ("first", "_1", "value"))


def read_triples(triples: Iterable[Triple], document: OwlDocument) -> None:
    document.uses_declare = False
    _Mapping(Graph(triples, document), document).read()


class _Mapping:
    def __init__(self, graph: Graph, document: OwlDocument) -> None:
        self._graph = graph
        self._document = document
        self._builder = Builder(document)
        self._parts = Expressions(graph, document)
        self._only_reified: list[Triple] = []
        self._data = Data(graph, document)
        # Statements that look like annotations, and axioms on such properties. They wait until the rest is read.
        self._annotations: list[Triple] = []
        self._annotation_axioms: list[Triple] = []

    def read(self) -> None:
        document = self._document
        # Most of a real file is annotations that elasp has no use for.
        declared = document.declared_here.names
        unused = (
            declared["AnnotationProperty"] - declared["ObjectProperty"] - declared["DataProperty"] - USED_ANNOTATIONS
        )
        unused = {name for name in unused if not name.startswith(_RESERVED)}
        for subject, statements in self._graph.statements.items():
            for predicate, values in statements.items():
                if predicate not in unused:
                    for value in dict.fromkeys(values):
                        self._add(subject, predicate, value)
                elif statements.get(TYPE) not in _NEVER_INDIVIDUALS:
                    self._annotations += [(subject, predicate, value) for value in values]
        if self._only_reified:
            for triple in self._only_reified:
                self._add(*triple)
            # Most of them repeat an axiom, with a copy of its blank nodes.
            document.axioms = list(dict.fromkeys(document.axioms))
            del document.lines[len(document.axioms) :]
        self._settle_annotations()
        self._builder.finish()

    def _settle_annotations(self) -> None:
        graph, individual = self._graph, self._parts.individual
        facts = dict.fromkeys(self._data.facts_among(self._annotations))
        for triple in facts:
            self._add(*triple, self._assertion)
        for triple in self._annotation_axioms:
            self._add(*triple, self._axiom_in_use)
        for subject, predicate, value in self._annotations:
            if isinstance(value, Literal) or (subject, predicate, value) in facts:
                continue
            if graph.is_used_as_individual(subject) or (isinstance(subject, str) and isinstance(value, str)):
                self._builder.annotate(predicate, individual(subject), individual(value))

    def _add(self, subject: Node, predicate: str, value: Any, read: _Reading | None = None) -> None:
        self._parts.start_axiom()
        try:
            for term in list((read or self._terms)(subject, predicate, value)):
                self._builder.add(term)
        except MalformedError:
            self._count("RDF that is not OWL", (subject, predicate, value))

    def _count(self, kind: str, triple: Triple) -> None:
        parts = ("[…]" if isinstance(node, Blank) else term_text(node) for node in triple)
        self._document.add(Unsupported(kind, " ".join(parts)))

    def _terms(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        graph, parts = self._graph, self._parts
        if predicate == TYPE:
            yield from self._typed(subject, value)
        elif predicate in CLASS_AXIOMS:
            yield self._class_axiom(subject, predicate, value)
        elif predicate in PROPERTY_AXIOMS:
            yield from self._property_axiom(subject, predicate, value)
        elif predicate in _PARTS:
            statements = graph.statements.get(subject, {})
            if _PARTS[predicate].isdisjoint(statements) and _PARTS[predicate].isdisjoint(statements.get(TYPE, ())):
                raise MalformedError
        elif predicate in DEFINING:
            if isinstance(subject, str) and graph.is_datatype(subject):
                yield ["DatatypeDefinition", subject, parts.data_definition(subject, predicate, value)]
            elif isinstance(subject, str):
                yield from (["EquivalentClasses", subject, n] for n in parts.definitions(subject, predicate, value))
        elif predicate == OWL + "propertyChainAxiom":
            if not (chain := [parts.property(each) for each in graph.members(value)]):
                raise MalformedError
            yield ["SubObjectPropertyOf", ["ObjectPropertyChain", *chain], parts.property(subject)]
        elif predicate == OWL + "disjointUnionOf":
            members = [parts.concept(each) for each in graph.members(value)]
            yield ["DisjointUnion", parts.concept(subject), *(members or [NOTHING])]
        elif predicate == OWL + "hasKey":
            keys = graph.members(value)
            data = [each for each in keys if graph.family(each) == "Data"]
            roles = [parts.property(each) for each in keys if each not in data]
            yield ["HasKey", parts.concept(subject), ["", *roles], ["", *data]]
        elif predicate in (OWL + "sameAs", OWL + "differentFrom"):
            head = "SameIndividual" if predicate == OWL + "sameAs" else "DifferentIndividuals"
            yield [head, parts.individual(subject), parts.individual(value)]
        elif predicate == OWL + "imports":
            yield ["Import", named(value)]
        elif predicate == OWL + "versionIRI":
            self._document.iris.append(named(value))
        else:
            yield from self._statement(subject, predicate, value)

    def _typed(self, subject: Node, rdf_type: Any) -> Iterator[Term]:
        graph, parts = self._graph, self._parts
        if rdf_type in DECLARATIONS:
            if isinstance(subject, str):
                yield ["Declaration", [DECLARATIONS[rdf_type], subject]]
        elif rdf_type in (THING, NOTHING) or not (isinstance(rdf_type, str) and rdf_type.startswith(_RESERVED)):
            yield ["ClassAssertion", parts.concept(rdf_type), parts.individual(subject)]
        elif rdf_type in (OWL + "Axiom", OWL + "Annotation"):
            self._note_reified(subject)
        elif rdf_type in CHARACTERISTIC_TYPES:
            name = CHARACTERISTIC_TYPES[rdf_type]
            family = "Data" if name == "Functional" and graph.family(subject) == "Data" else "Object"
            yield [f"{name}{family}Property", parts.property(subject)]
        elif rdf_type == OWL + "Ontology":
            self._document.iris += [subject] if isinstance(subject, str) else []
        elif rdf_type in GROUPS:
            for each in graph.values(subject, OWL + "members") or [graph.one(subject, OWL + "distinctMembers")]:
                if members := graph.members(each):
                    yield self._group(rdf_type, members)
        elif rdf_type == OWL + "NegativePropertyAssertion":
            role = parts.property(graph.one(subject, OWL + "assertionProperty"))
            source = parts.individual(graph.one(subject, OWL + "sourceIndividual"))
            if graph.values(subject, OWL + "targetValue"):
                value = literal(graph.one(subject, OWL + "targetValue"))
                yield ["NegativeDataPropertyAssertion", named(role), source, value]
            else:
                target = parts.individual(graph.one(subject, OWL + "targetIndividual"))
                yield ["NegativeObjectPropertyAssertion", role, source, target]
        elif rdf_type == SWRL + "Imp":
            yield parts.rule(subject)
        elif rdf_type in DEPRECATIONS:
            self._builder.annotate(DEPRECATED, named(subject), Literal("true"))
        elif rdf_type.startswith(OWL) and rdf_type not in STRUCTURE_TYPES:
            raise MalformedError

    def _note_reified(self, node: Node) -> None:
        """The OWL API takes an annotated axiom even where the graph lacks its own triple."""
        source, predicate, target = (self._graph.values(node, each) for each in _REIFICATION)
        if len(source) == len(predicate) == len(target) == 1 and not isinstance(source[0], Literal):
            is_new = target[0] not in self._graph.values(source[0], predicate[0])
            if is_new and target[0] not in (OWL + "Axiom", OWL + "Annotation"):
                self._only_reified.append((source[0], named(predicate[0]), target[0]))

    def _group(self, rdf_type: str, members: list[Any]) -> Term:
        if rdf_type == OWL + "AllDisjointClasses":
            return ["DisjointClasses", *[self._parts.concept(each) for each in members]]
        if rdf_type == OWL + "AllDifferent":
            return ["DifferentIndividuals", *map(self._parts.individual, members)]
        family = "Data" if "Data" in map(self._graph.family, members) else "Object"
        return [f"Disjoint{family}Properties", *map(self._parts.property, members)]

    def _class_axiom(self, subject: Node, predicate: str, value: Any) -> Term:
        graph, parts = self._graph, self._parts
        if predicate == OWL + "equivalentClass" and (graph.is_datatype(subject) or graph.is_datatype(value)):
            if isinstance(subject, Blank) or subject.startswith(_RESERVED):
                subject, value = value, subject
            return ["DatatypeDefinition", named(subject), parts.data_range(value)]
        if graph.is_datatype(subject):
            raise MalformedError
        return [CLASS_AXIOMS[predicate], parts.concept(subject), parts.concept(value)]

    def _property_axiom(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        graph = self._graph
        if predicate == OWL + "inverseOf" and isinstance(subject, Blank):
            graph.one(subject, predicate)
            return
        if (family := graph.family(subject)) == "Annotation":
            self._annotation_axioms.append((subject, predicate, value))
        else:
            yield self._axiom_of_family(family, subject, predicate, value)

    def _axiom_in_use(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        if family := self._data.family_in_use(named(subject)):
            # Dublin Core's ranges are often at odds with how its properties are used.
            if predicate == RDFS + "range" and self._graph.is_datatype(value) != (family == "Data"):
                raise MalformedError
            yield self._axiom_of_family(family, subject, predicate, value)

    def _axiom_of_family(self, family: str, subject: Node, predicate: str, value: Any) -> Term:
        parts = self._parts
        if predicate == RDFS + "range" and family == "Data":
            target = parts.data_range(value)
        elif predicate in (RDFS + "domain", RDFS + "range"):
            target = parts.concept(value)
        else:
            target = named(value) if family == "Data" else parts.property(value)
        return [PROPERTY_AXIOMS[predicate].format(family), parts.property(subject), target]

    def _statement(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        """An assertion, an annotation, or a part of a rule or a facet."""
        graph = self._graph
        if predicate.startswith((SWRL, XSD)) or predicate == RDF + "langRange":
            return
        if graph.family(predicate) == "Annotation":
            if not is_documentation(predicate):
                self._annotations.append((subject, predicate, value))
            elif isinstance(subject, str):
                is_linked = isinstance(value, Blank) and predicate in SYNONYM_SCOPES
                for each in graph.values(value, LABEL) if is_linked else [value]:
                    self._builder.annotate(predicate, subject, each)
        elif predicate.startswith(_RESERVED) and not predicate.endswith(("ObjectProperty", "DataProperty")):
            if isinstance(subject, str) or not predicate.startswith(RDF):
                raise MalformedError
        elif graph.may_be_individual(subject) or graph.is_declared_property(predicate):
            yield from self._assertion(subject, predicate, value)
        else:
            self._annotations.append((subject, predicate, value))

    def _assertion(self, subject: Node, predicate: str, value: Any) -> Iterator[Term]:
        individual = self._parts.individual
        if isinstance(value, Literal):
            yield ["DataPropertyAssertion", predicate, individual(subject), value]
            return
        if isinstance(value, Blank) and not _HOLDING.isdisjoint(self._graph.statements.get(value, ())):
            self._count("RDF list or container as a value", (subject, predicate, value))
        yield ["ObjectPropertyAssertion", predicate, individual(subject), individual(value)]
