"""The model in which each individual has an element of its own."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form
from elasp.asp.facts.roles import Roles
from elasp.asp.facts.told import Told
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, ints, matches, sorted_pairs
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.logic.values.regions import Regions, region_from
from elasp.models.canonical.elements import Elements
from elasp.models.canonical.model import Model, Rooted
from elasp.models.canonical.values import Held, Values


class Places:
    """Where the individuals are in a model: its last elements are theirs, in their order."""

    def __init__(self, individuals: range, size: int, aliases: Ints) -> None:
        self.first = size - len(individuals)
        self.shift = self.first - individuals.start
        # Rows of (individual, another element that is that individual), in order.
        self.aliases = aliases

    def spread(self, subjects: Ints) -> tuple[Ints, Ints | slice]:
        """The elements of individuals that are in order, each with the position of its individual."""
        if not len(self.aliases):
            return subjects + self.shift, slice(None)
        positions, owners = matches(subjects, self.aliases[:, 0])
        elements = np.concatenate([subjects + self.shift, self.aliases[owners, 1]])
        order = np.argsort(elements, kind="stable")
        return elements[order], ints(np.concatenate([np.arange(len(subjects)), positions])[order])


class Individuals(Rooted):
    """Successors that differ in their identity or in a value stay apart, so it need not be in normal form.

    It answers for any individual, value or backward step that a question names, though none is among its names.
    """

    def __init__(self, stored: dict[str, Any], base: FactBase, individuals: range) -> None:
        """`stored` is what `building.build` gave."""
        model = Model(*(stored[field] for field in Model._fields))
        self.places = Places(individuals, model.size, stored["aliases"])
        derived = Values.of(stored["values"], list(map(region_from, stored["regions"])))
        parts: dict[int, list[Callable[[], Held]]] = {node: [*each] for node, each in derived.parts.items()}
        columns = [each for each in base.told if each.form == Form.DATA_RIGHT]
        roles = Roles(base.facts) if columns else None
        for column in columns:
            for node in roles.above(column.property) if roles else ():
                parts.setdefault(node, []).append(functools.partial(_held, column, self.places))
        super().__init__(model, np.arange(self.places.first, model.size, dtype=np.int32), Values(parts))
        self._individuals = individuals
        self.everyone = Elements(self, self.roots)

    def elements_of(self, individual: int) -> Ints:
        return self.places.spread(ints([individual] * (individual in self._individuals)))[0]

    def role_of(self, name: str, extension: Extension) -> int:
        """A backward step is the complement of its role's node, which is the same for every question."""
        forward = inverted(name)
        return super().role_of(name, extension) if forward is None else ~extension.name(Kind.ROLE, forward)

    def _find_links(self, role: int) -> tuple[Ints, Ints]:
        if role >= 0:
            return super()._find_links(role)
        # Unnamed elements are shared, so a step back goes only from one individual to another.
        sources, targets = self.links(~role)
        individuals = self.identities[targets]
        is_named = (sources >= self.places.first) & (individuals > 0)
        individuals, sources = sorted_pairs(individuals[is_named], sources[is_named])
        elements, positions = self.places.spread(individuals)
        return elements, sources[positions]

    @functools.cached_property
    def identities(self) -> Ints:
        """For each element, the first individual that it is, or else 0."""
        nobody = np.iinfo(np.int32).max
        found = np.full(self.model.size, nobody, np.int32)
        found[self.roots] = self.roots - self.places.shift
        np.minimum.at(found, self.places.aliases[:, 1], self.places.aliases[:, 0])
        return ints(np.where(found == nobody, 0, found))

    def holders(self, name: int, extension: Extension) -> Ints:
        concept = extension.values.get(name)
        if isinstance(concept, co.Listed):
            return self.places.spread(np.frombuffer(concept.members, np.int32))[0]
        if isinstance(concept, (co.DataValue, co.DataSome)):
            return self.values.holders(
                extension.name(Kind.DATA_PROPERTY, concept.property), extension.region_of(concept)
            )
        return self.elements_of(name) if name in self._individuals else super().holders(name, extension)

    def are_instances(self, places: Ints, concept: Concept, extension: Extension) -> Flags:
        """`places` are among the individuals, distinct and in order."""
        return self.everyone.among(places).satisfy(concept, extension) if len(places) else np.zeros(0, bool)


def _held(column: Told, places: Places) -> Held:
    elements, positions = places.spread(column.subjects)
    regions = Regions.of_literals(column.lexicals, column.datatype)
    return Held(elements, column.objects[positions], np.ones(len(elements), bool), regions)
