"""The individuals' model in full detail, and the view of it that one question needs.

In the detailed model each individual has an element of its own, and successors that differ in their identity or in a
data value stay apart. A question makes only some of that count. Its view drops the successors that are redundant then.
"""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from elasp.asp.completion import Completion, normal_form, simulation, uses_nominals
from elasp.asp.facts.forms import Form, Node, places_in_use, rows_of
from elasp.asp.problems.look_alikes import merge_look_alikes
from elasp.asp.problems.slicing import Problem
from elasp.asp.problems.splitting import in_parallel, independent_individuals
from elasp.asp.problems.told_values import without_told_values
from elasp.common.arrays import Flags, Ints, gather, ints, offsets, owners_of
from elasp.common.graphs import components
from elasp.logic.value_spaces import EVERYTHING, region_of
from elasp.models.model import Model, Rooted, assemble, from_atoms
from elasp.models.values.reading import value_rows
from elasp.models.values.table import Values


def _mentioned(problem: Problem) -> Flags:
    """The individuals that are more than the subject of assertions."""
    facts = problem.facts
    is_individual: Flags = problem.kinds == Node.INDIVIDUAL
    if uses_nominals(problem) or problem.forms & {Form.SELF_LEFT, Form.SELF_RIGHT}:
        return is_individual
    is_assertion = np.isin(facts[:, 0], (Form.SUB, Form.SOME_RIGHT))
    mentioned: Flags = np.zeros_like(is_individual)
    mentioned[np.concatenate([facts[is_assertion, 2:].ravel(), places_in_use(facts[~is_assertion])])] = True
    return mentioned & is_individual


def build_detailed(problem: Problem, individuals: range, usual_marks: Ints) -> tuple[dict[str, Any], Completion]:
    """What `Detailed` is made from, in a form that the cache can hold."""
    is_mentioned = _mentioned(problem)
    is_mentioned[usual_marks] = True
    problem, told = without_told_values(problem, (problem.kinds == Node.INDIVIDUAL) & ~is_mentioned)
    mentioned = ints(np.flatnonzero(is_mentioned))
    problem, stand_in = merge_look_alikes(dataclasses.replace(problem, wants_values=True), mentioned)
    marks = np.union1d(mentioned, rows_of(problem.facts, Form.DATA_RIGHT)[:, 0])
    completion = in_parallel(lambda part: normal_form(part, marks), independent_individuals(problem))
    everyone = ints(individuals)
    merged, roots = from_atoms(stand_in[everyone], completion.atoms["name"], completion.atoms["normal_edge"])
    rows, regions = value_rows(problem, completion, merged)

    # The individuals that another stood for get copies of its element.
    is_copy = stand_in[everyone] != everyone
    originals = ints(np.concatenate([np.arange(merged.size), roots[is_copy]]))
    roots[is_copy] = np.arange(merged.size, len(originals))
    model = _copies(merged, originals, np.concatenate([merged.nodes, everyone[is_copy]]))
    rows = rows[np.argsort(rows[:, 1], kind="stable")]
    positions, owners = gather(offsets(rows[:, 1], merged.size), originals)
    rows = rows[positions]
    rows[:, 1] = owners

    is_stated = problem.kinds[told[:, 2]] == Node.DATA_VALUE
    nodes, places = np.unique(told[:, 2], return_inverse=True)
    told_rows: list[Any] = [told[:, 1], roots[told[:, 0] - individuals.start], places + len(regions), is_stated]
    regions += (region_of(problem.range_of(node)) or EVERYTHING for node in nodes.tolist())
    values = Values.of(np.concatenate([rows, ints(np.column_stack(told_rows))]), regions)

    names = model.name_rows()
    is_usual = (problem.kinds[model.names] == Node.CLASS) | np.isin(model.names, usual_marks)
    identities = np.concatenate([names[is_mentioned[model.names] & ~is_usual], np.column_stack([roots, everyone])])
    arrays = {"roots": roots, "identities": ints(identities), **model.only_names(is_usual)._asdict()}
    return arrays | values.stored(), completion


def _copies(model: Model, originals: Ints, nodes: Ints) -> Model:
    (names, name_owners), (edges, edge_owners) = (
        gather(starts, originals) for starts in (model.name_starts, model.edge_starts)
    )
    name_starts, edge_starts = offsets(name_owners, len(nodes)), offsets(edge_owners, len(nodes))
    return Model(ints(nodes), name_starts, model.names[names], edge_starts, model.roles[edges], model.targets[edges])


