"""Asks terms of each file's individuals with that file's roles, so that one file cannot spoil another's question."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from elasp.common.arrays import Ints
from elasp.logic.concepts import Concept
from elasp.models.asking.asked import Asked
from elasp.models.asking.roles import with_roles
from elasp.models.reasoner import Reasoner
from elasp.models.usage import Population, populations
from elasp.similarity.interface import Ranking
from elasp.similarity.ranking.cutoff import Cutoff

_Cell = TypeVar("_Cell")


class Group(NamedTuple):
    asked: Asked
    # Places among the individuals.
    candidates: Ints
    files: list[str]


def queries_by_file(reasoner: Reasoner, terms: Asked, candidates: Ints) -> list[Group]:
    """In the order of the files. Those that agree on the roles share one query."""
    everyone = reasoner.derived(populations)
    sharing: dict[Concept, tuple[Asked, list[Population]]] = {}
    for place, population in enumerate(everyone if len(everyone) > 1 else ()):
        asked = with_roles(reasoner, terms, place)
        sharing.setdefault(asked.concept, (asked, []))[1].append(population)
    groups = []
    for asked, sharers in sharing.values():
        own = candidates
        if len(sharing) > 1:
            own = own[np.isin(own, np.concatenate([each.members for each in sharers]))]
        if len(own):
            groups.append(Group(asked, own, [each.file for each in sharers]))
    return groups or [Group(with_roles(reasoner, terms), candidates, [])]


def merged(rankings: list[Ranking], cutoff: Cutoff) -> tuple[Ranking, list[int]]:
    """The best of all, with the places of the rankings that they come from. Ties go to the earlier ranking."""
    if len(rankings) == 1:
        return rankings[0], [0]
    individuals, lower, upper, exact, exact_counts, explanations, mimics = zip(*rankings, strict=True)
    chosen = cutoff.select(np.concatenate(lower))

    def picked(parts: Sequence[Sequence[_Cell] | None]) -> list[_Cell] | None:
        cells = [cell for part in parts for cell in part or ()]
        return [cells[position] for position in chosen.tolist()] if cells else None

    ranking = Ranking(
        np.concatenate(individuals)[chosen],
        np.concatenate(lower)[chosen],
        np.concatenate(upper)[chosen],
        np.concatenate(exact)[chosen],
        sum(exact_counts),
        picked(explanations),
        picked(mimics),
    )
    origins = np.repeat(np.arange(len(rankings)), list(map(len, lower)))[chosen]
    return ranking, np.unique(origins).tolist()
