"""Which scores are kept, and how exact a score is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from elasp.common.arrays import Floats, Ints, ints
from elasp.common.numbers import fraction, whole_number

DEFAULT_TOP = 10
# Scores are rounded to this many places, so that equal ones come out equal.
DIGITS = 12
ALMOST_ONE = round(1 - 10.0**-DIGITS, DIGITS)
# Scores that differ by less may be tied, or may both pass a threshold.
TOLERANCE = 1e-9
# The score of a pair that an upper bound ruled out.
PRUNED = -1.0
BUDGET_MESSAGE = "a search budget ran out, so some scores are only lower bounds"
_BLOCK = 256

# Gives keys for some positions. The first key counts most, and the least comes first.
TieBreaks: TypeAlias = Callable[[Ints], Sequence[NDArray[Any]]]


@dataclass(frozen=True)
class Cutoff:
    threshold: float
    strict: bool
    top: int | None

    @classmethod
    def of(cls, threshold: float | None, strict: bool, top: int | None) -> Cutoff:
        if top is not None:
            top = whole_number("top", top, 1)
        if threshold is None:
            return cls(0.0, strict, top or DEFAULT_TOP)
        return cls(fraction("the threshold", threshold), strict, top)

    @classmethod
    def optional(cls, threshold: float | None, top: int | None) -> Cutoff | None:
        return None if threshold is None and top is None else cls.of(threshold, False, top)

    @property
    def floor(self) -> float:
        """No score below this can pass."""
        return max(0.0, self.threshold - 2 * TOLERANCE)

    def contenders(self, scores: Floats) -> Ints:
        """Some positions, among which are all that pass, even once the scores are rounded."""
        floor, blocks = self.floor, len(scores) // _BLOCK
        if self.top is not None and blocks >= self.top:
            # Each block's best is one score, so enough scores reach the last of the best blocks'.
            bests = scores[: blocks * _BLOCK].reshape(blocks, _BLOCK).max(axis=1)
            floor = max(floor, float(np.partition(bests, -self.top)[-self.top]) - TOLERANCE)
        return ints(np.flatnonzero(scores >= floor))

    def select(self, scores: Floats, tie_breaks: TieBreaks | None = None) -> Ints:
        """The positions that pass, best first. Ties go by `tie_breaks`, and else keep their order."""
        passing = scores > self.threshold + TOLERANCE if self.strict else scores >= self.threshold - TOLERANCE
        positions = ints(np.flatnonzero(passing))
        if self.top is not None and len(positions) > self.top:
            least = np.partition(scores[positions], -self.top)[-self.top]
            positions = positions[scores[positions] >= least]
        keys = [-scores[positions], *(tie_breaks(positions) if tie_breaks else ())]
        if self.top is None or len(positions) <= _BLOCK:
            return positions[np.lexsort(keys[::-1])[: self.top]]
        kept = _least(keys, self.top)
        return positions[kept[np.lexsort([key[kept] for key in reversed(keys)])]]


def _least(keys: Sequence[NDArray[Any]], room: int) -> NDArray[np.intp]:
    """The positions that sort first, in their own order. A table can have far too many ties to sort them all."""
    sure, tied = [], np.arange(len(keys[0]))
    for key in keys:
        if len(tied) > room:
            values = key[tied]
            last = np.partition(values, room - 1)[room - 1]
            sure.append(tied[values < last])
            room, tied = room - len(sure[-1]), tied[values == last]
    return np.sort(np.concatenate([*sure, tied[:room]]))
