"""Estimates how many links the closure of the chains would give each filler."""

from __future__ import annotations

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.common.arrays import Ints, offsets

_SAMPLE = 200
_FURTHEST = 2000


def roles_in_chains(facts: Ints) -> Ints:
    """The roles whose links a chain can follow, which includes their sub-roles."""
    roles, role_subs = rows_of(facts, Form.CHAIN)[:, :2].ravel(), rows_of(facts, Form.ROLE_SUB)
    while len(below := np.setdiff1d(role_subs[np.isin(role_subs[:, 1], roles), 0], roles)):
        roles = np.concatenate([roles, below])
    return roles


def mean_reach(facts: Ints, nodes: int) -> float:
    """How many told links under those roles follow one of them, directly or not. It is taken on a sample."""
    is_link = (facts[:, 0] == Form.SOME_RIGHT) & np.isin(facts[:, 2], roles_in_chains(facts))
    steps = facts[is_link | (facts[:, 0] == Form.SUB)]
    steps = steps[np.argsort(steps[:, 1], kind="stable")]
    starts = offsets(steps[:, 1], nodes).data

    def reach(first: int) -> int:
        seen, pending, links = {first}, [first], 0
        while pending and len(seen) < _FURTHEST:
            node = pending.pop()
            for form, _, above, filler in steps[starts[node] : starts[node + 1]].tolist():
                links += form != Form.SUB
                if (target := above if form == Form.SUB else filler) not in seen:
                    seen.add(target)
                    pending.append(target)
        return links

    fillers = facts[is_link, 3]
    sample = fillers[:: max(1, len(fillers) // _SAMPLE)].tolist()
    return sum(map(reach, sample)) / max(1, len(sample))
