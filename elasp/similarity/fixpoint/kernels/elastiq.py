"""The `elastiq` measure at one pair of elements: Definition 3 of Ecke, Pensel and Turhan (2015)."""

from __future__ import annotations

from elasp.similarity.fixpoint.kernels.features import Columns, Rows
from elasp.similarity.fixpoint.kernels.layout import Matrix, Search, Task, Workspace, inner_kernel
from elasp.similarity.fixpoint.kernels.subsets import choose_columns
from elasp.similarity.ranking.cutoff import PRUNED

# Dinkelbach's method has converged when a step gains no more than rounding does.
NO_GAIN = 1e-15


@inner_kernel
def _hit_of_rows(matrix: Matrix, rows: Rows) -> float:
    hit = 0.0
    for row in range(rows.total):
        hit += matrix.row_weights[row] * matrix.row_best[row]
    return hit


@inner_kernel
def elastiq_similarity(task: Task, work: Workspace, rows: Rows, columns: Columns, floor: float) -> float:
    matrix, right, q = work.matrix, task.right, columns.element
    size = rows.size
    for position in range(right.name_starts[q], right.name_starts[q + 1]):
        size += task.weighting.weights[right.names[position]]
    for position in range(right.edge_starts[q], right.edge_starts[q + 1]):
        size += task.weighting.weights[right.roles[position]]
    hits = 2 * columns.shared + _hit_of_rows(matrix, rows)
    for column in range(columns.total):
        hits += matrix.column_weights[column] * matrix.column_best[column]
    return hits / size if size else 1.0


@inner_kernel
def _upper_bound(matrix: Matrix, rows: Rows, columns: Columns) -> float:
    """The best ratio if every row had its best column for free."""
    free_hits = 2 * columns.shared + _hit_of_rows(matrix, rows)
    bound = free_hits / (rows.size + columns.shared)
    while True:
        hits, size = free_hits, rows.size + columns.shared
        for column in range(columns.total):
            if matrix.column_best[column] > bound:
                hits += matrix.column_weights[column] * matrix.column_best[column]
                size += matrix.column_weights[column]
        if hits / size <= bound:
            return bound
        bound = hits / size


@inner_kernel
def _ratio_of_chosen(matrix: Matrix, search: Search, rows: Rows, columns: Columns) -> float:
    hits, size = 2 * columns.shared, rows.size + columns.shared
    for column in range(columns.total):
        if matrix.chosen[column]:
            hits += matrix.column_weights[column] * matrix.column_best[column]
            size += matrix.column_weights[column]
            for row in range(rows.total):
                search.cover[row] = max(search.cover[row], matrix.values[column * rows.total + row])
    for row in range(rows.total):
        hits += matrix.row_weights[row] * search.cover[row]
    return hits / size


@inner_kernel
def _with_or_without(matrix: Matrix, rows: Rows, columns: Columns) -> float:
    """Most classes have at most one successor that matters, and so need no search."""
    hits, size = 2 * columns.shared, rows.size + columns.shared
    if columns.total == 0:
        return hits / size
    weight = matrix.column_weights[0]
    with_it = (hits + weight * matrix.column_best[0] + _hit_of_rows(matrix, rows)) / (size + weight)
    matrix.chosen[0] = with_it > hits / size
    return with_it if matrix.chosen[0] else hits / size


@inner_kernel
def elastiq_relaxed(task: Task, work: Workspace, rows: Rows, columns: Columns, floor: float) -> float:
    """The best ratio over all subsets of q's features, by Dinkelbach's method."""
    matrix, search = work.matrix, work.search
    if rows.size == 0:
        return 1.0
    if columns.total < 2:
        return _with_or_without(matrix, rows, columns)
    bound = _upper_bound(matrix, rows, columns)
    if bound < floor:
        return PRUNED
    trial, best = bound, 0.0
    while True:
        finished = choose_columns(matrix, search, rows.total, columns.total, trial, task.budget)
        ratio = _ratio_of_chosen(matrix, search, rows, columns)
        if ratio >= bound - NO_GAIN:
            return ratio
        if trial == best and ratio <= best + NO_GAIN:
            break
        trial = best = ratio
    if not finished:
        search.exhausted[0] = True
    return bound if task.optimistic and not finished else best
