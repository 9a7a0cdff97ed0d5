"""The most specific ALEH concept that subsumes an ALCH concept."""

from __future__ import annotations

from elasp.errors import LimitError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.results import Generalisation
from elasp.similarity.homomorphism.aleh import Unfolding
from elasp.similarity.homomorphism.comparison import require_alch, terminology


def approximate(reasoner: Reasoner, concept: Concept, labels: bool) -> Generalisation:
    require_alch(reasoner, concept, "approximation")
    unfolding = Unfolding(terminology(reasoner))
    approximation = unfolding.normalise(concept)
    result = unfolding.readable(approximation)
    if co.printed_size(result) > co.MAX_PRINTED_SIZE:
        raise LimitError(f"the approximation would have more than the limit of {co.MAX_PRINTED_SIZE:,} names and roles")
    return Generalisation(reasoner.show(result, labels), unfolding.is_equivalent(concept, approximation))
