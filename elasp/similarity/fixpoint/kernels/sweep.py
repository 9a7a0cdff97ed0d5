"""One pass of a measure's equations over many pairs: the single entry point of the compiled code."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

from elasp.common.arrays import Floats, Ints
from elasp.similarity.fixpoint.kernels.elastiq import elastiq_relaxed, elastiq_similarity
from elasp.similarity.fixpoint.kernels.features import Columns, Rows, load_columns, load_rows, unload_rows
from elasp.similarity.fixpoint.kernels.layout import Positions, Task, Workspace, inner_kernel
from elasp.similarity.fixpoint.kernels.pairing import pairing_relaxed, pairing_similarity
from elasp.similarity.fixpoint.kernels.screening import may_reach
from elasp.similarity.ranking.cutoff import PRUNED, TOLERANCE

_Arrays = TypeVar("_Arrays")


class Batch(NamedTuple):
    """Each of `elements` against all of `columns`. The score of the i-th against q goes to `cells[i] + q`."""

    elements: Ints
    cells: Positions
    columns: Ints
    # On a cycle, values only rise (1) or only fall (-1), so that rounding cannot keep them moving.
    direction: int
    # Pairs are pruned where they cannot reach the floor, or the least of the best scores so far.
    floor: float
    best_scores: Floats
    # What `may_reach` needs, or empty where it does not apply.
    ceilings: Floats


# The equation of each measure, by whether it is `pairing` and whether it is relaxed.
EQUATIONS = {
    (False, False): elastiq_similarity,
    (False, True): elastiq_relaxed,
    (True, False): pairing_similarity,
    (True, True): pairing_relaxed,
}


def evaluate(task: Task, work: Workspace, rows: Rows, columns: Columns, floor: float) -> float:
    """Compiled code calls one equation in place of this, so that only the measure in use is compiled."""
    return EQUATIONS[task.pairing, task.relaxed](task, work, rows, columns, floor)


@inner_kernel
def _replace_least(heap: Floats, value: float) -> None:
    position = 0
    while 2 * position + 1 < len(heap):
        child = 2 * position + 1
        if child + 1 < len(heap) and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= value:
            break
        heap[position] = heap[child]
        position = child
    heap[position] = value


def borrowed(value: _Arrays) -> _Arrays:
    """Only compiled code needs this; see `borrowing.py`."""
    return value


def sweep(task: Task, work: Workspace, batch: Batch) -> float:
    """Gives the largest change in the table."""
    task, work, batch = borrowed(task), borrowed(work), borrowed(batch)
    change, floor, heap = 0.0, batch.floor, batch.best_scores
    for index in range(len(batch.elements)):
        rows = load_rows(task, work.matrix, batch.elements[index])
        for position in range(len(batch.columns)):
            q = batch.columns[position]
            score = PRUNED
            if len(batch.ceilings) == 0 or floor == 0 or may_reach(task, work.matrix, rows, q, floor, batch.ceilings):
                score = evaluate(task, work, rows, load_columns(task, work.matrix, rows, q), floor)
            cell = batch.cells[index] + q
            if batch.direction:
                if (score - task.table[cell]) * batch.direction <= 0:
                    continue
                change = max(change, abs(score - task.table[cell]))
            task.table[cell] = score
            if len(heap) and score > heap[0]:
                _replace_least(heap, score)
                floor = max(floor, heap[0] - TOLERANCE)
        unload_rows(task, work.matrix, batch.elements[index])
    return change
