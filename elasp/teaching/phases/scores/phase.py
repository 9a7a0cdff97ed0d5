"""The last phase of a lesson: how the query's scores come about."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.models.canonical.model import Model
from elasp.similarity.fixpoint.measure import FixpointMeasure
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.lesson import Step
from elasp.teaching.limits import MAX_CELLS, refuse_above
from elasp.teaching.phases.scores.iteration import Cell, Cells
from elasp.teaching.phases.scores.sums import Sums, SumWriter, aligned, figure
from elasp.teaching.phases.scores.working import Working

_MATCH = (
    "Names A and B match by their similarity A ~ B. "
    "Edges r → p′ and s → q′ match by (r ~ s) × (1 − w + w × cell(p′, q′)), with w = {:g}."
)
_SETTLED = "Its equation holds with the final values of the cells that it reads."
_MOST_PRINTED = 12


class SimilarityPhase:
    def __init__(
        self, board: Blackboard, bound: FixpointMeasure, model: Model, titles: list[str], query: int, ranked: Ints
    ) -> None:
        self._board, self._bound = board, bound
        sets = ColumnSets(model)
        equations = Question(bound, [], board.extension).equations(model, sets, relaxed=True)
        solution = equations.solve(equations.schedule(ints([query]), sets.of(ranked)))
        order = np.argsort(-solution.lower[0], kind="stable")
        self._scores: list[float] = solution.lower[0][order].tolist()
        self._answers = [(query, element) for element in ranked[order].tolist()]
        self._titles = [titles[element] for _, element in self._answers]
        self._cells = Cells(equations, self._answers)
        refuse_above(MAX_CELLS, len(self._cells.reads), "cells that the scores depend on")
        task = solution.run.task
        read = (cell for cells in self._cells.reads.values() for cell in cells)
        self._solved = {(p, q): float(task.table[task.row_starts[p] + q]) for p, q in read}
        self._places = {cell: place for place, cell in enumerate(self._cells.reads)}
        self._writer = SumWriter(equations, board.name, titles, self._places)
        # Most cells soon stop changing, so the page gets each text once.
        self._sums: list[Sums] = []
        self._sum_places: dict[str, int] = {}

    def _stored(self, values: Mapping[Cell, float], worked: Mapping[Cell, Working]) -> list[tuple[float, int]]:
        """Each cell's value, and the place of its sums."""
        stored = []
        for cell, working in worked.items():
            sums = self._writer.write(cell, working, values)
            place = self._sum_places.setdefault(repr(sums), len(self._sums))
            self._sums += [sums] * (place == len(self._sums))
            stored.append((round(working.value, 6), place))
        return stored

    def teach(self, query: str) -> None:
        iterations = [[[(start, -1)] * len(self._places) for start in (0.0, 1.0)]]
        iterations += [[self._stored(*side) for side in sides] for sides in self._cells.iterations()]
        final = self._stored(self._solved, self._cells.worked(self._solved))
        equation = self._bound.in_words + _MATCH.format(self._bound.settings.discount)
        self._board.data["similarity"] = {
            "query": query,
            "equation": equation,
            "settled": _SETTLED,
            "answers": self._titles,
            "scores": self._scores,
            "cells": [self._writer.cell_name(cell) for cell in self._places],
            "beneath": [
                [(self._places[cell], depth) for cell, depth in self._cells.beneath(answer).items()]
                for answer in self._answers
            ],
            "iterations": iterations,
            "final": final,
            "sums": self._sums,
        }
        for number, (lower, upper) in enumerate(iterations):
            bounds = [(low, high) for (low, _), (high, _) in zip(lower, upper, strict=True)]
            self._teach_iteration(number, bounds, [query, *equation.split("\n"), ""] * (number == 0))
        self._teach_answers(final)

    def _teach_iteration(self, number: int, bounds: list[tuple[float, float]], lines: list[str]) -> None:
        rows = []
        for cell, depth in self._cells.beneath(self._answers[0]).items():
            low, high = map(figure, bounds[self._places[cell]])
            rows.append(("  " * depth + self._writer.cell_name(cell), low if low == high else f"{low} to {high}"))
        lines += [f"The cells that the score of {self._titles[0]} depends on:", *aligned(rows), ""]
        for title, (low_bound, high_bound) in zip(self._titles, bounds, strict=False):
            start, end = round(40 * low_bound), round(40 * high_bound)
            lines.append(f"0 |{' ' * start + '#' * (1 + end - start):41}| 1  {title}")
        text = (
            "Each cell is worked out from its names, and from its successors' cells of the iteration before. "
            f"The widest gap is now {max(high - low for low, high in bounds):.3f}."
            if number
            else "cell(p, q) says how nearly the element q satisfies p. A score is the cell of the query and an "
            "individual. At first, all that is known of a cell is that it lies between 0 and 1."
        )
        self._board.steps.append(Step(4, f"Iteration {number}", text, lines, {"iteration": number}))

    def _teach_answers(self, final: list[tuple[float, int]]) -> None:
        text = (
            f"The gap shrinks by at least the factor w = {self._bound.settings.discount:g} each time, "
            "so the bounds meet. They meet at the relaxed scores."
        )
        text += " These are the scores in the EL part that is taught here." * self._board.is_partial
        text += " A lesson uses no tolerances: a number matches only itself." * bool(self._bound.tolerances)
        lines = [f"{score:.6f}  {title}" for score, title in zip(self._scores, self._titles, strict=True)]
        self._board.steps.append(Step(4, "The answers", text, lines))
        # A score of 1 shows little of the measure, so the best one below it is worked out too.
        near_miss = next((place for place, score in enumerate(self._scores) if 0 < score < 1), 0)
        for place in sorted({0, near_miss}):
            cells = list(self._cells.beneath(self._answers[place]))
            lines = []
            for cell in cells[:_MOST_PRINTED]:
                lines += ["", *self._sums[final[self._places[cell]][1]].text()]
            if len(cells) > _MOST_PRINTED:
                lines += ["", f"The page that --html writes works out all {len(cells)} cells."]
            text = f"This is the {'best near miss' if place else 'top answer'}. {_SETTLED}"
            self._board.steps.append(Step(4, f"The score of {self._titles[place]}", text, lines, {"answer": place}))
