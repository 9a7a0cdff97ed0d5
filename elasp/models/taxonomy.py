"""The class hierarchy, and the most specific classes of individuals."""

from __future__ import annotations

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from elasp.asp.completion import Completion, complete, subsumers
from elasp.asp.facts.forms import Form, Node, fact_array
from elasp.asp.problems.slicing import Problem
from elasp.asp.problems.splitting import hierarchy_branches, in_parallel
from elasp.common.arrays import Ints, ints
from elasp.common.wording import count, listing
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.models.reasoner import Reasoner, individuals_problem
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
    told = np.bincount(problem.facts[np.isin(problem.facts[:, 0], (Form.SUB, Form.SOME_RIGHT)), 1])
    inputs = {"crowded": ints(np.flatnonzero(told > MOST_PARENTS_IN_PAIRS))}
    return complete(problem, ["taxonomy"], inputs, {"parent": 2, "equivalent": 2}, "build_taxonomy")


def classify(reasoner: Reasoner) -> Taxonomy:
    reasoner.require_consistent()
    values = reasoner.cached("taxonomy", lambda notes: _classify(reasoner, notes)._asdict())
    return Taxonomy(*(values[field] for field in Taxonomy._fields))


def _classify(reasoner: Reasoner, notes: Notes) -> Taxonomy:
    classes = reasoner.vocabulary.span(Kind.CLASS)
    with stage("Classifying"):
        with without_garbage_collection():
            branches = hierarchy_branches(reasoner.base, classes, lambda roots: reasoner.extension().problem(roots))
            completion = in_parallel(lambda branch: _place(branch()), branches)
        conditional = sorted(node for node in completion.conditional.tolist() if node in classes)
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
        problem, stand_ins = individuals_problem(reasoner.extension(), reasoner.individuals, ints([]))
        completion = subsumers(problem, np.unique(stand_ins).tolist())
        reasoner.note_gaps(completion, notes)
        types: dict[int, set[int]] = {}
        rows = completion.atoms["subsumer_of"]
        for individual, node in rows[problem.kinds[rows[:, 1]] == Node.CLASS].tolist():
            types.setdefault(individual, set()).add(node)
    parents: dict[int, list[int]] = {}
    if any(len(classes) > 1 for classes in types.values()):
        for child, parent in classify(reasoner).parents.tolist():
            parents.setdefault(child, []).append(parent)
    direct = {
        individual: sorted(classes.difference(*(parents.get(node, ()) for node in classes)))
        for individual, classes in types.items()
    }
    pairs = zip(reasoner.individuals, stand_ins.tolist(), strict=True)
    return {
        "types": ints([(each, node) for each, stand_in in pairs for node in direct.get(stand_in, ())]).reshape(-1, 2)
    }
