"""What is known of a goal's individual, and of the classes that it would have to be in."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence

from elasp.asp.additions.conditions import Conditions
from elasp.asp.completion import input_atoms, needed_encodings, region_atoms
from elasp.asp.entailment import Goal
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.facts.translator import is_unnamed
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.solver import fact_text, solve
from elasp.asp.switches.program import MAX_FACTS
from elasp.common.arrays import Ints, ints
from elasp.errors import LimitError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind

MOST_CLASSES = 500
MOST_CONDITIONS_OF_SUBCLASSES = 30


def slice_for(extension: Extension, goal: Goal, roots: Iterable[int], asked: Sequence[int]) -> tuple[Problem, int]:
    """The goal's slice with further roots, and the node of its individual."""
    for axiom in goal.assumptions:
        extension.add(axiom)
    start = extension.name(Kind.INDIVIDUAL, goal.individual)
    problem = extension.problem([start, *roots], asked=asked)
    if len(problem.facts) > MAX_FACTS:
        raise LimitError(
            f"the question depends on {len(problem.facts):,} facts, and the limit for finding what is missing "
            f"is {MAX_FACTS:,}"
        )
    return problem, start


def _grouped(links: Ints) -> defaultdict[tuple[int, int], list[int]]:
    ends = defaultdict(list)
    for element, role, end in sorted(links.tolist()):
        ends[element, role].append(end)
    return ends


class Surroundings:
    """An element is a context of the completion. The goal's individual is the `start`."""

    def __init__(self, extension: Extension, conditions: Conditions, goal: Goal) -> None:
        self.goal, self._extension = goal, extension
        # For each class that the goal may need, the concepts that are enough for it.
        self.conditions: dict[str, list[Concept]] = {}
        self._tested: dict[Concept, int] = {}
        self._unfold(conditions, goal.concept)
        inherited = ((name, each) for name in list(self.conditions) for each in conditions.of_subclasses(name))
        for name, condition in list(itertools.islice(inherited, MOST_CONDITIONS_OF_SUBCLASSES)):
            self.conditions[name].append(condition)
            self._unfold(conditions, condition)
        classes = [node for concept, node in self._tested.items() if isinstance(concept, str)]
        problem, self.start = slice_for(extension, goal, classes, list(self._tested.values()))
        inputs = input_atoms(problem) | region_atoms(problem) | {"centre": ints([self.start, *classes])}
        atoms = solve(
            [*needed_encodings(problem), "surroundings"],
            "".join(fact_text(predicate, rows) for predicate, rows in inputs.items() if len(rows)),
            {"known_of": 2, "link_from": 3, "told_link_from": 3},
        )
        self._known: defaultdict[int, set[int]] = defaultdict(set)
        for element, node in atoms["known_of"].tolist():
            self._known[element].add(node)
        self._links, self._told_links = _grouped(atoms["link_from"]), _grouped(atoms["told_link_from"])
        self._told = rows_of(problem.facts, Form.SUB)

    def _unfold(self, conditions: Conditions, concept: Concept) -> None:
        pending = [concept]
        for whole in pending:
            for part in co.subconcepts(whole):
                self._tested[part] = node = self._extension.tested(part)
                is_new_class = isinstance(part, str) and self._is_class(node) and part not in self.conditions
                if is_new_class and isinstance(part, str) and len(self.conditions) < MOST_CLASSES:
                    self.conditions[part] = conditions.of(part)
                    pending += self.conditions[part]

    def _is_class(self, node: int) -> bool:
        return self._extension.kind_of(node) == Node.CLASS

    def element_of(self, name: str) -> int:
        """That of a class among the conditions."""
        return self._tested[name]

    def has(self, element: int, concept: Concept) -> bool:
        """For the parts of the goal and of the conditions. Nothing else was tested."""
        return self._tested.get(concept) in self._known[element]

    def defines(self, name: str, condition: Concept) -> bool:
        return name not in co.conjuncts(condition) and self.has(self.element_of(name), condition)

    def ends(self, element: int, role: str, told: bool = False) -> list[int]:
        return (self._told_links if told else self._links)[element, self._extension.name(Kind.ROLE, role)]

    def classes(self, element: int) -> list[str]:
        return [self._extension.name_of(node) for node in sorted(self._known[element]) if self._is_class(node)]

    def own_names(self, element: int) -> list[Concept]:
        """The class or individual that the element stands for, and the classes that an individual is told to be in."""
        if self._is_class(element):
            return [self._extension.name_of(element)]
        told = sorted(set(self._told[self._told[:, 0] == element, 1].tolist()) | {element})
        labels = (
            self._extension.label_of(node)
            for node in told
            if self._extension.kind_of(node) in (Node.CLASS, Node.INDIVIDUAL)
        )
        return [each for each in labels if not (isinstance(each, co.Nominal) and is_unnamed(each.individual))]
