"""Finds, for each class of one ontology, the most similar classes of another, each under its own TBox."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from elasp.common.arrays import Floats, ints
from elasp.errors import UnsupportedError
from elasp.logic.names import Kind, local_name
from elasp.models.canonical.model import Rooted, assemble
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_name
from elasp.results import Match
from elasp.runtime.progress import stage
from elasp.services.comparison.alignment.result import Alignment
from elasp.services.comparison.alignment.sides import (
    KINDS,
    Pairs,
    check_match,
    given_pairs,
    nodes_of,
    note_left_out,
    title_of,
)
from elasp.services.comparison.matrix import Blocks
from elasp.similarity.fixpoint.equations import Equations
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.matrix import FixpointScores
from elasp.similarity.fixpoint.measure import as_equations
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import Cutoff


def _folded(text: str) -> str:
    return " ".join(text.replace("_", " ").casefold().split())


def _keys(reasoner: Reasoner, match: Sequence[str]) -> defaultdict[tuple[Kind, str], set[int]]:
    """The nodes under each text by which they can be matched. A bare number says nothing about meaning."""
    vocabulary = reasoner.vocabulary
    keys = defaultdict(set)
    for kind in KINDS:
        for node in vocabulary.span(kind):
            name, label = vocabulary.names[node], vocabulary.labels[node]
            keys[kind, "\0" + name].add(node)
            if "names" in match and not local_name(name).isdigit():
                keys[kind, _folded(local_name(name))].add(node)
            if "labels" in match and label:
                keys[kind, _folded(label)].add(node)
    return keys


def _primitive_similarities(
    left: Reasoner, right: Reasoner, measure: Measure, match: Sequence[str], table: Path | None
) -> Pairs:
    others = _keys(right, match)
    pairs = {
        (node, other): 1.0
        for key, nodes in _keys(left, match).items()
        for node in nodes
        for other in others.get(key, ())
    }
    pairs |= given_pairs(left, right, measure, table)
    return {pair: degree for pair, degree in pairs.items() if degree}


def _weights(left: Reasoner, right: Reasoner, measure: Measure) -> tuple[Floats, Floats]:
    sides = [np.full(len(side.vocabulary.names), measure.base_weight) for side in (left, right)]
    for text, weight in measure.weights.items():
        found = [list(nodes_of(side, text).values()) for side in (left, right)]
        if not any(found):
            read_name(left, text, KINDS, False)
        for weights, nodes in zip(sides, found, strict=True):
            weights[nodes] = weight
    return sides[0], sides[1]


def _class_model(reasoner: Reasoner) -> tuple[list[int], Rooted]:
    vocabulary = reasoner.vocabulary
    classes = [node for node in vocabulary.span(Kind.CLASS) if vocabulary.names[node] not in vocabulary.obsolete]
    rooted = reasoner.model_of_names(reasoner.extension(), classes, reasoner.base.marks)
    files, empty = title_of(reasoner), ints(classes)[rooted.roots < 0].tolist()
    note_left_out(reasoner, empty)
    if rooted.values and not all(is_stated for *_, is_stated in rooted.values.tightest_numbers()):
        reasoner.notes.warn(f"{files}: alignment leaves the classes' ranges of numbers out")
    if len(empty) == len(classes):
        raise UnsupportedError(f"{files} has no classes to align")
    return ints(classes)[rooted.roots >= 0].tolist(), Rooted(rooted.model, rooted.roots[rooted.roots >= 0])


def align(
    unbound: BoundMeasure, right: Reasoner, cutoff: Cutoff, match: Sequence[str], table: Path | None
) -> Alignment:
    """The measure is that of the left side. Its names are looked up here, as they may be of either side."""
    fixpoint = as_equations(unbound, "align ontologies")
    left, measure = fixpoint.reasoner, fixpoint.settings
    if measure.weighting != "uniform":
        fixpoint.refuse("align ontologies by information content", "use uniform or explicit weights")
    check_match(match)
    pairs = _primitive_similarities(left, right, measure, match, table)
    own_weights, other_weights = _weights(left, right, measure)
    if not pairs:
        left.notes.warn("the ontologies share no name or label, so nothing is similar; give similarities in a table")
    # The right side's names follow the left side's. Two that match only each other become one, which scores faster.
    renamed = np.arange(len(other_weights), dtype=np.int32) + np.int32(len(own_weights))
    own_partners, other_partners = Counter(node for node, _ in pairs), Counter(other for _, other in pairs)
    similar = {}
    for (node, other), degree in pairs.items():
        if degree == own_partners[node] == other_partners[other] == 1 and own_weights[node] == other_weights[other]:
            renamed[other] = node
        else:
            similar[node, int(renamed[other])] = degree
    (classes, own), (other_classes, others) = _class_model(left), _class_model(right)
    names, edges = others.model.name_rows(), others.model.edge_rows()
    names[:, 1], edges[:, 1] = renamed[names[:, 1]], renamed[edges[:, 1]]
    weighting = Weighting.of(
        measure.discount, measure.base_weight, np.concatenate([own_weights, other_weights]), similar
    )
    equations = Equations(
        own.model,
        ColumnSets(assemble(others.model.nodes, names, edges)),
        weighting,
        fixpoint.is_pairing,
        False,
    )
    blocks = Blocks(
        FixpointScores(equations, own.roots, others.roots),
        len(classes),
        ints(range(len(other_classes))),
        cutoff,
        False,
    )
    with stage("Aligning"):
        found = list(blocks.run(left))
    nodes = ((classes[row], other_classes[column], score) for each in found for row, column, score in each.tuples())
    first, second = left.vocabulary, right.vocabulary
    matches = (Match(first.ids[a], first.labels[a], second.ids[b], second.labels[b], score) for a, b, score in nodes)
    return Alignment(left, right, matches, measure.name)
