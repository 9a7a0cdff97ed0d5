"""What leads to what, where one premise of a fact counts as enough. So it errs only by finding too much."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from elasp.asp.facts.fact_base import triggers_of
from elasp.asp.facts.forms import TWO_PREMISES, Form, Node, rows_of
from elasp.common.arrays import Flags, Ints, distinct, gather, ints, offsets
from elasp.logic.vocabulary import BOTTOM_ROLE_NUMBER, NOTHING_NUMBER, THING_NUMBER

_Words: TypeAlias = NDArray[np.uint64]

# A word has a bit for each side of this many pairs. Further pairs share bits, which only rules out less.
_PAIRS_IN_A_WORD = 32


def edges_of(facts: Ints) -> Ints:
    """From one premise of each fact to what it concludes."""
    triggers, has_two = triggers_of(facts), np.isin(facts[:, 0], list(TWO_PREMISES))
    seconds, thirds = (np.column_stack([triggers, facts[:, place]]) for place in (2, 3))
    return ints(np.concatenate([seconds[~has_two], thirds[has_two | (facts[:, 0] == Form.SOME_RIGHT)]]))


class Leads:
    def __init__(self, edges: Ints, size: int) -> None:
        self._size = size
        self._sources, self._starts = edges[np.argsort(edges[:, 1]), 0], offsets(edges[:, 1], size)

    def to(self, nodes: Sequence[int]) -> Flags:
        words = np.zeros(self._size, np.uint64)
        words[list(nodes)] = 1
        return self.spread(words).astype(bool)

    def spread(self, words: _Words) -> _Words:
        """Gives each node the bits of all that it or Thing leads to."""
        words, changed = words.copy(), ints(np.flatnonzero(words))
        while len(changed):
            positions, places = gather(self._starts, changed)
            sources, bits = self._sources[positions], words[changed[places]]
            is_new = (bits & ~words[sources]) != 0
            np.bitwise_or.at(words, sources[is_new], bits[is_new])
            changed = distinct(sources[is_new])
        words |= words[THING_NUMBER]
        return words


def clash_sites(facts: Ints, kinds: Ints) -> Ints:
    """If none of these is unsatisfiable, no class is. That needs a TBox without nominals and the top role.

    Nothing travels back along links from a context where it began. That one has two disjoint concepts, a restricted
    data property, or Nothing by another fact. Two estimates say who may have each, and both err only by too much.
    """
    is_pair = (facts[:, 0] == Form.CONJUNCTION) & (facts[:, 3] == NOTHING_NUMBER)
    words = _sides(facts[is_pair, 1:3], rows_of(facts, Form.DISJOINT), size := len(kinds))
    restricted = facts[np.isin(facts[:, 0], (Form.DATA_RANGE, Form.FUNCTIONAL)), 1]
    words[[NOTHING_NUMBER, BOTTOM_ROLE_NUMBER, *restricted.tolist()]] = ~np.uint64(0)
    facts = facts[~is_pair]
    in_context = Leads(_edges_in_a_context(facts, kinds), 2 * size).spread(np.pad(words, (0, size)))[:size]
    in_slice = _in_slice(facts, kinds, words)
    classes = np.flatnonzero(_have_both_sides(in_context & in_slice) & (kinds == Node.CLASS))
    # A filler without a name gets its ranges from the link, so it is checked from there.
    owners, _, fillers = rows_of(facts, Form.SOME_RIGHT).T
    is_inner = (kinds[fillers] != Node.CLASS) & (kinds[owners] != Node.INDIVIDUAL)
    return ints(np.union1d(classes, owners[is_inner & _have_both_sides(in_context[fillers] & in_slice[owners])]))


def _have_both_sides(words: _Words) -> Flags:
    return (words & (words >> np.uint64(_PAIRS_IN_A_WORD))).astype(bool)


def _restrictions(facts: Ints, size: int) -> Flags:
    found = np.zeros(size, bool)
    found[rows_of(facts, Form.SOME_LEFT)[:, 2]] = True
    return found


def _in_slice(facts: Ints, kinds: Ints, words: _Words) -> _Words:
    """Spreads each bit until every fact that concludes it has a premise with it. No slice comes by it otherwise."""
    leads = Leads(edges_of(facts[facts[:, 0] != Form.CONJUNCTION]), len(kinds))
    firsts, seconds, results = rows_of(facts, Form.CONJUNCTION).T
    # Far fewer classes lead to a definition's restriction than to its genus.
    rarer = np.where(_restrictions(facts, len(kinds))[seconds] & (kinds[firsts] == Node.CLASS), seconds, firsts)
    is_part = kinds[results] == Node.HELPER
    while True:
        words = leads.spread(words)
        # So that the genus of a longer definition counts as its premise.
        np.bitwise_or.at(words, results[is_part], (words[firsts] | words[seconds])[is_part])
        lacking = words[results] & ~words[firsts] & ~words[seconds]
        np.bitwise_or.at(words, rarer, lacking)
        if not lacking.any() and np.array_equal(words, leads.spread(words)):
            return words


def _edges_in_a_context(facts: Ints, kinds: Ints) -> Ints:
    """A role's node stands for having such a link, and the node `len(kinds)` further on for being the end of one."""
    forms, firsts, seconds, thirds = facts.T
    end, has_two = len(kinds), np.isin(forms, list(TWO_PREMISES))
    # Either operand would do, but any link of its role leads to a restriction.
    premises = np.where((forms == Form.CONJUNCTION) & _restrictions(facts, end)[firsts], seconds, firsts)
    edges = [
        np.column_stack([premises + end * (forms == Form.RANGE), np.where(has_two, thirds, seconds)]),
        rows_of(facts, Form.SOME_RIGHT)[:, [2, 1]] + np.array([0, end]),
        rows_of(facts, Form.SELF_RIGHT) + np.array([0, end]),
        rows_of(facts, Form.ROLE_SUB) + end,
        rows_of(facts, Form.INVERSE) + end,
        rows_of(facts, Form.CHAIN)[:, 1:] + end,
    ]
    return ints(np.concatenate(edges))


def _sides(pairs: Ints, memberships: Ints, size: int) -> _Words:
    """Any two concepts that are disjoint get the same bit, one in each half of a word."""
    words = np.zeros(size, np.uint64)

    def mark(nodes: Ints, pair: Ints, side: Ints | int) -> None:
        places = pair % _PAIRS_IN_A_WORD + side * _PAIRS_IN_A_WORD
        np.bitwise_or.at(words, nodes, np.uint64(1) << places.astype(np.uint64))

    for side in (0, 1):
        mark(pairs[:, side], ints(np.arange(len(pairs))), side)
    # Two members of a group differ in some binary digit of their ranks, so each digit parts the group into a pair.
    members, groups = memberships[np.argsort(memberships[:, 1])].T
    firsts = groups.searchsorted(groups)
    ranks, last_ranks = np.arange(len(groups)) - firsts, groups.searchsorted(groups, "right") - firsts - 1
    for digit in range(int(ranks.max(initial=0)).bit_length()):
        has = last_ranks >> digit > 0
        mark(members[has], ints(len(pairs) + firsts[has] + digit), ints(ranks[has] >> digit & 1))
    return words
