"""The rows of a file as columns of trimmed text, before anything is known of what they mean."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.formats.tables.cells.texts import Chosen, Texts
from elasp.formats.tables.rows import Row


@dataclass(eq=False)
class Grid:
    columns: list[Texts]
    # Of each row: the line that it starts in, and how many cells it has, with the empty ones.
    lines: Ints
    widths: Ints

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Grid:
        columns = itertools.zip_longest(*(cells for _, cells in rows), fillvalue="")
        lines, widths = ints([line for line, _ in rows]), ints([len(cells) for _, cells in rows])
        return cls(list(map(Texts.of, columns)), lines, widths)

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int | None) -> Texts:
        """One that the grid lacks is empty."""
        return self.columns[index] if index is not None and index < len(self.columns) else Texts.blank(len(self))

    @functools.cached_property
    def lengths(self) -> Ints:
        """How many cells each row has, up to the last that holds something."""
        lengths = np.zeros(len(self), np.int32)
        for number in range(len(self.columns), 0, -1):
            if lengths.all():
                break
            lengths[self.columns[number - 1].where(bool) & (lengths == 0)] = number
        return lengths

    def take(self, chosen: Chosen) -> Grid:
        if isinstance(chosen, np.ndarray) and chosen.dtype == bool and chosen.all():
            return self
        return Grid([each.take(chosen) for each in self.columns], self.lines[chosen], self.widths[chosen])

    def below(self, row: int) -> Grid:
        return self.take(slice(row + 1, None))

    def rows(self, most: int) -> list[Row]:
        """The first ones, without the empty cells at their ends."""
        cells = zip(*(each.take(slice(most)).cells() for each in self.columns), strict=True)
        places = zip(self.lines[:most].tolist(), self.lengths[:most].tolist(), cells, strict=True)
        return [(line, list(row[:length])) for line, length, row in places]

    def row(self, place: int) -> list[str]:
        return [each[place] for each in self.columns[: self.lengths[place]]]

    def without_margins(self) -> Grid:
        """Drops the empty columns on both sides."""
        margin = next(index for index, each in enumerate(self.columns) if each.where(bool).any())
        return Grid(self.columns[margin : self.lengths.max()], self.lines, self.widths - margin)

    def merged(self, other: Grid) -> Grid:
        """The rows of both, in the order of their lines."""
        lines = np.concatenate([self.lines, other.lines])
        order = ints(np.argsort(lines, kind="stable"))
        width = max(len(self.columns), len(other.columns))
        columns = [(self.column(index) + other.column(index)).take(order) for index in range(width)]
        return Grid(columns, lines[order], np.concatenate([self.widths, other.widths])[order])
