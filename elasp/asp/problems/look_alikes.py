"""Lets one individual stand for all that are told the same things, so that clingo sees each description once."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from elasp.asp.facts.forms import Form, Node, places_in_use, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Flags, Ints


def merge_look_alikes(problem: Problem, keep: Ints) -> tuple[Problem, Ints]:
    """The smaller problem, and for every node the one that stands for it. Those in `keep` stay themselves."""
    facts = problem.facts
    stand_in = np.arange(len(problem.kinds), dtype=np.int32)
    # Merging could turn a path between two look-alikes into a loop, or make the keys of others equal.
    if problem.forms & {Form.SELF_LEFT, Form.KEY_START}:
        return problem, stand_in
    is_individual = problem.kinds == Node.INDIVIDUAL
    is_assertion = is_individual[facts[:, 1]] & np.isin(facts[:, 0], (Form.SUB, Form.SOME_RIGHT, Form.SELF_RIGHT))
    mergeable = _mergeable(problem, is_assertion, is_individual)
    mergeable[keep] = False
    merged = _stand_ins(facts[is_assertion], mergeable)
    stand_in[list(merged)] = list(merged.values())
    facts = facts[stand_in[facts[:, 1]] == facts[:, 1]]
    facts[:, 3] = stand_in[facts[:, 3]]
    nodes = problem.nodes[stand_in[problem.nodes] == problem.nodes]
    return dataclasses.replace(problem, facts=facts, roots=np.unique(stand_in[problem.roots]), nodes=nodes), stand_in


def _mergeable(problem: Problem, is_assertion: Flags, is_individual: Flags) -> Flags:
    """The individuals that occur only as the subject of an assertion, or as the object of a role assertion."""
    facts = problem.facts
    mergeable = np.zeros_like(is_individual)
    mergeable[problem.nodes] = is_individual[problem.nodes]
    mergeable[places_in_use(facts[~is_assertion])] = False
    told = rows_of(facts[is_assertion], Form.SUB)
    mergeable[told[is_individual[told[:, 1]]].ravel()] = False
    if (facts[:, 0] == Form.CHAIN).any() and (facts[:, 0] == Form.RANGE).any():
        # A chain's range reaches an individual from further back than its own incoming roles.
        links = rows_of(facts, Form.SOME_RIGHT)
        mergeable[links[is_individual[links[:, 2]]][:, ::2].ravel()] = False
    return mergeable


def _stand_ins(assertions: Ints, mergeable: Flags) -> dict[int, int]:
    told: dict[int, list[tuple[int, int, int]]] = {node: [] for node in np.flatnonzero(mergeable).tolist()}
    incoming: defaultdict[int, set[int]] = defaultdict(set)
    for form, subject, second, target in assertions.tolist():
        if subject in told:
            told[subject].append((form, second, target))
        if target in told:
            incoming[target].add(second)
    stand_ins: dict[int, int] = {}
    first_with: dict[tuple[frozenset[tuple[int, int, int]], frozenset[int]], int] = {}
    for node in _successors_first(told):
        description = frozenset([(form, second, stand_ins.get(end, end)) for form, second, end in told[node]])
        stand_ins[node] = first_with.setdefault((description, frozenset(incoming.get(node, ()))), node)
    return stand_ins


def _successors_first(told: dict[int, list[tuple[int, int, int]]]) -> Iterator[int]:
    unvisited = set(told)
    for start in told:
        if start not in unvisited:
            continue
        unvisited.remove(start)
        path = [(start, iter(told[start]))]
        while path:
            for _, _, target in path[-1][1]:
                if target in unvisited:
                    unvisited.remove(target)
                    path.append((target, iter(told[target])))
                    break
            else:
                yield path.pop()[0]
