"""Reads what the user typed, against a knowledge base's names."""

from __future__ import annotations

from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.formats.el.corrections import with_labels_quoted
from elasp.formats.el.reader import parse_axioms, parse_concept
from elasp.formats.el.typed_names import Names
from elasp.logic.axioms import Axiom
from elasp.logic.concepts import Comparison, Concept, DataSome, subconcepts
from elasp.logic.names import RDFS, Kind, local_name
from elasp.logic.numbers import is_number_range, number_type
from elasp.logic.profile import require_el
from elasp.logic.value_spaces import is_numeric
from elasp.models.misplaced_names import advice_on_kind
from elasp.models.reasoner import Reasoner
from elasp.models.told_numbers import ToldNumbers


def _names(reasoner: Reasoner) -> Names:
    vocabulary = reasoner.vocabulary
    return Names(
        vocabulary.prefixes,
        lambda kind, name: _resolve(reasoner, kind, name),
        vocabulary.kinds,
        reasoner.base.datatypes,
        lambda name: number_type(_datatypes(reasoner, name)),
    )


def _resolve(reasoner: Reasoner, kind: Kind, typed: str) -> str:
    try:
        return reasoner.vocabulary.resolve(kind, typed, reasoner.allow_new_names)
    except UnknownNameError as error:
        raise UnknownNameError(f"{error}{advice_on_kind(reasoner, kind, typed)}") from None


def _datatypes(reasoner: Reasoner, data_property: str) -> set[str]:
    node = reasoner.vocabulary.numbers(Kind.DATA_PROPERTY).get(data_property)
    return set() if node is None else reasoner.derived(ToldNumbers).datatypes(node)


def _check_range(reasoner: Reasoner, restriction: DataSome, source: str) -> None:
    """A range that cannot meet the property's values is a slip."""
    datatypes, shown = _datatypes(reasoner, restriction.property), reasoner.show(restriction)
    name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, restriction.property)
    if datatypes - {RDFS + "Literal"} and not any(map(is_numeric, datatypes)):
        cause = f'{name} has no numbers, so nothing is known to meet `{shown}`; try `{name} value "..."`'
        if isinstance(restriction, Comparison):
            raise InputError(cause, source)
        reasoner.notes.warn(cause)
    own = number_type([part[0] for part in restriction.range])
    if others := sorted(
        {local_name(number_type([each])) for each in datatypes if is_numeric(each)} - {local_name(own)}
    ):
        reasoner.notes.warn(
            f"some values of {name} are of xsd:{others[0]}, which OWL keeps apart from xsd:{local_name(own)}. "
            "They can come close to the range that was asked for, but are never inside it"
        )


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise ParameterError(f"the {what} must be text, not {type(value).__name__}")
    return value


def read_concept(reasoner: Reasoner, text: str, source: str = "query") -> Concept:
    try:
        concept = parse_concept(_text(text, source), _names(reasoner), source)
    except UnknownNameError as error:
        if meant := with_labels_quoted(text, reasoner.vocabulary.kinds):
            raise UnknownNameError(f"{error}\n    A label of several words needs quotes: `{meant}`") from None
        raise
    for part in subconcepts(concept):
        if isinstance(part, DataSome) and is_number_range(part):
            _check_range(reasoner, part, source)
    return concept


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
