"""Reads the data values of a model from clingo's atoms."""

from __future__ import annotations

import dataclasses

import numpy as np

from elasp.asp.completion import Completion
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints
from elasp.logic.value_spaces import Region, holds_numbers, region_of
from elasp.models.model import Model
from elasp.models.values.table import Values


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


def value_rows(problem: Problem, completion: Completion, model: Model) -> tuple[Ints, list[Region]]:
    """The rows of `Values`, and the regions that they point to."""
    atoms = completion.atoms.get("value_of", ints([]).reshape(0, 6))
    element_of = np.full(len(problem.kinds), -1, np.int32)
    element_of[model.nodes] = np.arange(model.size)
    atoms = atoms[element_of[atoms[:, 0]] >= 0]
    ranks, places = np.unique(atoms[:, 3:], axis=0, return_inverse=True)
    is_stated = problem.kinds[atoms[:, 1]] == Node.DATA_VALUE
    rows = ints(np.column_stack([atoms[:, 2], element_of[atoms[:, 0]], places.ravel(), is_stated]))
    return rows, [problem.line.region(*each) for each in ranks.tolist()]


def values_of(problem: Problem, completion: Completion, model: Model) -> Values | None:
    return Values.of(*value_rows(problem, completion, model)) if "value_of" in completion.atoms else None


def joined(tables: list[Values | None], shifts: list[int]) -> Values | None:
    """Of models that are put side by side."""
    rows, regions = [], list[Region]()
    for table, shift in zip(tables, shifts, strict=True):
        if table is not None:
            rows.append(table.rows + ints([0, shift, len(regions), 0]))
            regions += map(table.region, range(len(table.texts)))
    return Values.of(np.concatenate(rows), regions) if rows else None
