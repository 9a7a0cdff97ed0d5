"""Lets one individual stand for all that no axiom can tell apart, and tells clingo only what the axioms can see of it.

Such individuals have one *signature*: the same types and fillers among those that axioms mention, values in the same
ranges, the same ranged roles that lead to them, and links to individuals of the same signatures.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node
from elasp.asp.facts.told import Told, merged
from elasp.asp.facts.translator import Translator
from elasp.asp.problems.sight import Sight
from elasp.common.arrays import Flags, Ints, distinct, first_of_each, ints, joined, numbered, refined

# A path of n links takes n rounds to tell its individuals apart, and then hardly any are alike.
_MOST_ROUNDS = 12


@dataclass
class Representatives:
    sight: Sight
    # By node: the one that clingo sees in its place.
    stand_ins: Ints
    # By node: whether it is an individual that stands only for itself.
    is_singled_out: Flags
    # What clingo is told of the individuals. It may go on with links from witnesses.
    told: list[Told]
    roots: Ints
    # Nodes of no meaning, which must not get into a model: witnesses, and the ends of links that are only noticed.
    props: list[int]
    # Witnesses and fillers that are roots, each with the end of a link that it is for, and a subject of that link.
    needed_by: dict[int, tuple[int, int]]


def representatives(base: FactBase, individuals: range, sight: Sight, own: Ints, nodes: Translator) -> Representatives:
    """The individuals in `own` stand only for themselves."""
    columns = merged([*base.told, *turned]) if (turned := list(sight.roles.turned(base.links))) else base.told
    is_singled_out = sight.singled_out()
    is_singled_out[own] = True
    signatures = _Signatures(base, individuals, sight, columns, is_singled_out)
    stand_ins = np.arange(len(is_singled_out), dtype=np.int32)
    stand_ins[individuals.start : individuals.stop] = first_of_each(signatures.settled()) + individuals.start
    standing = distinct(stand_ins[individuals.start : individuals.stop])
    found = Representatives(sight, stand_ins, is_singled_out, [], standing, [], {})
    _Teller(found, base.kinds, nodes).tell(columns, signatures.seen_values)
    return found


class _Signatures:
    def __init__(
        self, base: FactBase, everyone: range, sight: Sight, columns: list[Told], is_singled_out: Flags
    ) -> None:
        self._kinds, self._start, self._sight, self._is_singled_out = base.kinds, everyone.start, sight, is_singled_out
        self._groups = np.zeros(len(everyone), np.int32)
        self._links: list[Told] = []
        self.seen_values: set[tuple[int, str]] = set()
        self._single_out(ints(np.flatnonzero(is_singled_out[everyone.start : everyone.stop])) + everyone.start)
        for column in columns:
            for subjects, codes in self._codes(column):
                self._refine(subjects, codes)

    def _refine(self, subjects: Ints, codes: Ints) -> None:
        self._groups = refined(self._groups, subjects - self._start, codes)

    def _single_out(self, individuals: Ints) -> None:
        self._is_singled_out[individuals] = True
        self._refine(individuals, individuals)

    def _codes(self, column: Told) -> Iterator[tuple[Ints, Ints]]:
        """Sets of codes in which individuals of one signature agree. Links to individuals are left for later."""
        sight, subjects, objects = self._sight, column.subjects, column.objects
        if column.form == Form.SUB:
            yield subjects[~sight.is_blank[objects]], objects[~sight.is_blank[objects]]
        elif column.form == Form.DATA_RIGHT:
            if (codes := sight.value_codes(column)) is not None:
                self.seen_values.add((column.property, column.datatype))
                yield subjects, codes
        elif column.property in sight.noticed or column.property in sight.ranged:
            is_link = self._kinds[objects] == Node.INDIVIDUAL
            if column.property in sight.ranged:
                yield (targets := ints(numbered(objects[is_link])[0])), np.zeros_like(targets)
            if column.property in sight.read:
                self._links += [column.only(is_link)] * bool(is_link.any())
                fillers = objects[~is_link]
                is_seen = ~sight.is_blank[fillers] | (column.property in sight.passed_on)
                yield subjects[~is_link], (fillers + 1) * is_seen
            elif column.property in sight.noticed:
                yield subjects, np.zeros_like(subjects)

    def settled(self) -> Ints:
        """Each individual's signature. Links may run in cycles, so they split the groups until none does."""
        rounds, known = 0, -1
        while self._links and known < (known := int(self._groups.max())):
            if (rounds := rounds + 1) == _MOST_ROUNDS:
                self._single_out(distinct(joined(each.objects for each in self._links)))
            for column in self._links:
                self._refine(column.subjects, self._groups[column.objects - self._start])
        return self._groups


