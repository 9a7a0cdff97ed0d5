"""Ranks individuals by their relaxed scores under a fixpoint measure."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.logic.concepts import Concept, subconcepts
from elasp.logic.names import Kind
from elasp.logic.numbers import is_number_range
from elasp.models.satisfaction import satisfy
from elasp.runtime.progress import stage
from elasp.similarity.cutoff import ALMOST_ONE, TOLERANCE, Cutoff
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.interface import Ranking

if TYPE_CHECKING:
    from elasp.similarity.fixpoint.measure import FixpointMeasure


def rank_by_fixpoint(
    bound: FixpointMeasure, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool
) -> Ranking:
    question = Question(bound, [query])
    extension = question.extension
    # The individuals' model settles consistency on the way. It goes first, unless only the query's can tell which.
    has_ranges = any(map(is_number_range, subconcepts(query)))
    own = question.model_of([query]) if bound.reasoner.base.ranges and not has_ranges else None
    individuals, sets = bound.scored_individuals(question, True, has_ranges or bool(question.ranges.labels))
    own = own or question.model_of_query(query)
    for data_property, _ in question.ranges.labels:
        if not (individuals.values and len(individuals.values.under(data_property)[0])):
            name = bound.reasoner.vocabulary.spell(Kind.DATA_PROPERTY, extension.name_of(data_property))
            bound.reasoner.notes.warn(f"no individual has a number for {name}")
    elements = individuals.roots[candidates]
    is_needed = np.zeros(individuals.model.size, bool)
    is_needed[elements] = True
    columns = sets.of(ints(np.flatnonzero(is_needed)))
    equations = question.equations(own.model, sets, True, individuals.values)
    with stage("Scoring"):
        plan = equations.schedule(own.roots, columns)
        solution = question.noting_bounds(equations.solve(plan, cutoff.floor, cutoff.top))

    lower, upper = solution.lower[0].copy(), solution.upper[0].copy()
    exact = upper >= 1 - TOLERANCE
    exact[exact] = satisfy(individuals, columns.elements[exact], query, extension)
    if bound.separates_instances:
        # A difference far down a long path is too small for floating point, but is still a difference.
        lower = np.minimum(lower, ALMOST_ONE if cutoff.threshold < 1 else -1.0)
        upper = np.minimum(upper, ALMOST_ONE)
    lower[exact] = upper[exact] = 1.0
    places = (np.cumsum(is_needed) - 1)[elements]
    chosen = cutoff.select(lower[places])
    places = places[chosen]
    explanations = None
    if explain:
        explainer = Explainer(question, solution.run, own, individuals)
        rows = zip(candidates[chosen].tolist(), lower[places].tolist(), strict=True)
        explanations = [explainer.of_individual(query, individual, score) for individual, score in rows]
    return Ranking(candidates[chosen], lower[places], upper[places], exact[places], explanations)
