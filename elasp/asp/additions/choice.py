"""The program in which clingo picks the claims that make some goals follow."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container, Mapping, Sequence

from elasp.asp.additions.candidates import Bearing, Claim
from elasp.asp.additions.surroundings import slice_for
from elasp.asp.completion import input_atoms, needed_encodings, region_atoms
from elasp.asp.entailment import Goal
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, fact_array
from elasp.asp.problems.slicing import Extension
from elasp.asp.solver import PREFIX, fact_text, rules
from elasp.asp.switches.program import Program, prefix_of
from elasp.asp.switches.statements import inclusion
from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.vocabulary import Vocabulary

_OWN_PREDICATE = re.compile(rf"{PREFIX}(?!picked\b)")


def program_for(
    vocabulary: Vocabulary,
    base: FactBase,
    goals: Sequence[Goal],
    claims: Mapping[Claim, Bearing],
    asked: Container[Claim],
) -> Program:
    """A claim is known by its position. Each goal has its own copy of the encodings, and all share what is picked."""
    marked = {
        "connects": [n for n, each in enumerate(claims.values()) if each == Bearing.CONNECTS],
        "alone": [n for n, each in enumerate(claims.values()) if each == Bearing.OTHER],
        "restates": [n for n, each in enumerate(claims) if each in asked],
    }
    marks = "".join(fact_text(predicate, ints(numbers)) for predicate, numbers in marked.items())
    copies = [_copy(Extension(vocabulary, base), goal, list(claims)) for goal in goals]
    text = "".join(_OWN_PREDICATE.sub(prefix_of(place), each + marks) for place, (each, _) in enumerate(copies))
    return Program(text, list(range(len(claims))), sum(size for _, size in copies))


def _copy(extension: Extension, goal: Goal, claims: Sequence[Claim]) -> tuple[str, int]:
    switched, additions = [], []
    for number, (subject, concept) in enumerate(claims):
        extension.add(inclusion(subject, concept))
        # Any facts before the last only define a helper.
        switched.append(extension.facts[-1])
        additions.append((number, extension.atom(subject), extension.tested(concept)))
    sought = extension.tested(goal.concept)
    linked = (part for _, concept in claims for part in co.children(concept) if isinstance(part, co.Nominal))
    roots = sorted({*(subject for _, subject, _ in additions), *map(extension.atom, linked)})
    problem, start = slice_for(extension, goal, roots, [sought, *(tested for _, _, tested in additions)])
    # A fact that the user has stated too is there twice, and so stays.
    fixed = Counter(map(tuple, problem.facts.tolist())) - Counter(switched)
    atoms = input_atoms(problem, fact_array(list(fixed))) | region_atoms(problem)
    atoms |= {"addition": ints(additions), "sought": ints([(start, sought)])}
    encodings = [each for each in needed_encodings(problem) if each != "gaps"]
    text = [
        *map(rules, [*encodings, "switches", "additions"]),
        *(fact_text(predicate, rows) for predicate, rows in atoms.items() if len(rows)),
    ]
    for number, (form, *places) in enumerate(switched):
        arguments = ",".join(map(str, places[: Form(form).arity]))
        text.append(f"{PREFIX}switchable({number},0).{PREFIX}states({number},{Form(form).name.lower()},{arguments}).")
    return "".join(text), len(problem.facts)
