"""The search for mimics under `elastiq` and `pairing`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.similarity.fixpoint.question import EquationMeasure, Question
from elasp.similarity.mimics.mimicry import Mimicry
from elasp.similarity.trees.algebra import Tree


class FixpointMimicry(Mimicry):
    """One run of clingo and one of the fixpoint score a whole batch."""

    def __init__(self, bound: EquationMeasure, query: Concept, depth: int | None) -> None:
        self._bound = bound
        self._partners: defaultdict[Concept, list[Concept]] = defaultdict(list)
        for (kind, *names), degree in bound.similar.items():
            first, second = (co.Nominal(name) if kind == Kind.INDIVIDUAL else name for name in names)
            self._partners[first] += [second] * (degree > 0)
            self._partners[second] += [first] * (degree > 0)
        super().__init__(bound.reasoner, query, depth, bound.values)

    def _alike(self, label: Concept) -> Iterable[Concept]:
        return [label, *self._partners.get(label, ())]

    def _score(self, trees: list[Tree]) -> list[float]:
        question = Question(self._bound, [self.query])
        own = question.model_of([self.query])
        others = question.model_of(list(map(self._shortener.concise, trees)), inhabited=True)
        elements, places = np.unique(others.roots, return_inverse=True)
        solution = question.solve(own.model, own.roots, others.model, elements)
        scores: list[float] = solution.lower[0][places].tolist()
        return scores

    def _worth_trying(self, whole: Tree) -> Tree:
        """Under `elastiq`, what resembles nothing only adds to the size, unless the rest implies such edges anyway."""
        if self._bound.is_pairing:
            return whole
        part = self._search.resembling(whole, self._guide)
        closed = self.reasoner.model_of_concepts(self._extension, [self._shortener.concise(part)], self._marks)
        implied = {self._extension.name_of(role) for role, _ in closed.model.edges_of(int(closed.roots[0]))}
        return part if implied <= {role for role, _ in part.some} else whole
