"""The data values of a model's elements."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints, ints
from elasp.logic import value_spaces as spaces
from elasp.logic.value_spaces import Region

# The closeness of a value that is at no distance from a range, and yet outside it.
JUST_OUTSIDE = 1 - 1e-7


class Nearest(NamedTuple):
    """For each element that has a number, the place of its nearest one among the regions, and how close that is."""

    elements: Ints
    places: Ints
    closeness: Floats


def _text(region: Region) -> str:
    bounds = (
        each if each is None or isinstance(each, str) else [hex(each.numerator), hex(each.denominator)]
        for each in region[2:4]
    )
    return json.dumps([*region[:2], *bounds, *region[4:]])


def float_bounds(region: Region) -> tuple[float, float]:
    lower, upper = (
        default if bound is None or isinstance(bound, str) else spaces.as_float(region.family, bound)
        for bound, default in ((region.lower, -math.inf), (region.upper, math.inf))
    )
    return lower, upper


@dataclass
class Values:
    """Each row says that an element has, under a property, a value in a region. Most regions are single values."""

    # Rows of (property, element, the region's place, whether a `value` states it), sorted.
    rows: Ints
    # By place: the region as text, its family's place and level, and its bounds as floats.
    texts: list[str]
    traits: Ints
    bounds: Floats
    families: list[str]

    @classmethod
    def of(cls, rows: Ints, regions: Sequence[Region]) -> Values:
        """`regions` may have repeats."""
        places: dict[Region, int] = {}
        rows = rows.copy()
        rows[:, 2] = ints([places.setdefault(region, len(places)) for region in regions])[rows[:, 2]]
        rows = rows[np.lexsort((-rows[:, 3], rows[:, 2], rows[:, 1], rows[:, 0]))]
        is_first = np.ones(len(rows), bool)
        is_first[1:] = (rows[1:, :3] != rows[:-1, :3]).any(axis=1)
        families = sorted({region.family for region in places})
        traits = ints([(families.index(region.family), region.level) for region in places]).reshape(-1, 2)
        bounds = np.array(list(map(float_bounds, places))).reshape(-1, 2)
        return cls(rows[is_first], list(map(_text, places)), traits, bounds, families)

    def stored(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)} | {"bounds": self.bounds.view(np.int32)}

    @classmethod
    def restored(cls, stored: dict[str, Any]) -> Values:
        values = {each.name: stored[each.name] for each in fields(cls)}
        return cls(**values | {"bounds": stored["bounds"].copy().view(np.float64)})

    def region(self, place: int) -> Region:
        family, level, *bounds, lower_is_open, upper_is_open = json.loads(self.texts[place])
        lower, upper = (Fraction(*(int(part, 16) for part in each)) if type(each) is list else each for each in bounds)
        if family != spaces.NUMBERS and isinstance(lower, Fraction):
            lower, upper = int(lower), int(upper)
        return Region(family, level, lower, upper, lower_is_open, upper_is_open)

    @functools.cached_property
    def _places(self) -> dict[str, int]:
        return {text: place for place, text in enumerate(self.texts)}

    @functools.cached_property
    def are_numbers(self) -> Flags:
        """By place."""
        is_numeric = [spaces.holds_numbers(Region(family, 0)) for family in self.families]
        flags: Flags = np.array(is_numeric, bool)[self.traits[:, 0]]
        return flags

    @functools.cached_property
    def are_vague(self) -> bool:
        """Whether some value is known only to lie in a range."""
        is_point = np.array([self.region(place).is_point for place in np.unique(self.rows[self.rows[:, 3] == 0, 2])])
        return not is_point.all()

    @functools.cached_property
    def _by_property(self) -> dict[int, tuple[Ints, Ints]]:
        properties, starts = np.unique(self.rows[:, 0], return_index=True)
        parts = np.split(self.rows, starts[1:]) if len(starts) else []
        return {
            each: (ints(part[:, 1]), ints(part[:, 2])) for each, part in zip(properties.tolist(), parts, strict=True)
        }

    def under(self, data_property: int) -> tuple[Ints, Ints]:
        """The elements and places of a property's rows."""
        return self._by_property.get(data_property) or (ints([]), ints([]))

    def _inside(self, region: Region) -> Flags:
        """By place."""
        inside = np.full(len(self.texts), region == spaces.EVERYTHING)
        if isinstance(region.lower, str):
            inside[[place] if (place := self._places.get(_text(region))) is not None else []] = True
        elif region.family in self.families:
            lower, upper = float_bounds(region)
            inside = (self.traits[:, 0] == self.families.index(region.family)) & (self.traits[:, 1] <= region.level)
            inside &= (self.bounds[:, 0] >= lower) & (self.bounds[:, 1] <= upper)
            # Floats cannot decide on a bound itself.
            on_lower = (self.bounds[:, 0] == lower) & (region.lower is not None)
            on_upper = (self.bounds[:, 1] == upper) & (region.upper is not None)
            for tied in np.flatnonzero(inside & (on_lower | on_upper)).tolist():
                inside[tied] = spaces.contains(region, self.region(tied))
        return inside

    def holders(self, data_property: int, region: Region | None) -> Ints:
        """The elements that have a value in the region."""
        elements, places = self.under(data_property)
        return np.unique(elements[self._inside(region)[places]]) if region else ints([])

    def nearest(self, data_property: int, region: Region, tolerance: float, only: int | None = None) -> Nearest:
        """Of all elements, or `only` of one. A value known only to lie in a range is as far off as it might be."""
        closeness = np.where(self._inside(region), 1.0, closeness_outside(self.bounds, region, tolerance))
        elements, places = self.under(data_property)
        if only is not None:
            span = slice(*elements.searchsorted([only, only + 1]))
            elements, places = elements[span], places[span]
        if not self.are_numbers.all():
            elements, places = elements[self.are_numbers[places]], places[self.are_numbers[places]]
        if (elements[1:] == elements[:-1]).any():
            widths = np.nan_to_num(np.diff(self.bounds.clip(-1e300, 1e300)).ravel())
            order = np.lexsort((widths[places], -closeness[places], elements))
            elements, firsts = np.unique(elements[order], return_index=True)
            places = places[order[firsts]]
        return Nearest(elements, places, closeness[places])

    def tightest_numbers(self, elements: Ints | None = None) -> Iterator[tuple[int, int, Region, bool]]:
        """Of the given elements, or of all: element, property, region, and whether a `value` states it."""
        chosen = self.are_numbers[self.rows[:, 2]] & (True if elements is None else np.isin(self.rows[:, 1], elements))
        held: dict[tuple[int, int], dict[Region, bool]] = {}
        for data_property, element, place, is_stated in self.rows[chosen].tolist():
            held.setdefault((element, data_property), {})[self.region(place)] = bool(is_stated)
        for key, regions in held.items():
            for region, is_stated in regions.items():
                if region.is_point or not any(other != region and spaces.contains(region, other) for other in regions):
                    yield *key, region, is_stated


def closeness_outside(bounds: Floats, region: Region, tolerance: float) -> Floats:
    """For rows of a lower and an upper bound that do not lie inside the region."""
    if tolerance == 0:
        return np.zeros(len(bounds))
    lower, upper = float_bounds(region)
    with np.errstate(all="ignore"):
        distances = np.fmax(np.fmax(lower - bounds[:, 0], bounds[:, 1] - upper), 0)
        closeness: Floats = np.minimum(0.5 ** (distances / tolerance), JUST_OUTSIDE)
    return closeness
