"""Writes trees as short concepts: no conjunct that the others imply, and names in preference to restrictions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from elasp.asp.completion import confirm
from elasp.asp.facts.forms import Form
from elasp.asp.problems.slicing import Extension
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy
from elasp.similarity.trees.algebra import Tree, to_concept, tree

# A conjunction, with the role that it is a filler of if that role has a range.
Place: TypeAlias = tuple[Concept, str | None]
# Gives, for each conjunct in turn, a node for the others that it is tested against.
Backgrounds: TypeAlias = Callable[[Extension, int, list[Concept]], list[int]]


def _narrowed(extension: Extension, node: int, concept: Concept) -> int:
    narrower = extension.new_node()
    extension.facts.append((Form.SUB, narrower, node, 0))
    extension.below(narrower, concept)
    return narrower


def _earlier(extension: Extension, start: int, conjuncts: list[Concept]) -> list[int]:
    nodes = [start]
    for conjunct in conjuncts[:-1]:
        nodes.append(_narrowed(extension, nodes[-1], conjunct))
    return nodes


def _later(extension: Extension, start: int, conjuncts: list[Concept]) -> list[int]:
    return _earlier(extension, start, conjuncts[::-1])[::-1]


def _all_others(extension: Extension, start: int, conjuncts: list[Concept]) -> list[int]:
    nodes = []
    for sides in zip(_earlier(extension, start, conjuncts), _later(extension, start, conjuncts), strict=True):
        nodes.append(extension.new_node())
        extension.facts += [(Form.SUB, nodes[-1], side, 0) for side in sides]
    return nodes


class Shortener:
    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self.told = ToldHierarchy(reasoner)
        self._concise: dict[Tree, Concept] = {}
        self._kept: dict[Place, list[Concept]] = {}
        self._short: dict[Place, Concept] = {}

    def concise(self, node: Tree) -> Concept:
        """Without reasoning: leaves out only the told superclasses of names."""
        return to_concept(node, lambda each: tree(self.told.most_specific(each.labels), each.some), self._concise)

    def shorten(self, trees: Sequence[Tree]) -> list[Concept]:
        """Shortening keeps each filler's meaning, so all the conjunctions of one level share their runs of clingo."""
        roots: list[Place] = [(self.concise(node), None) for node in trees]
        level = roots
        while level := [place for place in dict.fromkeys(level) if place not in self._kept]:
            self._kept.update((place, list(co.conjuncts(place[0]))) for place in level)
            # Dropping all that the earlier conjuncts imply is safe, and likewise for the later ones.
            self._drop(level, _earlier, at_once=True)
            self._drop([place for place in level if len(self._kept[place]) > 1], _later, at_once=True)
            changed = level
            while changed := [place for place in changed if len(self._kept[place]) > 2]:
                changed = self._drop(changed, _all_others, at_once=False)
            level = [filler for place in level for filler in self._fillers(place)]
        return [self._assemble(place) for place in roots]

    def _filler_place(self, restriction: co.Some) -> Place:
        return (
            restriction.filler,
            restriction.role if restriction.role in self._reasoner.base.ranged_roles else None,
        )

    def _fillers(self, place: Place) -> Iterator[Place]:
        return (self._filler_place(each) for each in self._kept[place] if isinstance(each, co.Some))

    def _drop(self, places: list[Place], backgrounds: Backgrounds, at_once: bool) -> list[Place]:
        """Drops the implied conjuncts, or only the last of them in each place. Gives the places that changed."""
        extension = self._reasoner.extension()
        source = extension.new_node()
        questions: dict[Place, list[tuple[int, int]]] = {}
        for place in filter(self._kept.get, places):
            start, conjuncts = extension.new_node(), self._kept[place]
            if place[1] is not None:
                extension.facts.append((Form.SOME_RIGHT, source, extension.name(Kind.ROLE, place[1]), start))
            questions[place] = list(
                zip(backgrounds(extension, start, conjuncts), map(extension.tested, conjuncts), strict=True)
            )
        asked = [question for each in questions.values() for question in each]
        if not asked:
            return []
        nodes, tests = [node for node, _ in asked], [test for _, test in asked]
        completion = confirm(extension.problem(nodes, also=[source], asked=tests), asked)
        confirmed = set(map(tuple, completion.atoms["confirmed"].tolist()))
        changed = []
        for place, own in questions.items():
            implied = [index for index, question in enumerate(own) if question in confirmed]
            changed += [place] * bool(implied)
            for index in reversed(implied if at_once else implied[-1:]):
                del self._kept[place][index]
        return changed

    def _assemble(self, place: Place) -> Concept:
        if place not in self._short:
            self._short[place] = co.conjunction(
                co.Some(each.role, self._assemble(self._filler_place(each))) if isinstance(each, co.Some) else each
                for each in self._kept[place]
            )
        return self._short[place]
