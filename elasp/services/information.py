"""Class weights from information content: the rarer a class is among the individuals, the more it weighs."""

from __future__ import annotations

from typing import Any

import numpy as np

from elasp.arrays import Floats, Ints, gather, ints
from elasp.asp.facts import Node
from elasp.errors import UnsupportedError
from elasp.models.reasoner import Reasoner

# An element has all its superclasses as names, and together they would outweigh the specific one.
# A power of the information content restores the balance. benchmarks/quality.py chooses it by cross-validation.
POWER = 3
# A class that every individual has tells nothing, but a weight must be above 0.
_LEAST_WEIGHT = 1e-6
_ELEMENTS_AT_ONCE = 2000


def _count(reasoner: Reasoner) -> dict[str, Any]:
    individuals, size = reasoner.individual_model(), len(reasoner.base.kinds)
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


def holders(reasoner: Reasoner) -> Ints:
    """For each node, how many individuals have it as a name, or have a successor that does."""
    if not reasoner.individuals:
        raise UnsupportedError("the weighting `ic` counts individuals, and the knowledge base has none")
    if "holders" not in reasoner.memo:
        reasoner.memo["holders"] = reasoner.cached("information", lambda _: _count(reasoner))["counts"]
    counts: Ints = reasoner.memo["holders"]
    return counts


def information_weights(reasoner: Reasoner, kinds: Ints) -> Floats:
    """A factor for each node. It averages 1 over the classes in use. An unused class counts as had by one."""
    counts = np.zeros(len(kinds))
    counts[: len(reasoner.base.kinds)] = holders(reasoner)
    is_class = kinds == int(Node.CLASS)
    weights = np.log(len(reasoner.individuals) / np.maximum(counts, 1)) ** POWER
    in_use = weights[is_class & (counts > 0)]
    scale = in_use.mean() if in_use.any() else 1.0
    return np.where(is_class, np.maximum(weights / scale, _LEAST_WEIGHT), 1.0)
