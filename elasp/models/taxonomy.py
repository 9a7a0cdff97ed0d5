"""The class hierarchy, and the most specific classes of individuals."""

from __future__ import annotations

import dataclasses
import functools
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from elasp.asp.completion import Completion, complete, subsumers
from elasp.asp.facts.forms import Form, Node, fact_array, places_in_use, rows_of
from elasp.asp.problems.ranged_fillers import with_classes_as_fillers
from elasp.asp.problems.slicing import Problem
from elasp.asp.problems.splitting import hierarchy_branches, in_parallel
from elasp.common.arrays import Ints, ints, starts_run
from elasp.common.wording import count, listing
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.models.reasoner import Reasoner
from elasp.models.reuse.affected import uses_top_role
from elasp.models.reuse.sections import is_plain
from elasp.models.sources import without_garbage_collection
from elasp.notes import Notes
from elasp.runtime.progress import stage

# How many facts may be grounded in all for classes that need a run of their own.
CONDITIONAL_BUDGET = 3_000_000
MOST_PARENTS_IN_PAIRS = 200


class Taxonomy(NamedTuple):
    # Rows of (class, direct parent) and of (class, equivalent class or Thing).
    parents: Ints
    equivalents: Ints
    unsatisfiable: Ints


def _place(problem: Problem) -> Completion:
    problem = dataclasses.replace(problem, roots=np.union1d(problem.roots, problem.nodes_of(Node.CLASS)))
    problem = with_classes_as_fillers(problem)
    told = np.bincount(problem.facts[np.isin(problem.facts[:, 0], (Form.SUB, Form.SOME_RIGHT)), 1])
    inputs = {"crowded": ints(np.flatnonzero(told > MOST_PARENTS_IN_PAIRS)), "two_told": _two_told(problem)}
    return complete(problem, ["taxonomy"], inputs, {"parent": 2, "equivalent": 2}, "build_taxonomy")


def _two_told(problem: Problem) -> Ints:
    """Each class with the first and the last of its told parents."""
    told = rows_of(problem.facts, Form.SUB)
    told = told[(problem.kinds[told] == Node.CLASS).all(axis=1)]
    told = told[np.argsort(told[:, 0], kind="stable")]
    is_first = starts_run(told[:, 0])
    return np.column_stack([told[is_first], told[np.roll(is_first, -1), 1]])


def classify(reasoner: Reasoner) -> Taxonomy:
    reasoner.require_consistent()
    values = reasoner.cached("taxonomy", lambda notes: (_of_origin(reasoner) or _classify(reasoner, notes))._asdict())
    return Taxonomy(*(values[field] for field in Taxonomy._fields))


def _of_origin(reasoner: Reasoner) -> Taxonomy | None:
    """Classes depend on added assertions only through nominals and the top role. A new one is just below Thing."""
    sources = reasoner.sources
    if not (sources and (origin := sources.origin) and (addition := sources.addition)):
        return None
    if len(addition.base.marks) or uses_top_role(addition.base):
        return None
    if origin.stored("taxonomy") is None:
        classify(Reasoner(origin, False, quiet=True))
    stored = origin.stored("taxonomy")
    has_new = addition.vocabulary.span(Kind.CLASS) != addition.origin.vocabulary.span(Kind.CLASS)
    if not stored or not is_plain(stored) or (has_new and THING_NUMBER in stored["equivalents"]):
        return None
    return Taxonomy(*(addition.numbers[stored[field]] for field in Taxonomy._fields))


def _classes_to_place(reasoner: Reasoner) -> list[int]:
    """A table may have a class for each cell. One that no axiom mentions has only what Thing has."""
    base, classes = reasoner.base, reasoner.vocabulary.span(Kind.CLASS)
    if (base.triggered(THING_NUMBER)[:, 0] != Form.SOME_LEFT).any() or THING_NUMBER in rows_of(
        base.facts, Form.CONJUNCTION
    )[:, :2]:
        return list(classes)
    is_mentioned = np.zeros(len(base.kinds), bool)
    is_mentioned[places_in_use(base.facts)] = True
    return (np.flatnonzero(is_mentioned[classes.start : classes.stop]) + classes.start).tolist()


