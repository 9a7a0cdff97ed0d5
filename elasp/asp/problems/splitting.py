"""Cuts a large problem into parts that clingo grounds on several cores. Parts overlap, and agree where they do."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from elasp.asp.completion import Completion, uses_nominals
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints
from elasp.runtime.cores import core_count
from elasp.runtime.threads import in_threads

_Part = TypeVar("_Part")

FACTS_PER_PART = 30_000
# Each part repeats much of the TBox, so more would cost memory and save little.
_MOST_PARTS = 4


def _part_count(facts: int) -> int:
    return max(1, min(core_count(), _MOST_PARTS, facts // FACTS_PER_PART))


def hierarchy_branches(base: FactBase, classes: range) -> list[Sequence[int]]:
    """Classes that are near each other in the told hierarchy need much the same slice, so they stay together."""
    parts = _part_count(int(base.starts[classes.stop] - base.starts[classes.start]))
    if parts == 1:
        return [classes]
    parent_of = {sub: sup for sub, sup in rows_of(base.facts, Form.SUB).tolist() if sub in classes and sup in classes}
    children: dict[int, list[int]] = {}
    for child, parent in parent_of.items():
        children.setdefault(parent, []).append(child)
    order, pending = [], [node for node in classes if node not in parent_of]
    while pending:
        order.append(pending.pop())
        pending += children.get(order[-1], ())
    order += set(classes).difference(order)  # those below a cycle
    return [each.tolist() for each in np.array_split(order, parts)]


def independent_individuals(problem: Problem) -> list[Problem]:
    """Shares out the individuals that have no link to or from another."""
    facts, is_free = problem.facts, problem.kinds == Node.INDIVIDUAL
    links = rows_of(facts, Form.SOME_RIGHT)
    is_free[links[is_free[links[:, 2]]][:, ::2].ravel()] = False
    is_free[facts[np.isin(facts[:, 0], (Form.CONJUNCTION, Form.SOME_LEFT, Form.DISJOINT)), 1:3].ravel()] = False
    parts = _part_count(int(is_free[facts[:, 1]].sum()))
    if parts == 1 or uses_nominals(problem):
        return [problem]

    def share(part: int) -> Problem:
        kept = ~is_free | (np.arange(len(is_free)) % parts == part)
        roots, nodes = problem.roots[kept[problem.roots]], problem.nodes[kept[problem.nodes]]
        return dataclasses.replace(problem, facts=facts[kept[facts[:, 1]]], roots=roots, nodes=nodes)

    return [share(part) for part in range(parts)]


def in_parallel(run: Callable[[_Part], Completion], parts: Sequence[_Part]) -> Completion:
    """Runs the parts at once, and joins their results."""
    done = in_threads(run, parts)
    if len(done) == 1:
        return done[0]
    return Completion(
        {predicate: _distinct([each.atoms[predicate] for each in done]) for predicate in done[0].atoms},
        np.unique(np.concatenate([each.empty for each in done])),
        np.unique(np.concatenate([each.unmet_ranges for each in done])),
        np.unique(np.concatenate([each.needing_cases for each in done])),
        np.unique(np.concatenate([each.conditional for each in done])),
        all(each.consistent for each in done),
    )


def _distinct(tables: list[Ints]) -> Ints:
    rows = np.concatenate(tables)
    rows = rows[np.lexsort(rows.T)]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return rows[is_new]
