"""A query as a tree of conditions, each with its worth, and what any element earns of them."""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints
from elasp.common.kept import Kept
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.values.numbers import is_number_range
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.models.canonical.elements import Elements
from elasp.models.reasoner import Reasoner
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.implications import Implications
from elasp.similarity.coverage.index import Index, Path
from elasp.similarity.ranking.sums import Addend, total

# What meeting a condition is worth beyond its information.
BONUS = 1.5
_BYTES_PER_OPTION = 120


@dataclass(eq=False, slots=True)
class Condition:
    concept: Concept
    worth: float
    parts: Sequence[Condition] = ()
    # For a name: what having each name earns, least first. For a restriction: how well each role will do.
    options: Sequence[tuple[float, int]] = ()

    @property
    def conjuncts(self) -> Sequence[Condition]:
        return self.parts if isinstance(self.concept, co.And) else [self]


def _kept_terms(_reasoner: Reasoner) -> Kept[tuple[Condition, Addend]]:
    return Kept()


def _weighted_conjuncts(concept: Concept, weights: Mapping[Concept, float]) -> list[tuple[Concept, float]]:
    if isinstance(concept, co.And):
        return [(each, weights.get(each, 1.0)) for each in concept.operands]
    return [(concept, 1.0)]


def _named_leaves(concept: Concept, roles: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Concept]]:
    if isinstance(concept, (str, co.Nominal)):
        yield roles, concept
    elif not isinstance(concept, co.Not):
        below = (*roles, concept.role) if isinstance(concept, co.Some) else roles
        for child in co.children(concept):
            yield from _named_leaves(child, below)


