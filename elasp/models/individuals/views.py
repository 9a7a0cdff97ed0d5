"""The individuals' model in the normal form that one question needs.

The individuals and values that it names become names, and its backward steps become roles. Only those, and the numbers
if it has a range, keep successors apart.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import (
    Flags,
    Ints,
    distinct,
    first_of_each,
    ints,
    joined,
    matches,
    numbered,
    owners_of,
    refined,
)
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.logic.values.numbers import is_number_range
from elasp.models.canonical.elements import Elements
from elasp.models.canonical.model import Model, Rooted, assemble
from elasp.models.individuals.individuals import Individuals
from elasp.models.individuals.normal_form import families_of, have_siblings, survivors

# Gives what a function computes, from the cache if it is there under the name.
Cached: TypeAlias = Callable[[str, Callable[[], dict[str, Any]]], dict[str, Any]]

_VIEWS_KEPT = 8
# Each step costs a pass over all that was reached. Down a long path, taking the whole model is quicker.
_STEPS_WORTH_FOLLOWING = 40
# With more edges each, hardly any individuals are alike.
_EDGES_OF_A_PLAIN_INDIVIDUAL = 3


def values_in(concepts: Iterable[Concept]) -> list[Concept]:
    """The parts that hold or do not, as a name does. A range of numbers has degrees, and so is not among them."""
    parts = dict.fromkeys(part for concept in concepts for part in co.subconcepts(concept))
    return [
        each
        for each in parts
        if isinstance(each, (co.Nominal, co.DataValue, co.DataSome)) and not is_number_range(each)
    ]


class Aspects(NamedTuple):
    """What a question makes count."""

    # Each node with the individual or value that it stands for.
    labels: tuple[tuple[int, Concept], ...]
    # Each node with the backward step that it stands for, as `Individuals.role_of` numbers it.
    backward: tuple[tuple[int, int], ...]
    numbers: bool

    @classmethod
    def of(cls, extension: Extension, concepts: Sequence[Concept], numbers: bool) -> Aspects:
        usual = set(extension.base.marks.tolist())
        labels = tuple((node, each) for each in values_in(concepts) if (node := extension.tested(each)) not in usual)
        roles = {each.role for concept in concepts for each in co.subconcepts(concept) if isinstance(each, co.Some)}
        steps = (
            (extension.name(Kind.ROLE, role), ~extension.name(Kind.ROLE, forward))
            for role in sorted(roles)
            if (forward := inverted(role)) is not None
        )
        return cls(labels, tuple(sorted(steps)), numbers)


class Views:
    def __init__(self, individuals: Individuals, base: FactBase) -> None:
        self._individuals, self._kinds = individuals, base.kinds
        self._chained = distinct(rows_of(base.facts, Form.CHAIN)[:, 2])
        self._latest: dict[Aspects, Rooted] = {}
        self._usual: dict[bool, dict[str, Any]] = {}

    def whole(self, extension: Extension, aspects: Aspects, cached: Cached) -> Rooted:
        """Of all individuals. The latest few are kept."""
        if (view := self._latest.get(aspects)) is None:
            view = self._whole(extension, aspects, cached)
            self._latest = dict([*list(self._latest.items())[1 - _VIEWS_KEPT :], (aspects, view)])
        return view

    def _whole(self, extension: Extension, aspects: Aspects, cached: Cached) -> Rooted:
        individuals, everything = self._individuals, ints(np.arange(self._individuals.model.size))
        rooted = self._with_aspects(extension, aspects, everything, individuals.model)
        if aspects.backward:
            return self._normal(rooted, everything, aspects.numbers)
        if aspects.numbers not in self._usual:
            section = "edges by numbers" if aspects.numbers else "edges"
            self._usual[aspects.numbers] = cached(section, lambda: self._without_labels(everything, aspects.numbers))
        dropped, roots = (self._usual[aspects.numbers][key] for key in ("dropped", "roots"))
        if aspects.labels and len(dropped):
            # More names can only keep more successors apart, and only those that lead to a name.
            families = families_of(rooted.model)
            changed = joined(individuals.holders(node, extension) for node, _ in aspects.labels)
            edges = _of_families(families, np.isin(families, families[dropped]) & _lead_to(rooted.model, changed))
            dropped = np.concatenate([np.setdiff1d(dropped, edges), self._dropped(rooted, edges, aspects.numbers)])
        return Rooted(_without(rooted.model, dropped), rooted.roots if aspects.labels else roots, rooted.values)

    def _without_labels(self, everything: Ints, numbers: bool) -> dict[str, Any]:
        individuals = self._individuals
        dropped = self._dropped(individuals, self._undecided(individuals, everything), numbers)
        roots = (
            individuals.roots
            if numbers
            else _look_alikes_joined(_without(individuals.model, dropped), individuals.roots)
        )
        return {"dropped": dropped, "roots": roots}

    def part(self, extension: Extension, aspects: Aspects, places: Ints, roles: Sequence[int]) -> Rooted:
        """Of the individuals at some places, which become its roots. It is normal only under the given roles."""
        individuals = self._individuals
        elements = frontier = distinct(individuals.roots[places])
        for _ in range(_STEPS_WORTH_FOLLOWING):
            if not len(frontier):
                break
            backward = (Elements(individuals, frontier).after(role)[1].members for _, role in aspects.backward)
            frontier = ints(np.setdiff1d(joined([individuals.model.successors(frontier), *backward]), elements))
            elements = distinct(np.concatenate([elements, frontier]))
        elements = ints(np.arange(individuals.model.size)) if len(frontier) else elements
        rooted = self._with_aspects(extension, aspects, elements, individuals.model.part(elements))
        rooted.roots = ints(elements.searchsorted(individuals.roots[places]))
        return self._normal(rooted, elements, aspects.numbers, roles)

    def _with_aspects(self, extension: Extension, aspects: Aspects, elements: Ints, model: Model) -> Rooted:
        """`model` has the given elements of the individuals' model, and all that they lead to."""
        individuals = self._individuals
        chosen = Elements(individuals, elements)
        for node, _ in aspects.labels:
            holders = ints(chosen.holding(node, extension))
            model = model.with_names(holders, np.full_like(holders, node))
        if aspects.backward:
            edges = [model.edge_rows()]
            for node, role in aspects.backward:
                owners, ends = individuals.links(role)
                positions, sources = matches(owners, elements)
                edges.append(
                    np.column_stack([sources, np.full_like(sources, node), elements.searchsorted(ends[positions])])
                )
            model = assemble(model.nodes, model.name_rows(), ints(np.concatenate(edges)))
        is_whole = len(elements) == individuals.model.size
        return Rooted(model, individuals.roots, individuals.values if is_whole else individuals.values.among(elements))

    def _normal(self, rooted: Rooted, elements: Ints, numbers: bool, roles: Sequence[int] | None = None) -> Rooted:
        edges = self._undecided(rooted, elements)
        if roles is not None and len(edges):
            is_used = np.zeros(rooted.model.size, bool)
            is_used[rooted.model.reachable(rooted.roots, roles)] = True
            edges = edges[
                np.isin(rooted.model.roles[edges], roles) & is_used[owners_of(rooted.model.edge_starts)[edges]]
            ]
        return Rooted(_without(rooted.model, self._dropped(rooted, edges, numbers)), rooted.roots, rooted.values)

    def _undecided(self, rooted: Rooted, elements: Ints) -> Ints:
        """The edges of the families that neither clingo nor the look-up of classes has settled for every question."""
        model, families = rooted.model, families_of(rooted.model)
        is_open = have_siblings(families)
        if is_open.any():
            is_open &= (self._kinds[model.nodes] != Node.CLASS)[model.targets]
        if not is_open.any():
            return ints([])
        is_named = self._individuals.identities[elements] > 0
        is_of_filler = is_open & ~is_named[owners_of(model.edge_starts)]
        if is_of_filler.any():
            special = [
                ints(np.flatnonzero(is_named)),
                *(rooted.values.under(each).elements for each in rooted.values.parts),
            ]
            is_open &= ~is_of_filler | np.isin(families, families[_lead_to(model, joined(special))])
        return _of_families(families, is_open)

    def _dropped(self, rooted: Rooted, edges: Ints, numbers: bool) -> Ints:
        if not len(edges):
            return edges
        return edges[~survivors(rooted, edges, families_of(rooted.model)[edges], numbers, self._chained)]


