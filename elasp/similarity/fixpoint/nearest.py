"""The classes most similar to a concept. All are bounded from above, and the equations are solved for a few."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.common.arrays import Flags, Floats, Ints, distinct, ints, owners_of
from elasp.models.class_model import ClassModel, Posed
from elasp.models.reasoner import Reasoner
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.question import EquationMeasure, Question, compared
from elasp.similarity.ranking.cutoff import DIGITS, Cutoff

_CLASSES_WORTH_COMPILING = 2000
# The first round scores this many classes for each that is wanted, and each later one this many times more.
_GROWTH = 12
_MOST_AT_ONCE = 20_000
_MOST_FOR_CLINGO_AT_ONCE = 100
# A bound and a score add the same numbers in different orders.
_ROUNDING = 10.0 ** -(DIGITS - 1)
# Stands for the values of an individual, which the model of the classes does not list.
_COUNTLESS = 1e6


class _Features:
    """Which classes have each name and each role. Arrays are by place among the classes."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.classes = classes = reasoner.derived(ClassModel)
        self.span = slice(classes.span.start, classes.span.stop)
        self.sizes = (classes.name_counts + np.diff(classes.model.edge_starts))[self.span]
        self.kinds, facts = reasoner.base.kinds, reasoner.base.facts
        self.is_particular = classes.is_particular[self.span]
        self.has_ranges = bool((self.kinds[rows_of(facts, Form.DATA_RIGHT)[:, 0]] != Node.DATA_VALUE).any())
        self.questions = 0
        self._by_label: dict[int, tuple[Ints, Ints]] = {}

        # A value is one name at most under its property and under each that is above another.
        above = distinct(rows_of(facts, Form.ROLE_SUB)[:, 1])
        most = 1 + np.count_nonzero(self.kinds[above] == Node.DATA_PROPERTY)
        positions = np.flatnonzero((self.kinds != Node.CLASS)[classes.model.names])
        owners, size = owners_of(classes.model.name_starts)[positions], classes.model.size
        counts = np.where(self.kinds[classes.model.names[positions]] == Node.INDIVIDUAL, _COUNTLESS, most)
        self.most_values = np.bincount(owners, counts, size)[self.span]
        self.class_names = (classes.name_counts - np.bincount(owners, minlength=size))[self.span]

    def _places(self, elements: Ints) -> Ints:
        first, end = elements.searchsorted(ints([self.span.start, self.span.stop])).tolist()
        return elements[first:end] - self.span.start

    def having(self, label: int) -> tuple[Ints, Ints | int]:
        """The classes that have the label, and how often."""
        if label >= len(self.kinds) or self.kinds[label] not in (Node.CLASS, Node.ROLE):
            return ints([]), 1
        if self.kinds[label] == Node.CLASS:
            return self._places(self.classes.holders(label)), 1
        if label not in self._by_label:
            places, counts = np.unique(self._places(self.classes.rooted.links(label)[0]), return_counts=True)
            self._by_label[label] = ints(places), ints(counts)
        return self._by_label[label]

    def total(self, terms: Iterable[tuple[int, float]]) -> Floats:
        """For each class, the sum of each label's amount, as often as it has the label."""
        total = np.zeros(len(self.sizes))
        for label, amount in terms:
            places, counts = self.having(label)
            np.add.at(total, places, amount * counts)
        return total


def _bounds(features: _Features, labels: Counter[int], weighting: Weighting, is_pairing: bool) -> Floats:
    """The scores if every feature were matched perfectly that has a like label on the other side."""
    weights, kinds, base = weighting.weights, features.kinds, weighting.base_weight
    is_value = {label: label >= len(kinds) or kinds[label] not in (Node.CLASS, Node.ROLE) for label in labels}
    own_size = sum(weights[label] * count for label, count in labels.items())
    own = np.zeros(len(features.sizes))
    pair_weights: defaultdict[int, float] = defaultdict(float)
    for label, count in labels.items():
        alike = weighting.alike(label)
        places = [features.having(each)[0] for each in alike]
        np.add.at(own, distinct(np.concatenate(places)) if len(alike) > 1 else places[0], weights[label] * count)
        for each in alike:
            pair_weights[each] += count * max(weights[label], weights[each])
    other = features.total((label, weights[label]) for label in pair_weights)
    pairs = features.total(pair_weights.items()) if is_pairing else other
    reweighted = np.flatnonzero(weights[: len(kinds)] != base).tolist()
    sizes = base * features.sizes + features.total((label, weights[label] - base) for label in reweighted)
    if (particular := features.is_particular).any():
        # The question decides which values are names and which edges stay, so only the classes count against it.
        names = ((label, weights[label]) for label in pair_weights if label < len(kinds) and kinds[label] == Node.CLASS)
        changes = ((label, weights[label] - base) for label in reweighted if kinds[label] == Node.CLASS)
        unshared = base * features.class_names + features.total(changes) - features.total(names)
        if values := sum(is_value.values()):
            heaviest = np.where(features.most_values > 0, weights.max(), 0)
            own += values * heaviest
            other = other + (more := (features.most_values + values) * heaviest)
            pairs = pairs + values * more
        sizes = np.where(particular, other + unshared, sizes)
    if is_pairing:
        # A pair covers at most one unmatched feature of each side.
        hits, whole = pairs, pairs + np.maximum(own_size - own, sizes - other).clip(0)
    else:
        hits, whole = np.minimum(own, own_size) + other, own_size + sizes
    bounds: Floats = np.divide(hits, whole, out=np.zeros(len(own)), where=whole > 0)
    return bounds


