"""The mapping that a curator wants: each class in at most one pair, with a confidence and a reason."""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.errors import ParameterError, UnsupportedError
from elasp.formats.name_annotations import is_known_annotation
from elasp.logic.names import Kind, has_scheme
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.models.sources import without_garbage_collection
from elasp.results import Correspondence
from elasp.runtime.progress import stage
from elasp.services.comparison.alignment.coherence import Conflict, Merger, Pair, can_conflict
from elasp.services.comparison.alignment.likeness import likenesses, names_of
from elasp.services.comparison.alignment.result import BestAlignment
from elasp.services.comparison.alignment.sides import Pairs, check_match, given_pairs, note_left_out, title_of
from elasp.services.comparison.alignment.structure import Neighbours, Structure
from elasp.similarity.fixpoint.measure import as_equations
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import Cutoff

DEFAULT_THRESHOLD = 0.6
# The rest of a confidence is the likeness of the names.
_SHARE_OF_STRUCTURE = 0.3
# Names that differ more than they agree make no pair, as siblings have the same neighbours.
_LEAST_FOR_CLASSES = 0.5
_LEAST_FOR_ROLES = 0.8
_MOST_WARNINGS = 10
_DEFAULT_TOP = 3


def _classes(reasoner: Reasoner) -> list[int]:
    """Without those of vocabularies for annotations, such as `oboInOwl:Synonym`."""
    vocabulary, empty = reasoner.vocabulary, set(taxonomy.classify(reasoner).unsatisfiable.tolist())
    classes = [node for node in vocabulary.span(Kind.CLASS) if vocabulary.names[node] not in vocabulary.obsolete]
    note_left_out(reasoner, [node for node in classes if node in empty])
    classes = [node for node in classes if node not in empty and not is_known_annotation(vocabulary.names[node])]
    if not classes:
        raise UnsupportedError(f"{title_of(reasoner)} has no classes to align")
    return classes


class _Evidence:
    """All that speaks for each pair of classes."""

    def __init__(self, left: Reasoner, right: Reasoner, match: Sequence[str], given: Pairs) -> None:
        self._sides = own, other = left.vocabulary, right.vocabulary
        classes = _classes(left), _classes(right)
        with stage("Comparing names"):
            self._names = likenesses(names_of(own, classes[0], match), names_of(other, classes[1], match))
            role_names = likenesses(*(names_of(side, side.span(Kind.ROLE), match) for side in self._sides))
        self._given = given
        in_use = set(classes[0]), set(classes[1])
        fixed = self._with_one_iri(Kind.CLASS) | given
        self._fixed = {pair: degree for pair, degree in fixed.items() if pair[0] in in_use[0] and pair[1] in in_use[1]}
        roles = {pair: each.degree for pair, each in role_names.items()} | self._with_one_iri(Kind.ROLE) | given
        self._degrees = {pair: each.degree for pair, each in self._names.items()} | self._fixed
        alike_roles = {pair for pair, degree in roles.items() if degree >= _LEAST_FOR_ROLES}
        self._structure = Structure(Neighbours(left), Neighbours(right), self._degrees, alike_roles)

    def _with_one_iri(self, kind: Kind) -> Pairs:
        own, others = (side.numbers(kind) for side in self._sides)
        return {(node, others[name]): 1.0 for name, node in own.items() if name in others and has_scheme(name)}

    def ranked(self, threshold: float) -> dict[Pair, float]:
        """The confidence of each pair that reaches the threshold, strongest first."""
        found, share = dict(self._fixed), _SHARE_OF_STRUCTURE
        for pair, degree in self._degrees.items():
            if pair not in found and degree > _LEAST_FOR_CLASSES and (1 - share) * degree + share >= threshold:
                support = self._structure.support(*pair)
                found[pair] = round((1 - share) * degree + share * (support.degree if support else degree), 6)
        passing = [pair for pair, confidence in found.items() if confidence >= threshold and confidence]
        passing.sort(key=lambda pair: (-found[pair], pair not in self._given, pair not in self._fixed, pair))
        return {pair: found[pair] for pair in passing}

    def reason(self, pair: Pair) -> str:
        if pair in self._fixed:
            return "given as similar" if pair in self._given else "the same IRI"
        reason, support = f"{self._names[pair]} ({self._degrees[pair]:.2f})", self._structure.support(*pair)
        if support is None or support.example is None:
            return reason + "; no alike neighbours" * bool(support)
        relatives, node, other = support.example
        return f"{reason}; alike {relatives}, such as {self.mention((node, other))} ({support.degree:.2f})"

    def title(self, side: int, node: int) -> str:
        label = self._sides[side].labels[node]
        return f"'{label}'" if label else self._sides[side].ids[node]

    def mention(self, pair: Pair) -> str:
        return f"{self.title(0, pair[0])} = {self.title(1, pair[1])}"

    def harm(self, pair: Pair, conflict: Conflict) -> str:
        others = listing([self.mention(each) for each in sorted(conflict.pairs - {pair})])
        effect = "the merged ontology inconsistent"
        if conflict.victim:
            effect = f"{self.title(*conflict.victim)} of the {('left', 'right')[conflict.victim[0]]} unsatisfiable"
        return f"with {others}, " * bool(others) + f"it would make {effect}"


