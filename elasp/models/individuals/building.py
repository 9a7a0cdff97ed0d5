"""Builds the individuals' model. Each takes what clingo derived from its representative, and the rest from columns."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from elasp.asp.completion import Completion, normal_form
from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.problems.splitting import in_parallel, independent_fillers, independent_individuals
from elasp.common.arrays import Flags, Ints, distinct, gather, ints, joined, matches, numbered, offsets, sorted_pairs
from elasp.logic.values.regions import text_of
from elasp.models.canonical.model import Model, scoring_order
from elasp.models.individuals.individuals import Places
from elasp.models.individuals.normal_form import without_implied_classes


def build(extension: Extension, individuals: range) -> tuple[dict[str, Any], Completion]:
    """The result is in a form that the cache can hold."""
    problem, base = extension.problem_of_everyone(), extension.base
    assert problem.everyone is not None
    problem.wants_values = True
    # As names, these keep successors apart that some question could tell apart.
    marks = np.union1d(np.flatnonzero(problem.everyone.is_singled_out), rows_of(problem.facts, Form.DATA_RIGHT)[:, 0])
    if problem.everyone.sight.has_loops:
        # An individual's link to itself must not give way to one to an unnamed element that is like it.
        marks = np.union1d(marks, problem.nodes_of(Node.INDIVIDUAL))
    if parts := independent_fillers(problem, base, extension.problem):
        completion = in_parallel(lambda part: normal_form(part(), ints(marks)), parts)
    else:
        completion = in_parallel(lambda part: normal_form(part, ints(marks)), independent_individuals(problem))
    return _Builder(problem, base, individuals, completion).stored(), completion


class _Builder:
    def __init__(self, problem: Problem, base: FactBase, individuals: range, completion: Completion) -> None:
        assert problem.everyone is not None
        self._problem, self._everyone, self._base, self._atoms = problem, problem.everyone, base, completion.atoms
        self._kinds = problem.kinds
        links = [each for each in base.told if each.form == Form.SOME_RIGHT]
        self._links = [*links, *self._everyone.sight.roles.turned(base.links)]
        self._edges = self._derived_edges()
        self._nodes = np.concatenate([self._fillers(), np.arange(individuals.start, individuals.stop, dtype=np.int32)])
        self._element_of = np.full(len(self._kinds), -1, np.int32)
        self._element_of[self._nodes] = np.arange(len(self._nodes))
        # For each element, the node that clingo reasoned about in its place.
        self._originals = self._everyone.stand_ins[self._nodes]
        self._is_blank = (self._originals != self._nodes) & (self._kinds[self._nodes] == Node.CLASS)
        names = self._atoms["name"]
        is_identity = np.isin(names[:, 1], np.flatnonzero(self._everyone.is_singled_out))
        elements, same = self._copied(names[is_identity & (self._kinds[names[:, 1]] == Node.INDIVIDUAL)])
        is_other = self._nodes[elements] != same[:, 1]
        aliases = np.column_stack(sorted_pairs(same[is_other, 1], elements[is_other]))
        self._places = Places(individuals, len(self._nodes), aliases)

    def _derived_edges(self) -> Ints:
        """Without the links to stand-ins, which the columns have in full. A loop is one of each that it stands for."""
        edges, everyone = self._atoms["normal_edge"], self._everyone
        is_stand_in = self._kinds == Node.INDIVIDUAL
        is_stand_in[np.flatnonzero(everyone.is_singled_out)] = False
        is_stand_in[everyone.props] = True
        is_loop = (edges[:, 0] == edges[:, 2]) & everyone.sight.has_loops
        kept: Ints = edges[is_loop | ~is_stand_in[edges[:, 2]]]
        return kept

    def _fillers(self) -> Ints:
        """In the order that is quickest to score. Thing, the least node, stands for the individuals here."""
        told = [(each.property, ints(numbered(each.objects)[0])) for each in self._links]
        entries = [np.column_stack([np.zeros_like(ends), np.full_like(ends, role), ends]) for role, ends in told]
        edges = np.concatenate([self._edges, *entries])
        is_filler = self._kinds != Node.INDIVIDUAL
        is_filler[self._everyone.props] = False
        edges = edges[is_filler[edges[:, 2]]]
        nodes = distinct(edges[:, 2])
        is_filler[:] = False
        is_filler[nodes] = True
        sources = np.where(is_filler[edges[:, 0]], nodes.searchsorted(edges[:, 0]), len(nodes))
        order = scoring_order(np.append(nodes, 0), ints(sources), edges[:, 1], ints(nodes.searchsorted(edges[:, 2])))
        return nodes[order[order < len(nodes)]]

    def _copied(self, rows: Ints) -> tuple[Ints, Ints]:
        """Each row that starts with a node, for each element that the node stands for. Also gives those, in order."""
        rows = rows[np.lexsort(rows.T[::-1])]
        positions, elements = gather(offsets(rows[:, 0], len(self._kinds)), self._originals if len(rows) else ints([]))
        return elements, rows[positions]

    def _names(self) -> tuple[Ints, Ints]:
        names = self._atoms["name"]
        elements, rows = self._copied(
            names[(self._kinds[names[:, 1]] == Node.CLASS) | np.isin(names[:, 1], self._base.marks)]
        )
        parts = [(elements, rows[:, 1]), (ints(np.flatnonzero(self._is_blank)), self._nodes[self._is_blank])]
        for column in self._base.told:
            if column.form == Form.SUB:
                column = column.only(self._everyone.sight.is_blank[column.objects])
                elements, positions = self._places.spread(column.subjects)
                parts.append((elements, column.objects[positions]))
        return _distinct_pairs(parts)

    def _edges_by_role(self) -> dict[int, tuple[Ints, Ints]]:
        parts: defaultdict[int, list[tuple[Ints, Ints]]] = defaultdict(list)
        elements, rows = self._copied(self._edges)
        targets = np.where(rows[:, 0] == rows[:, 2], elements, self._element_of[rows[:, 2]])
        roles, order = np.sort(rows[:, 1]), np.argsort(rows[:, 1], kind="stable")
        for role in distinct(roles).tolist():
            own = order[matches(roles, ints([role]))[0]]
            parts[role].append((elements[own], ints(targets[own])))
        for column in self._links:
            elements, positions = self._places.spread(column.subjects)
            for role in self._everyone.sight.roles.above(column.property):
                if self._kinds[role] == Node.ROLE:
                    parts[role].append((elements, self._element_of[column.objects[positions]]))
        return {role: _distinct_pairs(parts[role]) for role in sorted(parts)}

    def _values(self) -> tuple[Ints, list[str]]:
        """Rows for `Values.of`, of those that are not just told, and their regions as text."""
        atoms = self._atoms.get("value_of", ints([]).reshape(0, 6))
        atoms = atoms[~self._are_told(atoms) & ~_hold_another(atoms)]
        spans, places = np.unique(atoms[:, 3:], axis=0, return_inverse=True)
        is_stated = self._kinds[atoms[:, 1]] == Node.DATA_VALUE
        elements, rows = self._copied(ints(np.column_stack([atoms[:, 0], atoms[:, 2], places.ravel(), is_stated])))
        rows = ints(np.column_stack([rows[:, 1], elements, rows[:, 2:]]))
        return rows, [text_of(self._problem.line.region(*each)) for each in spans.tolist()]

    def _are_told(self, atoms: Ints) -> Flags:
        told = rows_of(self._problem.facts, Form.SUB).astype(np.int64)
        told = told[(self._kinds[told[:, 0]] == Node.INDIVIDUAL) & (self._kinds[told[:, 1]] == Node.DATA_VALUE)]
        return np.isin(atoms[:, 0].astype(np.int64) << 32 | atoms[:, 1], told[:, 0] << 32 | told[:, 1])

    def stored(self) -> dict[str, Any]:
        size, (owners, names), edges = len(self._nodes), self._names(), self._edges_by_role()
        sources, targets = (joined(each[side] for each in edges.values()) for side in (0, 1))
        roles = np.repeat(ints(list(edges)), [len(each) for each, _ in edges.values()])
        order = np.argsort(sources, kind="stable")
        model = Model(self._nodes, offsets(owners, size), names, offsets(sources, size), roles[order], targets[order])
        values, regions = self._values()
        model = without_implied_classes(model, self._kinds, self._places.first)
        return {**model._asdict(), "aliases": self._places.aliases, "values": values, "regions": regions}


def _distinct_pairs(parts: list[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    parts = [each for each in parts if len(each[0])]
    return sorted_pairs(joined(first for first, _ in parts), joined(second for _, second in parts))


def _hold_another(atoms: Ints) -> Flags:
    """Which of the ranges hold a single value of the same element and property, and so add nothing."""
    points: defaultdict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    is_point = (atoms[:, 3] == atoms[:, 4]) & (atoms[:, 3] % 2 == 0)
    for node, _, data_property, rank, _, level in atoms[is_point].tolist() if not is_point.all() else ():
        points[node, data_property].append((rank, level))
    flags = np.zeros(len(atoms), bool)
    flags[~is_point] = [
        any(low <= rank <= high and own <= level for rank, own in points[node, data_property])
        for node, _, data_property, low, high, level in atoms[~is_point].tolist()
    ]
    return flags
