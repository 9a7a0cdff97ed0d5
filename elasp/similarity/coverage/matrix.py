"""`coverage` between many classes and individuals.

A member is a list of conjuncts, and many members share each conjunct. What an annotation earns is looked up in arrays,
and any other conjunct is scored as a condition of a query is.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints, distinct, gather, ints, joined, offsets, places_among, starts_run
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.canonical.elements import Elements
from elasp.models.canonical.model import Rooted
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.annotated import Annotations, names_with_thing, only_annotated, packed, unpacked
from elasp.similarity.coverage.conditions import BONUS, Condition, Conditions
from elasp.similarity.coverage.index import Index
from elasp.similarity.directions import COMBINATIONS
from elasp.similarity.ranking.cutoff import DIGITS
from elasp.similarity.trees.descriptions import descriptions

# Of the concept that an individual stands for.
DEPTH = 1
_FLAGS_AT_ONCE = 1 << 22


def are_annotated(measure: BuiltInMeasure, places: Ints) -> Flags:
    """An individual that is declared similar to another has a name that its concept lacks."""
    return np.zeros(len(places), bool) if measure.values else only_annotated(measure.reasoner, places)


def _runs(keys: Ints) -> Iterator[tuple[int, slice]]:
    """Each of the sorted keys, with where it stands."""
    firsts = np.flatnonzero(starts_run(keys))
    spans = itertools.starmap(slice, itertools.pairwise([*firsts.tolist(), len(keys)]))
    return zip(keys[firsts].tolist(), spans, strict=True)


class CoverageScores:
    """Conjuncts are numbered, the annotations first."""

    def __init__(
        self, measure: BuiltInMeasure, members: Sequence[tuple[Kind, str]], prepared: Callable[[Concept], Concept]
    ) -> None:
        reasoner, self._measure, self._size = measure.reasoner, measure, len(members)
        numbers, first = reasoner.vocabulary.numbers(Kind.INDIVIDUAL), reasoner.individuals.start
        places = ints([numbers[name] - first if kind == Kind.INDIVIDUAL else -1 for kind, name in members])
        is_annotated = places >= 0
        is_annotated[is_annotated] = are_annotated(measure, places[is_annotated])
        annotated, others = ints(np.flatnonzero(is_annotated)), ints(np.flatnonzero(~is_annotated))
        annotations = Annotations(reasoner, places[annotated])
        described = iter(descriptions(reasoner, [each for each in places[others].tolist() if each >= 0], DEPTH))
        concepts = [next(described) if places[each] >= 0 else members[each][1] for each in others.tolist()]

        worths, features = self._weigh(annotations)
        # Only a condition knows of similar names.
        alike = [reasoner.vocabulary.numbers(kind).get(name, -1) for kind, *pair in measure.similar for name in pair]
        has_alike = np.isin(unpacked(annotations.features), alike).any(axis=0)
        numbered = {annotations.concept(each): each for each in np.flatnonzero(has_alike).tolist()}
        fresh = itertools.count(len(worths))
        different = {concept: place for place, concept in enumerate(dict.fromkeys(concepts))}
        lists = {concept: co.conjuncts(whole := prepared(concept)) or (whole,) for concept in different}
        numbered |= {part: next(fresh) for parts in lists.values() for part in parts if part not in numbered}
        own = [(member, numbered[part]) for member, each in zip(others, concepts, strict=True) for part in lists[each]]
        keys = [packed(annotated[annotations.owners], annotations.kept), packed(*ints(own).reshape(-1, 2).T)]
        owners, self._conjuncts = unpacked(np.sort(np.concatenate(keys)))
        self._starts = offsets(owners, self._size)

        self._conditions: dict[int, Condition] = {}
        # Each model with every member's element in it, or -1.
        self._models: list[tuple[Rooted, Ints]] = []
        positions, holders = gather(offsets(annotations.implying, len(worths)), annotations.kept)
        held = [packed(annotated[annotations.owners[holders]], features[positions])]
        if numbered:
            self._scoring = scoring = Conditions(measure, list(numbered))
            self._conditions = dict(zip(numbered.values(), scoring.roots, strict=True))
            self._add_model(scoring.individuals, annotated, scoring.individuals.roots[places[annotated]])
            if concepts:
                marks = reasoner.marks(scoring.extension, [*different, *numbered, *measure.values])
                rooted = reasoner.model_of_concepts(scoring.extension, list(different), marks, bool(places.min() >= 0))
                elements = rooted.roots[[different[each] for each in concepts]]
                self._add_model(rooted, others, elements)
                held.append(self._features_in(rooted, others, elements))
        holders, self._held = unpacked(distinct(np.concatenate(held)))
        self._held_starts = offsets(holders, self._size)
        self._is_condition = np.zeros(max(numbered.values(), default=0) + len(worths) + 1, bool)
        self._is_condition[list(self._conditions)] = True
        every_worth = np.append(worths, np.zeros(len(self._is_condition) - len(worths)))
        every_worth[list(self._conditions)] = [each.worth for each in self._conditions.values()]
        self._worths = np.bincount(owners, every_worth[self._conjuncts], self._size)

    def _weigh(self, annotations: Annotations) -> tuple[Floats, Ints]:
        """Notes what each feature earns of each annotation, most first.

        Gives the annotations' worths, and the numbers of the features that they imply.
        """
        reasoner = self._measure.reasoner
        self._features, features = np.unique(annotations.implied, return_inverse=True)
        roles, names = unpacked(self._features)
        information, index = np.zeros(len(roles)), reasoner.derived(Index)
        for role, span in _runs(roles):
            if reasoner.base.kinds[role] == Kind.ROLE:
                information[span] = index.information_under(role, names[span])
        weights = np.ones(len(reasoner.base.kinds))
        for (kind, name), weight in self._measure.weights.items():
            if (node := reasoner.vocabulary.numbers(kind).get(name)) is not None:
                weights[node] = weight
        own, implying = self._features.searchsorted(annotations.features), annotations.implying
        factors = weights[roles[own]] * weights[names[own]]
        values = factors[implying] * (information[features] + BONUS * (features == own[implying]))
        useful = np.flatnonzero((roles[features] == roles[own][implying]) & (values > 0))
        useful = useful[np.lexsort((-values[useful], implying[useful]))]
        self._options, self._values = features[useful], values[useful]
        self._option_starts = offsets(implying[useful], len(own))
        return factors * (information[own] + BONUS), ints(features)

    def _add_model(self, rooted: Rooted, members: Ints, elements: Ints) -> None:
        by_member = np.full(self._size, -1, np.int32)
        by_member[members] = elements
        self._models.append((rooted, by_member))

    def _features_in(self, rooted: Rooted, members: Ints, elements: Ints) -> Any:
        """The keys of a member and a feature that its element has."""
        model = rooted.model
        edges, owners = gather(model.edge_starts, elements)
        names, places = names_with_thing(model, model.targets[edges])
        features, matters = places_among(self._features, packed(model.roles[edges[places]], names))
        return packed(members[owners[places[matters]]], features[matters])

    def __call__(self, places: range) -> tuple[Floats, bool]:
        rows, everyone = ints(places), ints(range(self._size))
        return self._combined(self._table(rows, everyone), self._table(everyone, rows).T), True

    def pairs(self, firsts: Ints, seconds: Ints) -> tuple[Floats, bool]:
        both = self._fractions(joined([firsts, seconds]), joined([seconds, firsts]))
        return self._combined(both[: len(firsts)], both[len(firsts) :]), True

    def _combined(self, forward: Floats, backward: Floats) -> Floats:
        combine = COMBINATIONS[self._measure.settings.combine]
        scores: Floats = combine(forward.round(DIGITS), backward.round(DIGITS)).round(DIGITS)
        return scores

    def _table(self, sources: Ints, targets: Ints) -> Floats:
        """The fraction of each source that each target earns."""
        positions, owners = gather(self._held_starts, targets)
        features, places = unpacked(np.sort(packed(self._held[positions], owners)))
        holders = np.split(places.astype(np.intp), offsets(features, len(self._features))[1:-1])
        positions, owners = gather(self._starts, sources)
        conjuncts, owners = unpacked(np.sort(packed(self._conjuncts[positions], owners)))
        table, earners = np.zeros((len(sources), len(targets))), self._earners(targets)
        for conjunct, span in _runs(conjuncts):
            if conjunct in self._conditions:
                earned = self._earned(conjunct, earners, len(targets))
            else:
                earned, options = np.zeros(len(targets)), slice(*self._option_starts[conjunct : conjunct + 2].tolist())
                for feature, value in zip(self._options[options][::-1], self._values[options][::-1], strict=True):
                    earned[holders[feature]] = value
            table[owners[span]] += earned
        table /= self._worths[sources, None]
        return table

    def _fractions(self, sources: Ints, targets: Ints) -> Floats:
        """The fraction of each source that the target beside it earns."""
        order = np.argsort(targets, kind="stable")
        positions, pairs = gather(self._starts, sources[order])
        conjuncts, earners, earned = self._conjuncts[positions], targets[order][pairs], np.zeros(len(pairs))
        plain, others = (np.flatnonzero(self._is_condition[conjuncts] == each) for each in (False, True))
        earned[plain] = self._looked_up(conjuncts[plain], earners[plain])
        others = others[np.argsort(conjuncts[others], kind="stable")]
        for conjunct, span in _runs(conjuncts[others]):
            chosen = others[span]
            earned[chosen] = self._earned(conjunct, self._earners(earners[chosen]), len(chosen))
        fractions = np.empty(len(sources))
        fractions[order] = np.bincount(pairs, earned, len(sources))
        return fractions / self._worths[sources]

    def _looked_up(self, annotations: Ints, targets: Ints) -> Floats:
        """What each of the sorted targets earns of the annotation beside it."""
        earned, members, width = np.zeros(len(targets)), distinct(targets), len(self._features)
        step = max(1, _FLAGS_AT_ONCE // max(1, width))
        for some in (members[start : start + step] for start in range(0, len(members), step)):
            positions, owners = gather(self._held_starts, some)
            has = np.zeros((len(some), width), bool)
            has[owners, self._held[positions]] = True
            span = slice(targets.searchsorted(some[0]), targets.searchsorted(some[-1], "right"))
            options, entries = gather(self._option_starts, annotations[span])
            hits = np.flatnonzero(has[some.searchsorted(targets[span])[entries], self._options[options]])
            best = hits[starts_run(entries[hits])]
            earned[span][entries[best]] = self._values[options[best]]
        return earned

    def _earners(self, targets: Ints) -> list[tuple[Any, Elements, Any]]:
        """For each model: which of the targets are in it, their elements, and each one's place among those."""
        found = []
        for rooted, by_member in self._models:
            if len(inside := np.flatnonzero(by_member[targets] >= 0)):
                elements, places = np.unique(by_member[targets[inside]], return_inverse=True)
                found.append((inside, Elements(rooted, elements), places))
        return found

    def _earned(self, conjunct: int, earners: list[tuple[Any, Elements, Any]], size: int) -> Floats:
        earned = np.zeros(size)
        for inside, elements, places in earners:
            earned[inside] = self._scoring.earned(self._conditions[conjunct], elements)[places]
        return earned
