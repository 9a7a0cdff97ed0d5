"""Scores many elements against many, some rows at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Floats, Ints, distinct, ints
from elasp.logic.names import Kind
from elasp.models.canonical.model import side_by_side
from elasp.similarity.fixpoint.equations import Equations
from elasp.similarity.fixpoint.question import EquationMeasure, Question
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.trees.descriptions import mention_numbers

_CELLS_PER_TABLE = 150_000_000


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

    def pairs(self, firsts: Ints, seconds: Ints) -> tuple[Floats, bool]:
        rows, columns = self.rows[firsts], self.columns[seconds]
        plan = self.equations.schedule(distinct(rows), self.equations.sets.of(distinct(columns))).for_pairs(len(rows))
        if plan.cells <= _CELLS_PER_TABLE or len(rows) == 1:
            return self.equations.solve_pairs(plan, rows, columns)
        scores, is_exact = np.zeros(len(rows)), True
        for half in np.array_split(np.argsort(rows, kind="stable"), 2):
            scores[half], is_half_exact = self.pairs(firsts[half], seconds[half])
            is_exact &= is_half_exact
        return scores, is_exact


def member_scores(bound: EquationMeasure, members: Sequence[tuple[Kind, str]]) -> FixpointScores:
    question = Question(bound, [])
    reasoner, extension = bound.reasoner, question.extension
    nodes = ints([extension.name(*member) for member in members])
    is_class = np.array([kind == Kind.CLASS for kind, _ in members])
    parts = []
    if not is_class.all():
        question.individuals(relaxed=False)
        individuals, _ = question.normal_individuals()
        mention_numbers(reasoner)
        parts.append((~is_class, individuals.model, individuals.roots[nodes[~is_class] - reasoner.individuals.start]))
    if is_class.any():
        classes = question.ranges.named(reasoner.model_of_names(extension, nodes[is_class].tolist(), question.marks))
        for node in nodes[is_class][classes.roots < 0].tolist():
            reasoner.refuse_unsatisfiable(extension.name_of(node))
        parts.append((is_class, classes.model, classes.roots))
    model, shifts = side_by_side([model for _, model, _ in parts])
    elements = np.zeros_like(nodes)
    for (places, _, roots), shift in zip(parts, shifts, strict=True):
        elements[places] = roots + shift
    return FixpointScores(question.equations(model, ColumnSets(model), relaxed=False), elements, elements)
