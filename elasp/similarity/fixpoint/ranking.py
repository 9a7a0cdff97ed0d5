"""Ranks individuals by their relaxed scores under a fixpoint measure."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints, distinct, ints
from elasp.logic.concepts import subconcepts
from elasp.logic.names import Kind
from elasp.logic.values.numbers import is_number_range
from elasp.models.canonical.model import Rooted
from elasp.models.individuals.views import Aspects
from elasp.models.reasoner import views_of
from elasp.results import Part
from elasp.runtime.progress import stage
from elasp.similarity.fixpoint.ceilings import Ceilings
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.interface import Ranking
from elasp.similarity.ranking.cutoff import ALMOST_ONE, DIGITS, PRUNED, TOLERANCE, Cutoff
from elasp.similarity.ranking.nearness import remoteness

# From one individual in this many, the model of all is quicker than one cut out for them, as it is kept.
_SHARE_WORTH_THE_WHOLE = 8
_EVERYONE = Cutoff(0.0, False, None)


class _Scores(NamedTuple):
    # Among the individuals, in order.
    places: Ints
    lower: Floats
    upper: Floats
    exact: Flags
    # Takes a position among the places.
    explain: Callable[[int], tuple[Part, ...]] | None = None


def rank_by_fixpoint(question: Question, candidates: Ints, cutoff: Cutoff, explain: bool) -> Ranking:
    ranker = _Ranker(question, cutoff)
    with stage("Scoring"):
        scores = ranker.of_the_likeliest(candidates) or ranker.of_all(candidates)
        chosen = ranker.select(scores)
        places, explanations = scores.places[chosen], None
        exact_count = ranker.exact_count
        if explain and len(chosen):
            scores, chosen = (scores, chosen) if scores.explain else ranker.explainable(places)
            explanations = [scores.explain(each) for each in chosen.tolist() if scores.explain]
    exact = scores.exact[chosen]
    return Ranking(places, scores.lower[chosen], scores.upper[chosen], exact, exact_count, explanations)


class _Ranker:
    def __init__(self, question: Question, cutoff: Cutoff) -> None:
        self._question, self._cutoff, (self._query,) = question, cutoff, question.concepts
        self._reasoner = reasoner = question.reasoner
        # Whatever else is ruled out by a bound, an exact answer never is.
        self.exact_count = 0
        self._individuals = question.individuals(relaxed=True)
        self._own = question.model_of_query(self._query)
        self._numbers = bool(question.ranges.labels) or any(map(is_number_range, subconcepts(self._query)))
        for data_property, _ in question.ranges.labels:
            if not len(self._individuals.values.under(data_property).elements):
                name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, question.extension.name_of(data_property))
                reasoner.notes.warn(f"no individual has a number for {name}")

    def select(self, scores: _Scores) -> Ints:
        question = self._question
        arguments = self._individuals, self._query, question.extension, question.measure.tolerance
        return self._cutoff.select(scores.lower, lambda tied: remoteness(*arguments, scores.places[tied]))

    def _settled(self, places: Ints, lower: Floats, upper: Floats) -> _Scores:
        """With 1 for the ordinary instances, and for no others."""
        exact = upper >= 1 - TOLERANCE
        exact[exact] = self._individuals.are_instances(places[exact], self._query, self._question.extension)
        if self._question.measure.separates_instances:
            # A difference far down a long path is too small for floating point, but is still a difference.
            lower = np.minimum(lower, ALMOST_ONE if self._cutoff.threshold < 1 else -1.0)
            upper = np.minimum(upper, ALMOST_ONE)
        return _Scores(places, np.where(exact, 1.0, lower), np.where(exact, 1.0, upper), exact)

    def _scored(self, places: Ints, model: Rooted, elements: Ints, sets: ColumnSets, cutoff: Cutoff) -> _Scores:
        question, own = self._question, self._own
        columns, positions = sets.numbered(elements)
        equations = question.equations(own.model, sets, True, model)
        plan = equations.schedule(own.roots, columns)
        solution = question.noting_bounds(equations.solve(plan, cutoff.floor, cutoff.top))
        if cutoff.top:
            # Nearly all were pruned.
            kept = np.flatnonzero((solution.lower[0] != PRUNED).take(positions))
            places, elements, positions = places[kept], elements[kept], positions[kept]
        scores = self._settled(places, solution.lower[0][positions], solution.upper[0][positions])
        explainer = Explainer(question, solution.run, own, model)
        root = int(own.roots[0])
        return scores._replace(
            explain=lambda at: explainer.parts(self._query, root, int(elements[at]), float(scores.lower[at]))
        )

    def of_all(self, places: Ints) -> _Scores:
        model, sets = self._question.normal_individuals(self._numbers)
        scores = self._scored(places, model, model.roots.take(places), sets, self._cutoff)
        self.exact_count = int(scores.exact.sum())
        return scores

    def _of_few(self, places: Ints, cutoff: Cutoff = _EVERYONE) -> _Scores:
        question = self._question
        aspects = Aspects.of(question.extension, question.named, self._numbers)
        part = self._reasoner.derived(views_of).part(
            question.extension, aspects, places, distinct(self._own.model.roles).tolist()
        )
        return self._scored(places, part, part.roots, ColumnSets(part.model), cutoff)

    def explainable(self, places: Ints) -> tuple[_Scores, Ints]:
        """With the position of each place."""
        scores = self._of_few(distinct(places))
        return scores, ints(scores.places.searchsorted(places))

    def of_the_likeliest(self, candidates: Ints) -> _Scores | None:
        """Those of some candidates, among which are all that the cutoff keeps. None where that would be too many."""
        most, cutoff = len(self._individuals.roots) // _SHARE_WORTH_THE_WHOLE, self._cutoff
        if not (cutoff.top or cutoff.floor) or (ceilings := Ceilings.where_useful(self._question, self._own)) is None:
            return None
        places = ceilings.contenders(candidates, cutoff)
        bounds = ceilings.of(places).round(DIGITS)
        hopes = self._settled(places, bounds, bounds)
        self.exact_count = int(hopes.exact.sum())
        best = np.sort(self.select(hopes))
        if len(best) > most:
            return None
        scores = _Scores(places[best], hopes.lower[best], hopes.upper[best], hopes.exact[best])
        is_open = ~scores.exact & (scores.upper > 0)
        if is_open.any():
            found = self._of_few(scores.places[is_open])
            scores.lower[is_open], scores.upper[is_open] = found.lower, found.upper
        # If the best bounds are met, no other individual can do better.
        if (scores.lower >= hopes.lower[best] - 10.0**-DIGITS).all():
            return scores
        floor = max(cutoff.floor, scores.lower.min() - TOLERANCE if len(best) == cutoff.top else 0)
        places = ceilings.reaching(candidates, floor)
        return self._of_few(places, cutoff) if len(places) <= most else None
