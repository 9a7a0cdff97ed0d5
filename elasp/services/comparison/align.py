"""Finds, for each class of one ontology, the most similar classes of another, each under its own TBox."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from elasp.common.arrays import Floats, ints
from elasp.common.wording import count, listing
from elasp.errors import InputError, ParameterError, UnknownNameError, UnsupportedError
from elasp.formats.tables.similar_pairs import read_similar_pairs
from elasp.formats.tables.sssom import write_sssom
from elasp.logic.names import Kind, local_name
from elasp.logic.vocabulary import Vocabulary
from elasp.models.canonical.model import Rooted, assemble
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_name
from elasp.results import Match
from elasp.runtime.progress import stage
from elasp.services.comparison.matrix import Blocks
from elasp.similarity.fixpoint.equations import Equations
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.matrix import FixpointScores
from elasp.similarity.fixpoint.measure import as_equations
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.tables import Rows

MATCHES = ("names", "labels")
_KINDS = (Kind.CLASS, Kind.ROLE, Kind.INDIVIDUAL)

Pairs = dict[tuple[int, int], float]


class Alignment(Rows[Match]):
    def __init__(self, left: Vocabulary, right: Vocabulary, nodes: list[tuple[int, int, float]], measure: str) -> None:
        matches = (
            Match(left.ids[one], left.labels[one], right.ids[other], right.labels[other], score)
            for one, other, score in nodes
        )
        super().__init__(Match, matches)
        self._sides = left, right
        self._measure = measure

    def sssom(self) -> str:
        """The matches as SSSOM TSV."""
        left, right = (dict(zip(side.ids[: side.bounds[1]], side.names, strict=False)) for side in self._sides)
        rows = (
            (left[each.first], each.first_label, right[each.second], each.second_label, each.similarity)
            for each in self
        )
        return write_sssom(rows, self._measure, self._sides[1].prefixes | self._sides[0].prefixes)


def _folded(text: str) -> str:
    return " ".join(text.replace("_", " ").casefold().split())


def _keys(reasoner: Reasoner, match: Sequence[str]) -> defaultdict[tuple[Kind, str], set[int]]:
    """The nodes under each text by which they can be matched. A bare number says nothing about meaning."""
    vocabulary = reasoner.vocabulary
    keys = defaultdict(set)
    for kind in _KINDS:
        for node in vocabulary.span(kind):
            name, label = vocabulary.names[node], vocabulary.labels[node]
            keys[kind, "\0" + name].add(node)
            if "names" in match and not local_name(name).isdigit():
                keys[kind, _folded(local_name(name))].add(node)
            if "labels" in match and label:
                keys[kind, _folded(label)].add(node)
    return keys


def _nodes(reasoner: Reasoner, text: str) -> dict[Kind, int]:
    if not reasoner.vocabulary.kinds(reasoner.vocabulary.name_of_id(text)):
        return {}
    return {
        kind: reasoner.vocabulary.numbers(kind)[name] for kind, name in read_name(reasoner, text, _KINDS, False).items()
    }


def _known_pairs(left: Reasoner, right: Reasoner, first: str, second: str) -> list[tuple[int, int]]:
    """The first name is looked for on the left, and failing that on the right."""
    for one, other in ((first, second), (second, first)):
        own, others = _nodes(left, one), _nodes(right, other)
        if pairs := [(own[kind], others[kind]) for kind in own.keys() & others.keys()]:
            return pairs
    return []


def _stated_pairs(left: Reasoner, right: Reasoner, first: str, second: str) -> list[tuple[int, int]]:
    if pairs := _known_pairs(left, right, first, second):
        return pairs
    read_name(left, first, _KINDS, False), read_name(right, second, _KINDS, False)
    raise ParameterError(f"{first} and {second} cannot be similar, as they are of different kinds")


def _table_pairs(left: Reasoner, right: Reasoner, table: Path) -> Pairs:
    """Of several mappings of one pair the strongest counts, unless one denies it."""
    warnings: list[str] = []
    pairs: Pairs = {}
    denied: list[tuple[int, int]] = []
    unknown = []
    for row in read_similar_pairs(table, warnings):
        try:
            found = (_known_pairs if row.is_mapping else _stated_pairs)(left, right, row.first, row.second)
        except (UnknownNameError, ParameterError) as error:
            if not row.is_mapping:
                raise InputError(str(error), str(table), row.line) from None
            found = []
        unknown += [str(row.line)] * (not found)
        denied += found if row.is_denial else []
        pairs |= {pair: max(row.degree, pairs.get(pair, 0)) if row.is_mapping else row.degree for pair in found}
    if unknown:
        warnings.append(
            f"{table.name}: left out {count(len(unknown), 'row')} whose terms are not both in use in the two "
            f"ontologies, in line{'s' * (len(unknown) > 1)} {listing(unknown)}"
        )
    left.notes.warn_all(warnings)
    return pairs | dict.fromkeys(denied, 0.0)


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
    pairs |= _table_pairs(left, right, table) if table else {}
    for first, second, degree in measure.similar:
        pairs.update(dict.fromkeys(_stated_pairs(left, right, first, second), degree))
    return {pair: degree for pair, degree in pairs.items() if degree}


def _weights(left: Reasoner, right: Reasoner, measure: Measure) -> tuple[Floats, Floats]:
    sides = [np.full(len(side.vocabulary.names), measure.base_weight) for side in (left, right)]
    for text, weight in measure.weights.items():
        found = [list(_nodes(side, text).values()) for side in (left, right)]
        if not any(found):
            read_name(left, text, _KINDS, False)
        for weights, nodes in zip(sides, found, strict=True):
            weights[nodes] = weight
    return sides[0], sides[1]


def _class_model(reasoner: Reasoner) -> tuple[list[int], Rooted]:
    vocabulary = reasoner.vocabulary
    classes = [node for node in vocabulary.span(Kind.CLASS) if vocabulary.names[node] not in vocabulary.obsolete]
    rooted = reasoner.model_of_names(reasoner.extension(), classes, reasoner.base.marks)
    files = listing([Path(path).name for path in reasoner.sources.paths] if reasoner.sources else []) or "an ontology"
    if empty := [vocabulary.ids[node] for node in ints(classes)[rooted.roots < 0].tolist()]:
        reasoner.notes.gap(
            f"{files}: left out {count(len(empty), 'unsatisfiable class', 'unsatisfiable classes')}: {listing(empty)}"
        )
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
    if not set(match) <= set(MATCHES):
        raise ParameterError(
            f"names can be matched by {' and '.join(MATCHES)}, not by {', '.join(sorted(set(match) - set(MATCHES)))}"
        )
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
    nodes = [
        (classes[row], other_classes[column], score) for entries in found for row, column, score in entries.tuples()
    ]
    return Alignment(left.vocabulary, right.vocabulary, nodes, measure.name)
