"""Reuses the elements of named classes from the individuals' model, so that clingo sees only what a query adds."""

from __future__ import annotations

import dataclasses

import numpy as np

from elasp.asp.facts.fact_base import narrows_to_individuals
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.shapes import known_normal_form
from elasp.common.arrays import Ints, gather, ints
from elasp.logic.concepts import Concept, lists_terms
from elasp.logic.vocabulary import THING_NUMBER, TOP_ROLE_NUMBER
from elasp.models.canonical.model import Rooted, from_atoms
from elasp.models.reasoner import Reasoner

# With only these, and no individual in a concept, a class has the same element in every model.
_PLAIN_FORMS = [
    *(Form.SUB, Form.CONJUNCTION, Form.SOME_RIGHT, Form.SOME_LEFT, Form.DISJOINT),
    *(Form.ROLE_SUB, Form.CHAIN, Form.RANGE, Form.INVERSE),
]


class KnownClasses:
    """A slice may stop at a link to a known class, if no axiom looks along the link's role.

    clingo then needs only to be told which of the other successors are among that class's names.
    """

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        facts, kinds = reasoner.base.facts, reasoner.base.kinds
        self._elements: dict[int, int] = {}
        self._is_unread: dict[int, bool] = {}
        if (
            len(reasoner.base.marks)
            or np.bincount(facts[:, 0], minlength=len(Form))[_PLAIN_FORMS].sum() < len(facts)
            or narrows_to_individuals(facts, kinds)
        ):
            return
        individuals = reasoner.model_of_individuals()
        self._model = model = individuals.model
        # What no individual leads to may be unsatisfiable.
        elements = model.reachable(individuals.roots)
        elements = elements[kinds[model.nodes[elements]] == Node.CLASS]
        self._elements = dict(zip(model.nodes[elements].tolist(), elements.tolist(), strict=True))
        tests, chains = rows_of(facts, Form.SOME_LEFT), rows_of(facts, Form.CHAIN)
        # A domain asks only whether there is a successor.
        self._read_roles = np.union1d(tests[tests[:, 1] != THING_NUMBER, 0], chains[:, :2])

    def model_of(self, extension: Extension, query: Concept) -> Rooted | None:
        """None where the query needs its whole slice, or is unsatisfiable. The extension must have no facts yet."""
        if extension.facts or not self._elements or not lists_terms(query):
            return None
        root = extension.instance_of(query)
        told = ((role, filler) for form, _, role, filler in extension.facts if form == Form.SOME_RIGHT)
        links = {(role, filler) for role, filler in told if filler in self._elements and self._may_stop(role)}
        if not links:
            return None
        problem = extension.problem([root], stops=links)
        fillers = rows_of(problem.facts, Form.SOME_RIGHT)[:, 2]
        # Only the elements of classes are compared by their names alone.
        if (problem.kinds[fillers] != Node.CLASS).any() or TOP_ROLE_NUMBER in problem.nodes:
            return None
        known = ints(sorted({self._elements[filler] for _, filler in links}))
        found = known_normal_form(self._with_names(problem, known, set(fillers.tolist())), ints([]))
        if not found.consistent or len(found.unmet_ranges):
            return None
        return self._joined(problem, root, known, found.atoms["name"], found.atoms["normal_edge"])

    def _may_stop(self, role: int) -> bool:
        if role >= len(self._reasoner.base.kinds):
            return True
        if role not in self._is_unread:
            with_super_roles = self._reasoner.extension().problem([], also=[role]).nodes
            self._is_unread[role] = not np.isin(with_super_roles, self._read_roles).any()
        return self._is_unread[role]

    def _with_names(self, problem: Problem, known: Ints, fillers: set[int]) -> Problem:
        model = self._model
        inclusions = [
            (Form.SUB, node, name, 0)
            for element, node in zip(known.tolist(), model.nodes[known].tolist(), strict=True)
            for name in fillers.intersection(model.names_of(element))
            if name != node
        ]
        facts = np.concatenate([problem.facts, ints(inclusions).reshape(-1, 4)])
        return dataclasses.replace(problem, facts=facts, nodes=ints(sorted(fillers.union(problem.nodes.tolist()))))

    def _joined(self, problem: Problem, root: int, known: Ints, names: Ints, edges: Ints) -> Rooted:
        """clingo saw only a part of the known classes, so the kept rows replace what it says of them."""
        model = self._model
        kept = model.reachable(known) if (model.edge_starts[known] < model.edge_starts[known + 1]).any() else known
        nodes = model.nodes[kept]
        is_kept = np.zeros(len(problem.kinds), bool)
        is_kept[nodes] = True
        positions, owners = gather(model.name_starts, kept)
        kept_names = np.column_stack([nodes[owners], model.names[positions]])
        positions, owners = gather(model.edge_starts, kept)
        kept_edges = np.column_stack([nodes[owners], model.roles[positions], model.nodes[model.targets[positions]]])
        names = np.concatenate([names[~is_kept[names[:, 0]]], kept_names])
        edges = np.concatenate([edges[~is_kept[edges[:, 0]]], kept_edges])
        return Rooted(*from_atoms(ints([root]), names, edges))
