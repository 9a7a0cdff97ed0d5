"""Notices conditions that no value can meet, for a reason that the user would not guess."""

from __future__ import annotations

from collections.abc import Iterator

from elasp.logic.concepts import Concept, DataSome, DataValue, Listed, subconcepts
from elasp.logic.names import RDFS, XSD, Kind, local_name
from elasp.logic.values.numbers import is_number_range, number_type
from elasp.logic.values.value_spaces import is_numeric, scale_of
from elasp.models.reasoner import Reasoner
from elasp.models.told_numbers import ToldNumbers


def datatypes_of(reasoner: Reasoner, data_property: str) -> set[str]:
    node = reasoner.vocabulary.numbers(Kind.DATA_PROPERTY).get(data_property)
    return set() if node is None else reasoner.derived(ToldNumbers).datatypes(node)


def slips_in(reasoner: Reasoner, concept: Concept) -> Iterator[str]:
    for part in subconcepts(concept):
        if isinstance(part, DataSome) and is_number_range(part):
            yield from _in_range(reasoner, part)
        elif isinstance(part, DataValue) and not isinstance(part, Listed):
            yield from _in_value(reasoner, part)


def _in_value(reasoner: Reasoner, value: DataValue) -> Iterator[str]:
    """A text is never a number, a date or an ordered value, however much it looks like one."""
    scales = set(map(scale_of, datatypes_of(reasoner, value.property)))
    if value.datatype == XSD + "string" and scales and None not in scales:
        name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, value.property)
        yield f"{name} has no texts, so nothing is known to meet `{reasoner.show(value)}`; compare it with `=`"


def _in_range(reasoner: Reasoner, restriction: DataSome) -> Iterator[str]:
    if not any(is_numeric(part[0]) for part in restriction.range):
        return
    datatypes = datatypes_of(reasoner, restriction.property)
    name = reasoner.vocabulary.spell(Kind.DATA_PROPERTY, restriction.property)
    if datatypes - {RDFS + "Literal"} and not any(map(is_numeric, datatypes)):
        shown = reasoner.show(restriction)
        yield f"{name} has no numbers, so nothing is known to meet `{shown}`; ask for a text with `=`"
    own = number_type([part[0] for part in restriction.range])
    kinds = {local_name(number_type([each])) for each in datatypes if is_numeric(each)}
    if others := sorted(kinds - {local_name(own)}):
        yield (
            f"some values of {name} are of xsd:{others[0]}, which OWL keeps apart from xsd:{local_name(own)}. "
            "They can come close to the range that was asked for, but are never inside it"
        )
