"""The measures `elastiq` and `pairing` on one knowledge base."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from elasp.common.arrays import Ints, ints
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.numbers import with_closeness
from elasp.logic.profile import require_el
from elasp.models.model import Model, Rooted
from elasp.models.reasoner import Reasoner
from elasp.results import Comparison
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.cutoff import Cutoff
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.fixpoint.matrix import member_scores
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.fixpoint.ranking import rank_by_fixpoint
from elasp.similarity.fixpoint.schedule import ColumnSets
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
    takes_values = True

    def fixpoint(self, task: str) -> FixpointMeasure:
        return self

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        for concept in (first, second):
            require_el(concept, self.title, self.reasoner.vocabulary.spell, ranges=True)
        graded = set(self.tolerances)
        while True:
            question = Question(self, [with_closeness(each, graded) for each in (first, second)])
            both = question.model_of(question.concepts, graded)
            # Against a range, a single number counts by its closeness too.
            if question.ranges.properties() <= graded:
                break
            graded |= question.ranges.properties()
        (first, second), (p, q) = question.concepts, both.roots.tolist()
        solution = question.solve(both.model, ints([p]), both.model, ints([q]))
        similarity, upper = float(solution.lower[0, 0]), float(solution.upper[0, 0])
        if not explain:
            return Comparison(similarity, upper)
        reverse = question.solve(both.model, ints([q]), both.model, ints([p]))
        own, other = (Explainer(question, each.run, both, both) for each in (solution, reverse))
        return Comparison(
            similarity,
            upper,
            first_parts=own.parts(first, p, q, similarity / 2),
            second_parts=other.parts(second, q, p, similarity / 2),
        )

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        advice = ". `--measure coverage` takes `or` and `not`"
        require_el(query, self.title, self.reasoner.vocabulary.spell, True, advice)
        query = with_closeness(query, self.tolerances) if self.tolerances else query
        return rank_by_fixpoint(self, query, candidates, cutoff, explain)

    def prepare_ranking(self) -> None:
        question = Question(self, [])
        if self.reasoner.base.ranges:
            self.scored_individuals(question, relaxed=True, numbers=True)
        self.scored_individuals(question, relaxed=True)
        question.weighting(relaxed=True)

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        from elasp.similarity.fixpoint.mimicry import FixpointMimicry

        return FixpointMimicry(self, query, depth)

    def row_scorer(self, members: Sequence[tuple[Kind, str]]) -> RowScorer:
        return member_scores(self, members)

    def scored_individuals(self, question: Question, relaxed: bool, numbers: bool = False) -> tuple[Rooted, ColumnSets]:
        reasoner = self.reasoner
        if (
            len(reasoner.individuals) > _INDIVIDUALS_WORTH_COMPILING
            and len(reasoner.base.facts) > _FACTS_WORTH_COMPILING
        ):
            compilation.load_in_background((self.is_pairing, relaxed))
        individuals = reasoner.model_of_individuals(question.extension, [*question.concepts, *self.values], numbers)
        return individuals, reasoner.derived(_LatestColumnSets).of(individuals.model)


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
