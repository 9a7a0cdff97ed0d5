"""Every justification of an entailment, and the repairs that end it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from elasp.asp.completion import confirm, uses_nominals
from elasp.asp.entailment import Goal, goals_of, unsatisfiability_of
from elasp.asp.justification import follows_from, justify, shrink
from elasp.asp.switches.minimal import smallest_sets
from elasp.asp.switches.program import Aim, Conclusion, emptying, reaching
from elasp.asp.switches.search import Found
from elasp.common.arrays import ints
from elasp.common.numbers import positive_number, whole_number
from elasp.common.wording import listing
from elasp.errors import ParameterError
from elasp.logic import axioms as ax
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner, individuals_problem
from elasp.models.stated import Stated
from elasp.results import Justifications, Repairs
from elasp.runtime.progress import stage
from elasp.services.reasoning.entailment import entails, is_entailed

DEFAULT_BUDGET = 30.0


def _inconsistency(reasoner: Reasoner) -> Aim:
    """Fewer axioms give no new clash, so only the individuals that have one now are watched."""
    problem, stand_ins = individuals_problem(reasoner.extension(), reasoner.individuals, ints([]))
    clashing = np.flatnonzero(np.isin(stand_ins, confirm(problem, []).empty)) + reasoner.individuals.start
    return emptying(reasoner.derived(Stated).traced, clashing.tolist())


def conclusion_of(reasoner: Reasoner, goals: Sequence[Goal]) -> Conclusion:
    """For goals that are entailed. An inconsistency entails them too."""
    traced = reasoner.derived(Stated).traced
    if reasoner.is_consistent():
        return [[reaching(traced, goal) for goal in goals]]
    are_reached = all(is_entailed(reasoner, goal, quietly=True) for goal in goals)
    return [[_inconsistency(reasoner)], *([[reaching(traced, goal) for goal in goals]] if are_reached else [])]


def _note_time(reasoner: Reasoner, found: Found, what: str, budget: float) -> None:
    if found.timed_out:
        reasoner.notes.warn(f"the search for {what} stopped at its budget of {budget:g} seconds; there may be more")


def smallest_justifications(reasoner: Reasoner, goals: list[Goal], top: int, budget: float) -> Found:
    """As positions of axioms. There is always one, which may not be the smallest where the time ran out."""
    stated = reasoner.derived(Stated)
    found = smallest_sets(stated.traced, conclusion_of(reasoner, goals), "justifications", top, budget)
    if not found.sets:
        reasoner.notes.warn("the time ran out before the smallest justification was known, so this may be a larger one")
        any_one = justify(reasoner.vocabulary, reasoner.base, stated.axioms, goals, reasoner.is_consistent())
        return found._replace(sets=[any_one])

    def with_definitions(positions: list[int]) -> list[int]:
        """Datatypes are unfolded in translation, so their definitions have no switch."""

        def suffices(definitions: list[int]) -> bool:
            return follows_from(reasoner.vocabulary, [stated.axioms[each] for each in positions + definitions], goals)

        is_enough = not stated.definitions or suffices([])
        return positions if is_enough else sorted(positions + shrink(stated.definitions, suffices))

    return found._replace(sets=_smallest_first(map(with_definitions, found.sets)))


def _smallest_first(sets: Iterable[list[int]]) -> list[list[int]]:
    return sorted(sets, key=lambda positions: (len(positions), positions))


def justifications(
    reasoner: Reasoner, axioms: Sequence[ax.Axiom], top: int, budget: float, labels: bool
) -> Justifications:
    top, budget = whole_number("top", top, 1), positive_number("the budget", budget)
    if not entails(reasoner, axioms, False, False):
        return Justifications(False, (), True)
    with stage("Finding justifications"):
        found = smallest_justifications(reasoner, [goal for each in axioms for goal in goals_of(each)], top, budget)
    _note_time(reasoner, found, "justifications", budget)
    stated = reasoner.derived(Stated)
    return Justifications(True, tuple(stated.cited(each, labels) for each in found.sets), found.exhaustive)


def _faults(reasoner: Reasoner) -> Conclusion:
    """The inconsistency, or else that some class is unsatisfiable."""
    if not reasoner.is_consistent():
        return [[_inconsistency(reasoner)]]
    classes = taxonomy.classify(reasoner).unsatisfiable.tolist()
    if not classes:
        return []
    traced = reasoner.derived(Stated).traced
    together = emptying(traced, classes)
    if not uses_nominals(together.problem) and not traced.base.entangled:
        return [[together]]
    # Through an individual, a class may clash only once it is assumed to have an instance.
    return [[reaching(traced, unsatisfiability_of(reasoner.vocabulary.names[each]))] for each in classes]


def _kept(stated: Stated, keep: Iterable[str | os.PathLike[str]]) -> set[int]:
    sources = {Path(source).resolve(): source for source in stated.sources}
    kept = set()
    for path in keep:
        if not isinstance(path, (str, os.PathLike)):
            raise ParameterError("keep takes the paths of files")
        if (source := sources.get(Path(path).resolve())) is None:
            raise ParameterError(
                f"{path} is not loaded, so its axioms cannot be kept; there are {listing(stated.sources)}"
            )
        kept.add(source)
    return {position for position, (source, _) in enumerate(stated.places) if source in kept}


def repairs(
    reasoner: Reasoner,
    axioms: Sequence[ax.Axiom] | None,
    keep: Iterable[str | os.PathLike[str]],
    top: int,
    budget: float,
    labels: bool,
) -> Repairs:
    top, budget = whole_number("top", top, 1), positive_number("the budget", budget)
    stated = reasoner.derived(Stated)
    kept = _kept(stated, keep)
    if axioms is not None and not entails(reasoner, axioms, False, False):
        return Repairs((), True, "the axiom does not follow, so there is nothing to repair")
    with stage("Finding repairs"):
        goals = [goal for each in axioms or () for goal in goals_of(each)]
        conclusion = _faults(reasoner) if axioms is None else conclusion_of(reasoner, goals)
        if not conclusion:
            return Repairs((), True, "no class is unsatisfiable and nothing clashes, so there is nothing to repair")
        found = smallest_sets(stated.traced, conclusion, "repairs", top, budget, kept)
    _note_time(reasoner, found, "repairs", budget)
    if stated.definitions:
        reasoner.notes.warn("definitions of datatypes are kept, so no repair removes one")
    if found.sets:
        return Repairs(tuple(stated.cited(each, labels) for each in _smallest_first(found.sets)), found.exhaustive)
    if found.timed_out:
        return Repairs((), False, "no repair was found within the budget")
    holds_anyway = axioms is not None and (not kept or follows_from(reasoner.vocabulary, [], goals))
    cause = "holds whatever the axioms" if holds_anyway else "follows from the kept axioms alone"
    return Repairs((), True, f"{'the clash' if axioms is None else 'the axiom'} {cause}, so nothing can repair it")
