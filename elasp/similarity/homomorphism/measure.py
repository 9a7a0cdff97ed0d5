"""The measure `homomorphism` on one knowledge base."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from elasp.errors import OutsideELWarning
from elasp.logic.concepts import Concept
from elasp.results import Comparison
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.homomorphism.comparison import TreeComparer, terminology
from elasp.similarity.homomorphism.mimicry import TreeMimicry
from elasp.similarity.mimics.measure import ConceptMeasure
from elasp.similarity.mimics.mimicry import Mimicry


class HomomorphismMeasure(BuiltInMeasure, ConceptMeasure):
    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        return TreeComparer(self.reasoner, self.settings).compare(first, second, explain)

    def similarities(self, pairs: Iterable[tuple[Concept, Concept]]) -> list[float]:
        comparer = TreeComparer(self.reasoner, self.settings)
        return [comparer.compare(first, second, False).similarity for first, second in pairs]

    def check_concepts(self, concepts: Sequence[Concept]) -> None:
        self.similarities((each, each) for each in concepts)

    def describe(self, places: Sequence[int]) -> list[Concept]:
        terminology(self.reasoner)
        if places and OutsideELWarning.__name__ in self.reasoner.notes.issued.values():
            self.reasoner.notes.gap("results may be incomplete: an individual has only what follows in OWL 2 EL")
        return super().describe(places)

    def prepare_ranking(self) -> None:
        terminology(self.reasoner)
        super().prepare_ranking()

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        return TreeMimicry(self.reasoner, self.settings, query, depth)
