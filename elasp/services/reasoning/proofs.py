"""A proof in the user's own concepts.

Completion's derivation from a smallest justification proposes the statements in between. One becomes a step only if
it follows from its premises alone, which is checked. Any other hands its premises on to the next step.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from elasp.asp.entailment import goals_of
from elasp.asp.justification import follows_from, individuals_in
from elasp.asp.switches.derivation import Inference, derivation
from elasp.asp.switches.program import aims_of, emptying, prefix_of, program_for, reaching
from elasp.asp.switches.statements import Statements
from elasp.asp.switches.tracing import Traced
from elasp.common.numbers import positive_number
from elasp.errors import ParameterError, UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import NOTHING
from elasp.models.reasoner import Reasoner
from elasp.models.stated import Stated
from elasp.results import ProofStep
from elasp.runtime.progress import stage
from elasp.services.reasoning.causes import smallest_justifications
from elasp.services.reasoning.entailment import entails

MOST_AXIOMS = 150
MOST_LINES = 2000


@dataclass(frozen=True, eq=False)
class _Step:
    statement: ax.Axiom
    premises: tuple[_Step, ...] = ()
    # For a leaf, that of the user's axiom.
    position: int | None = None
    # Whether it only follows one inclusion after another.
    is_path: bool = False
    lines: int = 1

    @functools.cached_property
    def leaves(self) -> frozenset[_Step]:
        return frozenset().union(*(each.leaves for each in self.premises)) if self.premises else frozenset([self])


def _step(statement: ax.Axiom, premises: Sequence[_Step], is_path: bool = False) -> _Step:
    return _Step(statement, tuple(premises), None, is_path, 1 + sum(each.lines for each in premises))


def _subject(axiom: ax.Axiom) -> object:
    if isinstance(axiom, (ax.ClassAssertion, ax.RoleAssertion)):
        return axiom.individual if isinstance(axiom, ax.ClassAssertion) else axiom.subject
    return ax.axiom_concepts(axiom)[:1]


class _Prover:
    def __init__(self, reasoner: Reasoner, stated: Stated, positions: list[int]) -> None:
        self._reasoner = reasoner
        self.leaves = [_Step(stated.axioms[each], position=each) for each in positions]
        self._definitions = [each for each in self.leaves if isinstance(each.statement, ax.DatatypeDefinition)]
        self._checked: dict[tuple[ax.Axiom, tuple[_Step, ...]], _Step | None] = {}

    def checked(self, statement: ax.Axiom, premises: Sequence[_Step], is_path: bool = False) -> _Step | None:
        key = statement, tuple(premises)
        if key not in self._checked:
            options = [premises, *[[*premises, *self._definitions]] * bool(self._definitions)]
            enough = (each for each in options if self._follows(statement, each))
            self._checked[key] = next((self._tidy(statement, each, is_path) for each in enough), None)
        return self._checked[key]

    def _tidy(self, statement: ax.Axiom, premises: Sequence[_Step], is_path: bool) -> _Step:
        """Without the axioms that only a premise needs, and with what is said of the subject first."""
        premises = _twins_joined(premises)
        below = {leaf for each in premises if each.premises for leaf in each.leaves}
        for leaf in [each for each in premises if each in below or each in self._definitions]:
            rest = [each for each in premises if each is not leaf]
            premises = rest if self._follows(statement, rest) else premises
        return _step(
            statement, sorted(premises, key=lambda each: _subject(each.statement) != _subject(statement)), is_path
        )

    def _follows(self, statement: ax.Axiom, premises: Sequence[_Step]) -> bool:
        try:
            goals = list(goals_of(statement))
        except UnsupportedError:
            return False
        return follows_from(self._reasoner.vocabulary, [each.statement for each in premises], goals)

    def premises_of(self, axiom: ax.Axiom) -> list[_Step]:
        vocabulary = self._reasoner.vocabulary
        axioms = [each.statement for each in self.leaves]
        traced = Traced(vocabulary, axioms)
        conclusion = [[reaching(traced, goal) for goal in goals_of(axiom)]]
        if not self._reasoner.is_consistent():
            conclusion.append([emptying(traced, individuals_in(vocabulary, axioms))])
        readings = {prefix_of(place): Statements(traced, aim) for place, aim in enumerate(aims_of(conclusion))}
        inferences = derivation(program_for(traced, conclusion))
        # For each inference, the steps that it stands on.
        grounds: list[list[_Step]] = []
        for name, arguments, premises in inferences:
            prefix, _, predicate = name.partition("_")
            steps = _distinct(step for each in _subject_first(premises, inferences) for step in grounds[each])
            if predicate == "on":
                steps = [self.leaves[arguments[0]]]
            elif len(steps) > 1 and (reading := readings.get(f"{prefix}_")):
                is_path = predicate == "subsumer" and any(
                    inferences[each].name.endswith("_implies") for each in premises
                )
                steps = self._concluded(reading.of(predicate, arguments), steps, is_path)
            grounds.append(steps)
        return grounds[-1] if grounds else self.leaves

    def _concluded(self, statement: ax.Axiom | None, steps: list[_Step], is_path: bool) -> list[_Step]:
        if statement is None:
            return steps
        if same := [each for each in steps if each.statement == statement]:
            return same
        if is_path and steps[0].is_path:
            steps = _distinct([*steps[0].premises, *steps[1:]])
        step = self.checked(statement, steps, is_path)
        return [step] if step else steps


def _twins_joined(steps: Sequence[_Step]) -> list[_Step]:
    """Two statements about one subject that have the same premises become one."""
    joined: dict[object, _Step] = {}
    for step in steps:
        own = step.statement
        can_join = step.premises and isinstance(own, (ax.SubClassOf, ax.ClassAssertion))
        key = (type(own), _subject(own), frozenset(step.premises)) if can_join else step
        if twin := joined.get(key):
            both = co.conjunction(ax.axiom_concepts(each)[-1] for each in (twin.statement, own))
            if isinstance(own, ax.SubClassOf):
                step = _step(ax.SubClassOf(own.sub, both), step.premises)
            elif isinstance(own, ax.ClassAssertion):
                step = _step(ax.ClassAssertion(own.individual, both), step.premises)
        joined[key] = step
    return list(joined.values())


def _distinct(steps: Iterable[_Step]) -> list[_Step]:
    return list(dict.fromkeys(steps))


def _subject_first(premises: tuple[int, ...], inferences: list[Inference]) -> list[int]:
    """A step reads best from what is known of its subject towards the axiom that is applied to it."""
    order = ("requires", "stepped", "begun", "awaits", "subsumer")

    def rank(place: int) -> int:
        predicate = inferences[place].name.partition("_")[2]
        return order.index(predicate) if predicate in order else len(order)

    return sorted(premises, key=rank)


def prove(reasoner: Reasoner, axioms: Sequence[ax.Axiom], budget: float, labels: bool) -> ProofStep | None:
    budget = positive_number("the budget", budget)
    if len(axioms) != 1:
        raise ParameterError(f"a proof is of one axiom, but the text holds {len(axioms)}; ask about each in turn")
    if not entails(reasoner, axioms, False, False):
        return None
    (axiom,) = axioms
    with stage("Finding a proof"):
        stated, found = smallest_justifications(reasoner, list(goals_of(axiom)), 1, budget)
        prover = _Prover(reasoner, stated, found.sets[0])
        root = _tree(axiom, prover) if len(prover.leaves) <= MOST_AXIOMS else None
    if root is None or root.lines > MOST_LINES:
        reasoner.notes.warn(
            f"a proof has steps in between only up to {MOST_AXIOMS} axioms and {MOST_LINES:,} lines, "
            "so this one only lists its axioms"
        )
        root = _step(axiom, prover.leaves)

    def shown(step: _Step) -> ProofStep:
        if step.position is None:
            return ProofStep(stated.text(step.statement, labels), premises=tuple(map(shown, step.premises)))
        (cited,) = stated.cited([step.position], labels)
        return ProofStep(cited.axiom, cited.file, cited.line)

    return shown(root)


def _tree(axiom: ax.Axiom, prover: _Prover) -> _Step:
    premises = prover.premises_of(axiom) if len(prover.leaves) > 1 else prover.leaves
    if len(premises) == 1 and premises[0].statement == axiom:
        return premises[0]
    if len(premises) == 1 and premises[0].premises and not _is_clash(premises[0].statement):
        premises = list(premises[0].premises)
    return prover.checked(axiom, premises) or _step(axiom, prover.leaves)


def _is_clash(statement: ax.Axiom) -> bool:
    """Anything follows from one, so it is worth a line of its own."""
    return ax.axiom_concepts(statement)[-1:] == (NOTHING,)
