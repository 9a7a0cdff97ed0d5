"""Relaxed instance retrieval: ranks individuals by how nearly they satisfy a query."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from elasp.answers import Answers
from elasp.arrays import Flags, Floats, Ints, ints
from elasp.errors import UnsupportedError
from elasp.logic.concepts import Concept
from elasp.logic.profile import require_el
from elasp.models.reasoner import Reasoner
from elasp.models.satisfaction import satisfy
from elasp.reporting import stage
from elasp.services.measuring import BoundMeasure, note_bounds, scored_individuals
from elasp.similarity.fixpoint import DIGITS
from elasp.similarity.parameters import fraction, whole_number
from elasp.similarity.sweep import TOLERANCE

DEFAULT_TOP = 10
_ALMOST_ONE = round(1 - 10.0**-DIGITS, DIGITS)


@dataclass(frozen=True)
class Cutoff:
    threshold: float
    strict: bool
    top: int | None

    @classmethod
    def of(cls, threshold: float | None, strict: bool, top: int | None) -> Cutoff:
        if top is not None:
            top = whole_number("top", top, 1)
        if threshold is None:
            return cls(0.0, strict, top or DEFAULT_TOP)
        return cls(fraction("the threshold", threshold), strict, top)

    @classmethod
    def optional(cls, threshold: float | None, top: int | None) -> Cutoff | None:
        return None if threshold is None and top is None else cls.of(threshold, False, top)

    @property
    def floor(self) -> float:
        """No score below this can pass."""
        return max(0.0, self.threshold - 2 * TOLERANCE)

    def select(self, scores: Floats) -> Ints:
        """The positions that pass, best first, and in their own order where tied."""
        passing = scores > self.threshold + TOLERANCE if self.strict else scores >= self.threshold - TOLERANCE
        positions = np.flatnonzero(passing)
        if self.top is not None and len(positions) > self.top:
            least = np.partition(scores[positions], -self.top)[-self.top]
            positions = positions[scores[positions] >= least]
        return ints(positions[np.argsort(-scores[positions], kind="stable")][: self.top])


def require_individuals(reasoner: Reasoner) -> None:
    if not reasoner.individuals:
        raise UnsupportedError(
            "the knowledge base has no individuals; add assertions such as `web1 Type Server`, or an annotation file"
        )


def answers_of(
    reasoner: Reasoner,
    query: Concept,
    individuals: Ints,
    lower: Floats,
    upper: Floats,
    exact: Flags,
    *more: Sequence[object],
) -> Answers:
    numbers = (individuals + reasoner.individuals.start).tolist()
    ids, labels = reasoner.vocabulary.ids, reasoner.vocabulary.labels
    named: list[Sequence[object]] = [list(map(ids.__getitem__, numbers)), list(map(labels.__getitem__, numbers))]
    return Answers(reasoner.show(query), [*named, lower.tolist(), upper.tolist(), exact.tolist(), *more])


def relax(
    bound: BoundMeasure, query: Concept, cutoff: Cutoff, candidates: Ints, explain: bool, prune: bool = True
) -> Answers:
    """`candidates` are places among the individuals, in order."""
    reasoner = bound.reasoner
    require_el(query, f"the measure `{bound.measure.name}`", reasoner.vocabulary.spell)
    concepts = [query, *bound.values]
    individuals, sets = scored_individuals(bound, concepts, relaxed=True)
    extension = reasoner.extension()
    marks = reasoner.marks(extension, concepts)
    own = reasoner.satisfiable_model(extension, [query], marks)
    elements = individuals.roots[candidates]
    is_needed = np.zeros(individuals.model.size, bool)
    is_needed[elements] = True
    columns = sets.of(ints(np.flatnonzero(is_needed)))
    equations = bound.equations(extension, own.model, sets, relaxed=True)
    with stage("Scoring"):
        plan = equations.schedule(own.roots, columns)
        solution = equations.solve(plan, cutoff.floor, cutoff.top) if prune else equations.solve(plan)
    note_bounds(reasoner, solution)

    lower, upper = solution.lower[0].copy(), solution.upper[0].copy()
    exact = upper >= 1 - TOLERANCE
    exact[exact] = satisfy(individuals.model, columns.elements[exact], query, extension)
    if bound.separates_instances:
        # A difference far down a long path is too small for floating point, but is still a difference.
        lower = np.minimum(lower, _ALMOST_ONE if cutoff.threshold < 1 else -1.0)
        upper = np.minimum(upper, _ALMOST_ONE)
    lower[exact] = upper[exact] = 1.0
    places = (np.cumsum(is_needed) - 1)[elements]
    chosen = cutoff.select(lower[places])
    places = places[chosen]
    more = []
    if explain:
        from elasp.services.explain import Explainer

        explainer = Explainer(reasoner, extension, marks, solution.run, own, individuals)
        rows = zip(candidates[chosen].tolist(), lower[places].tolist(), strict=True)
        more.append([explainer.of_individual(query, individual, score) for individual, score in rows])
    return answers_of(reasoner, query, candidates[chosen], lower[places], upper[places], exact[places], *more)