class Conditions:
    """Those of some concepts, weighed by the individuals of the knowledge base."""

    def __init__(
        self,
        measure: BuiltInMeasure,
        concepts: list[Concept],
        weights: Mapping[Concept, float] | None = None,
        keeps_terms: bool = False,
    ) -> None:
        """`weights` are those of outermost conjuncts. `keeps_terms` is for a query against all individuals."""
        self.measure, self.reasoner = measure, measure.reasoner
        self.index = self.reasoner.derived(Index)
        self.extension = extension = self.reasoner.extension()
        everything = [*concepts, *measure.values]
        self.marks = self.reasoner.marks(extension, everything)
        self._own_marks = set(self.marks.tolist()).difference(self.reasoner.base.marks.tolist())
        self.individuals = self.index.individuals
        self._alike: dict[int, list[tuple[float, int]]] = {}
        for (kind, first, second), degree in measure.similar.items():
            one, other = extension.name(kind, first), extension.name(kind, second)
            self._alike.setdefault(one, []).append((degree, other))
            self._alike.setdefault(other, []).append((degree, one))
        weighted = [_weighted_conjuncts(each, weights or {}) for each in concepts]
        self._kept = self.reasoner.derived(_kept_terms)
        # Without similar names and values of the query's own, a term depends on nothing but its weight.
        is_kept = keeps_terms and not (measure.similar or self._own_marks)
        self._keys = {term: self._key(term, g) for each in weighted for term, g in each if is_kept and co.is_term(term)}
        known = {term: found for term, key in self._keys.items() if (found := self._kept.get(key))}
        self._known_addends = {term: addend for term, (_, addend) in known.items()}
        new = (part for each in weighted for part, _ in each if part not in known)
        leaves = [(tuple(map(self._role, roles)), leaf) for each in new for roles, leaf in _named_leaves(each)]
        implied = self.reasoner.derived(Implications).of(extension, self.marks, leaves) if leaves else []
        self._implied = dict(zip(leaves, implied, strict=True))
        self.roots = []
        for concept, conjuncts in zip(concepts, weighted, strict=True):
            parts = [known[each][0] if each in known else self._condition(each, (), g) for each, g in conjuncts]
            is_one = not isinstance(concept, co.And)
            self.roots.append(parts[0] if is_one else Condition(concept, sum([each.worth for each in parts]), parts))

    def _key(self, term: Concept, weight: float) -> tuple[Concept, float]:
        if self.measure.weights:
            if isinstance(term, co.Some):
                weight *= self.measure.weight(Kind.ROLE, term.role, 1.0)
            weight *= self._weight(term.filler if isinstance(term, co.Some) else term)
        return term, weight

    def is_alike(self, name: int, other: int) -> bool:
        return any(each == other for _, each in self._alike.get(name, ()))

    def _role(self, name: str) -> int:
        return self.individuals.role_of(name, self.extension)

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
                return self.measure.weight(Kind.ROLE, role, 1.0) * self._weight(filler)
        return max(map(self._weight, co.children(concept)))

    def _condition(self, concept: Concept, path: Path, weight: float) -> Condition:
        if isinstance(concept, co.Some):
            role = self._role(concept.role)
            weight *= self.measure.weight(Kind.ROLE, concept.role, 1.0)
            part = self._condition(concept.filler, (*path, role), weight)
            return Condition(concept, part.worth, [part], [(1.0, role), *self._alike.get(role, ())])
        if isinstance(concept, (co.And, co.Or)):
            parts = [self._condition(each, path, weight) for each in concept.operands]
            worths = [each.worth for each in parts]
            return Condition(concept, sum(worths) if isinstance(concept, co.And) else min(worths), parts)
        weight *= self._weight(concept)
        if isinstance(concept, (str, co.Nominal)):
            return self._name(concept, path, weight)
        steps, elements = self.index.follow(path)
        if isinstance(concept, (co.DataValue, co.DataSome)) and not isinstance(concept, co.Listed):
            step, regions = elements.values(self.extension.name(Kind.DATA_PROPERTY, concept.property))
            count = self.index.count((*steps, step), regions.inside(self.extension.region_of(concept)))
        else:
            count = self.index.count(steps, elements.satisfy(concept, self.extension))
        return Condition(concept, weight * (self.index.information(count) + BONUS))

    def _information(self, path: Path, names: list[int]) -> list[float]:
        index, extension = self.index, self.extension
        if self._own_marks.isdisjoint(names):
            return index.information_of(path, names, extension)
        return [
            index.information(index.count_of_name(path, name, extension))
            if name in self._own_marks
            else index.information_of(path, [name], extension)[0]
            for name in names
        ]

    def _name(self, concept: Concept, path: Path, weight: float) -> Condition:
        node, implied = self.extension.atom(concept), self._implied[path, concept]
        worth = weight * (self._information(path, [node])[0] + BONUS)
        if NOTHING_NUMBER in implied:
            implied = [0, *np.unique(self.individuals.model.names).tolist()]
        # Of names that tell as much, the most specific comes last, and so is the one that explanations show.
        names = [name for name in reversed(implied) if name != node]
        options = [(weight * each, name) for each, name in zip(self._information(path, names), names, strict=True)]
        options += [(degree * worth, name) for degree, name in self._alike.get(node, ())]
        options.sort(key=operator.itemgetter(0))
        return Condition(concept, worth, (), [*(each for each in options if each[0]), (worth, node)])

    def earned(self, condition: Condition, elements: Elements) -> Floats:
        """For each of the elements."""
        if isinstance(condition.concept, co.And):
            return total([self._addend(each, elements) for each in condition.parts])
        return self._addend(condition, elements).everywhere()

    def addends(self, root: Condition) -> list[Addend]:
        """What all individuals earn of each conjunct. The arrays may be shared with other queries."""
        return [self._known_addends.get(each.concept) or self._new_addend(each) for each in root.conjuncts]

    def _new_addend(self, conjunct: Condition) -> Addend:
        addend = self._addend(conjunct, self.individuals.everyone)
        # New names have other numbers in the next query.
        if conjunct.concept in self._keys and not self.extension.new_names:
            addend.values.flags.writeable = False
            options = sum(len(each.options) for each in (conjunct, *conjunct.parts))
            size = addend.values.nbytes + _BYTES_PER_OPTION * options
            self._kept.put(self._keys[conjunct.concept], (conjunct, addend), size)
        return addend

    def are_instances(self, root: Condition, addends: list[Addend], places: Ints) -> Flags:
        """Of the individuals at the places. A term's whole worth takes the term itself, where nothing is similar."""
        if not len(places) or len(self._keys) < len(addends):
            return self.individuals.are_instances(places, root.concept, self.extension)
        met = [addend.at(places) == each.worth for each, addend in zip(root.conjuncts, addends, strict=True)]
        holds: Flags = np.logical_and.reduce(met)
        return holds

    def _addend(self, condition: Condition, elements: Elements) -> Addend:
        concept, extension = condition.concept, self.extension
        if isinstance(concept, co.Or):
            return Addend(condition.worth * _greatest(self.earned(k, elements) / k.worth for k in condition.parts))
        if isinstance(concept, co.Some):
            options = [self._under(role, degree, condition.parts[0], elements) for degree, role in condition.options]
            return options[0] if len(options) == 1 else Addend(_greatest(each.everywhere() for each in options))
        if isinstance(concept, co.DataSome) and is_number_range(concept) and (region := extension.region_of(concept)):
            step, regions = elements.values(extension.name(Kind.DATA_PROPERTY, concept.property))
            return Addend(condition.worth * regions.closeness(region, self.measure.tolerance(concept.property)), step)
        if not condition.options:
            return Addend(np.where(elements.satisfy(concept, extension), condition.worth, 0.0))
        earned = np.zeros(len(elements))
        for value, name in condition.options:
            earned[elements.holding(name, extension)] = value
        return Addend(earned)

    def _under(self, role: int, degree: float, filler: Condition, elements: Elements) -> Addend:
        is_plain = isinstance(filler.concept, str) and elements is self.individuals.everyone
        if (
            is_plain
            and self.index.has_postings((role,))
            and self._own_marks.isdisjoint(name for _, name in filler.options)
        ):
            earned = np.zeros(len(elements))
            for value, name in filler.options:
                earned[self.index.holders((role,), name)] = degree * value
            return Addend(earned)
        step, ends = elements.after(role)
        return Addend(degree * self.earned(filler, ends), step)


def _greatest(parts: Iterator[Floats]) -> Floats:
    return functools.reduce(lambda best, part: np.maximum(best, part, out=best), parts)
