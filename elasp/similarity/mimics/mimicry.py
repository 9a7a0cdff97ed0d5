"""Mimics (Ecke, Peñaloza and Turhan, 2013): the concept nearest to a query that an individual really satisfies."""

from __future__ import annotations

import abc
import contextlib
from collections.abc import Iterable
from typing import NamedTuple

from elasp.common.arrays import ints
from elasp.common.limits import MAX_DEPTH
from elasp.errors import LimitError, ParameterError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.profile import require_el
from elasp.models.canonical.elements import satisfy
from elasp.models.reasoner import Reasoner
from elasp.results import Part
from elasp.similarity.mimics.search import MimicSearch
from elasp.similarity.trees.algebra import Tree
from elasp.similarity.trees.shortening import Shortener
from elasp.similarity.trees.unravelling import Unravelling, height

# How far below the query's own text the default depth follows its definitions.
_DEPTH_BEYOND_QUERY = 3
_DEEPEST_EXHAUSTIVE_SEARCH = 12


class Found(NamedTuple):
    concept: Concept
    similarity: float
    # No mimic is more similar than this.
    upper: float
    exhaustive: bool
    depth: int

    @property
    def optimal(self) -> bool:
        return self.similarity >= self.upper


class Mimicry(abc.ABC):
    """The search for one query and one measure. With no depth given, it looks at concepts of any depth."""

    most_candidates = 4000

    def __init__(self, reasoner: Reasoner, query: Concept, depth: int | None, values: list[Concept]) -> None:
        if depth is not None and depth > MAX_DEPTH:
            raise ParameterError(f"the depth must be at most {MAX_DEPTH}, not {depth}")
        self.reasoner = reasoner
        self.query = query
        self._chosen_depth = depth
        self._concepts = [query, *values]
        self._extension = reasoner.extension()
        self.individuals = reasoner.normal_model(self._extension, self._concepts)
        self._marks = reasoner.marks(self._extension, self._concepts)
        self._shortener = Shortener(reasoner)
        self._search = MimicSearch(self._score, self._alike, self._shortener.told)
        self._unravelling = Unravelling(self.individuals.model, self._extension, self._search.algebra)
        self._guide, natural_depth = self._make_guide()
        self.depth = natural_depth if depth is None else depth

    @abc.abstractmethod
    def _score(self, trees: list[Tree]) -> list[float]: ...

    def _alike(self, label: Concept) -> Iterable[Concept]:
        return (label,)

    def _concept(self, node: Tree) -> Concept:
        return self._shortener.shorten([node])[0]

    def _make_guide(self) -> tuple[Tree, int]:
        require_el(self.query, "a mimic under this measure", self.reasoner.spell_in_message)
        own = self.reasoner.model_of_concepts(self._extension, [self.query], self._marks)
        levels, most = height(own.model, int(own.roots[0])), co.role_depth(self.query) + _DEPTH_BEYOND_QUERY
        depth = min(MAX_DEPTH, most if levels is None else min(levels, most))
        guide = Unravelling(own.model, self._extension, self._search.algebra).of(
            int(own.roots[0]), max(depth, self._chosen_depth or 0)
        )
        return guide, depth

    def is_instance(self, element: int) -> bool:
        return bool(satisfy(self.individuals, ints([element]), self.query, self._extension)[0])

    def upper_bound(self, element: int) -> float:
        return 1.0

    def parts(self, found: Found) -> tuple[Part, ...] | None:
        """The shares of the query's conjuncts in the mimic's similarity, where the measure has such."""
        return None

    def _perfect(self, element: int) -> bool:
        fits = self._chosen_depth is None or co.role_depth(self.query) <= self._chosen_depth
        return fits and self.is_instance(element)

    def _worth_trying(self, whole: Tree) -> Tree:
        """The part of an individual's whole tree among whose generalisations a best one must be."""
        return whole

    def _tree_of(self, element: int, depth: int) -> Tree:
        return self._unravelling.of_individual(element, depth)

    def find(self, element: int) -> Found:
        if self._perfect(element):
            return Found(self.query, 1.0, 1.0, True, max(self.depth, co.role_depth(self.query)))
        self._search.algebra.steps = 0
        upper = self.upper_bound(element)
        best, value = self._climb(element, upper)
        levels = height(self.individuals.model, element) if value < upper else None
        is_whole = levels is not None and levels <= (
            _DEEPEST_EXHAUSTIVE_SEARCH if self._chosen_depth is None else self.depth
        )
        # The whole tree settles the matter. Failing that, the tree up to the depth may still hold something better.
        for depth, settles in [(levels or 0, True)] * is_whole + [(self.depth, self._chosen_depth is not None)]:
            if value >= upper:
                break
            with contextlib.suppress(LimitError):
                own = self._tree_of(element, depth)
                options = self._search.generalisations(
                    self._worth_trying(own) if is_whole and depth == levels else own, self.most_candidates
                )
                best, value = self._search.best_of([best, *options])
                return Found(
                    self._concept(best),
                    value,
                    self._settled(value, upper) if settles else upper,
                    True,
                    max(depth, best.height),
                )
        return Found(self._concept(best), value, max(upper, value), value >= upper, self.depth)

    def _settled(self, value: float, upper: float) -> float:
        """The upper bound once every generalisation has been tried."""
        return value

    def _climb(self, element: int, upper: float) -> tuple[Tree, float]:
        for depth in range(self.depth, -1, -1):
            self._search.algebra.steps = 0
            try:
                found = self._search.climb(self._tree_of(element, depth), self._guide, upper)
            except LimitError:
                continue
            if depth < self.depth:
                raise LimitError(
                    f"at depth {self.depth} the individual is too large to search; depth {depth} would fit"
                )
            return found
        raise LimitError("the individual is too large to search")
