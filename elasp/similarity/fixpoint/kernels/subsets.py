"""Chooses the features of q that are best for a trial ratio: a small facility-location problem."""

from __future__ import annotations

from elasp.similarity.fixpoint.kernels.layout import Matrix, Search, inner_kernel, kernel

_OPEN = -1


@inner_kernel
def choose_columns(matrix: Matrix, search: Search, rows: int, columns: int, ratio: float, budget: int) -> bool:
    """Sets `matrix.chosen`. False where the budget ran out, so that a better choice may exist."""
    values, cover = matrix.values, search.cover
    for row in range(rows):
        cover[row] = 0.0
    for column in range(columns):
        matrix.chosen[column] = matrix.column_best[column] >= ratio
        if matrix.chosen[column]:
            for row in range(rows):
                cover[row] = max(cover[row], values[column * rows + row])
    count = 0
    for column in range(columns):
        if not matrix.chosen[column]:
            search.costs[column] = matrix.column_weights[column] * (ratio - matrix.column_best[column])
            gain = 0.0
            for row in range(rows):
                gain += matrix.row_weights[row] * max(0.0, values[column * rows + row] - cover[row])
            if gain > search.costs[column]:
                count = _add_undominated(matrix, search, rows, count, column)
    if count == 1:
        matrix.chosen[search.undecided[0]] = True
    return count < 2 or _search_groups(matrix, search, rows, count, budget)


@inner_kernel
def _dominates(matrix: Matrix, search: Search, rows: int, column: int, other: int) -> bool:
    if search.costs[column] > search.costs[other]:
        return False
    for row in range(rows):
        if matrix.values[other * rows + row] > max(matrix.values[column * rows + row], search.cover[row]):
            return False
    return True


@inner_kernel
def _add_undominated(matrix: Matrix, search: Search, rows: int, count: int, column: int) -> int:
    undecided = search.undecided
    for index in range(count):
        if _dominates(matrix, search, rows, undecided[index], column):
            return count
    kept = 0
    for index in range(count):
        if not _dominates(matrix, search, rows, column, undecided[index]):
            undecided[kept] = undecided[index]
            kept += 1
    undecided[kept] = column
    return kept + 1


@kernel
def _search_groups(matrix: Matrix, search: Search, rows: int, count: int, budget: int) -> bool:
    """Columns of different groups share no row, so each group is a problem of its own."""
    undecided = search.undecided
    finished = True
    start = 0
    while start < count:
        end = start + 1
        for index in range(end, count):
            if matrix.column_groups[undecided[index]] == matrix.column_groups[undecided[start]]:
                undecided[end], undecided[index] = undecided[index], undecided[end]
                end += 1
        if not _branch_and_bound(matrix, search, rows, start, end, budget):
            finished = False
        start = end
    return finished


@inner_kernel
def _branch_and_bound(matrix: Matrix, search: Search, rows: int, start: int, end: int, budget: int) -> bool:
    decided_at, taken, branches = search.decided_at, search.taken, search.branches
    for index in range(start, end):
        decided_at[index] = _OPEN
        taken[index] = False
    best = 0.0
    depth = 0
    for _ in range(budget):
        profit, branch = _reduce(matrix, search, rows, start, end, depth)
        if profit > best:
            best = profit
            for index in range(start, end):
                matrix.chosen[search.undecided[index]] = taken[index]
        if branch >= 0 and profit + _dual_bound(matrix, search, rows, start, end) > best * (1 + 1e-13):
            depth += 1
            branches[depth] = branch
            decided_at[branch] = depth
            taken[branch] = True
            continue
        while depth > 0 and not taken[branches[depth]]:
            depth -= 1
        if depth == 0:
            return True
        for index in range(start, end):
            if decided_at[index] >= depth:
                decided_at[index] = _OPEN
                taken[index] = False
        decided_at[branches[depth]] = depth
    return False


@inner_kernel
def _reduce(matrix: Matrix, search: Search, rows: int, start: int, end: int, depth: int) -> tuple[float, int]:
    """Khumawala's rules: drops what cannot pay for itself, and takes what pays whatever else is taken.

    Gives the profit of the columns taken, and the most promising open one, or -1.
    """
    values, weights = matrix.values, matrix.row_weights
    reached, first, second = search.reached, search.first, search.second
    profit, branch, changed = 0.0, -1, True
    while changed:
        profit = 0.0
        for row in range(rows):
            reached[row] = search.cover[row]
        for index in range(start, end):
            if search.taken[index]:
                column = search.undecided[index]
                profit -= search.costs[column]
                for row in range(rows):
                    reached[row] = max(reached[row], values[column * rows + row])
        for row in range(rows):
            profit += weights[row] * (reached[row] - search.cover[row])
            first[row] = second[row] = reached[row]
        branch, most = -1, 0.0
        for index in range(start, end):
            if search.decided_at[index] == _OPEN:
                column = search.undecided[index]
                gain = -search.costs[column]
                for row in range(rows):
                    gain += weights[row] * max(0.0, values[column * rows + row] - reached[row])
                if gain <= 0:
                    search.decided_at[index] = depth
                    continue
                if gain > most:
                    branch, most = index, gain
                for row in range(rows):
                    second[row] = max(second[row], min(first[row], values[column * rows + row]))
                    first[row] = max(first[row], values[column * rows + row])
        changed = False
        for index in range(start, end):
            if search.decided_at[index] == _OPEN:
                column = search.undecided[index]
                sure_gain = 0.0
                for row in range(rows):
                    sure_gain += weights[row] * max(0.0, values[column * rows + row] - second[row])
                if sure_gain >= search.costs[column]:
                    search.decided_at[index] = depth
                    search.taken[index] = changed = True
    return profit, branch


@inner_kernel
def _dual_bound(matrix: Matrix, search: Search, rows: int, start: int, end: int) -> float:
    """What the open columns can add at most, by Erlenkotter's dual method.

    Each row starts at its best value. Its level then sinks for as long as the columns above it can pay for that.
    """
    values, levels, slacks = matrix.values, search.first, search.slacks
    for index in range(start, end):
        slacks[index] = search.costs[search.undecided[index]]
    sinking = True
    while sinking:
        sinking = False
        for row in range(rows):
            level, below, slack = levels[row], search.reached[row], 1e300
            if level <= below:
                continue
            for index in range(start, end):
                if search.decided_at[index] == _OPEN:
                    value = values[search.undecided[index] * rows + row]
                    if value >= level:
                        slack = min(slack, slacks[index])
                    else:
                        below = max(below, value)
            payment = min(slack, matrix.row_weights[row] * (level - below))
            if payment <= 0:
                continue
            for index in range(start, end):
                if values[search.undecided[index] * rows + row] >= level:
                    slacks[index] -= payment
            levels[row] = below if payment < slack else level - payment / matrix.row_weights[row]
            sinking = sinking or payment < slack
    bound = 0.0
    for row in range(rows):
        bound += matrix.row_weights[row] * (levels[row] - search.reached[row])
    return bound
