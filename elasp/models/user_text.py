"""Reads what the user typed, against a knowledge base's names."""

from __future__ import annotations

from elasp.errors import ParameterError, UnknownNameError
from elasp.formats.el.reader import parse_axioms, parse_concept
from elasp.formats.el.typed_names import Names
from elasp.logic.axioms import Axiom
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.profile import require_el
from elasp.models.reasoner import Reasoner


def _names(reasoner: Reasoner) -> Names:
    vocabulary = reasoner.vocabulary
    return Names(
        vocabulary.prefixes,
        lambda kind, name: vocabulary.resolve(kind, name, reasoner.allow_new_names),
        vocabulary.kinds,
        reasoner.base.datatypes,
    )


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise ParameterError(f"the {what} must be text, not {type(value).__name__}")
    return value


def read_concept(reasoner: Reasoner, text: str, source: str = "query") -> Concept:
    return parse_concept(_text(text, source), _names(reasoner), source)


def read_el_concept(reasoner: Reasoner, text: str, service: str, source: str = "query") -> Concept:
    concept = read_concept(reasoner, text, source)
    require_el(concept, service, reasoner.vocabulary.spell)
    return concept


def read_axioms(reasoner: Reasoner, text: str) -> list[Axiom]:
    return parse_axioms(_text(text, "axiom"), _names(reasoner))


def read_individual(reasoner: Reasoner, text: str) -> int:
    """The individual's place among all individuals."""
    vocabulary = reasoner.vocabulary
    name = vocabulary.resolve(Kind.INDIVIDUAL, vocabulary.name_of_id(_text(text, "individual")))
    return vocabulary.numbers(Kind.INDIVIDUAL)[name] - reasoner.individuals.start


def read_name(reasoner: Reasoner, text: str, kinds: tuple[Kind, ...], allow_new: bool) -> dict[Kind, str]:
    """What a name that stands alone means, for each of the kinds that it has. A new name has them all."""
    vocabulary = reasoner.vocabulary
    typed = vocabulary.name_of_id(_text(text, "name"))
    # Individuals come last, so that a protein's symbol cannot shadow a class.
    found: list[Kind] = [kind for kind in kinds if kind != Kind.INDIVIDUAL and vocabulary.candidates(kind, typed)]
    found = found or [kind for kind in kinds if vocabulary.candidates(kind, typed)]
    if not found and not allow_new:
        raise UnknownNameError(f"unknown name {text.strip()}{vocabulary.suggestions(typed, *kinds)}")
    return {kind: vocabulary.resolve(kind, typed, allow_new) for kind in found or kinds}
