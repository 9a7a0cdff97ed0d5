"""The ordinary instances of a concept."""

from __future__ import annotations

import numpy as np

from elasp.asp.completion import confirm
from elasp.asp.entailment import unsatisfiability_of
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.path_lengths import roles_in_chains
from elasp.common.arrays import Flags, Ints, ints
from elasp.logic.concepts import Concept, DataSome, DataValue, subconcepts
from elasp.logic.numbers import is_number_range
from elasp.logic.profile import fits_models
from elasp.models.reasoner import Reasoner, individuals_problem
from elasp.models.satisfaction import satisfy
from elasp.services.reasoning.entailment import is_entailed, note_undecidable

LINKS_WORTH_CLOSING = 50


def instances(reasoner: Reasoner, concept: Concept) -> Ints:
    """The places, among all individuals, of the concept's instances."""
    holds = _by_model(reasoner, concept) if fits_models(concept) and not reasoner.derived(_has_long_paths) else None
    holds = _by_completion(reasoner, concept) if holds is None else holds
    if not holds.any() and is_entailed(reasoner, unsatisfiability_of(concept), quietly=True):
        reasoner.refuse_unsatisfiable(concept)
    return ints(np.flatnonzero(holds))


def _has_long_paths(reasoner: Reasoner) -> bool:
    """A model has an edge for every path that a chain covers. Completion follows only what the question needs."""
    facts, kinds = reasoner.base.facts, reasoner.base.kinds
    links = rows_of(facts, Form.SOME_RIGHT)
    links = links[np.isin(links[:, 1], roles_in_chains(facts)) & (kinds[links[:, 0]] == Node.INDIVIDUAL)]
    # A role with a range leads to a helper, which is told to be the individual.
    leads_on, subs = kinds == Node.INDIVIDUAL, rows_of(facts, Form.SUB)
    leads_on[subs[leads_on[subs[:, 1]], 0]] = True
    return int(leads_on[links[:, 2]].sum()) > LINKS_WORTH_CLOSING


def _by_model(reasoner: Reasoner, concept: Concept) -> Flags | None:
    """None where some value is not known exactly. Only completion can tell if that calls for a split into cases."""
    extension = reasoner.extension()
    restrictions = [each for each in subconcepts(concept) if isinstance(each, (DataValue, DataSome))]
    individuals = reasoner.model_of_individuals(extension, [concept], any(map(is_number_range, restrictions)))
    if restrictions and individuals.values and individuals.values.are_vague:
        return None
    elements, places = np.unique(individuals.roots, return_inverse=True)
    holds: Flags = satisfy(individuals, elements, concept, extension)[places]
    return holds


def _by_completion(reasoner: Reasoner, concept: Concept) -> Flags:
    reasoner.require_consistent()
    note_undecidable(reasoner, concept)
    extension = reasoner.extension()
    node = extension.tested(concept)
    problem, stand_ins = individuals_problem(extension, reasoner.individuals, ints(list(extension.values)))
    completion = confirm(problem, [(each, node) for each in np.unique(stand_ins).tolist()])
    reasoner.note_gaps(completion)
    return np.isin(stand_ins, completion.atoms["confirmed"][:, 0])
