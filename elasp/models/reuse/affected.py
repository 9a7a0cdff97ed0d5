"""Finds the individuals that new assertions can affect, and the facts that decide about them.

What holds of an individual follows from what it leads to. So an assertion affects its subject and whatever leads there.
A range also passes along a link, so with ranges it affects all that are linked in either direction.
"""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from elasp.asp.facts.fact_base import FactBase, narrows_to_individuals
from elasp.asp.facts.forms import Form, Node
from elasp.asp.problems.slicing import Extension, Problem
from elasp.common.arrays import Flags, Ints, ints, offsets
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER

if TYPE_CHECKING:
    from elasp.models.reuse.addition import Addition

# Beyond this, and beyond half of all individuals, a whole model is no slower, as it needs only representatives.
_FEW_INDIVIDUALS = 1000


class Affected(NamedTuple):
    # By node. Besides individuals, these are the fillers that lead to one.
    flags: Flags
    individuals: Ints
    problem: Problem


def uses_top_role(base: FactBase) -> bool:
    return bool((base.triggered(THING_NUMBER)[:, 2] == TOP_ROLE_NUMBER).any())


def affected_by(addition: Addition) -> Affected | None:
    """None where an assertion may reach further: through a key, a nominal, an inverse, the top role or a class."""
    base = addition.base
    if uses_top_role(base) or (
        base.entangled and (narrows_to_individuals(base.facts, base.kinds) or Form.INVERSE in base.facts[:, 0])
    ):
        return None
    is_individual = base.kinds == Node.INDIVIDUAL
    flags = _spread(base, ints([*addition.facts[:, 1].tolist(), *addition.vocabulary.added]))
    individuals = ints(np.flatnonzero(flags & is_individual))
    if flags[base.marks].any() or len(individuals) > max(_FEW_INDIVIDUALS, is_individual.sum() // 2):
        return None
    # The roots hold all that their ranges come from, so the slice needs no other individual.
    extension = Extension(addition.vocabulary, dataclasses.replace(base, entangled=False))
    problem = extension.problem(individuals.tolist())
    if base.ranged_roles and not flags[problem.nodes_of(Node.INDIVIDUAL)].all():
        return None
    # Whether values call for a split into cases depends on the values of others too.
    return None if Form.DATA_RIGHT in problem.forms else Affected(flags, individuals, problem)


def _spread(base: FactBase, touched: Ints) -> Flags:
    facts, kinds = base.facts, base.kinds
    may_lead = (kinds == Node.INDIVIDUAL) | (kinds == Node.HELPER)
    links = facts[(facts[:, 0] == Form.SOME_RIGHT) & may_lead[facts[:, 3]], 1::2]
    columns = (each.only(may_lead[each.objects]) for each in base.columns if each.form == Form.SOME_RIGHT)
    links = np.concatenate([links, *(np.column_stack([each.subjects, each.objects]) for each in columns)])
    steps = links[:, ::-1]
    if base.ranged_roles:
        leads = _reached(steps, links[kinds[links[:, 1]] == Node.INDIVIDUAL, 1], len(kinds))
        links = links[leads[links[:, 1]]]
        steps = np.concatenate([links, links[:, ::-1]])
    return _reached(steps, touched[kinds[touched] == Node.INDIVIDUAL], len(kinds))


def _reached(steps: Ints, seeds: Ints, size: int) -> Flags:
    starts, ends = offsets(steps[:, 0], size), steps[np.argsort(steps[:, 0], kind="stable"), 1]
    seen = set(seeds.tolist())
    pending = list(seen)
    while pending:
        node = pending.pop()
        found = set(ends[starts[node] : starts[node + 1]].tolist()) - seen
        seen |= found
        pending += found
    flags = np.zeros(size, bool)
    flags[ints(list(seen))] = True
    return flags
