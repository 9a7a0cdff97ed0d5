"""Makes a knowledge base's cached results from those of its origin.

Each way gives None where it cannot be sure, also of the warnings. The result is then computed whole.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from elasp.asp.completion import Completion, confirm, normal_form
from elasp.asp.facts.forms import can_clash
from elasp.logic.names import Kind
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.model import Model, Rooted, from_atoms
from elasp.models.reasoner import Reasoner
from elasp.models.reuse.affected import affected_by, uses_top_role
from elasp.models.reuse.grafting import grafted
from elasp.models.taxonomy import Taxonomy, classify
from elasp.notes import Notes

_Compute: TypeAlias = Callable[[Notes], dict[str, Any]]


def reusing(reasoner: Reasoner, section: str, compute: _Compute) -> _Compute:
    """What gives the same as `compute`, for a knowledge base that has an origin."""

    def reuse(notes: Notes) -> dict[str, Any]:
        earlier = _Earlier(reasoner)
        if section == "definitions":  # no assertion bears on them
            return earlier.sources.cached(section, notes, compute)
        way = {"model": earlier.model, "consistency": earlier.consistency, "taxonomy": earlier.taxonomy}.get(section)
        return (way and way()) or compute(notes)

    return reuse


def _is_plain(stored: dict[str, Any]) -> bool:
    return not stored["notes"] and stored.get("culprit", -1) < 0


def _has_no_fault(completion: Completion) -> bool:
    return completion.consistent and not len(completion.unmet_ranges) and not len(completion.needing_cases)


class _Earlier:
    """What the origin lacks is computed for it, so that the next addition finds it."""

    def __init__(self, reasoner: Reasoner) -> None:
        assert reasoner.sources and reasoner.sources.origin and reasoner.sources.addition
        self.sources, self._addition = reasoner.sources.origin, reasoner.sources.addition

    @functools.cached_property
    def _reasoner(self) -> Reasoner:
        """One of its own, so that the origin's warnings stay as they are."""
        return Reasoner(self.sources, False, quiet=True)

    def model(self) -> dict[str, Any] | None:
        affected = affected_by(self._addition)
        if affected is None or not _is_plain(stored := self._reasoner.stored_model()):
            return None
        completion = normal_form(affected.problem, self._addition.base.marks)
        if not _has_no_fault(completion):
            return None
        part = from_atoms(affected.individuals, completion.atoms["name"], completion.atoms["normal_edge"])[0]
        earlier = Rooted(Model(*(stored[field] for field in Model._fields)), stored["roots"])
        whole = grafted(earlier, part, self._addition, affected)
        return {**whole.model._asdict(), "roots": whole.roots, "culprit": -1}

    def consistency(self) -> dict[str, Any] | None:
        affected = affected_by(self._addition) if can_clash(self._addition.base.facts) else None
        if affected is None or not _is_plain(self.sources.stored("model") or self._reasoner.stored_consistency()):
            return None
        return {"culprit": -1} if _has_no_fault(confirm(affected.problem, [])) else None

    def taxonomy(self) -> dict[str, Any] | None:
        """Classes depend on assertions only through nominals and the top role. A new one is just below Thing."""
        addition = self._addition
        if len(addition.base.marks) or uses_top_role(addition.base):
            return None
        if self.sources.stored("taxonomy") is None:
            classify(self._reasoner)
        stored = self.sources.stored("taxonomy")
        has_new = addition.vocabulary.span(Kind.CLASS) != addition.origin.vocabulary.span(Kind.CLASS)
        if not stored or not _is_plain(stored) or (has_new and THING_NUMBER in stored["equivalents"]):
            return None
        return {field: addition.numbers[stored[field]] for field in Taxonomy._fields}
