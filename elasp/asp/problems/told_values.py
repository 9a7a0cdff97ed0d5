"""Keeps from clingo the data values that no axiom speaks of. A sheet may have hundreds of thousands."""

from __future__ import annotations

import dataclasses

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Flags, Ints, ints


def without_told_values(problem: Problem, subjects: Flags) -> tuple[Problem, Ints]:
    """The problem without such values of the given nodes, and those as rows of `(subject, property, value)`."""
    if Form.DATA_RIGHT not in problem.forms:
        return problem, ints([]).reshape(0, 3)
    facts, forms = problem.facts, problem.facts[:, 0]
    is_spoken_of = np.zeros(len(problem.kinds), bool)
    is_spoken_of[facts[np.isin(forms, (Form.ROLE_SUB, Form.DATA_LEFT, Form.DATA_RANGE, Form.FUNCTIONAL)), 1]] = True
    is_spoken_of[rows_of(facts, Form.KEY_PART)[:, 1]] = True
    values = rows_of(facts, Form.DATA_RIGHT)
    values = values[~is_spoken_of[values[:, 1]]]
    property_of = np.full(len(problem.kinds), -1, np.int32)
    property_of[values[:, 0]] = values[:, 1]
    is_told = (forms == Form.SUB) & subjects[facts[:, 1]] & (property_of[facts[:, 2]] >= 0)
    is_unused = property_of >= 0
    is_unused[facts[~is_told, 2]] = False
    kept = facts[~is_told & ~is_unused[facts[:, 1]]]
    told = facts[is_told]
    smaller = dataclasses.replace(problem, facts=kept, nodes=problem.nodes[~is_unused[problem.nodes]])
    return smaller, ints(np.column_stack([told[:, 1], property_of[told[:, 2]], told[:, 2]]))
