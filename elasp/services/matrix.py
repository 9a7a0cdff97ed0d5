"""Similarities between many elements, block by block, so that memory stays bounded."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elasp.arrays import Floats, Ints, ints
from elasp.errors import ParameterError, UnsupportedError
from elasp.logic.names import Kind
from elasp.models.model import side_by_side
from elasp.models.reasoner import Reasoner
from elasp.services.compare import call_measure
from elasp.services.distribution import on_cluster
from elasp.services.measuring import BUDGET_MESSAGE, BoundMeasure, scored_individuals
from elasp.services.reading import read_name
from elasp.services.relax import Cutoff, require_individuals
from elasp.services.unfolded import TreeMeasure
from elasp.similarity.fixpoint import Equations
from elasp.similarity.parameters import CustomMeasure
from elasp.similarity.schedule import ColumnSets

_SCORES_PER_BLOCK = 20_000_000
_MOST_ROWS_PER_BLOCK = 1024
# Small matrices are cut into several blocks too, for the sake of workers and of resuming.
_FEWEST_BLOCKS = 16
_ENTRIES_AT_ONCE = 100_000
_CELLS_PER_TABLE = 150_000_000


class Entries(NamedTuple):
    """Places among the rows and among the columns, with their similarities."""

    rows: Ints
    columns: Ints
    scores: Floats
    is_exact: bool

    def tuples(self) -> Iterator[tuple[int, int, float]]:
        for start in range(0, len(self.rows), _ENTRIES_AT_ONCE):
            parts = (each[start : start + _ENTRIES_AT_ONCE].tolist() for each in (self.rows, self.columns, self.scores))
            yield from zip(*parts, strict=True)


class Member(NamedTuple):
    kind: Kind
    name: str


@dataclass
class FixpointScores:
    equations: Equations
    rows: Ints
    columns: Ints

    def __call__(self, places: range) -> tuple[Floats, bool]:
        roots, row_places = np.unique(self.rows[places.start : places.stop], return_inverse=True)
        elements, column_places = np.unique(self.columns, return_inverse=True)
        plan = self.equations.schedule(roots, self.equations.sets.of(elements))
        if plan.cells > _CELLS_PER_TABLE and len(places) > 1:
            first, second = self(places[: len(places) // 2]), self(places[len(places) // 2 :])
            return np.concatenate([first[0], second[0]]), first[1] and second[1]
        solution = self.equations.solve(plan)
        return solution.lower[row_places][:, column_places], solution.is_exact


@dataclass
class PairwiseScores:
    reasoner: Reasoner
    measure: BoundMeasure | CustomMeasure
    names: list[str]

    def __call__(self, places: range) -> tuple[Floats, bool]:
        measure, reasoner = self.measure, self.reasoner
        if isinstance(measure, BoundMeasure):
            trees = TreeMeasure(reasoner, measure.measure)
            rows = [[trees.compare(self.names[row], other, False).similarity for other in self.names] for row in places]
        else:
            rows = [[call_measure(reasoner, measure, self.names[row], other) for other in self.names] for row in places]
        return np.array(rows), True


@dataclass
class Blocks:
    """With a cutoff, each row keeps its best columns. Ties among them follow `column_order`."""

    scores: Callable[[range], tuple[Floats, bool]]
    rows: int
    column_order: Ints
    cutoff: Cutoff | None
    without_diagonal: bool

    def pieces(self) -> list[range]:
        size = max(
            1,
            min(
                _MOST_ROWS_PER_BLOCK,
                _SCORES_PER_BLOCK // max(1, len(self.column_order)),
                max(8, self.rows // _FEWEST_BLOCKS),
            ),
        )
        return [range(start, min(self.rows, start + size)) for start in range(0, self.rows, size)]

    def __call__(self, places: range) -> Entries:
        scores, is_exact = self.scores(places)
        if self.without_diagonal:
            scores[np.arange(len(places)), places] = -1
        if self.cutoff is None:
            rows, columns = np.indices(scores.shape, np.int32).reshape(2, -1)
        else:
            chosen = [self.column_order[self.cutoff.select(row[self.column_order])] for row in scores]
            rows, columns = np.repeat(np.arange(len(chosen)), list(map(len, chosen))), np.concatenate(chosen)
        return Entries(ints(rows + places.start), ints(columns), scores[rows, columns], is_exact)

    def run(self, reasoner: Reasoner, scheduler: str | None = None, skip: int = 0) -> Iterator[Entries]:
        """Here, the scoring threads already use every core."""
        pieces = self.pieces()[skip:]
        for entries in on_cluster(self, pieces, scheduler) if scheduler else map(self, pieces):
            if not entries.is_exact:
                reasoner.notes.gap(BUDGET_MESSAGE)
            yield entries


def read_members(reasoner: Reasoner, names: Sequence[str] | None) -> list[Member]:
    if names is None:
        require_individuals(reasoner)
        return [Member(Kind.INDIVIDUAL, reasoner.vocabulary.names[number]) for number in reasoner.individuals]
    if isinstance(names, str) or not names:
        raise ParameterError("the names must be a list of at least one class or individual")
    meanings = (read_name(reasoner, text, (Kind.CLASS, Kind.INDIVIDUAL), reasoner.allow_new_names) for text in names)
    return list(dict.fromkeys(Member(*next(iter(each.items()))) for each in meanings))


def _fixpoint_scores(bound: BoundMeasure, members: list[Member]) -> FixpointScores:
    reasoner, extension = bound.reasoner, bound.reasoner.extension()
    nodes = ints([extension.name(*member) for member in members])
    is_class = np.array([member.kind == Kind.CLASS for member in members])
    parts = []
    if not is_class.all():
        individuals, _ = scored_individuals(bound, bound.values, relaxed=False)
        parts.append((~is_class, individuals.model, individuals.roots[nodes[~is_class] - reasoner.individuals.start]))
    if is_class.any():
        classes = reasoner.class_model(extension, nodes[is_class].tolist(), reasoner.marks(extension, bound.values))
        for node in nodes[is_class][classes.roots < 0].tolist():
            reasoner.refuse_unsatisfiable(extension.name_of(node))
        parts.append((is_class, classes.model, classes.roots))
    model, shifts = side_by_side([model for _, model, _ in parts])
    elements = np.zeros_like(nodes)
    for (places, _, roots), shift in zip(parts, shifts, strict=True):
        elements[places] = roots + shift
    return FixpointScores(bound.equations(extension, model, ColumnSets(model), relaxed=False), elements, elements)


def matrix(
    reasoner: Reasoner, measure: BoundMeasure | CustomMeasure, members: list[Member], cutoff: Cutoff | None
) -> Blocks:
    scores: Callable[[range], tuple[Floats, bool]]
    if isinstance(measure, BoundMeasure) and measure.measure.name != "homomorphism":
        scores = _fixpoint_scores(measure, members)
    elif any(member.kind == Kind.INDIVIDUAL for member in members):
        raise UnsupportedError(
            "this measure compares concepts, so list classes; individuals need `elastiq` or `pairing`"
        )
    else:
        scores = PairwiseScores(reasoner, measure, [member.name for member in members])
        scores(range(1))  # so that a refusal comes from the process that has the files
    ids = [reasoner.vocabulary.id(*member) for member in members]
    return Blocks(scores, len(members), ints(sorted(range(len(ids)), key=ids.__getitem__)), cutoff, cutoff is not None)
