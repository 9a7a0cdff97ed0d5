"""Orders the operands of conjunctions. Every context below the first one waits for the second, so the rarer leads."""

from __future__ import annotations

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.common.arrays import Floats, Ints

# The estimate looks this far down the told hierarchy, and this deep into nested restrictions.
_LEVELS = 16
_NESTING = 2
# Of the contexts below the rarer operand.
_SHARE_IN_BOTH = 0.1


def put_rarer_operand_first(facts: Ints, nodes: int) -> None:
    rows = np.flatnonzero(facts[:, 0] == Form.CONJUNCTION)
    if len(rows):
        below = _Estimate(facts, nodes).below(np.ones(nodes), _NESTING)
        swapped = rows[below[facts[rows, 1]] > below[facts[rows, 2]]]
        facts[swapped, 1:3] = facts[swapped, 2:0:-1]


class _Estimate:
    def __init__(self, facts: Ints, nodes: int) -> None:
        self._nodes = nodes
        self._told, self._conjunctions, self._links, self._restrictions = (
            rows_of(facts, form).T.astype(np.intp)
            for form in (Form.SUB, Form.CONJUNCTION, Form.SOME_RIGHT, Form.SOME_LEFT)
        )

    def below(self, weights: Floats, nesting: int) -> Floats:
        """Roughly the weight of the contexts that each node subsumes."""
        (sub, sup), total, level = self._told, weights.copy(), weights
        # A node with several parents shares its weight, or a tangled hierarchy would count it many times.
        share = 1 / np.bincount(sub)[sub]
        for _ in range(_LEVELS):
            level = self._summed(sup, level[sub] * share)
            total += level
        if nesting:
            source, _, target = self._links
            _, filler, restriction = self._restrictions
            linking = self.below(self._summed(target, total[source]), nesting - 1)
            total += self._summed(restriction, linking[filler])
        first, second, both = self._conjunctions
        np.maximum.at(total, both, np.minimum(total[first], total[second]) * _SHARE_IN_BOTH)
        return total

    def _summed(self, nodes: Ints, weights: Floats) -> Floats:
        return np.asarray(np.bincount(nodes, weights, self._nodes), float)
