"""Decides entailment: assume something of fresh individuals, and see what follows."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from elasp.asp.completion import Completion, confirm
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import can_clash
from elasp.asp.problems.slicing import Extension, Problem
from elasp.errors import UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.profile import beyond_el, in_el_terms
from elasp.logic.values.data_ranges import ANY_LITERAL, TOP_DATA_PROPERTY
from elasp.logic.values.value_spaces import ARBITRARY
from elasp.logic.vocabulary import Vocabulary


class Goal(NamedTuple):
    """Under the assumptions, the individual is an instance of the concept."""

    assumptions: tuple[ax.Axiom, ...]
    individual: str
    concept: Concept


def _fresh(number: int) -> str:
    # No reader lets a NUL into a name.
    return f"\0{number}"


_SOMETHING = _fresh(0)


def unsatisfiability_of(concept: Concept) -> Goal:
    return Goal((ax.ClassAssertion(_SOMETHING, concept),), _SOMETHING, NOTHING)


def _memberships(assumptions: tuple[ax.Axiom, ...], individual: str, concept: Concept) -> Iterator[Goal]:
    """Takes `not` and `only` apart, which completion could not conclude."""
    for part in map(in_el_terms, co.conjuncts(concept)):
        if isinstance(part, co.Not):
            yield Goal((*assumptions, ax.ClassAssertion(individual, part.operand)), individual, NOTHING)
        elif isinstance(part, co.Only):
            other = _fresh(len(assumptions) + 1)
            link = ax.RoleAssertion(individual, part.role, other)
            yield from _memberships((*assumptions, link), other, part.filler)
        else:
            yield Goal(assumptions, individual, part)


def _inclusion(sub: Concept, sup: Concept) -> Iterator[Goal]:
    for case in co.disjuncts(sub):
        yield from _memberships((ax.ClassAssertion(_SOMETHING, case),), _SOMETHING, sup)


def _role_inclusion(chain: Sequence[str], sup: str) -> Goal:
    links = tuple(ax.RoleAssertion(_fresh(step), role, _fresh(step + 1)) for step, role in enumerate(chain))
    return Goal(links, _SOMETHING, co.Some(sup, co.Nominal(_fresh(len(chain)))))


def goals_of(axiom: ax.Axiom) -> Iterator[Goal]:
    """The axiom is entailed where all of its goals are reached."""
    match axiom:
        case ax.SubClassOf(sub, sup):
            yield from _inclusion(sub, sup)
        case ax.EquivalentClasses(concepts):
            for sub, sup in itertools.pairwise((*concepts, concepts[0])):
                yield from _inclusion(sub, sup)
        case ax.DisjointClasses(concepts):
            for first, second in itertools.combinations(concepts, 2):
                yield from _inclusion(first, co.Not(second))
        case ax.SubPropertyOf(chain, super_role):
            yield _role_inclusion(chain, super_role)
        case ax.EquivalentProperties(roles):
            yield from (_role_inclusion([role], next_) for role, next_ in itertools.pairwise((*roles, roles[0])))
        case ax.InverseProperties(first, second):
            for role, back in ((first, second), (second, first)):
                link = ax.RoleAssertion(_fresh(1), role, _SOMETHING)
                yield Goal((link,), _SOMETHING, co.Some(back, co.Nominal(_fresh(1))))
        case ax.Reflexive(role):
            yield from _inclusion(THING, co.HasSelf(role))
        case ax.Domain(role, concept):
            yield from _inclusion(co.Some(role, THING), concept)
        case ax.Range(role, concept):
            yield from _inclusion(THING, co.Only(role, concept))
        case ax.ClassAssertion(individual, concept):
            yield from _memberships((), individual, concept)
        case ax.RoleAssertion(subject, role, target):
            yield Goal((), subject, co.Some(role, co.Nominal(target)))
        case ax.SameIndividual(names):
            yield from (Goal((), names[0], co.Nominal(other)) for other in names[1:])
        case ax.DifferentIndividuals(names):
            yield from (Goal((ax.SameIndividual(pair),), pair[0], NOTHING) for pair in itertools.combinations(names, 2))
        case ax.Unsupported(kind, _):
            raise UnsupportedError(f"entailment of {kind} axioms cannot be decided in EL")
        case _:
            yield from _data_goals(axiom)


def _arbitrary(data_property: str, number: int = 1) -> co.DataValue:
    return co.DataValue(data_property, str(number), ARBITRARY)


def _having(individual: str, *values: co.DataValue) -> tuple[ax.Axiom, ...]:
    """An arbitrary value is in no range, so that each is also told as a value at all."""
    parts = (part for value in values for part in (value, co.DataSome(value.property, ANY_LITERAL)))
    return tuple(ax.ClassAssertion(individual, part) for part in parts)


def _data_goals(axiom: ax.Axiom) -> Iterator[Goal]:
    match axiom:
        case ax.SubDataPropertyOf(sub, sup) if sup != TOP_DATA_PROPERTY:
            yield Goal(_having(_SOMETHING, _arbitrary(sub)), _SOMETHING, _arbitrary(sup))
        case ax.EquivalentDataProperties(names):
            for sub, sup in itertools.pairwise((*names, names[0])):
                yield from _data_goals(ax.SubDataPropertyOf(sub, sup))
        case ax.DataDomain(name, concept):
            yield from _inclusion(co.DataSome(name, ANY_LITERAL), concept)
        case ax.DataPropertyRange(name, data_range):
            told = (
                ax.SubDataPropertyOf(_fresh(1), name),
                ax.ClassAssertion(_SOMETHING, co.DataSome(_fresh(1), ANY_LITERAL)),
            )
            yield Goal(told, _SOMETHING, co.DataSome(_fresh(1), data_range))
        case ax.FunctionalDataProperty(name):
            yield Goal(_having(_SOMETHING, _arbitrary(name, 1), _arbitrary(name, 2)), _SOMETHING, NOTHING)
        case ax.HasKey(concept, roles, names):
            # These count as named, so that other keys apply to them.
            first, second, *targets = (f"key{_fresh(number)}" for number in range(2 + len(roles)))
            values = [_arbitrary(name, number) for number, name in enumerate(names, 1)]
            assumed: list[ax.Axiom] = []
            for each in (first, second):
                assumed += [ax.ClassAssertion(each, concept), *_having(each, *values)]
                assumed += (ax.RoleAssertion(each, *link) for link in zip(roles, targets, strict=True))
            yield Goal(tuple(assumed), first, co.Nominal(second))
        case ax.DatatypeDefinition():
            raise UnsupportedError("entailment of a datatype's definition is not decided; ask about a property's range")


def undecidable_part(goal: Goal) -> str | None:
    """A construct in the goal because of which a "no" is not certain."""
    assumed = (beyond_el(each, True) for axiom in goal.assumptions for each in ax.axiom_concepts(axiom))
    return beyond_el(goal.concept, False) or next(filter(None, assumed), None)


def pose(extension: Extension, goal: Goal) -> tuple[Problem, tuple[int, int]]:
    """The goal's slice, and the subsumption that would reach it."""
    for axiom in goal.assumptions:
        extension.add(axiom)
    question = extension.name(Kind.INDIVIDUAL, goal.individual), extension.tested(goal.concept)
    signature = (each for axiom in goal.assumptions for each in ax.axiom_signature(axiom))
    involved = [extension.name(kind, name) for kind, name in signature if kind == Kind.INDIVIDUAL]
    return extension.problem([question[0], *involved], asked=question[1:]), question


def attempt(vocabulary: Vocabulary, base: FactBase, goal: Goal) -> tuple[bool, Completion | None]:
    """Whether the goal is reached, and the completion if the slice alone did not rule that out."""
    problem, question = pose(Extension(vocabulary, base), goal)
    if question[1] not in problem.nodes and not can_clash(problem.facts):
        return False, None
    completion = confirm(problem, [question])
    return not completion.consistent or len(completion.atoms["confirmed"]) > 0, completion
