"""Keeps clingo's normal forms of small problems. They depend only on the order of the nodes and of the values."""

from __future__ import annotations

import dataclasses
import functools

import numpy as np

from elasp.asp.completion import Completion, normal_form, region_atoms
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints, places_among
from elasp.logic.vocabulary import BOTTOM_ROLE_NUMBER

_SHAPES_KEPT = 256
_MOST_FACTS = 1000


@dataclasses.dataclass(frozen=True)
class _Shape:
    key: tuple[object, ...]
    problem: Problem = dataclasses.field(compare=False)
    marks: Ints = dataclasses.field(compare=False)


def known_normal_form(problem: Problem, marks: Ints) -> Completion:
    """What `normal_form` gives."""
    if len(problem.facts) > _MOST_FACTS or problem.everyone:
        return normal_form(problem, marks)
    # The built-in nodes keep their numbers.
    nodes = ints(sorted({*range(BOTTOM_ROLE_NUMBER + 1), *problem.nodes.tolist()}))
    facts = ints(np.column_stack([problem.facts[:, 0], nodes.searchsorted(problem.facts[:, 1:])]))
    places, is_used = places_among(nodes, marks)
    roots, reached = (ints(nodes.searchsorted(each)) for each in (problem.roots, problem.nodes))
    arrays = facts[np.lexsort(facts.T)], roots, reached, problem.kinds[nodes]
    regions = region_atoms(problem)
    with_range = problem.nodes_with_ranges if regions else []
    ranges = dict(zip(nodes.searchsorted(with_range).tolist(), map(problem.range_of, with_range), strict=True))
    ranks = [each.reshape(-1, 4)[:, 1:] if name == "region" else each for name, each in regions.items()]
    key = (problem.wants_values, *(each.tobytes() for each in (*arrays, places[is_used], *ranks)))
    found = _of_shape(_Shape(key, Problem(*arrays, ranges.__getitem__, problem.wants_values), places[is_used]))
    atoms = {name: np.column_stack([nodes[rows[:, :3]], rows[:, 3:]]) for name, rows in found.atoms.items()}
    empty, unmet, cases, conditional = (
        nodes[each] for each in (found.empty, found.unmet_ranges, found.needing_cases, found.conditional)
    )
    return Completion(atoms, empty, unmet, cases, conditional, found.consistent)


@functools.lru_cache(_SHAPES_KEPT)
def _of_shape(shape: _Shape) -> Completion:
    return normal_form(shape.problem, shape.marks)
