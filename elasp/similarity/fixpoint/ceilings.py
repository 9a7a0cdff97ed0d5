"""Bounds the relaxed `elastiq` scores of all individuals from above, a column at a time.

Where an individual has one value for each name and role of the query, as a row has, the bound is the score. Among many
successors it is close. The kernels then need to score only a few individuals, and need not be compiled for that.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from elasp.common.arrays import Floats, Ints, distinct, gather, starts_run
from elasp.common.graphs import components
from elasp.logic.names import inverted
from elasp.models.canonical.elements import Elements, Step
from elasp.models.canonical.model import Rooted
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.kernels.elastiq import NO_GAIN
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.ranking import sums
from elasp.similarity.ranking.cutoff import TOLERANCE, Cutoff

# Annotated individuals have many successors under one role, and an ontology's terms have large models.
# Beyond these, the compiled kernels' own screening does better, once they are loaded.
_MOST_SUCCESSORS_EACH = 2
_MOST_ELEMENTS = 50
_DEEPEST = 6
# For each feature of the query, so many of the individuals' features take as long as one interpreted step.
_FEATURES_PER_STEP = 50
_ROUNDS_ON_A_CYCLE = 3


class _Names(NamedTuple):
    """The plain names of an element of the query. Whoever has one does well to take it."""

    weight: float
    # By element: the weight of those that it has.
    shared: Floats

    def among(self, places: Ints) -> _Names:
        return self._replace(shared=self.shared[places])

    def taken(self, _ratio: Floats) -> tuple[Floats, Floats]:
        """The hits and the size of the features that are worth taking at each element's ratio."""
        return 2 * self.shared, self.shared

    def gains(self, floor: float) -> sums.Addend:
        """What it adds to `hits - floor * size`."""
        return sums.Addend((2 - floor) * self.shared)


class _OneFeature(NamedTuple):
    """A range of the query, or its edges under a role, against elements that have at most one such feature."""

    weight: float
    # Of that feature, by the step's ends, or by element where there is no step.
    hits: Floats
    size: float
    step: Step | None

    def among(self, places: Ints) -> _OneFeature:
        return self._replace(hits=sums.Addend(self.hits, self.step).at(places), step=None)

    def taken(self, ratio: Floats) -> tuple[Floats, Floats]:
        hits = sums.Addend(self.hits, self.step).everywhere()
        is_taken = hits > ratio * self.size
        return hits * is_taken, np.where(is_taken, self.size, 0.0)

    def gains(self, floor: float) -> sums.Addend:
        return sums.Addend(np.maximum(self.hits - floor * self.size, 0), self.step)


class _Successors(NamedTuple):
    """The query's edges under a role, against elements that have any number of them.

    A successor that matches well enough pays for itself. An edge may use another one by paying only its share of that
    one's cost. So each edge chooses on its own, and no subsets are searched.
    """

    role_weight: float
    # By edge of the query and by end. An end's shares add up to at most 1.
    values: Floats
    shares: Floats
    # By end.
    best: Floats
    step: Step

    @property
    def weight(self) -> float:
        return self.role_weight * len(self.values)

    def among(self, places: Ints) -> _Successors:
        return self._replace(step=self.step.among(places))

    def taken(self, ratio: Floats) -> tuple[Floats, Floats]:
        sources, codes, count = self.step.sources.astype(np.intp), self.step.codes.astype(np.intp), self.step.size
        firsts = np.flatnonzero(starts_run(sources))
        owners = sources[firsts]

        def greatest(by_link: Floats) -> Floats:
            found = np.zeros(count)
            found[owners] = np.maximum(np.maximum.reduceat(by_link, firsts), 0)
            return found

        surplus = self.best[codes] - ratio[sources]
        is_costly, costs = surplus <= 0, np.maximum(-surplus, 0)
        gains, size = np.zeros((2, count))
        gains += np.bincount(sources, surplus + costs, count)
        size += np.bincount(sources, ~is_costly, count)
        for values, shares in zip(self.values, self.shares, strict=True):
            paid = shares[codes] * is_costly
            net = values[codes] - paid * costs
            gains += (gain := greatest(net))
            size += greatest(paid * (net == gain[sources]))
        return self.role_weight * (gains + ratio * size), self.role_weight * size

    def gains(self, floor: float) -> sums.Addend:
        step, costs = self.step, np.maximum(floor - self.best, 0)
        gains = np.zeros(step.size)
        gains += np.bincount(step.sources, np.maximum(self.best - floor, 0)[step.codes], step.size)
        for values, shares in zip(self.values, self.shares, strict=True):
            gains += step.best(np.maximum(values - shares * costs, 0))
        return sums.Addend(self.role_weight * gains)


_Offer: TypeAlias = _Names | _OneFeature | _Successors


def _offer_to_edges(weight: float, values: Floats, step: Step) -> _Offer:
    best, total = values.max(axis=0), values.sum(axis=0)
    if step.is_single:
        return _OneFeature(weight * len(values), weight * (best + total), weight, step)
    return _Successors(weight, values, values / np.where(total > 0, total, 1), best, step)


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


