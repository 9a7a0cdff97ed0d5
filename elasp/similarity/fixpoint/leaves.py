"""Scores query elements that have only plain names through an inverted index. Most pairs are of this kind."""

from __future__ import annotations

import dataclasses

import numpy as np

from elasp.common.arrays import Floats, Ints, gather, ints
from elasp.common.kept import Kept
from elasp.models.canonical.model import Model
from elasp.similarity.fixpoint.kernels.layout import Task
from elasp.similarity.fixpoint.schedule import Block, ColumnSet

COLUMNS_WORTH_AN_INDEX = 500


def _postings(model: Model, columns: ColumnSet) -> tuple[Ints, Ints, Ints]:
    """The distinct names, where each one's run starts, and the runs: the columns with it, counted from the first."""
    if columns.postings is None:
        positions, owners = gather(model.name_starts, columns.elements)
        order = np.argsort(model.names[positions], kind="stable")
        names, starts = np.unique(model.names[positions[order]], return_index=True)
        columns.postings = (
            names,
            ints([*starts.tolist(), len(order)]),
            columns.elements[owners[order]] - columns.elements[0],
        )
    return columns.postings


def _scores(model: Model, columns: ColumnSet, own: Ints, weights: Floats) -> Floats:
    names, starts, runs = _postings(model, columns)
    shared, size = np.zeros(columns.width), 0.0
    firsts, ends = (starts[names.searchsorted(own, side)].tolist() for side in ("left", "right"))
    for weight, first, end in zip(weights.tolist(), firsts, ends, strict=True):
        size += weight
        if end - first == columns.width:
            shared += weight
        elif end > first:
            np.add.at(shared, runs[first:end], weight)
    return np.divide(2 * shared, size + shared, out=shared)


def score_leaves(task: Task, block: Block, kept: Kept[Floats]) -> Block:
    """Under relaxed `elastiq`, such an element's best subset is the shared names. Gives what is left of the block."""
    left, weighting, columns = task.left, task.weighting, block.columns
    if task.pairing or not task.relaxed or len(columns.elements) < COLUMNS_WORTH_AN_INDEX:
        return block
    remaining = np.ones(len(block.elements), bool)
    for place in np.flatnonzero(left.edge_starts[block.elements] == left.edge_starts[block.elements + 1]).tolist():
        element = block.elements[place]
        own = left.names[left.name_starts[element] : left.name_starts[element + 1]]
        if not len(own) or (weighting.similar_starts[own] < weighting.similar_starts[own + 1]).any():
            continue
        weights, cell = weighting.weights[own], int(block.cells[place] + columns.elements[0])
        key = columns.serial, own.tobytes(), weights.tobytes()
        if (scores := kept.get(key)) is None:
            scores = _scores(task.right, columns, own, weights)
            kept.put(key, scores, scores.nbytes + own.nbytes + weights.nbytes)
        task.table[cell : cell + columns.width] = scores
        remaining[place] = False
    steps = block.steps * int(remaining.sum()) // len(remaining)
    return dataclasses.replace(block, elements=block.elements[remaining], cells=block.cells[remaining], steps=steps)
