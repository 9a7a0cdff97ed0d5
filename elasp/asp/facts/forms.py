"""Axioms in normal form, as rows of integers: `(form, a, b, c)`."""

from __future__ import annotations

import itertools
from enum import IntEnum
from typing import TypeAlias

import numpy as np

from elasp.common.arrays import Ints
from elasp.logic.vocabulary import NOTHING_NUMBER

Fact: TypeAlias = tuple[int, int, int, int]


class Form(IntEnum):
    """Each is the input predicate `elasp_<name>` of the encodings. A place that is not used holds 0."""

    SUB = 0
    CONJUNCTION = 1
    SOME_RIGHT = 2
    SOME_LEFT = 3
    DISJOINT = 4
    SELF_RIGHT = 5
    SELF_LEFT = 6
    ROLE_SUB = 7
    CHAIN = 8
    RANGE = 9
    DATA_RIGHT = 10
    DATA_LEFT = 11
    DATA_RANGE = 12
    FUNCTIONAL = 13
    KEY_START = 14
    KEY_PART = 15
    KEY_END = 16
    UNNAMED = 17
    INVERSE = 18

    @property
    def arity(self) -> int:
        if self in (Form.FUNCTIONAL, Form.KEY_END, Form.UNNAMED):
            return 1
        return 3 if self in TWO_PREMISES or self == Form.SOME_RIGHT else 2


# These apply only where both of their first two places occur; the others need only their first.
TWO_PREMISES = frozenset({Form.CONJUNCTION, Form.SOME_LEFT, Form.CHAIN, Form.KEY_PART})
# Without any of these, nothing follows from data values.
DATA_RULES = frozenset({Form.DATA_LEFT, Form.DATA_RANGE, Form.FUNCTIONAL, Form.KEY_START})


class Node(IntEnum):
    """What a number stands for. The first four are the vocabulary's kinds."""

    CLASS = 0
    ROLE = 1
    INDIVIDUAL = 2
    DATA_PROPERTY = 3
    HELPER = 4
    HELPER_ROLE = 5
    DATA_VALUE = 6
    CONSTANT = 7  # Thing and Nothing


def fact_array(facts: list[Fact]) -> Ints:
    return np.fromiter(itertools.chain.from_iterable(facts), np.int32, 4 * len(facts)).reshape(-1, 4)


ROLES = (Node.ROLE, Node.HELPER_ROLE)
_ARITIES = np.array([form.arity for form in Form])


def places_in_use(facts: Ints) -> Ints:
    """The nodes that the facts mention, with repeats."""
    return np.concatenate([facts[:, 1], facts[:, 2], facts[_ARITIES[facts[:, 0]] == 3, 3]])


def rows_of(facts: Ints, form: Form) -> Ints:
    """The arguments of the facts of one form."""
    rows: Ints = facts[facts[:, 0] == int(form), 1 : 1 + form.arity]
    return rows


def can_clash(facts: Ints) -> bool:
    """Whether Nothing could follow from the facts at all."""
    clashing = np.isin(facts[:, 0], (Form.DISJOINT, Form.DATA_RANGE, Form.FUNCTIONAL))
    return bool((facts[:, 2:] == NOTHING_NUMBER).any() or clashing.any())
