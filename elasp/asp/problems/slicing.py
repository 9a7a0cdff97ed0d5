"""Cuts out the facts that some roots can ever trigger, which is all that clingo needs to see of them."""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.asp.facts import data
from elasp.asp.facts.fact_base import FactBase, built_in_facts, links_individuals, narrows_to_individuals, triggers_of
from elasp.asp.facts.forms import DATA_RULES, TWO_PREMISES, Form, Node, fact_array, rows_of
from elasp.asp.facts.told import Told, are_assertions
from elasp.asp.facts.translator import Background, Translator
from elasp.asp.problems.representatives import Representatives, representatives
from elasp.asp.problems.sight import Sight
from elasp.common.arrays import Ints, distinct, gather, ints
from elasp.logic.concepts import Concept, DataSome, DataValue, Nominal, Some, conjunction
from elasp.logic.names import Kind
from elasp.logic.values.data_ranges import DataRange
from elasp.logic.values.literals import data_value
from elasp.logic.values.value_spaces import Region, region_of
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

# With fewer roots, the rounds of array operations cost more than they save.
ROOTS_WORTH_ARRAYS = 1000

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
    # Where it is about all individuals, those that stand for the others.
    everyone: Representatives | None = None

    @functools.cached_property
    def forms(self) -> set[int]:
        return set(np.flatnonzero(np.bincount(self.facts[:, 0])).tolist())

    @property
    def uses_data(self) -> bool:
        return bool(self.forms & DATA_RULES) or (self.wants_values and Form.DATA_RIGHT in self.forms)

    @property
    def turns_links(self) -> bool:
        """Whether an inverse role may have a link between individuals to turn round."""
        return Form.INVERSE in self.forms and links_individuals(self.facts, self.kinds)

    @property
    def nodes_with_ranges(self) -> list[int]:
        places = (Form.DATA_LEFT, 1), (Form.DATA_RIGHT, 0), (Form.DATA_RANGE, 1)
        return sorted({node for form, place in places for node in rows_of(self.facts, form)[:, place].tolist()})

    @functools.cached_property
    def line(self) -> data.Line:
        """Where its data ranges lie."""
        tested, nodes = set(rows_of(self.facts, Form.DATA_LEFT)[:, 1].tolist()), self.nodes_with_ranges
        return data.Line({node: region for node in nodes if (region := region_of(self.range_of(node)))}, tested)

    def nodes_of(self, *kinds: Node) -> Ints:
        found = self.kinds[self.nodes]
        return self.nodes[np.logical_or.reduce([found == int(kind) for kind in kinds])]


