"""Splits the score of one pair of elements among the features of the first."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from elasp.similarity.fixpoint.compilation import as_views
from elasp.similarity.fixpoint.equations import Run
from elasp.similarity.fixpoint.kernels.features import load_columns, load_rows, unload_rows
from elasp.similarity.fixpoint.kernels.sweep import evaluate


class Feature(NamedTuple):
    label: int
    # The successor, or -1 for a name.
    target: int


class Credit(NamedTuple):
    feature: Feature
    # The fractions of a pair add up to 1, unless its score does not come from features.
    fraction: float
    # The other element's most similar feature.
    match: Feature | None


def credits(run: Run, p: int, q: int) -> list[Credit]:
    """Solves the pair's equation once more, and reads the choice that it made."""
    task, work = as_views(run.task), as_views(run.workspace())
    rows = load_rows(task, work.matrix, p)
    columns = load_columns(task, work.matrix, rows, q)
    evaluate(task, work, rows, columns, 0.0)
    left, right, matrix = run.task.left, run.task.right, run.workspace().matrix
    plain = {name: float(matrix.plain_weights[name]) for name in left.names_of(p) if matrix.plain_weights[name]}
    unload_rows(task, work.matrix, p)

    shape, cells = (columns.total, rows.total), columns.total * rows.total
    values = matrix.values[:cells].reshape(shape)
    row_weights, column_weights = (
        matrix.row_weights[: rows.total],
        matrix.column_weights[: columns.total, None],
    )
    if run.task.pairing:
        hits = (matrix.paired[:cells].reshape(shape) * np.maximum(row_weights, column_weights) * values).sum(axis=0)
    else:
        used = values[matrix.chosen[: columns.total]] if run.task.relaxed else values
        used_weights = column_weights[matrix.chosen[: columns.total]] if run.task.relaxed else column_weights
        # What a feature of q earns goes to the features of p that it matches best.
        is_best = used == used.max(axis=1, initial=0, keepdims=True)
        earned = used_weights * used * is_best / is_best.sum(axis=1, keepdims=True).clip(1)
        hits = row_weights * used.max(axis=0, initial=0) + earned.sum(axis=0)

    def match(row: int) -> Feature | None:
        if not values[:, row].any():
            return None
        column = int(values[:, row].argmax())
        source = matrix.column_sources[column]
        if column < columns.names:
            return Feature(int(right.names[source]), -1)
        return Feature(int(right.roles[source]), int(right.targets[source]))

    features = [Feature(name, -1) for name in left.names_of(p) if name not in plain]
    features += [Feature(*edge) for edge in left.edges_of(p)]
    found = [Credit(feature, float(hits[row]), match(row)) for row, feature in enumerate(features)]
    shared = set(right.names_of(q))
    for name, weight in plain.items():
        hit = weight * (1 if run.task.pairing else 2) if name in shared else 0.0
        found.append(Credit(Feature(name, -1), hit, Feature(name, -1) if hit else None))
    total = sum(credit.fraction for credit in found)
    if run.task.pairing and not left.names_of(p) and (run.task.relaxed or not shared):
        total += run.task.weighting.base_weight
    return [credit._replace(fraction=credit.fraction / total) if total else credit for credit in found]
