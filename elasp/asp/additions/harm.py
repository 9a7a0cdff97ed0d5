"""Whether added claims make a class unsatisfiable or the knowledge base inconsistent."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from elasp.asp.additions.candidates import Claim
from elasp.asp.completion import confirm
from elasp.asp.entailment import attempt, unsatisfiability_of
from elasp.asp.facts.fact_base import FactBase, triggers_of
from elasp.asp.facts.forms import TWO_PREMISES, Form, Node, can_clash, rows_of
from elasp.asp.problems.slicing import Extension
from elasp.asp.switches.statements import inclusion
from elasp.common.arrays import Ints, ints
from elasp.logic import axioms as ax
from elasp.logic.names import Kind
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

# Where more classes than this may be affected, the class hierarchy is asked which really are.
FEW_CLASSES = 500


def _edges(facts: Ints) -> Ints:
    """From one premise of each fact to what it concludes."""
    triggers, has_two = triggers_of(facts), np.isin(facts[:, 0], list(TWO_PREMISES))
    seconds, thirds = (np.column_stack([triggers, facts[:, place]]) for place in (2, 3))
    return ints(np.concatenate([seconds[~has_two], thirds[has_two | (facts[:, 0] == Form.SOME_RIGHT)]]))


def _leading_to(nodes: Sequence[int], edges: Ints, size: int) -> NDArray[np.bool_]:
    found = np.zeros(size, bool)
    found[list(nodes)] = True
    starts, ends = edges.T.astype(np.intp, order="C")
    while not found[new := starts[found[ends]]].all():
        found[new] = True
    return found


class Harm:
    """For a consistent knowledge base. `hierarchy` gives rows of (class, parent or equivalent class)."""

    def __init__(self, vocabulary: Vocabulary, base: FactBase, hierarchy: Callable[[], Ints]) -> None:
        self._vocabulary, self._base, self._hierarchy = vocabulary, base, hierarchy
        self._can_clash = can_clash(base.facts)

    def is_done_by(self, claims: Sequence[Claim]) -> bool:
        if not self._can_clash or not claims:
            return False
        axioms = [inclusion(*each) for each in claims]
        return self._ends_consistency(axioms) or self._empties_a_class(claims, axioms)

    def _extension(self, axioms: Sequence[ax.Axiom]) -> Extension:
        extension = Extension(self._vocabulary, self._base)
        for axiom in axioms:
            extension.add(axiom)
        return extension

    def _ends_consistency(self, axioms: Sequence[ax.Axiom]) -> bool:
        extension = self._extension(axioms)
        names = (each for axiom in axioms for each in ax.axiom_signature(axiom))
        named = [extension.name(kind, name) for kind, name in names if kind == Kind.INDIVIDUAL]
        problems = [extension.problem(named)] if named else []
        if not any(each.everyone for each in problems):
            problems.append(self._extension(axioms).problem_of_everyone())
        return not all(confirm(each, []).consistent for each in problems)

    def affected(self, claims: Sequence[Claim]) -> list[int]:
        """The classes that have to be checked: all that may be below a subject, or lead to something that is."""
        if not self._can_clash:
            return []
        kinds, numbers = self._base.kinds, self._vocabulary.numbers(Kind.CLASS)
        subjects = [numbers[each] for each, _ in claims if isinstance(each, str) and each in numbers]
        # What is said of one individual may tell on any other.
        seeds = [*subjects, *self._base.marks.tolist(), TOP_ROLE_NUMBER]
        found = _leading_to(seeds, self._all_edges, len(kinds))
        if len(self._classes_in(found)) > FEW_CLASSES:
            # The hierarchy has what definitions conclude of classes, but not of other fillers.
            seeds += self._unnamed_fillers[found[self._unnamed_fillers]].tolist()
            found = _leading_to(seeds, self._edges_by_hierarchy, len(kinds))
        return self._classes_in(found)

    @functools.cached_property
    def _all_edges(self) -> Ints:
        return _edges(self._base.facts)

    @functools.cached_property
    def _edges_by_hierarchy(self) -> Ints:
        facts, kinds = self._base.facts, self._base.kinds
        is_definition = np.isin(facts[:, 0], (Form.CONJUNCTION, Form.SOME_LEFT)) & (kinds[facts[:, 3]] == Node.CLASS)
        return np.concatenate([_edges(facts[~is_definition]), self._hierarchy()])

    @functools.cached_property
    def _unnamed_fillers(self) -> Ints:
        facts = self._base.facts
        fillers = np.union1d(rows_of(facts, Form.SOME_RIGHT)[:, 2], rows_of(facts, Form.RANGE)[:, 1])
        return ints(fillers[self._base.kinds[fillers] != Node.CLASS])

    def _classes_in(self, found: NDArray[np.bool_]) -> list[int]:
        classes: list[int] = np.flatnonzero((found | found[THING_NUMBER]) & (self._base.kinds == Node.CLASS)).tolist()
        return classes

    def _empties_a_class(self, claims: Sequence[Claim], axioms: Sequence[ax.Axiom]) -> bool:
        classes = self.affected(claims)
        problem = self._extension(axioms).problem(classes)
        if not can_clash(problem.facts) and not len(problem.nodes_of(Node.INDIVIDUAL)):
            return False
        after = confirm(problem, [])
        # Some classes clash only once they are assumed to have an instance.
        suspects = np.intersect1d(np.union1d(after.empty, after.conditional), classes)
        if not len(suspects):
            return False
        before = confirm(self._extension(()).problem(suspects.tolist()), [])
        return any(
            self._is_empty(node, axioms) and not self._is_empty(node, ())
            for node in np.setdiff1d(suspects, before.empty).tolist()
        )

    def _is_empty(self, node: int, axioms: Sequence[ax.Axiom]) -> bool:
        goal = unsatisfiability_of(self._vocabulary.names[node])
        return attempt(self._vocabulary, self._base, goal._replace(assumptions=(*axioms, *goal.assumptions)))[0]
