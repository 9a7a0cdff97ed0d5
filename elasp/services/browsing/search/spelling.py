"""Writes a condition as someone who clicks on values would see it."""

from __future__ import annotations

from dataclasses import replace

from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, Kind, inverted
from elasp.models.asking.asked import Asked
from elasp.models.asking.roles import bare_classes
from elasp.models.asking.schema import Schema
from elasp.models.asking.values import spell_value
from elasp.models.reasoner import Reasoner


def plainly(reasoner: Reasoner, asked: Asked) -> str:
    """`GenreId = Rock`, whether it was typed as `rock` or as `genreid = 1`. It is for reading, not for asking."""
    schema, vocabulary, typed = reasoner.derived(Schema), reasoner.vocabulary, dict(asked.typed)

    def written(concept: Concept) -> str | None:
        if not isinstance(concept, co.Some) or inverted(concept.role):
            return None
        column, filler = schema.column(concept.role), concept.filler
        if not (column and column.places) or column.data_property:
            return None
        if isinstance(filler, co.Nominal):
            identifier, label = vocabulary.id_and_label(Kind.INDIVIDUAL, filler.individual)
            return f"{column.typed} = {spell_value(label or identifier)}"
        if isinstance(filler, str) and filler not in BUILT_IN and not schema.targets(column.role):
            identifier, label = vocabulary.id_and_label(Kind.CLASS, filler)
            return f"{column.typed} = {spell_value(label or identifier)}"
        return (rest := written(filler)) and f"{column.typed}.{rest}"

    for name in bare_classes(asked.concept):
        for column in schema.columns_of(name)[:1]:
            value = column.read_as(Reading.TRUTHS) and "yes"
            typed[name] = f"{column.typed} = {value or spell_value(vocabulary.id(Kind.CLASS, name))}"
    typed |= {each: text for each in co.subconcepts(asked.concept) if (text := written(each))}
    return replace(asked, typed=typed).show(reasoner, asked.concept, labels=True)


def sole_class(reasoner: Reasoner, concept: Concept) -> str | None:
    """The id of the class that a term stands for."""
    if isinstance(concept, co.Some):
        concept = concept.filler
    if isinstance(concept, str) and concept in reasoner.vocabulary.numbers(Kind.CLASS) and concept not in BUILT_IN:
        return reasoner.vocabulary.id(Kind.CLASS, concept)
    return None
