"""The arrays that scoring works on.

To compare p with q, the features of p become the rows of a small matrix, and those of q its columns. A feature
is a successor, or a name that is similar to some other name. The remaining, plain, names need no matrix.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from elasp.common.arrays import Flags, Floats, Ints, ints
from elasp.common.graphs import components
from elasp.models.canonical.model import Model

_Function = TypeVar("_Function", bound=Callable[..., Any])
Positions = NDArray[np.int64]

# The functions that numba compiles for large inputs, and whether each is always inlined.
KERNELS: list[tuple[Callable[..., Any], bool]] = []


def kernel(function: _Function) -> _Function:
    KERNELS.append((function, False))
    return function


def inner_kernel(function: _Function) -> _Function:
    """For what runs once for every pair, where passing the arguments would cost more than the work."""
    KERNELS.append((function, True))
    return function


@inner_kernel
def index(position: int) -> int:
    """Shows the compiler that a position is not negative, which spares a test on every access."""
    return position & 0x7FFF_FFFF


class Weighting(NamedTuple):
    """A measure's parameters by node number. A label is a name or a role."""

    discount: float
    base_weight: float
    weights: Floats
    # The labels similar to x, with their degrees, are at `[similar_starts[x], similar_starts[x + 1])`.
    similar_starts: Ints
    similar_labels: Ints
    similar_degrees: Floats
    # Labels that no chain of similarities connects are in different groups.
    groups: Ints
    # The labels from this one on stand against a range, and exist only for an element of the left that has it.
    first_counterpart: int

    @classmethod
    def of(
        cls, discount: float, base_weight: float, weights: Floats, similar: Mapping[tuple[int, int], float]
    ) -> Weighting:
        """`similar` holds each pair of different labels once."""
        partners: dict[int, dict[int, float]] = {}
        for (first, second), degree in similar.items():
            if degree > 0:
                partners.setdefault(first, {})[second] = partners.setdefault(second, {})[first] = degree
        groups = np.arange(len(weights), dtype=np.int32)
        for component in components(partners, partners.__getitem__):
            groups[component] = component[0]
        rows = [(label, other) for label in sorted(partners) for other in sorted(partners[label])]
        pairs = ints(rows).reshape(-1, 2)
        degrees = np.array([partners[label][other] for label, other in rows], float)
        # A table has a node for each row, so counting by node would take longer than scoring.
        starts = np.repeat(
            np.arange(len(pairs) + 1, dtype=np.int32), np.diff(pairs[:, 0], prepend=-1, append=len(weights))
        )
        return cls(discount, base_weight, weights, starts, ints(pairs[:, 1]), degrees, groups, len(weights))

    def extended(self, partners: Ints, degrees: Floats) -> Weighting:
        """With new counterparts. Each resembles one partner, and weighs as much."""
        new_starts = self.similar_starts[-1] + np.arange(1, len(partners) + 1, dtype=np.int32)
        return self._replace(
            weights=np.concatenate([self.weights, self.weights[partners]]),
            similar_starts=np.concatenate([self.similar_starts, new_starts]),
            similar_labels=np.concatenate([self.similar_labels, partners]),
            similar_degrees=np.concatenate([self.similar_degrees, degrees]),
            groups=np.concatenate([self.groups, self.groups[partners]]),
        )

    def alike(self, label: int) -> tuple[int, ...]:
        """The label and all that are similar to it."""
        return label, *self.similar_labels[self.similar_starts[label] : self.similar_starts[label + 1]].tolist()


class Task(NamedTuple):
    left: Model
    right: Model
    weighting: Weighting
    pairing: bool
    relaxed: bool
    # The score of (p, q) is `table[row_starts[p] + q]`.
    table: Floats
    row_starts: Positions
    # How many nodes one subset search may visit, and whether it then gives its upper bound.
    budget: int
    optimistic: bool


class Matrix(NamedTuple):
    """One thread's view of the current pair."""

    # By label: the weight of each plain name of p, and where the rows with each label are.
    plain_weights: Floats
    first_rows: Ints
    row_counts: Ints
    # By row.
    row_weights: Floats
    row_cells: Positions
    row_best: Floats
    # By column. A source is a position in the model's names or edges.
    column_weights: Floats
    column_best: Floats
    column_groups: Ints
    column_sources: Ints
    chosen: Flags
    # By cell, column after column.
    values: Floats
    paired: Flags

    @classmethod
    def of(cls, labels: int, side: int, cells: int) -> Matrix:
        return cls(
            plain_weights=np.zeros(labels),
            first_rows=np.zeros(labels, np.int32),
            row_counts=np.zeros(labels, np.int32),
            row_weights=np.zeros(side),
            row_cells=np.zeros(side, np.int64),
            row_best=np.zeros(side),
            column_weights=np.zeros(side),
            column_best=np.zeros(side),
            column_groups=np.zeros(side, np.int32),
            column_sources=np.zeros(side, np.int32),
            chosen=np.zeros(side, bool),
            values=np.zeros(cells),
            paired=np.zeros(cells, bool),
        )


class Search(NamedTuple):
    """Scratch space of the subset search."""

    # By row: the best value among the columns that are in for sure, and among those taken on this branch.
    cover: Floats
    reached: Floats
    first: Floats
    second: Floats
    # By column.
    costs: Floats
    slacks: Floats
    undecided: Ints
    decided_at: Ints
    taken: Flags
    branches: Ints
    # One flag: whether some search ran out of budget.
    exhausted: Flags

    @classmethod
    def of(cls, side: int) -> Search:
        floats, whole = np.zeros((6, side)), np.zeros((3, side + 1), np.int32)
        cover, reached, first, second, costs, slacks = floats
        flags = np.zeros(side, bool), np.zeros(1, bool)
        return cls(cover, reached, first, second, costs, slacks, whole[0], whole[1], flags[0], whole[2], flags[1])


class Assignment(NamedTuple):
    """Scratch space of the edge cover, and of the assignment problem inside it."""

    # By row, and then by column: what its cheapest pair loses, and its partner in that pair.
    losses: Floats
    partners: Ints
    uncovered: Ints
    costs: Floats
    worker_prices: Floats
    job_prices: Floats
    distances: Floats
    workers: Ints
    previous: Ints
    visited: Flags

    @classmethod
    def of(cls, side: int, cells: int) -> Assignment:
        floats, whole = np.zeros((4, 2 * side + 1)), np.zeros((4, 2 * side + 1), np.int32)
        cover = floats[0], whole[0], whole[1], np.zeros(cells)
        return cls(*cover, floats[1], floats[2], floats[3], whole[2], whole[3], np.zeros(side + 1, bool))


class Workspace(NamedTuple):
    matrix: Matrix
    search: Search
    assignment: Assignment
