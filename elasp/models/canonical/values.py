"""The data values of a model's elements."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Flags, Ints, distinct, ints, matches, starts_run
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.regions import Regions
from elasp.logic.values.value_spaces import Region


class Held(NamedTuple):
    """Under one property, `elements[i]` has a value in `regions[places[i]]`. The elements are in order."""

    elements: Ints
    places: Ints
    # Whether a `value` states it.
    are_stated: Flags
    regions: Regions

    def only(self, kept: Flags | Ints) -> Held:
        return Held(self.elements[kept], self.places[kept], self.are_stated[kept], self.regions)


def joined(parts: Sequence[Callable[[], Held]]) -> Held:
    held = [part() for part in parts]
    if len(held) == 1:
        return held[0]
    shifts = np.cumsum([0, *(len(each.regions) for each in held)]).tolist()
    whole = Held(
        np.concatenate([each.elements for each in held]),
        np.concatenate([each.places + shift for each, shift in zip(held, shifts, strict=False)]),
        np.concatenate([each.are_stated for each in held]),
        Regions.joined([each.regions for each in held]),
    )
    return whole.only(ints(np.argsort(whole.elements, kind="stable")))


def _of_rows(rows: Ints, regions: Sequence[Region]) -> Held:
    used, places = np.unique(rows[:, 2], return_inverse=True)
    return Held(ints(rows[:, 1]), ints(places), rows[:, 3] > 0, Regions.of([regions[each] for each in used.tolist()]))


def _among(values: Values, data_property: int, elements: Ints) -> Held:
    held = values.under(data_property)
    positions, owners = matches(held.elements, elements)
    return held.only(positions)._replace(elements=owners)


def _moved(values: Values, data_property: int, shift: int) -> Held:
    held = values.under(data_property)
    return held._replace(elements=held.elements + shift)


_NONE = Held(ints([]), ints([]), np.zeros(0, bool), Regions.of([]))


class Values:
    """A table may have many columns that no question names, so each property's values are gathered on first use."""

    def __init__(self, parts: Mapping[int, Sequence[Callable[[], Held]]]) -> None:
        self.parts = parts
        self._held: dict[int, Held] = {}

    @classmethod
    def of(cls, rows: Ints, regions: Sequence[Region]) -> Values:
        """From rows of (property, element, place among the regions, whether a `value` states it)."""
        rows = rows[np.lexsort((-rows[:, 3], rows[:, 2], rows[:, 1], rows[:, 0]))]
        rows = rows[np.logical_or.reduce([starts_run(column) for column in rows.T[:3]])]
        properties = distinct(rows[:, 0]).tolist()
        return cls({each: [functools.partial(_of_rows, rows[rows[:, 0] == each], regions)] for each in properties})

    @classmethod
    def side_by_side(cls, tables: Sequence[Values], shifts: Sequence[int]) -> Values:
        parts: dict[int, list[Callable[[], Held]]] = {}
        for table, shift in zip(tables, shifts, strict=True):
            for each in table.parts:
                parts.setdefault(each, []).append(functools.partial(_moved, table, each, shift))
        return cls(parts)

    def among(self, elements: Ints) -> Values:
        """With each of the elements under its place among them."""
        return Values({each: [functools.partial(_among, self, each, elements)] for each in self.parts})

    def under(self, data_property: int) -> Held:
        if data_property in self.parts and data_property not in self._held:
            self._held[data_property] = joined(self.parts[data_property])
        return self._held.get(data_property, _NONE)

    def holders(self, data_property: int, region: Region | None) -> Ints:
        """The elements that have a value in the region, in order."""
        held = self.under(data_property)
        elements = held.elements[held.regions.inside(region)[held.places]]
        return elements[starts_run(elements)]

    def are_vague(self, data_property: int) -> bool:
        """Whether some value is known only to lie in a range."""
        held = self.under(data_property)
        return not all(held.regions[place].is_point for place in distinct(held.places[~held.are_stated]).tolist())

    def tightest_numbers(self) -> Iterator[tuple[int, int, Region, bool]]:
        """Each as its element, property and region, and whether a `value` states it."""
        for data_property in sorted(self.parts):
            held = self.under(data_property)
            held = held.only(held.regions.are_numbers[held.places])
            by_element: dict[int, dict[Region, bool]] = {}
            for element, place, is_stated in zip(*(each.tolist() for each in held[:3]), strict=True):
                own = by_element.setdefault(element, {})
                own[held.regions[place]] = is_stated or own.get(held.regions[place], False)
            for element, regions in by_element.items():
                for region, is_stated in regions.items():
                    if region.is_point or not any(each != region and spaces.contains(region, each) for each in regions):
                        yield element, data_property, region, is_stated
