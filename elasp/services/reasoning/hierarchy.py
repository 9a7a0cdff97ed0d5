"""Classification and realisation, in the user's ids."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from elasp.common.arrays import Ints
from elasp.logic.names import Kind, has_scheme
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.results import Classification, ClassifiedClass, RealizedIndividual


def _grouped_ids(reasoner: Reasoner, pairs: Ints) -> defaultdict[int, tuple[str, ...]]:
    grouped: defaultdict[int, tuple[str, ...]] = defaultdict(tuple)
    for first, second in pairs[np.argsort(pairs[:, 1], kind="stable")].tolist():
        grouped[first] += (reasoner.vocabulary.ids[second],)
    return grouped


def _iri(name: str) -> str | None:
    return name if has_scheme(name) else None


def classify(reasoner: Reasoner) -> Classification:
    found, vocabulary = taxonomy.classify(reasoner), reasoner.vocabulary
    parents, equivalents = _grouped_ids(reasoner, found.parents), _grouped_ids(reasoner, found.equivalents)
    empty = dict.fromkeys(found.unsatisfiable.tolist())
    classes = [
        ClassifiedClass(
            vocabulary.ids[node],
            _iri(vocabulary.names[node]),
            vocabulary.labels[node],
            parents[node],
            equivalents[node],
        )
        for node in vocabulary.span(Kind.CLASS)
        if node not in empty
    ]
    return Classification(tuple(classes), tuple(vocabulary.ids[node] for node in empty))


def realize(reasoner: Reasoner) -> list[RealizedIndividual]:
    types, vocabulary = _grouped_ids(reasoner, taxonomy.realize(reasoner)), reasoner.vocabulary
    return [
        RealizedIndividual(vocabulary.ids[node], vocabulary.labels[node], _iri(vocabulary.names[node]), types[node])
        for node in reasoner.individuals
    ]
