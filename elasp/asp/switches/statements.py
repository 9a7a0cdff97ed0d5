"""What the atoms of completion say, as axioms in the user's own concepts."""

from __future__ import annotations

from elasp.asp.facts.forms import Node
from elasp.asp.switches.program import Aim
from elasp.asp.switches.tracing import Traced
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.values.value_spaces import ARBITRARY
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER


def inclusion(sub: Concept, sup: Concept) -> ax.Axiom:
    """An assertion, where it speaks of an individual."""
    if not isinstance(sub, co.Nominal):
        return ax.SubClassOf(sub, sup)
    if isinstance(sup, co.Nominal):
        return ax.SameIndividual((sub.individual, sup.individual))
    if isinstance(sup, co.Some) and isinstance(sup.filler, co.Nominal):
        return ax.RoleAssertion(sub.individual, sup.role, sup.filler.individual)
    return ax.ClassAssertion(sub.individual, sup)


class _UnsayableError(Exception):
    """The atom speaks of something that the user has no words for."""


class Statements:
    """What the atoms of one aim say."""

    def __init__(self, traced: Traced, aim: Aim) -> None:
        self._extension, self._concepts = aim.extension, traced.concepts | aim.extension.concepts
        if aim.goal and aim.goal.individual.startswith("\0"):
            # The individual that a question assumes stands for the concept that is assumed of it.
            told = [each for each in aim.goal.assumptions if isinstance(each, ax.ClassAssertion)]
            assumed = co.conjunction(each.concept for each in told if each.individual == aim.goal.individual)
            self._concepts[aim.extension.name(Kind.INDIVIDUAL, aim.goal.individual)] = assumed

    def _concept(self, node: int) -> Concept:
        if node in self._concepts:
            return self._concepts[node]
        if node in (THING_NUMBER, NOTHING_NUMBER) or self._extension.kind_of(node) in (Node.CLASS, Node.INDIVIDUAL):
            return self._extension.label_of(node)
        raise _UnsayableError

    def _role(self, node: int) -> str:
        if node != TOP_ROLE_NUMBER and self._extension.kind_of(node) != Node.ROLE:
            raise _UnsayableError
        return self._extension.name_of(node)

    def of(self, predicate: str, arguments: tuple[int, ...]) -> ax.Axiom | None:
        try:
            match predicate, arguments:
                case "subsumer" | "implies", (sub, sup):
                    found = inclusion(self._concept(sub), self._concept(sup))
                case "requires", (sub, role, filler):
                    found = inclusion(self._concept(sub), co.Some(self._role(role), self._concept(filler)))
                case "loop", (sub, role):
                    found = inclusion(self._concept(sub), co.HasSelf(self._role(role)))
                case "subrole", (sub, sup):
                    found = ax.SubPropertyOf((self._role(sub),), self._role(sup))
                case _:
                    return None
        except _UnsayableError:
            return None
        is_assumed = any("\0" in name for _, name in ax.axiom_signature(found))
        # Only a question's own arbitrary values and OWL's odd constructs could not be typed in again.
        parts = (part for each in ax.axiom_concepts(found) for part in co.subconcepts(each))
        return None if is_assumed or any(map(_is_untypable, parts)) else found


def _is_untypable(concept: Concept) -> bool:
    return isinstance(concept, co.Opaque) or (isinstance(concept, co.DataValue) and concept.datatype == ARBITRARY)
