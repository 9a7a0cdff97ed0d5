"""What changed in the class hierarchy between two knowledge bases, and which axioms changed it."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from elasp.asp.entailment import goals_of
from elasp.common.limits import DEFAULT_BUDGET
from elasp.errors import InconsistentError, LimitError
from elasp.logic import axioms as ax
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.printing import show_axiom
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.results import Change, CitedAxiom, Difference
from elasp.runtime.progress import counting, stage
from elasp.services.reasoning.causes import smallest_justifications


class _Step(NamedTuple):
    """The names of an equivalence are in order, with Thing and Nothing last."""

    first: str
    second: str
    is_equivalence: bool

    @property
    def axiom(self) -> ax.Axiom:
        pair = self.first, self.second
        return ax.EquivalentClasses(pair) if self.is_equivalence else ax.SubClassOf(*pair)


class _Release:
    """By full names, as ids and numbers may differ between releases."""

    def __init__(self, reasoner: Reasoner, title: str, labels: bool) -> None:
        try:
            found = taxonomy.classify(reasoner)
        except InconsistentError as error:
            raise InconsistentError(f"the {title} release has no hierarchy to compare, as {error}") from None
        self._reasoner, self._labels, vocabulary = reasoner, labels, reasoner.vocabulary
        names = vocabulary.names
        self.classes = {names[node]: vocabulary.ids[node] for node in vocabulary.span(Kind.CLASS)}
        self.obsolete = self.classes.keys() & vocabulary.obsolete.keys()
        self._empty = {names[node] for node in found.unsatisfiable.tolist()}
        self._parents, self._equivalents = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
        for pairs, others in (found.parents, self._parents), (found.equivalents, self._equivalents):
            for first, second in pairs.tolist():
                others[names[first]].append(names[second])
        self.steps = {_Step(sub, sup, False) for sub, own in self._parents.items() for sup in own}
        self.steps |= {_Step(name, NOTHING, True) for name in self._empty}
        for name, own in self._equivalents.items():
            pairs_in_order = (sorted((name, other), key=lambda each: (each == THING, each)) for other in own)
            self.steps.update(_Step(first, second, True) for first, second in pairs_in_order)

    def _above(self, name: str) -> set[str]:
        found, pending = {name}, [name]
        while pending:
            name = pending.pop()
            new = {*self._parents.get(name, ()), *self._equivalents.get(name, ())} - found
            found |= new
            pending += new
        return found

    def ways(self, step: _Step) -> list[str] | None:
        """The classes through which a step of the other release follows here. None where it does not."""
        first, second = step.first, step.second
        if first in self._empty:
            return [NOTHING] if not step.is_equivalence or second in self._empty else None
        if step.is_equivalence or first not in self.classes:
            return None
        equivalents = self._equivalents.get(first, [])
        if second in equivalents:
            return [second]
        ways = [each for each in self._parents.get(first, ()) if second in self._above(each)]
        return sorted(ways) or ([THING] if THING in self._equivalents.get(second, ()) else None)

    def name(self, name: str) -> str:
        return self._reasoner.show(name, self._labels)

    def text(self, axiom: ax.Axiom) -> str:
        vocabulary = self._reasoner.vocabulary
        return show_axiom(axiom, vocabulary.speller(self._labels))

    @functools.cached_property
    def axioms(self) -> set[ax.Axiom]:
        assert self._reasoner.sources is not None
        return set(self._reasoner.sources.ontology().axioms())

    def why(self, step: _Step) -> tuple[CitedAxiom, ...]:
        goals = list(goals_of(step.axiom))
        try:
            # This keeps the translated axioms from one change to the next.
            stated, found = smallest_justifications(self._reasoner, goals, 1, DEFAULT_BUDGET)
        except LimitError:
            return tuple(self._reasoner.justify(goals, self._labels))
        return stated.cited(found.sets[0], self._labels)

    def beyond(self, other: _Release, why: bool) -> Iterator[Change]:
        """The steps that the other release lacks."""
        steps = sorted(self.steps - other.steps)
        own = {self.text(each) for each in self.axioms - other.axioms} if why and steps else set()
        with stage("Comparing"), counting(len(steps)) as count_one:
            for step in steps:
                ways = other.ways(step)
                axioms = self.why(step) if why and ways is None else None
                cause = None if axioms is None else tuple(each for each in axioms if each.axiom in own)
                yield Change(self.text(step.axiom), tuple(map(other.name, ways or ())), axioms, cause)
                count_one()


def difference(old: Reasoner, new: Reasoner, why: bool, labels: bool) -> Difference:
    before, after = _Release(old, "old", labels), _Release(new, "new", labels)
    if before.classes and after.classes and before.classes.keys().isdisjoint(after.classes):
        old.notes.warn("the two have no class in common; if their IRIs differ, `elasp align` matches them")
    return Difference(
        tuple(after.beyond(before, why)),
        tuple(before.beyond(after, why)),
        tuple(own for name, own in after.classes.items() if name not in before.classes),
        tuple(own for name, own in before.classes.items() if name not in after.classes),
        tuple(sorted(after.classes[name] for name in after.obsolete & (before.classes.keys() - before.obsolete))),
    )
