"""The hierarchy of roles and data properties, for deciding which columns an axiom bears on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.facts.told import Told
from elasp.common.arrays import Ints, distinct, sorted_pairs
from elasp.common.graphs import components
from elasp.logic.vocabulary import TOP_ROLE_NUMBER


def _closure(nodes: Iterable[int], steps: defaultdict[int, list[int]]) -> set[int]:
    return {each for group in components(nodes, steps.__getitem__) for each in group}


class Roles:
    def __init__(self, facts: Ints) -> None:
        self._parents: defaultdict[int, list[int]] = defaultdict(list)
        self._children: defaultdict[int, list[int]] = defaultdict(list)
        for sub, sup in rows_of(facts, Form.ROLE_SUB).tolist():
            self._parents[sub].append(sup)
            self._children[sup].append(sub)
        self._inverses = rows_of(facts, Form.INVERSE).tolist()
        self._above: dict[int, set[int]] = {}

    def above(self, role: int) -> set[int]:
        """The role itself included."""
        if role not in self._above:
            self._above[role] = _closure([role], self._parents)
        return self._above[role]

    def below(self, *roles: Ints | Iterable[int]) -> set[int]:
        """The roles themselves included."""
        return _closure({int(role) for each in roles for role in each}, self._children)

    @property
    def with_inverse(self) -> set[int]:
        return self.below(role for role, _ in self._inverses)

    def turned(self, links: Iterable[Told]) -> Iterator[Told]:
        """What inverse roles add to links between individuals."""
        for column in links if self._inverses else ():
            found = [(column.property, False)]
            for role, is_backward in found:  # grows
                further = ((other, not is_backward) for each, other in self._inverses if each in self.above(role))
                found += [each for each in dict.fromkeys(further) if each not in found]
            for role, is_backward in found[1:]:
                ends = (column.objects, column.subjects) if is_backward else (column.subjects, column.objects)
                yield Told(Form.SOME_RIGHT, role, *sorted_pairs(*ends), [], "")


def not_turned(facts: Ints, kinds: Ints, columns: Iterable[Told] = ()) -> set[int]:
    """The roles that have an inverse, and may have a link with an unnamed end. Such a link is never turned round."""
    if not len(inverses := rows_of(facts, Form.INVERSE)):
        return set()
    roles, links = Roles(facts), rows_of(facts, Form.SOME_RIGHT)
    unnamed = {TOP_ROLE_NUMBER, *distinct(links[(kinds[links[:, ::2]] != Node.INDIVIDUAL).any(axis=1), 1]).tolist()}
    unnamed.update(rows_of(facts, Form.SELF_RIGHT)[:, 1].tolist())
    for column in columns:
        if column.form == Form.SOME_RIGHT and (kinds[column.objects] != Node.INDIVIDUAL).any():
            unnamed.add(column.property)
    chains, known = rows_of(facts, Form.CHAIN).tolist(), 0
    while known < (known := len(unnamed)):
        unnamed.update(result for *parts, result in chains if unnamed.intersection(parts))
        unnamed = unnamed.union(*map(roles.above, unnamed))
    return unnamed.intersection(inverses.ravel().tolist())


def inverses_in_part(base: FactBase) -> set[int]:
    """The roles whose inverse is not used in full."""
    return not_turned(base.facts, base.kinds, base.columns)
