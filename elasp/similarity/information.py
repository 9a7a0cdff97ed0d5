"""Class weights from information content: the rarer a class is among the individuals, the more it weighs."""

from __future__ import annotations

from typing import Any

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Floats, Ints, gather, ints
from elasp.errors import UnsupportedError
from elasp.models.reasoner import Reasoner

# An element has all its superclasses as names, and together they would outweigh the specific one.
# A power of the information content restores the balance. benchmarks/quality.py chooses it by cross-validation.
POWER = 3
# A class that every individual has tells nothing, but a weight must be above 0.
_LEAST_WEIGHT = 1e-6
_ELEMENTS_AT_ONCE = 2000


def _count(reasoner: Reasoner) -> dict[str, Any]:
    """For each node, how many individuals have it as a name, or have a successor that does."""
    individuals, size = reasoner.model_of_individuals(), len(reasoner.base.kinds)
    model, counts = individuals.model, np.zeros(size)
    elements, sharers = np.unique(individuals.roots, return_counts=True)
    for start in range(0, len(elements), _ELEMENTS_AT_ONCE):
        own = elements[start : start + _ELEMENTS_AT_ONCE]
        edges, edge_owners = gather(model.edge_starts, own)
        positions, places = gather(model.name_starts, np.concatenate([own, model.targets[edges]]))
        owners = np.concatenate([np.arange(len(own)), edge_owners])[places]
        distinct = np.unique(owners.astype(np.int64) * size + model.names[positions])
        counts += np.bincount(distinct % size, sharers[start + distinct // size], size)
    return {"counts": ints(counts)}


def individuals_with_each_name(reasoner: Reasoner) -> Ints:
    counts: Ints = reasoner.cached("information", lambda _: _count(reasoner))["counts"]
    return counts


def _base_weights(reasoner: Reasoner) -> tuple[Floats, float]:
    """The weight of each node of the knowledge base, and that of a class which it lacks."""
    if not reasoner.individuals:
        raise UnsupportedError("the weighting `ic` counts individuals, and the knowledge base has none")
    counts = individuals_with_each_name(reasoner)
    is_class = reasoner.base.kinds == int(Node.CLASS)
    weights = np.log(len(reasoner.individuals) / np.maximum(counts, 1)) ** POWER
    in_use = weights[is_class & (counts > 0)]
    scale = in_use.mean() if in_use.any() else 1.0
    unused = max(np.log(len(reasoner.individuals)) ** POWER / scale, _LEAST_WEIGHT)
    return np.where(is_class, np.maximum(weights / scale, _LEAST_WEIGHT), 1.0), unused


def information_weights(extension: Extension, reasoner: Reasoner) -> Floats:
    """A factor for each node. It averages 1 over the classes in use. An unused class counts as had by one."""
    weights, unused = reasoner.derived(_base_weights)
    return np.concatenate([weights, np.where(ints(extension.node_kinds) == int(Node.CLASS), unused, 1.0)])
