"""Whether added claims make a class unsatisfiable or the knowledge base inconsistent, without classifying it."""

from __future__ import annotations

import functools
from collections.abc import Sequence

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
from elasp.logic import concepts as co
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

MOST_DISJOINT_BRANCHES = 50

_PLAIN_FORMS = (Form.SUB, Form.CONJUNCTION, Form.SOME_RIGHT, Form.SOME_LEFT, Form.DISJOINT, Form.ROLE_SUB, Form.CHAIN)


def _leading_to(nodes: Sequence[int], edges: Ints, size: int) -> NDArray[np.bool_]:
    found = np.zeros(size, bool)
    found[list(nodes)] = True
    while (is_used := found[edges[:, 1]]).any():
        found[edges[is_used, 0]] = True
        edges = edges[~is_used]
    return found


class Harm:
    """For a consistent knowledge base, and claims that are known to leave their own subjects satisfiable."""

    def __init__(self, vocabulary: Vocabulary, base: FactBase) -> None:
        self._vocabulary, self._base = vocabulary, base
        self._can_clash = can_clash(base.facts)

    def is_done_by(self, claims: Sequence[Claim]) -> bool:
        if not self._can_clash or all(map(self._stays_in_its_branches, claims)):
            return False
        axioms = [inclusion(*each) for each in claims]
        return self._ends_consistency(axioms) or self._empties_a_class(claims, axioms)

    @functools.cached_property
    def _branches(self) -> NDArray[np.bool_] | None:
        """For each class that is disjoint with some other, the nodes that are told to be below it.

        None unless that is the only way into such a class, as in an ontology with a few disjoint roots.
        """
        facts, size = self._base.facts, len(self._base.kinds)
        conjunctions, inclusions = rows_of(facts, Form.CONJUNCTION), rows_of(facts, Form.SUB)
        is_clash = conjunctions[:, 2] == NOTHING_NUMBER
        tops = np.union1d(conjunctions[is_clash, :2], rows_of(facts, Form.DISJOINT)[:, 0]).tolist()
        is_plain = np.isin(facts[:, 0], (*_PLAIN_FORMS, Form.INVERSE)).all() and not len(self._base.marks)
        if not is_plain or len(tops) > MOST_DISJOINT_BRANCHES:
            return None
        below = np.array([_leading_to([top], inclusions, size) for top in (NOTHING_NUMBER, *tops)])
        first, second, both = (below[:, nodes] for nodes in conjunctions[~is_clash].T)
        by_links = below[:, rows_of(facts, Form.SOME_LEFT)[:, 2]]
        return None if (both & ~first & ~second).any() or by_links.any() or below[:, THING_NUMBER].any() else below

    def _stays_in_its_branches(self, claim: Claim) -> bool:
        subject, concept = (
            self._vocabulary.numbers(Kind.CLASS).get(each) if isinstance(each, str) else None for each in claim
        )
        if self._branches is None or subject is None:
            return False
        if concept is None:
            return isinstance(claim.concept, co.Some) and isinstance(claim.concept.filler, str)
        return not (self._branches[:, concept] & ~self._branches[:, subject]).any()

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

    def _affected(self, claims: Sequence[Claim]) -> list[int]:
        """The classes whose slices may hold a subject. One premise of each fact is enough to go by."""
        facts, vocabulary = self._base.facts, self._vocabulary
        triggers, has_two = triggers_of(facts), np.isin(facts[:, 0], list(TWO_PREMISES))
        edges = np.concatenate(
            [np.column_stack([triggers, facts[:, 2]])[~has_two], np.column_stack([triggers, facts[:, 3]])]
        )
        numbers = vocabulary.numbers(Kind.CLASS)
        subjects = [numbers[each] for each, _ in claims if isinstance(each, str) and each in numbers]
        # What is said of one individual may tell on any other.
        seeds = [*subjects, *self._base.marks.tolist(), TOP_ROLE_NUMBER]
        found, classes = _leading_to(seeds, ints(edges), len(self._base.kinds)), vocabulary.span(Kind.CLASS)
        if found[THING_NUMBER]:
            return list(classes)
        return (np.flatnonzero(found[classes.start : classes.stop]) + classes.start).tolist()

    def _empties_a_class(self, claims: Sequence[Claim], axioms: Sequence[ax.Axiom]) -> bool:
        classes = self._affected(claims)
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
