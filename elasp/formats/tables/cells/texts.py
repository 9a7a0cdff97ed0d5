"""A column of text as its distinct values and a code for each cell, so that no work is done for each cell."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from elasp.common.arrays import Flags, Ints, ints, numbered

Chosen: TypeAlias = Ints | Flags | slice


@dataclass(eq=False)
class Texts:
    """Cell `i` is `values[codes[i]]`. No value repeats, but one may be out of use."""

    values: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: Sequence[str]) -> Texts:
        values = list(dict.fromkeys(cells))
        if len(values) == len(cells):
            return cls(values, np.arange(len(values), dtype=np.int32))
        places = dict(zip(values, range(len(values)), strict=True))
        return cls(values, np.fromiter(map(places.__getitem__, cells), np.int32, len(cells)))

    @classmethod
    def blank(cls, length: int) -> Texts:
        return cls([""], np.zeros(length, np.int32))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, place: int) -> str:
        return self.values[int(self.codes[place])]

    def __add__(self, other: Texts) -> Texts:
        both = Texts.of(self.values + other.values)
        return Texts(both.values, np.concatenate([self.codes, both.codes[len(self.values) :][other.codes]]))

    def cells(self) -> list[str]:
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def take(self, chosen: Chosen) -> Texts:
        return Texts(self.values, self.codes[chosen])

    def where(self, test: Callable[[str], object]) -> Flags:
        passes = np.fromiter(map(bool, map(test, self.values)), bool, len(self.values))
        return passes[self.codes] if 0 < passes.sum() < len(passes) else np.full(len(self), passes.any())

    def respelled(self, values: list[str]) -> Texts:
        """With another text for each value. Several may become one."""
        if values == self.values:
            return self
        merged = Texts.of(values)
        return Texts(merged.values, self.codes if len(merged.values) == len(values) else merged.codes[self.codes])

    def otherwise(self, is_kept: Flags, other: Texts) -> Texts:
        """Each cell is its own where it `is_kept`, and else the other's."""
        if is_kept.all():
            return self
        return (self + other).take(ints(np.arange(len(self)) + len(self) * ~is_kept))

    def compact(self) -> Texts:
        """With only the values in use, in the order of their first cells."""
        # Where no code is more than one above all before it, they are in that order already.
        highest = np.maximum.accumulate(self.codes)
        if len(self) and np.diff(highest).max(initial=0) <= 1 and (start := int(self.codes.min())) == highest[0]:
            return Texts(self.values[start : highest[-1] + 1], self.codes - start)
        used, codes = numbered(self.codes)
        firsts = np.full(len(used), len(codes), np.int32)
        np.minimum.at(firsts, codes, np.arange(len(codes), dtype=np.int32))
        if (firsts[1:] < firsts[:-1]).any():
            order = np.argsort(firsts)
            used, codes = used[order], ints(np.argsort(order))[codes]
        return Texts(list(map(self.values.__getitem__, used.tolist())), codes)

    def counts(self) -> list[int]:
        """How many cells have each value."""
        counts: list[int] = np.bincount(self.codes, minlength=len(self.values)).tolist()
        return counts

    def groups(self) -> dict[str, Ints]:
        """The places of each value in use."""
        texts = self.compact()
        places = np.split(ints(np.argsort(texts.codes, kind="stable")), np.cumsum(texts.counts())[:-1])
        return dict(zip(texts.values, places, strict=False))
