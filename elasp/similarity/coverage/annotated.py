"""The most specific concepts of individuals that have nothing but annotations `r some A`, as arrays.

Where no axiom draws a conclusion from `r some A`, all that follows from several annotations follows from one of them.
So the concept is the annotations that no other one implies, and the model tells which those are without clingo.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.common.arrays import Flags, Ints, distinct, gather, ints, matches, offsets, places_among
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.model import Model
from elasp.models.reasoner import Reasoner
from elasp.similarity.coverage.implications import Implications

_CONCLUDING_FORMS = (Form.SOME_LEFT, Form.RANGE, Form.SELF_LEFT, Form.SELF_RIGHT, Form.INVERSE)


def packed(high: Any, low: Any) -> Any:
    """Two numbers as one key. A *feature* is the key of a role and a name, and stands for `role some name`."""
    return np.asarray(high, np.int64) << 32 | low


def unpacked(keys: Any) -> tuple[Ints, Ints]:
    return ints(keys >> 32), ints(keys & 0xFFFF_FFFF)


def names_with_thing(model: Model, elements: Ints) -> tuple[Ints, Ints]:
    """The elements' names, each with its element's place."""
    positions, places = gather(model.name_starts, elements)
    names = np.concatenate([model.names[positions], np.full(len(elements), THING_NUMBER)])
    return ints(names), ints(np.concatenate([places, np.arange(len(elements))]))


def only_annotated(reasoner: Reasoner, places: Ints) -> Flags:
    """For some places among the individuals."""
    if not len(places) or not reasoner.derived(Implications).needs_no_context:
        return np.zeros(len(places), bool)
    individuals, facts, kinds = reasoner.model_of_individuals(), reasoner.base.facts, reasoner.base.kinds
    model, roots, chains = individuals.model, individuals.roots[places], rows_of(facts, Form.CHAIN)
    is_telling = np.zeros(len(kinds), bool)
    is_telling[facts[np.isin(facts[:, 0], _CONCLUDING_FORMS), 1:3]] = True
    # The model lacks the edges of the roles that stand for a part of a long chain.
    is_telling[chains[(kinds[chains] != Node.ROLE).any(axis=1)]] = True
    edges, owners = gather(model.edge_starts, roots)
    found: Flags = (np.diff(model.name_starts)[roots] == 0) & (np.diff(model.edge_starts)[roots] > 0)
    found[owners[is_telling[model.roles[edges]] | (kinds[model.nodes[model.targets[edges]]] != Node.CLASS)]] = False
    for data_property in individuals.values.parts if found.any() else ():
        found &= ~np.isin(roots, individuals.values.under(data_property).elements)
    return found


class Annotations:
    """Those of some individuals that are `only_annotated`."""

    def __init__(self, reasoner: Reasoner, places: Ints) -> None:
        self._reasoner, self._individuals = reasoner, reasoner.model_of_individuals()
        model = self._individuals.model
        edges, owners = gather(model.edge_starts, self._individuals.roots[places])
        roles, targets = model.roles[edges], model.targets[edges]
        # The different annotations as features, in order. An annotation's number is its place here.
        self.features, firsts, numbers = np.unique(packed(roles, model.nodes[targets]), True, True)
        # Pairs of an annotation and a feature that it implies, its own included, in order.
        self.implying, self.implied = self._implications(roles[firsts], targets[firsts])
        # Pairs of a place in `places` and an annotation that none of its others implies, in order.
        self.owners, self.kept = unpacked(self._strongest(owners, ints(numbers)))

    def concept(self, annotation: int) -> Concept:
        names, feature = self._reasoner.vocabulary.names, int(self.features[annotation])
        return co.Some(names[feature >> 32], names[feature & 0xFFFF_FFFF])

    def _implications(self, roles: Ints, targets: Ints) -> tuple[Ints, Any]:
        origins, features = [ints([])], [packed([], 0)]
        for role, reached in self._reached(roles, targets).items():
            owners, elements = unpacked(reached)
            names, places = names_with_thing(self._individuals.model, elements)
            owners, names = unpacked(distinct(packed(owners[places], names)))
            origins.append(owners)
            features.append(packed(role, names))
        order = np.argsort(np.concatenate(origins), kind="stable")
        return np.concatenate(origins)[order], np.concatenate(features)[order]

    def _reached(self, roles: Ints, targets: Ints) -> dict[int, Any]:
        """By role, the keys of an annotation and an element to which it implies an edge."""
        reached: defaultdict[int, Any] = defaultdict(lambda: packed([], 0))
        keys = packed(np.arange(len(roles)), targets)
        waiting = [(role, keys[roles == role]) for role in distinct(roles).tolist()]
        for role, found in waiting:  # grows
            new = distinct(found[~places_among(reached[role], found)[1]])
            if len(new):
                reached[role] = np.sort(np.concatenate([reached[role], new]))
                waiting += self._further(role, new)
        return reached

    def _further(self, role: int, keys: Any) -> Iterator[tuple[int, Any]]:
        facts = self._reasoner.base.facts
        origins, elements = unpacked(keys)
        for form, _, second, result in facts[facts[:, 1] == role].tolist():
            if form == Form.ROLE_SUB:
                yield second, keys
            elif form == Form.CHAIN:
                sources, ends = self._individuals.links(second)
                positions, places = matches(sources, elements)
                yield result, packed(origins[places], ends[positions])

    def _strongest(self, owners: Ints, numbers: Ints) -> Any:
        weaker, is_annotation = places_among(self.features, self.implied)
        stronger, weaker = self.implying[is_annotation], weaker[is_annotation]
        # Of those that imply each other, the first stays.
        is_strict = (stronger < weaker) | ~places_among(np.sort(packed(stronger, weaker)), packed(weaker, stronger))[1]
        positions, places = gather(offsets(stronger[is_strict], len(self.features)), numbers)
        held, needless = distinct(packed(owners, numbers)), packed(owners[places], weaker[is_strict][positions])
        return held[~places_among(np.sort(needless), held)[1]]


def annotated_concepts(reasoner: Reasoner, places: Ints) -> list[Concept]:
    found = Annotations(reasoner, places)
    own = (found.kept[found.owners == each].tolist() for each in range(len(places)))
    return [co.conjunction(map(found.concept, each)) for each in own]