def _of_families(families: Ints, is_chosen: Flags) -> Ints:
    """The chosen edges with all their siblings."""
    return ints(np.flatnonzero((np.bincount(families, is_chosen) > 0)[families]))


def _lead_to(model: Model, elements: Ints) -> Flags:
    """By edge."""
    leads = np.zeros(model.size, bool)
    leads[assemble(model.nodes, ints([]).reshape(0, 2), model.edge_rows()[:, ::-1]).reachable(elements)] = True
    return leads[model.targets]


def _without(model: Model, edges: Ints) -> Model:
    if not len(edges):
        return model
    kept = np.ones(len(model.roles), bool)
    kept[edges] = False
    return model.only_edges(kept)


def _look_alikes_joined(model: Model, roots: Ints) -> Ints:
    """Roots with the same names and edges score alike, and so take the first of their elements."""
    if not len(roots) or len(model.roles) - model.edge_starts[roots[0]] > _EDGES_OF_A_PLAIN_INDIVIDUAL * len(roots):
        return roots
    groups = refined(np.zeros(model.size, np.int32), owners_of(model.name_starts), model.names)
    edges = numbered(model.roles.astype(np.int64) << 32 | model.targets)[1]
    return roots[first_of_each(refined(groups, owners_of(model.edge_starts), edges)[roots])]
