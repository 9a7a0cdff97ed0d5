"""What a description in classes alone leaves out of an individual: its numbers, and who it is linked to."""

from __future__ import annotations

import numpy as np

from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.values.value_spaces import is_numeric, literal_of
from elasp.models.reasoner import Reasoner


def particulars(reasoner: Reasoner, individual: int, depth: int) -> list[Concept]:
    """The nominals and the data values within the depth of the individual, which is a place among all."""
    individuals, names = reasoner.model_of_individuals(), reasoner.vocabulary.names
    model, own = individuals.model, individuals.roots[[individual]]
    reached, frontier = ints([]), own
    for _ in range(depth):
        frontier = np.setdiff1d(model.successors(frontier), reached)
        if not len(frontier):
            break
        reached = np.union1d(reached, frontier)
    linked = [node for node in model.nodes[reached].tolist() if node in reasoner.individuals]
    found: list[Concept] = [co.Nominal(names[node]) for node in linked if not names[node].startswith("_:")]
    for _, data_property, region, _ in individuals.values.among(np.union1d(reached, own)).tightest_numbers():
        # In a sheet, a date or an ordered value is a name too, and counts as that.
        if region.is_point and is_numeric(region.family):
            found.append(co.DataValue(names[data_property], *literal_of(region.family, region.lower)))
    usual = {co.Nominal(names[node]) for node in reasoner.base.marks.tolist()}
    return [each for each in dict.fromkeys(found) if each not in usual]
