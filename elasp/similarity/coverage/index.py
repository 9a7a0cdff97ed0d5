"""Which individuals satisfy `p some B`, for a path of roles p and a name B."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.common.arrays import Flags, Floats, Ints, gather, ints, offsets, owners_of
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.model import Model, Rooted
from elasp.models.reasoner import Reasoner

Path: TypeAlias = tuple[int, ...]

_INDIVIDUALS_AT_ONCE = 2000


class Graph:
    """A model, arranged for work on all of its elements at once."""

    def __init__(self, rooted: Rooted) -> None:
        self.rooted = rooted
        self.size = rooted.model.size
        self._links: dict[int, tuple[Ints, Ints, Ints]] = {}
        self._holders: tuple[Ints, Ints] | None = None

    def holders(self, name: int) -> Ints | slice:
        """The elements that have the name."""
        if name == THING_NUMBER:
            return slice(None)
        if self._holders is None:
            model = self.rooted.model
            self._holders = (
                offsets(model.names, 0),
                owners_of(model.name_starts)[np.argsort(model.names, kind="stable")],
            )
        starts, elements = self._holders
        return elements[starts[name] : starts[name + 1]] if name + 1 < len(starts) else ints([])

    def best_successor(self, role: int, values: Any) -> Any:
        """For each element, the greatest of its successors' values, or zero."""
        if role not in self._links:
            model = self.rooted.model
            chosen = model.roles == role
            owners, starts = np.unique(owners_of(model.edge_starts)[chosen], return_index=True)
            self._links[role] = owners, ints(starts), model.targets[chosen]
        sources, firsts, targets = self._links[role]
        best = np.zeros_like(values)
        best[sources] = np.maximum.reduceat(values[targets], firsts)
        return best

    def count(self, path: Path, elements: Ints | slice) -> int:
        """How many roots have a path to one of the elements."""
        leads: Flags = np.zeros(self.size, bool)
        leads[elements] = True
        for role in reversed(path):
            leads = self.best_successor(role, leads)
        return int(leads[self.rooted.roots].sum())


class Index:
    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._postings: dict[Path, tuple[list[int], Ints]] = {}
        self._counts: dict[tuple[Path, int], int] = {}
        self._breadths: dict[int, Ints] = {}
        self._graphs: list[Graph] = []
        self._information: dict[Path, dict[int, float]] = {}
        self._discounts: tuple[object, tuple[Ints, float, Floats]] | None = None

    def graph(self, rooted: Rooted) -> Graph:
        """The latest few are kept."""
        found = next((each for each in self._graphs if each.rooted is rooted), None) or Graph(rooted)
        self._graphs = [found, *(each for each in self._graphs[:3] if each is not found)]
        return found

    def _postings_of(self, path: Path) -> tuple[list[int], Ints]:
        if path not in self._postings:
            reasoner = self._reasoner
            model, size = reasoner.model_of_individuals(), len(reasoner.base.kinds)
            if path and path[0] >= size:  # a new name
                return [0] * (size + 1), ints([])
            stored = reasoner.cached(f"coverage {path[0] if path else 'types'}", lambda _: _invert(model, path, size))
            # numpy indexes three times as fast with its own index type.
            self._postings[path] = stored["starts"].tolist(), stored["individuals"].astype(np.intp)
        return self._postings[path]

    def holders(self, path: Path, name: int) -> Ints:
        """Places among the individuals. The path has at most one role, and the name is one of the usual model."""
        starts, individuals = self._postings_of(path)
        return individuals[starts[name] : starts[name + 1]] if name + 1 < len(starts) else ints([])

    def count(self, path: Path, name: int) -> int:
        if len(path) < 2:
            return len(self.holders(path, name))
        if (path, name) not in self._counts:
            graph = self.graph(self._reasoner.model_of_individuals())
            self._counts[path, name] = graph.count(path, graph.holders(name))
        return self._counts[path, name]

    def information(self, count: int) -> float:
        return math.log(max(1, len(self._reasoner.individuals)) / max(1, count))

    def information_of(self, path: Path, names: list[int]) -> list[float]:
        """For names of the usual model."""
        known = self._information.setdefault(path, {})
        for name in names:
            if name not in known:
                known[name] = self.information(self.count(path, name))
        return list(map(known.__getitem__, names))

    def discounts(self, roles: frozenset[int], penalty: float) -> tuple[Ints, float, Floats]:
        """Each individual's breadth under the roles, the mean, and each one's factor. The latest are kept."""
        latest = self._discounts
        if latest is None or latest[0] != (roles, penalty):
            breadths = sum(map(self.breadth, roles), np.zeros(len(self._reasoner.individuals), np.int32))
            mean = float(breadths.mean())
            self._discounts = latest = (roles, penalty), (breadths, mean, (1 + breadths / (mean or 1)) ** -penalty)
        return latest[1]

    def breadth(self, role: int) -> Ints:
        """For each individual, the number of classes B for which it satisfies `role some B`."""
        if role not in self._breadths:
            starts, individuals = self._postings_of((role,))
            is_class = np.repeat(self._reasoner.base.kinds == Node.CLASS, np.diff(starts))
            self._breadths[role] = ints(np.bincount(individuals[is_class], minlength=len(self._reasoner.individuals)))
        return self._breadths[role]


def _ends(model: Model, elements: Ints, path: Path) -> tuple[Ints, Ints]:
    """Where the path leads, and from which of the elements."""
    if not path:
        return elements, ints(range(len(elements)))
    positions, owners = gather(model.edge_starts, elements)
    chosen = model.roles[positions] == path[0]
    return model.targets[positions[chosen]], owners[chosen]


def _invert(individuals: Rooted, path: Path, size: int) -> dict[str, Any]:
    model, total = individuals.model, max(1, len(individuals.roots))
    pairs = [np.zeros(0, np.int64)]
    for start in range(0, len(individuals.roots), _INDIVIDUALS_AT_ONCE):
        ends, owners = _ends(model, individuals.roots[start : start + _INDIVIDUALS_AT_ONCE], path)
        positions, places = gather(model.name_starts, ends)
        names = np.concatenate([model.names[positions], np.full(len(ends), THING_NUMBER)]).astype(np.int64)
        keys = np.sort(names * total + start + np.concatenate([owners[places], owners]))
        pairs.append(keys[np.diff(keys, prepend=-1) != 0])
    keys = np.sort(np.concatenate(pairs))
    return {"starts": offsets(ints(keys // total), size), "individuals": ints(keys % total)}
