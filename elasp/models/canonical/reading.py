"""Reads the data values of a model from clingo's atoms."""

from __future__ import annotations

import dataclasses

import numpy as np

from elasp.asp.completion import Completion
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints, places_among
from elasp.logic.values.value_spaces import holds_numbers, region_of
from elasp.models.canonical.model import Model
from elasp.models.canonical.values import Values


def with_ranges_apart(problem: Problem) -> tuple[Problem, Ints]:
    """If it has ranges of numbers, also gives their nodes and those of its numbers, to keep successors apart by."""
    if Form.DATA_RIGHT not in problem.forms:
        return problem, ints([])
    stated = rows_of(problem.facts, Form.DATA_RIGHT)
    regions = (region_of(problem.range_of(node)) for node in stated[:, 0].tolist())
    numbers = stated[np.array([bool(region and holds_numbers(region)) for region in regions], bool)]
    ranges = numbers[problem.kinds[numbers[:, 0]] != Node.DATA_VALUE]
    tests = ints([(Form.DATA_LEFT, data_property, node, 0) for node, data_property in ranges.tolist()]).reshape(-1, 4)
    problem = dataclasses.replace(problem, facts=np.concatenate([problem.facts, tests]), wants_values=True)
    return problem, numbers[:, 0] if len(ranges) else ints([])


def values_of(problem: Problem, completion: Completion, model: Model) -> Values:
    if "value_of" not in completion.atoms:
        return Values({})
    atoms = completion.atoms["value_of"]
    order = np.argsort(model.nodes)
    places, is_element = places_among(model.nodes[order], atoms[:, 0])
    atoms, elements = atoms[is_element], order[places[is_element]]
    ranks, regions = np.unique(atoms[:, 3:], axis=0, return_inverse=True)
    is_stated = problem.kinds[atoms[:, 1]] == Node.DATA_VALUE
    rows = ints(np.column_stack([atoms[:, 2], elements, regions.ravel(), is_stated]))
    return Values.of(rows, [problem.line.region(*each) for each in ranks.tolist()])
