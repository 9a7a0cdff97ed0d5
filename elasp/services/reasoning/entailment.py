"""Whether an axiom follows, and from what."""

from __future__ import annotations

from collections.abc import Sequence

from elasp.asp.entailment import Goal, attempt, goals_of, pose, undecidable_part
from elasp.asp.facts.roles import not_turned
from elasp.logic import axioms as ax
from elasp.logic.concepts import Concept
from elasp.logic.profile import beyond_el
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import roles_turned_in_full
from elasp.results import Entailment


def note_undecidable(reasoner: Reasoner, query: Concept) -> None:
    _note_construct(reasoner, beyond_el(query, False))


def _note_construct(reasoner: Reasoner, construct: str | None) -> None:
    if construct:
        reasoner.notes.gap(
            f"the question uses {construct}, which is outside OWL 2 EL, so more may follow than was found"
        )


def _assumes_unnamed_links(reasoner: Reasoner, goal: Goal) -> bool:
    """Those of the knowledge base itself were warned of when it was read."""
    if not goal.assumptions or not reasoner.derived(roles_turned_in_full):
        return False
    problem = pose(reasoner.extension(), goal)[0]
    return bool(not_turned(problem.facts, problem.kinds))


def is_entailed(reasoner: Reasoner, goal: Goal, quietly: bool = False) -> bool:
    reached, completion = attempt(reasoner.vocabulary, reasoner.base, goal)
    if not reached and not quietly:
        _note_construct(reasoner, undecidable_part(goal))
        if _assumes_unnamed_links(reasoner, goal):
            _note_construct(reasoner, "a role that has an inverse")
        if completion:
            reasoner.note_gaps(completion)
    return reached


def entails(reasoner: Reasoner, axioms: Sequence[ax.Axiom], why: bool, labels: bool) -> Entailment:
    goals = [goal for axiom in axioms for goal in goals_of(axiom)]
    if not reasoner.is_consistent():
        reasoner.notes.warn("the knowledge base is inconsistent, so it entails every axiom")
        goals = (
            goals if all(is_entailed(reasoner, goal, quietly=True) for goal in goals) else [reasoner.inconsistency()]
        )
    elif not all(is_entailed(reasoner, goal) for goal in goals):
        return Entailment(False)
    return Entailment(True, tuple(reasoner.justify(goals, labels)) if why else None)
