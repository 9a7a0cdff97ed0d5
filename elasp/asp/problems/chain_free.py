"""Replaces role chains by restrictions that travel along told links.

Closing a transitive path of n links makes n² of them. But only the restrictions `∃T.A` on left sides ever ask for
those links, and with `R ∘ S ⊑ T` it is enough to say `∃R.∃S.A ⊑ ∃T.A`. So subsumers stay the same, and links are lost.
"""

from __future__ import annotations

import dataclasses
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from elasp.asp.facts.forms import Fact, Form, Node, fact_array, rows_of
from elasp.asp.problems.path_lengths import mean_reach
from elasp.asp.problems.slicing import Problem
from elasp.common.arrays import Ints, ints
from elasp.common.graphs import components
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER

# Chains that OWL 2 calls irregular can nest restrictions for ever.
_DEEPEST = 8
_NEW_FACTS_PER_RESTRICTION = 200
# Below this, links are cheap, and tell exactly which of the ranges that OWL 2 EL forbids do any harm.
FACTS_WORTH_A_COARSER_WARNING = 5000
# Short paths are quicker to close than to follow: for the Gene Ontology, by a quarter.
FACTS_WORTH_AN_ESTIMATE = 5000
LONG_REACH = 15
_ROLES_WORTH_A_UNION = 4

_SUB, _SOME_LEFT = int(Form.SUB), int(Form.SOME_LEFT)


class _Chain(NamedTuple):
    first: int
    second: int
    result: int


class _TooIntricateError(Exception):
    pass


class _Roles:
    def __init__(self, facts: Ints) -> None:
        self.chains = [_Chain(*row) for row in rows_of(facts, Form.CHAIN).tolist()]
        self._parents: defaultdict[int, list[int]] = defaultdict(list)
        for sub, sup in rows_of(facts, Form.ROLE_SUB).tolist():
            self._parents[sub].append(sup)
        self._above: dict[int, set[int]] = {}
        # The chains that give a link under each role.
        self.into: defaultdict[int, list[_Chain]] = defaultdict(list)
        for chain in self.chains:
            for role in self.above(chain.result):
                self.into[role].append(chain)
        self._plans: dict[int, list[tuple[_Chain, bool]]] = {}

    def above(self, role: int) -> set[int]:
        if role not in self._above:
            self._above[role] = {each for group in components([role], self._parents.__getitem__) for each in group}
        return self._above[role]

    def plan(self, role: int) -> list[tuple[_Chain, bool]]:
        """The chains into the role, each with whether told links are enough for its first step."""
        if role not in self._plans:
            self._plans[role] = [
                (chain, all(self._can_regroup(inner, chain.second, role) for inner in self.into[chain.first]))
                for chain in self.into[role]
            ]
        return self._plans[role]

    def _can_regroup(self, inner: _Chain, last: int, role: int) -> bool:
        """Whether (first ∘ second) ∘ last is also found as first ∘ (second ∘ last)."""
        first, second, third = self.above(inner.first), self.above(inner.second), self.above(last)
        tails = (self.above(each.result) for each in self.chains if each.first in second and each.second in third)
        return any(outer.first in first and outer.second in tail for tail in tails for outer in self.into[role])

    def unsure_ranges(self, facts: Ints) -> list[tuple[int, int, int]]:
        """Rows of (role, a role that its chains can end with, a range of the first that the second lacks)."""
        told = rows_of(facts, Form.RANGE).tolist()

        def ranges(role: int) -> set[int]:
            return {concept for ranged, concept in told if ranged in self.above(role)}

        def last_roles(role: int) -> list[int]:
            return [chain.second for chain in self.into[role]]

        return [
            (chain.result, last, concept)
            for chain in (self.chains if told else ())
            for concept in ranges(chain.result) - ranges(chain.second)
            for group in components([chain.second], last_roles)
            for last in group
        ]


