"""How the individuals use each class: as their type, or at the end of a role."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.common.arrays import Ints, distinct, gather, ints
from elasp.common.kept import FOR_WORDS, Kept
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy

# In the table, these stand in for a role.
_UNUSED, _AS_TYPE = -1, 0


class Population(NamedTuple):
    """The individuals that one file is the first to name. Each file has its own way with roles."""

    file: str
    # Places among the individuals: the members, and all that the file names.
    members: Ints
    named: Ints


def populations(reasoner: Reasoner) -> list[Population]:
    """Get them through `reasoner.derived`, and before the reasoner goes to a worker, which lacks the files."""
    found = []
    is_new = np.ones(len(reasoner.individuals), bool)
    for file, _, numbers, _ in reasoner.sources.individuals_by_file() if reasoner.sources else ():
        named = ints(distinct(numbers) - reasoner.individuals.start)
        if len(members := named[is_new[named]]):
            found.append(Population(file, members, named))
            is_new[members] = False
    return found


class Usage:
    """Get it through `reasoner.derived`."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._vocabulary, self._told = reasoner.vocabulary, ToldHierarchy(reasoner)
        self._tables = reasoner.cached("roles", lambda _: _tables(reasoner))
        self._conditions: Kept[Concept] = Kept(FOR_WORDS)

    def condition(self, term: str, population: int | None = None) -> Concept:
        """The class under the role that most often leads to it, or else to its nearest ancestor in use.

        A population, given by its place, goes by its own file. Only where that has no such role do the others count.
        """
        if (found := self._conditions.get((term, population))) is None:
            self._conditions.put((term, population), found := self._condition(term, population), 0)
        return found

    def _condition(self, term: str, population: int | None) -> Concept:
        numbers = self._vocabulary.numbers(Kind.CLASS)
        classes, roles, uses = self._tables[str(population)]
        level, seen = [term], {term}
        while level and len(classes):
            wanted = ints([numbers[each] for each in level])
            rows = np.minimum(classes.searchsorted(wanted), len(classes) - 1)
            if in_use := rows[classes[rows] == wanted].tolist():
                role = roles[max(in_use, key=uses.__getitem__)]
                return term if role == _AS_TYPE else Some(self._vocabulary.names[role], term)
            level = sorted({str(parent) for each in level for parent in self._told.parents(each)} - seen)
            seen.update(level)
        return term if population is None else self.condition(term)


def _tables(reasoner: Reasoner) -> dict[str, Any]:
    """One for all individuals, and one for each population if there are several."""
    roots, below = reasoner.model_of_individuals().roots, _roles_below(reasoner)
    tables = {str(None): _commonest_roles(reasoner, roots, below)}
    if len(groups := reasoner.derived(populations)) > 1:
        for place, population in enumerate(groups):
            tables[str(place)] = _commonest_roles(reasoner, roots[population.named], below)
    return tables


def _commonest_roles(reasoner: Reasoner, roots: Ints, below: dict[int, list[int]]) -> Ints:
    """Three rows: the classes in use, in order, the role of each, and how often it leads there."""
    model, size = reasoner.model_of_individuals().model, len(reasoner.base.kinds)
    elements, sharers = np.unique(roots, return_counts=True)

    def uses_of_names(of: Ints, weights: Any) -> Ints:
        weight_of = np.bincount(of, weights, model.size)
        used = ints(np.flatnonzero(weight_of))
        positions, places = gather(model.name_starts, used)
        return ints(np.bincount(model.names[positions], weight_of[used][places], size))

    edges, owners = gather(model.edge_starts, elements)
    edge_roles, targets = model.roles[edges], model.targets[edges]
    pairs = owners.astype(np.int64) * model.size + targets
    roles, most = np.full(size, _UNUSED, np.int32), np.zeros(size, np.int32)
    for role in np.unique(edge_roles).tolist():
        if role in reasoner.vocabulary.span(Kind.ROLE):
            own = np.flatnonzero(edge_roles == role)
            # An edge that a sub-role implies is not counted, or the vaguest role would always win.
            own = own[~np.isin(pairs[own], pairs[np.isin(edge_roles, below.get(role, []))])]
            uses = uses_of_names(targets[own], sharers[owners[own]])
            roles[uses > most] = role
            most = np.maximum(most, uses)
    as_type = uses_of_names(elements, sharers)
    roles, most = np.where(as_type > 0, _AS_TYPE, roles), np.where(as_type > 0, as_type, most)
    in_use = np.flatnonzero(roles != _UNUSED)
    return ints(np.stack([in_use, roles[in_use], most[in_use]]))


def _roles_below(reasoner: Reasoner) -> dict[int, list[int]]:
    """The named roles strictly below each role."""
    below: dict[int, set[int]] = {}
    inclusions, known = rows_of(reasoner.base.facts, Form.ROLE_SUB).tolist(), -1
    while known < (known := sum(map(len, below.values()))):
        for sub, sup in inclusions:
            below.setdefault(sup, set()).update({sub}, below.get(sub, ()))
    named = reasoner.vocabulary.span(Kind.ROLE)
    return {
        role: [sub for sub in subs if sub in named and role not in below.get(sub, ())] for role, subs in below.items()
    }
