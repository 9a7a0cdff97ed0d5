"""Ranks individuals by their relaxed scores under a fixpoint measure."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.logic.concepts import Concept
from elasp.models.satisfaction import satisfy
from elasp.runtime.progress import stage
from elasp.similarity.cutoff import ALMOST_ONE, TOLERANCE, Cutoff
from elasp.similarity.fixpoint.explanation import Explainer
from elasp.similarity.interface import Ranking

if TYPE_CHECKING:
    from elasp.similarity.fixpoint.measure import FixpointMeasure


def rank_by_fixpoint(
    bound: FixpointMeasure, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool
) -> Ranking:
    reasoner = bound.reasoner
    concepts = [query, *bound.values]
    individuals, sets = bound.scored_individuals(concepts, relaxed=True)
    extension = reasoner.extension()
    marks = reasoner.marks(extension, concepts)
    own = reasoner.model_of_concepts(extension, [query], marks)
    elements = individuals.roots[candidates]
    is_needed = np.zeros(individuals.model.size, bool)
    is_needed[elements] = True
    columns = sets.of(ints(np.flatnonzero(is_needed)))
    equations = bound.equations(extension, own.model, sets, relaxed=True)
    with stage("Scoring"):
        plan = equations.schedule(own.roots, columns)
        solution = bound.noting_bounds(equations.solve(plan, cutoff.floor, cutoff.top))

    lower, upper = solution.lower[0].copy(), solution.upper[0].copy()
    exact = upper >= 1 - TOLERANCE
    exact[exact] = satisfy(individuals.model, columns.elements[exact], query, extension)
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
        explainer = Explainer(reasoner, extension, marks, solution.run, own, individuals)
        rows = zip(candidates[chosen].tolist(), lower[places].tolist(), strict=True)
        explanations = [explainer.of_individual(query, individual, score) for individual, score in rows]
    return Ranking(candidates[chosen], lower[places], upper[places], exact[places], explanations)