def _has_few_paths(own: Rooted, individuals: Rooted) -> bool:
    """Each path of the query takes a pass over the elements at its end, which may be all the terms of an ontology."""
    ends, paths = own.roots, 1
    terms = max(1, individuals.model.size - len(individuals.roots))
    for _ in range(_DEEPEST):
        ends = own.model.targets[gather(own.model.edge_starts, ends)[0]]
        paths += len(ends)
        if paths > _MOST_ELEMENTS and paths * terms > individuals.model.size:
            return False
    return True


class Ceilings:
    def __init__(self, question: Question, own: Rooted, is_pooled: bool = False) -> None:
        """Terms have too many paths to follow each. `is_pooled` bounds all that lies below them together."""
        self._question, self._extension, self._model = question, question.extension, own.model
        self._individuals = question.reasoner.model_of_individuals()
        self._weighting = question.weighting(relaxed=True)
        self._ranges = {label: key for key, label in question.ranges.labels.items()}
        self._known: dict[tuple[int, Elements], Floats] = {}
        self._pool: Elements | None = None
        if is_pooled:
            self._fill_pool(own.roots)
        self._offers = self._offers_to(int(own.roots[0]), self._individuals.everyone, 0)

    @classmethod
    def where_useful(cls, question: Question, own: Rooted) -> Ceilings | None:
        individuals, extension = question.reasoner.model_of_individuals(), question.extension
        model, measure = individuals.model, question.measure
        if model.size < sums.MANY_INDIVIDUALS or measure.is_pairing or measure.similar:
            return None
        if len(individuals.roots) >= sums.MANY_INDIVIDUALS and own.model.size <= _MOST_ELEMENTS:
            roles = {extension.name_of(role) for role, _ in own.model.edges_of(int(own.roots[0]))}
            links = (individuals.links(individuals.role_of(each, extension))[0] for each in roles if not inverted(each))
            is_sparse = all(len(each) <= _MOST_SUCCESSORS_EACH * len(individuals.roots) for each in links)
            if is_sparse and _has_few_paths(own, individuals):
                return cls(question, own)
        steps = (own.model.size + len(own.model.roles)) * (model.size + len(model.roles)) // _FEATURES_PER_STEP
        if compilation.is_at_hand((False, True), steps):
            return None
        steps_back = any(inverted(extension.name_of(role)) for role in distinct(own.model.roles).tolist())
        return None if steps_back else cls(question, own, is_pooled=True)

    def _fill_pool(self, roots: Ints) -> None:
        """With what is two steps or more from the individuals, against what is that far from the query's root."""
        model, own, roles = self._individuals.model, self._model, distinct(self._model.roles).tolist()
        if not len(deep := own.successors(own.successors(roots))):
            return
        seconds = model.successors(model.successors(self._individuals.roots, roles), roles)
        self._pool = pool = Elements(self._individuals, model.reachable(seconds, roles))

        def targets(element: int) -> list[int]:
            return [target for _, target in own.edges_of(element)]

        for component in components(deep.tolist(), targets):
            self._known.update({(element, pool): np.ones(len(pool)) for element in component})
            is_cycle = len(component) > 1 or component[0] in targets(component[0])
            for element in list(component) * (_ROUNDS_ON_A_CYCLE if is_cycle else 1):
                self._known[element, pool] = _ratios(self._offers_to(element, pool, 2), len(pool))

    def _offers_to(self, element: int, elements: Elements, depth: int) -> list[_Offer]:
        extension, weights, discount = self._extension, self._weighting.weights, self._weighting.discount
        names = self._model.names_of(element)
        offers: list[_Offer] = [self._offer_to_range(name, elements) for name in names if name in self._ranges]
        if plain := [name for name in names if name not in self._ranges]:
            shared = np.zeros(len(elements))
            for name in plain:
                shared[elements.holding(name, extension)] += weights[name]
            offers.append(_Names(float(weights[plain].sum()), shared))
        by_role: dict[int, list[int]] = {}
        for role, target in self._model.edges_of(element):
            by_role.setdefault(role, []).append(target)
        for role, targets in by_role.items():
            step, ends = elements.after(self._individuals.role_of(extension.name_of(role), extension))
            scores = np.array([self._of(target, ends, depth + 1) for target in targets])
            offers.append(_offer_to_edges(float(weights[role]), 1 - discount * (1 - scores), step))
        return offers

    def _offer_to_range(self, name: int, elements: Elements) -> _OneFeature:
        weight, (data_property, region) = float(self._weighting.weights[name]), self._ranges[name]
        step, regions = elements.values(data_property)
        closeness = regions.closeness(region, self._question.measure.tolerance(self._extension.name_of(data_property)))
        if step.is_single:
            return _OneFeature(weight, 2 * weight * closeness, weight, step)
        return _OneFeature(weight, 2 * weight * step.best(closeness), weight, None)

    def _of(self, element: int, elements: Elements, depth: int) -> Floats:
        if depth > _DEEPEST or not len(elements):
            return np.ones(len(elements))
        if self._pool is not None and depth > 1:
            return self._known[element, self._pool][self._pool.members.searchsorted(elements.members)]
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
