"""The `pairing` measure at one pair of elements: Equation (1) and `~imax` of Ecke and Turhan (2013).

A pairing's ratio is hits over weight. Dinkelbach's method finds the best one from pairings that are best for a
trial ratio. Names and successors are paired apart, as two sides of the matrix.
"""

from __future__ import annotations

from typing import NamedTuple

from elasp.common.arrays import Floats, Ints
from elasp.similarity.fixpoint.kernels.assignment import assign
from elasp.similarity.fixpoint.kernels.elastiq import NO_GAIN
from elasp.similarity.fixpoint.kernels.features import Columns, Rows
from elasp.similarity.fixpoint.kernels.layout import Assignment, Matrix, Task, Workspace, inner_kernel
from elasp.similarity.ranking.cutoff import PRUNED

_NO_LABEL = 1e300


class Side(NamedTuple):
    first_row: int
    end_row: int
    first_column: int
    end_column: int
    # The number of rows of the whole matrix.
    height: int


@inner_kernel
def _side(rows: Rows, columns: Columns, of_names: bool) -> Side:
    if of_names:
        return Side(0, rows.names, 0, columns.names, rows.total)
    return Side(rows.names, rows.total, columns.names, columns.total, rows.total)


@inner_kernel
def _pair_weight(matrix: Matrix, row: int, column: int) -> float:
    return float(max(matrix.row_weights[row], matrix.column_weights[column]))


@inner_kernel
def _profit(matrix: Matrix, side: Side, row: int, column: int, ratio: float) -> float:
    return float(_pair_weight(matrix, row, column) * (matrix.values[column * side.height + row] - ratio))


@inner_kernel
def _weight_against(weights: Floats, start: int, end: int, partner_weight: float) -> float:
    total = 0.0
    for index in range(start, end):
        total += max(weights[index], partner_weight)
    return total


@inner_kernel
def _mark_edge_cover(matrix: Matrix, work: Assignment, side: Side, ratio: float) -> None:
    """Every pair that gains is in. What these leave uncovered shares a pair where that beats its cheapest."""
    height, losses, partners, uncovered = side.height, work.losses, work.partners, work.uncovered
    for row in range(side.first_row, side.end_row):
        losses[row] = _NO_LABEL
    for column in range(side.first_column, side.end_column):
        losses[height + column] = _NO_LABEL
        for row in range(side.first_row, side.end_row):
            loss = -_profit(matrix, side, row, column, ratio)
            matrix.paired[column * height + row] = loss <= 0
            if loss < losses[row]:
                losses[row], partners[row] = loss, column
            if loss < losses[height + column]:
                losses[height + column], partners[height + column] = loss, row
    rows = columns = 0
    for row in range(side.first_row, side.end_row):
        if losses[row] > 0:
            uncovered[rows] = row
            rows += 1
    for column in range(side.first_column, side.end_column):
        if losses[height + column] > 0:
            uncovered[rows + columns] = column
            columns += 1
    by_row = rows <= columns
    for i in range(rows):
        for j in range(columns):
            row, column = uncovered[i], uncovered[rows + j]
            saving = losses[row] + losses[height + column] + _profit(matrix, side, row, column, ratio)
            work.costs[i * columns + j if by_row else j * rows + i] = -max(0.0, saving)
    jobs = max(rows, columns)
    assign(work, min(rows, columns), jobs)
    for job in range(jobs):
        worker = work.workers[job]
        if worker >= 0 and work.costs[worker * jobs + job] < 0:
            row, column = uncovered[worker if by_row else job], uncovered[rows + (job if by_row else worker)]
            partners[row], partners[height + column] = column, row
    for i in range(rows):
        matrix.paired[partners[uncovered[i]] * height + uncovered[i]] = True
    for j in range(rows, rows + columns):
        matrix.paired[uncovered[j] * height + partners[height + uncovered[j]]] = True


