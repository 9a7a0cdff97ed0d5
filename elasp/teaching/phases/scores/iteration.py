"""The cells that relaxed scores depend on, iteration by iteration, from below and from above."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from elasp.similarity.fixpoint.equations import SEARCH_BUDGET, Equations
from elasp.similarity.fixpoint.kernels.layout import Assignment, Matrix, Search, Task, Workspace
from elasp.teaching.phases.scores.working import Working, work_out

MOST_ITERATIONS = 30
_CLOSE_ENOUGH = 5e-4

# An element that the query leads to, and one that an individual leads to.
Cell: TypeAlias = tuple[int, int]


class Cells:
    """Those of the scores come first, and then all that their equations read."""

    def __init__(self, equations: Equations, scores: Iterable[Cell]) -> None:
        self._equations = equations
        model, weighting = equations.left, equations.weighting
        self.reads: dict[Cell, list[Cell]] = {}
        pending = list(scores)
        for p, q in pending:  # grows
            if (p, q) not in self.reads:
                self.reads[p, q] = [
                    (own, other)
                    for role, own in model.edges_of(p)
                    for other_role, other in model.edges_of(q)
                    if other_role in weighting.alike(role)
                ]
                pending += self.reads[p, q]
        side = int((np.diff(model.name_starts) + np.diff(model.edge_starts)).max()) + 1
        matrix = Matrix.of(len(weighting.weights), side, side * side)
        self._work = Workspace(matrix, Search.of(side), Assignment.of(0, 0))

    def beneath(self, score: Cell) -> dict[Cell, int]:
        """The cells that it depends on, with their depths. Each follows one that reads it."""
        depths, pending = dict[Cell, int](), [(score, 0)]
        while pending:
            cell, depth = pending.pop()
            if cell not in depths:
                depths[cell] = depth
                pending += ((each, depth + 1) for each in reversed(self.reads[cell]))
        return depths

    def worked(self, values: dict[Cell, float]) -> dict[Cell, Working]:
        """Each cell's equation, with these values for the cells that it reads."""
        model, weighting, pairing = self._equations.left, self._equations.weighting, self._equations.pairing
        table, starts = np.zeros(model.size**2), model.size * np.arange(model.size, dtype=np.int64)
        for (p, q), value in values.items():
            table[starts[p] + q] = value
        task = Task(model, model, weighting, pairing, True, table, starts, SEARCH_BUDGET, False)
        return {cell: work_out(task, self._work, *cell) for cell in self.reads}

    def iterations(self) -> Iterator[list[tuple[dict[Cell, float], dict[Cell, Working]]]]:
        """For each bound, the values of the iteration before and the workings that read them, as on a blackboard."""
        bounds = [dict.fromkeys(self.reads, start) for start in (0.0, 1.0)]
        for _ in range(MOST_ITERATIONS):
            sides = [(values, self.worked(values)) for values in bounds]
            yield sides
            lower, upper = bounds = [{cell: each.value for cell, each in worked.items()} for _, worked in sides]
            if all(upper[cell] - lower[cell] < _CLOSE_ENOUGH for cell in self.reads):
                return
