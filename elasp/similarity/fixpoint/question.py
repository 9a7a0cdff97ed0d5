"""One question to a fixpoint measure: its concepts as nodes and models, and the equations that score them."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import ClassVar

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.logic.values.numbers import with_closeness
from elasp.models.canonical.model import Model, Rooted
from elasp.models.individuals.individuals import Individuals
from elasp.models.known_classes import KnownClasses
from elasp.models.reasoner import Reasoner
from elasp.runtime.lifetime import is_command
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.fixpoint import compilation
from elasp.similarity.fixpoint.equations import Equations, Solution
from elasp.similarity.fixpoint.kernels.layout import Weighting
from elasp.similarity.fixpoint.ranges import Ranges
from elasp.similarity.fixpoint.schedule import ColumnSets
from elasp.similarity.information import information_weights
from elasp.similarity.ranking.cutoff import BUDGET_MESSAGE

_INDIVIDUALS_WORTH_COMPILING = 1000
_FACTS_WORTH_COMPILING = 10_000


class _LatestColumnSets:
    """The column sets that earlier queries have worked out, for the individuals' model that they used."""

    def __init__(self, _reasoner: Reasoner) -> None:
        self._sets: ColumnSets | None = None

    def of(self, model: Model) -> ColumnSets:
        sets = self._sets
        if sets is None or sets.model is not model:
            sets = self._sets = ColumnSets(model)
        return sets


class _LatestEvenWeighting:
    """Most queries weigh all nodes alike, and there are many nodes."""

    def __init__(self, _reasoner: Reasoner) -> None:
        self._latest: Weighting | None = None

    def of(self, discount: float, weight: float, size: int) -> Weighting:
        found = self._latest
        if found is None or (found.discount, found.base_weight, len(found.weights)) != (discount, weight, size):
            found = self._latest = Weighting.of(discount, weight, np.full(size, weight), {})
        return found


class EquationMeasure(BuiltInMeasure):
    """What a question needs to know of its measure."""

    # Whether every name and successor is paired with one of the other side's, rather than given its best match.
    is_pairing: ClassVar[bool]


class Question:
    def __init__(self, measure: EquationMeasure, concepts: list[Concept], extension: Extension | None = None) -> None:
        self.measure, self.reasoner, self.concepts = measure, measure.reasoner, concepts
        self.extension = extension or self.reasoner.extension()
        # All that names individuals and values.
        self.named = [*concepts, *measure.values]
        self.marks = self.reasoner.marks(self.extension, self.named)
        self.ranges = Ranges(measure, self.extension)

    def individuals(self, relaxed: bool, is_one_of_many: bool = False) -> Individuals:
        """Beside a large ontology, many questions need the compiled code. A program is taken to have many."""
        reasoner = self.reasoner
        if (
            (is_one_of_many or not is_command())
            and len(reasoner.individuals) > _INDIVIDUALS_WORTH_COMPILING
            and len(reasoner.base.facts) > _FACTS_WORTH_COMPILING
        ):
            compilation.expect_much_work((self.measure.is_pairing, relaxed))
        return reasoner.model_of_individuals()

    def normal_individuals(self, numbers: bool = False) -> tuple[Rooted, ColumnSets]:
        individuals = self.reasoner.normal_model(self.extension, self.named, numbers)
        return individuals, self.reasoner.derived(_LatestColumnSets).of(individuals.model)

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
        for (kind, name), node in extension.new_names.items() if explicit else ():
            if inverted(name):
                explicit[node] = measure.weight(kind, name, settings.base_weight)
        similar = {
            (extension.name(kind, first), extension.name(kind, second)): degree
            for (kind, first, second), degree in measure.similar.items()
        }
        similar |= self.ranges.degrees(relaxed)
        size = extension.first_node + len(extension.node_kinds)
        if not (explicit or similar or settings.weighting == "ic"):
            return self.reasoner.derived(_LatestEvenWeighting).of(settings.discount, settings.base_weight, size)
        weights = np.full(size, settings.base_weight)
        if settings.weighting == "ic":
            weights *= information_weights(extension, self.reasoner)
        weights[list(explicit)] = list(explicit.values())
        return Weighting.of(settings.discount, settings.base_weight, weights, similar)

    def equations(self, left: Model, right: ColumnSets, relaxed: bool, valued: Rooted | None = None) -> Equations:
        """`valued` is the right model with its values, to be held against the ranges of the left one."""
        equations = Equations(left, right, self.weighting(relaxed), self.measure.is_pairing, relaxed)
        if valued and self.ranges.labels:
            equations.right, equations.weighting = self.ranges.against(valued, equations.weighting)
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


def compared(measure: EquationMeasure, concepts: Sequence[Concept]) -> tuple[Question, Rooted]:
    """The question how similar some concepts are, with their models."""
    graded = set(measure.tolerances)
    while True:
        question = Question(measure, [with_closeness(each, graded) for each in concepts])
        rooted = question.model_of(question.concepts, graded)
        # Against a range, a single number counts by its closeness too.
        if question.ranges.properties() <= graded:
            return question, rooted
        graded |= question.ranges.properties()
