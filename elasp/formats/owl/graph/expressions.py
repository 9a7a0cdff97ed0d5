"""The terms of the expressions and rules that a graph spells with blank nodes."""

from __future__ import annotations

import re
from typing import Any

from elasp.errors import InputError
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.graph.graph import SWRL, TYPE, Blank, Graph, MalformedError, Node
from elasp.formats.owl.terms import MAX_TERM_DEPTH, Term
from elasp.logic.concepts import NESTING_MESSAGE, check_operands, make_room
from elasp.logic.names import NOTHING, OWL, THING
from elasp.logic.values.data_ranges import Literal

_CONNECTIVES = {OWL + name: name[0].upper() + name[1:] for name in ("intersectionOf", "unionOf", "oneOf")}
_QUANTIFIERS = {OWL + "someValuesFrom": "SomeValuesFrom", OWL + "allValuesFrom": "AllValuesFrom"}
_CARDINALITIES = {
    OWL + predicate: bound
    for bound, predicates in {
        "Min": ("minCardinality", "minQualifiedCardinality"),
        "Max": ("maxCardinality", "maxQualifiedCardinality"),
        "Exact": ("cardinality", "qualifiedCardinality"),
    }.items()
    for predicate in predicates
}
# Each of these says what its subject is. A name as the subject is defined by it.
DEFINING = frozenset(
    {*_CONNECTIVES, *(OWL + name for name in ("complementOf", "onProperty", "onDatatype", "datatypeComplementOf"))}
)
RESTRICTING = frozenset({*_QUANTIFIERS, *_CARDINALITIES, OWL + "hasValue", OWL + "hasSelf"})
_COUNT = re.compile(r"\s*\+?([0-9]{1,18})\s*")
# Blank nodes can be shared, so a small graph can spell a term of exponential size.
_MAX_NODES = 200_000


def named(node: Any) -> str:
    if not isinstance(node, str):
        raise MalformedError
    return node


def literal(node: Any) -> Literal:
    if not isinstance(node, Literal):
        raise MalformedError
    return node


