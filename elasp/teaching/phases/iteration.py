"""The relaxed scores of a small model, iteration by iteration, from below and from above."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from elasp.common.arrays import Floats, Ints, ints
from elasp.similarity.fixpoint.compilation import sweep_for
from elasp.similarity.fixpoint.equations import SEARCH_BUDGET, Equations
from elasp.similarity.fixpoint.kernels.layout import Assignment, Matrix, Search, Task, Workspace
from elasp.similarity.fixpoint.kernels.sweep import Batch

MOST_ITERATIONS = 30
_CLOSE_ENOUGH = 5e-4


def bounds(equations: Equations, rows: Ints, columns: Ints) -> Iterator[tuple[Floats, Floats]]:
    """Both sets must be closed under successors. Each iteration reads only the one before, as on a blackboard."""
    model, size = equations.left, equations.left.size
    side = int((np.diff(model.name_starts) + np.diff(model.edge_starts)).max()) + 1
    work = Workspace(
        Matrix.of(len(equations.weighting.weights), side, side * side), Search.of(side), Assignment.of(0, 0)
    )
    row_starts = size * np.arange(size, dtype=np.int64)
    batch = Batch(ints(rows), row_starts[rows] + size * size, ints(columns), 0, 0.0, np.zeros(0), np.zeros(0))
    lower, upper = np.zeros((2, size, size)), np.ones((2, size, size))
    sweep = sweep_for((equations.pairing, True), len(rows) * len(columns) * side * MOST_ITERATIONS)
    for _ in range(MOST_ITERATIONS + 1):
        low, high = (table[0][np.ix_(rows, columns)] for table in (lower, upper))
        yield low, high
        if (high - low).max() < _CLOSE_ENOUGH:
            return
        for table in (lower, upper):
            task = Task(
                model,
                model,
                equations.weighting,
                equations.pairing,
                True,
                table.ravel(),
                row_starts,
                SEARCH_BUDGET,
                table is upper,
            )
            sweep(task, work, batch)
            table[0] = table[1]
