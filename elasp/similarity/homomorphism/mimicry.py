"""The search for mimics under `homomorphism`."""

from __future__ import annotations

from collections import defaultdict

from elasp.common.limits import MAX_DEPTH
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.results import Part
from elasp.similarity.homomorphism.comparison import TreeComparer
from elasp.similarity.mimics.mimicry import Found, Mimicry
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import DIGITS
from elasp.similarity.trees.algebra import BOTTOM, Tree


def _descriptions(_reasoner: Reasoner) -> defaultdict[int, dict[int, Tree]]:
    """By depth and element. They depend on nothing else, and take longer than all the rest of a query."""
    return defaultdict(dict)


class TreeMimicry(Mimicry):
    """The measure depends on how a concept is written, so only reaching its bound proves a mimic best."""

    most_candidates = 300

    def __init__(self, reasoner: Reasoner, settings: Measure, query: Concept, depth: int | None) -> None:
        self._comparer = TreeComparer(reasoner, settings)
        self._unfolding = self._comparer.unfolding
        self._query_tree, self._is_exact = self._comparer.tree_of(query)
        if self._query_tree is BOTTOM:
            reasoner.refuse_unsatisfiable(query)
        super().__init__(reasoner, query, depth, [])
        self._descriptions = reasoner.derived(_descriptions)[self.depth]

    def _make_guide(self) -> tuple[Tree, int]:
        return self._query_tree, min(MAX_DEPTH, self._query_tree.height)

    def _description(self, element: int) -> Tree:
        if element not in self._descriptions:
            self._search.algebra.steps = self._unfolding.steps = 0
            concept = self._shortener.concise(self._tree_of(element, self.depth))
            self._descriptions[element] = self._unfolding.normalise(concept)
        return self._descriptions[element]

    def is_instance(self, element: int) -> bool:
        return self._is_exact and self._unfolding.subsumes(self._query_tree, self._description(element))

    def upper_bound(self, element: int) -> float:
        """No generalisation matches more of the query than the individual's whole description does."""
        return round(
            self._comparer.combined(self._comparer.degree(self._query_tree, self._description(element)), 1.0),
            DIGITS,
        )

    def _concept(self, node: Tree) -> Concept:
        return self._unfolding.readable(self._unfolding.normalise(self._unfolding.whole(node)))

    def _score(self, trees: list[Tree]) -> list[float]:
        self._unfolding.steps = 0
        written = [self._unfolding.normalise(self._concept(node)) for node in trees]
        return [round(self._comparer.similarity(self._query_tree, node), DIGITS) for node in written]

    def _climb(self, element: int, upper: float) -> tuple[Tree, float]:
        self._unfolding.steps = 0
        common, value = self._search.best_of(
            [self._unfolding.least_common_subsumer(self._query_tree, self._description(element))]
        )
        if value >= upper:
            return common, value
        return self._search.best_of([common, super()._climb(element, upper)[0]])

    def _settled(self, value: float, upper: float) -> float:
        return max(value, upper)

    def parts(self, found: Found) -> tuple[Part, ...]:
        target = self._unfolding.normalise(found.concept)
        if self._comparer.degree(self._query_tree, target):
            return self._comparer.parts(self.query, target, found.similarity)
        # The mimic meets nothing of the query, and scores only by asking nothing more.
        return *self._comparer.parts(self.query, target, 0.0), Part("Thing", "met", found.similarity)
