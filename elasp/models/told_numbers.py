"""What the assertions say of each data property: the datatypes of its values, and how widely its numbers spread."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.facts.roles import Roles
from elasp.asp.facts.told import Told
from elasp.common.arrays import Floats
from elasp.logic.values.orders import is_order
from elasp.logic.values.regions import Regions
from elasp.logic.values.value_spaces import is_numeric
from elasp.models.reasoner import Reasoner


class ToldNumbers:
    """A property has the values of those below it too."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._base = base = reasoner.base
        self._roles = Roles(base.facts)
        self._nodes: defaultdict[int, list[int]] = defaultdict(list)
        for node, data_property in rows_of(base.facts, Form.DATA_RIGHT).tolist():
            self._nodes[data_property].append(node)
        for data_property, node in rows_of(base.facts, Form.DATA_RANGE).tolist():
            self._nodes[data_property].append(node)
        self._datatypes: dict[int, set[str]] = {}
        self._tolerances: dict[int, float] = {}

    def _nodes_of(self, data_property: int) -> list[int]:
        return [node for each in self._roles.below([data_property]) for node in self._nodes[each]]

    def _columns_of(self, data_property: int) -> list[Told]:
        below = self._roles.below([data_property])
        return [each for each in self._base.told if each.property in below]

    def datatypes(self, data_property: int) -> set[str]:
        if data_property not in self._datatypes:
            parts = (part for node in self._nodes_of(data_property) for part in self._base.ranges[str(node)])
            found = {second if isinstance(second, str) else first for first, second in parts}
            self._datatypes[data_property] = found.union(each.datatype for each in self._columns_of(data_property))
        return self._datatypes[data_property]

    @property
    def has_numbers(self) -> bool:
        properties = {*self._nodes, *(each.property for each in self._base.columns if each.datatype)}
        return any(is_numeric(datatype) for each in properties for datatype in self.datatypes(each))

    def _numbers_in_fillers(self, data_property: int) -> Iterator[Floats]:
        """One node stands for a filler wherever it is asserted."""
        base = self._base
        nodes = [node for node in self._nodes_of(data_property) if base.kinds[node] == Node.DATA_VALUE]
        told = rows_of(base.facts, Form.SUB)
        told = told[(base.kinds[told[:, 0]] == Node.HELPER) & np.isin(told[:, 1], nodes)]
        if len(told):
            links = np.bincount(rows_of(base.facts, Form.SOME_RIGHT)[:, 2], minlength=len(base.kinds))
            for filler, node in told.tolist():
                lexical, datatype = base.ranges[str(node)][0]
                yield np.repeat(_numbers([lexical], datatype), links[filler])

    def tolerance(self, data_property: int) -> float:
        """One step of an order. Else the interquartile range of the asserted values, or their whole range, or 1."""
        if any(map(is_order, self.datatypes(data_property))):
            return 1.0
        if data_property not in self._tolerances:
            cells = (_numbers(each.lexicals, each.datatype)[each.objects] for each in self._columns_of(data_property))
            numbers = np.concatenate([np.zeros(0), *cells, *self._numbers_in_fillers(data_property)])
            numbers = numbers[np.isfinite(numbers)]
            least, first, third, greatest = np.percentile(numbers, [0, 25, 75, 100]) if len(numbers) else [0] * 4
            self._tolerances[data_property] = float(third - first or greatest - least or 1)
        return self._tolerances[data_property]


def _numbers(lexicals: list[str], datatype: str) -> Floats:
    """NaN for what is none."""
    regions = Regions.of_literals(lexicals, datatype)
    return np.where(regions.are_numbers, regions.bounds[:, 0], np.nan)
