"""Keeps clingo's normal forms of small problems. They depend on the order of the nodes, but not on their numbers."""

from __future__ import annotations

import functools
from typing import NoReturn

import numpy as np

from elasp.asp.completion import normal_form
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints
from elasp.logic.vocabulary import BOTTOM_ROLE_NUMBER

_SHAPES_KEPT = 256


def names_and_edges(problem: Problem) -> tuple[Ints, Ints] | None:
    """For a problem without data. None where it is inconsistent, or where completion may have missed something."""
    # The built-in nodes keep their numbers.
    nodes = ints(sorted({*range(BOTTOM_ROLE_NUMBER + 1), *problem.nodes.tolist()}))
    facts = np.column_stack([problem.facts[:, 0], nodes.searchsorted(problem.facts[:, 1:])])
    facts = facts[np.lexsort(facts.T)]
    shape = facts, nodes.searchsorted(problem.roots), nodes.searchsorted(problem.nodes), problem.kinds[nodes]
    found = _of_shape(*(ints(each).tobytes() for each in shape))
    return found and (nodes[found[0]], nodes[found[1]])


@functools.lru_cache(_SHAPES_KEPT)
def _of_shape(*shape: bytes) -> tuple[Ints, Ints] | None:
    facts, roots, nodes, kinds = (np.frombuffer(each, np.int32) for each in shape)
    completion = normal_form(Problem(facts.reshape(-1, 4), roots, nodes, kinds, _no_range), ints([]))
    if not completion.consistent or len(completion.unmet_ranges):
        return None
    return completion.atoms["name"], completion.atoms["normal_edge"]


def _no_range(node: int) -> NoReturn:
    raise KeyError(node)
