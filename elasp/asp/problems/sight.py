"""What the axioms can see of an individual. The rest of what it is told has no consequence, and is only looked up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from elasp.asp.facts.fact_base import FactBase, narrows_to_individuals
from elasp.asp.facts.forms import Form, Node, places_in_use, rows_of
from elasp.asp.facts.roles import Roles
from elasp.asp.facts.told import Told, are_assertions
from elasp.common.arrays import Flags, Ints, ints, joined, refined, starts_run
from elasp.logic.values.data_ranges import DataRange
from elasp.logic.values.regions import Regions
from elasp.logic.values.value_spaces import region_of
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER

# Each range costs a pass over a column's values. With more, every value counts as different.
_MOST_RANGES = 64


class Sight:
    def __init__(
        self, base: FactBase, more: Ints, kinds: Ints, asked: Ints, range_of: Callable[[int], DataRange]
    ) -> None:
        """`more` are the facts of a question, and `asked` the nodes that it is about."""
        self._base, self._kinds, self._range_of = base, kinds, range_of
        self._facts = facts = self._axioms(np.concatenate([base.facts[~are_assertions(base.facts, kinds)], more]))
        self.roles = roles = Roles(facts)
        self._uses = np.bincount(np.concatenate([places_in_use(facts), asked]), minlength=len(kinds))
        self._forms = set(np.flatnonzero(np.bincount(facts[:, 0])).tolist())
        self._has_top_role = bool(self._uses[TOP_ROLE_NUMBER])
        # Whether it matters that a filler has an instance.
        self.needs_instances = self._has_top_role or narrows_to_individuals(facts, kinds)
        self.has_loops = bool(self._forms & {Form.SELF_LEFT, Form.SELF_RIGHT})

        tests, chains = rows_of(facts, Form.SOME_LEFT), rows_of(facts, Form.CHAIN)
        others = rows_of(facts, Form.SELF_LEFT)[:, 0], rows_of(facts, Form.KEY_PART)[:, 1]
        every = [each.property for each in base.told] * self._has_top_role
        # The roles of which an axiom asks what they lead to, and those of which it may only ask whether they do.
        self.read = roles.below(tests[tests[:, 1] != THING_NUMBER, 0], chains[:, :2].ravel(), *others, every)
        self.read |= roles.with_inverse
        self.noticed = self.read | roles.below(tests[:, 0])
        # The roles whose very end can become the end of a new link.
        self.passed_on = self.read if self.has_loops else roles.below(chains[:, 1])
        self.ranged = roles.below(rows_of(facts, Form.RANGE)[:, 0])
        self.is_blank = self._blanks()

    def _axioms(self, facts: Ints) -> Ints:
        """Without what only explains a told value."""
        is_value = (facts[:, 0] == Form.DATA_RIGHT) & (self._kinds[facts[:, 1]] == Node.DATA_VALUE)
        is_concluded = np.zeros(len(self._kinds), bool)
        is_concluded[facts[facts[:, 0] == Form.SUB, 2]] = True
        kept: Ints = facts[~is_value | is_concluded[facts[:, 1]]]
        return kept

    def _blanks(self) -> Flags:
        """The classes that no axiom mentions, and the fillers that a range has made of them."""
        kinds, uses, subs = self._kinds, self._uses, rows_of(self._facts, Form.SUB)
        is_filler = np.zeros(len(kinds), bool)
        for column in self._base.told:
            if column.property in self.ranged:
                is_filler[column.objects] = True
        is_wrapper = is_filler & (kinds == Node.HELPER) & (uses == 1)
        wrappers, wrapped = subs[is_wrapper[subs[:, 0]] & (kinds[subs[:, 1]] == Node.CLASS)].T
        is_blank: Flags = (kinds == Node.CLASS) & (uses == np.bincount(wrapped, minlength=len(kinds)))
        is_blank[wrappers] = is_blank[wrapped]
        return is_blank

    def singled_out(self) -> Flags:
        """By node: the individuals whose identity can matter, and which so stand only for themselves."""
        is_individual: Flags = self._kinds == Node.INDIVIDUAL
        if self.singles_out_everyone:
            return is_individual
        flags: Flags = is_individual & (self._uses > 0)
        for column in (*self._base.links, *self.roles.turned(self._base.links)):
            if column.property in self.passed_on:
                flags[column.objects] = True
        return flags

    @property
    def singles_out_everyone(self) -> bool:
        return self._has_top_role or Form.KEY_START in self._forms or self._may_equate() or self._turns_inferred_links()

    def _may_equate(self) -> bool:
        """Whether some individual may turn out to be one that an axiom names. A filler alone cannot cause that."""
        facts, kinds, subs = self._facts, self._kinds, rows_of(self._facts, Form.SUB)
        is_concluded = (kinds != Node.HELPER) & (kinds != Node.INDIVIDUAL)
        is_concluded[facts[facts[:, 0] != Form.SOME_RIGHT, 2:].ravel()] = True
        is_concluded[joined(each.objects for each in self._base.told if each.form == Form.SUB)] = True
        narrowing = subs[kinds[subs[:, 1]] == Node.INDIVIDUAL, 0]
        may_hold = is_concluded[narrowing] & (kinds[narrowing] != Node.INDIVIDUAL)
        return bool(may_hold.any()) or narrows_to_individuals(facts[facts[:, 0] != Form.SUB], kinds)

    def _turns_inferred_links(self) -> bool:
        """Such a link would be turned round only for the one that stands for its subject."""
        if not (inverted := self.roles.with_inverse):
            return False
        links = rows_of(self._facts, Form.SOME_RIGHT)
        links = links[self._kinds[links[:, 2]] == Node.INDIVIDUAL]
        is_chained = not inverted.isdisjoint(rows_of(self._facts, Form.CHAIN)[:, 2].tolist())
        implied = links[self._kinds[links[:, 0]] != Node.INDIVIDUAL, 1].tolist()
        return (
            self.needs_instances
            or not inverted.isdisjoint(implied)
            or (is_chained and bool(len(links) or self._base.links))
        )

    def value_codes(self, column: Told) -> Ints | None:
        """For each cell, a number that it shares with those that the axioms take alike. None if they see none."""
        facts, roles = self._facts, self.roles
        related = roles.below(roles.above(column.property))
        functional = related.intersection(rows_of(facts, Form.FUNCTIONAL).ravel().tolist())
        nodes: defaultdict[Form, set[int]] = defaultdict(set)
        for form, place in ((Form.DATA_LEFT, 0), (Form.DATA_RANGE, 0), (Form.DATA_RIGHT, 1), (Form.KEY_PART, 1)):
            rows = rows_of(facts, form)
            nodes[form].update(rows[np.isin(rows[:, place], list(related)), 1 - place].tolist())
        ranges = set().union(*nodes.values())
        if not ranges and not functional:
            return None
        # A functional property's value meets the individual's other values.
        is_single = starts_run(column.subjects).all() and sum(each.property in related for each in self._base.told) == 1
        meets_others = functional and (len(related) > 1 or nodes[Form.DATA_RIGHT] or not is_single)
        if meets_others or nodes[Form.KEY_PART] or len(ranges) > _MOST_RANGES:
            return column.objects
        values = Regions.of_literals(column.lexicals, column.datatype)
        codes = np.zeros(len(values), np.int32)
        for node in ranges:
            inside = ints(np.flatnonzero(values.inside(region_of(self._range_of(node)))))
            codes = refined(codes, inside, np.zeros_like(inside))
        return codes[column.objects]
