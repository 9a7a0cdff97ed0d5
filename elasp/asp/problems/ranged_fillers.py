"""Lets a class be its own filler where a role's ranges would tell nothing new about it.

A role with a range gets a helper for each filler, which takes the range. The helper is a context of its own, and so
repeats all the subsumers of its class.
"""

from __future__ import annotations

import dataclasses
import functools

import numpy as np

from elasp.asp.facts.forms import Form, Node, places_in_use, rows_of
from elasp.asp.facts.roles import Roles
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Flags, Ints, distinct, gather, offsets


def with_classes_as_fillers(problem: Problem) -> Problem:
    """A problem whose roots have the same classes as subsumers."""
    if Form.RANGE not in problem.forms:
        return problem
    facts, size = problem.facts.copy(), len(problem.kinds)
    told, links = rows_of(facts, Form.SUB), np.flatnonzero(facts[:, 0] == Form.SOME_RIGHT)
    class_of = _class_of_each_helper(problem, told)
    links = links[class_of[facts[links, 3]] >= 0]
    roles, ranges = Roles(facts), rows_of(facts, Form.RANGE).tolist()
    children, starts = told[np.argsort(told[:, 1], kind="stable"), 0], offsets(told[:, 1], size)

    @functools.cache
    def told_below(node: int) -> Flags:
        is_below, level = np.zeros(size, bool), np.array([node], np.int32)
        while len(level := distinct(level[~is_below[level]])):
            is_below[level] = True
            level = children[gather(starts, level)[0]]
        return is_below

    for role in distinct(facts[links, 2]).tolist():
        own = links[facts[links, 2] == role]
        for concept in {concept for ranged, concept in ranges if ranged in roles.above(role)}:
            own = own[told_below(concept)[class_of[facts[own, 3]]]]
        facts[own, 3] = class_of[facts[own, 3]]
    is_left_over = class_of >= 0
    is_left_over[rows_of(facts, Form.SOME_RIGHT)[:, 2]] = False
    return dataclasses.replace(problem, facts=facts[~is_left_over[facts[:, 1]]])


def _class_of_each_helper(problem: Problem, told: Ints) -> Ints:
    """For a node that only is a filler and lies below one class, that class. For the others, -1."""
    size, kinds = len(problem.kinds), problem.kinds
    uses = np.bincount(places_in_use(problem.facts), minlength=size)
    uses -= np.bincount(rows_of(problem.facts, Form.SOME_RIGHT)[:, 2], minlength=size)
    uses[problem.roots] = 0
    helper, above = told.T
    is_plain = (kinds[helper] == Node.HELPER) & (uses[helper] == 1) & (kinds[above] == Node.CLASS)
    class_of = np.full(size, -1, np.int32)
    class_of[helper[is_plain]] = above[is_plain]
    return class_of
