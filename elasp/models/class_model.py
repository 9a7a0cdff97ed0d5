"""The canonical model of all classes, which is cached. What clingo derived of each class is looked up in it."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from elasp.asp.completion import Completion, confirm, normal_form
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.problems.splitting import hierarchy_branches, in_parallel
from elasp.common.arrays import Flags, Ints, gather, ints, offsets, owners_of, sorted_pairs
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.model import Model, Rooted, assemble
from elasp.models.reasoner import Reasoner
from elasp.models.reuse.affected import uses_top_role
from elasp.models.sources import without_garbage_collection
from elasp.notes import Notes
from elasp.runtime.progress import stage


class Posed(NamedTuple):
    """A concept with its own canonical model."""

    concept: Concept
    extension: Extension
    rooted: Rooted


class ClassModel:
    """An element has the number of its node.

    Every individual and data value counts as a name here. So whichever of them a question names, its normal form has no
    edge that this one lacks, and the same edges where a class leads to none of them.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        reasoner.require_consistent()
        stored = reasoner.cached("classes", lambda notes: _build(reasoner, notes))
        self._reasoner, self.span = reasoner, reasoner.vocabulary.span(Kind.CLASS)
        self.model = Model(*(stored[field] for field in Model._fields))
        self.rooted = Rooted(self.model, stored["satisfiable"])
        self._holder_starts, self._holders = stored["holder_starts"], stored["holders"]
        self.is_satisfiable = self._flags(stored["satisfiable"])
        # Whether it leads to an individual or a data value.
        self.is_particular = self._flags(stored["particular"])
        self.name_counts = np.diff(self.model.name_starts)

    def _flags(self, elements: Ints) -> Flags:
        flags = np.zeros(self.model.size, bool)
        flags[elements] = True
        return flags

    @functools.cached_property
    def is_current(self) -> Flags:
        vocabulary = self._reasoner.vocabulary
        numbers = vocabulary.numbers(Kind.CLASS)
        obsolete = ints([numbers[name] for name in vocabulary.obsolete if name in numbers])
        return self.is_satisfiable & ~self._flags(obsolete)

    def holders(self, name: int) -> Ints:
        """The elements that have the name, in order."""
        holders: Ints = self._holders[self._holder_starts[name] : self._holder_starts[name + 1]]
        return holders

    def most_specific(self, classes: Ints) -> Ints:
        """Those with none of the others strictly below them."""
        positions, owners = gather(self.model.name_starts, classes)
        above = self.model.names[positions]
        return np.setdiff1d(classes, above[self.name_counts[above] < self.name_counts[classes][owners]])

    def most_general(self, classes: Ints) -> Ints:
        """Those with none of the others strictly above them. A class has more names than any that is."""
        found, is_covered = [], np.zeros(self.model.size, bool)
        while len(classes):
            counts = self.name_counts[classes]
            found.append(classes[counts == counts.min()])
            is_covered[self._holders[gather(self._holder_starts, found[-1])[0]]] = True
            classes = classes[~is_covered[classes]]
        return np.sort(np.concatenate([ints([]), *found]))

    def below(self, concept: Concept, among: Ints | None = None) -> Ints:
        """Which of the given classes, or of all satisfiable ones and Thing, the concept subsumes."""
        among = self.rooted.roots if among is None else among
        among = among[self._may_satisfy(concept)[among]]
        if all(isinstance(each, (str, co.And, co.Some)) for each in co.subconcepts(concept)) or not len(among):
            return among
        return self._confirmed(concept, among)

    def _may_satisfy(self, concept: Concept) -> Flags:
        """By element. It is exact but for individuals and data values."""
        vocabulary, nobody = self._reasoner.vocabulary, ints([])
        if concept == THING:
            return np.ones(self.model.size, bool)
        if isinstance(concept, str):
            name = vocabulary.numbers(Kind.CLASS).get(concept)
            return self._flags(nobody if name is None else self.holders(name))
        if isinstance(concept, co.And):
            return functools.reduce(np.logical_and, map(self._may_satisfy, concept.operands))
        if isinstance(concept, co.Some):
            role = vocabulary.numbers(Kind.ROLE).get(concept.role)
            sources, targets = (nobody, nobody) if role is None else self.rooted.links(role)
            return self._flags(sources[self._may_satisfy(concept.filler).take(targets)])
        return self.is_particular

    def _confirmed(self, concept: Concept, classes: Ints) -> Ints:
        reasoner, extension = self._reasoner, self._reasoner.extension()
        node, roots = extension.tested(concept), classes.tolist()
        completion = confirm(extension.problem(roots, asked=[node]), [(each, node) for each in roots])
        reasoner.note_gaps(completion)
        found = set(completion.atoms["confirmed"][:, 0].tolist())
        for each in set(completion.conditional.tolist()).intersection(roots) - found:
            if subsuming(reasoner, extension.name_of(each), [concept]):
                found.add(each)
        return ints(sorted(found))


