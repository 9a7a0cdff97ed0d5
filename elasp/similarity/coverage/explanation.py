"""Explains what an element earns, condition by condition."""

from __future__ import annotations

import dataclasses
from typing import Literal

from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.names import Kind
from elasp.logic.numbers import is_number_range
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.satisfaction import satisfy
from elasp.results import Part
from elasp.similarity.coverage.conditions import Condition, Conditions
from elasp.similarity.coverage.index import Graph
from elasp.similarity.distances import nearest_in_words
from elasp.similarity.wording import Wording


class Explainer:
    def __init__(self, conditions: Conditions, graph: Graph) -> None:
        self._conditions = conditions
        self._graph = graph
        self._reasoner, self._extension = conditions.reasoner, conditions.extension
        self._wording = Wording(self._reasoner, self._extension, graph.rooted)

    def parts(self, condition: Condition, element: int, scale: float, individual: int | None) -> tuple[Part, ...]:
        """One for each conjunct. Its share is what it earns, times `scale`."""
        conjuncts = condition.parts if isinstance(condition.concept, co.And) else [condition]
        return tuple(self._part(each, element, scale, individual) for each in conjuncts)

    def _earned(self, condition: Condition, element: int) -> float:
        return float(self._conditions.earned(condition, self._graph)[element])

    def _part(self, condition: Condition, element: int, scale: float, individual: int | None) -> Part:
        concept, share = condition.concept, scale * self._earned(condition, element)
        is_met = satisfy(self._graph.rooted, ints([element]), concept, self._extension)[0]
        status: Literal["met", "partial", "missing"] = "met" if is_met else "partial" if share else "missing"
        part = Part(self._reasoner.show(concept, labels=True), status, share)
        if isinstance(concept, co.DataSome) and is_number_range(concept):
            tolerance = self._conditions.measure.tolerance(concept.property)
            by = nearest_in_words(self._graph.rooted.values, element, concept, self._extension, tolerance)
            return dataclasses.replace(part, by=by)
        if not share:
            return part
        if isinstance(concept, co.Some):
            return self._restriction(part, condition, element, scale, individual)
        if isinstance(concept, co.Or):
            best = max(condition.parts, key=lambda each: self._earned(each, element) / each.worth)
            parts = self.parts(best, element, scale * condition.worth / best.worth, individual)
            return dataclasses.replace(part, by=self._reasoner.show(best.concept, labels=True), parts=parts)
        return part if is_met or not condition.options else self._name(part, condition, element)

    def _name(self, part: Part, condition: Condition, element: int) -> Part:
        own = set(self._graph.rooted.model.names_of(element))
        best = next((name for _, name in reversed(condition.options) if name in own), THING_NUMBER)
        texts = self._wording.names([best] * (best != THING_NUMBER))
        if self._conditions.is_alike(condition.options[-1][1], best):
            return dataclasses.replace(part, by=texts[0])
        return dataclasses.replace(part, common=texts)

    def _restriction(self, part: Part, condition: Condition, element: int, scale: float, source: int | None) -> Part:
        (filler,), degrees = condition.parts, {role: degree for degree, role in condition.options}
        edges = [edge for edge in self._graph.rooted.model.edges_of(element) if edge[0] in degrees]
        role, target = max(edges, key=lambda edge: degrees[edge[0]] * self._earned(filler, edge[1]))
        by, individual = self._wording.successor(target, source)
        if role != condition.options[0][1]:
            by += f" under {self._reasoner.vocabulary.spell_with_label(Kind.ROLE, self._extension.name_of(role))}"
        parts = self.parts(filler, target, scale * degrees[role], individual)
        if isinstance(filler.concept, (str, co.Nominal)):
            return dataclasses.replace(part, by=by, common=parts[0].common)
        return dataclasses.replace(part, by=by, parts=parts)
