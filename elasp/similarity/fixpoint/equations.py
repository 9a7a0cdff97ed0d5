"""Solves a measure's equations: acyclic parts in one pass, and cycles until their bounds meet."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Floats, Ints, starts_run
from elasp.errors import LimitError
from elasp.models.canonical.model import Model
from elasp.runtime.cores import core_count
from elasp.runtime.threads import in_pool
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.kernels.layout import Assignment, Matrix, Search, Task, Weighting, Workspace
from elasp.similarity.fixpoint.kernels.sweep import Batch
from elasp.similarity.fixpoint.leaves import score_leaves
from elasp.similarity.fixpoint.schedule import Block, ColumnSet, ColumnSets, Schedule, schedule
from elasp.similarity.ranking.cutoff import DIGITS, PRUNED, TOLERANCE

SEARCH_BUDGET = 100_000
MAX_SWEEPS = 100_000
MAX_CELLS = 1 << 30
# Cycles are solved well past the digits that are kept, so that equal scores come out equal.
_CYCLE_ERROR = 1e-14
_STEPS_WORTH_THREADS = 400_000
# A search for the best few skips most steps, and prunes best with one list of them.
_GAIN_OF_SCREENING = 50
# Among a long list of successors, the search for the best of them takes this many times as long as their matrix.
_LONG_LIST, _COST_OF_A_SEARCH = 100, 5
_NONE = np.zeros(0)


@dataclass
class Equations:
    """A measure between the elements of two models."""

    left: Model
    sets: ColumnSets
    weighting: Weighting
    pairing: bool
    relaxed: bool
    # The model of `sets` with some more names for each element, and how many at most.
    right: Model | None = None
    more_names: int = 0

    def schedule(self, roots: Ints, columns: ColumnSet) -> Schedule:
        plan = schedule(self.left, roots, self.sets, columns, self.weighting)
        plan.area += self.more_names * plan.side
        plan.side += self.more_names
        return plan

    def solve(self, plan: Schedule, floor: float = 0.0, top: int | None = None) -> Solution:
        """With one root, pairs that cannot reach `floor` or the `top` best may come out as `PRUNED`."""
        _require_room(plan)
        run = Run(self, plan, optimistic=False, is_pruned=bool(top))
        lower = run.finish(floor, top)
        upper = lower + run.error if run.error else lower
        if run.exhausted:
            upper = Run(self, plan, optimistic=True).finish(0.0, None)
        rounded = np.round(lower, DIGITS)
        bound = rounded if upper is lower else np.where(lower == PRUNED, PRUNED, np.clip(upper, lower, 1).round(DIGITS))
        return Solution(rounded, bound, run)

    def solve_pairs(self, plan: Schedule, firsts: Ints, seconds: Ints) -> tuple[Floats, bool]:
        """Each first against the second beside it, and whether that is exact. The plan is `for_pairs`."""
        _require_room(plan)
        run = Run(self, plan, optimistic=False)
        return run.finish_pairs(firsts, seconds).round(DIGITS), run.error <= TOLERANCE and not run.exhausted


def _require_room(plan: Schedule) -> None:
    if max(plan.cells, plan.area) > MAX_CELLS:
        raise LimitError(
            f"this needs {max(plan.cells, plan.area):,} scores at once, and the limit is {MAX_CELLS:,}; "
            "use a smaller query, or narrow the individuals with --require"
        )


@dataclass
class Solution:
    """A row for each root and a column for each of the columns."""

    lower: Floats
    upper: Floats
    run: Run

    @property
    def is_exact(self) -> bool:
        return self.upper is self.lower or bool((self.upper - self.lower <= TOLERANCE).all())


class Run:
    """Lower bounds rise from 0. If a search runs out of budget, a second run lets upper bounds fall from 1."""

    def __init__(self, equations: Equations, plan: Schedule, optimistic: bool, is_pruned: bool = False) -> None:
        self.plan = plan
        table = np.ones(plan.cells) if optimistic else np.zeros(plan.cells)
        models, kind = (equations.left, equations.right or equations.sets.model), (equations.pairing, equations.relaxed)
        self.task = Task(*models, equations.weighting, *kind, table, plan.row_starts, SEARCH_BUDGET, optimistic)
        self._indexed = self.task._replace(right=equations.sets.model)
        self._leaf_scores = equations.sets.leaf_scores
        # How far the table may be below the fixpoint.
        self.error = 0.0
        discount = equations.weighting.discount
        sweeps = min(MAX_SWEEPS, int(np.log(_CYCLE_ERROR) / np.log(discount)) + 1)
        steps = sum(block.steps * (sweeps if block.is_cycle else 1) for level in plan.levels for block in level)
        if equations.relaxed and not is_pruned and plan.side > _LONG_LIST:
            steps += _COST_OF_A_SEARCH * plan.levels[-1][0].steps
        self._sweep = compilation.sweep_for(kind, steps)
        self._threads = 1 if self._sweep is compilation.interpreted else core_count()
        self._workspaces: dict[int, Workspace] = {}

    @property
    def exhausted(self) -> bool:
        return any(work.search.exhausted[0] for work in self._workspaces.values())

    def workspace(self, thread: int = 0) -> Workspace:
        if thread not in self._workspaces:
            side, area = self.plan.side, self.plan.area
            needs_assignment = self.task.pairing and not self.task.relaxed
            self._workspaces[thread] = Workspace(
                Matrix.of(len(self.task.weighting.weights), side, area),
                Search.of(side),
                Assignment.of(side, area) if needs_assignment else Assignment.of(0, 0),
            )
        return self._workspaces[thread]

    def finish(self, floor: float, top: int | None) -> Floats:
        roots = self._up_to_roots()
        self._once([roots], floor, top if top and top < len(roots.columns.elements) else None)
        scores: Floats = self.task.table[roots.cells[:, None] + roots.columns.elements]
        return scores

    def finish_pairs(self, firsts: Ints, seconds: Ints) -> Floats:
        """The roots take turns in one row of the table."""
        row, scores, order = self._up_to_roots().cells[:1], np.zeros(len(firsts)), np.argsort(firsts, kind="stable")
        for same in np.split(order, np.flatnonzero(starts_run(firsts[order]))[1:]):
            batch = Batch(firsts[same[:1]], row, seconds[same], 0, 0.0, _NONE, _NONE)
            self._sweep(self.task, self.workspace(), batch)
            scores[same] = self.task.table[row[0] + batch.columns]
        return scores

    def _up_to_roots(self) -> Block:
        *inner, (roots,) = self.plan.levels
        for level in inner:
            acyclic = (block for block in level if not block.is_cycle)
            self._once([score_leaves(self._indexed, block, self._leaf_scores) for block in acyclic], 0.0, None)
            own_error = max((self._iterate(block) for block in level if block.is_cycle), default=0.0)
            self.error = max(self.error, self.error * self.task.weighting.discount + own_error)
        return roots

    def _ceilings(self, roots: Block) -> Floats:
        task, root = self.task, int(roots.elements[0])
        edges = task.left.edges_of(root)
        labels = [*task.left.names_of(root), *(role for role, _ in edges)]
        if not task.relaxed or any(len(task.weighting.alike(label)) > 1 for label in labels):
            return _NONE
        ceilings, children = np.zeros(task.right.size), {target for _, target in edges}
        for block in (block for level in self.plan.levels[:-1] for block in level):
            span = slice(int(block.columns.elements[0]), int(block.columns.elements[-1]) + 1)
            for element, cell in zip(block.elements.tolist(), block.cells.tolist(), strict=True):
                if element in children:
                    np.maximum(ceilings[span], task.table[cell + span.start : cell + span.stop], out=ceilings[span])
        return ceilings

    def _once(self, blocks: list[Block], floor: float, top: int | None) -> None:
        ceilings = self._ceilings(blocks[0]) if floor or top else _NONE
        steps = sum(block.steps for block in blocks) // (_GAIN_OF_SCREENING if top and len(ceilings) else 1)
        threads = self._threads if steps > _STEPS_WORTH_THREADS else 1

        def share(thread: int) -> None:
            for block in blocks:
                elements, cells, columns = block.elements, block.cells, block.columns.elements
                if not len(elements):
                    continue
                if len(elements) >= 4 * threads:
                    elements, cells = elements[thread::threads].copy(), cells[thread::threads].copy()
                else:
                    columns = columns[len(columns) * thread // threads : len(columns) * (thread + 1) // threads]
                batch = Batch(elements, cells, columns, 0, floor, np.zeros(top) if top else _NONE, ceilings)
                self._sweep(self.task, self.workspace(thread), batch)

        in_pool(share, range(threads))

    def _iterate(self, block: Block) -> float:
        """Gives the distance left to the fixpoint, by Banach's estimate. One thread keeps the result repeatable."""
        discount = self.task.weighting.discount
        batch = Batch(
            block.elements,
            block.cells,
            block.columns.elements,
            -1 if self.task.optimistic else 1,
            0.0,
            _NONE,
            _NONE,
        )
        error = 1.0
        for _ in range(MAX_SWEEPS):
            error = min(error * discount, self._sweep(self.task, self.workspace(), batch) * discount / (1 - discount))
            if error <= _CYCLE_ERROR:
                break
        return error
