"""One question to a fixpoint measure: its concepts as nodes and models, and the equations that score them."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.known_classes import KnownClasses
from elasp.models.model import Model, Rooted
from elasp.models.values.table import Values
from elasp.similarity.cutoff import BUDGET_MESSAGE
from elasp.similarity.fixpoint.equations import Equations, Solution
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.ranges import Ranges
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.information import information_weights

if TYPE_CHECKING:
    from elasp.similarity.fixpoint.measure import FixpointMeasure


class Question:
    def __init__(self, measure: FixpointMeasure, concepts: list[Concept], extension: Extension | None = None) -> None:
        self.measure, self.reasoner, self.concepts = measure, measure.reasoner, concepts
        self.extension = extension or self.reasoner.extension()
        self.marks = self.reasoner.marks(self.extension, [*concepts, *measure.values])
        self.ranges = Ranges(measure, self.extension)

    def model_of(
        self, concepts: Sequence[Concept], graded: Container[str] | None = None, inhabited: bool = False
    ) -> Rooted:
        """With their ranges of numbers as names."""
        rooted = self.reasoner.model_of_concepts(self.extension, concepts, self.marks, inhabited)
        return self.ranges.named(rooted, graded)

    def model_of_query(self, query: Concept) -> Rooted:
        """For a query against the individuals, whose model has the elements of many classes already."""
        reused = None if len(self.marks) else self.reasoner.derived(KnownClasses).model_of(self.extension, query)
        return reused or self.model_of([query])

    def weighting(self, relaxed: bool) -> Weighting:
        """Call this after the last concept has been translated, as it covers the nodes made so far."""
        measure, settings, extension = self.measure, self.measure.settings, self.extension
        explicit = {extension.name(kind, name): weight for (kind, name), weight in measure.weights.items()}
        for node, value in extension.values.items() if explicit else ():
            if isinstance(value, (co.DataValue, co.DataSome)):
                explicit[node] = measure.weights.get((Kind.DATA_PROPERTY, value.property), settings.base_weight)
        similar = {
            (extension.name(kind, first), extension.name(kind, second)): degree
            for (kind, first, second), degree in measure.similar.items()
        }
        weights = np.full(extension.first_node + len(extension.node_kinds), settings.base_weight)
        if settings.weighting == "ic":
            weights *= information_weights(extension, self.reasoner)
        weights[list(explicit)] = list(explicit.values())
        return Weighting.of(settings.discount, settings.base_weight, weights, similar | self.ranges.degrees(relaxed))

    def equations(self, left: Model, right: ColumnSets, relaxed: bool, values: Values | None = None) -> Equations:
        """`values` are those of the right model, to be held against the ranges of the left one."""
        equations = Equations(left, right, self.weighting(relaxed), self.measure.is_pairing, relaxed)
        if values and self.ranges.labels:
            equations.right, equations.weighting = self.ranges.against(right.model, values, equations.weighting)
            equations.more_names = len(self.ranges.labels)
        return equations

    def solve(self, left: Model, rows: Ints, right: Model, columns: Ints) -> Solution:
        """The plain similarities. The columns are sorted and distinct."""
        equations = self.equations(left, ColumnSets(right), relaxed=False)
        return self.noting_bounds(equations.solve(equations.schedule(rows, equations.sets.of(columns))))

    def noting_bounds(self, solution: Solution) -> Solution:
        if not solution.is_exact:
            self.reasoner.notes.gap(BUDGET_MESSAGE)
        return solution
