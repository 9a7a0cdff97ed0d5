"""Cuts out the facts that some roots can ever trigger, which is all that clingo needs to see of them."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.asp.facts import data
from elasp.asp.facts.fact_base import FactBase, built_in_facts, narrows_to_individuals
from elasp.asp.facts.forms import DATA_RULES, TWO_PREMISES, Form, Node, fact_array, rows_of
from elasp.asp.facts.translator import Background, Translator
from elasp.common.arrays import Ints, ints
from elasp.logic.concepts import Concept, DataSome, DataValue, Nominal, Some, conjunction
from elasp.logic.data_ranges import DataRange
from elasp.logic.names import Kind
from elasp.logic.value_spaces import Region, region_of
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

_SOME_RIGHT = int(Form.SOME_RIGHT)
_TWO_PREMISES = frozenset(map(int, TWO_PREMISES))


@dataclass
class Problem:
    facts: Ints
    roots: Ints
    # The nodes that the roots can reach, and the kind of every node there is.
    nodes: Ints
    kinds: Ints
    # Gives the data range of a node that has one.
    range_of: Callable[[int], DataRange]
    # Whether the elements' data values are to be read off the model.
    wants_values: bool = False

    @functools.cached_property
    def forms(self) -> set[int]:
        return set(np.flatnonzero(np.bincount(self.facts[:, 0])).tolist())

    @property
    def uses_data(self) -> bool:
        return bool(self.forms & DATA_RULES) or (self.wants_values and Form.DATA_RIGHT in self.forms)

    @functools.cached_property
    def line(self) -> data.Line:
        """Where its data ranges lie."""
        tested = set(rows_of(self.facts, Form.DATA_LEFT)[:, 1].tolist())
        others = rows_of(self.facts, Form.DATA_RIGHT)[:, 0], rows_of(self.facts, Form.DATA_RANGE)[:, 1]
        nodes = sorted(tested.union(np.concatenate(others).tolist()))
        return data.Line({node: region for node in nodes if (region := region_of(self.range_of(node)))}, tested)

    def nodes_of(self, *kinds: Node) -> Ints:
        found = self.kinds[self.nodes]
        return self.nodes[np.logical_or.reduce([found == int(kind) for kind in kinds])]


class Extension(Translator):
    """Facts for one question, on top of a knowledge base that stays as it is."""

    def __init__(self, vocabulary: Vocabulary, base: FactBase) -> None:
        background = Background(base.ranged_roles, base.datatypes, base.has_keys, base.atoms)
        super().__init__(vocabulary, len(base.kinds), background)
        self.base = base

    def kinds(self) -> Ints:
        return np.concatenate([self.base.kinds, ints(self.node_kinds)]) if self.node_kinds else self.base.kinds

    def instance_of(self, concept: Concept) -> int:
        """A fresh individual, of which only the concept is known."""
        node = self.new_node(Node.INDIVIDUAL)
        self.exempt_from_keys(node)
        self.below(node, concept)
        return node

    def range_of(self, node: int) -> DataRange:
        return self.ranges.get(node) or data.restored(self.base.ranges[str(node)])

    def region_of(self, restriction: DataValue | DataSome) -> Region | None:
        """None where it is empty."""
        return region_of(self.range_of(self.tested(restriction)))

    def all_ranges(self) -> list[DataRange]:
        return [*map(data.restored, self.base.ranges.values()), *self.ranges.values()]

    def kind_of(self, node: int) -> Node:
        return Node(self.base.kinds[node] if node < self.first_node else self.node_kinds[node - self.first_node])

    def name_of(self, node: int) -> str:
        """The name of a class, a role or an individual."""
        if node < len(self._vocabulary.names):
            return self._vocabulary.names[node]
        return next(name for (_, name), number in self.new_names.items() if number == node)

    def label_of(self, node: int) -> Concept:
        """The concept that a name of a model stands for."""
        if node in self.values:
            return self.values[node]
        return Nominal(self.name_of(node)) if self.kind_of(node) == Node.INDIVIDUAL else self.name_of(node)

    def told_concept(self, node: int) -> Concept:
        """The class, individual or filler that an element was made for, in the words of the axioms."""
        if self.kind_of(node) != Node.HELPER:
            return self.label_of(node)
        facts = self.base.triggered(node).tolist() if node < self.first_node else self.facts
        parts: list[Concept] = []
        for form, first, second, third in facts:
            if first == node and form == Form.SOME_RIGHT:
                parts.append(Some(self.name_of(second), self.told_concept(third)))
            elif first == node and form == Form.SUB and self.kind_of(second) in (Node.CLASS, Node.INDIVIDUAL):
                parts.append(self.label_of(second))
        return conjunction(parts)

    def problem(
        self, roots: Sequence[int], also: Iterable[int] = (), stops: Container[tuple[int, int]] = ()
    ) -> Problem:
        """The slice for the roots. The nodes in `also` count as reached.

        It has the links whose role and filler are among the `stops`, but does not follow them.
        """
        kinds = self.kinds()
        own = fact_array(self.facts)
        reach = _Reach(self.base, own.tolist() + [list(fact) for fact in built_in_facts(own)], stops)
        reach.extend([THING_NUMBER, *roots, *also])
        all_roots = [THING_NUMBER, *roots]
        if self._depends_on_all_individuals(reach.nodes, own, kinds):
            all_roots += self._vocabulary.span(Kind.INDIVIDUAL)
            all_roots += [node for (kind, _), node in self.new_names.items() if kind == Kind.INDIVIDUAL]
            reach.extend(all_roots)
        return Problem(
            ints(reach.facts).reshape(-1, 4), ints(all_roots), ints(sorted(reach.nodes)), kinds, self.range_of
        )

    def _depends_on_all_individuals(self, reached: set[int], own: Ints, kinds: Ints) -> bool:
        if TOP_ROLE_NUMBER in reached:
            return True
        span = self._vocabulary.span(Kind.INDIVIDUAL)
        if not any(node in span for node in reached):
            return False
        tells_more = any(subject in span for subject in own[:, 1].tolist())
        return self.base.entangled or tells_more or narrows_to_individuals(own, kinds)


class _Reach:
    """Treats the facts as propositional Horn clauses. This gives the bottom-locality module."""

    def __init__(self, base: FactBase, extra: list[list[int]], stops: Container[tuple[int, int]]) -> None:
        self.nodes: set[int] = set()
        self.facts: list[list[int]] = []
        self._base, self._stops = base, stops
        self._waiting: defaultdict[int, list[list[int]]] = defaultdict(list)
        for fact in extra:
            self._waiting[fact[1]].append(fact)

    def extend(self, seeds: Iterable[int]) -> None:
        nodes, taken, waiting, stops = self.nodes, self.facts, self._waiting, self._stops
        told, starts = self._base.facts, self._base.starts.data
        size = len(starts) - 1
        pending = list(seeds)
        while pending:
            node = pending.pop()
            if node in nodes:
                continue
            nodes.add(node)
            facts = told[starts[node] : starts[node + 1]].tolist() if node < size else []
            if node in waiting:
                facts += waiting.pop(node)
            for fact in facts:
                form, first, second, third = fact
                if form in _TWO_PREMISES:
                    if first not in nodes or second not in nodes:
                        waiting[second if first in nodes else first].append(fact)
                        continue
                    pending.append(third)
                else:
                    pending.append(second)
                    if form == _SOME_RIGHT and not (stops and (second, third) in stops):
                        pending.append(third)
                taken.append(fact)
