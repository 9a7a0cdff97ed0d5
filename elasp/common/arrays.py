"""Array types, and ragged rows stored as one array with offsets."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]


def ints(values: object) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)


def distinct(values: Ints) -> Ints:
    """Sorted. `np.unique` hashes first, which takes several times as long."""
    values = np.sort(values)
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    return values[is_first]


def offsets(owners: Ints, size: int) -> Ints:
    """Row i of an array sorted by `owners` is `[offsets[i], offsets[i + 1])`. There are at least `size` rows."""
    counts = np.bincount(owners, minlength=size)
    starts = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=starts[1:])
    return starts


def owners_of(starts: Ints) -> Ints:
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def gather(starts: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The positions of the given rows' entries, and for each its row's place in `rows`."""
    lengths = starts[rows + 1] - starts[rows]
    places = np.repeat(np.arange(len(rows), dtype=np.int32), lengths)
    shifts = starts[rows] - (np.cumsum(lengths) - lengths)
    return ints(np.arange(len(places)) + shifts[places]), places
