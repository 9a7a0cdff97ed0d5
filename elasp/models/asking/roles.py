"""Puts the classes that a question uses bare under the roles that lead to them."""

from __future__ import annotations

import contextlib
from dataclasses import replace

from elasp.errors import ElaspError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import understood
from elasp.models.asking.schema import Schema
from elasp.models.asking.values import spell_value
from elasp.models.reasoner import Reasoner
from elasp.models.usage import Usage


def bare_classes(concept: Concept) -> list[str]:
    """Those outside any restriction."""
    parts, names = [concept], dict[str, None]()
    while parts:
        if isinstance(part := parts.pop(), str):
            names[part] = None
        elif isinstance(part, (co.And, co.Or, co.Not)):
            parts += reversed(co.children(part))
    return [name for name in names if name not in BUILT_IN]


def replaced(asked: Asked, conditions: dict[str, Concept]) -> Asked:
    def change(concept: Concept) -> Concept:
        if concept in asked.typed:
            return concept
        if isinstance(concept, str):
            return conditions.get(concept, concept)
        is_outside = isinstance(concept, (co.And, co.Or, co.Not))
        return co.rename_outermost(concept, lambda _, name: name, change) if is_outside else concept

    return asked.mapped(change)


def with_roles(reasoner: Reasoner, asked: Asked, population: int | None = None) -> Asked:
    """Each under its commonest role, as a list of terms means it."""
    known = reasoner.vocabulary.numbers(Kind.CLASS)
    names = [name for name in bare_classes(asked.concept) if name in known]
    return replaced(asked, {name: reasoner.derived(Usage).condition(name, population) for name in names})


def lacking_roles(reasoner: Reasoner, asked: Asked) -> dict[str, co.Some]:
    """The bare classes that nobody is and somebody has, each with the restriction that was probably meant."""
    known = reasoner.vocabulary.numbers(Kind.CLASS)
    names = [name for name in bare_classes(asked.concept) if name in known and name not in asked.typed]
    if not names or not reasoner.individuals:
        return {}
    everyone, extension, found = reasoner.model_of_individuals().everyone, reasoner.extension(), {}
    for name in names:
        if not everyone.satisfy(name, extension).any():
            meant = reasoner.derived(Usage).condition(name)
            if isinstance(meant, co.Some):
                found[name] = meant
    return found


def by_columns(reasoner: Reasoner, asked: Asked) -> Asked:
    """Someone who gave a table sees `cut = Ideal` for `cut some Ideal`."""
    schema, typed = reasoner.derived(Schema), dict(asked.typed)
    for part in co.subconcepts(asked.concept) if schema.sheets else ():
        if isinstance(part, co.Some) and isinstance(part.filler, str) and part.filler not in BUILT_IN:
            column, (value, label) = schema.column(part.role), reasoner.vocabulary.id_and_label(Kind.CLASS, part.filler)
            # On dates and ordered words, `=` is a range.
            if column and column.places and not (column.data_property or label or part in typed):
                text = f"{column.typed} = {spell_value(value)}"
                with contextlib.suppress(ElaspError):
                    typed |= {part: text} if understood(reasoner, text).concept is part else {}
    return replace(asked, typed=typed)
