"""The similarity of two concepts."""

from __future__ import annotations

from elasp.logic.concepts import Concept
from elasp.logic.profile import require_el
from elasp.models.reasoner import Reasoner
from elasp.results import Comparison
from elasp.services.explain import Explainer
from elasp.services.measuring import BoundMeasure
from elasp.services.unfolded import TreeMeasure
from elasp.similarity.parameters import CustomMeasure, fraction


def call_measure(reasoner: Reasoner, function: CustomMeasure, first: Concept, second: Concept) -> float:
    return fraction("the value of a custom measure", function(reasoner.show(first), reasoner.show(second)))


def compare(bound: BoundMeasure, first: Concept, second: Concept, explain: bool) -> Comparison:
    reasoner = bound.reasoner
    if bound.measure.name == "homomorphism":
        return TreeMeasure(reasoner, bound.measure).compare(first, second, explain)
    for concept in (first, second):
        require_el(concept, f"the measure `{bound.measure.name}`", reasoner.vocabulary.spell)
    extension = reasoner.extension()
    marks = reasoner.marks(extension, [first, second, *bound.values])
    both = reasoner.satisfiable_model(extension, [first, second], marks)
    p, q = both.roots.tolist()
    solution = bound.solve_pair(extension, both.model, p, q)
    similarity, upper = float(solution.lower[0, 0]), float(solution.upper[0, 0])
    if not explain:
        return Comparison(similarity, upper)
    reverse = bound.solve_pair(extension, both.model, q, p)
    first_parts = Explainer(reasoner, extension, marks, solution.run, both, both).parts(first, p, q, similarity / 2)
    second_parts = Explainer(reasoner, extension, marks, reverse.run, both, both).parts(second, q, p, similarity / 2)
    return Comparison(similarity, upper, first_parts=first_parts, second_parts=second_parts)
