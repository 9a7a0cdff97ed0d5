"""The measure `coverage` on one knowledge base."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from elasp.asp.entailment import attempt, unsatisfiability_of
from elasp.asp.facts.forms import can_clash
from elasp.common.arrays import Ints, ints
from elasp.common.wording import count
from elasp.errors import UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.numbers import with_closeness
from elasp.logic.profile import require_el
from elasp.models.reasoner import Reasoner
from elasp.models.satisfaction import satisfy
from elasp.results import Comparison, Part
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.conditions import Conditions
from elasp.similarity.coverage.definitions import Definitions, unusable_part, without_repeats
from elasp.similarity.coverage.explanation import Explainer
from elasp.similarity.coverage.implications import Implications
from elasp.similarity.coverage.index import Graph
from elasp.similarity.cutoff import ALMOST_ONE, DIGITS, TOLERANCE, Cutoff
from elasp.similarity.interface import Ranking


class Coverage(BuiltInMeasure):
    takes_values = True

    def _prepared(self, concept: Concept) -> Concept:
        if found := unusable_part(concept):
            raise UnsupportedError(
                f"{self.title} cannot use {found[0]}, as in `{self.reasoner.show(found[1])}`; it takes `and`, `or`, "
                "`some`, `value`, ranges of numbers, and `not` outside restrictions"
            )
        concept = without_repeats(self.reasoner.derived(Definitions).unfolded(concept))
        return with_closeness(concept, self.tolerances) if self.tolerances else concept

    def prepare_ranking(self) -> None:
        super().prepare_ranking()
        if self.reasoner.base.ranges:
            self.reasoner.detailed()
        self.reasoner.derived(Definitions).texts()
        self.reasoner.derived(Implications).hierarchy()

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        conditions = Conditions(self, [self._prepared(query)])
        _require_satisfiable(self.reasoner, query)
        candidates = candidates.astype(np.intp)
        (root,), individuals = conditions.roots, conditions.individuals.rooted
        fractions = conditions.earned_by_individuals(root)[candidates] / root.worth
        exact = fractions >= 1 - TOLERANCE
        is_whole = exact.copy()
        exact[exact] = satisfy(individuals, individuals.roots[candidates[exact]], root.concept, conditions.extension)

        roles = frozenset(conditions.extension.name(Kind.ROLE, role) for role in _outer_roles(root.concept))
        breadths, mean, factors = conditions.index.discounts(roles, self.settings.breadth_penalty)
        breadths, factors = breadths[candidates], factors[candidates]
        scores = np.minimum((fractions * factors).round(DIGITS), ALMOST_ONE if cutoff.threshold < 1 else -1.0)
        scores[exact if self.separates_instances else is_whole] = 1.0
        chosen = cutoff.select(scores, breadths)
        explanations = None
        if explain:
            explainer, explanations = Explainer(conditions, conditions.individuals), []
            for place in chosen.tolist():
                element, node = int(individuals.roots[candidates[place]]), self.reasoner.individuals[candidates[place]]
                parts = explainer.parts(root, element, 1 / root.worth, node)
                explanations.append((*parts, *_discount(scores[place] - fractions[place], breadths[place], mean)))
        return Ranking(ints(candidates[chosen]), scores[chosen], scores[chosen], exact[chosen], explanations)

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        prepared = [self._prepared(first), self._prepared(second)]
        for concept in (first, second):
            require_el(concept, f"a comparison under {self.title}", self.reasoner.vocabulary.spell, ranges=True)
        conditions = Conditions(self, prepared)
        marks = self.reasoner.marks(conditions.extension, [first, second, *prepared, *self.values])
        graph = Graph(self.reasoner.model_of_concepts(conditions.extension, [first, second], marks))
        pairs = list(zip(conditions.roots, reversed(graph.rooted.roots.tolist()), strict=True))
        forward, backward = (
            round(float(conditions.earned(root, graph)[element]) / root.worth, DIGITS) for root, element in pairs
        )
        mean = round((forward + backward) / 2, DIGITS)
        if not explain:
            return Comparison(mean, mean, forward, backward)
        explainer = Explainer(conditions, graph)
        own, other = (explainer.parts(root, element, 0.5 / root.worth, None) for root, element in pairs)
        return Comparison(mean, mean, forward, backward, own, other)


def _outer_roles(concept: Concept) -> Iterator[str]:
    if isinstance(concept, co.Some):
        yield concept.role
    elif isinstance(concept, (co.And, co.Or)):
        for operand in concept.operands:
            yield from _outer_roles(operand)


def _discount(share: float, breadth: int, mean: float) -> list[Part]:
    by = f"{count(breadth, 'class', 'classes')} against a mean of {mean:,.1f}"
    return [Part("breadth", "discount", float(share), by)] if share < -TOLERANCE / 2 else []


def _can_clash(reasoner: Reasoner) -> bool:
    return can_clash(reasoner.base.facts)


def _without_negations(concept: Concept) -> Concept:
    """Not to be known as something is always possible."""
    if isinstance(concept, co.Not):
        return THING
    return co.rename_outermost(concept, lambda _, name: name, _without_negations)


def _require_satisfiable(reasoner: Reasoner, query: Concept) -> None:
    may_be_empty = (part == NOTHING or isinstance(part, co.DataSome) for part in co.subconcepts(query))
    if reasoner.derived(_can_clash) or any(may_be_empty):
        positive = _without_negations(query)
        if attempt(reasoner.vocabulary, reasoner.base, unsatisfiability_of(positive))[0]:
            reasoner.refuse_unsatisfiable(positive)
