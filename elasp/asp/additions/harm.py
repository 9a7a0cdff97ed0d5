"""Whether added claims make a class unsatisfiable or the knowledge base inconsistent."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence

import numpy as np

from elasp.asp.additions.candidates import Claim
from elasp.asp.additions.leads import Leads, clash_sites, edges_of
from elasp.asp.completion import confirm
from elasp.asp.entailment import attempt, unsatisfiability_of
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, can_clash, fact_array, places_in_use, rows_of
from elasp.asp.problems.slicing import Extension
from elasp.asp.switches.statements import inclusion
from elasp.common.arrays import Flags, Ints, ints
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import Kind
from elasp.logic.vocabulary import TOP_ROLE_NUMBER, Vocabulary

# Where more classes than this may be affected, the class hierarchy is asked which really are.
FEW_CLASSES = 500


class Harm:
    """For a consistent knowledge base. `hierarchy` gives rows of (class, parent or equivalent class)."""

    def __init__(self, vocabulary: Vocabulary, base: FactBase, hierarchy: Callable[[], Ints]) -> None:
        self._vocabulary, self._base, self._hierarchy = vocabulary, base, hierarchy
        self._can_clash, self._is_class = can_clash(base.facts), base.kinds == Node.CLASS
        # The last claims that kept consistency. Any part of them does too.
        self._consistent: frozenset[Claim] = frozenset()

    def is_done_by(self, claims: Sequence[Claim]) -> bool:
        if not self._can_clash or not claims:
            return False
        axioms = [inclusion(*each) for each in claims]
        if not self._consistent.issuperset(claims):
            if self._ends_consistency(axioms):
                return True
            self._consistent = frozenset(claims)
        return self._empties_a_class(claims, axioms)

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

    def is_narrow(self, claim: Claim) -> bool:
        """Whether few classes may be affected."""
        if not self._can_clash:
            return True
        seeds = self._seeds([claim])
        if self._are_few(found := self._by_all_facts.to(seeds)):
            return True
        # The hierarchy only adds to what is told, so there may be no need to classify.
        return self._are_few(self._by_told.to(seeds)) and self._are_few(self._narrowed(seeds, found))

    def _affected(self, claims: Sequence[Claim]) -> list[int]:
        """All classes that may be below a subject, or lead to something that is."""
        found = self._by_all_facts.to(seeds := self._seeds(claims))
        if not self._are_few(found):
            found = self._narrowed(seeds, found)
        classes: list[int] = np.flatnonzero(found & self._is_class).tolist()
        return classes

    def _seeds(self, claims: Sequence[Claim]) -> list[int]:
        numbers = self._vocabulary.numbers(Kind.CLASS)
        subjects = [numbers[each] for each, _ in claims if isinstance(each, str) and each in numbers]
        # What is said of one individual may tell on any other.
        return [*subjects, *self._base.marks.tolist(), TOP_ROLE_NUMBER]

    def _are_few(self, found: Flags) -> bool:
        return int(np.count_nonzero(found & self._is_class)) <= FEW_CLASSES

    def _narrowed(self, seeds: Sequence[int], found: Flags) -> Flags:
        """The hierarchy has what definitions conclude of classes, but not of other fillers."""
        return self._by_hierarchy.to([*seeds, *self._unnamed_fillers[found[self._unnamed_fillers]].tolist()])

    @functools.cached_property
    def _by_all_facts(self) -> Leads:
        return Leads(edges_of(self._base.facts), len(self._base.kinds))

    @functools.cached_property
    def _by_told(self) -> Leads:
        return Leads(self._told_edges, len(self._base.kinds))

    @functools.cached_property
    def _by_hierarchy(self) -> Leads:
        return Leads(np.concatenate([self._told_edges, self._hierarchy()]), len(self._base.kinds))

    @functools.cached_property
    def _told_edges(self) -> Ints:
        facts = self._base.facts
        is_definition = np.isin(facts[:, 0], (Form.CONJUNCTION, Form.SOME_LEFT)) & self._is_class[facts[:, 3]]
        return edges_of(facts[~is_definition])

    @functools.cached_property
    def _unnamed_fillers(self) -> Ints:
        facts = self._base.facts
        fillers = np.union1d(rows_of(facts, Form.SOME_RIGHT)[:, 2], rows_of(facts, Form.RANGE)[:, 1])
        return ints(fillers[self._base.kinds[fillers] != Node.CLASS])

    def _empties_a_class(self, claims: Sequence[Claim], axioms: Sequence[ax.Axiom]) -> bool:
        if (sites := self._clash_sites(claims, axioms)) is not None:
            empty = confirm(self._extension(axioms).problem(sites), []).empty if sites else ints([])
            if not len(empty):
                return False
            classes = np.intersect1d(empty, np.flatnonzero(self._is_class))
            # The first one nearly always settles it.
            if self._has_new(classes[:1], axioms) or self._has_new(classes[1:], axioms):
                return True
        # A clash that is old, or in a filler without a name, may or may not reach a further class.
        return self._empties_one_of(self._affected(claims), axioms)

    def _clash_sites(self, claims: Sequence[Claim], axioms: Sequence[ax.Axiom]) -> list[int] | None:
        """None where a class may depend on individuals."""
        extension = self._extension(axioms)
        facts = np.concatenate([self._base.facts, fact_array(extension.facts)])
        parts = (co.subconcepts(concept) for subject, concept in claims if isinstance(subject, str))
        names_one = any(isinstance(part, co.Nominal) for each in parts for part in each)
        if names_one or len(self._base.marks) or TOP_ROLE_NUMBER in places_in_use(facts):
            return None
        sites: list[int] = clash_sites(facts, extension.kinds()).tolist()
        return sites

    def _empties_one_of(self, classes: list[int], axioms: Sequence[ax.Axiom]) -> bool:
        problem = self._extension(axioms).problem(classes)
        if not can_clash(problem.facts) and not len(problem.nodes_of(Node.INDIVIDUAL)):
            return False
        after = confirm(problem, [])
        # Some classes clash only once they are assumed to have an instance.
        return self._has_new(np.intersect1d(np.union1d(after.empty, after.conditional), classes), axioms)

    def _has_new(self, suspects: Ints, axioms: Sequence[ax.Axiom]) -> bool:
        """Whether one of the classes is unsatisfiable only with the axioms."""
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
