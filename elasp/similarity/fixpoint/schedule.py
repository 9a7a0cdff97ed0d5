"""Works out which pairs of elements a score depends on, and in which order to compute them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from elasp.common.arrays import Floats, Ints, distinct, ints, numbered
from elasp.common.graphs import components
from elasp.common.kept import Kept
from elasp.models.canonical.model import Model
from elasp.similarity.fixpoint.kernels.layout import Positions, Weighting

_REMEMBERED_ELEMENTS = 10_000_000
_STEPS_PER_PAIR = 20


@dataclass(eq=False)
class ColumnSet:
    """Elements of the right model, sorted, with how many names and edges they have."""

    elements: Ints
    names: int
    edges: int
    most_features: int
    # For `leaves.py`: which of the elements have each name.
    postings: tuple[Ints, Ints, Ints] | None = None
    # It names the set without keeping it alive.
    serial: object = field(default_factory=object)

    @property
    def width(self) -> int:
        return int(self.elements[-1] - self.elements[0]) + 1 if len(self.elements) else 0


class ColumnSets:
    """What a query element must be compared with depends only on the roles that lead to it. So few sets arise,
    and the same ones in query after query."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._by_content: dict[bytes, ColumnSet] = {}
        self._derived: dict[object, ColumnSet] = {}
        self._remembered = 0
        self._latest: tuple[Ints, ColumnSet, Positions] | None = None
        # For `leaves.py`: the scores of the leaves of earlier queries.
        self.leaf_scores: Kept[Floats] = Kept()

    def of(self, elements: Ints) -> ColumnSet:
        """`elements` are sorted and distinct."""
        elements = ints(elements)
        found = self._by_content.get(key := elements.tobytes())
        if found is None:
            self._remembered += len(elements) + 100
            if self._remembered > _REMEMBERED_ELEMENTS:
                self._by_content, self._derived, self._remembered = {}, {}, 0
            names, edges = (
                starts[elements + 1] - starts[elements] for starts in (self.model.name_starts, self.model.edge_starts)
            )
            found = ColumnSet(elements, int(names.sum()), int(edges.sum()), int((names + edges).max(initial=0)))
            self._by_content[key] = found
        return found

    def numbered(self, elements: Ints) -> tuple[ColumnSet, Positions]:
        """The set of any elements, and each one's place in it. Query after query has the same candidates."""
        latest = self._latest
        if latest is None or not np.array_equal(latest[0], elements):
            columns, places = numbered(elements)
            latest = self._latest = elements, self.of(columns), places.astype(np.int64)
        return latest[1:]

    def after(self, columns: ColumnSet, roles: tuple[int, ...]) -> ColumnSet:
        found = self._derived.get((columns, roles))
        if found is None:
            found = self._derived[columns, roles] = self.of(self.model.successors(columns.elements, roles))
        return found

    def union(self, sets: frozenset[ColumnSet]) -> ColumnSet:
        found = next(iter(sets)) if len(sets) == 1 else self._derived.get(sets)
        if found is None:
            found = self._derived[sets] = self.of(distinct(np.concatenate([each.elements for each in sets])))
        return found


@dataclass
class Block:
    """Elements of the left model that are compared with the same columns."""

    elements: Ints
    columns: ColumnSet
    cells: Positions
    is_cycle: bool
    steps: int


@dataclass
class Schedule:
    # Each level needs only those before it. The last is the roots' block alone.
    levels: list[list[Block]] = field(default_factory=list)
    row_starts: Positions = field(default_factory=lambda: np.zeros(0, np.int64))
    cells: int = 0
    # The longest side and the largest area of any pair's matrix.
    side: int = 1
    area: int = 1

    def block(self, left: Model, elements: Ints, columns: ColumnSet, is_cycle: bool) -> Block:
        """Reserves the block's rows in the table."""
        first = int(columns.elements[0]) if columns.width else 0
        cells = self.cells - first + columns.width * np.arange(len(elements), dtype=np.int64)
        self.cells += columns.width * len(elements)
        edges = left.edge_starts[elements + 1] - left.edge_starts[elements]
        rows = int((edges + left.name_starts[elements + 1] - left.name_starts[elements]).max(initial=0))
        self.side = max(self.side, rows, columns.most_features)
        self.area = max(self.area, rows * columns.most_features)
        steps = len(elements) * (columns.names + _STEPS_PER_PAIR * len(columns.elements))
        return Block(elements, columns, cells, is_cycle, steps + 2 * int(edges.sum()) * columns.edges)

    def for_pairs(self, count: int) -> Schedule:
        """For when only so many of the roots' scores are wanted, which then need one row."""
        (roots,) = self.levels[-1]
        self.cells -= roots.columns.width * (len(roots.elements) - 1)
        roots.steps = roots.steps * count // (len(roots.elements) * len(roots.columns.elements))
        return self


def schedule(left: Model, roots: Ints, sets: ColumnSets, columns: ColumnSet, weighting: Weighting) -> Schedule:
    edges: dict[int, list[tuple[int, int]]] = {}
    alike: dict[int, tuple[int, ...]] = {}
    needs: defaultdict[int, set[ColumnSet]] = defaultdict(set)

    def successors(element: int) -> list[int]:
        edges[element] = left.edges_of(element)
        for role, _ in edges[element]:
            if role not in alike:
                alike[role] = weighting.alike(role)
        return [target for _, target in edges[element]]

    def pass_down(elements: list[int], needed: ColumnSet) -> None:
        for element in elements:
            for role, target in edges[element]:
                needs[target].add(sets.after(needed, alike[role]))

    order = list(components([target for root in roots.tolist() for target in successors(root)], successors))
    pass_down(roots.tolist(), columns)
    planned = []
    for component in reversed(order):
        members = set(component)
        inner = {
            each
            for element in component
            for role, target in edges[element]
            if target in members
            for each in alike[role]
        }
        needed = sets.union(frozenset(each for element in component for each in needs[element]))
        needed = sets.of(sets.model.reachable(needed.elements, tuple(inner))) if inner else needed
        pass_down(component, needed)
        planned.append((component, needed, bool(inner)))

    heights: dict[int, int] = {}
    grouped: defaultdict[int, dict[tuple[ColumnSet, int], list[int]]] = defaultdict(dict)
    for component, needed, is_cycle in reversed(planned):
        if needed.width:
            below = (heights.get(target, -1) for element in component for _, target in edges[element])
            height = 1 + max(below, default=-1)
            heights.update(dict.fromkeys(component, height))
            grouped[height].setdefault((needed, component[0] if is_cycle else -1), []).extend(reversed(component))
    result = Schedule(row_starts=np.zeros(left.size, np.int64))
    for height in sorted(grouped):
        level = [
            result.block(left, ints(elements), needed, cycle >= 0)
            for (needed, cycle), elements in grouped[height].items()
        ]
        for block in level:
            result.row_starts[block.elements] = block.cells
        result.levels.append(level)
    result.levels.append([result.block(left, roots, columns, False)])
    return result
