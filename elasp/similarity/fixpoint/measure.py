"""The measures `elastiq` and `pairing` on one knowledge base."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints, ints
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.profile import require_el
from elasp.models.model import Model
from elasp.models.reasoner import Reasoner, Rooted
from elasp.results import Comparison
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.cutoff import BUDGET_MESSAGE, Cutoff
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.equations import Equations, Solution
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.matrix import member_scores
from elasp.similarity.fixpoint.ranking import rank_by_fixpoint
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.information import information_weights
from elasp.similarity.interface import Ranking, RowScorer

if TYPE_CHECKING:
    from elasp.similarity.mimics.mimicry import Mimicry

_INDIVIDUALS_WORTH_COMPILING = 1000
_FACTS_WORTH_COMPILING = 100_000


class _LatestColumnSets:
    """The column sets that earlier queries have worked out, for the individuals' model that they used."""

    def __init__(self, _reasoner: Reasoner) -> None:
        self._sets: ColumnSets | None = None

    def of(self, model: Model) -> ColumnSets:
        sets = self._sets
        if sets is None or sets.model is not model:
            sets = self._sets = ColumnSets(model)
        return sets


class FixpointMeasure(BuiltInMeasure):
    # Whether every name and successor is paired with one of the other side's, rather than given its best match.
    is_pairing: ClassVar[bool]
    # The relaxed equation, as a lesson states it.
    in_words: ClassVar[str]

    def fixpoint(self, task: str) -> FixpointMeasure:
        return self

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        reasoner, extension = self.reasoner, self.reasoner.extension()
        for concept in (first, second):
            require_el(concept, self.title, reasoner.vocabulary.spell)
        marks = reasoner.marks(extension, [first, second, *self.values])
        both = reasoner.model_of_concepts(extension, [first, second], marks)
        p, q = both.roots.tolist()
        solution = self.solve(extension, both.model, ints([p]), both.model, ints([q]))
        similarity, upper = float(solution.lower[0, 0]), float(solution.upper[0, 0])
        if not explain:
            return Comparison(similarity, upper)
        reverse = self.solve(extension, both.model, ints([q]), both.model, ints([p]))
        own, other = (Explainer(reasoner, extension, marks, each.run, both, both) for each in (solution, reverse))
        return Comparison(
            similarity,
            upper,
            first_parts=own.parts(first, p, q, similarity / 2),
            second_parts=other.parts(second, q, p, similarity / 2),
        )

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        require_el(query, self.title, self.reasoner.vocabulary.spell)
        return rank_by_fixpoint(self, query, candidates, cutoff, explain)

    def prepare_ranking(self) -> None:
        self.scored_individuals(self.values, relaxed=True)
        self._weighting(self.reasoner.extension())

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        from elasp.similarity.fixpoint.mimicry import FixpointMimicry

        return FixpointMimicry(self, query, depth)

    def row_scorer(self, members: Sequence[tuple[Kind, str]]) -> RowScorer:
        return member_scores(self, members)

    def scored_individuals(self, concepts: list[Concept], relaxed: bool) -> tuple[Rooted, ColumnSets]:
        reasoner = self.reasoner
        if (
            len(reasoner.individuals) > _INDIVIDUALS_WORTH_COMPILING
            and len(reasoner.base.facts) > _FACTS_WORTH_COMPILING
        ):
            compilation.compile_in_background((self.is_pairing, relaxed))
        individuals = reasoner.model_of_individuals(concepts)
        return individuals, reasoner.derived(_LatestColumnSets).of(individuals.model)

    def equations(self, extension: Extension, left: Model, right: ColumnSets, relaxed: bool) -> Equations:
        """Call this after the last concept has been translated, as the weights cover the nodes made so far."""
        return Equations(left, right, self._weighting(extension), self.is_pairing, relaxed)

    def solve(self, extension: Extension, left: Model, rows: Ints, right: Model, columns: Ints) -> Solution:
        """The plain similarities. The columns are sorted and distinct."""
        equations = self.equations(extension, left, ColumnSets(right), relaxed=False)
        return self.noting_bounds(equations.solve(equations.schedule(rows, equations.sets.of(columns))))

    def noting_bounds(self, solution: Solution) -> Solution:
        if not solution.is_exact:
            self.reasoner.notes.gap(BUDGET_MESSAGE)
        return solution

    def _weighting(self, extension: Extension) -> Weighting:
        settings = self.settings
        explicit = {extension.name(kind, name): weight for (kind, name), weight in self.weights.items()}
        similar = {
            (extension.name(kind, first), extension.name(kind, second)): degree
            for (kind, first, second), degree in self.similar.items()
        }
        weights = np.full(extension.first_node + len(extension.node_kinds), settings.base_weight)
        if settings.weighting == "ic":
            weights *= information_weights(extension, self.reasoner)
        weights[list(explicit)] = list(explicit.values())
        return Weighting.of(settings.discount, settings.base_weight, weights, similar)


class Elastiq(FixpointMeasure):
    is_pairing = False
    in_words = (
        "cell(p, q) = (hit(p, q) + hit(q, p)) / (size(p) + size(q)), for the part of q that makes it largest.\n"
        "hit adds up how well each name and edge is matched, and size counts them, both by weight.\n"
    )


class Pairing(FixpointMeasure):
    is_pairing = True
    in_words = (
        "cell(p, q) is the best weighted mean of matches, "
        "over the ways to pair all of p's names and edges with some of q's.\n"
    )


def compile_default_ahead() -> None:
    """Most long reads end in a relaxed query under the default measure."""
    compilation.compile_ahead((Elastiq.is_pairing, True))