def _classify(reasoner: Reasoner, notes: Notes) -> Taxonomy:
    span, classes = reasoner.vocabulary.span(Kind.CLASS), _classes_to_place(reasoner)
    with stage("Classifying"):
        with without_garbage_collection():
            branches = hierarchy_branches(reasoner.base, classes, lambda roots: reasoner.extension().problem(roots))
            completion = in_parallel(lambda branch: _place(branch()), branches)
        conditional = sorted(node for node in completion.conditional.tolist() if node in span)
        if conditional:
            problem = reasoner.extension().problem(classes)
            facts = np.concatenate([problem.facts, _assumed_inhabited(reasoner, conditional, notes)])
            nodes = np.union1d(problem.nodes, ints([NOTHING_NUMBER]))
            completion = _place(dataclasses.replace(problem, facts=facts, nodes=nodes))
    reasoner.note_gaps(completion, notes)
    unsatisfiable = completion.empty[reasoner.base.kinds[completion.empty] == Node.CLASS]
    return Taxonomy(completion.atoms["parent"], completion.atoms["equivalent"], np.sort(unsatisfiable))


def _assumed_inhabited(reasoner: Reasoner, classes: list[int], notes: Notes) -> Ints:
    """With nominals, some subsumers of a class show only once it is assumed to have an instance."""
    facts = []
    budget = CONDITIONAL_BUDGET
    for position, node in enumerate(classes):
        if budget < 0:
            left = [reasoner.vocabulary.ids[each] for each in classes[position:]]
            notes.gap(
                f"the budget for reasoning with nominals ran out, so {count(len(left), 'class', 'classes')} "
                f"may lack parents: {listing(left)}"
            )
            break
        extension = reasoner.extension()
        instance = extension.instance_of(reasoner.vocabulary.names[node])
        problem = extension.problem([instance])
        budget -= len(problem.facts)
        completion = subsumers(problem, [instance])
        reasoner.note_gaps(completion, notes)
        above = completion.atoms["subsumer_of"][:, 1]
        found = above[problem.kinds[above] == Node.CLASS].tolist() if completion.consistent else [NOTHING_NUMBER]
        facts += [(int(Form.SUB), node, other, 0) for other in found]
    return fact_array(facts)


def realize(reasoner: Reasoner) -> Ints:
    """Rows of (individual, most specific class)."""
    reasoner.require_consistent()
    rows: Ints = reasoner.cached("types", lambda notes: _realize(reasoner, notes))["types"]
    return rows


def _realize(reasoner: Reasoner, notes: Notes) -> dict[str, Any]:
    with stage("Realising"):
        problem, individuals = reasoner.extension().problem_of_everyone(), reasoner.individuals
        assert problem.everyone is not None
        stand_ins = problem.everyone.stand_ins[individuals.start : individuals.stop].tolist()
        completion = subsumers(problem, sorted(set(stand_ins)))
        reasoner.note_gaps(completion, notes)
    above: defaultdict[int, list[int]] = defaultdict(list)
    for stand_in, node in completion.atoms["subsumer_of"].tolist():
        above[stand_in].append(node)
    # clingo is not told of the types that no axiom mentions.
    told: defaultdict[int, list[int]] = defaultdict(list)
    for column in reasoner.base.told:
        for individual, node in np.column_stack(column[2:4]).tolist() if column.form == Form.SUB else ():
            told[individual].append(node)
    classes, parents = reasoner.vocabulary.span(Kind.CLASS), functools.cache(lambda: _parents(reasoner))

    @functools.cache
    def most_specific(stand_in: int, own: tuple[int, ...]) -> list[int]:
        types = {node for each in above[stand_in] if each != stand_in for node in (each, *told[each])}
        types = {node for node in types.union(own) if node in classes}
        return sorted(types.difference(*(parents()[node] for node in types)) if len(types) > 1 else types)

    pairs = zip(individuals, stand_ins, strict=True)
    rows = [(each, node) for each, stand_in in pairs for node in most_specific(stand_in, tuple(told.get(each, ())))]
    return {"types": ints(rows).reshape(-1, 2)}


def _parents(reasoner: Reasoner) -> defaultdict[int, list[int]]:
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for child, parent in classify(reasoner).parents.tolist():
        parents[child].append(parent)
    return parents