class Expressions:
    def __init__(self, graph: Graph, document: OwlDocument) -> None:
        self._graph = graph
        self._document = document
        self._nodes = 0

    def start_axiom(self) -> None:
        self._nodes = 0

    def _enter(self, depth: int) -> None:
        self._nodes += 1
        if depth > MAX_TERM_DEPTH:
            raise InputError(NESTING_MESSAGE + ", or contains itself", self._document.source)
        if self._nodes > _MAX_NODES:
            raise InputError(f"an axiom has more than {_MAX_NODES:,} parts", self._document.source)
        make_room(depth)

    def property(self, node: Any) -> Any:
        if isinstance(node, Blank):
            return ["ObjectInverseOf", named(self._graph.one(node, OWL + "inverseOf"))]
        return named(node)

    def individual(self, node: Any) -> str:
        return self._document.blank_node(str(node.number)) if isinstance(node, Blank) else named(node)

    def concept(self, node: Any, depth: int = 1) -> Any:
        if not isinstance(node, Blank):
            return named(node)
        self._enter(depth)
        # A node with several definitions equals each of them, and so their intersection.
        terms = [
            term
            for predicate, values in self._graph.statements.get(node, {}).items()
            if predicate in DEFINING
            for value in dict.fromkeys(values)
            for term in self.definitions(node, predicate, value, depth)
        ]
        if not terms:
            raise MalformedError
        return terms[0] if len(terms) == 1 else ["ObjectIntersectionOf", *terms]

    def definitions(self, node: Node, predicate: str, value: Any, depth: int = 1) -> list[Term]:
        if predicate == OWL + "onProperty":
            role = self.property(value)
            statements = self._graph.statements[node]
            restrictions = [
                self._restriction(statements, role, each, filler, depth + 1)
                for each in statements
                if each in RESTRICTING
                for filler in dict.fromkeys(statements[each])
            ]
            if restrictions:
                return restrictions
        elif predicate == OWL + "complementOf":
            return [["ObjectComplementOf", self.concept(value, depth + 1)]]
        elif connective := _CONNECTIVES.get(predicate):
            nodes = self._graph.members(value)
            if connective == "IntersectionOf":
                check_operands(len(set(nodes)))
            members = [
                self.individual(each) if connective == "OneOf" else self.concept(each, depth + 1) for each in nodes
            ]
            empty = THING if connective == "IntersectionOf" else NOTHING
            return [["Object" + connective, *members] if members else ["ObjectUnionOf", empty]]
        raise MalformedError

    def _restriction(self, statements: dict[str, list[Any]], role: Any, predicate: str, value: Any, depth: int) -> Term:
        if predicate == OWL + "hasValue":
            if isinstance(value, Literal):
                return ["DataHasValue", named(role), value]
            return ["ObjectHasValue", role, self.individual(value)]
        if predicate == OWL + "hasSelf":
            if literal(value).lexical.strip().lower() not in ("true", "1"):
                raise MalformedError
            return ["ObjectHasSelf", role]
        if predicate in _QUANTIFIERS:
            head, counts, fillers = _QUANTIFIERS[predicate], [], [value]
        elif count := _COUNT.fullmatch(literal(value).lexical):
            head, counts = f"{_CARDINALITIES[predicate]}Cardinality", [int(count[1])]
            fillers = [*statements.get(OWL + "onDataRange", ()), *statements.get(OWL + "onClass", ())][:1]
        else:
            raise MalformedError
        graph = self._graph
        if OWL + "onDataRange" in statements or any(map(graph.is_datatype, fillers)) or self._is_data(role):
            return ["Data" + head, *counts, named(role), *[self.data_range(each, depth) for each in fillers]]
        return ["Object" + head, *counts, role, *[self.concept(each, depth) for each in fillers]]

    def _is_data(self, role: Any) -> bool:
        return isinstance(role, str) and self._graph.family(role) == "Data"

    def data_range(self, node: Any, depth: int = 1) -> Any:
        if not isinstance(node, Blank):
            return named(node)
        self._enter(depth)
        predicates = DEFINING.intersection(self._graph.statements.get(node, ()))
        if len(predicates) != 1:
            raise MalformedError
        (predicate,) = predicates
        return self.data_definition(node, predicate, self._graph.one(node, predicate), depth)

    def data_definition(self, node: Node, predicate: str, value: Any, depth: int = 1) -> Term:
        graph = self._graph
        if predicate == OWL + "onDatatype":
            term: Term = ["DatatypeRestriction", named(value)]
            for facet in graph.members(graph.one(node, OWL + "withRestrictions")):
                if not (names := [each for each in graph.statements.get(facet, ()) if each != TYPE]):
                    raise MalformedError
                for name in names:
                    term += [name, literal(graph.one(facet, name))]
            return term
        if predicate in (OWL + "datatypeComplementOf", OWL + "complementOf"):
            return ["DataComplementOf", self.data_range(value, depth + 1)]
        if predicate == OWL + "oneOf":
            return ["DataOneOf", *map(literal, graph.members(value))]
        if predicate not in _CONNECTIVES or not (members := graph.members(value)):
            raise MalformedError
        return ["Data" + _CONNECTIVES[predicate], *[self.data_range(each, depth + 1) for each in members]]

    def rule(self, node: Node) -> Term:
        body, head = (self._graph.members(self._graph.one(node, SWRL + part)) for part in ("body", "head"))
        return ["DLSafeRule", ["Body", *map(self._atom, body)], ["Head", *map(self._atom, head)]]

    def _atom(self, node: Node) -> Term:
        graph = self._graph

        def part(name: str) -> Any:
            return graph.one(node, SWRL + name)

        def argument(each: Any) -> Any:
            if SWRL + "Variable" in graph.values(each, TYPE):
                return ["Variable", each]
            return each if isinstance(each, Literal) else self.individual(each)

        kind = named(graph.one(node, TYPE)).removeprefix(SWRL)
        if kind == "BuiltinAtom":
            return ["BuiltInAtom", named(part("builtin")), *map(argument, graph.members(part("arguments")))]
        first = argument(part("argument1"))
        if kind == "ClassAtom":
            return [kind, self.concept(part("classPredicate")), first]
        if kind == "DataRangeAtom":
            return [kind, self.data_range(part("dataRange")), first]
        if kind in ("IndividualPropertyAtom", "DatavaluedPropertyAtom"):
            head = "ObjectPropertyAtom" if kind[0] == "I" else "DataPropertyAtom"
            return [head, self.property(part("propertyPredicate")), first, argument(part("argument2"))]
        return [kind, first, argument(part("argument2"))]
