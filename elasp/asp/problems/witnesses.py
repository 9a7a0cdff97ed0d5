"""Finds a rare told name at or below each successor. simulation.lp compares only siblings that share it."""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints

_RARE_ENOUGH = 16
_MAX_DEPTH = 3


def witnesses(problem: Problem, marks: Ints) -> Ints:
    """Rows of `(node, depth, name)`."""
    is_name = problem.kinds == Node.CLASS
    links = rows_of(problem.facts, Form.SOME_RIGHT)
    links = links[problem.kinds[links[:, 1]] == Node.ROLE]
    others = links[~is_name[links[:, 2]]]
    if Form.CHAIN not in problem.forms:
        # Without chains, only many told links make a large family.
        others = others[np.bincount(others[:, 0])[others[:, 0]] > _RARE_ENOUGH]
    targets = np.unique(others[:, 2])
    if len(targets) <= _RARE_ENOUGH:
        return ints([]).reshape(0, 3)
    is_name[marks] = True
    told = rows_of(problem.facts, Form.SUB)
    told = told[is_name[told[:, 1]] & ~is_name[told[:, 0]]]
    links = links[~is_name[links[:, 0]]]
    named = np.unique(np.concatenate([links[is_name[links[:, 2]], 2], marks])).tolist()
    options = [*map(tuple, told.tolist()), *zip(named, named, strict=True)]
    wanted = set(targets.tolist())
    best: dict[int, tuple[int, int, int]] = {}
    for depth in range(_MAX_DEPTH + 1):
        sharers = Counter(name for node, name in options if node in wanted)
        rarest: defaultdict[int, list[int]] = defaultdict(list)
        for node, name in options:
            rarest[node].append(name)
        chosen = {node: min(names, key=sharers.__getitem__) for node, names in rarest.items()}
        for node, name in chosen.items():
            if node in wanted and (node not in best or best[node][0] > max(_RARE_ENOUGH, sharers[name])):
                best[node] = sharers[name], depth, name
        if len(best) == len(wanted) and max(best.values())[0] <= _RARE_ENOUGH:
            break
        options = list({(node, chosen[end]) for node, _, end in links.tolist() if end in chosen})
    return ints([(node, depth, name) for node, (_, depth, name) in best.items()]).reshape(-1, 3)
