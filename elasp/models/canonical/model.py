"""A canonical model in normal form, as arrays."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, distinct, gather, ints, offsets, owners_of, places_among
from elasp.logic.names import Kind
from elasp.models.canonical.values import Values

# From one element in this many, a pass over all edges is quicker than gathering and sorting theirs.
_SHARE_WORTH_A_MASK = 8


class Model(NamedTuple):
    """Elements are numbered from 0. Names and roles keep their node numbers."""

    # The node that each element was made for.
    nodes: Ints
    # CN(e) is `names[name_starts[e] : name_starts[e + 1]]`.
    name_starts: Ints
    names: Ints
    # SC(e) is the same range of `roles` and `targets`, sorted by role.
    edge_starts: Ints
    roles: Ints
    targets: Ints

    @property
    def size(self) -> int:
        return len(self.nodes)

    def names_of(self, element: int) -> list[int]:
        names: list[int] = self.names[self.name_starts[element] : self.name_starts[element + 1]].tolist()
        return names

    def edges_of(self, element: int) -> list[tuple[int, int]]:
        span = slice(self.edge_starts[element], self.edge_starts[element + 1])
        return list(zip(self.roles[span].tolist(), self.targets[span].tolist(), strict=True))

    def name_rows(self) -> Ints:
        return np.column_stack([owners_of(self.name_starts), self.names])

    def edge_rows(self) -> Ints:
        return np.column_stack([owners_of(self.edge_starts), self.roles, self.targets])

    def successors(self, elements: Ints, roles: Sequence[int] | None = None) -> Ints:
        """Under the given roles, or under all. Sorted and distinct."""
        if len(elements) * _SHARE_WORTH_A_MASK > self.size:
            is_source, is_target = np.zeros((2, self.size), bool)
            is_source[elements] = True
            edges = np.repeat(is_source, np.diff(self.edge_starts))
            is_target[self.targets[edges if roles is None else edges & np.isin(self.roles, roles)]] = True
            return ints(np.flatnonzero(is_target))
        positions = gather(self.edge_starts, elements)[0]
        if roles is not None:
            positions = positions[np.isin(self.roles[positions], roles)]
        return distinct(self.targets[positions])

    def reachable(self, elements: Ints, roles: Sequence[int] | None = None) -> Ints:
        seen = np.zeros(self.size, bool)
        frontier = distinct(elements)
        while len(frontier):
            seen[frontier] = True
            found = self.successors(frontier, roles)
            frontier = found[~seen[found]]
        return ints(np.flatnonzero(seen))

    def with_names(self, elements: Ints, names: Ints) -> Model:
        """A copy in which each of the elements has one more name."""
        order = np.argsort(elements, kind="stable")
        elements = elements[order]
        is_new = np.zeros(len(self.names) + len(names), bool)
        is_new[self.name_starts[elements + 1] + np.arange(len(elements))] = True
        joined = np.empty(len(is_new), np.int32)
        joined[is_new], joined[~is_new] = names[order], self.names
        return self._replace(name_starts=self.name_starts + offsets(elements, self.size), names=joined)

    def part(self, elements: Ints) -> Model:
        """With each of the elements under its place. They are in order, and lead to no others."""
        (names, name_owners), (edges, edge_owners) = (
            gather(each, elements) for each in (self.name_starts, self.edge_starts)
        )
        name_starts, edge_starts = offsets(name_owners, len(elements)), offsets(edge_owners, len(elements))
        targets = ints(elements.searchsorted(self.targets[edges]))
        return Model(self.nodes[elements], name_starts, self.names[names], edge_starts, self.roles[edges], targets)

    def only_edges(self, kept: Flags) -> Model:
        starts = offsets(owners_of(self.edge_starts)[kept], self.size)
        return self._replace(edge_starts=starts, roles=self.roles[kept], targets=self.targets[kept])


class Rooted:
    """A model with the elements of the concepts or individuals that it was made for."""

    def __init__(self, model: Model, roots: Ints, values: Values | None = None) -> None:
        self.model, self.roots, self.values = model, roots, values or Values({})
        self._links: dict[int, tuple[Ints, Ints]] = {}

    def role_of(self, name: str, extension: Extension) -> int:
        return extension.name(Kind.ROLE, name)

    def links(self, role: int) -> tuple[Ints, Ints]:
        """The sources, in order, and the targets of a role's edges."""
        if role not in self._links:
            self._links[role] = self._find_links(role)
        return self._links[role]

    def _find_links(self, role: int) -> tuple[Ints, Ints]:
        edges = np.flatnonzero(self.model.roles == role)
        return self._sources[edges], self.model.targets[edges]

    @functools.cached_property
    def _sources(self) -> Ints:
        return owners_of(self.model.edge_starts)

    @functools.cached_property
    def _by_name(self) -> tuple[Ints, Ints]:
        keys = np.sort(self.model.names.astype(np.int64) << 32 | owners_of(self.model.name_starts))
        return ints(keys >> 32), ints(keys & 0xFFFF_FFFF)

    def holders(self, name: int, extension: Extension) -> Ints:
        """The elements that have the name, in order."""
        names, elements = self._by_name
        return elements[slice(*names.searchsorted(ints([name, name + 1])).tolist())]


