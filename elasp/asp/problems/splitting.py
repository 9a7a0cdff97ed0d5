"""Cuts a large problem into parts that clingo grounds on several cores. Parts overlap, and agree where they do."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Callable, Sequence
from typing import TypeAlias, TypeVar

import numpy as np

from elasp.asp.completion import Completion, uses_nominals
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, places_in_use, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, distinct, ints, joined
from elasp.logic.vocabulary import THING_NUMBER
from elasp.runtime.cores import core_count
from elasp.runtime.progress import counting
from elasp.runtime.threads import in_threads

_Part = TypeVar("_Part")
# Slices are cut only when their turn comes.
Part: TypeAlias = Callable[[], Problem]

FACTS_PER_PART = 30_000
# Each part repeats much of the TBox, so more would cost memory and save little.
_MOST_PARTS = 4
# A part's memory follows its facts, so a large hierarchy is cut into more parts than there are cores.
MOST_FACTS_PER_BRANCH = 130_000
# Where a branch needs this much of the whole, cutting only repeats work.
MOST_OF_THE_WHOLE = 0.75
_COST_OF_A_RESTRICTION = 3


def _part_count(facts: int) -> int:
    return max(1, min(core_count(), _MOST_PARTS, facts // FACTS_PER_PART))


def hierarchy_branches(
    base: FactBase, classes: Sequence[int], slice_of: Callable[[Sequence[int]], Problem]
) -> list[Part]:
    """Classes that are near each other in the told hierarchy need much the same slice, so they stay together."""
    at_once = _part_count(int(np.diff(base.starts)[ints(classes)].sum()))
    facts = len(base.facts) - _facts_of_individuals(base)
    parts = at_once * math.ceil(facts / (at_once * MOST_FACTS_PER_BRANCH) or 1)
    if parts == 1 or not classes:
        return [functools.partial(slice_of, classes)]
    branches = _of_even_work(base, ints(_in_told_order(base, classes)), parts)
    first = slice_of(branches[0])
    if len(first.facts) > MOST_OF_THE_WHOLE * facts:
        return [functools.partial(slice_of, classes)]
    return [lambda: first, *(functools.partial(slice_of, each) for each in branches[1:])]


def _of_even_work(base: FactBase, classes: Ints, parts: int) -> list[list[int]]:
    """A class with restrictions brings their fillers along, and so costs several times as much as a bare one."""
    restrictions = np.bincount(rows_of(base.facts, Form.SOME_RIGHT)[:, 0], minlength=len(base.kinds))
    work = np.cumsum(1 + _COST_OF_A_RESTRICTION * restrictions[classes])
    cuts = np.searchsorted(work, np.arange(1, parts) * work[-1] / parts)
    return [each.tolist() for each in np.split(classes, cuts) if len(each)]


def _facts_of_individuals(base: FactBase) -> int:
    return int(np.count_nonzero(base.kinds[base.facts[:, 1]] == Node.INDIVIDUAL))


def _in_told_order(base: FactBase, classes: Sequence[int]) -> list[int]:
    told = rows_of(base.facts, Form.SUB)
    told = told[(base.kinds[told] == Node.CLASS).all(axis=1)]
    parent_of = dict(zip(told[:, 0].tolist(), told[:, 1].tolist(), strict=True))
    children: dict[int, list[int]] = {}
    for child, parent in parent_of.items():
        children.setdefault(parent, []).append(child)
    order, pending = [], [node for node in classes if node not in parent_of]
    while pending:
        order.append(pending.pop())
        pending += children.get(order[-1], ())
    order += set(classes).difference(order)  # those below a cycle
    return order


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


def independent_fillers(problem: Problem, base: FactBase, slice_of: Callable[[Sequence[int]], Problem]) -> list[Part]:
    """Shares out the classes that individuals are annotated with, where the axioms see nothing else of those."""
    is_filler = (problem.kinds[problem.roots] == Node.CLASS) & (problem.roots != THING_NUMBER)
    fillers, others, parts = problem.roots[is_filler], problem.roots[~is_filler], _part_count(len(problem.facts))
    if parts == 1 or len(fillers) < parts or problem.uses_data or uses_nominals(problem):
        return []
    if np.isin(places_in_use(problem.facts), others[others != THING_NUMBER]).any():
        return []

    def share(branch: list[int]) -> Problem:
        own = slice_of(branch)
        roots, nodes = joined([others, ints(branch)]), distinct(joined([others, own.nodes]))
        return dataclasses.replace(problem, facts=own.facts, roots=roots, nodes=nodes)

    order = ints(_in_told_order(base, problem.nodes_of(Node.CLASS).tolist()))
    return [functools.partial(share, each) for each in _of_even_work(base, order[np.isin(order, fillers)], parts)]


def in_parallel(run: Callable[[_Part], Completion], parts: Sequence[_Part]) -> Completion:
    """Runs the parts, a few at a time, and joins their results."""
    with counting(len(parts)) as count:

        def counted(part: _Part) -> Completion:
            completion = run(part)
            count()
            return completion

        done = in_threads(counted, parts, min(core_count(), _MOST_PARTS))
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
