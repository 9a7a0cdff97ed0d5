"""Rules out most individuals after a look at a few rows, before their matrix is built."""

from __future__ import annotations

from elasp.common.arrays import Floats
from elasp.similarity.fixpoint.kernels.features import Rows
from elasp.similarity.fixpoint.kernels.layout import Matrix, Task, index, inner_kernel


@inner_kernel
def _lack(task: Task, value: float, floor: float) -> float:
    return max(0.0, floor - value) if task.pairing else 1 - value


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
    least, gains, most = 1 - (1 - floor) / discount, 0.0, 0.0
    for position in range(first, end):
        role, ceiling = index(roles[position]), ceilings[index(targets[position])]
        most = ceiling if ceiling > most else most
        if not task.pairing:
            gains += task.weighting.weights[role] * (matrix.row_counts[role] > 0) * max(0.0, ceiling - least)
        elif ceiling > least:
            for row in range(matrix.first_rows[role], matrix.first_rows[role] + matrix.row_counts[role]):
                excess = max(0.0, table[matrix.row_cells[row] + targets[position]] - least)
                gains += task.weighting.weights[role] * excess
    # Every row lacks this much, whichever successor it takes.
    all_lack = _lack(task, 1 - discount * (1 - most), floor)
    slack += discount * gains - all_lack * (rows.size - rows.plain_size)
    current, start, stop = -1, first, first
    for row in range(rows.total):
        if slack < 0:
            return False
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
        slack -= matrix.row_weights[row] * (_lack(task, value, floor) - all_lack)
    return bool(slack >= 0 or rows.total == 0)
