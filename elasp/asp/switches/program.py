"""The program in which `elasp_holds` says whether a conclusion follows from the axioms that are on."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from elasp.asp.completion import input_atoms, needed_encodings, region_atoms
from elasp.asp.entailment import Goal, pose
from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Problem
from elasp.asp.solver import PREFIX, fact_text, rules
from elasp.asp.switches.tracing import Traced, TracedExtension
from elasp.common.arrays import ints
from elasp.errors import LimitError
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER

MAX_FACTS = 100_000
_OWN_PREDICATE = re.compile(rf"{PREFIX}(?!(?:on|off|switchable)\b)")


class Aim(NamedTuple):
    """It is reached where the first node of some pair is subsumed by the second."""

    extension: TracedExtension
    problem: Problem
    pairs: list[tuple[int, int]]
    goal: Goal | None = None


# It holds where all the aims of one of its alternatives are reached.
Conclusion: TypeAlias = Sequence[Sequence[Aim]]


class Program(NamedTuple):
    text: str
    # The positions of the axioms that it can switch.
    axioms: list[int]
    facts: int


def _clashes(problem: Problem) -> list[tuple[int, int]]:
    inhabited = problem.roots[problem.kinds[problem.roots] == Node.INDIVIDUAL].tolist()
    return [(root, NOTHING_NUMBER) for root in dict.fromkeys([THING_NUMBER, *inhabited])]


def reaching(traced: Traced, goal: Goal) -> Aim:
    extension = traced.extension()
    problem, question = pose(extension, goal)
    return Aim(extension, problem, [question, *_clashes(problem)], goal)


def emptying(traced: Traced, nodes: Sequence[int]) -> Aim:
    """One of these classes or individuals is unsatisfiable."""
    extension = traced.extension()
    problem = extension.problem(nodes)
    return Aim(extension, problem, [*((node, NOTHING_NUMBER) for node in nodes), *_clashes(problem)])


def prefix_of(place: int) -> str:
    """What one aim assumes must not count for another, so each has its own copy of the encodings."""
    return f"aim{place}_"


def aims_of(conclusion: Conclusion) -> list[Aim]:
    return [aim for aims in conclusion for aim in aims]


def require_few_facts(size: int) -> None:
    if size > MAX_FACTS:
        raise LimitError(
            f"the question depends on {size:,} facts, and the limit for trying out axioms is {MAX_FACTS:,}; "
            "`entails --why` gives one justification at any size"
        )


def program_for(traced: Traced, conclusion: Conclusion) -> Program:
    require_few_facts(size := sum(len(aim.problem.facts) for aim in aims_of(conclusion)))
    parts: list[str] = []
    axioms: set[int] = set()
    for place, (extension, problem, pairs, _) in enumerate(aims_of(conclusion)):
        fixed, switched = traced.split(problem.facts, extension.facts)
        atoms = input_atoms(problem, fixed) | region_atoms(problem) | {"question": ints(pairs)}
        encodings = [each for each in needed_encodings(problem) if each != "gaps"]
        text = [
            *map(rules, [*encodings, "questions", "switches"]),
            *(fact_text(predicate, rows) for predicate, rows in atoms.items() if len(rows)),
            *(f"{PREFIX}states({n},{form.name.lower()},{','.join(map(str, row))})." for n, form, row in switched),
        ]
        parts.append(_OWN_PREDICATE.sub(prefix_of(place), "".join(text)))
        axioms.update(owner for owner, _, _ in switched)
    places = iter(range(len(parts)))
    for aims in conclusion:
        reached = ",".join(f"{prefix_of(next(places))}confirmed(_,_)" for _ in aims)
        parts.append(f"{PREFIX}holds :- {reached or '#true'}.")
    parts += (f"{PREFIX}switchable({each},0)." for each in sorted(axioms))
    return Program("".join(parts), sorted(axioms), size)
