"""Keeps the data range of each node that has one, and hands regions to clingo as ranks on one line."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from elasp.common.arrays import Ints, ints
from elasp.logic.names import XSD
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.data_ranges import DataRange, Datatype, Literal
from elasp.logic.values.literals import known_value
from elasp.logic.values.value_spaces import Region

# A data range as plain lists, which the cache can hold.
Stored: TypeAlias = list[Any]
# A family, whether this is its start (0), a value (1) or its end (2), and the value.
_Mark: TypeAlias = tuple[str, int, Any]


def stored(data_range: DataRange) -> Stored:
    return [list(part) for part in data_range]


def restored(parts: Stored) -> DataRange:
    return tuple(
        Literal(first, second)
        if isinstance(second, str)
        else Datatype(first, tuple((sign, Literal(*bound)) for sign, bound in second))
        for first, second in parts
    )


def unfolded(data_range: DataRange, definitions: Mapping[str, Stored]) -> DataRange:
    """With defined datatypes replaced. One that is defined through itself stays as it is."""
    parts: list[Datatype | Literal] = []
    for part in data_range:
        if isinstance(part, Datatype) and part.iri in definitions and not part.facets:
            others = {iri: each for iri, each in definitions.items() if iri != part.iri}
            parts += unfolded(restored(definitions[part.iri]), others)
        else:
            parts.append(part)
    return tuple(parts)


def is_usable(part: Datatype | Literal) -> bool:
    """Of a datatype that neither XML Schema nor an axiom defines, nothing is known."""
    is_defined = isinstance(part, Literal) or spaces.is_known_datatype(part.iri) or part.iri.startswith(XSD)
    return is_defined and spaces.has_usable_facets(part)


def foreign_datatypes(data_range: DataRange) -> Iterator[str]:
    """Those whose values can only be compared by their text."""
    for part in data_range:
        if isinstance(part, Literal) and known_value(part) is None:
            yield part.datatype
        elif isinstance(part, Datatype) and not spaces.is_known_datatype(part.iri):
            yield part.iri


def _ends(region: Region) -> tuple[tuple[_Mark, bool], tuple[_Mark, bool]]:
    """Each with whether it is open."""
    family, _, lower, upper, lower_is_open, upper_is_open = region
    return (
        ((family, 0, 0), True) if lower is None else ((family, 1, lower), lower_is_open),
        ((family, 2, 0), True) if upper is None else ((family, 1, upper), upper_is_open),
    )


class Line:
    """All families of values, one after another. Each value in use has an even rank, and the gaps have the odd ones."""

    def __init__(self, regions: Mapping[int, Region], tested: Collection[int]) -> None:
        self._regions = regions
        ordinary = {node: each for node, each in regions.items() if each.family not in _WITHOUT_RANKS}
        marks = {mark for region in ordinary.values() for mark, _ in _ends(region)}
        bounds = {
            mark for node, each in ordinary.items() if node in tested or not each.is_point for mark, _ in _ends(each)
        }
        # The encoding rounds these to integers, and then once more to step from one range to the next.
        self._rounded = bounds | set(_integers_beside(bounds))
        self.marks = sorted(marks | self._rounded | set(_integers_beside(self._rounded)))
        self._ranks = {mark: 2 * place for place, mark in enumerate(self.marks, 1)}

    def atoms(self) -> dict[str, Ints]:
        ranks = self._ranks
        up, down = [], []
        for mark in self._rounded:
            family, place, value = mark
            rank = ranks[mark]
            if place == 0:
                up.append((rank + 1, rank + 1))
            elif place == 2:
                down.append((rank - 1, rank - 1))
            elif not isinstance(value, str):
                up += [(rank + gap, ranks[family, 1, spaces.round_up(value, bool(gap))]) for gap in (0, 1)]
                down += [(rank - gap, ranks[family, 1, spaces.round_down(value, bool(gap))]) for gap in (0, 1)]
        points = [
            (rank, spaces.level_of(family, value)) for (family, place, value), rank in ranks.items() if place == 1
        ]
        return {
            "region": ints([(node, *self._span(node), each.level) for node, each in self._regions.items()]),
            "point": ints(points),
            "round_up": ints(sorted(up)),
            "round_down": ints(sorted(down)),
        }

    def region(self, low: int, high: int, level: int) -> Region:
        """The region between two ranks."""
        if low == 1:
            return spaces.EVERYTHING
        (family, start, lower), (_, end, upper) = self.marks[low // 2 - 1], self.marks[(high + 1) // 2 - 1]
        has_lower, has_upper = start == 1, end == 1
        bounds = lower if has_lower else None, upper if has_upper else None
        return Region(family, level, *bounds, has_lower and low % 2 == 1, has_upper and high % 2 == 1)

    def _span(self, node: int) -> tuple[int, int]:
        region = self._regions[node]
        if region.family == spaces.EVERY_FAMILY:
            return 1, 2 * len(self.marks) + 3
        if region.family == spaces.ARBITRARY:
            return -2 * int(region.lower), -2 * int(region.lower)
        (lower, lower_is_open), (upper, upper_is_open) = _ends(region)
        return self._ranks[lower] + lower_is_open, self._ranks[upper] - upper_is_open


_WITHOUT_RANKS = (spaces.EVERY_FAMILY, spaces.ARBITRARY)


def _integers_beside(marks: Iterable[_Mark]) -> Iterator[_Mark]:
    for family, place, value in marks:
        if place == 1 and not isinstance(value, str):
            for rounding in (spaces.round_up, spaces.round_down):
                yield from ((family, 1, rounding(value, is_open)) for is_open in (False, True))
