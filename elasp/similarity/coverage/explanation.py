"""Explains what an element earns, condition by condition."""

from __future__ import annotations

import dataclasses
from typing import Literal

from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.names import Kind
from elasp.logic.values.numbers import is_number_range
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.elements import Elements
from elasp.models.canonical.model import Rooted
from elasp.results import Part
from elasp.similarity.coverage.conditions import Condition, Conditions
from elasp.similarity.distances import nearest_in_words
from elasp.similarity.wording import Wording


class Explainer:
    def __init__(self, conditions: Conditions, rooted: Rooted) -> None:
        self._conditions = conditions
        self._rooted = rooted
        self._reasoner, self._extension = conditions.reasoner, conditions.extension
        self._wording = Wording(self._reasoner, self._extension, rooted)
        # Rows that have the same cell get the same words.
        self._known: dict[tuple[int, float, tuple[bytes, ...]], Part] = {}

    def parts(self, condition: Condition, element: int, scale: float) -> tuple[Part, ...]:
        """One for each conjunct. Its share is what it earns, times `scale`."""
        alone = Elements(self._rooted, ints([element]))
        has_similar = bool(self._conditions.measure.similar)
        parts = ((self._known_part(each, alone, scale), each.concept) for each in condition.conjuncts)
        return tuple(self._wording.with_reason(part, concept, element, has_similar) for part, concept in parts)

    def _known_part(self, condition: Condition, alone: Elements, scale: float) -> Part:
        """What a restriction earns depends only on the successors under its roles."""
        choices = condition.parts if isinstance(condition.concept, co.Or) else [condition]
        if not all(isinstance(each.concept, co.Some) and each.options for each in choices):
            return self._part(condition, alone, scale)
        roles = dict.fromkeys(role for each in choices for _, role in each.options)
        key = id(condition), scale, tuple(alone.after(role)[1].members.tobytes() for role in roles)
        if key not in self._known:
            self._known[key] = self._part(condition, alone, scale)
        return self._known[key]

    def _earned(self, condition: Condition, alone: Elements) -> float:
        return float(self._conditions.earned(condition, alone)[0])

    def _part(self, condition: Condition, alone: Elements, scale: float) -> Part:
        concept, element, earned = condition.concept, int(alone.members[0]), self._earned(condition, alone)
        is_met = alone.satisfy(concept, self._extension)[0]
        status: Literal["met", "partial", "missing"] = "met" if is_met else "partial" if earned else "missing"
        part = Part(self._reasoner.show(concept, labels=True), status, scale * earned)
        if isinstance(concept, co.DataSome) and is_number_range(concept):
            return dataclasses.replace(
                part, by=nearest_in_words(self._rooted.values, element, concept, self._extension)
            )
        if not earned:
            return part
        if isinstance(concept, co.Some):
            return self._restriction(part, condition, alone, scale)
        if isinstance(concept, co.Or):
            best = max(condition.parts, key=lambda each: self._earned(each, alone) / each.worth)
            parts = self.parts(best, element, scale * condition.worth / best.worth)
            return dataclasses.replace(part, by=self._reasoner.show(best.concept, labels=True), parts=parts)
        return part if is_met or not condition.options else self._name(part, condition, alone)

    def _name(self, part: Part, condition: Condition, alone: Elements) -> Part:
        held = (
            name for _, name in reversed(condition.options) if len(alone.members[alone.holding(name, self._extension)])
        )
        best = next(held, THING_NUMBER)
        texts = self._wording.names([best] * (best != THING_NUMBER))
        if self._conditions.is_alike(condition.options[-1][1], best):
            return dataclasses.replace(part, by=texts[0])
        return dataclasses.replace(part, common=texts)

    def _restriction(self, part: Part, condition: Condition, alone: Elements, scale: float) -> Part:
        (filler,), options = condition.parts, []
        for degree, role in sorted(condition.options, key=lambda option: option[1]):
            if len(ends := alone.after(role)[1]):
                earned = self._conditions.earned(filler, ends)
                options.append((degree * earned.max(), degree, role, int(ends.members[earned.argmax()])))
        _, degree, role, target = max(options, key=lambda option: option[0])
        by = self._wording.successor(target)
        if role != condition.options[0][1]:
            by += f" under {self._reasoner.vocabulary.spell_with_label(Kind.ROLE, self._extension.name_of(role))}"
        if isinstance(filler.concept, (str, co.Nominal)) and part.status == "met":
            return dataclasses.replace(part, by=by)
        parts = self.parts(filler, target, scale * degree)
        if isinstance(filler.concept, (str, co.Nominal)):
            return dataclasses.replace(part, by=by, common=parts[0].common)
        return dataclasses.replace(part, by=by, parts=parts)