@inner_kernel
def pairing_similarity(task: Task, work: Workspace, rows: Rows, columns: Columns, floor: float) -> float:
    matrix, base_weight = work.matrix, task.weighting.base_weight
    best = 0.0
    while True:
        # Two empty sets of names are both {Thing}.
        hits = weight = 0.0 if rows.names or columns.names else base_weight
        for part in range(2):
            side = _side(rows, columns, part == 0)
            if side.first_row == side.end_row or side.first_column == side.end_column:
                weight += _weight_against(matrix.row_weights, side.first_row, side.end_row, base_weight)
                weight += _weight_against(matrix.column_weights, side.first_column, side.end_column, base_weight)
                continue
            _mark_edge_cover(matrix, work.assignment, side, best)
            for column in range(side.first_column, side.end_column):
                for row in range(side.first_row, side.end_row):
                    if matrix.paired[column * side.height + row]:
                        hits += _pair_weight(matrix, row, column) * matrix.values[column * side.height + row]
                        weight += _pair_weight(matrix, row, column)
        if hits / weight <= best + NO_GAIN:
            return best
        best = hits / weight


@inner_kernel
def _lightest(task: Task, matrix: Matrix, labels: Ints, start: int, end: int) -> float:
    lightest, weighting = _NO_LABEL, task.weighting
    for position in range(start, end):
        label = labels[position]
        if (
            label < weighting.first_counterpart
            or matrix.row_counts[weighting.similar_labels[weighting.similar_starts[label]]]
        ):
            lightest = min(lightest, weighting.weights[label])
    return lightest


@inner_kernel
def _cover_rows(matrix: Matrix, side: Side, ratio: float, lightest: float) -> tuple[float, float]:
    """Every pair that gains is in. A row without one takes its cheapest, at worst q's lightest feature."""
    hits = weight = 0.0
    for row in range(side.first_row, side.end_row):
        fallback = max(matrix.row_weights[row], lightest)
        most, partner = -fallback * ratio, -1
        for column in range(side.first_column, side.end_column):
            profit = _profit(matrix, side, row, column, ratio)
            matrix.paired[column * side.height + row] = profit > 0
            if profit > 0:
                hits += _pair_weight(matrix, row, column) * matrix.values[column * side.height + row]
                weight += _pair_weight(matrix, row, column)
            if profit > most:
                most, partner = profit, column
        if partner < 0:
            weight += fallback
        elif most <= 0:
            matrix.paired[partner * side.height + row] = True
            hits += _pair_weight(matrix, row, partner) * matrix.values[partner * side.height + row]
            weight += _pair_weight(matrix, row, partner)
    return hits, weight


@inner_kernel
def pairing_relaxed(task: Task, work: Workspace, rows: Rows, columns: Columns, floor: float) -> float:
    """Only p's side has to be covered. Each side may also leave q's subset empty, and pair with a dummy."""
    left, right, p, q = task.left, task.right, rows.element, columns.element
    matrix, base_weight = work.matrix, task.weighting.base_weight
    lightest_name = _lightest(task, matrix, right.names, right.name_starts[q], right.name_starts[q + 1])
    lightest_role = _lightest(task, matrix, right.roles, right.edge_starts[q], right.edge_starts[q + 1])
    plain_paired = plain_alone = 0.0
    for position in range(left.name_starts[p], left.name_starts[p + 1]):
        plain = matrix.plain_weights[left.names[position]]
        if plain > 0:
            plain_paired += max(plain, lightest_name)
            plain_alone += max(plain, base_weight)
    trial, is_reached = max(floor, 0.0), False
    while True:
        hits = weight = 0.0 if rows.names > 0 or rows.plain_size > 0 else base_weight
        for part in range(2):
            side = _side(rows, columns, part == 0)
            lightest = lightest_role if part else lightest_name
            alone = _weight_against(matrix.row_weights, side.first_row, side.end_row, base_weight)
            side_hits, side_weight = _cover_rows(matrix, side, trial, lightest)
            if part == 0:
                alone, side_hits, side_weight = (
                    alone + plain_alone,
                    side_hits + columns.shared,
                    side_weight + plain_paired,
                )
            if lightest == _NO_LABEL or side_hits - trial * side_weight < -trial * alone:
                side_hits, side_weight = 0.0, alone
                for column in range(side.first_column, side.end_column):
                    for row in range(side.first_row, side.end_row):
                        matrix.paired[column * side.height + row] = False
            hits, weight = hits + side_hits, weight + side_weight
        ratio = hits / weight
        if not is_reached and ratio < trial:
            return PRUNED
        if ratio <= trial + NO_GAIN:
            return ratio
        trial, is_reached = ratio, True
