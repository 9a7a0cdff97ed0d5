"""How the individuals use each class: as their type, or at the end of a role."""

from __future__ import annotations

from typing import Any

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.common.arrays import Ints, gather, ints
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy

# In the table, these stand in for a role.
_UNUSED, _AS_TYPE = -1, 0


class Usage:
    """Get it through `reasoner.derived`."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._vocabulary, self._told = reasoner.vocabulary, ToldHierarchy(reasoner)
        table = reasoner.cached("roles", lambda _: _commonest_roles(reasoner))
        self._roles, self._uses = table["roles"], table["uses"]

    def condition(self, term: str) -> Concept:
        """The class under the role that most often leads to it, or else to its nearest ancestor in use."""
        numbers = self._vocabulary.numbers(Kind.CLASS)
        level, seen = [term], {term}
        while level:
            if in_use := [numbers[each] for each in level if self._roles[numbers[each]] != _UNUSED]:
                role = self._roles[max(in_use, key=self._uses.__getitem__)]
                return term if role == _AS_TYPE else Some(self._vocabulary.names[role], term)
            level = sorted({str(parent) for each in level for parent in self._told.parents(each)} - seen)
            seen.update(level)
        return term


def _commonest_roles(reasoner: Reasoner) -> dict[str, Any]:
    individuals, size = reasoner.model_of_individuals(), len(reasoner.base.kinds)
    model = individuals.model
    elements, sharers = np.unique(individuals.roots, return_counts=True)

    def uses_of_names(of: Ints, weights: Any) -> Ints:
        weight_of = np.bincount(of, weights, model.size)
        used = ints(np.flatnonzero(weight_of))
        positions, places = gather(model.name_starts, used)
        return ints(np.bincount(model.names[positions], weight_of[used][places], size))

    edges, owners = gather(model.edge_starts, elements)
    edge_roles, targets = model.roles[edges], model.targets[edges]
    pairs = owners.astype(np.int64) * model.size + targets
    roles, most = np.full(size, _UNUSED, np.int32), np.zeros(size, np.int32)
    below = _roles_below(reasoner)
    for role in np.unique(edge_roles).tolist():
        if role in reasoner.vocabulary.span(Kind.ROLE):
            own = np.flatnonzero(edge_roles == role)
            # An edge that a sub-role implies is not counted, or the vaguest role would always win.
            own = own[~np.isin(pairs[own], pairs[np.isin(edge_roles, below.get(role, []))])]
            uses = uses_of_names(targets[own], sharers[owners[own]])
            roles[uses > most] = role
            most = np.maximum(most, uses)
    as_type = uses_of_names(elements, sharers)
    return {"roles": np.where(as_type > 0, _AS_TYPE, roles), "uses": np.where(as_type > 0, as_type, most)}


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
