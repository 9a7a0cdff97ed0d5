"""Description trees with shared structure, and subsumption and least common subsumers between them."""

from __future__ import annotations

import hashlib
import weakref
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from elasp.errors import LimitError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING
from elasp.logic.printing import show

Edge: TypeAlias = "tuple[str, Tree]"

MAX_STEPS = 2_000_000
_STEPS_PER_TREE = 40


@dataclass(frozen=True, eq=False, slots=True, weakref_slot=True)
class Tree:
    """Made by `tree`, so that equal trees are one object. A label is a name, a negated name or a value."""

    labels: frozenset[Concept]
    some: tuple[Edge, ...]
    only: tuple[Edge, ...]
    height: int
    # Orders trees the same way in every run.
    key: bytes

    def __reduce__(self) -> tuple[object, ...]:
        return tree, (self.labels, self.some, self.only)

    def __repr__(self) -> str:
        return f"<Tree {self.key.hex()}>"


_trees: weakref.WeakValueDictionary[bytes, Tree] = weakref.WeakValueDictionary()


def label_key(label: Concept) -> str:
    """Data values read best after the classes."""
    return (
        label if isinstance(label, str) else ("\U0010ffff" if isinstance(label, co.DataValue) else "\0") + show(label)
    )


def tree(labels: Iterable[Concept] = (), some: Iterable[Edge] = (), only: Iterable[Edge] = ()) -> Tree:
    label_set = frozenset(labels)
    edges = [tuple(sorted(set(each), key=lambda edge: (edge[0], edge[1].key))) for each in (some, only)]
    content = (
        sorted(map(label_key, label_set)),
        [[(role, child.key) for role, child in each] for each in edges],
    )
    key = hashlib.blake2b(ascii(content).encode(), digest_size=16).digest()
    height = 1 + max((child.height for each in edges for _, child in each), default=-1)
    co.make_room(height)
    return _trees.setdefault(key, Tree(label_set, edges[0], edges[1], height, key))


TOP = tree()
BOTTOM = tree([NOTHING])


def to_concept(root: Tree, trim: Callable[[Tree], Tree], made: dict[Tree, Concept]) -> Concept:
    """`trim` leaves out of one node what need not be said. `made` keeps the results for further calls."""
    if root not in made:
        node = trim(root)
        parts = sorted(node.labels, key=label_key)
        parts += [co.Some(role, to_concept(child, trim, made)) for role, child in node.some]
        parts += [co.Only(role, to_concept(child, trim, made)) for role, child in node.only]
        made[root] = co.conjunction(parts)
    return made[root]


class TreeAlgebra:
    """`super_roles` gives each role that has some, with itself among them."""

    def __init__(self, super_roles: Mapping[str, frozenset[str]] | None = None) -> None:
        self._super_roles = super_roles or {}
        self._subsumes: dict[tuple[Tree, Tree], bool] = {}
        self._common: dict[tuple[Tree, Tree], Tree] = {}
        self.steps = 0

    def spend(self, steps: int = _STEPS_PER_TREE) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise LimitError(f"working out the concept takes more than the limit of {MAX_STEPS:,} steps")

    def above(self, role: str) -> frozenset[str]:
        return self._super_roles.get(role) or frozenset([role])

    def is_sub_role(self, role: str, other: str) -> bool:
        return role == other or other in self._super_roles.get(role, ())

    def subsumes(self, general: Tree, specific: Tree) -> bool:
        if general is specific or specific is BOTTOM:
            return True
        if not general.labels <= specific.labels:
            return False
        if not (general.some or general.only):
            return True
        known = self._subsumes.get((general, specific))
        if known is None:
            self.spend(4 + len(general.some) * len(specific.some))
            known = self._subsumes[general, specific] = all(
                any(self.some_implies(other, edge) for other in specific.some) for edge in general.some
            ) and all(any(self.only_implies(other, edge) for other in specific.only) for edge in general.only)
        return known

    def some_implies(self, edge: Edge, other: Edge) -> bool:
        return self.is_sub_role(edge[0], other[0]) and self.subsumes(other[1], edge[1])

    def only_implies(self, edge: Edge, other: Edge) -> bool:
        return self.is_sub_role(other[0], edge[0]) and self.subsumes(other[1], edge[1])

    def strongest(self, edges: Iterable[Edge], implies: Callable[[Edge, Edge], bool] | None = None) -> list[Edge]:
        """The edges that no other implies."""
        implies = implies or self.some_implies
        kept: list[Edge] = []
        for edge in sorted(set(edges), key=lambda each: (-len(each[1].labels), each[0], each[1].key)):
            self.spend(1 + len(kept) // 2)
            if not any(implies(other, edge) for other in kept):
                kept = [other for other in kept if not implies(edge, other)]
                kept.append(edge)
        return kept

    def least_common_subsumer(self, first: Tree, second: Tree) -> Tree:
        """The product of the two trees."""
        if first is BOTTOM or second is BOTTOM:
            return second if first is BOTTOM else first
        found = self._common.get((first, second))
        if found is None:
            self.spend(_STEPS_PER_TREE // 2 + len(first.some) * len(second.some) // 2)
            some = [
                (role, self.least_common_subsumer(child, other_child))
                for own_role, child in first.some
                for other_role, other_child in second.some
                for role in self.above(own_role) & self.above(other_role)
            ]
            found = tree(first.labels & second.labels, self.strongest(some), self.common_only_edges(first, second))
            self._common[first, second] = found
        return found

    def common_only_edges(self, first: Tree, second: Tree) -> list[Edge]:
        """Trees of canonical models have none."""
        return []
