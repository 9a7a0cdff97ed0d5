"""Reads off a canonical model which of its elements satisfy an EL concept."""

from __future__ import annotations

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, gather, ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.models.model import Model


def satisfy(model: Model, elements: Ints, concept: Concept, extension: Extension) -> Flags:
    """One flag for each of `elements`. The values that the concept names must be marks of the model."""
    holds = np.ones(len(elements), bool)
    if concept == THING or not len(elements):
        return holds
    if isinstance(concept, co.And):
        for operand in concept.operands:
            holds[holds] = satisfy(model, elements[holds], operand, extension)
        return holds
    if isinstance(concept, co.Some):
        positions, owners = gather(model.edge_starts, elements)
        under_role = model.roles[positions] == extension.name(Kind.ROLE, concept.role)
        targets, places = np.unique(model.targets[positions[under_role]], return_inverse=True)
        found = owners[under_role][satisfy(model, ints(targets), concept.filler, extension)[places]]
    else:
        positions, owners = gather(model.name_starts, elements)
        found = owners[model.names[positions] == extension.atom(concept)]
    holds[:] = False
    holds[found] = True
    return holds