class _Teller:
    def __init__(self, found: Representatives, kinds: Ints, nodes: Translator) -> None:
        self._found, self._sight, self._kinds, self._nodes = found, found.sight, kinds, nodes
        self._roots = [found.roots]
        self._blank = self._prop(Node.HELPER)

    def _prop(self, kind: Node) -> int:
        self._found.props.append(node := self._nodes.new_node(kind))
        return node

    def tell(self, columns: list[Told], seen_values: set[tuple[int, str]]) -> None:
        found, sight = self._found, self._sight
        is_standing = found.stand_ins == np.arange(len(found.stand_ins))
        blank_fillers = []
        for column in columns:
            if column.form == Form.SUB:
                found.told.append(column.only(is_standing[column.subjects] & ~sight.is_blank[column.objects]))
            elif column.form == Form.DATA_RIGHT:
                if (column.property, column.datatype) in seen_values:
                    found.told.append(column.only(is_standing[column.subjects]))
            else:
                blank_fillers.append(self._tell_links(column, is_standing))
        # Blank classes are alike but for their names, so one stands for them all.
        if len(blanks := joined(blank_fillers)):
            found.stand_ins[blanks] = self._blank
            self._roots.append(ints([self._blank]))
        found.roots = distinct(joined(self._roots))

    def _tell_links(self, column: Told, is_standing: Flags) -> Ints:
        """Gives the fillers that clingo need not see at all."""
        found, sight, role = self._found, self._sight, column.property
        is_shown = (self._kinds[ends := numbered(column.objects)[0]] == Node.INDIVIDUAL) | ~sight.is_blank[ends]
        is_shown = (is_shown | (role in sight.passed_on)) & (role in sight.read)
        if role in sight.noticed:
            own = column.only(is_standing[column.subjects])
            shown = is_shown[ends.searchsorted(own.objects)]
            # A range is added to the end of a link, so each role has its own.
            unseen = self._prop(Node.HELPER)
            found.told.append(own._replace(objects=ints(np.where(shown, found.stand_ins[own.objects], unseen))))
        # The model needs the other ends too, and so does a range.
        ends = ints(ends[~is_shown])
        is_link, is_blank = (
            self._kinds[ends] == Node.INDIVIDUAL,
            sight.is_blank[ends] & (self._kinds[ends] == Node.CLASS),
        )
        needed = ends[~is_blank & (~is_link | (is_standing[ends] & (role in sight.ranged)))]
        if role in sight.read and role in sight.ranged:
            needed = np.concatenate([needed, self._lacking_a_link(column, is_standing)])
        if len(needed):
            self._require(column, needed)
        return ints(ends[is_blank])

    def _lacking_a_link(self, column: Told, is_standing: Flags) -> Ints:
        """The representatives that the role leads to, though from none that clingo sees."""
        is_link = self._kinds[column.objects] == Node.INDIVIDUAL
        wanted = column.objects[is_link & is_standing[column.objects]]
        return ints(np.setdiff1d(wanted, self._found.stand_ins[column.objects[is_link & is_standing[column.subjects]]]))

    def _require(self, column: Told, ends: Ints) -> None:
        """Makes roots of the ends. Where the link itself matters, a witness has it."""
        subject_of = np.zeros(len(self._kinds), np.int32)
        subject_of[column.objects] = column.subjects
        roots = ends
        if self._sight.needs_instances or column.property in self._sight.ranged:
            roots = ints([self._prop(Node.INDIVIDUAL) for _ in ends])
            for witness in roots.tolist():
                self._nodes.exempt_from_keys(witness)
            self._found.told.append(column._replace(subjects=roots, objects=ends))
        self._found.needed_by.update(
            zip(roots.tolist(), zip(ends.tolist(), subject_of[ends].tolist(), strict=True), strict=True)
        )
        self._roots.append(roots)
