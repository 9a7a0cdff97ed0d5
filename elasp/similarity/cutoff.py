"""Which scores are kept, and how exact a score is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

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

    def select(self, scores: Floats, tie_breaks: Ints | None = None) -> Ints:
        """The positions that pass, best first. Ties go to the least of `tie_breaks`, and else keep their order."""
        passing = scores > self.threshold + TOLERANCE if self.strict else scores >= self.threshold - TOLERANCE
        positions = np.flatnonzero(passing)
        if self.top is not None and len(positions) > self.top:
            least = np.partition(scores[positions], -self.top)[-self.top]
            positions = positions[scores[positions] >= least]
        if tie_breaks is not None:
            positions = positions[np.argsort(tie_breaks[positions], kind="stable")]
        return ints(positions[np.argsort(-scores[positions], kind="stable")][: self.top])
