"""The distinct values of a property, as arrays, so that a range is held against all of them at once."""

from __future__ import annotations

import functools
import itertools
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints, ints
from elasp.logic.names import XSD
from elasp.logic.values import orders, times
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import known_value
from elasp.logic.values.value_spaces import Region

# The closeness of a value that is at no distance from a range, and yet outside it.
JUST_OUTSIDE = 1 - 1e-7

_DAY = r"\d{4}-\d\d-\d\d"
_INSTANT = _DAY + r"T\d\d:\d\d:\d\d(?:\.\d{1,6})?"
# Lines of these are what numpy reads as XML Schema does.
_PLAIN_MOMENTS = {
    iri: re.compile(rf"(?:{pattern}\n)*+", re.ASCII)
    for iri, pattern in (
        (times.DATE, _DAY),
        (times.DATE_TIME, _INSTANT + "Z?"),
        (times.DATE_TIME_STAMP, _INSTANT + "Z"),
    )
}
_LEVELS = {iri: region.level for iri in _PLAIN_MOMENTS if (region := spaces.region_of((Datatype(iri),)))}


@functools.lru_cache(256)
def float_bounds(region: Region) -> tuple[float, float]:
    lower, upper = (
        default if bound is None or isinstance(bound, str) else spaces.as_float(region.family, bound)
        for bound, default in ((region.lower, -math.inf), (region.upper, math.inf))
    )
    return lower, upper


def text_of(region: Region) -> str:
    """In a form that the cache can hold."""
    bounds = (
        each if each is None or isinstance(each, str) else [hex(each.numerator), hex(each.denominator)]
        for each in region[2:4]
    )
    return json.dumps([*region[:2], *bounds, *region[4:]])


def region_from(text: str) -> Region:
    """Undoes `text_of`."""
    family, level, *bounds, lower_is_open, upper_is_open = json.loads(text)
    numbers = (Fraction(*(int(part, 16) for part in each)) if type(each) is list else each for each in bounds)
    lower, upper = (int(each) if isinstance(each, Fraction) and each.denominator == 1 else each for each in numbers)
    return Region(family, level, lower, upper, lower_is_open, upper_is_open)


def _in_bulk(lexicals: list[str], datatype: str) -> tuple[str, Ints, Floats] | None:
    """The family of the literals, and the level and the float of each, where that needs no exact arithmetic."""
    if datatype == XSD + "decimal":
        return spaces.NUMBERS, ints(["." in each for each in lexicals]), np.array(lexicals, float)
    if datatype in _PLAIN_MOMENTS:
        return _moments_in_bulk(lexicals, datatype)
    values: Sequence[int | Fraction | None]
    if orders.is_order(datatype):
        level, values = spaces.DISCRETE, list(map(orders.places_in(datatype).get, lexicals))
    elif datatype in (times.TIME, times.DURATION):
        level, values = 1, [times.days_of(each, datatype) for each in lexicals]
    else:
        return None
    if any(each is None for each in values):
        return None
    return datatype, np.full(len(lexicals), level, np.int32), np.array(values, float)