class Detailed:
    def __init__(self, stored: dict[str, Any]) -> None:
        self.model = Model(*(stored[field] for field in Model._fields))
        self.roots: Ints = stored["roots"]
        self.values = Values.restored(stored)
        # Rows of (element, individual that it is).
        self._identities: Ints = stored["identities"]
        self._kept: dict[bool, Flags] = {}

    def elements_of(self, individual: int) -> Ints:
        return np.unique(self._identities[self._identities[:, 1] == individual, 0])

    def view(
        self, labels: Mapping[int, Ints], numbers: bool, cached: Callable[[str, Callable[[], Ints]], Ints]
    ) -> Rooted:
        """The normal form where the given elements have each label as a name, and, with `numbers`, those differ too.

        What holds without labels is worked out once, through `cached`. Labels change only what leads to them.
        """
        if numbers not in self._kept:
            section = "edges by numbers" if numbers else "edges"
            self._kept[numbers] = cached(section, lambda: ints(self._normalise_all(numbers))).astype(bool)
        kept, model = self._kept[numbers], self.model
        if labels:
            elements = np.concatenate(list(labels.values()))
            model = model.with_names(elements, ints(np.repeat(list(labels), list(map(len, labels.values())))))
            if not kept.all():
                kept = self._normalise(model, numbers, elements, kept, only_where_dropped=True)
        return Rooted(model if kept.all() else model.only_edges(kept), self.roots, self.values)

    def _normalise_all(self, numbers: bool) -> Flags:
        special = np.concatenate([self._identities[:, 0], self.values.rows[:, 1]])
        return self._normalise(self.model, numbers, special, np.ones(len(self.model.roles), bool), False)

    @functools.cached_property
    def _families(self) -> Ints:
        """For each edge, a number that it shares with its siblings."""
        is_first = np.ones(len(self.model.roles), bool)
        is_first[1:] = (np.diff(owners_of(self.model.edge_starts)) != 0) | (np.diff(self.model.roles) != 0)
        return ints(np.cumsum(is_first) - 1)

    @functools.cached_property
    def _backwards(self) -> Model:
        return assemble(self.model.nodes, ints([]).reshape(0, 2), self.model.edge_rows()[:, ::-1])

    def _normalise(self, model: Model, numbers: bool, changed: Ints, kept: Flags, only_where_dropped: bool) -> Flags:
        """Decides anew among the siblings of which one leads to a changed element."""
        families = self._families
        is_open = np.bincount(families) > 1
        if only_where_dropped:  # more names can only keep more successors apart
            is_open &= np.bincount(families, ~kept) > 0
        if not is_open.any():
            return kept
        leads = np.zeros(model.size, bool)
        leads[self._backwards.reachable(changed)] = True
        is_open &= np.bincount(families, leads[model.targets]) > 0
        edges = np.flatnonzero(is_open[families])
        if not len(edges):
            return kept
        if numbers:
            rows = self.values.rows[self.values.are_numbers[self.values.rows[:, 2]]]
            values = np.unique(rows[:, 0].astype(np.int64) << 32 | rows[:, 2], return_inverse=True)[1]
            model = model.with_names(rows[:, 1], ints(values + model.names.max(initial=0) + 1))
        kept = kept.copy()
        kept[edges] = _survivors(model, families[edges], model.targets[edges])
        return kept


def _survivors(model: Model, families: Ints, targets: Ints) -> Flags:
    """Which of the successors stay in their families. Elements that are told the same go to clingo only once."""
    numbers: dict[object, int] = {}
    number_of: dict[int, int] = {}
    names: list[tuple[int, int]] = []
    edges: list[tuple[int, int, int]] = []

    def successors(element: int) -> list[int]:
        return [target for _, target in model.edges_of(element)]

    for component in components(np.unique(targets).tolist(), successors):
        first_new = len(numbers)
        for element in component:
            is_on_cycle = len(component) > 1 or element in successors(element)
            own = () if is_on_cycle else ((role, number_of[target]) for role, target in model.edges_of(element))
            key = element if is_on_cycle else (frozenset(model.names_of(element)), frozenset(own))
            number_of[element] = numbers.setdefault(key, len(numbers))
        for element in component if len(numbers) > first_new else ():
            names += [(number_of[element], name) for name in model.names_of(element)]
            edges += [(number_of[element], role, number_of[target]) for role, target in model.edges_of(element)]
    pairs = list(zip(families.tolist(), map(number_of.__getitem__, targets.tolist()), strict=True))
    members: dict[int, set[int]] = {}
    for family, number in pairs:
        members.setdefault(family, set()).add(number)
    heads = {family: numbers.setdefault(frozenset(each), len(numbers)) for family, each in members.items()}
    edges += {(heads[family], 0, number) for family, number in pairs}
    found = simulation(ints(names).reshape(-1, 2), ints(edges), {}, {"normal_edge": 3}, "normal_form")["normal_edge"]
    staying = {(head, number) for head, _, number in found.tolist()}
    firsts = {pair: place for place, pair in reversed(list(enumerate(pairs))) if (heads[pair[0]], pair[1]) in staying}
    survives = np.zeros(len(pairs), bool)
    survives[list(firsts.values())] = True
    return survives
