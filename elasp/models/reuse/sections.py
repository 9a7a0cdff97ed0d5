"""Makes a knowledge base's cached results from those of its origin.

Each way gives None where it cannot be sure, also of the warnings. The result is then computed whole.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from elasp.asp.completion import Completion, confirm, normal_form
from elasp.asp.facts.forms import Node, can_clash
from elasp.models.canonical.model import Model, from_atoms
from elasp.models.reuse.affected import affected_by
from elasp.models.reuse.grafting import grafted
from elasp.models.sources import Sources
from elasp.notes import Notes

if TYPE_CHECKING:
    from elasp.models.reuse.addition import Addition

_Section: TypeAlias = dict[str, Any]
_Compute: TypeAlias = Callable[[Notes], _Section]


def reusing(
    sources: Sources, section: str, compute: _Compute, stored_by: Callable[[Sources, str], _Section]
) -> _Compute:
    """What gives the same as `compute`. `stored_by` computes what the origin lacks, for the next addition to find."""
    origin, addition = sources.origin, sources.addition
    assert origin and addition

    def reuse(notes: Notes) -> _Section:
        found = None
        if section == "definitions":  # no assertion bears on them
            found = origin.cached(section, notes, compute)
        elif section == "model":
            found = _model(addition, lambda: stored_by(origin, section))
        elif section == "consistency":
            found = _consistency(addition, lambda: origin.stored("model") or stored_by(origin, section))
        return found or compute(notes)

    return reuse


def is_plain(stored: _Section) -> bool:
    return not stored["notes"] and stored.get("culprit", -1) < 0


def _has_no_fault(completion: Completion) -> bool:
    return completion.consistent and not len(completion.unmet_ranges) and not len(completion.needing_cases)


def _model(addition: Addition, earlier: Callable[[], _Section]) -> _Section | None:
    affected = affected_by(addition)
    if affected is None or not is_plain(stored := earlier()) or len(stored["values"]):
        return None
    base, individuals = addition.base, affected.problem.nodes_of(Node.INDIVIDUAL)
    completion = normal_form(affected.problem, individuals)
    if not _has_no_fault(completion):
        return None
    names = completion.atoms["name"]
    names = names[~np.isin(names[:, 1], np.setdiff1d(individuals, base.marks))]
    part = from_atoms(affected.individuals, names, completion.atoms["normal_edge"])[0]
    return stored | grafted(Model(*(stored[field] for field in Model._fields)), part, addition, affected)._asdict()


def _consistency(addition: Addition, earlier: Callable[[], _Section]) -> _Section | None:
    affected = affected_by(addition) if can_clash(addition.base.facts) else None
    if affected is None or not is_plain(earlier()):
        return None
    return {"culprit": -1} if _has_no_fault(confirm(affected.problem, [])) else None
