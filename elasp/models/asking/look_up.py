"""Looks a typed name up, in another case if need be, and says what to type where it is unknown."""

from __future__ import annotations

import re

import numpy as np

from elasp.common.wording import listing
from elasp.errors import UnknownNameError
from elasp.logic.concepts import Some
from elasp.logic.names import Kind
from elasp.logic.printing import spell
from elasp.models.asking.asked import UnknownWordError
from elasp.models.asking.misplaced_names import QUOTING, advice_on_kind
from elasp.models.asking.schema import Schema
from elasp.models.asking.values import Values, spell_value
from elasp.models.reasoner import Reasoner

_NEAREST = 2
# A longer cell is prose, which nobody means to type.
LONGEST_VALUE = 60


def holding(words: str, text: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(words)}(?!\w)", text, re.IGNORECASE))


def look_up(reasoner: Reasoner, kind: Kind, typed: str, readings: list[str], suggests: bool) -> str:
    vocabulary = reasoner.vocabulary
    found = vocabulary.named(kind, typed) or (vocabulary.lexicon.with_synonym(typed) if kind == Kind.CLASS else [])
    if found or reasoner.allow_new_names:
        return vocabulary.choose(kind, typed, found, reasoner.allow_new_names)
    if len(alike := vocabulary.lexicon.ignoring_case(typed, kind)) == 1 and not vocabulary.kinds(typed):
        readings.append(f"`{typed}` was read as `{vocabulary.spell_with_label(kind, alike[0])}`")
        return alike[0]
    raise unknown(reasoner, kind, typed) if suggests else UnknownNameError(typed)


def unknown(reasoner: Reasoner, kind: Kind, typed: str) -> UnknownWordError:
    """To someone who gave a table, it speaks of rows and columns."""
    vocabulary, schema = reasoner.vocabulary, reasoner.derived(Schema)
    if (column := schema.column(typed)) and column.places and kind != Kind.INDIVIDUAL:
        cause = f"`{column.typed}` is a column. Give it a value{Values(reasoner, column).example()}."
        return UnknownWordError(cause + QUOTING * bool(column.data_property and kind == Kind.CLASS))
    cause = f"unknown {kind.noun} {spell(kind, typed)}{vocabulary.suggestions(typed, kind)}"
    if advice := advice_on_kind(reasoner, kind, typed):
        return UnknownWordError(cause + advice)
    if schema.sheets and kind in (Kind.ROLE, Kind.DATA_PROPERTY) and not vocabulary.kinds(typed):
        return UnknownWordError(schema.unknown_column(typed)).about(typed, schema.columns_near(typed))
    hits = vocabulary.lexicon.search(typed, [kind], _NEAREST, least_share=0.6)
    names = [vocabulary.names[hit.number] for hit in hits if not schema.sheets or len(hit.text) <= LONGEST_VALUE]
    replacements = [vocabulary.spell_with_label(kind, name) for name in names]
    if schema.sheets and kind == Kind.CLASS and not vocabulary.kinds(typed):
        options = _with_number(reasoner, typed) or [condition_for(reasoner, name) for name in names]
        advice = "; did you mean " + " or ".join(f"`{each}`" for each in options) + "?" if options else ""
        fault = f"`{typed}` needs a column" if typed.isdigit() else f"no row has `{typed}`"
        if any(holding(typed, hit.text) for hit in vocabulary.lexicon.search(typed, [kind, Kind.INDIVIDUAL], 1, 1)):
            fault = f"no cell is just `{typed}`"
        cause = fault + (advice or f". {schema.overview()}")
    return UnknownWordError(cause).about(typed, replacements)


def _with_number(reasoner: Reasoner, typed: str) -> list[str]:
    schema = reasoner.derived(Schema)
    columns = filter(None, map(schema.column, schema.headings if typed.isdigit() else ()))
    told = ((each, own) for each in columns for own in schema.told(Kind.DATA_PROPERTY, each.data_property))
    return [f"{column.typed} = {typed}" for column, own in told if typed in own.lexicals][:_NEAREST]


def condition_for(reasoner: Reasoner, name: str) -> str:
    """How to ask for a class, by its column if it stands in one."""
    vocabulary = reasoner.vocabulary
    columns = [each for each in reasoner.derived(Schema).columns_with(name) if each.role]
    if not columns:
        return vocabulary.spell_with_label(Kind.CLASS, name)
    return f"{columns[0].typed} = {spell_value(vocabulary.id(Kind.CLASS, name))}"


def row_named(reasoner: Reasoner, typed: str) -> str:
    """For a text that is no id or label as it stands. A cell that only one row has will do."""
    vocabulary, schema = reasoner.vocabulary, reasoner.derived(Schema)
    rows, where = vocabulary.lexicon.ignoring_case(typed, Kind.INDIVIDUAL), ""
    for name in [] if rows else vocabulary.named(Kind.CLASS, typed):
        for column in (each for each in schema.columns_with(name) if each.role):
            places = np.flatnonzero(Values(reasoner, column).holds(Some(column.role, name)))
            rows += (vocabulary.names[reasoner.individuals[each]] for each in places.tolist())
            where = f" in `{column.typed}`"
    if len(rows) == 1:
        reasoner.notes.warn(f"`{typed}` was read as the row {vocabulary.describe(Kind.INDIVIDUAL, rows[0])}")
        return rows[0]
    if rows:
        ids = listing([vocabulary.id(Kind.INDIVIDUAL, each) for each in rows])
        raise UnknownNameError(f"{len(rows):,} rows have `{typed}`{where}; give the id of one: {ids}")
    near = "" if vocabulary.kinds(typed) else vocabulary.suggestions(typed, Kind.INDIVIDUAL)
    example = vocabulary.ids[int(schema.sheets[0].individuals[0])]
    raise UnknownNameError(f"no row has the id `{typed}`{near or f'; the ids are like {example}'}")
