"""Searches the generalisations of a description tree: all of them where they are few, and else by climbing."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from elasp.errors import LimitError
from elasp.logic.concepts import Concept
from elasp.models.told import ToldHierarchy
from elasp.similarity.trees.algebra import TOP, Edge, Tree, TreeAlgebra, label_key, tree

_Item = TypeVar("_Item")

_MOST_ROUNDS = 12
_MOST_REMOVALS = 80
_MOST_ADDITIONS = 60
_GAIN = 1e-12


def _independent_sets(
    items: Sequence[_Item], conflict: Callable[[_Item, _Item], bool], limit: int
) -> list[tuple[_Item, ...]]:
    sets: list[tuple[_Item, ...]] = [()]
    for item in items:
        sets += [(*others, item) for others in sets if not any(conflict(item, other) for other in others)]
        if len(sets) > limit:
            raise LimitError("too many generalisations")
    return sets


class MimicSearch:
    """`score` rates a batch of trees. `alike` gives what a label or a role of the query resembles, itself included."""

    def __init__(
        self,
        score: Callable[[list[Tree]], list[float]],
        alike: Callable[[Concept], Iterable[Concept]],
        told: ToldHierarchy,
    ) -> None:
        self._score = score
        self._alike = alike
        self._told = told
        self.algebra = TreeAlgebra()
        self._scores: dict[Tree, float] = {}
        self._projections: dict[tuple[Tree, Tree], Tree] = {}

    def best_of(self, trees: Iterable[Tree]) -> tuple[Tree, float]:
        """The first of the best."""
        trees = list(dict.fromkeys(trees))
        if new := [node for node in trees if node not in self._scores]:
            self._scores.update(zip(new, self._score(new), strict=True))
        best = max(trees, key=self._scores.__getitem__)
        return best, self._scores[best]

    def generalisations(self, root: Tree, limit: int) -> list[Tree]:
        """Every tree that subsumes the root, up to equivalence. One successor may be generalised in several ways."""
        found: dict[Tree, list[Tree]] = {}

        def comparable(edge: Edge, other: Edge) -> bool:
            return self.algebra.some_implies(edge, other) or self.algebra.some_implies(other, edge)

        def of(node: Tree) -> list[Tree]:
            if node not in found:
                closures = {label: self._closure(label, node.labels) for label in sorted(node.labels, key=label_key)}
                name_sets = _independent_sets(
                    list(closures.values()), lambda one, other: one <= other or other <= one, limit
                )
                edges = list(dict.fromkeys((role, each) for role, child in node.some for each in of(child)))
                edge_sets = _independent_sets(edges, comparable, limit // len(name_sets))
                found[node] = [tree(frozenset().union(*names), some) for some in edge_sets for names in name_sets]
            return found[node]

        return of(root)

    def _closure(self, label: Concept, within: frozenset[Concept]) -> frozenset[Concept]:
        closure = [label]
        for each in closure:  # grows
            closure += [parent for parent in self._told.parents(each) if parent in within and parent not in closure]
        return frozenset(closure)

    def resembling(self, node: Tree, guide: Tree) -> Tree:
        """The node's labels and edges that resemble some of the guide's, with their successors as they are."""
        roles = {other for role, _ in guide.some for other in self._alike(role)}
        labels = {other for label in guide.labels for other in self._alike(label)}
        return tree(node.labels & labels, [edge for edge in node.some if edge[0] in roles])

    def project(self, node: Tree, guide: Tree) -> Tree:
        """The product with the guide, in which similar labels and roles count as equal."""
        if (node, guide) not in self._projections:
            self.algebra.spend()
            edges = [
                (role, self.project(child, wanted))
                for wanted_role, wanted in guide.some
                for role, child in node.some
                if role in self._alike(wanted_role)
            ]
            labels = {
                each
                for label in self.resembling(tree(node.labels), guide).labels
                for each in self._closure(label, node.labels)
            }
            self._projections[node, guide] = tree(labels, self.algebra.strongest(edges))
        return self._projections[node, guide]

    def climb(self, own: Tree, guide: Tree, bound: float) -> tuple[Tree, float]:
        """From the projection, takes the best single step, or several good additions at once, while any gains."""
        current, value = self.best_of([self.project(own, guide), TOP, self.resembling(own, guide), own])
        additions = self._additions(own, guide) if value < bound else []
        for _ in range(_MOST_ROUNDS):
            if value >= bound:
                break
            added = {addition: self._join(current, addition) for addition in additions}
            best, gained = self.best_of(
                [current, *itertools.islice(self._removals(current), _MOST_REMOVALS), *added.values()]
            )
            if gained <= value + _GAIN:
                break
            helpful = [each for each in additions if self._scores[added[each]] > value + _GAIN]
            helpful.sort(key=lambda each: -self._scores[added[each]])
            current, value = self.best_of([best, *itertools.accumulate(helpful, self._join, initial=current)])
        return current, value

    def _join(self, first: Tree, second: Tree) -> Tree:
        return tree(first.labels | second.labels, self.algebra.strongest(first.some + second.some))

    def _additions(self, own: Tree, guide: Tree) -> list[Tree]:
        """For each edge of the guide, its nearest successors: projected, projected with one name more, and whole."""
        ranked = []
        for wanted_role, wanted in guide.some:
            options: dict[Edge, tuple[int, int]] = {}
            for role, child in own.some:
                if role in self._alike(wanted_role):
                    core = self.project(child, wanted)
                    extras = [
                        self._closure(label, child.labels)
                        for label in sorted(child.labels - core.labels, key=label_key)
                    ]
                    nearest = sorted(extras, key=lambda extra: len(extra - core.labels))[:2]
                    for each in [core, *(tree(core.labels | extra, core.some) for extra in nearest), child]:
                        kept, total = (len(part.labels) + len(part.some) for part in (core, each))
                        options.setdefault((role, each), (total - 3 * kept, total))
            ranked.append(sorted(options, key=options.__getitem__))
        edges = dict.fromkeys(edge for rank in itertools.zip_longest(*ranked) for edge in rank if edge)
        names = sorted(self.project(own, guide).labels, key=label_key)
        return [
            *(tree(some=[edge]) for edge in list(edges)[:_MOST_ADDITIONS]),
            *(tree(self._closure(name, own.labels)) for name in names),
        ]

    def _removals(self, node: Tree) -> Iterator[Tree]:
        """The trees that lack one label or one edge, shallow ones first."""
        for label in sorted(self._told.most_specific(node.labels), key=label_key):
            yield tree(node.labels - {label}, node.some)
        rests = [(role, child, [edge for edge in node.some if edge != (role, child)]) for role, child in node.some]
        for _, _, rest in rests:
            yield tree(node.labels, rest)
        for variants in itertools.zip_longest(*(self._removals(child) for _, child, _ in rests)):
            for variant, (role, _, rest) in zip(variants, rests, strict=True):
                if variant is not None:
                    yield tree(node.labels, self.algebra.strongest([*rest, (role, variant)]))