def subsuming(reasoner: Reasoner, concept: Concept, others: list[Concept]) -> list[Concept]:
    """Those of the others that subsume the concept, which is satisfiable."""
    extension = reasoner.extension()
    root, nodes = extension.instance_of(concept), [extension.tested(each) for each in others]
    completion = confirm(extension.problem([root], asked=nodes), [(root, node) for node in nodes])
    reasoner.note_gaps(completion)
    found = set(completion.atoms["confirmed"][:, 1].tolist())
    return [each for each, node in zip(others, nodes, strict=True) if node in found]


def _build(reasoner: Reasoner, notes: Notes) -> dict[str, Any]:
    base, span = reasoner.base, reasoner.vocabulary.span(Kind.CLASS)
    marks = ints(np.union1d(rows_of(base.facts, Form.DATA_RIGHT)[:, 0], np.flatnonzero(base.kinds == Node.INDIVIDUAL)))

    def slice_of(classes: Sequence[int]) -> Problem:
        return reasoner.extension().problem(classes, for_model=True)

    def solved(problem: Problem) -> Completion:
        return normal_form(problem, np.intersect1d(marks, problem.nodes))

    with stage("Building the model of the classes"), without_garbage_collection():
        # Slices that reach individuals make nodes of their own, and so could not be joined.
        if len(base.marks) or uses_top_role(base):
            completion = solved(slice_of(span))
        else:
            completion = in_parallel(lambda branch: solved(branch()), hierarchy_branches(base, span, slice_of))
        reasoner.note_gaps(completion, notes)
        names, edges = completion.atoms["name"], completion.atoms["normal_edge"]
        size = max(len(base.kinds), int(names.max(initial=0)) + 1, int(edges.max(initial=0)) + 1)
        roots = np.setdiff1d(ints([THING_NUMBER, *span]), completion.empty)
        if len(unsure := np.intersect1d(roots, completion.conditional)):
            settled = reasoner.model_of_names(reasoner.extension(), unsure.tolist(), marks)
            names, edges = _replaced(names, edges, unsure, settled, size)
            roots, size = np.setdiff1d(roots, unsure[settled.roots < 0]), size + settled.model.size
        return _stored(names, edges, roots, size, base.kinds)


def _replaced(names: Ints, edges: Ints, classes: Ints, settled: Rooted, shift: int) -> tuple[Ints, Ints]:
    """With the settled model after the other, and a copy of each of its roots in the place of its class."""
    model, is_kept = settled.model, settled.roots >= 0
    owners, roots = classes[is_kept], settled.roots[is_kept]
    positions, places = gather(model.name_starts, roots)
    own_names = np.column_stack([owners[places], model.names[positions]])
    positions, places = gather(model.edge_starts, roots)
    own_edges = np.column_stack([owners[places], model.roles[positions], model.targets[positions] + shift])
    return (
        np.concatenate([names[~np.isin(names[:, 0], classes)], own_names, model.name_rows() + ints([shift, 0])]),
        np.concatenate([edges[~np.isin(edges[:, 0], classes)], own_edges, model.edge_rows() + ints([shift, 0, shift])]),
    )


def _stored(names: Ints, edges: Ints, roots: Ints, size: int, kinds: Ints) -> dict[str, Any]:
    model, is_used = assemble(ints(range(size)), names[:0], edges), np.zeros(size, bool)
    is_used[model.reachable(roots)] = True
    sources = owners_of(model.edge_starts)
    model, sources = model.only_edges(is_used[sources]), sources[is_used[sources]]
    names = names[is_used[names[:, 0]]]
    (owners, held), (by_name, holders) = (
        sorted_pairs(ints(each[0]), ints(each[1])) for each in (names.T, names.T[::-1])
    )
    is_particular = np.zeros(size, bool)
    found = owners[kinds[held] != Node.CLASS]
    while len(found):
        is_particular[found] = True
        found = sources[is_particular[model.targets] & ~is_particular[sources]]
    return model._replace(name_starts=offsets(owners, size), names=held)._asdict() | {
        "holder_starts": offsets(by_name, size),
        "holders": holders,
        "satisfiable": ints(roots),
        "particular": ints(np.flatnonzero(is_particular)),
    }
