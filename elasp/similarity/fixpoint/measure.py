"""The measures `elastiq` and `pairing` on one knowledge base."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from elasp.common.arrays import Floats, Ints, ints, joined
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.profile import require_el
from elasp.logic.values.numbers import with_closeness
from elasp.models.canonical.model import Rooted, side_by_side
from elasp.models.class_model import Posed
from elasp.results import Comparison
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.fixpoint.matrix import member_scores
from elasp.similarity.fixpoint.nearest import nearest_classes
from elasp.similarity.fixpoint.question import EquationMeasure, Question, compared
from elasp.similarity.fixpoint.ranking import rank_by_fixpoint
from elasp.similarity.interface import BoundMeasure, MemberScorer, Ranking
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.similarity.trees.descriptions import mention_numbers

if TYPE_CHECKING:
    from elasp.similarity.mimics.mimicry import Mimicry


class FixpointMeasure(EquationMeasure):
    # The relaxed equation, as a lesson states it.
    in_words: ClassVar[str]
    takes_values = ranks_in_threads = True

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        for concept in (first, second):
            require_el(concept, self.title, self.reasoner.vocabulary.spell, ranges=True)
        question, both = compared(self, [first, second])
        return _comparison(question, both, question.concepts, explain)

    def compare_individuals(self, concepts: Sequence[Concept], places: Sequence[int], explain: bool) -> Comparison:
        for concept in concepts:
            require_el(concept, self.title, self.reasoner.vocabulary.spell, ranges=True)
        mention_numbers(self.reasoner)
        question = Question(self, [with_closeness(each, self.tolerances) for each in concepts])
        individuals, _ = question.normal_individuals()
        roots = individuals.roots[list(places)]
        reached = individuals.model.reachable(roots)
        both = Rooted(individuals.model.part(reached), ints(reached.searchsorted(roots)))
        if concepts:
            own = question.model_of(question.concepts)
            model, (_, shift) = side_by_side([own.model, both.model])
            both = Rooted(model, joined([own.roots, both.roots + shift]), own.values)
        return _comparison(question, both, [*question.concepts, *(None for _ in places)], explain)

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        advice = ". `--measure coverage` takes `or` and `not`"
        require_el(query, self.title, self.reasoner.vocabulary.spell, True, advice)
        query = with_closeness(query, self.tolerances) if self.tolerances else query
        return rank_by_fixpoint(Question(self, [query]), candidates, cutoff, explain)

    def nearest_classes(self, posed: Posed, candidates: Ints, top: int) -> tuple[Ints, Floats]:
        return nearest_classes(self, posed, candidates, top)

    def prepare_ranking(self) -> None:
        question = Question(self, [])
        question.individuals(relaxed=True, is_one_of_many=True)
        for numbers in (True, False) if self.reasoner.base.has_values else (False,):
            question.normal_individuals(numbers)
        question.weighting(relaxed=True)

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        from elasp.similarity.fixpoint.mimicry import FixpointMimicry

        return FixpointMimicry(self, query, depth)

    def scorer(self, members: Sequence[tuple[Kind, str]]) -> MemberScorer:
        return member_scores(self, members)


def _comparison(question: Question, both: Rooted, concepts: Sequence[Concept | None], explain: bool) -> Comparison:
    """Of the two roots. An individual has no concept."""
    (first, second), (p, q) = concepts, both.roots.tolist()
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


class Elastiq(FixpointMeasure):
    is_pairing = False
    takes_backward_steps = True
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


def as_equations(bound: BoundMeasure, task: str) -> FixpointMeasure:
    """For a task that works on the equations between two models."""
    if not isinstance(bound, FixpointMeasure):
        bound.refuse(task, "use `elastiq` or `pairing`")
    return bound
