"""Conditions that reach other tables: how to ask one from here, and how to ask several of one row."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from elasp.errors import ElaspError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import understood
from elasp.models.asking.schema import Schema, spell_heading
from elasp.models.reasoner import Reasoner

_LONGEST_PATH, _MOST_WAYS = 4, 2


class Merger(NamedTuple):
    """Conditions that different rows of `table` may meet, by their places, and the text that asks one row for all."""

    table: str
    places: list[int]
    text: str


def other_tables(schema: Schema, concept: Concept, table: str) -> list[str]:
    """Those that have the condition's columns, where none of them has rows of this table."""
    # A link may have the heading of the key that it leads to.
    is_link = all(isinstance(each, co.Some) for each in co.disjuncts(concept))
    places = (place for column in schema.columns_of(concept) for place in column.places)
    sheets = [sheet for sheet, heading in places if heading.role or not is_link]
    if any(sheet.table == table or schema.are_rows(table, sheet.individuals).any() for sheet in sheets):
        return []
    return list(dict.fromkeys(sheet.table for sheet in sheets if sheet.table))


def detours(reasoner: Reasoner, asked: Asked, table: str, goals: Sequence[str]) -> list[str]:
    """The condition at the end of the shortest paths, which may follow links both ways."""
    schema, text = reasoner.derived(Schema), asked.show(reasoner, asked.concept, labels=True)
    concept = asked.concept
    if isinstance(concept, co.Some) and table in schema.targets(concept.role):
        # It leads here, so the link can go.
        rest = text.removeprefix(f"{reasoner.vocabulary.spell(Kind.ROLE, concept.role)}.")
        if rest == text and isinstance(concept.filler, co.Nominal):
            return [reasoner.vocabulary.spell_with_label(Kind.INDIVIDUAL, concept.filler.individual)]
        return [rest if rest != text else asked.show(reasoner, concept.filler, labels=True)]

    def steps(here: str) -> Iterator[tuple[str, str]]:
        for role in schema.links(here):
            yield from ((end, reasoner.vocabulary.spell(Kind.ROLE, role)) for end in schema.targets(role))
        yield from ((other, spell_heading(other)) for other in schema.tables if schema.links(other, [here]))

    level, seen = [(table, "")], {table}
    for _ in range(_LONGEST_PATH):
        level = [(end, f"{path}{step}.") for here, path in level for end, step in steps(here) if end not in seen]
        if paths := [path for end, path in level if end in goals]:
            is_simple = isinstance(concept, (co.Some, co.DataSome, co.DataValue)) and " or " not in text
            return [path + text if is_simple else f"{path[:-1]} some ({text})" for path in paths[:_MOST_WAYS]]
        seen.update(end for end, _ in level)
    return []


def mergers(reasoner: Reasoner, conditions: Sequence[Asked | None], table: str | None) -> Iterator[Merger]:
    by_role: dict[str, list[tuple[int, Asked, Concept]]] = {}
    for place, asked in enumerate(conditions):
        options = list(co.disjuncts(asked.concept)) if asked else []
        steps = [each for each in options if isinstance(each, co.Some) and inverted(each.role)]
        if asked and len(steps) == len(options) and len({each.role for each in steps}) == 1:
            by_role.setdefault(steps[0].role, []).append((place, asked, co.disjunction(each.filler for each in steps)))
    for role, own in by_role.items():
        if len(own) < 2 or not (link := inverted(role)):
            continue
        inner = ", ".join(asked.show(reasoner, filler, labels=True) for _, asked, filler in own)
        tables = reasoner.derived(Schema).tables_with(link)
        heads = [*map(spell_heading, tables), f"inverse {reasoner.vocabulary.spell(Kind.ROLE, link)}"]
        wanted = {part for _, _, filler in own for part in co.conjuncts(filler)}
        for name, head in zip([*tables, " or ".join(tables) or link], heads, strict=True):
            with contextlib.suppress(ElaspError):
                found = understood(reasoner, text := f"{head} some ({inner})", table=table, suggests=False).concept
                if isinstance(found, co.Some) and found.role == role and set(co.conjuncts(found.filler)) == wanted:
                    yield Merger(name, [place for place, _, _ in own], text)
                    break
