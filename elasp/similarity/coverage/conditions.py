"""A query as a tree of conditions, each with its worth, and what any element earns of them."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Floats, Ints, ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.numbers import is_number_range
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.models.satisfaction import satisfy
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.implications import Implications
from elasp.similarity.coverage.index import Graph, Index, Path

# What meeting a condition is worth beyond its information.
BONUS = 1.5


@dataclass(eq=False, slots=True)
class Condition:
    concept: Concept
    worth: float
    parts: Sequence[Condition] = ()
    # For a name: what having each name earns, least first. For a restriction: how well each role will do.
    options: Sequence[tuple[float, int]] = ()


def _named_leaves(concept: Concept, roles: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Concept]]:
    if isinstance(concept, (str, co.Nominal)):
        yield roles, concept
    elif not isinstance(concept, co.Not):
        below = (*roles, concept.role) if isinstance(concept, co.Some) else roles
        for child in co.children(concept):
            yield from _named_leaves(child, below)


class Conditions:
    """Those of some concepts, weighed by the individuals of the knowledge base."""

    def __init__(self, measure: BuiltInMeasure, concepts: list[Concept]) -> None:
        self.measure, self.reasoner = measure, measure.reasoner
        self.index = self.reasoner.derived(Index)
        self.extension = extension = self.reasoner.extension()
        everything = [*concepts, *measure.values]
        self.marks = self.reasoner.marks(extension, everything)
        self._own_marks = set(self.marks.tolist()).difference(self.reasoner.base.marks.tolist())
        numbers = any(is_number_range(part) for each in concepts for part in co.subconcepts(each))
        self.individuals = self.index.graph(self.reasoner.model_of_individuals(extension, everything, numbers))
        self._alike: dict[int, list[tuple[float, int]]] = {}
        for (kind, first, second), degree in measure.similar.items():
            one, other = extension.name(kind, first), extension.name(kind, second)
            self._alike.setdefault(one, []).append((degree, other))
            self._alike.setdefault(other, []).append((degree, one))
        leaves = [(tuple(map(self._role, roles)), leaf) for each in concepts for roles, leaf in _named_leaves(each)]
        implied = self.reasoner.derived(Implications).of(extension, self.marks, leaves)
        self._implied = dict(zip(leaves, implied, strict=True))
        self._earned: dict[tuple[Condition, Graph], Floats] = {}
        self.roots = [self._condition(each, (), 1.0) for each in concepts]

    def is_alike(self, name: int, other: int) -> bool:
        return any(each == other for _, each in self._alike.get(name, ()))

    def _role(self, name: str) -> int:
        return self.extension.name(Kind.ROLE, name)

    def _weight(self, concept: Concept) -> float:
        """Of a leaf, and else the largest among the leaves, each with the roles that lead to it."""
        weights = self.measure.weights
        match concept:
            case str():
                return weights.get((Kind.CLASS, concept), 1.0)
            case co.Nominal(name):
                return weights.get((Kind.INDIVIDUAL, name), 1.0)
            case co.DataValue() | co.DataSome():
                return weights.get((Kind.DATA_PROPERTY, concept.property), 1.0)
            case co.Some(role, filler):
                return weights.get((Kind.ROLE, role), 1.0) * self._weight(filler)
        return max(map(self._weight, co.children(concept)))

    def _condition(self, concept: Concept, path: Path, weight: float) -> Condition:
        if isinstance(concept, co.Some):
            role = self._role(concept.role)
            weight *= self.measure.weights.get((Kind.ROLE, concept.role), 1.0)
            part = self._condition(concept.filler, (*path, role), weight)
            return Condition(concept, part.worth, [part], [(1.0, role), *self._alike.get(role, ())])
        if isinstance(concept, (co.And, co.Or)):
            parts = [self._condition(each, path, weight) for each in concept.operands]
            worths = [each.worth for each in parts]
            return Condition(concept, sum(worths) if isinstance(concept, co.And) else min(worths), parts)
        weight *= self._weight(concept)
        if isinstance(concept, (str, co.Nominal)):
            return self._name(concept, path, weight)
        count = self.individuals.count(path, self._satisfying(concept, self.individuals))
        return Condition(concept, weight * (self.index.information(count) + BONUS))

    def _information(self, path: Path, names: list[int]) -> list[float]:
        if self._own_marks.isdisjoint(names):
            return self.index.information_of(path, names)
        graph, index = self.individuals, self.index
        return [
            index.information(
                graph.count(path, graph.holders(name)) if name in self._own_marks else index.count(path, name)
            )
            for name in names
        ]

    def _name(self, concept: Concept, path: Path, weight: float) -> Condition:
        node, implied = self.extension.atom(concept), self._implied[path, concept]
        worth = weight * (self._information(path, [node])[0] + BONUS)
        if NOTHING_NUMBER in implied:
            implied = [0, *np.unique(self.individuals.rooted.model.names).tolist()]
        # Of names that tell as much, the most specific comes last, and so is the one that explanations show.
        names = [name for name in reversed(implied) if name != node]
        options = [(weight * each, name) for each, name in zip(self._information(path, names), names, strict=True)]
        options += [(degree * worth, name) for degree, name in self._alike.get(node, ())]
        options.sort(key=operator.itemgetter(0))
        return Condition(concept, worth, (), [*(each for each in options if each[0]), (worth, node)])

    def _satisfying(self, concept: Concept, graph: Graph) -> Ints:
        return ints(
            np.flatnonzero(satisfy(graph.rooted, np.arange(graph.size, dtype=np.int32), concept, self.extension))
        )

    def earned(self, condition: Condition, graph: Graph) -> Floats:
        """By element."""
        if (condition, graph) not in self._earned:
            self._earned[condition, graph] = self._earn(condition, graph)
        return self._earned[condition, graph]

    def _earn(self, condition: Condition, graph: Graph) -> Floats:
        concept, earned = condition.concept, np.zeros(graph.size)
        if isinstance(concept, (co.And, co.Or)):
            return _combined(condition, [self.earned(each, graph) for each in condition.parts])
        if isinstance(concept, co.Some):
            below = self.earned(condition.parts[0], graph)
            for degree, role in condition.options:
                np.maximum(earned, degree * graph.best_successor(role, below), out=earned)
        elif isinstance(concept, (str, co.Nominal)):
            for value, name in condition.options:
                earned[graph.holders(name)] = value
        elif isinstance(concept, co.DataSome) and is_number_range(concept):
            values, region = graph.rooted.values, self.extension.region_of(concept)
            if values and region:
                data_property = self.extension.name(Kind.DATA_PROPERTY, concept.property)
                nearest = values.nearest(data_property, region, self.measure.tolerance(concept.property))
                earned[nearest.elements] = condition.worth * nearest.closeness
        else:
            earned[self._satisfying(concept, graph)] = condition.worth
        return earned

    def earned_by_individuals(self, condition: Condition) -> Floats:
        """By place among the individuals. A class, alone or under one role, is looked up in the index."""
        concept = condition.concept
        if isinstance(concept, (co.And, co.Or)):
            return _combined(condition, list(map(self.earned_by_individuals, condition.parts)))
        leaf = condition.parts[0] if isinstance(concept, co.Some) else condition
        if not isinstance(leaf.concept, str) or (
            self._own_marks and any(name in self._own_marks for _, name in leaf.options)
        ):
            return self.earned(condition, self.individuals)[self.individuals.rooted.roots]
        paths = [(1.0, ())] if leaf is condition else [(degree, (role,)) for degree, role in condition.options]
        credits = [(degree * value, path, name) for degree, path in paths for value, name in leaf.options]
        earned = np.zeros(len(self.reasoner.individuals))
        for value, path, name in sorted(credits) if len(paths) > 1 else credits:
            earned[self.index.holders(path, name)] = value
        return earned


def _combined(condition: Condition, parts: list[Floats]) -> Floats:
    if isinstance(condition.concept, co.And):
        return sum(parts[1:], parts[0])
    best: Floats = np.max([earned / each.worth for earned, each in zip(parts, condition.parts, strict=True)], axis=0)
    return condition.worth * best
