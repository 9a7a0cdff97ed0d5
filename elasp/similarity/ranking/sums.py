"""Finds the rows at which some columns add up to enough, without adding them up for all rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Floats, Ints, ints, places_among
from elasp.models.canonical.elements import Step
from elasp.similarity.ranking.cutoff import TOLERANCE

# With fewer, a pass over all is as quick.
MANY_INDIVIDUALS = 2000
# The best of every so many rows give a first floor.
SAMPLING = 61
# Below this share of the rows, picking them out is quicker than a pass over all.
_SHARE_WORTH_PICKING = 1 / 16
# A first pass counts what a row lacks in steps, of which it may lack this many.
_STEPS = 30


class Addend(NamedTuple):
    """None of its values is negative."""

    # By the step's ends, or by row where there is no step.
    values: Floats
    step: Step | None = None

    def everywhere(self) -> Floats:
        found: Floats = self.step.best(self.values) if self.step else self.values
        return found

    def at(self, places: Ints) -> Floats:
        found: Floats = self.step.best_at(places, self.values) if self.step else self.values[places]
        return found

    @property
    def rows(self) -> int:
        return self.step.size if self.step else len(self.values)

    def share_from(self, least: float) -> float:
        """About which share of the rows has that much."""
        if least <= 0:
            return 1
        passes = self.values >= least
        return min(1, int(self.step.sharers[passes].sum() if self.step else np.count_nonzero(passes)) / self.rows)


def total(addends: Sequence[Addend], places: Ints | None = None) -> Floats:
    """In a new array."""
    parts = (each.everywhere() if places is None else each.at(places) for each in addends)
    found = next(parts).copy()
    for part in parts:
        found += part
    return found


def reaching(addends: Sequence[Addend], least: float, candidates: Ints) -> Ints:
    """The candidates, which are rows in order, at which the sum is at least `least`."""
    if least <= 0 or not len(candidates):
        return candidates
    mosts = [float(each.values.max(initial=0)) for each in addends]
    # How far a row may fall short of the greatest values in all.
    room = sum(mosts) - least
    if room < 0:
        return candidates[:0]
    shares = [each.share_from(most - room) for each, most in zip(addends, mosts, strict=True)]
    strictest = sorted(zip(shares, mosts, addends, strict=True), key=lambda each: each[0])
    places, left, steps_short = candidates, len(candidates) / addends[0].rows, None
    for share, most, each in strictest[: 255 // (_STEPS + 1)]:
        if left < _SHARE_WORTH_PICKING:
            break
        # Bytes are gathered much faster than floats. Rounding down loses no row.
        steps = np.minimum((most - np.append(each.values, 0)) * (_STEPS / max(room, TOLERANCE)), _STEPS + 1).astype(
            np.uint8
        )
        by_row = each.step.least(steps[:-1], steps[-1]) if each.step else steps[:-1]
        steps_short = by_row if steps_short is None else np.add(steps_short, by_row, out=steps_short)
        left *= share
    if steps_short is not None:
        places = within(ints(np.flatnonzero(steps_short <= _STEPS)), candidates)
    return places[total(addends, places) >= least]


def within(places: Ints, candidates: Ints) -> Ints:
    """Both are distinct and in order."""
    if len(candidates) and candidates[-1] - candidates[0] == len(candidates) - 1:
        return places[slice(*places.searchsorted(ints([candidates[0], candidates[-1] + 1])))]
    return places[places_among(candidates, places)[1]]