class _Restrictions:
    def __init__(self, roles: _Roles, first_node: int, budget: int) -> None:
        self.facts: list[Fact] = []
        self.size = first_node
        self.nodes: dict[tuple[int, int], int] = {}
        # A new role for each set of roles, just above them.
        self.unions: dict[frozenset[int], int] = {}
        self._roles = roles
        self._budget = budget
        self._expanded: set[tuple[int, int]] = set()
        self._widened: dict[tuple[frozenset[int], int], int] = {}

    def _new_node(self, depth: int) -> int:
        if depth > _DEEPEST or len(self.facts) > self._budget:
            raise _TooIntricateError
        self.size += 1
        return self.size - 1

    def some(self, role: int, filler: int, depth: int = 0) -> int:
        """A node that holds wherever `∃role.filler` follows."""
        key = role, filler
        if key not in self.nodes:
            self.nodes[key] = self._new_node(depth)
        node = self.nodes[key]
        if key in self._expanded:
            return node
        self._expanded.add(key)
        plan = self._roles.plan(role)
        if filler == THING_NUMBER:  # here the chain's first link is already enough
            plan = [each for each in plan if role not in self._roles.above(each[0].first)]
        if any(chain.first == role and not is_direct for chain, is_direct in plan):
            filler = self._widen(role, filler, node, depth)
            plan = [each for each in plan if each[0].first != role]
        roles_by_filler = defaultdict(set, {filler: {role}})
        for chain, is_direct in plan:
            rest = self.some(chain.second, filler, depth + 1)
            if is_direct:
                roles_by_filler[rest].add(chain.first)
            else:
                self.facts.append((_SUB, self.some(chain.first, rest, depth + 1), node, 0))
        for end, roles in roles_by_filler.items():
            self.facts += [(_SOME_LEFT, each, end, node) for each in self._united(frozenset(roles))]
        return node

    def _united(self, roles: frozenset[int]) -> list[int]:
        """CR4 tries each restriction on every context below its filler, so one on a common super-role is cheaper."""
        if len(roles) < _ROLES_WORTH_A_UNION:
            return sorted(roles)
        if roles not in self.unions:
            self.unions[roles] = self._new_node(0)
            self.facts += [(int(Form.ROLE_SUB), role, self.unions[roles], 0) for role in sorted(roles)]
        return [self.unions[roles]]

    def _widen(self, role: int, filler: int, node: int, depth: int) -> int:
        """With `role ∘ S ⊑ role`, a link may also end where any number of S-steps lead to the filler."""
        steps = frozenset(chain.second for chain in self._roles.into[role] if chain.first == role)
        is_new = (steps, filler) not in self._widened
        if is_new:
            self._widened[steps, filler] = wide = self._new_node(depth)
            self._widened[steps, wide] = wide
        wide = self._widened[steps, filler]
        if (role, wide) not in self._expanded:
            self.nodes[role, wide] = node
            self._expanded.add((role, wide))
        if is_new:
            self.facts.append((_SUB, filler, wide, 0))
            for step in sorted(steps):
                self.facts.append((_SUB, self.some(step, wide, depth + 1), wide, 0))
        return wide


def chain_free(problem: Problem) -> tuple[Problem, Ints]:
    """A problem with the same subsumers. It is the one given where the links of chains are needed, or are few.

    Also gives rows for `elasp_unsure_range`, as a chain's range cannot be checked without its links.
    """
    facts, unchanged = problem.facts, (problem, ints([]))
    needs_links = (
        problem.forms & {Form.SELF_LEFT, Form.KEY_START} or TOP_ROLE_NUMBER in problem.nodes or problem.turns_links
    )
    if Form.CHAIN not in problem.forms or needs_links:
        return unchanged
    roles = _Roles(facts)
    if len(facts) >= FACTS_WORTH_AN_ESTIMATE and mean_reach(facts, len(problem.kinds)) < LONG_REACH:
        return unchanged
    unsure = roles.unsure_ranges(facts)
    if unsure and (len(facts) < FACTS_WORTH_A_COARSER_WARNING or len(problem.nodes_of(Node.INDIVIDUAL))):
        return unchanged
    is_replaced = (facts[:, 0] == Form.SOME_LEFT) & np.isin(facts[:, 1], list(roles.into))
    asked = facts[is_replaced, 1:].tolist()
    restrictions = _Restrictions(roles, len(problem.kinds), _NEW_FACTS_PER_RESTRICTION * (len(asked) + 10))
    # A helper that nothing else concludes stands for just its restriction, and so needs no second node.
    conclusions = np.bincount(facts[:, 2:][facts[:, 0] != Form.SOME_LEFT].ravel(), minlength=len(problem.kinds))
    conclusions -= np.bincount(rows_of(facts, Form.CONJUNCTION)[:, 1], minlength=len(problem.kinds))
    conclusions += np.bincount(rows_of(facts, Form.SOME_LEFT)[:, 2], minlength=len(problem.kinds))
    is_own = (conclusions == 1) & (problem.kinds == Node.HELPER)
    is_own[problem.roots] = False
    restrictions.nodes.update(((role, filler), node) for role, filler, node in asked if is_own[node])
    try:
        for role, filler, conclusion in asked:
            if (node := restrictions.some(role, filler)) != conclusion:
                restrictions.facts.append((_SUB, node, conclusion, 0))
    except _TooIntricateError:
        return unchanged
    new_nodes = np.arange(len(problem.kinds), restrictions.size, dtype=np.int32)
    new_kinds = np.where(np.isin(new_nodes, list(restrictions.unions.values())), Node.HELPER_ROLE, Node.HELPER)
    kept = facts[~is_replaced & (facts[:, 0] != Form.CHAIN)]
    return dataclasses.replace(
        problem,
        facts=np.concatenate([kept, fact_array(list(dict.fromkeys(restrictions.facts)))]),
        nodes=np.concatenate([problem.nodes, new_nodes]),
        kinds=np.concatenate([problem.kinds, ints(new_kinds)]),
    ), ints(sorted(set(unsure)))
