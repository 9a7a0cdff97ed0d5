"""Finds the links that a question left out, where its columns stand in different tables."""

from __future__ import annotations

from dataclasses import replace

from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.roles import by_columns
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner

_LONGEST_PATH = 3


def through_links(reasoner: Reasoner, asked: Asked, table: str | None) -> Asked | None:
    """The question as one about one table's rows. None where it is that already, or where there is no one way."""
    schema = reasoner.derived(Schema)
    if len(schema.tables) < 2 or not schema.sheets:
        return None
    homes = {
        each: {sheet.table for column in schema.columns_of(each) for sheet, _ in column.places}
        for each in co.conjuncts(asked.concept)
    }
    homes = {concept: tables for concept, tables in homes.items() if tables}
    starts = [table] if table else schema.tables
    if any(all(start in tables for tables in homes.values()) for start in starts):
        return None
    ways = [{concept: _path(schema, start, tables) for concept, tables in homes.items()} for start in starts]
    usable = [
        {concept: path for concept, path in way.items() if path is not None} for way in ways if None not in way.values()
    ]
    if not usable:
        return None
    paths, asked = min(usable, key=lambda way: sum(map(len, way.values()))), by_columns(reasoner, asked)
    typed = dict(asked.typed)

    def along(concept: Concept) -> Concept:
        text = asked.show(reasoner, concept, labels=True)
        text = f"({text})" if isinstance(concept, (co.Or, co.Not)) and concept not in asked.typed else text
        for role in reversed(paths.get(concept, ())):
            concept, text = co.Some(role, concept), f"{reasoner.vocabulary.spell(Kind.ROLE, role)}.{text}"
            typed[concept] = text
        return concept

    # `not` stands only outside restrictions.
    if any(paths.get(each) and any(isinstance(part, co.Not) for part in co.subconcepts(each)) for each in homes):
        return None
    return replace(asked.mapped(along), typed=typed)


def _path(schema: Schema, start: str, goals: set[str | None]) -> tuple[str, ...] | None:
    """The shortest, if no other is as short."""
    level: list[tuple[str, tuple[str, ...]]] = [(start, ())]
    for _ in range(_LONGEST_PATH + 1):
        if found := {path for table, path in level if table in goals}:
            return found.pop() if len(found) == 1 else None
        level = [
            (end, (*path, role))
            for table, path in level
            for role in schema.links(table)
            for end in schema.targets(role)
        ]
    return None
