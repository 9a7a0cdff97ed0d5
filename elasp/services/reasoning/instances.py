"""The ordinary instances of a concept."""

from __future__ import annotations

import numpy as np

from elasp.asp.completion import confirm
from elasp.asp.entailment import unsatisfiability_of
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.problems.path_lengths import roles_in_chains
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Flags, Ints, distinct, ints
from elasp.errors import UnsupportedError
from elasp.logic.concepts import (
    And,
    Concept,
    DataSome,
    DataValue,
    Or,
    Some,
    conjuncts,
    construct_name,
    disjuncts,
    is_looked_up,
    steps_back,
    subconcepts,
)
from elasp.logic.names import THING, Kind
from elasp.logic.profile import fits_models
from elasp.models.individuals.individuals import Individuals
from elasp.models.reasoner import Reasoner
from elasp.services.reasoning.backward import note_steps_not_taken
from elasp.services.reasoning.entailment import is_entailed, note_undecidable

LINKS_WORTH_CLOSING = 50


def instances(reasoner: Reasoner, concept: Concept) -> Ints:
    """The places, among all individuals, of the concept's instances."""
    if is_looked_up(concept):
        holds: Flags | None = _looked_up(reasoner, concept)
    else:
        fits = all(fits_models(option) for each in conjuncts(concept) for option in disjuncts(each))
        holds = _by_model(reasoner, concept) if fits and not reasoner.derived(_has_long_paths) else None
    holds = _by_completion(reasoner, concept) if holds is None else holds
    if not holds.any() and is_entailed(reasoner, unsatisfiability_of(concept), quietly=True):
        reasoner.refuse_unsatisfiable(concept)
    return ints(np.flatnonzero(holds))


def _has_long_paths(reasoner: Reasoner) -> bool:
    """A model has an edge for every path that a chain covers. Completion follows only what the question needs."""
    facts, kinds = reasoner.base.facts, reasoner.base.kinds
    # A role with a range leads to a helper, which is told to be the individual.
    leads_on, subs = kinds == Node.INDIVIDUAL, rows_of(facts, Form.SUB)
    leads_on[subs[leads_on[subs[:, 1]], 0]] = True
    chained = set(roles_in_chains(facts).tolist())
    links = (each for each in reasoner.base.told if each.form == Form.SOME_RIGHT and each.property in chained)
    return sum(int(leads_on[each.objects].sum()) for each in links) > LINKS_WORTH_CLOSING


def _has_vague_values(individuals: Individuals, concept: Concept, extension: Extension) -> bool:
    restrictions = (each for each in subconcepts(concept) if isinstance(each, (DataValue, DataSome)))
    return any(individuals.values.are_vague(extension.name(Kind.DATA_PROPERTY, each.property)) for each in restrictions)


def _by_model(reasoner: Reasoner, concept: Concept) -> Flags | None:
    """None where some value is not known exactly. Only completion can tell if that calls for a split into cases."""
    individuals, extension = reasoner.model_of_individuals(), reasoner.extension()
    return (
        None if _has_vague_values(individuals, concept, extension) else individuals.everyone.satisfy(concept, extension)
    )


def _looked_up(reasoner: Reasoner, concept: Concept) -> Flags:
    """Only the model has the backward steps and the listed individuals."""
    for part in subconcepts(concept):
        if not isinstance(part, (And, Or)) and not fits_models(
            Some(part.role, THING) if isinstance(part, Some) else part
        ):
            raise UnsupportedError(
                f"`{'inverse' if steps_back(concept) else reasoner.show(concept)}` cannot be used together with "
                f"{construct_name(part)} here, as in `{reasoner.show(part)}`; "
                "it goes with `and`, `or`, `some`, `value` and ranges"
            )
    individuals, extension = reasoner.model_of_individuals(), reasoner.extension()
    if _has_vague_values(individuals, concept, extension):
        reasoner.notes.gap("results may be incomplete: some values are known only to lie in a range")
    note_steps_not_taken(reasoner, concept)
    return individuals.everyone.satisfy(concept, extension)


def _by_completion(reasoner: Reasoner, concept: Concept) -> Flags:
    reasoner.require_consistent()
    note_undecidable(reasoner, concept)
    extension, individuals = reasoner.extension(), reasoner.individuals
    node = extension.tested(concept)
    problem = extension.problem_of_everyone([node])
    assert problem.everyone is not None
    stand_ins = problem.everyone.stand_ins[individuals.start : individuals.stop]
    completion = confirm(problem, [(each, node) for each in distinct(stand_ins).tolist()])
    reasoner.note_gaps(completion)
    return np.isin(stand_ins, completion.atoms["confirmed"][:, 0])
