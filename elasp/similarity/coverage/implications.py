"""For a name A under a path p, the names B for which `p some A` implies `p some B`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from elasp.asp.facts.fact_base import narrows_to_individuals
from elasp.asp.facts.forms import Form, places_in_use, rows_of
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints, gather, ints
from elasp.common.graphs import components
from elasp.errors import UnsatisfiableError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverse_of
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER
from elasp.models.canonical.elements import Elements
from elasp.models.reasoner import Reasoner
from elasp.models.taxonomy import classify
from elasp.similarity.coverage.index import Path

_TELLING_FORMS = (Form.SOME_LEFT, Form.RANGE, Form.SELF_LEFT, Form.SELF_RIGHT, Form.CHAIN, Form.INVERSE)


def _name_of(role: int, extension: Extension) -> str:
    return extension.name_of(role) if role >= 0 else inverse_of(extension.name_of(~role))


class Implications:
    """Where no axiom speaks of a role, these are A's superclasses, and the cached hierarchy spares a run of clingo."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        facts = reasoner.base.facts
        self._is_local = not narrows_to_individuals(
            facts, reasoner.base.kinds
        ) and TOP_ROLE_NUMBER not in places_in_use(facts)
        telling = facts[np.isin(facts[:, 0], _TELLING_FORMS), 1:3]
        below: defaultdict[int, list[int]] = defaultdict(list)
        for sub, sup in rows_of(facts, Form.ROLE_SUB).tolist():
            below[sup].append(sub)
        roles = np.intersect1d(telling, ints(reasoner.vocabulary.span(Kind.ROLE))).tolist()
        self._telling_roles = {role for group in components(roles, below.__getitem__) for role in group}
        self._thing_says_more = bool((reasoner.base.triggered(THING_NUMBER)[:, 0] != Form.SOME_LEFT).any())
        self._above: dict[int, list[int]] | None = None
        self._known: dict[tuple[Path, int], list[int]] = {}

    @property
    def needs_no_context(self) -> bool:
        """Whether what an element has follows from its own names and successors alone."""
        return self._is_local and not self._thing_says_more

    def hierarchy(self) -> dict[int, list[int]]:
        if self._above is None:
            taxonomy = classify(self._reasoner)
            above: dict[int, list[int]] = {node: [NOTHING_NUMBER] for node in taxonomy.unsatisfiable.tolist()}
            for node, other in np.concatenate([taxonomy.parents, taxonomy.equivalents]).tolist():
                above.setdefault(node, []).append(other)
            self._above = above
        return self._above

    def of(self, extension: Extension, marks: Ints, leaves: Iterable[tuple[Path, Concept]]) -> list[list[int]]:
        """For each leaf, the nodes of those names, `Thing` among them. `Nothing` is one where the leaf is empty."""
        leaves = list(leaves)
        keys = [(path, extension.atom(leaf)) for path, leaf in leaves]
        # The query's own marks and new names have other numbers in the next query.
        is_usual = len(marks) == len(self._reasoner.base.marks) and not extension.new_names
        known = self._known if is_usual else {}
        missing = {}
        for (path, node), (_, leaf) in zip(keys, leaves, strict=True):
            if (path, node) in known:
                continue
            is_plain = (
                self._is_local and self._telling_roles.isdisjoint(path) and not (path[1:] and self._thing_says_more)
            )
            if is_plain and isinstance(leaf, str):
                known[path, node] = self._superclasses(node)
            elif is_plain and node in self._reasoner.individuals and not len(self._reasoner.base.marks):
                known[path, node] = self._names_of(node, extension, marks)
            else:
                missing[path, node] = leaf
        known.update(zip(missing, self._by_completion(extension, marks, missing), strict=True))
        return [known[key] for key in keys]

    def _superclasses(self, node: int) -> list[int]:
        above, found = self.hierarchy(), [node]
        seen = {node, THING_NUMBER}
        for each in found:  # grows
            found += [parent for parent in above.get(each, ()) if parent not in seen]
            seen.update(above.get(each, ()))
        return [*found, THING_NUMBER]

    def _names_of(self, individual: int, extension: Extension, marks: Ints) -> list[int]:
        individuals = self._reasoner.model_of_individuals()
        alone = Elements(individuals, individuals.elements_of(individual))
        held = (mark for mark in marks.tolist() if len(alone.members[alone.holding(mark, extension)]))
        return [*sorted({*individuals.model.names_of(int(alone.members[0])), *held}), THING_NUMBER]

    def _by_completion(
        self, extension: Extension, marks: Ints, leaves: dict[tuple[Path, int], Concept]
    ) -> list[list[int]]:
        concepts = []
        for (path, _), concept in leaves.items():
            for role in reversed(path):
                concept = co.Some(_name_of(role, extension), concept)
            concepts.append(concept)
        try:
            rooted = self._reasoner.model_of_concepts(extension, concepts, marks) if concepts else None
        except UnsatisfiableError:
            if len(leaves) == 1:
                return [[NOTHING_NUMBER]]
            return [self._by_completion(extension, marks, dict([each]))[0] for each in leaves.items()]
        found = []
        for (path, _), root in zip(leaves, rooted.roots.tolist() if rooted else (), strict=True):
            assert rooted is not None
            elements = ints([root])
            for role in path:
                elements = rooted.model.successors(elements, [extension.name(Kind.ROLE, _name_of(role, extension))])
            names = rooted.model.names[gather(rooted.model.name_starts, elements)[0]]
            found.append([*np.unique(names).tolist(), THING_NUMBER])
        return found
