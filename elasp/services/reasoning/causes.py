"""Every justification of an entailment, and the repairs that end it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from elasp.asp.completion import confirm, uses_nominals
from elasp.asp.entailment import Goal, goals_of, pose, unsatisfiability_of
from elasp.asp.facts.forms import Form
from elasp.asp.justification import follows_from, justify, shrink
from elasp.asp.switches.minimal import smallest_sets
from elasp.asp.switches.program import Conclusion, emptying, reaching
from elasp.asp.switches.search import Found
from elasp.common.numbers import positive_number, whole_number
from elasp.common.wording import listing
from elasp.errors import ParameterError
from elasp.logic import axioms as ax
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.models.stated import Stated, stated_for
from elasp.results import Justifications, Repairs
from elasp.runtime.progress import stage
from elasp.services.reasoning.entailment import entails, is_entailed


def _clashing(reasoner: Reasoner) -> list[int]:
    """Fewer axioms give no new clash, so only the individuals that have one now are watched."""
    if reasoner.is_consistent():
        return []
    problem = reasoner.extension().problem_of_everyone()
    assert problem.everyone is not None
    empty, needed_by = confirm(problem, []).empty, problem.everyone.needed_by
    is_clashing = np.isin(problem.everyone.stand_ins, empty)
    ends = [needed_by[each][0] for each in empty.tolist() if each in needed_by]
    for column in reasoner.base.told:
        if column.form == Form.SOME_RIGHT:
            is_clashing[column.subjects[np.isin(column.objects, ends)]] = True
    return [node for node in np.flatnonzero(is_clashing).tolist() if node in reasoner.individuals]


def conclusion_of(reasoner: Reasoner, goals: Sequence[Goal]) -> tuple[Stated, Conclusion]:
    """For goals that are entailed, with the axioms that bear on them. An inconsistency entails them too."""
    is_consistent, clashing = reasoner.is_consistent(), _clashing(reasoner)
    are_reached = is_consistent or all(is_entailed(reasoner, goal, quietly=True) for goal in goals)
    problems = [pose(reasoner.extension(), goal)[0] for goal in goals if are_reached]
    stated = stated_for(reasoner, problems if is_consistent else [*problems, reasoner.extension().problem(clashing)])
    clash = [] if is_consistent else [[emptying(stated.traced, clashing)]]
    return stated, [*clash, *([[reaching(stated.traced, goal) for goal in goals]] if are_reached else [])]


def _note_time(reasoner: Reasoner, found: Found, what: str, budget: float) -> None:
    if found.timed_out:
        reasoner.notes.warn(f"the search for {what} stopped at its budget of {budget:g} seconds; there may be more")


def smallest_justifications(reasoner: Reasoner, goals: list[Goal], top: int, budget: float) -> tuple[Stated, Found]:
    """As positions of axioms. There is always one, which may not be the smallest where the time ran out."""
    stated, conclusion = conclusion_of(reasoner, goals)
    found = smallest_sets(stated.traced, conclusion, "justifications", top, budget)
    if not found.sets:
        reasoner.notes.warn("the time ran out before the smallest justification was known, so this may be a larger one")
        any_one = justify(reasoner.vocabulary, reasoner.base, stated.axioms, goals, reasoner.is_consistent())
        return stated, found._replace(sets=[any_one or []])

    def with_definitions(positions: list[int]) -> list[int]:
        """Datatypes are unfolded in translation, so their definitions have no switch."""

        def suffices(definitions: list[int]) -> bool:
            return follows_from(reasoner.vocabulary, [stated.axioms[each] for each in positions + definitions], goals)

        is_enough = not stated.definitions or suffices([])
        return positions if is_enough else sorted(positions + shrink(stated.definitions, suffices))

    return stated, found._replace(sets=_smallest_first(map(with_definitions, found.sets)))


def _smallest_first(sets: Iterable[list[int]]) -> list[list[int]]:
    return sorted(sets, key=lambda positions: (len(positions), positions))


def justifications(
    reasoner: Reasoner, axioms: Sequence[ax.Axiom], top: int, budget: float, labels: bool
) -> Justifications:
    top, budget = whole_number("top", top, 1), positive_number("the budget", budget)
    if not entails(reasoner, axioms, False, False):
        return Justifications(False, (), True)
    with stage("Finding justifications"):
        stated, found = smallest_justifications(
            reasoner, [goal for each in axioms for goal in goals_of(each)], top, budget
        )
    _note_time(reasoner, found, "justifications", budget)
    return Justifications(True, tuple(stated.cited(each, labels) for each in found.sets), found.exhaustive)


def _faults(reasoner: Reasoner) -> tuple[Stated, Conclusion] | None:
    """The inconsistency, or else that some class is unsatisfiable."""
    is_consistent = reasoner.is_consistent()
    nodes = taxonomy.classify(reasoner).unsatisfiable.tolist() if is_consistent else _clashing(reasoner)
    if is_consistent and not nodes:
        return None
    stated = stated_for(reasoner, [reasoner.extension().problem(nodes)])
    together = emptying(traced := stated.traced, nodes)
    if not is_consistent or (not uses_nominals(together.problem) and not traced.base.entangled):
        return stated, [[together]]
    # Through an individual, a class may clash only once it is assumed to have an instance.
    return stated, [[reaching(traced, unsatisfiability_of(reasoner.vocabulary.names[each]))] for each in nodes]


def _is_within(source: Path, file: Path) -> bool:
    return source == file or (file.is_file() and source.is_relative_to(file))


def _kept_files(reasoner: Reasoner, keep: Iterable[str | os.PathLike[str]]) -> set[str]:
    assert reasoner.sources is not None
    if not (keep := list(keep)):
        return set()
    documents = reasoner.sources.ontology().documents
    kept: set[str] = set()
    for path in keep:
        if not isinstance(path, (str, os.PathLike)):
            raise ParameterError("keep takes the paths of files")
        # A file may hold several tables, and those of an archive lie below its name.
        file = Path(path).resolve()
        own = {each.cited for each in documents if _is_within(Path(each.source).resolve(), file)}
        if not own:
            loaded = listing(list(dict.fromkeys(each.source for each in documents)))
            raise ParameterError(f"{path} is not loaded, so its axioms cannot be kept; there are {loaded}")
        kept |= own
    return kept


def repairs(
    reasoner: Reasoner,
    axioms: Sequence[ax.Axiom] | None,
    keep: Iterable[str | os.PathLike[str]],
    top: int,
    budget: float,
    labels: bool,
) -> Repairs:
    top, budget = whole_number("top", top, 1), positive_number("the budget", budget)
    kept_files = _kept_files(reasoner, keep)
    if axioms is not None and not entails(reasoner, axioms, False, False):
        return Repairs((), True, "the axiom does not follow, so there is nothing to repair")
    with stage("Finding repairs"):
        goals = [goal for each in axioms or () for goal in goals_of(each)]
        aim = _faults(reasoner) if axioms is None else conclusion_of(reasoner, goals)
        if aim is None:
            return Repairs((), True, "no class is unsatisfiable and nothing clashes, so there is nothing to repair")
        stated, conclusion = aim
        kept = {position for position, (source, _) in enumerate(stated.places) if source in kept_files}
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
