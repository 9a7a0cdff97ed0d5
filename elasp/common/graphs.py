"""Strongly connected components, without recursion. scipy has them, but only for whole graphs of numbers."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def components(roots: Iterable[_Node], successors: Callable[[_Node], Iterable[_Node]]) -> Iterator[list[_Node]]:
    """Tarjan's algorithm. Each component comes after all that it leads to."""
    order: dict[_Node, int] = {}
    lowest: dict[_Node, int] = {}  # only of nodes whose component is still open
    unassigned: list[_Node] = []
    path: list[tuple[_Node, Iterator[_Node], int]] = []

    def enter(node: _Node) -> None:
        order[node] = lowest[node] = len(order)
        path.append((node, iter(successors(node)), len(unassigned)))
        unassigned.append(node)

    for root in roots:
        if root not in order:
            enter(root)
        while path:
            node, pending, position = path[-1]
            for successor in pending:
                if successor not in order:
                    enter(successor)
                    break
                if successor in lowest:
                    lowest[node] = min(lowest[node], order[successor])
            else:
                path.pop()
                if lowest[node] < order[node]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                    continue
                component = unassigned[position:]
                del unassigned[position:]
                for member in component:
                    del lowest[member]
                yield component
