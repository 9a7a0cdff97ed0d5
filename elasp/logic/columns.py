"""Assertions as columns. Every file of rows takes this form, as an axiom for each cell would cost far too much."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from elasp.common.arrays import Ints
from elasp.logic.axioms import Axiom, ClassAssertion, RoleAssertion
from elasp.logic.concepts import Some
from elasp.logic.names import Kind
from elasp.logic.values.literals import data_value


class Says(Enum):
    """What a cell says of its row's individual."""

    TYPE = auto()  # row Type Object
    SOME = auto()  # row Type property some Object
    LINK = auto()  # row property object
    VALUE = auto()  # row Type property value "object"^^datatype

    @property
    def property_kind(self) -> Kind:
        return Kind.DATA_PROPERTY if self is Says.VALUE else Kind.ROLE

    @property
    def object_kind(self) -> Kind:
        """Not for values, which are no names."""
        return Kind.INDIVIDUAL if self is Says.LINK else Kind.CLASS


@dataclass
class Column:
    """The row `rows[i]` has `objects[codes[i]]`. An empty cell has no entry, and a list has several."""

    says: Says
    # Empty for types.
    property: str
    objects: list[str]
    rows: Ints
    codes: Ints
    # Of values. Those of xsd:decimal are spelled as `literals.canonical` spells them.
    datatype: str = ""
    # Whether another column says the same cells as names, as it does for dates and ordered values.
    is_echo: bool = False

    def axiom(self, individual: str, code: int) -> Axiom:
        target = self.objects[code]
        if self.says is Says.LINK:
            return RoleAssertion(individual, self.property, target)
        if self.says is Says.VALUE:
            return ClassAssertion(individual, data_value(self.property, target, self.datatype))
        return ClassAssertion(individual, target if self.says is Says.TYPE else Some(self.property, target))


@dataclass
class Table:
    name: str
    # Of each row. One individual may have many rows.
    individuals: list[str]
    lines: Ints
    columns: list[Column] = field(default_factory=list)

    @property
    def size(self) -> int:
        """How many assertions its cells make."""
        return sum(len(each.rows) for each in self.columns if not each.is_echo)

    def first_line(self, kind: Kind, name: str) -> int | None:
        """That of the first row that uses a name."""
        rows = [self.individuals.index(name)] if kind == Kind.INDIVIDUAL and name in self.individuals else []
        for column in self.columns:
            if (column.says.property_kind, column.property) == (kind, name):
                rows += column.rows[:1].tolist()
            if column.says is not Says.VALUE and column.says.object_kind == kind and name in column.objects:
                rows += column.rows[column.codes == column.objects.index(name)][:1].tolist()
        return int(self.lines[min(rows)]) if rows else None

    def axioms(self, about: Container[str] | None = None) -> Iterator[tuple[Axiom, int]]:
        """Row by row, each with its line: of all individuals, or only `about` some."""
        if not self.columns:
            return
        is_wanted = np.array([about is None or each in about for each in self.individuals], bool)
        cells = np.concatenate(
            [
                np.column_stack([each.rows[chosen], np.full(len(chosen), place), each.codes[chosen]])
                for place, each in enumerate(self.columns)
                for chosen in [np.flatnonzero(is_wanted[each.rows])]
            ]
        )
        for row, place, code in cells[np.argsort(cells[:, 0], kind="stable")].tolist():
            yield self.columns[place].axiom(self.individuals[row], code), int(self.lines[row])
