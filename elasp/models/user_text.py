"""Reads what the user typed, against a knowledge base's names."""

from __future__ import annotations

from elasp.asp.facts.forms import Form
from elasp.asp.facts.roles import Roles, inverses_in_part
from elasp.errors import InputError, ParameterError, UnknownNameError, UnsupportedError
from elasp.formats.el.corrections import with_labels_quoted
from elasp.formats.el.parser import advice_on_equality
from elasp.formats.el.reader import parse_axioms, parse_concept
from elasp.formats.el.typed_names import Names
from elasp.logic.axioms import Axiom, axiom_concepts
from elasp.logic.concepts import Comparison, Concept, DataSome, DataValue, Some, steps_back, subconcepts
from elasp.logic.names import RDFS, XSD, Kind, local_name
from elasp.logic.printing import quoted
from elasp.logic.profile import require_el
from elasp.logic.values.bounds import UNREAD, bound_of, misfit
from elasp.logic.values.numbers import is_number_range, number_type
from elasp.logic.values.value_spaces import NUMBERS, is_numeric, scale_of
from elasp.models.misplaced_names import advice_on_kind
from elasp.models.reasoner import Reasoner
from elasp.models.told_numbers import ToldNumbers

_EQUALITY = "`=` compares numbers, dates and ordered values"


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


def _check_comparison(reasoner: Reasoner, comparison: Comparison, source: str) -> None:
    name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, comparison.property)
    if cause := misfit(name, bound_of(comparison), _datatypes(reasoner, comparison.property)):
        raise InputError(cause, source)


def _check_value(reasoner: Reasoner, value: DataValue) -> None:
    """A text is never a date or an ordered value, however much it looks like one."""
    datatypes = _datatypes(reasoner, value.property)
    if (
        value.datatype == XSD + "string"
        and datatypes
        and all(scale_of(each) not in (None, NUMBERS) for each in datatypes)
    ):
        name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, value.property)
        meant = f"{name} = {quoted(value.lexical)}"
        reasoner.notes.warn(f"{name} has no texts, so nothing is known to meet `{reasoner.show(value)}`; try `{meant}`")


def _check_range(reasoner: Reasoner, restriction: DataSome) -> None:
    """A range that cannot meet the property's values is a slip."""
    datatypes, shown = _datatypes(reasoner, restriction.property), reasoner.show(restriction)
    name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, restriction.property)
    if not any(is_numeric(part[0]) for part in restriction.range):
        return
    if datatypes - {RDFS + "Literal"} and not any(map(is_numeric, datatypes)):
        reasoner.notes.warn(f'{name} has no numbers, so nothing is known to meet `{shown}`; try `{name} value "..."`')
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


def read_query(reasoner: Reasoner, text: str, source: str = "query") -> Concept:
    """A concept that is only held against individuals, and so may follow links backwards."""
    kinds = reasoner.vocabulary.kinds
    try:
        concept = parse_concept(_text(text, source), _names(reasoner), source)
    except UnknownNameError as error:
        if meant := with_labels_quoted(text, kinds):
            raise UnknownNameError(f"{error}\n    A label of several words needs quotes: `{meant}`") from None
        if advice := advice_on_equality(text, kinds):
            raise InputError(_EQUALITY + advice, source) from None
        raise
    for part in subconcepts(concept):
        if isinstance(part, Comparison):
            is_on_text = not any(map(scale_of, _datatypes(reasoner, part.property)))
            if is_on_text and not is_number_range(part) and (advice := advice_on_equality(text, kinds)):
                raise InputError(_EQUALITY + advice, source)
            _check_comparison(reasoner, part, source)
        if isinstance(part, DataSome) and is_number_range(part):
            _check_range(reasoner, part)
        elif isinstance(part, DataValue):
            _check_value(reasoner, part)
    return concept


def _refuse_steps_back(reasoner: Reasoner, concept: Concept) -> None:
    if steps_back(concept):
        raise UnsupportedError(
            f"`inverse` cannot be used here, as in `{reasoner.show(concept)}`. It follows the links between named "
            "individuals, and so is only for `relax` and `instances`"
        )


def read_concept(reasoner: Reasoner, text: str, source: str = "query") -> Concept:
    concept = read_query(reasoner, text, source)
    _refuse_steps_back(reasoner, concept)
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
    require_el(concept, service, reasoner.vocabulary.spell)
    return concept


def read_axioms(reasoner: Reasoner, text: str) -> list[Axiom]:
    axioms = parse_axioms(_text(text, "axiom"), _names(reasoner))
    for concept in (concept for axiom in axioms for concept in axiom_concepts(axiom)):
        _refuse_steps_back(reasoner, concept)
        for part in subconcepts(concept):
            if isinstance(part, Comparison) and bound_of(part).datatype == UNREAD:
                _check_comparison(reasoner, part, "axiom")
    return axioms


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
