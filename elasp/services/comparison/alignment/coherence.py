"""Finds the pairs that would make a class unsatisfiable, were the two ontologies merged with them."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from elasp.asp.completion import confirm
from elasp.asp.facts.fact_base import FactBase, triggers_of
from elasp.asp.facts.forms import Form, can_clash, fact_array
from elasp.asp.justification import shrink
from elasp.asp.problems.slicing import Extension, Problem
from elasp.common.arrays import Ints, offsets
from elasp.logic import axioms as ax
from elasp.logic.names import BUILT_IN, Kind, has_scheme
from elasp.logic.ontology import Document, Ontology
from elasp.logic.vocabulary import THING_NUMBER, Vocabulary
from elasp.models.reasoner import Reasoner

Pair = tuple[int, int]

# This bounds clingo's memory.
_MOST_CLASSES_AT_ONCE = 20_000


class Conflict(NamedTuple):
    """None of the pairs can be spared."""

    pairs: frozenset[Pair]
    # The side and the node of the class that they make unsatisfiable, or None for an inconsistency.
    victim: tuple[int, int] | None


def can_conflict(left: Reasoner, right: Reasoner) -> bool:
    return can_clash(left.base.facts) or can_clash(right.base.facts)


def _merged_name(side: int, kind: Kind, name: str) -> str:
    """Only pairs join classes. A property is shared where both sides have its IRI."""
    is_shared = name in BUILT_IN or (kind in (Kind.ROLE, Kind.DATA_PROPERTY) and has_scheme(name))
    return name if is_shared else f"{name}\0{side}".replace(":", "\0")


def _document(side: int, reasoner: Reasoner) -> Document:
    assert reasoner.sources is not None
    rename, vocabulary = functools.partial(_merged_name, side), reasoner.vocabulary
    return Document(
        "",
        axioms=[ax.rename_axiom(axiom, rename) for axiom in reasoner.sources.ontology().axioms()],
        names={kind: {rename(kind, vocabulary.names[node]): None for node in vocabulary.span(kind)} for kind in Kind},
    )


def _equivalences(links: Collection[Pair]) -> Ints:
    return fact_array([(int(Form.SUB), *ends, 0) for link in links for ends in (link, link[::-1])])


class Merger:
    """A link is a pair as the nodes of the merged ontology."""

    def __init__(self, left: Reasoner, right: Reasoner) -> None:
        ontology = Ontology([_document(0, left), _document(1, right)])
        self._vocabulary = Vocabulary.of(ontology)
        self._base = FactBase.of(self._vocabulary, ontology.written_axioms())
        numbers = self._vocabulary.numbers(Kind.CLASS)
        self._nodes = [
            {node: numbers[_merged_name(side, Kind.CLASS, own.names[node])] for node in own.span(Kind.CLASS)}
            for side, own in enumerate((left.vocabulary, right.vocabulary))
        ]
        self._origins = {merged: (side, node) for side in (0, 1) for node, merged in self._nodes[side].items()}
        # Links among which there is no conflict.
        self._cleared: set[Pair] = set()

    def conflicts(self, pairs: Sequence[Pair]) -> Iterator[Conflict]:
        """Enough that none is left once each has lost its weakest pair. The strongest pairs are given first."""
        ranks = {(self._nodes[0][node], self._nodes[1][other]): rank for rank, (node, other) in enumerate(pairs)}
        facts = np.concatenate([self._base.facts, _equivalences(ranks)])
        triggers = triggers_of(facts)
        facts, starts = facts[np.argsort(triggers, kind="stable")], offsets(triggers, len(self._base.kinds))
        base, kept = dataclasses.replace(self._base, facts=facts, starts=starts), set(ranks)
        for victim in self._victims(base, ranks.keys(), kept):
            problem, links = _apart(self._problem_of(base, victim), ranks.keys())

            def clash(places: list[int], problem: Problem = problem) -> bool:
                chosen = [(self._nodes[0][pairs[each][0]], self._nodes[1][pairs[each][1]]) for each in places]
                return not confirm(_with(problem, chosen), []).consistent

            # A class that is unsatisfiable with no pair at all is not their fault.
            while clash(places := sorted((ranks[link] for link in links & kept), reverse=True)) and not clash([]):
                places = shrink(places, clash)
                yield Conflict(frozenset(pairs[place] for place in places), self._origins.get(victim))
                kept.remove(next(link for link in links if ranks[link] == places[0]))
        self._cleared = kept

    def _problem_of(self, base: FactBase, victim: int) -> Problem:
        """One that is inconsistent where the class is unsatisfiable. Thing stands for the individuals."""
        extension = Extension(self._vocabulary, base)
        if victim == THING_NUMBER:
            return extension.problem_of_everyone()
        return extension.problem([extension.instance_of(self._vocabulary.names[victim])])

    def _victims(self, base: FactBase, links: Collection[Pair], kept: set[Pair]) -> Iterator[int]:
        """Classes that may be unsatisfiable. `kept` shrinks meanwhile, and one mend often clears very many."""
        if not (new := kept - self._cleared):
            return
        yield THING_NUMBER
        pending, size = self._leading_to(base, new), _MOST_CLASSES_AT_ONCE
        while pending:
            batch, pending = pending[:size], pending[size:]
            problem, within = _apart(Extension(self._vocabulary, base).problem(batch), links)
            found = confirm(_with(problem, within & kept), [])
            # Some classes clash only once they are assumed to have an instance.
            yield from np.intersect1d(np.setdiff1d(found.conditional, found.empty), batch).tolist()
            empty = np.intersect1d(found.empty, batch).tolist()
            yield from empty[:1]
            pending, size = empty[1:] + pending, 16 if empty else min(4 * size, _MOST_CLASSES_AT_ONCE)

    def _leading_to(self, base: FactBase, links: set[Pair]) -> list[int]:
        """The classes on which the links can tell."""
        found = np.zeros(len(base.kinds), bool)
        found[[node for link in links for node in link]] = True
        found[base.marks] = True
        starts, ends = np.tile(triggers_of(base.facts), 3), base.facts[:, 1:].T.ravel()
        starts, ends = starts[ends != THING_NUMBER], ends[ends != THING_NUMBER]
        while not found[new := starts[found[ends]]].all():
            found[new] = True
        return [node for node in self._vocabulary.span(Kind.CLASS) if found[node] or found[THING_NUMBER]]


def _apart(problem: Problem, links: Collection[Pair]) -> tuple[Problem, set[Pair]]:
    """The problem without the links, and those that it had."""
    rows = problem.facts.tolist()
    is_link = np.array([form == Form.SUB and ((a, b) in links or (b, a) in links) for form, a, b, _ in rows], bool)
    within = {(a, b) for _, a, b, _ in problem.facts[is_link].tolist() if (a, b) in links}
    return dataclasses.replace(problem, facts=problem.facts[~is_link]), within


def _with(problem: Problem, links: Collection[Pair]) -> Problem:
    return dataclasses.replace(problem, facts=np.concatenate([problem.facts, _equivalences(links)]))
