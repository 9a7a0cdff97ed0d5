"""What the assertions say of each data property: the datatypes of its values, and how widely its numbers spread."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.common.arrays import ints
from elasp.common.graphs import components
from elasp.logic.data_ranges import Literal
from elasp.logic.names import OWL
from elasp.logic.value_spaces import NUMBERS, as_float, is_numeric, number_of

if TYPE_CHECKING:
    from elasp.models.reasoner import Reasoner


class ToldNumbers:
    """A property has the values of those below it too."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._base = base = reasoner.base
        self._nodes: defaultdict[int, list[int]] = defaultdict(list)
        self._below: defaultdict[int, list[int]] = defaultdict(list)
        for node, data_property in rows_of(base.facts, Form.DATA_RIGHT).tolist():
            self._nodes[data_property].append(node)
        for data_property, node in rows_of(base.facts, Form.DATA_RANGE).tolist():
            self._nodes[data_property].append(node)
        for sub, sup in rows_of(base.facts, Form.ROLE_SUB).tolist():
            self._below[sup].append(sub)
        self._datatypes: dict[int, set[str]] = {}
        self._tolerances: dict[int, float] = {}

    def _nodes_of(self, data_property: int) -> list[int]:
        below = (each for group in components([data_property], self._below.__getitem__) for each in group)
        return [node for each in below for node in self._nodes[each]]

    def datatypes(self, data_property: int) -> set[str]:
        if data_property not in self._datatypes:
            parts = (part for node in self._nodes_of(data_property) for part in self._base.ranges[str(node)])
            self._datatypes[data_property] = {second if isinstance(second, str) else first for first, second in parts}
        return self._datatypes[data_property]

    @property
    def has_numbers(self) -> bool:
        return any(is_numeric(datatype) for each in list(self._nodes) for datatype in self.datatypes(each))

    def tolerance(self, data_property: int) -> float:
        """The interquartile range of the asserted numbers, or else their whole range, or else 1."""
        if data_property not in self._tolerances:
            base = self._base
            told = rows_of(base.facts, Form.SUB)
            # One node stands for a filler wherever it is asserted.
            links = np.bincount(rows_of(base.facts, Form.SOME_RIGHT)[:, 2], minlength=len(base.kinds))
            times = np.where(base.kinds == Node.INDIVIDUAL, 1, links * (base.kinds == Node.HELPER))
            uses = ints(np.bincount(told[:, 1], times[told[:, 0]], len(base.kinds)))
            nodes = [node for node in self._nodes_of(data_property) if base.kinds[node] == Node.DATA_VALUE]
            numbers = np.repeat([_number(Literal(*base.ranges[str(node)][0])) for node in nodes], uses[nodes])
            numbers = numbers[np.isfinite(numbers)]
            least, first, third, greatest = np.percentile(numbers, [0, 25, 75, 100]) if len(numbers) else [0] * 4
            self._tolerances[data_property] = float(third - first or greatest - least or 1)
        return self._tolerances[data_property]


def _number(literal: Literal) -> float:
    if literal.datatype == OWL + "rational":
        return as_float(NUMBERS, number_of(literal) or 0)
    try:
        return float(literal.lexical) if is_numeric(literal.datatype) else np.nan
    except ValueError:
        return np.nan
