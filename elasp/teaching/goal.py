"""The one axiom that a lesson is about: how it is put to completion, and which steps bear on it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from elasp.asp.textbook import Membership
from elasp.errors import ParameterError, UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.models.reasoner import Reasoner
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.el_part import beyond_the_course
from elasp.teaching.notation import FRESH
from elasp.teaching.phases.derivation import Derivation
from elasp.teaching.phases.normalisation import Normalisation, as_inclusions, is_basic

_KINDS = (ax.SubClassOf, ax.EquivalentClasses, ax.DisjointClasses, ax.Domain, ax.ClassAssertion, ax.RoleAssertion)


class Target(NamedTuple):
    """An inclusion that the goal needs. It holds if its `member` joins the set of its `context`."""

    inclusion: ax.SubClassOf
    context: int
    member: int


class Goal:
    def __init__(self, axioms: Sequence[ax.Axiom], reasoner: Reasoner, board: Blackboard) -> None:
        if len(axioms) != 1:
            raise ParameterError(f"a lesson is about one axiom, but the text holds {len(axioms)}; take each in turn")
        (self.axiom,) = axioms
        if not isinstance(self.axiom, _KINDS):
            raise UnsupportedError(
                "a lesson can be about an axiom on classes, such as `A SubClassOf B`, or an assertion, "
                "such as `a Type B` or `a r b`, but not about this kind"
            )
        self._taken = set(reasoner.vocabulary.ids) | {name for _, name in ax.axiom_signature(self.axiom)}
        # They give names to the sides that completion has no set or member for.
        self.definitions: list[ax.Axiom] = []
        self.targets: list[Target] = []
        for inclusion in dict.fromkeys(as_inclusions(self.axiom) if type(self.axiom) is not ax.SubClassOf else axioms):
            assert isinstance(inclusion, ax.SubClassOf)
            _refuse_uncovered(inclusion, reasoner.base.ranged_roles)
            left, right = inclusion.sub, inclusion.sup
            if not isinstance(left, (str, co.Nominal)) or left in (THING, NOTHING):
                self.definitions.append(ax.SubClassOf(left := self._name("Left"), inclusion.sub))
            if not is_basic(right):
                self.definitions.append(ax.SubClassOf(inclusion.sup, right := self._name("Right")))
            self.targets.append(Target(inclusion, board.extension.atom(left), board.extension.atom(right)))

    def _name(self, name: str) -> Concept:
        while name in self._taken:
            name += "′"
        self._taken.add(name)
        return FRESH + name


def _refuse_uncovered(inclusion: ax.SubClassOf, ranged_roles: Collection[str]) -> None:
    """The left side is assumed, so ranges apply to it. The right side is only looked for."""
    assumed = THING if isinstance(inclusion.sub, co.Nominal) else inclusion.sub
    for side, roles in (assumed, ranged_roles), (inclusion.sup, ()):
        if construct := beyond_the_course(ax.SubClassOf(THING, side), roles):
            raise UnsupportedError(f"axiom: the lesson's rules do not cover {construct}")


class Outcome:
    """What completion made of a goal, and the facts and axioms that a reader needs in order to see that."""

    def __init__(self, goal: Goal, normalisation: Normalisation, found: Derivation, individuals: range) -> None:
        known = set(memberships := found.memberships())
        clashes = [(node, NOTHING_NUMBER) for node in (THING_NUMBER, *individuals)]

        def witness(target: Target) -> Membership | None:
            candidates = (target.context, target.member), (target.context, NOTHING_NUMBER), *clashes
            return next((each for each in candidates if each in known), None)

        witnesses = {target: witness(target) for target in goal.targets}
        # The first inclusion that does not follow, or else the fact that settles each.
        self.missed = next((target for target, fact in witnesses.items() if fact is None), None)
        self.witnesses = {target: fact for target, fact in witnesses.items() if fact and not self.missed}
        # The elements of the counter-example.
        self.reached = [self.missed.context] if self.missed else []
        for node in self.reached:  # grows
            ends = (each[2] for each in memberships if len(each) == 3 and each[0] == node)
            self.reached += dict.fromkeys(end for end in ends if end not in self.reached)

        self.facts = {*self.witnesses.values(), *(each for each in memberships if each[0] in self.reached)}
        used = set()
        for step in reversed(found.steps):
            if step.conclusion in self.facts:
                self.facts.update(step.premises)
                used.add(step.axiom)
        if self.missed:
            # That an axiom cannot be applied is part of the answer, unless it is about another individual.
            used |= {
                place for place, _, nodes in found.shaped if nodes[0] not in individuals or nodes[0] in self.reached
            } - self._told_of_others(normalisation, found)
        self.axioms = normalisation.sources_of(used - {-1})

    def _told_of_others(self, normalisation: Normalisation, found: Derivation) -> set[int]:
        """The axioms that normalisation made of assertions about individuals outside the counter-example."""
        places = set()
        for step in normalisation.steps:
            axiom = normalisation.axioms[step.removed]
            subject = axiom.sub if isinstance(axiom, ax.SubClassOf) else None
            is_other = isinstance(subject, co.Nominal) and found.extension.atom(subject) not in self.reached
            if is_other or step.removed in places:
                places.update(step.added)
        return places
