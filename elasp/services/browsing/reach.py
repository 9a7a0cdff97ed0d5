"""Counts the rows that lead to each of some ends, over any number of steps."""

from __future__ import annotations

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints, first_of_each, gather, ints, offsets, refined, sorted_pairs
from elasp.errors import LimitError
from elasp.models.canonical.elements import Step

_PAIRS_WORTH_MERGING, _MOST_PAIRS = 500_000, 10_000_000
_PAIRS_AT_ONCE = 40_000
# A table with this many slots for each pair is still quicker than a sort.
_SPARSEST = 8


def step_of(size: int, sources: Ints, codes: Ints, ends: int) -> Step:
    """From pairs in any order, which may repeat."""
    return Step(size, *sorted_pairs(ints(sources), ints(codes)), ends)


@dataclass
class Reach:
    """The group `groups[i]`, of `weights[group]` rows, leads to the end `ends[i]`. Pairs are distinct and in order."""

    groups: Ints
    ends: Ints
    weights: Floats
    # How many ends there are, reached or not.
    size: int

    @classmethod
    def of(cls, weights: Floats) -> Reach:
        """Where each row leads to one end, so that an end's rows are a group."""
        ends = ints(np.flatnonzero(weights))
        return cls(ints(np.arange(len(ends))), ends, weights[ends], len(weights))

    @functools.cached_property
    def counts(self) -> Floats:
        """How many rows lead to each end."""
        return np.bincount(self.ends, self.weights[self.groups], self.size).astype(float)

    @functools.cached_property
    def rows(self) -> int:
        """How many lead anywhere."""
        return self._rows_in(self.groups)

    def count(self, flags: Flags) -> int:
        """How many rows lead to a flagged end."""
        return int(self.counts[flags].sum()) if self._is_single else self._rows_in(self.groups[flags[self.ends]])

    def _rows_in(self, groups: Ints) -> int:
        is_in = np.zeros(len(self.weights), bool)
        is_in[groups] = True
        return int(self.weights[is_in].sum())

    @functools.cached_property
    def _is_single(self) -> bool:
        return bool((self.groups[1:] > self.groups[:-1]).all())

    def after(self, step: Step) -> Reach:
        if step.is_single and self._is_single:
            return Reach.of(self.counts_after(step))
        if step.is_single:
            codes = step.best_at(self.ends, np.arange(step.ends), step.ends)
            return self._of_pairs(self.groups[codes < step.ends], codes[codes < step.ends], step.ends)
        starts = offsets(step.sources, step.size)
        reach, widths = self, np.diff(starts)
        if not self._is_single and widths[reach.ends].sum() > _PAIRS_WORTH_MERGING:
            reach = self._merged()
        if widths[reach.ends].sum() > _MOST_PAIRS:
            raise LimitError("these links join too many rows to count; go back a step")
        return reach._joined(starts, step)

    def counts_after(self, step: Step) -> Floats:
        """Those of `after`, in little memory however many ends each has."""
        if self._is_single:
            return np.bincount(step.codes, self.counts.take(step.sources), step.ends).astype(float)
        starts, counts = offsets(step.sources, step.size), np.zeros(step.ends)
        cuts = self.groups.searchsorted(self.groups[::_PAIRS_AT_ONCE]).tolist()
        for span in itertools.starmap(slice, itertools.pairwise([*cuts, None])):
            counts += Reach(self.groups[span], self.ends[span], self.weights, self.size)._joined(starts, step).counts
        return counts

    def _joined(self, starts: Ints, step: Step) -> Reach:
        positions, places = gather(starts, self.ends)
        return self._of_pairs(self.groups[places], step.codes[positions], step.ends)

    def _of_pairs(self, groups: Ints, ends: Ints, size: int) -> Reach:
        """They may repeat."""
        if len(self.weights) * size > _SPARSEST * len(groups):
            return Reach(*sorted_pairs(groups, ints(ends)), self.weights, size)
        is_pair = np.zeros((len(self.weights), size), bool)
        is_pair[groups, ends] = True
        groups, ends = map(ints, np.nonzero(is_pair))
        return Reach(groups, ends, self.weights, size)

    def _merged(self) -> Reach:
        """Groups with the same ends become one."""
        firsts = first_of_each(refined(np.zeros(len(self.weights), np.int32), self.groups, self.ends))
        kept, weights = firsts[self.groups] == self.groups, np.bincount(firsts, self.weights, len(self.weights))
        return Reach(self.groups[kept], self.ends[kept], weights.astype(float), self.size)
