"""One cell of the similarity table, worked out: the real equation is solved, and the choice that it made is read."""

from __future__ import annotations

from typing import NamedTuple

from elasp.models.canonical.model import Model
from elasp.similarity.fixpoint.attribution import Feature
from elasp.similarity.fixpoint.kernels.features import load_columns, load_rows, unload_rows
from elasp.similarity.fixpoint.kernels.layout import Task, Workspace
from elasp.similarity.fixpoint.kernels.sweep import evaluate


class Term(NamedTuple):
    """A name or an edge, and what it is matched with. With neither, it is ⊤, for an element without names."""

    own: Feature | None
    other: Feature | None
    weight: float
    match: float


class Working(NamedTuple):
    value: float
    # p's features against q's and, unless they are paired, those that q keeps against p's.
    forward: list[Term]
    backward: list[Term]
    unused: list[Feature]


def features(model: Model, element: int) -> list[Feature]:
    names = [Feature(name, -1) for name in model.names_of(element)]
    return names + [Feature(*edge) for edge in model.edges_of(element)]


def work_out(task: Task, work: Workspace, p: int, q: int) -> Working:
    matrix, own, others = work.matrix, features(task.left, p), features(task.right, q)
    rows = load_rows(task, matrix, p)
    columns = load_columns(task, matrix, rows, q)
    value = float(evaluate(task, work, rows, columns, 0.0))
    plain = [each for each in own if each.target < 0 and matrix.plain_weights[each.label]]
    unload_rows(task, matrix, p)

    # The pairs that the equation used, with how well they match. A plain name resembles only itself.
    used = {(each, each): 1.0 for each in plain if each in others}
    for column, source in enumerate(matrix.column_sources[: columns.total].tolist()):
        other = (
            Feature(int(task.right.names[source]), -1)
            if column < columns.names
            else Feature(int(task.right.roles[source]), int(task.right.targets[source]))
        )
        for cell, feature in enumerate((each for each in own if each not in plain), column * rows.total):
            if matrix.values[cell] and (matrix.paired[cell] if task.pairing else matrix.chosen[column]):
                used[feature, other] = float(matrix.values[cell])
    if task.pairing:
        forward, backward = _pairs(task, own, others, used, value), []
        kept = [term.other for term in forward]
    else:
        forward = _best_matches(task, own, used)
        turned = {(other, feature): match for (feature, other), match in used.items()}
        backward = [term for term in _best_matches(task, others, turned) if term.other]
        kept = [term.own for term in backward]
    return Working(value, forward, backward, [each for each in others if each not in kept])


def _weight(task: Task, feature: Feature) -> float:
    return float(task.weighting.weights[feature.label])


def _best_matches(task: Task, own: list[Feature], used: dict[tuple[Feature, Feature], float]) -> list[Term]:
    terms = []
    for feature in own:
        matches = {other: match for (each, other), match in used.items() if each == feature}
        best = max(matches, key=matches.__getitem__, default=None)
        terms.append(Term(feature, best, _weight(task, feature), matches[best] if best else 0.0))
    return terms


def _pairs(
    task: Task, own: list[Feature], others: list[Feature], used: dict[tuple[Feature, Feature], float], value: float
) -> list[Term]:
    """What resembles nothing pairs with q's lightest feature, or with a dummy if q keeps none of that sort."""
    base = task.weighting.base_weight
    terms = [] if any(each.target < 0 for each in own) else [Term(None, None, base, 1.0)]
    for are_names in (True, False):
        side, partners = ([each for each in group if (each.target < 0) == are_names] for group in (own, others))
        choices = [[Term(each, None, max(_weight(task, each), base), 0.0) for each in side]]
        if partners:
            lightest, paired = min(partners, key=lambda each: _weight(task, each)), []
            for feature in side:
                matches = {other: match for (each, other), match in used.items() if each == feature}
                for other, match in (matches or {lightest: 0.0}).items():
                    paired.append(Term(feature, other, max(_weight(task, feature), _weight(task, other)), match))
            choices.append(paired)
        terms += max(choices, key=lambda choice: sum(term.weight * (term.match - value) for term in choice))
    return terms
