"""Unravels a canonical model into description trees."""

from __future__ import annotations

from elasp.asp.problems.slicing import Extension
from elasp.common.graphs import components
from elasp.logic.concepts import Nominal, make_room
from elasp.models.canonical.model import Model
from elasp.similarity.trees.algebra import Tree, TreeAlgebra, tree


class Unravelling:
    def __init__(self, model: Model, extension: Extension, algebra: TreeAlgebra) -> None:
        self._model = model
        self._extension = extension
        self._algebra = algebra
        self._whole: dict[int, Tree] = {}
        self._cut: dict[tuple[int, int], Tree] = {}

    def of(self, element: int, depth: int) -> Tree:
        whole = self._whole.get(element)
        if whole is not None and whole.height <= depth:
            return whole
        if (element, depth) in self._cut:
            return self._cut[element, depth]
        make_room(depth)
        self._algebra.spend()
        edges = self._model.edges_of(element)
        labels = map(self._extension.label_of, self._model.names_of(element))
        some = [(self._extension.name_of(role), self.of(target, depth - 1)) for role, target in edges if depth]
        if len(some) == len(edges) and all(
            child is self._whole.get(end) for (_, child), (_, end) in zip(some, edges, strict=True)
        ):
            return self._whole.setdefault(element, tree(labels, some))
        # The model is in normal form, but cutting it off can make siblings comparable.
        return self._cut.setdefault((element, depth), tree(labels, self._algebra.strongest(some)))

    def of_individual(self, element: int, depth: int) -> Tree:
        """Without its own name, which would say everything and describe nothing."""
        own = self.of(element, depth)
        return tree([label for label in own.labels if not isinstance(label, Nominal)], own.some)


def height(model: Model, root: int) -> int | None:
    """The length of the longest path from the root, or None where it leads to a cycle."""
    heights: dict[int, int] = {}

    def successors(element: int) -> list[int]:
        return [target for _, target in model.edges_of(element)]

    for element, *others in components([root], successors):
        below = successors(element)
        if others or element in below:
            return None
        heights[element] = 1 + max((heights[target] for target in below), default=-1)
    return heights[root]