def _moments_in_bulk(lexicals: list[str], datatype: str) -> tuple[str, Ints, Floats] | None:
    text = "\n".join([*lexicals, ""])
    if not _PLAIN_MOMENTS[datatype].fullmatch(text) or text.count("\n") != len(lexicals):
        return None
    try:
        ticks = np.array(text.replace("Z", "").split(), "datetime64[us]").astype(np.int64)
    except ValueError:
        return None
    # One division of exact floats rounds as the exact number of days does, so that both agree on a bound.
    unit = 1 if (ticks % 1000).any() else 1000
    if np.abs(ticks).max(initial=0) // unit >= 2**53:
        return None
    levels = np.where([each[-1] == "Z" for each in lexicals], _LEVELS[times.DATE_TIME_STAMP], _LEVELS[datatype])
    return spaces.MOMENTS, ints(levels), (ticks // unit) / (times.SECONDS_A_DAY * 10**6 // unit)


def are_known(lexicals: list[str], datatype: str) -> bool:
    """Whether each of a column's texts has a value in its datatype."""
    is_plain = datatype == XSD + "decimal" or _in_bulk(lexicals, datatype) is not None
    return is_plain or all(known_value(Literal(each, datatype)) for each in lexicals)


@dataclass
class Regions:
    """Each is known by its place. Most are single values."""

    # A region, or the text of a literal whose region is worked out only if it is needed.
    items: list[Region | str]
    # By place: the datatype of such a text, the family's place in `families`, the level, and the bounds as floats.
    datatypes: list[str]
    family_places: Ints
    levels: Ints
    bounds: Floats
    families: list[str]

    @classmethod
    def of(cls, regions: Sequence[Region]) -> Regions:
        families = sorted({each.family for each in regions})
        places, levels = ints([families.index(each.family) for each in regions]), ints([each.level for each in regions])
        bounds = np.array(list(map(float_bounds, regions))).reshape(-1, 2)
        return cls(list(regions), [""] * len(regions), places, levels, bounds, families)

    @classmethod
    def of_literals(cls, lexicals: list[str], datatype: str) -> Regions:
        if (found := _in_bulk(lexicals, datatype)) is None:
            return cls.of([_point(each, datatype) for each in lexicals])
        family, levels, floats = found
        bounds = np.column_stack([floats, floats])
        return cls(list(lexicals), [datatype] * len(lexicals), np.zeros_like(levels), levels, bounds, [family])

    @classmethod
    def joined(cls, parts: Sequence[Regions]) -> Regions:
        """One after another. Equal values stay apart."""
        if len(parts) == 1:
            return parts[0]
        families = sorted({family for part in parts for family in part.families})
        return cls(
            list(itertools.chain.from_iterable(part.items for part in parts)),
            list(itertools.chain.from_iterable(part.datatypes for part in parts)),
            np.concatenate([ints(list(map(families.index, part.families)))[part.family_places] for part in parts]),
            np.concatenate([part.levels for part in parts]),
            np.concatenate([part.bounds for part in parts]),
            families,
        )

    def among(self, places: Ints) -> Regions:
        """The places are distinct and in order."""
        if len(places) == len(self):
            return self
        items, datatypes = ([each[place] for place in places.tolist()] for each in (self.items, self.datatypes))
        arrays = self.family_places[places], self.levels[places], self.bounds[places]
        return Regions(items, datatypes, *arrays, self.families)

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, place: int) -> Region:
        item = self.items[place]
        return _point(item, self.datatypes[place]) if isinstance(item, str) else item

    @functools.cached_property
    def are_numbers(self) -> Flags:
        is_numeric = [spaces.holds_numbers(Region(family, 0)) for family in self.families]
        flags: Flags = np.array(is_numeric, bool)[self.family_places]
        return flags

    def identities(self) -> Ints:
        """Equal for equal regions."""
        if len(set(self.datatypes)) == 1 and self.datatypes[0] == XSD + "decimal":
            keys: Sequence[object] = self.items
        elif set(self.datatypes) <= _PLAIN_MOMENTS.keys():
            keys = list(zip(self.bounds[:, 0].tolist(), self.levels.tolist(), strict=True))
        else:
            keys = list(map(self.__getitem__, range(len(self))))
        numbers: dict[object, int] = {}
        return ints([numbers.setdefault(key, len(numbers)) for key in keys])

    @functools.cached_property
    def _places(self) -> dict[Region | str, list[int]]:
        places: dict[Region | str, list[int]] = {}
        for place, item in enumerate(self.items):
            places.setdefault(item, []).append(place)
        return places

    def inside(self, region: Region | None) -> Flags:
        inside: Flags = np.full(len(self), region == spaces.EVERYTHING)
        if region is None or region.family not in self.families:
            return inside
        if isinstance(region.lower, str):
            inside[self._places.get(region, [])] = True
            return inside
        (lower, upper), (lowers, uppers) = float_bounds(region), self.bounds.T
        inside |= (self.family_places == self.families.index(region.family)) & (self.levels <= region.level)
        inside &= (lowers >= lower) & (uppers <= upper)
        # Floats cannot decide on a bound itself.
        is_tied = ((lowers == lower) & (region.lower is not None)) | ((uppers == upper) & (region.upper is not None))
        for place in np.flatnonzero(inside & is_tied).tolist():
            inside[place] = spaces.contains(region, self[place])
        return inside

    def distances(self, region: Region) -> Floats:
        """A value known only to lie in a range is as far off as it might be, and one of another scale infinitely."""
        (lower, upper), (lowers, uppers) = float_bounds(region), self.bounds.T
        if region.family == spaces.MOMENTS and region.upper_is_open and region.upper.denominator == 1:
            # From day to day is a whole day, though the next one begins where the range ends.
            uppers = uppers + ((self.levels == _LEVELS[times.DATE]) & (lowers == uppers))
        with np.errstate(all="ignore"):
            distances = np.fmax(np.fmax(lower - lowers, uppers - upper), 0)
        return np.where(self.on_scale_of(region), distances, math.inf)

    def on_scale_of(self, region: Region) -> Flags:
        scale = spaces.scale_of(region.family)
        are_alike = [scale is not None and spaces.scale_of(family) == scale for family in self.families]
        flags: Flags = np.array(are_alike, bool)[self.family_places]
        return flags

    def closeness(self, region: Region, tolerance: float) -> Floats:
        with np.errstate(all="ignore"):
            outside = np.minimum(0.5 ** (self.distances(region) / tolerance), JUST_OUTSIDE) if tolerance else 0.0
        return np.where(self.inside(region), 1.0, outside)


@functools.lru_cache(256)
def _point(lexical: str, datatype: str) -> Region:
    return spaces.region_of((Literal(lexical, datatype),)) or spaces.EVERYTHING
