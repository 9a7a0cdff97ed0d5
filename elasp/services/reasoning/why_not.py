"""Why an axiom does not follow: the conditions that are unmet, and the additions that would make it follow."""

from __future__ import annotations

import functools
import itertools
import time
from collections.abc import Iterator, Sequence

import numpy as np

from elasp.asp.additions.candidates import Bearing, Claim, claims_for_needs, single_claims
from elasp.asp.additions.choice import program_for
from elasp.asp.additions.conditions import Conditions
from elasp.asp.additions.harm import Harm
from elasp.asp.additions.surroundings import Surroundings
from elasp.asp.additions.unmet import unmet_parts
from elasp.asp.entailment import Goal, goals_of, unsatisfiability_of
from elasp.asp.switches.minimal import optimal_sets
from elasp.asp.switches.program import Program
from elasp.asp.switches.statements import inclusion
from elasp.common.arrays import Ints
from elasp.common.numbers import positive_number, whole_number
from elasp.errors import UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING
from elasp.logic.printing import show_axiom
from elasp.logic.profile import in_el_terms
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.results import WhyNot
from elasp.runtime.progress import stage
from elasp.services.reasoning.entailment import entails, is_entailed

# Beside all that connect, this many of the claims that meet a need are tried, the nearest first.
# Those about a class that very many others depend on are left out, as they are unlikely and slow to check.
MOST_OTHER_CLAIMS = 40


def _conditions(reasoner: Reasoner) -> Conditions:
    return Conditions(reasoner.vocabulary, reasoner.base)


def _hierarchy(reasoner: Reasoner) -> Ints:
    known = taxonomy.classify(reasoner)
    return np.concatenate([known.parents, known.equivalents, known.equivalents[:, ::-1]])


def _harm(reasoner: Reasoner) -> Harm:
    return Harm(reasoner.vocabulary, reasoner.base, functools.partial(_hierarchy, reasoner))


def _sides(axiom: ax.Axiom) -> list[tuple[Concept, Concept]]:
    match axiom:
        case ax.SubClassOf(sub, sup):
            return [(sub, sup)]
        case ax.EquivalentClasses(concepts):
            return list(itertools.pairwise((*concepts, concepts[0])))
        case ax.ClassAssertion(individual, concept):
            return [(co.Nominal(individual), concept)]
        case ax.RoleAssertion(subject, role, target):
            return [(co.Nominal(subject), co.Some(role, co.Nominal(target)))]
    raise UnsupportedError(
        "the axiom is not entailed, but what is missing can be found only for `SubClassOf`, `EquivalentTo`, "
        "`Type` and links between individuals"
    )


def _follows(reasoner: Reasoner, axiom: ax.Axiom) -> bool:
    return all(is_entailed(reasoner, goal, quietly=True) for goal in goals_of(axiom))


def _open_goals(reasoner: Reasoner, sides: Sequence[tuple[Concept, Concept]]) -> Iterator[tuple[Concept, Goal]]:
    """Each left side, with the conjuncts of the right side that do not follow from it."""
    for left, right in sides:
        for case in co.disjuncts(left):
            parts = [each for each in co.conjuncts(right) if not _follows(reasoner, ax.SubClassOf(case, each))]
            for part in parts:
                if part == NOTHING or isinstance(in_el_terms(part), (co.Not, co.Only)):
                    raise UnsupportedError(
                        f"the axiom is not entailed, and what is missing for `{reasoner.show(part)}` cannot be found: "
                        "additions say what something has, and not what it cannot have"
                    )
            if parts:
                goal = Goal((), case.individual, NOTHING) if isinstance(case, co.Nominal) else unsatisfiability_of(case)
                yield case, goal._replace(concept=co.conjunction(parts))


