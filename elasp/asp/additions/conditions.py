"""Reads the facts backwards: the concepts that are enough for being in a class, and the chains that give a role."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints, offsets
from elasp.common.graphs import components
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.values.data_ranges import Literal
from elasp.logic.values.literals import data_value
from elasp.logic.vocabulary import Vocabulary

MOST_SUBCLASSES = 50

_CONCLUDING_LAST = (Form.CONJUNCTION, Form.SOME_LEFT)
_CONCLUDING_SECOND = (Form.SUB, Form.SELF_LEFT, Form.DATA_LEFT)


class Conditions:
    def __init__(self, vocabulary: Vocabulary, base: FactBase) -> None:
        self._vocabulary, self._base = vocabulary, base
        facts = base.facts[np.isin(base.facts[:, 0], (*_CONCLUDING_LAST, *_CONCLUDING_SECOND))]
        conclusions = np.where(np.isin(facts[:, 0], _CONCLUDING_LAST), facts[:, 3], facts[:, 2])
        self._facts = facts[np.argsort(conclusions, kind="stable")]
        self._starts = offsets(conclusions, len(base.kinds))
        self._texts = {node: text for text, node in base.atoms.items()}

    def _concluding(self, node: int) -> Ints:
        return self._facts[self._starts[node] : self._starts[node + 1]]

    def _subclasses(self, node: int) -> list[int]:
        subs = rows_of(self._concluding(node), Form.SUB)[:, 0]
        classes: list[int] = subs[self._base.kinds[subs] == Node.CLASS].tolist()
        return classes

    def of(self, name: str) -> list[Concept]:
        """The class's definitions, the classes stated to equal it, and the other left sides that lead to it."""
        node = self._vocabulary.numbers(Kind.CLASS).get(name)
        if node is None:
            return []
        above = rows_of(self._base.triggered(node), Form.SUB)[:, 1].tolist()
        return [*self._complex(node), *(self._vocabulary.names[sub] for sub in self._subclasses(node) if sub in above)]

    def of_subclasses(self, name: str) -> Iterator[Concept]:
        """Those of the nearest subclasses, unless they ask for the class itself."""
        node = self._vocabulary.numbers(Kind.CLASS).get(name)
        below = [] if node is None else self._subclasses(node)[:MOST_SUBCLASSES]
        for sub in below:
            yield from (each for each in self._complex(sub) if name not in co.conjuncts(each))
            below += [each for each in self._subclasses(sub) if each not in below][: MOST_SUBCLASSES - len(below)]

    def _complex(self, node: int) -> list[Concept]:
        facts = self._concluding(node)
        kinds = self._base.kinds[facts[:, 1]]
        facts = facts[(facts[:, 0] != Form.SUB) | (kinds == Node.HELPER) | (kinds == Node.DATA_VALUE)]
        return [each for each in map(self._premise, facts.tolist()) if each is not None]

    def _is_unnamed(self, node: int) -> bool:
        return self._base.kinds[node] in (Node.HELPER, Node.DATA_VALUE)

    def _premise(self, fact: list[int]) -> Concept | None:
        """None where it has a part outside EL."""
        form, first, second, _ = fact
        names = self._vocabulary.names
        if form == Form.SUB:
            return self._concept(first)
        if form == Form.SELF_LEFT:
            return co.HasSelf(names[first])
        if form == Form.DATA_LEFT:
            return self._data_restriction(names[first], second)
        if (last := self._concept(second)) is None:
            return None
        if form == Form.SOME_LEFT:
            return co.Some(names[first], last)
        rest = self._concept(first)
        return None if rest is None else co.conjunction([last, rest] if second < first else [rest, last])

    def _concept(self, node: int) -> Concept | None:
        if not self._is_unnamed(node):
            name = self._vocabulary.names[node]
            return co.Nominal(name) if self._base.kinds[node] == Node.INDIVIDUAL else name
        return next((self._premise(each) for each in self._concluding(node).tolist() if each[0] != Form.SUB), None)

    def _data_restriction(self, name: str, node: int) -> Concept:
        data_range = Extension(self._vocabulary, self._base).range_of(node)
        if self._base.kinds[node] == Node.DATA_VALUE and isinstance(value := data_range[0], Literal):
            return data_value(name, value.lexical, value.datatype)
        return (co.DataSome if " some " in self._texts[node] else co.Comparison)(name, data_range)

    def chains_into(self, role: str) -> list[tuple[str, str]]:
        """The pairs of roles that together give a link under this one."""
        node, names = self._vocabulary.numbers(Kind.ROLE).get(role), self._vocabulary.names
        if node is None:
            return []
        span = self._vocabulary.span(Kind.ROLE)
        facts = self._base.facts[self._base.starts[span.start] : self._base.starts[span.stop]]
        subs = rows_of(facts, Form.ROLE_SUB)
        below = {
            each for group in components([node], lambda sup: subs[subs[:, 1] == sup, 0].tolist()) for each in group
        }
        chains = rows_of(facts, Form.CHAIN).tolist()
        return [(names[first], names[second]) for first, second, result in chains if result in below]
