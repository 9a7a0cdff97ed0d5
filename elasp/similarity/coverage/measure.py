"""The measure `coverage` on one knowledge base."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np

from elasp.asp.entailment import attempt, unsatisfiability_of
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints, distinct, ints, joined, places_among
from elasp.common.wording import count
from elasp.errors import UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.profile import require_el
from elasp.logic.values.numbers import with_closeness
from elasp.models.canonical.elements import Elements
from elasp.models.reasoner import Reasoner, may_clash
from elasp.results import Comparison, Part
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.annotated import annotated_concepts
from elasp.similarity.coverage.conditions import Conditions
from elasp.similarity.coverage.definitions import Definitions, is_list_of_restrictions, unusable_part, without_repeats
from elasp.similarity.coverage.explanation import Explainer
from elasp.similarity.coverage.implications import Implications
from elasp.similarity.coverage.index import Discounts
from elasp.similarity.coverage.matrix import DEPTH, CoverageScores, are_annotated
from elasp.similarity.directions import COMBINATIONS
from elasp.similarity.interface import MemberScorer, Ranking
from elasp.similarity.ranking import sums
from elasp.similarity.ranking.cutoff import ALMOST_ONE, DIGITS, TOLERANCE, Cutoff
from elasp.similarity.ranking.nearness import remoteness
from elasp.similarity.trees.descriptions import descriptions, mention_numbers


class Coverage(BuiltInMeasure):
    takes_values = takes_backward_steps = True

    _condition_weights: Mapping[Concept, float] = MappingProxyType({})

    def with_condition_weights(self, weights: Mapping[Concept, float]) -> Coverage:
        weighted = copy.copy(self)
        weighted._condition_weights = {
            part: weight for concept, weight in weights.items() for part in co.conjuncts(self._prepared(concept))
        }
        return weighted

    def _prepared(self, concept: Concept) -> Concept:
        if is_list_of_restrictions(concept):
            return concept
        if found := unusable_part(concept):
            raise UnsupportedError(
                f"{self.title} cannot use {found[0]}, as in `{self.reasoner.show(found[1])}`; it takes `and`, `or`, "
                "`some`, `value`, ranges of numbers, and `not` outside restrictions"
            )
        concept = without_repeats(self.reasoner.derived(Definitions).unfolded(concept))
        return with_closeness(concept, self.tolerances) if self.tolerances else concept

    def prepare_ranking(self) -> None:
        super().prepare_ranking()
        self.reasoner.derived(Definitions).texts()
        self.reasoner.derived(Implications).hierarchy()

    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        if self.settings.combine != "mean":
            self.reasoner.notes.warn(f"{self.title} has no use for combine in a ranking, which has one direction")
        conditions = Conditions(self, [self._prepared(query)], self._condition_weights, keeps_terms=True)
        _require_satisfiable(self.reasoner, query, conditions.extension)
        (root,), individuals, extension = conditions.roots, conditions.individuals, conditions.extension
        roles = frozenset(individuals.role_of(role, extension) for role in set(_outer_roles(root.concept)))
        discounts = conditions.index.discounts(roles, self.settings.breadth_penalty)
        breadths, mean, factors = discounts.breadths, discounts.mean, discounts.factors
        addends = conditions.addends(root)
        if len(candidates) >= sums.MANY_INDIVIDUALS and any(each.step for each in addends):
            candidates = _likeliest(addends, root.worth, discounts, candidates, cutoff)
        if len(candidates) < len(factors):
            earned, factors = sums.total(addends, candidates), factors[candidates]
        else:
            earned = sums.total(addends)

        whole = ints(np.flatnonzero(earned >= root.worth * (1 - TOLERANCE)))
        instances = whole[conditions.are_instances(root, addends, candidates[whole])]
        full = instances if self.separates_instances else whole
        rough = earned * factors
        rough /= root.worth
        rough[full] = 1.0
        contenders = cutoff.contenders(rough)
        places, fractions = candidates[contenders], earned[contenders] / root.worth
        scores = np.minimum(
            (fractions * factors[contenders]).round(DIGITS), ALMOST_ONE if cutoff.threshold < 1 else -1.0
        )
        scores[places_among(full, contenders)[1]] = 1.0

        def tie_breaks(tied: Ints) -> list[Any]:
            return [
                *remoteness(individuals, root.concept, extension, self.tolerance, places[tied]),
                breadths[places[tied]],
            ]

        chosen = cutoff.select(scores, tie_breaks)
        explanations = None
        if explain:
            explainer, explanations = Explainer(conditions, individuals), []
            for each in chosen.tolist():
                parts = explainer.parts(root, int(individuals.roots[places[each]]), 1 / root.worth)
                explanations.append((*parts, *_discount(scores[each] - fractions[each], breadths[places[each]], mean)))
        exact = places_among(instances, contenders[chosen])[1]
        return Ranking(places[chosen], scores[chosen], scores[chosen], exact, len(instances), explanations)

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        prepared = [self._prepared(first), self._prepared(second)]
        for concept in (first, second):
            require_el(concept, f"a comparison under {self.title}", self.reasoner.vocabulary.spell, ranges=True)
        conditions = Conditions(self, prepared)
        marks = self.reasoner.marks(conditions.extension, [first, second, *prepared, *self.values])
        rooted = self.reasoner.model_of_concepts(conditions.extension, [first, second], marks)
        pairs = list(zip(conditions.roots, reversed(rooted.roots.tolist()), strict=True))
        forward, backward = (
            round(float(conditions.earned(root, Elements(rooted, ints([element])))[0]) / root.worth, DIGITS)
            for root, element in pairs
        )
        value = round(float(COMBINATIONS[self.settings.combine](forward, backward)), DIGITS)
        if not explain:
            return Comparison(value, value, forward, backward)
        explainer, scale = Explainer(conditions, rooted), value / (forward + backward) if value else 0.0
        own, other = (explainer.parts(root, element, scale / root.worth) for root, element in pairs)
        return Comparison(value, value, forward, backward, own, other)

    def describe(self, places: Sequence[int]) -> list[Concept]:
        is_annotated, every = are_annotated(self, ints(places)), ints(places)
        annotated = iter(annotated_concepts(self.reasoner, every[is_annotated]))
        others = iter(descriptions(self.reasoner, every[~is_annotated].tolist(), DEPTH))
        return [next(annotated if each else others) for each in is_annotated]

    def scorer(self, members: Sequence[tuple[Kind, str]]) -> MemberScorer:
        if any(kind == Kind.INDIVIDUAL for kind, _ in members):
            mention_numbers(self.reasoner)
        return CoverageScores(self, members, self._prepared)


def _likeliest(
    addends: list[sums.Addend], worth: float, discounts: Discounts, candidates: Ints, cutoff: Cutoff
) -> Ints:
    """Some of the candidates. Among them are all that pass, and all that earn the whole worth."""
    floor, sample = cutoff.floor, candidates[:: sums.SAMPLING]
    if cutoff.top is not None and len(sample) >= cutoff.top:
        scores = sums.total(addends, sample) * discounts.factors[sample] / worth
        floor = max(floor, float(np.partition(scores, -cutoff.top)[-cutoff.top]))
    usual, narrow = discounts.usual
    found = (
        sums.reaching(addends, worth * (min(1, floor / factor) - 2 * TOLERANCE), rows)
        for factor, rows in ((usual, candidates), (1, sums.within(narrow, candidates)))
    )
    return distinct(joined(found))


def _outer_roles(concept: Concept) -> Iterator[str]:
    if isinstance(concept, co.Some):
        yield concept.role
    elif isinstance(concept, (co.And, co.Or)):
        for operand in concept.operands:
            yield from _outer_roles(operand)


def _discount(share: float, breadth: int, mean: float) -> list[Part]:
    by = f"{count(breadth, 'class', 'classes')} against a mean of {mean:,.1f}"
    return [Part("breadth", "discount", float(share), by)] if share < -TOLERANCE / 2 else []


def _without_negations(concept: Concept) -> Concept:
    """Not to be known as something is always possible."""
    if isinstance(concept, co.Not):
        return THING
    return co.rename_outermost(concept, lambda _, name: name, _without_negations)


def _require_satisfiable(reasoner: Reasoner, query: Concept, extension: Extension) -> None:
    parts = (
        (getattr(each, "filler", each) for each in co.conjuncts(query))
        if co.lists_terms(query)
        else co.subconcepts(query)
    )
    may_be_empty = (
        part == NOTHING or (isinstance(part, co.DataSome) and extension.region_of(part) is None) for part in parts
    )
    if reasoner.derived(may_clash) or any(may_be_empty):
        positive = _without_negations(query)
        if attempt(reasoner.vocabulary, reasoner.base, unsatisfiability_of(positive))[0]:
            reasoner.refuse_unsatisfiable(positive)
