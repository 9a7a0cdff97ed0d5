"""Says where OWL might conclude more of a backward step than the links between named individuals give."""

from __future__ import annotations

from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import places_among
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.models.canonical.elements import Elements
from elasp.models.individuals.individuals import Individuals
from elasp.models.reasoner import Reasoner


def note_steps_not_taken(reasoner: Reasoner, concept: Concept) -> None:
    individuals = reasoner.model_of_individuals()
    if role := _step_not_taken(individuals, individuals.everyone, concept, reasoner.extension()):
        shown = reasoner.vocabulary.spell_with_label(Kind.ROLE, role)
        reasoner.notes.gap(
            f"results may be incomplete: `inverse {shown}` follows only links between named individuals, "
            f"and some {shown} links have an unnamed end"
        )


def _step_not_taken(individuals: Individuals, elements: Elements, concept: Concept, extension: Extension) -> str | None:
    if isinstance(concept, co.Some):
        role = individuals.role_of(concept.role, extension)
        if role < 0:
            sources, targets = individuals.links(~role)
            is_unnamed = (individuals.identities[sources] == 0) | (individuals.identities[targets] == 0)
            if places_among(elements.members, targets[is_unnamed])[1].any():
                return inverted(concept.role)
        if co.steps_back(concept.filler):
            return _step_not_taken(individuals, elements.after(role)[1], concept.filler, extension)
        return None
    found = (_step_not_taken(individuals, elements, each, extension) for each in co.children(concept))
    return next(filter(None, found), None)
