"""Mimics (Ecke, Peñaloza and Turhan, 2013): the concept nearest to a query that an individual really satisfies."""

from __future__ import annotations

import abc
import contextlib
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from elasp.arrays import ints
from elasp.errors import LimitError, ParameterError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.profile import require_el
from elasp.models.reasoner import Reasoner
from elasp.models.satisfaction import satisfy
from elasp.results import Part
from elasp.services.compare import call_measure
from elasp.services.generalise import MAX_DEPTH
from elasp.services.measuring import BoundMeasure, note_bounds
from elasp.services.mimic_search import MimicSearch
from elasp.services.shortening import Shortener
from elasp.services.unfolded import TreeMeasure
from elasp.services.unravelling import Unravelling, height
from elasp.similarity.fixpoint import DIGITS
from elasp.similarity.parameters import CustomMeasure
from elasp.similarity.schedule import ColumnSets
from elasp.similarity.trees import BOTTOM, Tree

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
        self.individuals = reasoner.individual_model(self._concepts)
        self._extension = reasoner.extension()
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
        require_el(self.query, "a mimic under this measure", self.reasoner.vocabulary.spell)
        own = self.reasoner.satisfiable_model(self._extension, [self.query], self._marks)
        levels, most = height(own.model, int(own.roots[0])), co.role_depth(self.query) + _DEPTH_BEYOND_QUERY
        depth = min(MAX_DEPTH, most if levels is None else min(levels, most))
        guide = Unravelling(own.model, self._extension, self._search.algebra).of(
            int(own.roots[0]), max(depth, self._chosen_depth or 0)
        )
        return guide, depth

    def is_instance(self, element: int) -> bool:
        return bool(satisfy(self.individuals.model, ints([element]), self.query, self._extension)[0])

    def upper_bound(self, element: int) -> float:
        return 1.0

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


class FixpointMimicry(Mimicry):
    """For `elastiq` and `pairing`. One run of clingo and one of the fixpoint score a whole batch."""

    def __init__(self, bound: BoundMeasure, query: Concept, depth: int | None) -> None:
        self._bound = bound
        self._partners: defaultdict[Concept, list[Concept]] = defaultdict(list)
        for (kind, *names), degree in bound.similar.items():
            first, second = (co.Nominal(name) if kind == Kind.INDIVIDUAL else name for name in names)
            self._partners[first] += [second] * (degree > 0)
            self._partners[second] += [first] * (degree > 0)
        super().__init__(bound.reasoner, query, depth, bound.values)

    def _alike(self, label: Concept) -> Iterable[Concept]:
        return [label, *self._partners.get(label, ())]

    def _score(self, trees: list[Tree]) -> list[float]:
        reasoner, extension = self.reasoner, self.reasoner.extension()
        marks = reasoner.marks(extension, self._concepts)
        own = reasoner.concept_model(extension, [self.query], marks)
        others = reasoner.concept_model(extension, list(map(self._shortener.concise, trees)), marks, inhabited=True)
        sets = ColumnSets(others.model)
        elements, places = np.unique(others.roots, return_inverse=True)
        equations = self._bound.equations(extension, own.model, sets, relaxed=False)
        solution = equations.solve(equations.schedule(own.roots, sets.of(elements)))
        note_bounds(reasoner, solution)
        scores: list[float] = solution.lower[0][places].tolist()
        return scores

    def _worth_trying(self, whole: Tree) -> Tree:
        """Under `elastiq`, what resembles nothing only adds to the size, unless the rest implies such edges anyway."""
        if self._bound.measure.name != "elastiq":
            return whole
        part = self._search.resembling(whole, self._guide)
        closed = self.reasoner.concept_model(self._extension, [self._shortener.concise(part)], self._marks)
        implied = {self._extension.name_of(role) for role, _ in closed.model.edges_of(int(closed.roots[0]))}
        return part if implied <= {role for role, _ in part.some} else whole


class CustomMimicry(Mimicry):
    """For a function of two concepts' texts, which is taken to score equivalent concepts alike."""

    most_candidates = 1000

    def __init__(self, reasoner: Reasoner, function: CustomMeasure, query: Concept, depth: int | None) -> None:
        self._function = function
        super().__init__(reasoner, query, depth, [])

    def _score(self, trees: list[Tree]) -> list[float]:
        return [
            call_measure(self.reasoner, self._function, self.query, each) for each in self._shortener.shorten(trees)
        ]

    def _perfect(self, element: int) -> bool:
        return super()._perfect(element) and call_measure(self.reasoner, self._function, self.query, self.query) == 1


class TreeMimicry(Mimicry):
    """For `homomorphism`. It depends on how a concept is written, so only reaching its bound proves a mimic best."""

    most_candidates = 300

    def __init__(self, bound: BoundMeasure, query: Concept, depth: int | None) -> None:
        self.measure = TreeMeasure(bound.reasoner, bound.measure)
        self._unfolding = self.measure.unfolding
        self._query_tree, self._is_exact = self.measure.tree_of(query)
        if self._query_tree is BOTTOM:
            bound.reasoner.refuse_unsatisfiable(query)
        super().__init__(bound.reasoner, query, depth, [])
        # They depend only on the depth, and take longer than all the rest of a query.
        self._descriptions: dict[int, Tree] = self.reasoner.memo.setdefault(f"descriptions to depth {self.depth}", {})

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
            self.measure.combined(self.measure.degree(self._query_tree, self._description(element)), 1.0),
            DIGITS,
        )

    def _concept(self, node: Tree) -> Concept:
        return self._unfolding.readable(self._unfolding.normalise(self._unfolding.whole(node)))

    def _score(self, trees: list[Tree]) -> list[float]:
        self._unfolding.steps = 0
        written = [self._unfolding.normalise(self._concept(node)) for node in trees]
        return [round(self.measure.similarity(self._query_tree, node), DIGITS) for node in written]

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
        if self.measure.degree(self._query_tree, target):
            return self.measure.parts(self.query, target, found.similarity)
        # The mimic meets nothing of the query, and scores only by asking nothing more.
        return *self.measure.parts(self.query, target, 0.0), Part("Thing", "met", found.similarity)


def mimicry(reasoner: Reasoner, measure: BoundMeasure | CustomMeasure, query: Concept, depth: int | None) -> Mimicry:
    if not isinstance(measure, BoundMeasure):
        return CustomMimicry(reasoner, measure, query, depth)
    return (TreeMimicry if measure.measure.name == "homomorphism" else FixpointMimicry)(measure, query, depth)
