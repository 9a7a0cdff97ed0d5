"""Histograms of numbers, dates, times and durations, with round edges that can be typed."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from elasp.common.arrays import Flags, Floats
from elasp.logic.names import XSD
from elasp.logic.values import times
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.bounds import duration_text, read_bound
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import canonical, number_literal
from elasp.logic.values.numbers import number_type
from elasp.services.browsing.facets import DataFacet, Sort
from elasp.services.browsing.scopes import Scope

_MOST_BINS = 20
# A bin with more than this share hides the shape of the rest.
_CROWDED = 0.4
_TAIL = 0.02
_SECOND = Fraction(1, times.SECONDS_A_DAY)
_CLOCK_WIDTHS = [each * _SECOND for each in (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800)]
_CLOCK_WIDTHS += [Fraction(hours, 24) for hours in (1, 2, 3, 6, 12)]
_FIRST_MONDAY = 4


@dataclass(frozen=True)
class Bin:
    """It holds both its ends."""

    low: str
    high: str
    count: int


@dataclass(frozen=True)
class Histogram:
    subject: str
    bins: list[Bin]
    min: str
    max: str


def _round_numbers(start: float) -> Iterator[Fraction]:
    """1, 2, 5, 10 and so on, from the power of ten below the start."""
    powers = itertools.count(math.floor(math.log10(max(start, sys.float_info.min))))
    return (digit * Fraction(10) ** power for power in powers for digit in (1, 2, 5))


def _exact(value: float) -> Fraction:
    return Fraction(repr(float(value)))


class Axis:
    """The scale of a column. Dates, times and durations are numbers of days."""

    def __init__(self, facet: DataFacet) -> None:
        self._sort = facet.sort
        self.places: Floats = facet.regions.bounds[facet.ascending, 0]
        self._shares = np.cumsum(facet.counts[facet.ascending]) / facet.counts[facet.ascending].sum()
        self._is_by_day = self._sort is Sort.DATES and (np.ptp(self.places) > 3 or self._are_multiples(Fraction(1)))
        grains = [Fraction(1, 10**each) for each in range(4)] if self._sort is Sort.NUMBERS else [60 * _SECOND, _SECOND]
        # What lies between the end of a bin and the next. Where values are finer than any, neighbours share an edge.
        self.grain = Fraction(1) if self._is_by_day else next(filter(self._are_multiples, grains), Fraction(0))

    def _are_multiples(self, grain: Fraction) -> bool:
        with np.errstate(over="ignore", invalid="ignore"):
            steps = self.places * grain.denominator / grain.numerator
            return bool((np.abs(steps - steps.round()) <= 1e-15 * np.abs(steps)).all())

    def quantile(self, share: float) -> float:
        return float(self.places[min(self._shares.searchsorted(share), len(self.places) - 1)])

    def round_near(self, share: float) -> Fraction:
        """A round value near a quantile."""
        edges = self.even_edges(self.quantile(share - 0.1), self.quantile(share + 0.1), 5)
        return min(edges, key=lambda each: abs(each - self._value(self.quantile(share))))

    def text(self, place: Fraction) -> str:
        if self._sort is Sort.NUMBERS:
            return number_literal(place).lexical
        if self._sort is Sort.DURATIONS:
            return duration_text(place)
        if self._sort is Sort.TIMES:
            return times.literal_of(place, times.TIME).lexical.removesuffix(":00") if place < 1 else "23:59:59.999999"
        day = times.literal_of(Fraction(place // 1), times.DATE).lexical
        return day if self._is_by_day else f"{day}T{times.literal_of(place % 1, times.TIME).lexical}"

    def _value(self, place: float) -> Fraction:
        """Without the error of a float."""
        return _exact(place) if self._sort is Sort.NUMBERS else round(Fraction(place) / _SECOND * 1000) * _SECOND / 1000

    def even_edges(self, lowest: float, highest: float, most: int = _MOST_BINS) -> list[Fraction]:
        """The first is not above the lowest, and the last is above the highest."""
        low, high = self._value(lowest), self._value(highest)
        if self._is_by_day:
            return _calendar_edges(low // 1, high // 1, most)
        least = max((high - low) / most, self.grain) or Fraction(1)
        widths = (
            _round_numbers(float(least))
            if self._sort is Sort.NUMBERS
            else itertools.chain(_CLOCK_WIDTHS, _round_numbers(1))
        )
        width = next(each for each in widths if each >= self.grain and high // each - low // each < most)
        return [width * each for each in range(low // width, high // width + 2)]

    def edges(self) -> list[Fraction]:
        """Even ones if they show a shape. Else the tails get a bin each, or the bins grow with the values."""
        whole = self.even_edges(self.places[0], self.places[-1])
        if self._crowding(whole) <= _CROWDED:
            return whole
        core = self.even_edges(self.quantile(_TAIL), self.quantile(1 - _TAIL), _MOST_BINS - 2)
        first, last = self._value(self.places[0]), self._value(self.places[-1])
        with_tails = [whole[0]] * (first < core[0]) + core + [whole[-1]] * (last >= core[-1])
        options = [whole, with_tails, *([self._growing_edges()] if self._sort is Sort.NUMBERS else [])]
        return min(options, key=lambda each: max(self._crowding(each), _CROWDED))

    def _growing_edges(self) -> list[Fraction]:
        sizes, first, last = np.abs(self.places), _exact(self.places[0]), _exact(self.places[-1])
        least, greatest = np.quantile(sizes[sizes > 0], _TAIL, method="lower"), _exact(sizes.max())
        rungs = list(itertools.takewhile(lambda each: each <= 10 * greatest, _round_numbers(least)))
        for stride in itertools.chain([1], itertools.count(3, 3)):
            kept = [*rungs[:-1:stride], rungs[-1]]
            ladder = [*(-each for each in reversed(kept)), Fraction(0), *kept]
            edges = ladder[sum(each <= first for each in ladder) - 1 : sum(each <= last for each in ladder) + 1]
            if len(edges) <= _MOST_BINS + 1:
                break
        return edges

    def _crowding(self, edges: list[Fraction]) -> float:
        """The greatest share of a bin, without its commonest value, which no edge could split."""
        shares = np.diff(self._shares, prepend=0)
        bins = np.searchsorted([spaces.as_float(spaces.NUMBERS, each) for each in edges], self.places, "right")
        peaks = np.zeros(len(edges) + 1)
        np.maximum.at(peaks, bins, shares)
        rest = 1 - shares.max()
        return float((np.bincount(bins, shares, len(peaks)) - peaks).max() / rest) if rest else 0.0


def _calendar_edges(first: int, last: int, most: int) -> list[Fraction]:
    for width in (1, 2, 7):
        start = first - (first - _FIRST_MONDAY) % width
        if (last - start) // width < most:
            return list(map(Fraction, range(start, last + width + 1, width)))
    low, high = (np.array([first, last], "datetime64[D]").astype("datetime64[M]").astype(int) + 1970 * 12).tolist()
    widths = itertools.chain((1, 3, 6), (12 * int(each) for each in _round_numbers(1)))
    width = next(each for each in widths if high // each - low // each < most)
    months = np.arange(low // width, high // width + 2) * width - 1970 * 12
    return list(map(Fraction, months.astype("datetime64[M]").astype("datetime64[D]").astype(int).tolist()))


def histogram_of(scope: Scope, facet: DataFacet) -> Histogram | None:
    """None where floats cannot tell its values apart, or a range of them cannot be typed."""
    if len(np.unique(facet.regions.bounds[facet.ascending, 0])) < 2:
        return None
    axis, bins, are_held = Axis(facet), [], np.zeros(len(facet.regions), bool)
    for start, stop in itertools.pairwise(axis.edges()):
        low, high = axis.text(start), axis.text(stop - axis.grain)
        are_held |= (inside := _between(facet, low, high))
        bins.append(Bin(low, high, facet.values.count(inside)))
    fullest = max(bins, key=lambda each: each.count)
    for subject in scope.subjects(facet) if are_held[facet.ascending].all() else ():
        if scope.counter.count(f"{subject} between {fullest.low} and {fullest.high}") == fullest.count:
            return Histogram(subject, bins, facet.text(facet.ascending[0]), facet.text(facet.ascending[-1]))
    return None


def _between(facet: DataFacet, low: str, high: str) -> Flags:
    datatype = number_type([facet.family])
    lower, upper = (read_bound(each, datatype) or canonical(Literal(each, XSD + "decimal")) for each in (low, high))
    return facet.regions.inside(spaces.region_of((Datatype(datatype, ((">=", lower), ("<=", upper))),)))
