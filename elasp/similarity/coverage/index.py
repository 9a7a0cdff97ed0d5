"""Which individuals satisfy `p some B`, for a path of roles p and a name B."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Floats, Ints, gather, ints, offsets, starts_run
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.elements import Elements, Step
from elasp.models.reasoner import Reasoner

# Roles, as `Individuals.role_of` numbers them.
Path: TypeAlias = tuple[int, ...]

_LINKS_AT_ONCE = 50_000


@dataclass
class Discounts:
    """By individual."""

    breadths: Ints
    mean: float
    factors: Floats

    @functools.cached_property
    def usual(self) -> tuple[float, Ints]:
        """A factor that few exceed, and those few."""
        factor = float(np.quantile(self.factors, 0.75))
        return factor, ints(np.flatnonzero(self.factors > factor))


class Index:
    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self.individuals = reasoner.model_of_individuals()
        self._postings: dict[Path, tuple[Ints, Ints]] = {}
        self._sharers: dict[tuple[Step, ...], Floats] = {}
        self._breadths: dict[int, Ints] = {}
        self._information: dict[Path, dict[int, float]] = {}
        self._discounts: tuple[object, Discounts] | None = None

    def follow(self, path: Path) -> tuple[tuple[Step, ...], Elements]:
        """From all individuals."""
        steps, elements = [], self.individuals.everyone
        for role in path:
            step, elements = elements.after(role)
            steps.append(step)
        return tuple(steps), elements

    def has_postings(self, path: Path) -> bool:
        """Where an individual has many successors, a list of each name's holders is quicker than a pass over all."""
        return len(path) == 1 and not self.follow(path)[0][0].is_single

    def _postings_of(self, path: Path) -> tuple[Ints, Ints]:
        if path not in self._postings:
            ((step,), ends), size = self.follow(path), len(self._reasoner.base.kinds)
            stored = self._reasoner.cached(f"coverage {path[0]}", lambda _: _invert(step, ends, size))
            # numpy indexes three times as fast with its own index type.
            self._postings[path] = stored["starts"], stored["individuals"].astype(np.intp)
        return self._postings[path]

    def holders(self, path: Path, name: int) -> Ints:
        """Places among the individuals. The path `has_postings`, and the name is one of the model."""
        starts, individuals = self._postings_of(path)
        return individuals[starts.data[name] : starts.data[name + 1]] if name + 1 < len(starts) else ints([])

    def count(self, steps: tuple[Step, ...], ends: Flags) -> int:
        """How many individuals the steps lead from to one of the flagged ends."""
        while not all(step.is_single for step in steps):
            steps, ends = steps[:-1], steps[-1].best(ends)
        return int(self._sharers_of(steps)[ends].sum() if steps else np.count_nonzero(ends))

    def _sharers_of(self, steps: tuple[Step, ...]) -> Floats:
        """How many individuals lead to each end, where each leads to one at most."""
        if steps not in self._sharers:
            weights = self._sharers_of(steps[:-1])[steps[-1].sources] if len(steps) > 1 else None
            self._sharers[steps] = np.bincount(steps[-1].codes, weights, steps[-1].ends).astype(float)
        return self._sharers[steps]

    def count_of_name(self, path: Path, name: int, extension: Extension) -> int:
        steps, elements = self.follow(path)
        has_it = np.zeros(len(elements), bool)
        has_it[elements.holding(name, extension)] = True
        return self.count(steps, has_it)

    def information(self, count: int) -> float:
        return math.log(max(1, len(self._reasoner.individuals)) / max(1, count))

    def information_of(self, path: Path, names: list[int], extension: Extension) -> list[float]:
        """For names of the model."""
        known = self._information.setdefault(path, {})
        for name in names:
            if name not in known:
                count = (
                    len(self.holders(path, name))
                    if self.has_postings(path)
                    else self.count_of_name(path, name, extension)
                )
                known[name] = self.information(count)
        return list(map(known.__getitem__, names))

    def information_under(self, role: int, names: Ints) -> Floats:
        """For very many names of the model."""
        counts = np.diff(self._postings_of((role,))[0])[names]
        information: Floats = np.log(max(1, len(self._reasoner.individuals)) / np.maximum(1, counts))
        return information

    def discounts(self, roles: frozenset[int], penalty: float) -> Discounts:
        """For breadth under the roles. The latest are kept."""
        latest = self._discounts
        if latest is None or latest[0] != (roles, penalty):
            breadths = sum(map(self.breadth, roles), np.zeros(len(self._reasoner.individuals), np.int32))
            mean = float(breadths.mean())
            factors = (1 + breadths / (mean or 1)) ** -penalty
            self._discounts = latest = (roles, penalty), Discounts(breadths, mean, factors)
        return latest[1]

    def breadth(self, role: int) -> Ints:
        """For each individual, the number of classes B for which it satisfies `role some B`."""
        if role not in self._breadths:
            (step,), ends = self.follow((role,))
            is_class, model = self._reasoner.base.kinds == Node.CLASS, self.individuals.model
            if step.is_single:
                positions, owners = gather(model.name_starts, ends.members)
                found = step.best(np.bincount(owners[is_class[model.names[positions]]], minlength=len(ends)))
            else:
                starts, individuals = self._postings_of((role,))
                found = np.bincount(individuals[np.repeat(is_class, np.diff(starts))], minlength=step.size)
            self._breadths[role] = ints(found)
        return self._breadths[role]


def _invert(step: Step, ends: Elements, size: int) -> dict[str, Any]:
    model, pairs = ends.rooted.model, [np.zeros(0, np.int64)]
    for start in range(0, len(step.sources), _LINKS_AT_ONCE):
        owners, codes = (each[start : start + _LINKS_AT_ONCE] for each in (step.sources, step.codes))
        positions, places = gather(model.name_starts, ends.members[codes])
        names = np.concatenate([model.names[positions], np.full(len(owners), THING_NUMBER)]).astype(np.int64)
        keys = np.sort(names << 32 | np.concatenate([owners[places], owners]))
        pairs.append(keys[starts_run(keys)])
    keys = np.sort(np.concatenate(pairs))
    keys = keys[starts_run(keys)]
    return {"starts": offsets(ints(keys >> 32), size), "individuals": ints(keys & 0xFFFF_FFFF)}