def _candidates(reasoner: Reasoner, known: Sequence[Surroundings]) -> tuple[dict[Claim, Bearing], bool]:
    """Also says whether every single axiom is among them."""
    found: dict[Claim, Bearing] = {}
    for each in known:
        for claim, bearing in claims_for_needs(each, reasoner.derived(_conditions)):
            found[claim] = min(bearing, found.get(claim, bearing))
    singles = single_claims(reasoner.vocabulary, reasoner.base, [each.goal for each in known])
    if singles is not None:
        return found | {each: Bearing.OTHER for each in singles if each not in found}, True
    others = [claim for claim, bearing in found.items() if bearing != Bearing.CONNECTS]
    harm, by_subject = reasoner.derived(_harm), {each.subject: each for each in others[:MOST_OTHER_CLAIMS]}
    narrow = {subject for subject, claim in by_subject.items() if harm.is_narrow(claim)}
    left_out = {*others[MOST_OTHER_CLAIMS:], *(each for each in others if each.subject not in narrow)}
    return {claim: bearing for claim, bearing in found.items() if claim not in left_out}, False


def _best_sets(
    reasoner: Reasoner, program: Program, claims: Sequence[Claim], top: int, deadline: float
) -> tuple[list[list[Claim]], bool, bool]:
    """The harmless sets, whether the claims give no others, and whether the time ran out.

    clingo sees only the question's slice, so a set may yet prove to harm a class elsewhere.
    """
    harmless: list[list[Claim]] = []
    tried: set[tuple[int, ...]] = set()
    wanted, harm = top, reasoner.derived(_harm)
    while (seconds := deadline - time.monotonic()) > 0:
        # Half of the time is kept for checking what is found.
        found = optimal_sets(program.text, program.facts, wanted, seconds / 2)
        # Sets that do no harm together do none alone, and that takes one check.
        untried = [each for each in map(tuple, found.sets) if each not in tried]
        needed = set().union(*untried[: top - len(harmless)])
        are_harmless = not harm.is_done_by([claims[each] for each in sorted(needed)])
        for numbers in untried:
            if len(harmless) == top or (not are_harmless and time.monotonic() > deadline):
                return harmless, False, len(harmless) < top
            tried.add(numbers)
            picked = [claims[each] for each in numbers]
            if are_harmless or not harm.is_done_by(picked):
                harmless.append(picked)
        if len(harmless) == top or found.exhaustive or found.timed_out:
            return harmless, found.exhaustive, found.timed_out and len(harmless) < top
        wanted *= 3
    return harmless, False, True


def why_not(reasoner: Reasoner, axioms: Sequence[ax.Axiom], top: int, budget: float, labels: bool) -> WhyNot:
    top, budget = whole_number("top", top, 1), positive_number("the budget", budget)
    if entails(reasoner, axioms, False, False):
        return WhyNot(True, (), (), (), True)
    deadline = time.monotonic() + budget
    sides = [each for axiom in axioms if not _follows(reasoner, axiom) for each in _sides(axiom)]
    with stage("Finding what is missing"):
        lefts, goals = zip(*_open_goals(reasoner, sides), strict=True)
        known = [Surroundings(reasoner.extension(), reasoner.derived(_conditions), goal) for goal in goals]
        unmet = list(
            dict.fromkeys((left, part) for left, each in zip(lefts, known, strict=True) for part in unmet_parts(each))
        )
        claims, has_all_singles = _candidates(reasoner, known)
        program = program_for(reasoner.vocabulary, reasoner.base, goals, claims, {Claim(*each) for each in sides})
        sets, is_all, timed_out = _best_sets(reasoner, program, list(claims), top, deadline)
    if timed_out:
        reasoner.notes.warn(f"the search for additions stopped at its budget of {budget:g} seconds; there may be more")

    def written(subject: Concept, concept: Concept) -> str:
        vocabulary = reasoner.vocabulary
        return show_axiom(inclusion(subject, concept), vocabulary.speller(labels))

    return WhyNot(
        False,
        tuple(dict.fromkeys(reasoner.show(part, labels) for _, part in unmet)),
        tuple(written(*each) for each in unmet),
        tuple(tuple(written(*claim) for claim in each) for each in sets),
        is_all and has_all_singles and not reasoner.notes.has_gaps,
    )
