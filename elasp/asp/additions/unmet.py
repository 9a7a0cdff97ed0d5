"""The smallest parts of a goal's concept, with definitions unfolded, that its individual is not known to have."""

from __future__ import annotations

from collections.abc import Sequence

from elasp.asp.additions.surroundings import Surroundings
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import TOP_ROLE

# Definitions within definitions can give exponentially many parts. Past these, a class stands for its own.
MOST_UNFOLDINGS = 100


def unmet_parts(known: Surroundings) -> list[Concept]:
    unfoldings = 0

    def lacking(elements: Sequence[int], concept: Concept, open_names: frozenset[str]) -> list[Concept]:
        """What none of the elements has."""
        nonlocal unfoldings
        if any(known.has(each, concept) for each in elements):
            return []
        if isinstance(concept, co.And):
            parts = [part for each in concept.operands for part in lacking(elements, each, open_names)]
            return list(dict.fromkeys(parts)) or [_never_together(known, elements, concept)]
        if isinstance(concept, co.Some) and concept.role != TOP_ROLE:
            ends = sorted({end for each in elements for end in known.ends(each, concept.role)})
            return [co.Some(concept.role, part) for part in lacking(ends, concept.filler, open_names)] or [concept]
        if not isinstance(concept, str) or concept in open_names:
            return [concept]
        readings = []
        for each in known.conditions.get(concept, ()):
            if each not in open_names and known.defines(concept, each) and unfoldings < MOST_UNFOLDINGS:
                unfoldings += 1
                parts = lacking(elements, each, open_names | {concept})
                # A mere synonym tells nothing new.
                if not isinstance(each, str) or parts != [each]:
                    readings.append(parts)
        return min(readings, key=len, default=[concept])

    return lacking([known.start], known.goal.concept, frozenset())


def _never_together(known: Surroundings, elements: Sequence[int], concept: co.And) -> Concept:
    """Each operand is met, but by different elements."""
    needed = list(concept.operands)
    for operand in concept.operands:
        rest = [each for each in needed if each != operand]
        if not any(all(known.has(element, each) for each in rest) for element in elements):
            needed = rest
    return co.conjunction(needed)