def assemble(nodes: Ints, names: Ints, edges: Ints) -> Model:
    """From rows of `(element, name)` and `(element, role, element)`."""
    names = names[np.lexsort((names[:, 1], names[:, 0]))]
    edges = edges[np.lexsort((edges[:, 2], edges[:, 1], edges[:, 0]))]
    return Model(
        ints(nodes),
        offsets(names[:, 0], len(nodes)),
        ints(names[:, 1]),
        offsets(edges[:, 0], len(nodes)),
        ints(edges[:, 1]),
        ints(edges[:, 2]),
    )


def from_atoms(roots: Ints, names: Ints, edges: Ints) -> tuple[Model, Ints]:
    """From rows that speak of nodes. Also gives the roots' elements."""
    nodes = distinct(np.concatenate([roots, edges[:, 0], edges[:, 2]]))
    owners, is_used = places_among(nodes, names[:, 0])
    sources, targets = nodes.searchsorted(edges[:, 0]), nodes.searchsorted(edges[:, 2])
    order = scoring_order(nodes, ints(sources), edges[:, 1], ints(targets))
    element = np.argsort(order)
    model = assemble(
        nodes[order],
        ints(np.column_stack([element[owners], names[:, 1]])[is_used]),
        ints(np.column_stack([element[sources], edges[:, 1], element[targets]])),
    )
    return model, ints(element[np.searchsorted(nodes, roots)])


def scoring_order(nodes: Ints, sources: Ints, roles: Ints, targets: Ints) -> Ints:
    """Scoring keeps a run of columns for each query element, so elements that are needed together go together."""
    entry_role = np.full(len(nodes), np.iinfo(np.int32).max, np.int32)
    np.minimum.at(entry_role, targets, roles)
    is_target, is_shallow = np.zeros(len(nodes), bool), np.ones(len(nodes), bool)
    is_target[targets] = True
    is_shallow[targets[is_target[sources]]] = False
    return ints(np.lexsort((nodes, entry_role, is_shallow)))


def side_by_side(models: Sequence[Model]) -> tuple[Model, list[int]]:
    """The disjoint union, and by how much each model's elements have moved."""
    shifts = np.cumsum([0, *(model.size for model in models[:-1])]).tolist()
    pairs = list(zip(models, shifts, strict=True))
    names = np.concatenate([model.name_rows() + ints([shift, 0]) for model, shift in pairs])
    edges = np.concatenate([model.edge_rows() + ints([shift, 0, shift]) for model, shift in pairs])
    return assemble(np.concatenate([model.nodes for model in models]), names, edges), shifts
