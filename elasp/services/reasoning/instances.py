"""The ordinary instances of a concept."""

from __future__ import annotations

import numpy as np

from elasp.asp.completion import confirm
from elasp.asp.entailment import unsatisfiability_of
from elasp.common.arrays import Flags, Ints, ints
from elasp.logic.concepts import Concept
from elasp.logic.profile import is_plain_el
from elasp.models.reasoner import Reasoner, individuals_problem
from elasp.models.satisfaction import satisfy
from elasp.services.reasoning.entailment import is_entailed, note_undecidable


def instances(reasoner: Reasoner, concept: Concept) -> Ints:
    """The places, among all individuals, of the concept's instances."""
    if is_plain_el(concept):
        individuals = reasoner.model_of_individuals()
        elements, places = np.unique(individuals.roots, return_inverse=True)
        holds = satisfy(individuals.model, elements, concept, reasoner.extension())[places]
    else:
        holds = _by_completion(reasoner, concept)
    if not holds.any() and is_entailed(reasoner, unsatisfiability_of(concept), quietly=True):
        reasoner.refuse_unsatisfiable(concept)
    return ints(np.flatnonzero(holds))


def _by_completion(reasoner: Reasoner, concept: Concept) -> Flags:
    reasoner.require_consistent()
    note_undecidable(reasoner, concept)
    extension = reasoner.extension()
    node = extension.tested(concept)
    problem, stand_ins = individuals_problem(extension, reasoner.individuals, ints(list(extension.values)))
    completion = confirm(problem, [(each, node) for each in np.unique(stand_ins).tolist()])
    reasoner.note_gaps(completion)
    return np.isin(stand_ins, completion.atoms["confirmed"][:, 0])
