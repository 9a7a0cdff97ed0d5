"""The axioms that are worth trying. clingo decides which of them, together, make a goal follow."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from elasp.asp.additions.conditions import Conditions
from elasp.asp.additions.surroundings import Surroundings, slice_for
from elasp.asp.entailment import Goal
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Node
from elasp.asp.facts.translator import is_unnamed
from elasp.asp.problems.slicing import Extension
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.profile import beyond_el, in_el_terms
from elasp.logic.vocabulary import TOP_ROLE_NUMBER, Vocabulary

MOST_NEEDS = 2000
MOST_SINGLE_CLAIMS = 1000


class Claim(NamedTuple):
    """That a class, or an individual as its nominal, is subsumed by a concept."""

    subject: Concept
    concept: Concept


class Bearing(IntEnum):
    # It joins the name of something that the left side has to what the right side needs there.
    CONNECTS = 0
    # It meets a need too, but says so of a more general class, or passes over a link that the left side has.
    MEETS_A_NEED = 1
    OTHER = 2


class _Need(NamedTuple):
    element: int
    concept: Concept
    bearing: Bearing
    # Classes that the right side has here too. They do not tell the sides apart.
    shared: frozenset[str] = frozenset()


def _can_be_added(concept: Concept) -> bool:
    if isinstance(concept, co.Some):
        return isinstance(concept.filler, (str, co.Nominal)) and concept.filler != NOTHING
    if isinstance(concept, (co.DataValue, co.DataSome)):
        return not beyond_el(concept, False)
    return isinstance(concept, str) and concept not in (THING, NOTHING)


def claims_for_needs(known: Surroundings, conditions: Conditions) -> Iterator[tuple[Claim, Bearing]]:
    """Lays the right side over the left one, from the top down. A claim may come several times."""
    pending = deque([_Need(known.start, known.goal.concept, Bearing.CONNECTS)])
    seen: set[tuple[int, Concept, Bearing]] = set()
    while pending and len(seen) < MOST_NEEDS:
        need = pending.popleft()
        element, concept, bearing, shared = need = need._replace(concept=in_el_terms(need.concept))
        if need[:3] in seen or known.has(element, concept):
            continue
        seen.add(need[:3])
        if isinstance(concept, (co.And, co.Or)):
            names = (each for each in concept.operands if isinstance(each, str))
            shared = shared.union(*(known.classes(known.element_of(each)) for each in names))
            pending += (_Need(element, each, bearing, shared) for each in concept.operands)
        elif isinstance(concept, str):
            shared = shared.union(known.classes(known.element_of(concept)))
            for each in known.conditions.get(concept, ()):
                is_near = known.defines(concept, each) or _is_begun(known, element, each)
                pending.append(_Need(element, each, bearing if is_near else Bearing.MEETS_A_NEED, shared))
        elif isinstance(concept, co.Some):
            pending += _needs_beyond(known, element, concept, bearing)
            for first, second in conditions.chains_into(concept.role):
                for middle in known.ends(element, first, told=True):
                    rest = _Need(middle, co.Some(second, concept.filler), bearing)
                    yield from _claims(known, rest, own_names_only=True)
                    pending.append(rest._replace(bearing=Bearing.MEETS_A_NEED))
            if known.ends(element, concept.role, told=True) and not isinstance(concept.filler, co.Nominal):
                bearing = Bearing.MEETS_A_NEED
        yield from _claims(known, _Need(element, concept, bearing, shared))


def _is_begun(known: Surroundings, element: int, condition: Concept) -> bool:
    return any(
        known.has(element, each) or (isinstance(each, co.Some) and known.ends(element, each.role))
        for each in co.conjuncts(condition)
    )


def _needs_beyond(known: Surroundings, element: int, link: co.Some, bearing: Bearing) -> Iterator[_Need]:
    """The filler is needed at the end of a link that is there, or else of a new link to one of its classes."""
    yield from (_Need(end, link.filler, bearing) for end in known.ends(element, link.role, told=True))
    for name in link.filler.operands if isinstance(link.filler, co.And) else ():
        if isinstance(name, str):
            yield _Need(element, co.Some(link.role, name), Bearing.MEETS_A_NEED)
            yield _Need(known.element_of(name), link.filler, Bearing.MEETS_A_NEED)


def _claims(known: Surroundings, need: _Need, own_names_only: bool = False) -> Iterator[tuple[Claim, Bearing]]:
    if _can_be_added(need.concept):
        yield from ((Claim(name, need.concept), need.bearing) for name in known.own_names(need.element))
        others = () if own_names_only else known.classes(need.element)
        yield from ((Claim(name, need.concept), Bearing.MEETS_A_NEED) for name in others if name not in need.shared)


def single_claims(vocabulary: Vocabulary, base: FactBase, goals: Sequence[Goal]) -> list[Claim] | None:
    """Every claim between names that might do on its own. None where they are too many."""
    if len(vocabulary.names) > MOST_SINGLE_CLAIMS:
        return None
    classes, roles, individuals = (
        [vocabulary.names[node] for node in vocabulary.span(kind)] for kind in (Kind.CLASS, Kind.ROLE, Kind.INDIVIDUAL)
    )
    everyone = vocabulary.span(Kind.INDIVIDUAL)
    subjects: dict[Concept, None] = {}
    nominals: list[Concept] = []
    for goal in goals:
        problem, _ = slice_for(extension := Extension(vocabulary, base), goal, (), [extension.tested(goal.concept)])
        if any(not is_unnamed(name) for _, name in extension.new_names):
            return None
        if TOP_ROLE_NUMBER in problem.nodes or any(node in everyone for node in problem.nodes.tolist()):
            nominals = [co.Nominal(each) for each in individuals if not is_unnamed(each)]
            problem, _ = slice_for(extension := Extension(vocabulary, base), goal, everyone, ())
        subjects.update((extension.name_of(node), None) for node in problem.nodes_of(Node.CLASS).tolist())
    if (len(subjects) + len(nominals)) * (len(classes) + 1) * (len(roles) + 1) > MOST_SINGLE_CLAIMS:
        return None
    concepts: list[Concept] = [*classes, *(co.Some(role, filler) for role in roles for filler in (THING, *classes))]
    claims = [Claim(*each) for each in itertools.product([*subjects, *nominals], concepts) if each[0] != each[1]]
    claims += (Claim(one, co.Some(role, other)) for one in nominals for role in roles for other in nominals)
    return claims if len(claims) <= MOST_SINGLE_CLAIMS else None
