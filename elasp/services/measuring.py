"""Binds a measure's names to a knowledge base, and sets up its equations."""

from __future__ import annotations

import numpy as np

from elasp.arrays import Floats, ints
from elasp.asp.slicing import Extension
from elasp.errors import ParameterError, UnknownNameError
from elasp.logic.concepts import Concept, Nominal
from elasp.logic.names import BUILT_IN, Kind
from elasp.models.model import Model
from elasp.models.reasoner import Reasoner, Rooted
from elasp.services.information import information_weights
from elasp.services.reading import read_name
from elasp.similarity import compilation
from elasp.similarity.fixpoint import Equations, Solution
from elasp.similarity.layout import Weighting
from elasp.similarity.parameters import Measure, idle_settings
from elasp.similarity.schedule import ColumnSets

BUDGET_MESSAGE = "a search budget ran out, so some scores are only lower bounds"
_KINDS = (Kind.CLASS, Kind.ROLE, Kind.INDIVIDUAL)
_INDIVIDUALS_WORTH_COMPILING = 1000
_FACTS_WORTH_COMPILING = 100_000


class BoundMeasure:
    """A measure whose names have been looked up. It serves any number of queries."""

    def __init__(self, reasoner: Reasoner, measure: Measure) -> None:
        self.reasoner = reasoner
        self.measure = measure
        if idle := idle_settings(measure):
            reasoner.notes.warn(f"the measure `{measure.name}` has no use for {' or '.join(idle)}")
        self.weights = {
            (kind, name): weight
            for text, weight in measure.weights.items()
            for kind, name in self._look_up(text).items()
        }
        self.similar: dict[tuple[Kind, str, str], float] = {}
        for first_text, second_text, degree in measure.similar:
            first, second = self._look_up(first_text), self._look_up(second_text)
            if first.keys().isdisjoint(second):
                raise ParameterError(
                    f"{first_text} and {second_text} cannot be similar: one is a {min(first).noun} name "
                    f"and the other a {min(second).noun} name".replace("a indiv", "an indiv")
                )
            for kind in first.keys() & second.keys():
                if first[kind] != second[kind]:
                    self.similar[kind, min(first[kind], second[kind]), max(first[kind], second[kind])] = degree
                elif degree != 1:
                    raise ParameterError(f"the similarity of {first_text} to itself is always 1")
        known = reasoner.vocabulary.numbers(Kind.INDIVIDUAL) if self.similar else {}
        # Individuals can only resemble each other where they count as names.
        self.values: list[Concept] = [
            Nominal(name)
            for kind, *names in self.similar
            for name in names
            if kind == Kind.INDIVIDUAL and name in known
        ]

    def _look_up(self, text: str) -> dict[Kind, str]:
        try:
            meanings = read_name(self.reasoner, text, _KINDS, self.reasoner.allow_new_names)
        except UnknownNameError as error:
            raise UnknownNameError(f"in the measure's parameters: {error}") from None
        if not BUILT_IN.isdisjoint(meanings.values()):
            raise ParameterError(f"{text} can have neither a weight nor a similarity")
        return meanings

    @property
    def separates_instances(self) -> bool:
        """Whether a score of 1 is kept for ordinary instances."""
        return 1 not in self.similar.values()

    def weights_and_degrees(self, extension: Extension) -> tuple[Floats, dict[tuple[int, int], float]]:
        """Call this after the last concept has been translated, as it covers the nodes made so far."""
        explicit = {extension.name(kind, name): weight for (kind, name), weight in self.weights.items()}
        similar = {
            (extension.name(kind, first), extension.name(kind, second)): degree
            for (kind, first, second), degree in self.similar.items()
        }
        weights = np.full(extension.first_node + len(extension.node_kinds), self.measure.base_weight)
        if self.measure.weighting == "ic":
            weights *= information_weights(self.reasoner, extension.kinds())
        weights[list(explicit)] = list(explicit.values())
        return weights, similar

    def equations(self, extension: Extension, left: Model, right: ColumnSets, relaxed: bool) -> Equations:
        measure = self.measure
        weighting = Weighting.of(measure.discount, measure.base_weight, *self.weights_and_degrees(extension))
        return Equations(left, right, weighting, measure.name == "pairing", relaxed)

    def solve_pair(self, extension: Extension, model: Model, first: int, second: int) -> Solution:
        sets = ColumnSets(model)
        equations = self.equations(extension, model, sets, relaxed=False)
        solution = equations.solve(equations.schedule(ints([first]), sets.of(ints([second]))))
        note_bounds(self.reasoner, solution)
        return solution


def scored_individuals(bound: BoundMeasure, concepts: list[Concept], relaxed: bool) -> tuple[Rooted, ColumnSets]:
    """The individuals' model, with the column sets that earlier queries have worked out for it."""
    reasoner = bound.reasoner
    if len(reasoner.individuals) > _INDIVIDUALS_WORTH_COMPILING and len(reasoner.base.facts) > _FACTS_WORTH_COMPILING:
        compilation.compile_in_background((bound.measure.name == "pairing", relaxed))
    individuals = reasoner.individual_model(concepts)
    sets: ColumnSets | None = reasoner.memo.get("column sets")
    if sets is None or sets.model is not individuals.model:
        sets = reasoner.memo["column sets"] = ColumnSets(individuals.model)
    return individuals, sets


def note_bounds(reasoner: Reasoner, solution: Solution) -> None:
    if not solution.is_exact:
        reasoner.notes.gap(BUDGET_MESSAGE)
