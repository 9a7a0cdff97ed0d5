"""Reads what the user typed, against a knowledge base's names."""

from __future__ import annotations

from elasp.asp.facts.forms import Form
from elasp.asp.facts.roles import Roles, inverses_in_part
from elasp.errors import InputError, ParameterError, UnknownNameError, UnsupportedError
from elasp.formats.el.parser import in_brief
from elasp.formats.el.reader import parse_axioms
from elasp.logic.axioms import Axiom, axiom_concepts
from elasp.logic.concepts import Comparison, Concept, Listed, Some, conjunction, steps_back, subconcepts
from elasp.logic.names import Kind
from elasp.logic.profile import require_el
from elasp.logic.values.bounds import UNREAD, bound_of, misfit
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import plain_names, understood
from elasp.models.asking.look_up import row_named
from elasp.models.asking.schema import Schema
from elasp.models.asking.slips import datatypes_of
from elasp.models.asking.snomed import in_either_syntax, read_statement
from elasp.models.asking.term_lists import listed_restrictions
from elasp.models.reasoner import Reasoner


def text_of(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise ParameterError(f"the {what} must be text, not {type(value).__name__}")
    return value


def _advice(reasoner: Reasoner, text: str, table: str | None, error: InputError | UnknownNameError) -> str:
    from elasp.models.asking.suggestions import advice

    return advice(reasoner, text, table, error)


def read_question(reasoner: Reasoner, text: str, source: str = "query", table: str | None = None) -> Asked:
    """It is only held against individuals, and so may follow links backwards and use all everyday conditions."""
    if terms := listed_restrictions(reasoner, text_of(text, source)):
        return Asked(conjunction(terms))
    try:
        asked = understood(reasoner, text, source, table)
    except InputError as error:
        more = _advice(reasoner, text, table, error)
        cause = in_brief(error.cause) if more else error.cause
        raise InputError(cause + more, error.source, error.line, error.column) from None
    except UnknownNameError as error:
        raise UnknownNameError(f"{error}{_advice(reasoner, text, table, error)}") from None
    reasoner.notes.warn_all(asked.readings + asked.slips)
    return asked


def _refuse_look_ups(reasoner: Reasoner, concept: Concept) -> None:
    if steps_back(concept):
        raise UnsupportedError(
            f"`inverse` cannot be used here, as in `{reasoner.show(concept)}`. It follows the links between named "
            "individuals, and so is only for `relax` and `instances`"
        )
    for part in subconcepts(concept):
        if isinstance(part, Listed):
            raise UnsupportedError(
                f"`{part.lexical}` picks rows of a table, and so is only for `relax` and `instances`"
            )


def read_concept(reasoner: Reasoner, text: str, source: str = "query") -> Concept:
    asked = read_question(reasoner, text, source)
    if asked.weights:
        raise UnsupportedError("only `relax` takes weights in a query")
    _refuse_look_ups(reasoner, concept := asked.concept)
    roles = reasoner.vocabulary.numbers(Kind.ROLE)
    for part in subconcepts(concept):
        if isinstance(part, Some) and roles.get(part.role) in reasoner.derived(roles_turned_in_full):
            reasoner.notes.gap(
                "results may be incomplete: the concept uses a role that has an inverse, "
                "which holds only between named individuals"
            )
    return concept


def roles_turned_in_full(reasoner: Reasoner) -> set[int]:
    """Those with an inverse. There are none where a warning has said already that inverses were used only in part."""
    base = reasoner.base
    return set() if Form.INVERSE not in base.facts[:, 0] or inverses_in_part(base) else Roles(base.facts).with_inverse


def read_el_concept(reasoner: Reasoner, text: str, service: str, source: str = "query") -> Concept:
    concept = read_concept(reasoner, text, source)
    require_el(concept, service, reasoner.spell_in_message)
    return concept


def read_axioms(reasoner: Reasoner, text: str) -> list[Axiom]:
    readings: list[str] = []
    axioms = in_either_syntax(
        reasoner,
        text_of(text, "axiom"),
        lambda: parse_axioms(text, plain_names(reasoner, readings)),
        lambda: [read_statement(reasoner, text, readings)],
    )
    for concept in (concept for axiom in axioms for concept in axiom_concepts(axiom)):
        _refuse_look_ups(reasoner, concept)
        for part in subconcepts(concept):
            if isinstance(part, Comparison) and bound_of(part).datatype == UNREAD:
                name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, part.property)
                if cause := misfit(name, bound_of(part), datatypes_of(reasoner, part.property)):
                    raise InputError(cause, "axiom")
    reasoner.notes.warn_all(readings)
    return axioms


def read_individual(reasoner: Reasoner, text: str) -> int:
    """The individual's place among all individuals."""
    vocabulary = reasoner.vocabulary
    typed = vocabulary.name_of_id(text_of(text, "individual"))
    if reasoner.derived(Schema).sheets and not vocabulary.named(Kind.INDIVIDUAL, typed):
        name = row_named(reasoner, typed)
    else:
        name = vocabulary.resolve(Kind.INDIVIDUAL, typed)
    return vocabulary.numbers(Kind.INDIVIDUAL)[name] - reasoner.individuals.start


def read_name(reasoner: Reasoner, text: str, kinds: tuple[Kind, ...], allow_new: bool) -> dict[Kind, str]:
    """What a name that stands alone means, for each of the kinds that it has. A new name has them all."""
    vocabulary = reasoner.vocabulary
    typed = vocabulary.name_of_id(text_of(text, "name"))
    # Individuals come last, so that a protein's symbol cannot shadow a class.
    found: list[Kind] = [kind for kind in kinds if kind != Kind.INDIVIDUAL and vocabulary.candidates(kind, typed)]
    found = found or [kind for kind in kinds if vocabulary.candidates(kind, typed)]
    if not found and not allow_new:
        raise UnknownNameError(f"unknown name {text.strip()}{vocabulary.suggestions(typed, *kinds)}")
    return {kind: vocabulary.resolve(kind, typed, allow_new) for kind in found or kinds}
