"""Unfolds and normalises ALEH concepts into trees, and approximates ALCH concepts from above."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from elasp.errors import LimitError
from elasp.logic import concepts as co
from elasp.logic.concepts import MAX_NESTING, Concept
from elasp.logic.names import NOTHING, THING
from elasp.logic.profile import in_el_terms
from elasp.similarity.homomorphism.terminology import Terminology
from elasp.similarity.trees.algebra import BOTTOM, TOP, Edge, Tree, TreeAlgebra, to_concept, tree

# A concept, and whether it holds or is negated.
Signed: TypeAlias = tuple[Concept, bool]


class Unfolding(TreeAlgebra):
    def __init__(self, terminology: Terminology) -> None:
        super().__init__(terminology.super_roles)
        self._terminology = terminology
        self._below: dict[str, set[str]] = {}
        for role, above in terminology.super_roles.items():
            for other in above:
                self._below.setdefault(other, {other}).add(role)
        self._normal: dict[frozenset[Signed], Tree] = {}
        self._whole: dict[Tree, Concept] = {}
        self._readable: dict[Tree, Concept] = {}
        self._met_disjunction = False

    def below(self, role: str) -> set[str]:
        return self._below.get(role) or {role}

    def normalise(self, concept: Concept) -> Tree:
        """The concept's normal form, or that of its most specific ALEH subsumer."""
        return self._tree(frozenset([(concept, True)]), 0)

    def is_equivalent(self, concept: Concept, approximation: Tree) -> bool:
        """Normalising is also a tableau: it ends in Nothing just where a concept is unsatisfiable."""
        if not self._met_disjunction:
            return True
        steps = self.steps
        try:
            return self._tree(frozenset([(self.whole(approximation), True), (concept, False)]), 0) is BOTTOM
        except LimitError:
            self.steps = steps
            return False

    def _tree(self, parts: frozenset[Signed], depth: int) -> Tree:
        if parts not in self._normal:
            if depth > MAX_NESTING:
                raise LimitError(f"unfolded, {co.NESTING_MESSAGE}")
            co.make_room(depth)
            cases = {self._case(literals, depth) for literals in self._disjuncts(parts)} - {BOTTOM}
            ordered = sorted(cases, key=lambda case: case.key)
            self._normal[parts] = functools.reduce(self.least_common_subsumer, ordered, BOTTOM)
        return self._normal[parts]

    def _disjuncts(self, parts: Iterable[Signed]) -> Iterator[list[Signed]]:
        """The disjunctive normal form of the top level: lists of signed names and restrictions."""
        branches: list[tuple[list[Signed], set[Signed], list[Signed], list[list[Signed]]]] = [
            (list(parts), set(), [], [])
        ]
        while branches:
            pending, seen, literals, choices = branches.pop()
            if not self._expand(pending, seen, literals, choices):
                continue
            self.spend(20 + len(seen))
            choices = [options for options in choices if seen.isdisjoint(options)]
            if not choices:
                yield literals
                continue
            self._met_disjunction = True
            branches += [([option], set(seen), list(literals), choices[1:]) for option in choices[0]]

    def _expand(
        self, pending: list[Signed], seen: set[Signed], literals: list[Signed], choices: list[list[Signed]]
    ) -> bool:
        """Takes apart all that needs no choice. False on a clash."""
        definitions, necessary = self._terminology.definitions, self._terminology.necessary
        while pending:
            signed = concept, holds = pending.pop()
            if signed in seen or concept == (THING if holds else NOTHING):
                continue
            if concept in (THING, NOTHING) or (concept, not holds) in seen:
                return False
            seen.add(signed)
            if isinstance(concept, (co.And, co.Or)):
                operands = [(operand, holds) for operand in concept.operands]
                pending.extend(operands) if isinstance(concept, co.And) == holds else choices.append(operands)
            elif isinstance(concept, co.Not):
                pending.append((concept.operand, not holds))
            elif isinstance(concept, co.Cardinality):
                pending.append((in_el_terms(concept), holds))
            elif isinstance(concept, str) and concept in definitions:
                pending.append((definitions[concept], holds))
            else:
                literals.append(signed)
                if holds and isinstance(concept, str):
                    pending += [(each, True) for each in necessary.get(concept, ())]
        return True

    def _case(self, literals: list[Signed], depth: int) -> Tree:
        labels: list[Concept] = []
        existential: list[tuple[str, Signed]] = []
        universal: list[tuple[str, Signed]] = []
        for concept, holds in literals:
            if isinstance(concept, (co.Some, co.Only)):
                edges = existential if isinstance(concept, co.Some) == holds else universal
                edges.append((concept.role, (concept.filler, holds)))
            else:
                labels.append(concept if holds else co.Not(concept))

        def successor(role: str, *own: Signed) -> Tree:
            inherited = (filler for other, filler in universal if self.is_sub_role(role, other))
            return self._tree(frozenset([*own, *inherited]), depth + 1)

        some = [(role, successor(role, filler)) for role, filler in existential]
        if any(child is BOTTOM for _, child in some):
            return BOTTOM
        return tree(labels, some, [(role, child) for role, _ in universal if (child := successor(role)) is not TOP])

    def _restriction(self, node: Tree, role: str) -> Tree:
        """All that the node's `only` edges say about successors under the role."""
        fillers = [(self.whole(child), True) for other, child in node.only if self.is_sub_role(role, other)]
        return self._tree(frozenset(fillers), 0)

    def common_only_edges(self, first: Tree, second: Tree) -> list[Edge]:
        covered = [{sub for role, _ in node.only for sub in self.below(role)} for node in (first, second)]
        edges = [
            (
                role,
                self.least_common_subsumer(self._restriction(first, role), self._restriction(second, role)),
            )
            for role in covered[0] & covered[1]
        ]
        return self.strongest([edge for edge in edges if edge[1] is not TOP], self.only_implies)

    def whole(self, node: Tree) -> Concept:
        return to_concept(node, lambda each: each, self._whole)

    def readable(self, node: Tree) -> Concept:
        """The concept, without what its names or its other edges already imply."""
        return to_concept(node, self._trim, self._readable)

    def _trim(self, node: Tree) -> Tree:
        meanings = {label: self.normalise(label) for label in node.labels}
        implied = {other for label, meaning in meanings.items() for other in meaning.labels if other != label}
        some = [edge for meaning in meanings.values() for edge in meaning.some]
        only = [edge for meaning in meanings.values() for edge in meaning.only]
        return tree(
            node.labels - implied,
            [edge for edge in self.strongest(node.some) if not any(self.some_implies(each, edge) for each in some)],
            [
                edge
                for edge in self.strongest(node.only, self.only_implies)
                if not any(self.only_implies(each, edge) for each in only)
            ],
        )
