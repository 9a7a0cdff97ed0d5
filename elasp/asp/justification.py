"""Finds a minimal set of axioms from which some goals follow, by asking the reasoner about subsets."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from elasp.asp.completion import confirm
from elasp.asp.entailment import Goal, attempt, pose
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import can_clash
from elasp.asp.problems.slicing import Extension
from elasp.logic import axioms as ax
from elasp.logic.names import Kind
from elasp.logic.vocabulary import Vocabulary


def justify(
    vocabulary: Vocabulary, base: FactBase, axioms: Sequence[ax.Axiom], goals: list[Goal], is_consistent: bool
) -> list[int] | None:
    """The positions of a set that suffices and has no axiom to spare. `axioms` are among those that gave `base`."""

    def suffices(positions: list[int]) -> bool:
        return follows_from(vocabulary, [axioms[position] for position in positions], goals, is_consistent)

    if suffices([]):
        return []
    candidates = _within_reach(vocabulary, base, axioms, goals)
    enough = next(filter(suffices, (candidates, list(range(len(axioms))))), None)
    return enough and shrink(enough, suffices)


def follows_from(
    vocabulary: Vocabulary, axioms: list[ax.Axiom], goals: Sequence[Goal], is_consistent: bool = False
) -> bool:
    """Axioms that are known to be consistent are spared the search for a clash."""
    base = FactBase.of(vocabulary, axioms)
    if all(attempt(vocabulary, base, goal)[0] for goal in goals):
        return True
    # A goal sees only what it can reach, but a clash anywhere entails it too.
    return not is_consistent and _clash(vocabulary, base, axioms)


def _clash(vocabulary: Vocabulary, base: FactBase, axioms: list[ax.Axiom]) -> bool:
    if not can_clash(base.facts):
        return False
    return not confirm(Extension(vocabulary, base).problem(individuals_in(vocabulary, axioms)), []).consistent


def individuals_in(vocabulary: Vocabulary, axioms: Sequence[ax.Axiom]) -> list[int]:
    names = {name for axiom in axioms for kind, name in ax.axiom_signature(axiom) if kind == Kind.INDIVIDUAL}
    return sorted(node for name in names if (node := vocabulary.numbers(Kind.INDIVIDUAL).get(name)))


def _within_reach(vocabulary: Vocabulary, base: FactBase, axioms: Sequence[ax.Axiom], goals: list[Goal]) -> list[int]:
    nodes = np.concatenate([pose(Extension(vocabulary, base), goal)[0].nodes for goal in goals])
    reached = {vocabulary.names[node] for node in nodes[nodes < len(vocabulary.names)].tolist()}

    def can_fire(axiom: ax.Axiom) -> bool:
        if isinstance(axiom, ax.ClassAssertion):
            return axiom.individual in reached
        if isinstance(axiom, ax.SubClassOf) and isinstance(axiom.sub, str):
            return axiom.sub in reached
        if isinstance(axiom, ax.DatatypeDefinition):
            return True
        names = [(kind, name in reached) for kind, name in ax.axiom_signature(axiom)]
        # A role alone would let in most definitions of a large ontology.
        telling = [is_reached for kind, is_reached in names if kind != Kind.ROLE]
        return any(telling or [is_reached for _, is_reached in names])

    return [position for position, axiom in enumerate(axioms) if can_fire(axiom)]


def shrink(positions: list[int], suffices: Callable[[list[int]], bool]) -> list[int]:
    """Drops halves, then quarters, and so on down to single axioms. Entailment is monotone, so once is enough."""
    size = len(positions)
    while size > 1:
        size = (min(size, len(positions)) + 1) // 2
        start = 0
        while start < len(positions):
            rest = positions[:start] + positions[start + size :]
            if suffices(rest):
                positions = rest
            else:
                start += size
    return positions
