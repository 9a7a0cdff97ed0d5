"""Joins the origin's model with the model of the individuals that an addition affects."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elasp.common.arrays import Ints, gather, ints, offsets, owners_of
from elasp.logic.names import Kind
from elasp.models.canonical.model import Model, scoring_order
from elasp.models.reuse.affected import Affected

if TYPE_CHECKING:
    from elasp.models.reuse.addition import Addition


def grafted(old: Model, part: Model, addition: Addition, affected: Affected) -> Model:
    """Whatever is not affected keeps its element, and the part's edges to it go there."""
    numbers, everyone = addition.numbers, addition.vocabulary.span(Kind.INDIVIDUAL)
    nodes = numbers[old.nodes]
    element_of = np.full(len(addition.base.kinds), -1, np.int32)
    element_of[nodes] = np.arange(old.size)
    element_of[affected.flags] = -1
    is_new = element_of[part.nodes] < 0
    element_of[part.nodes[is_new]] = old.size + np.flatnonzero(is_new)
    both = Model(
        np.concatenate([nodes, part.nodes]),
        np.concatenate([old.name_starts, part.name_starts[1:] + len(old.names)]),
        np.concatenate([numbers[old.names], part.names]),
        np.concatenate([old.edge_starts, part.edge_starts[1:] + len(old.roles)]),
        np.concatenate([numbers[old.roles], part.roles]),
        np.concatenate([old.targets, element_of[part.nodes[part.targets]]]),
    )
    return _tidied(both, element_of[everyone.start : everyone.stop])


def _tidied(model: Model, roots: Ints) -> Model:
    """With only the elements that the roots reach, and with the roots last, as in a model that is built whole."""
    is_used = np.zeros(model.size, bool)
    is_used[model.reachable(roots)] = True
    sources = owners_of(model.edge_starts)
    used = is_used[sources]
    order = scoring_order(model.nodes, sources[used], model.roles[used], model.targets[used])
    is_used[roots] = False
    order = np.concatenate([order[is_used[order]], roots])
    element = np.zeros(model.size, np.int32)
    element[order] = np.arange(len(order))
    (names, name_owners), (edges, edge_owners) = (
        gather(each, order) for each in (model.name_starts, model.edge_starts)
    )
    roles, targets = model.roles[edges], element[model.targets[edges]]
    families = np.cumsum((np.diff(edge_owners, prepend=-1) != 0) | (np.diff(roles, prepend=-1) != 0))
    targets = ints(np.sort(families << 32 | targets, kind="stable") & 0xFFFF_FFFF)
    name_starts, edge_starts = offsets(name_owners, len(order)), offsets(edge_owners, len(order))
    return Model(model.nodes[order], name_starts, model.names[names], edge_starts, roles, targets)
