"""Reads off a canonical model which of its elements satisfy a concept. Here `not C` means not known to be a C."""

from __future__ import annotations

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, gather, ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.numbers import is_number_range
from elasp.models.model import Rooted


def satisfy(rooted: Rooted, elements: Ints, concept: Concept, extension: Extension) -> Flags:
    """One flag for each of `elements`. The values that the concept names must be marks of the model."""
    model, holds = rooted.model, np.ones(len(elements), bool)
    if concept == THING or not len(elements):
        return holds
    if isinstance(concept, co.And):
        for operand in concept.operands:
            holds[holds] = satisfy(rooted, elements[holds], operand, extension)
        return holds
    if isinstance(concept, co.Or):
        for operand in concept.operands:
            holds[holds] = ~satisfy(rooted, elements[holds], operand, extension)
        return ~holds
    if isinstance(concept, co.Not):
        return ~satisfy(rooted, elements, concept.operand, extension)
    if isinstance(concept, co.DataSome) and is_number_range(concept):
        data_property, region = extension.name(Kind.DATA_PROPERTY, concept.property), extension.region_of(concept)
        return np.isin(elements, rooted.values.holders(data_property, region) if rooted.values else [])
    if isinstance(concept, co.Some):
        positions, owners = gather(model.edge_starts, elements)
        under_role = model.roles[positions] == extension.name(Kind.ROLE, concept.role)
        targets, places = np.unique(model.targets[positions[under_role]], return_inverse=True)
        found = owners[under_role][satisfy(rooted, ints(targets), concept.filler, extension)[places]]
    else:
        positions, owners = gather(model.name_starts, elements)
        found = owners[model.names[positions] == extension.atom(concept)]
    holds[:] = False
    holds[found] = True
    return holds
