"""Ranks individuals by the similarity of their mimics, for measures without a relaxed fixpoint of their own."""

from __future__ import annotations

import heapq
from collections import Counter

import numpy as np

from elasp.common.arrays import Ints
from elasp.common.wording import count
from elasp.runtime.progress import stage
from elasp.similarity.interface import Ranking
from elasp.similarity.mimics.mimicry import Found, Mimicry
from elasp.similarity.ranking.cutoff import PRUNED, TOLERANCE, Cutoff


def rank_by_mimics(mimicry: Mimicry, cutoff: Cutoff, candidates: Ints, explain: bool) -> Ranking:
    reasoner = mimicry.reasoner
    elements = mimicry.individuals.roots[candidates].tolist()
    found: dict[int, Found] = {}
    best_scores: list[float] = []
    floor = cutoff.floor
    with stage("Searching for mimics"):
        bounds = {element: mimicry.upper_bound(element) for element in dict.fromkeys(elements)}
        for element in sorted(bounds, key=lambda each: -bounds[each]):
            if bounds[element] < floor:
                break
            found[element] = mimicry.find(element)
            heapq.heappush(best_scores, found[element].similarity)
            if cutoff.top is not None and len(best_scores) >= cutoff.top:
                floor = max(floor, heapq.heappop(best_scores) - TOLERANCE)
    if unproven := sum(not each.optimal for each in found.values()):
        reasoner.notes.gap(
            f"{count(unproven, 'mimic')} could not be proven best, so some scores are only lower bounds; "
            "`upper` bounds them from above"
        )
    chosen = cutoff.select(np.array([found[each].similarity if each in found else PRUNED for each in elements]))
    mimics = [found[elements[position]] for position in chosen.tolist()]
    exact = np.array([mimicry.is_instance(elements[position]) for position in chosen.tolist()], bool)
    exact_count = sum(sharers for element, sharers in Counter(elements).items() if mimicry.is_instance(element))
    explanations = [mimicry.parts(each) or () for each in mimics] if explain else None
    lower, upper = np.array([each.similarity for each in mimics]), np.array([each.upper for each in mimics])
    texts = [reasoner.show(each.concept) for each in mimics]
    return Ranking(candidates[chosen], lower, upper, exact, exact_count, explanations, texts)