class Extension(Translator):
    """Facts for one question, on top of a knowledge base that stays as it is."""

    has_representatives = True

    def __init__(self, vocabulary: Vocabulary, base: FactBase) -> None:
        background = Background(base.ranged_roles, base.datatypes, base.has_keys, base.atoms)
        super().__init__(vocabulary, len(base.kinds), background)
        self.base = base
        self._regions: dict[DataValue | DataSome, Region | None] = {}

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
        if restriction not in self._regions:
            self._regions[restriction] = region_of(self.range_of(self.tested(restriction)))
        return self._regions[restriction]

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
        self,
        roots: Sequence[int],
        also: Iterable[int] = (),
        stops: Container[tuple[int, int]] = (),
        for_model: bool = False,
        asked: Sequence[int] = (),
    ) -> Problem:
        """The slice for the roots. The nodes in `also` count as reached, and the roots will be tested for `asked`.

        It has the links whose role and filler are among the `stops`, but does not follow them.
        One `for_model` has all that is told of each individual that the roots can come to lead to.
        """
        seeds = [THING_NUMBER, *roots, *also]
        if len(roots) >= ROOTS_WORTH_ARRAYS and not (self.facts or self.node_kinds or stops):
            facts, nodes = _reach_in_rounds(self.base, ints(seeds))
            if TOP_ROLE_NUMBER not in nodes and Node.INDIVIDUAL not in self.base.kinds[nodes]:
                return Problem(facts, ints([THING_NUMBER, *roots]), nodes, self.kinds(), self.range_of)
        reach, own = self._reach(stops)
        reach.extend(seeds)
        if not self._depends_on_all_individuals(reach.nodes, own, self.kinds()):
            return self._problem(reach, roots)
        roots = [*roots, *(node for (kind, _), node in self.new_names.items() if kind == Kind.INDIVIDUAL)]
        sight = self._sight(own, [*roots, *asked]) if self.has_representatives else None
        if sight is None or (for_model and (sight.singles_out_everyone or sight.roles.with_inverse)):
            reach.extend(roots := [*roots, *self._individuals_span])
            return self._problem(reach, roots)
        return self._with_representatives(reach, roots, sight)

    def problem_of_everyone(self, asked: Sequence[int] = ()) -> Problem:
        """Its roots stand for all individuals and their fillers. `asked` are nodes that they will be tested for."""
        reach, own = self._reach(())
        return self._with_representatives(reach, [], self._sight(own, asked))

    @property
    def _individuals_span(self) -> range:
        return self._vocabulary.span(Kind.INDIVIDUAL)

    def _reach(self, stops: Container[tuple[int, int]]) -> tuple[_Reach, Ints]:
        own = fact_array(self.facts)
        own = np.concatenate([own, fact_array(built_in_facts(own))])
        reach = _Reach(self.base, stops, self._individuals_span, self._facts_of_individual)
        reach.add(own.tolist())
        return reach, own

    def _sight(self, own: Ints, asked: Sequence[int]) -> Sight:
        return Sight(self.base, own, self.kinds(), ints(asked), self.range_of)

    def _problem(self, reach: _Reach, roots: Sequence[int], everyone: Representatives | None = None) -> Problem:
        facts, nodes = ints(reach.facts).reshape(-1, 4), ints(sorted(reach.nodes))
        return Problem(facts, ints([THING_NUMBER, *roots]), nodes, self.kinds(), self.range_of, everyone=everyone)

    def _with_representatives(self, reach: _Reach, roots: Sequence[int], sight: Sight) -> Problem:
        """The individuals that are reached already keep all their facts."""
        span, base, known = self._individuals_span, self.base, len(self.facts)
        reached = ints([node for node in reach.nodes if node in span])
        everyone = representatives(base, span, sight, reached, self)
        reach.add(list(map(list, self.facts[known:])))
        for column in everyone.told:
            column = column.only(~np.isin(column.subjects, reached)) if len(reached) else column
            for subject, facts in zip(column.subjects.tolist(), self._facts_of(column), strict=True):
                reach.add(facts, subject)
        others = base.facts[base.starts[span.start] : base.starts[span.stop]]
        others = others[~are_assertions(others, base.kinds)]
        for trigger, fact in zip(triggers_of(others).tolist(), others.tolist(), strict=True):
            reach.add([fact], trigger)
        reach.of_individual = lambda _: []
        reach.extend([THING_NUMBER, *(roots := [*roots, *everyone.roots.tolist()])])
        return self._problem(reach, roots, everyone)

    def _facts_of_individual(self, node: int) -> list[list[int]]:
        facts: list[list[int]] = self.base.triggered(node).tolist()
        for column in self.base.columns:
            first, end = column.subjects.searchsorted(ints([node, node + 1])).tolist()
            if first < end:
                facts += itertools.chain.from_iterable(self._facts_of(column.only(slice(first, end))))
        return facts

    def _facts_of(self, column: Told) -> Iterator[list[list[int]]]:
        """Those of each cell."""
        form, told = int(column.form), column.property
        for subject, end in zip(column.subjects.tolist(), column.objects.tolist(), strict=True):
            if form != Form.DATA_RIGHT:
                yield [[form, subject, told, end] if form == Form.SOME_RIGHT else [form, subject, end, 0]]
                continue
            value = self.value_node(data_value(self.name_of(told), column.lexicals[end], column.datatype))
            yield [[int(Form.SUB), subject, value, 0], [form, value, told, 0]]

    def _depends_on_all_individuals(self, reached: set[int], own: Ints, kinds: Ints) -> bool:
        if TOP_ROLE_NUMBER in reached:
            return True
        span = self._individuals_span
        if not any(node in span for node in reached):
            return False
        tells_more = any(subject in span for subject in own[:, 1].tolist())
        return self.base.entangled or tells_more or narrows_to_individuals(own, kinds)


def _reach_in_rounds(base: FactBase, seeds: Ints) -> tuple[Ints, Ints]:
    """The facts and nodes that `_Reach` gives, as long as no individual is among them."""
    is_reached = np.zeros(len(base.kinds), bool)
    taken, waiting = [], base.facts[:0]
    while len(seeds := distinct(seeds[~is_reached[seeds]])):
        is_reached[seeds] = True
        facts = np.concatenate([waiting, base.facts[gather(base.starts, seeds)[0]]])
        is_ready = ~np.isin(facts[:, 0], list(_TWO_PREMISES)) | (is_reached[facts[:, 1]] & is_reached[facts[:, 2]])
        taken.append(facts[is_ready])
        waiting, seeds = facts[~is_ready], taken[-1][:, 2:].ravel()
    return np.concatenate(taken), ints(np.flatnonzero(is_reached))


class _Reach:
    """Treats the facts as propositional Horn clauses. This gives the bottom-locality module."""

    def __init__(
        self,
        base: FactBase,
        stops: Container[tuple[int, int]],
        individuals: range,
        of_individual: Callable[[int], list[list[int]]],
    ) -> None:
        self.nodes: set[int] = set()
        self.facts: list[list[int]] = []
        # Gives the facts that an individual triggers.
        self.of_individual = of_individual
        self._base, self._stops, self._individuals = base, stops, individuals
        self._waiting: defaultdict[int, list[list[int]]] = defaultdict(list)

    def add(self, facts: list[list[int]], trigger: int | None = None) -> None:
        """They are taken once the trigger is reached, or else their first place."""
        for fact in facts:
            self._waiting[fact[1] if trigger is None else trigger].append(fact)

    def extend(self, seeds: Iterable[int]) -> None:
        nodes, taken, waiting, stops = self.nodes, self.facts, self._waiting, self._stops
        told, starts = self._base.facts, self._base.starts.data
        size, first_individual, after_individuals = len(starts) - 1, self._individuals.start, self._individuals.stop
        pending = list(seeds)
        while pending:
            node = pending.pop()
            if node in nodes:
                continue
            nodes.add(node)
            if first_individual <= node < after_individuals:
                facts = self.of_individual(node)
            else:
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
