"""The `homomorphism` measure: Definitions 3 and 4 of Suntisrivaraporn and Tongphu (2016)."""

from __future__ import annotations

import math
from collections.abc import Mapping

from elasp.similarity.aleh import Unfolding
from elasp.similarity.trees import BOTTOM, TOP, Edge, Tree


class Homomorphism:
    """`role_nu` is keyed by role and quantifier, "some" or "only"."""

    def __init__(self, unfolding: Unfolding, nu: float, role_nu: Mapping[tuple[str, str], float], combine: str) -> None:
        self.unfolding = unfolding
        self._nu = nu
        self._role_nu = role_nu
        self._combine = combine
        self._degrees: dict[tuple[Tree, Tree], float] = {}
        self._overlaps: dict[tuple[str, str, str], float] = {}

    def degree(self, source: Tree, target: Tree) -> float:
        """hd(source, target), which is 1 where the target is subsumed by the source."""
        if source is TOP or target is BOTTOM or source is target:
            return 1.0
        found = self._degrees.get((source, target))
        if found is None:
            matched = len(source.labels & target.labels) + math.fsum(
                [self.best_match(edge, target.some, "some")[0] for edge in source.some]
                + [self.best_match(edge, target.only, "only")[0] for edge in source.only]
            )
            found = self._degrees[source, target] = matched / size(source)
        return found

    def best_match(self, edge: Edge, others: tuple[Edge, ...], quantifier: str) -> tuple[float, Edge | None]:
        role, child = edge
        nu = self._role_nu.get((role, quantifier), self._nu)
        best, partner = 0.0, None
        for other in others:
            if overlap := self._overlap(role, other[0], quantifier):
                match = overlap * (1 - (1 - nu) * (1 - self.degree(child, other[1])))
                if match > best:
                    best, partner = match, other
        return best, partner

    def _overlap(self, role: str, other: str, quantifier: str) -> float:
        key = role, other, quantifier
        if key not in self._overlaps:
            related = self.unfolding.above if quantifier == "some" else self.unfolding.below
            self._overlaps[key] = len(related(role) & related(other)) / len(related(role))
        return self._overlaps[key]

    def combined(self, forward: float, backward: float) -> float:
        if self._combine == "product":
            return forward * backward
        return math.sqrt((forward**2 + backward**2) / 2) if self._combine == "rms" else (forward + backward) / 2

    def similarity(self, first: Tree, second: Tree) -> float:
        return self.combined(self.degree(first, second), self.degree(second, first))


def size(node: Tree) -> int:
    return len(node.labels) + len(node.some) + len(node.only)
