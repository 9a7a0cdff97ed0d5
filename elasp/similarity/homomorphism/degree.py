"""The `homomorphism` measure: Definitions 3 and 4 of Suntisrivaraporn and Tongphu (2016)."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping

from elasp.similarity.directions import COMBINATIONS
from elasp.similarity.homomorphism.aleh import Unfolding
from elasp.similarity.trees.algebra import BOTTOM, TOP, Edge, Tree


class Homomorphism:
    """`role_nu` is keyed by role and quantifier, "some" or "only"."""

    def __init__(self, unfolding: Unfolding, nu: float, role_nu: Mapping[tuple[str, str], float], combine: str) -> None:
        self.unfolding = unfolding
        self._nu = nu
        self._role_nu = role_nu
        self._combine = combine
        self._degrees: dict[tuple[Tree, Tree], float] = {}
        self._matchers: dict[tuple[Edge, str], Callable[[Edge], float]] = {}
        self._overlaps: dict[tuple[str, str, str], float] = {}

    def degree(self, source: Tree, target: Tree) -> float:
        """hd(source, target), which is 1 where the target is subsumed by the source."""
        if source is TOP or target is BOTTOM or source is target:
            return 1.0
        if source.height == 0:
            return len(source.labels & target.labels) / len(source.labels)
        found = self._degrees.get((source, target))
        if found is None:
            matched = float(len(source.labels & target.labels))
            for edges, others, quantifier in (
                (source.some, target.some, "some"),
                (source.only, target.only, "only"),
            ):
                for edge in edges:
                    matched += max(map(self._matcher(edge, quantifier), others), default=0.0)
            found = self._degrees[source, target] = matched / size(source)
        return found

    def _matcher(self, edge: Edge, quantifier: str) -> Callable[[Edge], float]:
        """How well other edges match this one. Many individuals share them, so each is worked out once."""
        if (edge, quantifier) not in self._matchers:
            role, child = edge
            nu = self._role_nu.get((role, quantifier), self._nu)

            def match(other: Edge) -> float:
                overlap = self._overlap(role, other[0], quantifier)
                return overlap and overlap * (1 - (1 - nu) * (1 - self.degree(child, other[1])))

            self._matchers[edge, quantifier] = functools.cache(match)
        return self._matchers[edge, quantifier]

    def best_match(self, edge: Edge, others: tuple[Edge, ...], quantifier: str) -> tuple[float, Edge | None]:
        match = self._matcher(edge, quantifier)
        partner = max(filter(match, others), key=match, default=None)
        return (match(partner) if partner else 0.0), partner

    def _overlap(self, role: str, other: str, quantifier: str) -> float:
        key = role, other, quantifier
        if key not in self._overlaps:
            related = self.unfolding.above if quantifier == "some" else self.unfolding.below
            self._overlaps[key] = len(related(role) & related(other)) / len(related(role))
        return self._overlaps[key]

    def combined(self, forward: float, backward: float) -> float:
        return float(COMBINATIONS[self._combine](forward, backward))

    def similarity(self, first: Tree, second: Tree) -> float:
        return self.combined(self.degree(first, second), self.degree(second, first))


def size(node: Tree) -> int:
    return len(node.labels) + len(node.some) + len(node.only)
