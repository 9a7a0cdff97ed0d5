"""Ranges of numbers as names, so that the equations can score them.

Each tightest range in which an element has a value is one more name of it. In a relaxed query, an individual with a
number under that property gets a name against it, which is as similar to it as its nearest number is close.
"""

from __future__ import annotations

import itertools
from collections.abc import Container

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import ints, numbered, starts_run
from elasp.logic import concepts as co
from elasp.logic.names import Kind
from elasp.logic.values.data_ranges import Datatype
from elasp.logic.values.regions import Regions
from elasp.logic.values.value_spaces import Region, data_range_of
from elasp.models.canonical.model import Model, Rooted
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.fixpoint.kernels.layout import Weighting


class Ranges:
    def __init__(self, measure: BuiltInMeasure, extension: Extension) -> None:
        self._measure = measure
        self._extension = extension
        # The name of each property's region.
        self.labels: dict[tuple[int, Region], int] = {}
        # A name with no partner at all would be matched only by itself.
        self._placeholders: dict[int, int] = {}

    def label(self, data_property: int, region: Region) -> int:
        if (data_property, region) not in self.labels:
            extension, data_range = self._extension, data_range_of(region)
            label = self.labels[data_property, region] = extension.new_node()
            self._placeholders[label] = extension.new_node()
            is_short = isinstance(data_range[0], Datatype) and len({bound for _, bound in data_range[0].facets}) == 1
            kind = co.Comparison if is_short else co.DataSome
            extension.values[label] = kind(extension.name_of(data_property), data_range)
        return self.labels[data_property, region]

    def label_of(self, restriction: co.DataSome) -> int | None:
        data_property = self._extension.name(Kind.DATA_PROPERTY, restriction.property)
        region = self._extension.region_of(restriction)
        return region and self.labels.get((data_property, region))

    def properties(self) -> set[str]:
        return {self._extension.name_of(data_property) for data_property, _ in self.labels}

    def named(self, rooted: Rooted, graded: Container[str] | None = None) -> Rooted:
        """With its ranges as names. What a `value` states is one only under the properties that are `graded`."""
        if not rooted.values.parts:
            return rooted
        graded = self._measure.tolerances if graded is None else graded
        rows = ints(
            [
                (element, self.label(data_property, region))
                for element, data_property, region, is_stated in rooted.values.tightest_numbers()
                if not is_stated or self._extension.name_of(data_property) in graded
            ]
        ).reshape(-1, 2)
        return Rooted(rooted.model.with_names(rows[:, 0], rows[:, 1]), rooted.roots, rooted.values)

    def _tolerance(self, data_property: int) -> float:
        return self._measure.tolerance(self._extension.name_of(data_property))

    def degrees(self, relaxed: bool) -> dict[tuple[int, int], float]:
        """Between two concepts, ranges resemble each other by the mean closeness of each to the other."""
        if relaxed:
            return dict.fromkeys(self._placeholders.items(), 1.0)
        return {
            (self.labels[one], self.labels[other]): self._mutual_closeness(one[1], other[1], self._tolerance(one[0]))
            for one, other in itertools.combinations(self.labels, 2)
            if one[0] == other[0]
        }

    def _mutual_closeness(self, first: Region, second: Region, tolerance: float) -> float:
        directions = [(first, second), (second, first)]
        # A single number is just as close to a range as it would be in a query.
        directions = [each for each in directions if each[0].is_point] or directions
        return float(np.mean([Regions.of([value]).closeness(wanted, tolerance) for value, wanted in directions]))

    def against(self, individuals: Rooted, weighting: Weighting) -> tuple[Model, Weighting]:
        """The individuals' model with a name against each range, and the weighting with those names."""
        holders, degrees = [], []
        for data_property, region in self.labels:
            held = individuals.values.under(data_property)
            held = held if held.regions.are_numbers.all() else held.only(held.regions.are_numbers[held.places])
            used, places = numbered(held.places)
            firsts = np.flatnonzero(starts_run(held.elements))
            closeness = held.regions.among(ints(used)).closeness(region, self._tolerance(data_property))[places]
            holders.append(held.elements[firsts])
            degrees.append(closeness if len(firsts) == len(places) else np.maximum.reduceat(closeness, firsts))
        elements = np.concatenate(holders)
        partners = ints(np.repeat(list(self.labels.values()), list(map(len, holders))))
        names = ints(len(weighting.weights) + np.arange(len(elements)))
        return individuals.model.with_names(elements, names), weighting.extended(partners, np.concatenate(degrees))
