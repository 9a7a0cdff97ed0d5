"""Orders individuals with equal scores by how far their numbers are from the query's ranges."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Floats, Ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.values.numbers import is_number_range
from elasp.models.canonical.elements import Step
from elasp.models.individuals.individuals import Individuals
from elasp.similarity.ranking.cutoff import DIGITS


def remoteness(
    individuals: Individuals, query: Concept, extension: Extension, tolerance: Callable[[str], float], places: Ints
) -> list[Floats]:
    """For the individuals at the places: how many ranges they have no value for, and their distance to the others."""
    if co.lists_terms(query):
        return []
    missing, total = np.zeros((2, len(places)))
    ranges = list(_ranges(query, ()))
    for roles, restriction in ranges:
        if (region := extension.region_of(restriction)) is None:
            continue
        elements, steps = individuals.everyone, list[Step]()
        for role in roles:
            step, elements = elements.after(individuals.role_of(role, extension))
            steps.append(step)
        step, regions = elements.values(extension.name(Kind.DATA_PROPERTY, restriction.property))
        first, *others = *steps, step
        nearness = -regions.distances(region) / (tolerance(restriction.property) or 1)
        for step in reversed(others):
            nearness = step.best(nearness, -math.inf)
        nearness = first.best_at(places, nearness, -math.inf)
        is_missing = np.isinf(nearness)
        missing += is_missing
        total -= np.where(is_missing, 0, nearness)
    return [missing, total.round(DIGITS)] if ranges else []


def _ranges(concept: Concept, roles: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], co.DataSome]]:
    if isinstance(concept, co.DataSome) and is_number_range(concept):
        yield roles, concept
    elif not isinstance(concept, (str, co.Not)):
        for child in co.children(concept):
            yield from _ranges(child, (*roles, concept.role) if isinstance(concept, co.Some) else roles)
