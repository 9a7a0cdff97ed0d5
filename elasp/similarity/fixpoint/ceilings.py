"""Bounds the relaxed `elastiq` scores of all individuals from above, a column at a time.

Each name and edge of the query is taken to have the individual's features to itself. Where an individual has one value
for each, as a row has, that is so, and the bound is the score. The kernels then need to score only a few rows.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Floats, Ints
from elasp.logic.names import inverted
from elasp.models.canonical.elements import Elements, Step
from elasp.models.canonical.model import Rooted
from elasp.similarity.fixpoint.kernels.elastiq import NO_GAIN
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.ranking import sums
from elasp.similarity.ranking.cutoff import TOLERANCE, Cutoff

# Annotated individuals have many successors under one role, and an ontology's terms have large models.
# The bound is loose and costly there, and the kernels' own screening does better.
_MOST_SUCCESSORS_EACH = 2
_MOST_ELEMENTS = 50
_DEEPEST = 6


class _Offer(NamedTuple):
    """How well some elements can match one name or edge of the query."""

    weight: float
    # By the step's ends, or by element where there is no step.
    values: Floats
    step: Step | None
    # Whether one successor can serve this edge and a sibling, and so may come for free.
    is_shared: bool = False

    def among(self, places: Ints) -> _Offer:
        if self.step and not self.step.is_single:
            return self._replace(step=self.step.among(places))
        return self._replace(values=sums.Addend(self.values, self.step).at(places), step=None)

    def taken(self, ratio: Floats) -> tuple[Floats, Floats]:
        """The hits and the size of the features that are worth taking at each element's ratio."""
        step = self.step
        best = step.best(self.values) if step else self.values
        is_taken = best > ratio if self.is_shared else 2 * best > ratio
        hits, size = best * (1 + is_taken) if self.is_shared else 2 * best * is_taken, is_taken * 1.0
        if step and not step.is_single:
            values = self.values[step.codes]
            passes = values > ratio[step.sources]
            hits += np.bincount(step.sources, values * passes, step.size) - best * (best > ratio)
            size += np.bincount(step.sources, passes, step.size) - (best > ratio)
        return self.weight * hits, self.weight * size

    def gains(self, floor: float) -> sums.Addend:
        """What it adds to `hits - floor * size`."""
        if self.step and not self.step.is_single:
            hits, size = self.taken(np.full(self.step.size, floor))
            return sums.Addend(hits - floor * size)
        hits, size = self._replace(step=None).taken(np.full(len(self.values), floor))
        return sums.Addend(hits - floor * size, self.step)


def _ratios(offers: list[_Offer], count: int) -> Floats:
    """Dinkelbach's method, for all elements at once."""
    own = sum(offer.weight for offer in offers)
    ratios = np.zeros(count) if offers else np.ones(count)
    while offers and count:
        hits, size = (sum(parts) for parts in zip(*(offer.taken(ratios) for offer in offers), strict=True))
        better = hits / (own + size)
        if (better <= ratios + NO_GAIN).all():
            break
        ratios = np.maximum(ratios, better)
    return np.minimum(ratios, 1)


class Ceilings:
    def __init__(self, question: Question, own: Rooted) -> None:
        self._question, self._extension, self._model = question, question.extension, own.model
        self._individuals = question.reasoner.model_of_individuals()
        self._weighting = question.weighting(relaxed=True)
        self._ranges = {label: key for key, label in question.ranges.labels.items()}
        self._known: dict[tuple[int, Elements], Floats] = {}
        self._offers = self._offers_to(int(own.roots[0]), self._individuals.everyone, 0)

    @classmethod
    def where_useful(cls, question: Question, own: Rooted) -> Ceilings | None:
        individuals, extension = question.reasoner.model_of_individuals(), question.extension
        if len(individuals.roots) < sums.MANY_INDIVIDUALS or own.model.size > _MOST_ELEMENTS:
            return None
        if question.measure.is_pairing or question.measure.similar:
            return None
        roles = {extension.name_of(role) for role, _ in own.model.edges_of(int(own.roots[0]))}
        links = (individuals.links(individuals.role_of(each, extension))[0] for each in roles if not inverted(each))
        most = _MOST_SUCCESSORS_EACH * len(individuals.roots)
        return cls(question, own) if all(len(each) <= most for each in links) else None

    def _offers_to(self, element: int, elements: Elements, depth: int) -> list[_Offer]:
        extension, weights, discount = self._extension, self._weighting.weights, self._weighting.discount
        offers = [self._offer_to_name(name, elements) for name in self._model.names_of(element)]
        edges = self._model.edges_of(element)
        siblings = Counter(role for role, _ in edges)
        for role, target in edges:
            step, ends = elements.after(self._individuals.role_of(extension.name_of(role), extension))
            values = 1 - discount * (1 - self._of(target, ends, depth + 1))
            offers.append(_Offer(float(weights[role]), values, step, siblings[role] > 1))
        return offers

    def _offer_to_name(self, name: int, elements: Elements) -> _Offer:
        weight = float(self._weighting.weights[name])
        if name not in self._ranges:
            has_it = np.zeros(len(elements))
            has_it[elements.holding(name, self._extension)] = 1
            return _Offer(weight, has_it, None)
        data_property, region = self._ranges[name]
        step, regions = elements.values(data_property)
        closeness = regions.closeness(region, self._question.measure.tolerance(self._extension.name_of(data_property)))
        return _Offer(weight, closeness, step) if step.is_single else _Offer(weight, step.best(closeness), None)

    def _of(self, element: int, elements: Elements, depth: int) -> Floats:
        if depth > _DEEPEST or not len(elements):
            return np.ones(len(elements))
        if (element, elements) not in self._known:
            self._known[element, elements] = _ratios(self._offers_to(element, elements, depth), len(elements))
        return self._known[element, elements]

    def of(self, places: Ints) -> Floats:
        """Of the individuals at the places."""
        return _ratios([offer.among(places) for offer in self._offers], len(places))

    def reaching(self, candidates: Ints, floor: float) -> Ints:
        """The candidates whose bound is not below the floor."""
        if floor <= 0 or not self._offers:
            return candidates
        least = (floor - TOLERANCE) * sum(offer.weight for offer in self._offers)
        return sums.reaching([offer.gains(floor) for offer in self._offers], least, candidates)

    def contenders(self, candidates: Ints, cutoff: Cutoff) -> Ints:
        """Some of the candidates. Those with the best bounds, as many as the cutoff keeps, are among them."""
        floor, sample = cutoff.floor, candidates[:: sums.SAMPLING]
        if cutoff.top is not None and len(sample) >= cutoff.top:
            floor = max(floor, float(np.partition(self.of(sample), -cutoff.top)[-cutoff.top]) - TOLERANCE)
        return self.reaching(candidates, floor)
