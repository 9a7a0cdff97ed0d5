"""Fills the matrix of one pair of elements."""

from __future__ import annotations

from typing import NamedTuple

from elasp.similarity.fixpoint.kernels.layout import Matrix, Task, index, inner_kernel


class Rows(NamedTuple):
    """The element p. Its first rows are names, and the others successors."""

    element: int
    total: int
    names: int
    # size(p), and the part of it that plain names make up.
    size: float
    plain_size: float


class Columns(NamedTuple):
    """The element q, as far as it resembles p."""

    element: int
    total: int
    names: int
    # The weight of the plain names that both have.
    shared: float


@inner_kernel
def load_rows(task: Task, matrix: Matrix, p: int) -> Rows:
    left, weighting = task.left, task.weighting
    total = 0
    size = plain_size = 0.0
    for position in range(left.name_starts[p], left.name_starts[p + 1]):
        name = left.names[position]
        weight = weighting.weights[name]
        size += weight
        if _pairs_everything(task) or _has_partners(task, name):
            matrix.first_rows[name], matrix.row_counts[name] = total, 1
            matrix.row_weights[total] = weight
            total += 1
        else:
            matrix.plain_weights[name] = weight
            plain_size += weight
    names = total
    for position in range(left.edge_starts[p], left.edge_starts[p + 1]):
        role = left.roles[position]
        if matrix.row_counts[role] == 0:
            matrix.first_rows[role] = total
        matrix.row_counts[role] += 1
        matrix.row_weights[total] = weighting.weights[role]
        matrix.row_cells[total] = task.row_starts[left.targets[position]]
        size += weighting.weights[role]
        total += 1
    return Rows(p, total, names, size, plain_size)


@inner_kernel
def unload_rows(task: Task, matrix: Matrix, p: int) -> None:
    left = task.left
    for position in range(left.name_starts[p], left.name_starts[p + 1]):
        matrix.plain_weights[left.names[position]] = 0.0
        matrix.row_counts[left.names[position]] = 0
    for position in range(left.edge_starts[p], left.edge_starts[p + 1]):
        matrix.row_counts[left.roles[position]] = 0


@inner_kernel
def load_columns(task: Task, matrix: Matrix, rows: Rows, q: int) -> Columns:
    right = task.right
    shared = 0.0
    for position in range(index(right.name_starts[q]), right.name_starts[q + 1]):
        shared += matrix.plain_weights[index(right.names[position])]
    for row in range(rows.total):
        matrix.row_best[row] = 0.0
    total = names = 0
    # One loop for names and then edges, because each call site is compiled anew.
    for are_names in (True, False):
        starts, labels = (right.name_starts, right.names) if are_names else (right.edge_starts, right.roles)
        if (rows.names > 0 if are_names else rows.total > rows.names) or _pairs_everything(task):
            for position in range(starts[q], starts[q + 1]):
                target = -1 if are_names else right.targets[position]
                total = _add_column(task, matrix, rows.total, total, position, labels[position], target)
        if are_names:
            names = total
    return Columns(q, total, names, shared)


@inner_kernel
def _pairs_everything(task: Task) -> bool:
    """A total pairing must place even the features that resemble nothing."""
    return task.pairing and not task.relaxed


@inner_kernel
def _has_partners(task: Task, label: int) -> bool:
    return bool(task.weighting.similar_starts[label] < task.weighting.similar_starts[label + 1])


@inner_kernel
def _add_column(task: Task, matrix: Matrix, rows: int, column: int, source: int, label: int, target: int) -> int:
    """`target` is -1 for a name. Gives the new number of columns."""
    weighting = task.weighting
    if matrix.row_counts[label] == 0 and not _has_partners(task, label) and not _pairs_everything(task):
        return column
    if matrix.row_counts[label] < rows:
        for row in range(rows):
            matrix.values[column * rows + row] = 0.0
    best = 0.0
    own = weighting.similar_starts[label + 1]
    for partner in range(weighting.similar_starts[label], own + 1):
        other = label if partner == own else weighting.similar_labels[partner]
        degree = 1.0 if partner == own else weighting.similar_degrees[partner]
        for row in range(index(matrix.first_rows[other]), matrix.first_rows[other] + matrix.row_counts[other]):
            value = degree
            if target >= 0:
                # v((r, p'), (s, q')), written so that a score of 1 gives exactly 1.
                value *= 1 - weighting.discount * (1 - task.table[index(matrix.row_cells[row] + target)])
            matrix.values[index(column * rows + row)] = value
            matrix.row_best[row] = value if value > matrix.row_best[row] else matrix.row_best[row]
            best = value if value > best else best
    if best == 0 and not _pairs_everything(task):
        return column
    matrix.column_best[column] = best
    matrix.column_weights[column] = weighting.weights[label]
    matrix.column_groups[column] = weighting.groups[label]
    matrix.column_sources[column] = source
    return column + 1
