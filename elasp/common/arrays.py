"""Array types, and ragged rows stored as one array with offsets."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

# A table with this many slots for each entry is still quicker than a sort.
_SPARSEST = 16


def ints(values: object) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)


def distinct(values: Ints) -> Ints:
    """Sorted. `np.unique` hashes first, which takes several times as long."""
    values = np.sort(values)
    return values[starts_run(values)]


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
    return _ranges(starts[rows], starts[rows + 1])


def _ranges(firsts: NDArray[Any], ends: NDArray[Any]) -> tuple[Ints, Ints]:
    lengths = ends - firsts
    places = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    shifts = firsts - (np.cumsum(lengths) - lengths)
    return ints(np.arange(len(places)) + shifts[places]), places


def joined(parts: Iterable[Ints]) -> Ints:
    """One after another. There may be none."""
    parts = list(parts)
    return ints(parts[0] if len(parts) == 1 else np.concatenate([ints([]), *parts]))


def starts_run(values: NDArray[Any]) -> Flags:
    """Whether each value differs from the one before it."""
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    return is_first


def places_among(known: NDArray[Any], values: NDArray[Any]) -> tuple[Ints, Flags]:
    """Where each value is in the sorted `known`, and whether it is there."""
    if not len(known):
        return np.zeros(len(values), np.int32), np.zeros(len(values), bool)
    places = np.minimum(known.searchsorted(values), len(known) - 1)
    return ints(places), known[places] == values


def matches(keys: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """The positions of the wanted values among the sorted keys, and for each its value's place in `wanted`."""
    return _ranges(keys.searchsorted(wanted), keys.searchsorted(wanted, "right"))


def sorted_pairs(firsts: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """Without repeats. No number is negative."""
    if (firsts[1:] > firsts[:-1]).all():
        return firsts, seconds
    least = int(firsts.min())
    if len(firsts) <= (span := int(firsts.max()) - least + 1) <= _SPARSEST * len(firsts):
        # Most columns have one entry a row, and so need no sort.
        by_first = np.full(span, -1, np.int32)
        by_first[firsts - least] = seconds
        if len(filled := np.flatnonzero(by_first >= 0)) == len(firsts):
            return ints(filled + least), by_first[filled]
    keys = np.sort(firsts.astype(np.int64) << 32 | seconds)
    keys = keys[starts_run(keys)]
    return ints(keys >> 32), ints(keys & 0xFFFF_FFFF)


def numbered(keys: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """The distinct keys in order, and each key's place among them. None is negative."""
    if len(keys) and (bound := int(keys.max()) + 1) <= _SPARSEST * len(keys):
        is_used = np.zeros(bound, bool)
        is_used[keys] = True
        return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[keys]
    found, places = np.unique(keys, return_inverse=True)
    return found, ints(places)


def refined(groups: Ints, owners: Ints, codes: Ints) -> Ints:
    """New group numbers, equal where both the groups and the sets of codes are. `owners[i]` has `codes[i]`."""
    if not len(owners):
        return groups
    owners, codes = sorted_pairs(owners, numbered(codes)[1])
    # Each round names the pairs of neighbours, and so halves the longest set.
    while not (is_first := starts_run(owners)).all():
        positions = np.arange(len(owners))
        leads = np.flatnonzero((positions - np.maximum.accumulate(positions * is_first)) % 2 == 0)
        partners = np.append((codes[1:] + 1) * ~is_first[1:], 0)[leads]
        owners, codes = owners[leads], numbered(codes[leads] * (np.int64(codes.max()) + 2) + partners)[1]
    keys = groups * (np.int64(codes.max()) + 2)
    keys[owners] += codes + 1
    return numbered(keys)[1]


def first_of_each(groups: Ints) -> Ints:
    """For each place, the first place with its group."""
    firsts = np.full(int(groups.max(initial=0)) + 1, len(groups), np.int32)
    np.minimum.at(firsts, groups, np.arange(len(groups), dtype=np.int32))
    return firsts[groups]