def _one_to_one(
    ranked: Iterable[Pair], conflicts: Mapping[Pair, list[Conflict]]
) -> tuple[list[Pair], dict[Pair, Conflict]]:
    """Takes each pair whose classes are still free, unless it is in conflict with some that are taken."""
    taken: dict[Pair, None] = {}
    dropped: dict[Pair, Conflict] = {}
    own, others = set(), set()
    for pair in ranked:
        if pair[0] in own or pair[1] in others:
            continue
        known = (each for each in conflicts.get(pair, ()) if all(one in taken for one in each.pairs - {pair}))
        if conflict := next(known, None):
            dropped[pair] = conflict
        else:
            taken[pair] = None
            own.add(pair[0])
            others.add(pair[1])
    return list(taken), dropped


def _coherent(left: Reasoner, right: Reasoner, ranked: Sequence[Pair]) -> tuple[list[Pair], dict[Pair, Conflict]]:
    """A dropped pair frees its classes for others, so the choice is made again until it shows no new conflict."""
    merger = Merger(left, right) if ranked and can_conflict(left, right) else None
    conflicts: defaultdict[Pair, list[Conflict]] = defaultdict(list)
    while True:
        taken, dropped = _one_to_one(ranked, conflicts)
        if not (found := list(merger.conflicts(taken)) if merger else []):
            return taken, dropped
        for conflict in found:
            for pair in conflict.pairs:
                conflicts[pair].append(conflict)


def align_best(
    unbound: BoundMeasure, right: Reasoner, cutoff: Cutoff, match: Sequence[str], table: Path | None
) -> BestAlignment:
    """A strict cutoff is one for which no threshold was given."""
    fixpoint = as_equations(unbound, "align ontologies")
    left, measure = fixpoint.reasoner, fixpoint.settings
    check_match(match)
    if dataclasses.replace(measure, similar=()) != Measure():
        raise ParameterError("the best mapping has a measure of its own; of the settings, it takes only similar names")
    if cutoff.top not in (None, 1, _DEFAULT_TOP):
        raise ParameterError("the best mapping has each class in at most one pair, so leave out top")
    given = given_pairs(left, right, measure, table)
    with without_garbage_collection():
        evidence = _Evidence(left, right, match, given)
        with stage("Comparing structure"):
            ranked = evidence.ranked(DEFAULT_THRESHOLD if cutoff.strict else cutoff.threshold)
    with stage("Checking the merged ontology"):
        taken, conflicts = _coherent(left, right, list(ranked))
    own, others = left.vocabulary, right.vocabulary

    def row(pair: Pair, reason: str) -> Correspondence:
        node, other = pair
        return Correspondence(
            own.ids[node], own.labels[node], others.ids[other], others.labels[other], ranked[pair], reason
        )

    harms = {pair: evidence.harm(pair, conflicts[pair]) for pair in reversed(conflicts)}
    for pair in list(harms)[:_MOST_WARNINGS]:
        left.notes.warn(f"dropped {evidence.mention(pair)} ({ranked[pair]:.2f}): {harms[pair]}")
    if len(harms) > _MOST_WARNINGS:
        left.notes.warn(f"dropped {count(len(harms) - _MOST_WARNINGS, 'more pair')}; see `dropped` in the JSON")
    rows = [row(pair, evidence.reason(pair)) for pair in sorted(taken)]
    return BestAlignment(left, right, rows, [row(*each) for each in harms.items()])
