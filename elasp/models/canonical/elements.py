"""Works on many elements of a model at once, by following one role or property from all of them."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, gather, ints, matches, numbered, offsets, places_among, starts_run
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.values.numbers import is_number_range
from elasp.logic.values.regions import Regions
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.model import Rooted

# Up to this many elements, new steps are quicker than those of all, whose ends are many.
_FEW = 30


class Step:
    """Leads from each of some elements to any number of ends. Work is done once for each end, and then gathered."""

    def __init__(self, size: int, sources: Ints, codes: Ints, ends: int) -> None:
        """`sources[i]`, of `size` elements and in order, leads to the end `codes[i]`."""
        self.size, self.sources, self.codes, self.ends = size, sources, codes, ends
        self.is_single = bool(starts_run(sources).all())

    @functools.cached_property
    def _dense(self) -> Any:
        """By source. numpy gathers much faster with its own index type."""
        codes = np.full(self.size, self.ends, np.intp)
        codes[self.sources] = self.codes
        return codes

    @functools.cached_property
    def _runs(self) -> tuple[Any, Any, Any]:
        firsts = np.flatnonzero(starts_run(self.sources))
        return self.sources[firsts].astype(np.intp), firsts, self.codes.astype(np.intp)

    def best(self, by_end: Any, otherwise: Any = 0) -> Any:
        """For each source, the greatest value among its ends."""
        return self._reduced(np.maximum, by_end, otherwise)

    def least(self, by_end: Any, otherwise: Any) -> Any:
        return self._reduced(np.minimum, by_end, otherwise)

    def _reduced(self, choose: np.ufunc, by_end: Any, otherwise: Any) -> Any:
        if self.is_single:
            return np.append(by_end, by_end.dtype.type(otherwise)).take(self._dense, mode="clip")
        sources, firsts, codes = self._runs
        best = np.full(self.size, otherwise, by_end.dtype)
        best[sources] = choose.reduceat(by_end.take(codes, mode="clip"), firsts)
        return best

    def best_at(self, places: Ints, by_end: Any, otherwise: Any = 0) -> Any:
        """`best` for only some of the sources."""
        if self.is_single:
            return np.append(by_end, by_end.dtype.type(otherwise)).take(self._dense.take(places), mode="clip")
        return self.among(places).best(by_end, otherwise)

    @functools.cached_property
    def sharers(self) -> Ints:
        """How many sources lead to each end."""
        return ints(np.bincount(self.codes, minlength=self.ends))

    def among(self, places: Ints) -> Step:
        """From only some of the sources, to the same ends."""
        if self.is_single:
            kept = ints(np.flatnonzero((codes := self._dense.take(places)) < self.ends))
            return Step(len(places), kept, codes[kept], self.ends)
        positions, sources = gather(self._starts, places)
        return Step(len(places), sources, self.codes[positions], self.ends)

    @functools.cached_property
    def _starts(self) -> Ints:
        return offsets(self.sources, self.size)


class Elements:
    """Some elements of a model, distinct and in order. It keeps the steps that have been taken from them."""

    def __init__(self, rooted: Rooted, members: Ints) -> None:
        self.rooted, self.members = rooted, members
        self._is_run = bool(len(members)) and members[-1] - members[0] == len(members) - 1
        self._after: dict[int, tuple[Step, Elements]] = {}
        self._values: dict[int, tuple[Step, Regions]] = {}

    def __len__(self) -> int:
        return len(self.members)

    def _entries(self, owners: Ints) -> tuple[Ints | slice, Ints]:
        """The positions of the members among the sorted owners, and for each the member's place."""
        if not self._is_run:
            return matches(owners, self.members)
        span = slice(*owners.searchsorted(ints([self.members[0], self.members[-1] + 1])).tolist())
        return span, owners[span] - self.members[0]

    def _step(self, owners: Ints, ends: Ints) -> tuple[Step, Ints]:
        positions, sources = self._entries(owners)
        reached, codes = numbered(ends[positions])
        return Step(len(self), sources, codes, len(reached)), ints(reached)

    def after(self, role: int) -> tuple[Step, Elements]:
        """The successors under a role, as `Rooted.role_of` numbers it."""
        if role not in self._after:
            step, reached = self._step(*self.rooted.links(role))
            self._after[role] = step, Elements(self.rooted, reached)
        return self._after[role]

    def values(self, data_property: int) -> tuple[Step, Regions]:
        if data_property not in self._values:
            held = self.rooted.values.under(data_property)
            step, used = self._step(held.elements, held.places)
            self._values[data_property] = step, held.regions.among(used)
        return self._values[data_property]

    def among(self, places: Ints) -> Elements:
        """Those at some places, which are distinct and in order."""
        if len(places) == len(self):
            return self
        return _Some(self, places) if len(places) > _FEW else Elements(self.rooted, self.members[places])

    def holding(self, name: int, extension: Extension) -> Ints | slice:
        """The places of the members that have the name."""
        if name == THING_NUMBER:
            return slice(None)
        holders = self.rooted.holders(name, extension)
        if self._is_run:
            return self._entries(holders)[1]
        if len(holders) < len(self):
            places, is_member = places_among(self.members, holders)
            return places[is_member]
        return ints(np.flatnonzero(places_among(holders, self.members)[1]))

    def satisfy(self, concept: Concept, extension: Extension) -> Flags:
        """Here `not C` means not known to be a C. The values that the concept names must be known to the model."""
        holds: Flags
        if isinstance(concept, (co.And, co.Or)):
            join = np.logical_and if isinstance(concept, co.And) else np.logical_or
            holds = self.satisfy(concept.operands[0], extension)
            for operand in concept.operands[1:]:
                join(holds, self.satisfy(operand, extension), out=holds)
        elif isinstance(concept, co.Not):
            holds = ~self.satisfy(concept.operand, extension)
        elif isinstance(concept, co.DataSome) and is_number_range(concept):
            step, regions = self.values(extension.name(Kind.DATA_PROPERTY, concept.property))
            holds = step.best(regions.inside(extension.region_of(concept)))
        elif isinstance(concept, co.Some):
            step, ends = self.after(self.rooted.role_of(concept.role, extension))
            holds = step.best(ends.satisfy(concept.filler, extension)) if len(ends) else np.zeros(len(self), bool)
        else:
            holds = np.zeros(len(self), bool)
            holds[self.holding(THING_NUMBER if concept == THING else extension.tested(concept), extension)] = True
        return holds


class _Some(Elements):
    """They take the steps that are kept for all."""

    def __init__(self, everyone: Elements, places: Ints) -> None:
        super().__init__(everyone.rooted, everyone.members[places])
        self._everyone, self._places = everyone, places

    def after(self, role: int) -> tuple[Step, Elements]:
        step, ends = self._everyone.after(role)
        return step.among(self._places), ends

    def values(self, data_property: int) -> tuple[Step, Regions]:
        step, regions = self._everyone.values(data_property)
        return step.among(self._places), regions


def satisfy(rooted: Rooted, elements: Ints, concept: Concept, extension: Extension) -> Flags:
    """One flag for each of `elements`."""
    if not len(elements):
        return np.zeros(0, bool)
    members, places = numbered(elements)
    return Elements(rooted, ints(members)).satisfy(concept, extension)[places]
