"""Drops the successors that a sibling simulates. A family is the successors of one element under one role."""

from __future__ import annotations

import numpy as np

from elasp.asp.completion import simulation
from elasp.asp.facts.forms import Node
from elasp.common.arrays import Flags, Ints, distinct, gather, ints, offsets, places_among, refined, starts_run
from elasp.common.graphs import components
from elasp.models.canonical.elements import Elements
from elasp.models.canonical.model import Model, Rooted

_EDGES_AT_ONCE = 100_000


def families_of(model: Model) -> Ints:
    """For each edge, a number that it shares with its siblings."""
    is_first = starts_run(model.roles)
    is_first[model.edge_starts[model.edge_starts < len(is_first)]] = True
    return np.cumsum(is_first, dtype=np.int32) - 1


def have_siblings(families: Ints) -> Flags:
    """By edge. The families are in order."""
    follows = ~starts_run(families)
    flags: Flags = follows | np.append(follows[1:], False)[: len(follows)]
    return flags


def without_implied_classes(model: Model, kinds: Ints, first: int) -> Model:
    """From the element `first` on. Whatever has a class's name simulates its element, so this is only a look-up."""
    families = families_of(model)
    edges = ints(np.flatnonzero(have_siblings(families)))
    edges = edges[edges >= model.edge_starts[first]]
    if not len(edges):
        return model
    starts, outranked = _outranked_classes(model, distinct(model.targets[edges]), kinds)
    keys = families[edges].astype(np.int64) << 32 | model.targets[edges]
    kept = np.ones(len(families), bool)
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        some = edges[start : start + _EDGES_AT_ONCE]
        positions, owners = gather(starts, model.targets[some])
        places, is_sibling = places_among(keys, families[some].astype(np.int64)[owners] << 32 | outranked[positions])
        kept[edges[places[is_sibling]]] = False
    return model.only_edges(kept)


def _outranked_classes(model: Model, targets: Ints, kinds: Ints) -> tuple[Ints, Ints]:
    """By element, the other targets whose class it has. Of equivalent classes, the first outranks the others."""
    element_of = np.full(len(kinds), -1, np.int32)
    classes = targets[kinds[model.nodes[targets]] == Node.CLASS]
    element_of[model.nodes[classes]] = classes
    positions, owners = gather(model.name_starts, targets)
    below, above = targets[owners].astype(np.int64), element_of[model.names[positions]].astype(np.int64)
    below, above = below[above >= 0], above[above >= 0]
    is_mutual = places_among(np.sort(below << 32 | above), above << 32 | below)[1]
    outranks = ~is_mutual | (model.nodes[below] < model.nodes[above])
    return offsets(ints(below[outranks]), model.size), ints(above[outranks])


def survivors(rooted: Rooted, edges: Ints, families: Ints, numbers: bool, chained: Ints) -> Flags:
    """Which of the edges, which make whole families, stay. With `numbers`, successors whose numbers differ do.

    `chained` are the roles that chains give links to. Knowing them only saves time.
    """
    model, targets = rooted.model, rooted.model.targets[edges]
    families = _split(rooted, targets, families, numbers)
    is_open = np.bincount(families)[families] > 1
    if is_open.any():
        reached = model.reachable(targets[is_open])
        part = model.part(reached)
        if numbers:
            part = _with_numbers(Rooted(part, ints([]), rooted.values.among(reached)))
        is_open[is_open] = ~_by_simulation(
            part, families[is_open], ints(reached.searchsorted(targets[is_open])), chained
        )
    return ~is_open


def _split(rooted: Rooted, targets: Ints, families: Ints, numbers: bool) -> Ints:
    """Smaller families. Where each sibling has one number or plain text in a column, only equal ones are comparable."""
    model, members = rooted.model, distinct(targets)
    siblings, places = Elements(rooted, members), members.searchsorted(targets)
    columns = []
    for data_property in rooted.values.parts if numbers else ():
        step, regions = siblings.values(data_property)
        columns.append((step, np.where(regions.are_numbers, regions.identities(), -1)))
    for role in distinct(model.roles[gather(model.edge_starts, members)[0]]).tolist():
        step, ends = siblings.after(role)
        firsts = model.name_starts[ends.members]
        has_one_name = model.name_starts[ends.members + 1] - firsts == 1
        columns.append((step, np.where(has_one_name, np.append(model.names, 0)[firsts], -1)))
    for step, by_end in columns:
        if step.is_single:
            codes = step.best(by_end, -1)[places]
            is_full = np.bincount(families, codes < 0)[families] == 0
            families = refined(families, ints(np.flatnonzero(is_full)), codes[is_full])
    return families


def _with_numbers(rooted: Rooted) -> Model:
    """With a new name for each number of each property."""
    model = rooted.model
    for data_property in rooted.values.parts:
        step, regions = Elements(rooted, ints(range(model.size))).values(data_property)
        is_number = regions.are_numbers[step.codes]
        names = regions.identities()[step.codes[is_number]] + model.names.max(initial=0) + 1
        model = model.with_names(step.sources[is_number], names)
    return model


def _by_simulation(model: Model, families: Ints, targets: Ints, chained: Ints) -> Flags:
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
    inputs = {"chain": np.column_stack([chained] * 3)}
    found = simulation(ints(names).reshape(-1, 2), ints(edges), inputs, {"normal_edge": 3}, "normal_form")[
        "normal_edge"
    ]
    staying = {(head, number) for head, _, number in found.tolist()}
    firsts = {pair: place for place, pair in reversed(list(enumerate(pairs))) if (heads[pair[0]], pair[1]) in staying}
    survives = np.zeros(len(pairs), bool)
    survives[list(firsts.values())] = True
    return survives