def nearest_classes(measure: EquationMeasure, posed: Posed, candidates: Ints, top: int) -> tuple[Ints, Floats]:
    features = measure.reasoner.derived(_Features)
    features.questions += 1
    # One question is answered sooner than the compiled code loads.
    if features.questions > 1 and len(features.sizes) > _CLASSES_WORTH_COMPILING:
        compilation.expect_much_work((measure.is_pairing, False))
    return _Search(measure, posed, features).best(candidates, top)


class _Search:
    def __init__(self, measure: EquationMeasure, posed: Posed, features: _Features) -> None:
        self._measure, self._concept, self._features = measure, posed.concept, features
        self._has_numbers = bool(posed.rooted.values.parts)
        if self._has_numbers or measure.values:
            self._question, self._own = compared(measure, [posed.concept])
        else:
            self._question, self._own = Question(measure, [posed.concept], posed.extension), posed.rooted

    def _bounds(self) -> Floats:
        features, model, root = self._features, self._own.model, int(self._own.roots[0])
        labels = Counter([*model.names_of(root), *(role for role, _ in model.edges_of(root))])
        bounds = _bounds(features, labels, self._question.weighting(relaxed=False), self._measure.is_pairing)
        # Against a class's range, the concept's own numbers count for more.
        return np.where(features.is_particular, 1, bounds) if self._has_numbers and features.has_ranges else bounds

    def best(self, candidates: Ints, top: int) -> tuple[Ints, Floats]:
        classes = self._features.classes
        bounds = self._bounds()[candidates - classes.span.start].round(DIGITS)
        found, scores, room = ints([]), np.zeros(0), min(top * _GROWTH, _MOST_AT_ONCE)
        while len(candidates):
            chosen = Cutoff(0.0, False, room).select(bounds)
            is_plain: Flags = ~classes.is_particular[candidates[chosen]]
            if is_plain.any():
                chosen, score, room = chosen[is_plain], self._as_stored, min(room * _GROWTH, _MOST_AT_ONCE)
            else:
                most = 1 if self._features.has_ranges else min(max(top, len(found)), _MOST_FOR_CLINGO_AT_ONCE)
                chosen, score = chosen[:most], self._afresh
            chosen = np.sort(chosen)
            found, scores = np.append(found, candidates[chosen]), np.append(scores, score(candidates[chosen]))
            kept = np.lexsort((found, -scores))[:top]
            found, scores = found[kept], scores[kept]
            is_open = np.ones(len(candidates), bool)
            if len(found) == top:
                is_open = bounds > scores[-1] + np.where(candidates < found[-1], -_ROUNDING, _ROUNDING)
            is_open[chosen] = False
            candidates, bounds = candidates[is_open], bounds[is_open]
        return found, scores

    def _as_stored(self, classes: Ints) -> Floats:
        model = self._features.classes.model
        elements = model.reachable(classes)
        columns = ints(elements.searchsorted(classes))
        scores: Floats = self._question.solve(self._own.model, self._own.roots, model.part(elements), columns).lower[0]
        return scores

    def _afresh(self, classes: Ints) -> Floats:
        """As a comparison of two concepts would, since the values that count depend on both."""
        names = self._measure.reasoner.vocabulary.names
        question, rooted = compared(self._measure, [self._concept, *(names[each] for each in classes.tolist())])
        columns, places = np.unique(rooted.roots[1:], return_inverse=True)
        scores: Floats = question.solve(rooted.model, rooted.roots[:1], rooted.model, columns).lower[0][places]
        return scores
