"""Rules out most individuals after a look at a few rows, before their matrix is built."""

from __future__ import annotations

from elasp.common.arrays import Floats
from elasp.similarity.fixpoint.kernels.features import Rows
from elasp.similarity.fixpoint.kernels.layout import Matrix, Task, index, inner_kernel


@inner_kernel
def may_reach(task: Task, matrix: Matrix, rows: Rows, q: int, floor: float, ceilings: Floats) -> bool:
    """False only if the relaxed score of q is below the floor. No label of p may be similar to another.

    A ratio reaches the floor where hits - floor * size is not negative. This starts from the most that
    that could be, and takes off what each row really lacks. `ceilings` holds each element's best score with any row.
    """
    right, discount, table = task.right, task.weighting.discount, task.table
    roles, targets, first, end = (
        right.roles,
        right.targets,
        index(right.edge_starts[q]),
        right.edge_starts[q + 1],
    )
    shared = 0.0
    for position in range(right.name_starts[q], right.name_starts[q + 1]):
        shared += matrix.plain_weights[right.names[position]]
    if task.pairing:
        slack = (
            shared
            - floor * rows.plain_size
            + (task.weighting.base_weight * (1 - floor) if rows.plain_size == 0 else 0.0)
        )
    else:
        slack = shared * (2 - floor) - rows.plain_size + rows.size * (1 - floor)
    # A successor gains only where its own score passes this.
    least = 1 - (1 - floor) / discount
    for position in range(first, end):
        if ceilings[index(targets[position])] > least:
            role, gain = roles[position], 0.0
            for row in range(matrix.first_rows[role], matrix.first_rows[role] + matrix.row_counts[role]):
                excess = max(0.0, table[matrix.row_cells[row] + targets[position]] - least)
                gain = gain + excess if task.pairing else max(gain, excess)
            slack += task.weighting.weights[role] * discount * gain
    current, start, stop = -1, first, first
    for row in range(rows.total):
        role, cell, best = (
            task.left.roles[task.left.edge_starts[rows.element] + row],
            matrix.row_cells[row],
            -1.0,
        )
        if role != current:
            # Both elements' edges are sorted by role.
            current, start = role, stop
            while start < end and roles[start] < role:
                start += 1
            stop = end if start < end and roles[end - 1] == role else start
            while stop < end and roles[stop] == role:
                stop += 1
        for position in range(index(start), stop):
            score = table[index(cell + targets[position])]
            best = score if score > best else best
        value = 0.0 if best < 0 else 1 - discount * (1 - best)
        slack -= matrix.row_weights[row] * (max(0.0, floor - value) if task.pairing else 1 - value)
        if slack < 0:
            return False
    return True
