"""Takes words that are no name for what they can stand for in the data, and says so."""

from __future__ import annotations

import re

from elasp.common.arrays import ints
from elasp.common.wording import count
from elasp.errors import ElaspError
from elasp.formats.tables.description import Reading
from elasp.logic.names import Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import understood
from elasp.models.asking.look_up import LONGEST_VALUE, holding
from elasp.models.asking.schema import Schema, loosely, spell_heading
from elasp.models.asking.values import spell_value
from elasp.models.reasoner import Reasoner

_MOST_VALUES = 30
_LONGEST_SYMBOL = 3
_DENIED = re.compile(r"(?:no|without|zero) (.+)", re.IGNORECASE)


def near_term(reasoner: Reasoner, text: str, table: str | None) -> Asked | None:
    """As `Gentoo` is a part of `Gentoo penguin`, and `small head` a loose synonym of `Microcephaly`."""
    if len(text) <= _LONGEST_SYMBOL or not text[0].isalpha():
        return None
    vocabulary, schema = reasoner.vocabulary, reasoner.derived(Schema)
    if (denied := _DENIED.fullmatch(text)) and (column := schema.column_ignoring_case(denied[1])):
        is_amount = column.read_as(Reading.NUMBERS)
        meant = f"{column.typed} = 0" if is_amount else f"not {column.typed} some Thing"
        return _read_as(reasoner, meant, table, f"`{text}` was read as `{meant}`")
    hits = [
        (vocabulary.names[hit.number], hit.text)
        for hit in vocabulary.lexicon.search(text, [Kind.CLASS], _MOST_VALUES + 1, 1)
    ]
    values = [name for name, _ in hits if holding(text, name) and schema.columns_with(name)]
    found = [name for name, synonym in hits if loosely(synonym) == loosely(text)] or values
    if len(found) == 1 and not (found == values and len(found[0]) > LONGEST_VALUE):
        label = vocabulary.id_and_label(Kind.CLASS, found[0])[1]
        return Asked(found[0], slips=[f"`{text}` was read as `{label or found[0]}`"])
    return _in_cells(reasoner, text, values, table) if schema.sheets and len(hits) <= _MOST_VALUES else None


def _in_cells(reasoner: Reasoner, text: str, values: list[str], table: str | None) -> Asked | None:
    """Any of the few values, or else labels, of one column that hold the words."""
    vocabulary, schema = reasoner.vocabulary, reasoner.derived(Schema)
    cells = [(column.text, name) for name in values for column in schema.columns_with(name)]
    rows = [] if cells else vocabulary.lexicon.search(text, [Kind.INDIVIDUAL], _MOST_VALUES + 1, 1)
    for hit in (hit for hit in rows if len(rows) <= _MOST_VALUES and holding(text, hit.text)):
        sheets = (each for each in schema.sheets if schema.are_rows(each.table or "", ints([hit.number])).any())
        naming = {each.reading: each.text for sheet in sheets for each in sheet.headings}
        label = vocabulary.labels[hit.number] == hit.text and naming.get(Reading.LABEL)
        if heading := label or naming.get(Reading.ID) or naming.get(Reading.LABEL):
            cells.append((heading, hit.text))
    if len({heading for heading, _ in cells}) != 1 or any(len(cell) > LONGEST_VALUE for _, cell in cells):
        return None
    heading, texts = spell_heading(cells[0][0]), sorted({spell_value(cell) for _, cell in cells})
    note = f"`{text}` was read as the {count(len(texts), 'value')} of `{heading}` with that in it"
    return _read_as(reasoner, f"{heading} in ({', '.join(texts)})", table, note)


def _read_as(reasoner: Reasoner, condition: str, table: str | None, note: str) -> Asked | None:
    try:
        asked = understood(reasoner, condition, "terms", table, suggests=False)
    except ElaspError:
        return None
    asked.slips.append(note)
    return asked
