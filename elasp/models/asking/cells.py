"""Gives a row's cells back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.asp.facts.told import Told
from elasp.common.arrays import Ints, ints, matches
from elasp.formats.tables.description import Reading
from elasp.logic.names import XSD, Kind
from elasp.logic.values import times
from elasp.logic.values.bounds import duration_text
from elasp.logic.values.value_spaces import is_numeric
from elasp.models.asking.schema import Column, Schema
from elasp.models.named import Heading, Named
from elasp.models.reasoner import Reasoner

Value: TypeAlias = str | int | float | bool


def cells_of(reasoner: Reasoner, column: Column, nodes: Ints) -> list[list[Value]]:
    """What each of the individuals is told to have there. A link is its target's id."""
    from elasp.formats.tables.cells.moments import UTC

    schema, cells = reasoner.derived(Schema), [list[Value]() for _ in nodes]
    lacks_zone = bool(column.read_as(Reading.DATES)) and UTC not in column.units
    for told in schema.told(Kind.DATA_PROPERTY, column.data_property):
        for place, code in _entries(told, nodes):
            lexical = told.lexicals[code]
            cells[place].append(_value(lexical.removesuffix("Z") if lacks_zone else lexical, told.datatype))
    # Dates and ordered words are names as well.
    lacking = ints([place for place, cell in enumerate(cells) if not cell])
    for told in schema.told(Kind.ROLE, column.role):
        for place, end in _entries(told, nodes[lacking]):
            cells[lacking[place]].append(id_of(reasoner, end))
    for sheet, heading in column.places:
        if not (heading.role or heading.data_property):
            places = np.flatnonzero(schema.are_rows(sheet.table or "", nodes))
            for place, cell in zip(places.tolist(), _others(reasoner, sheet, heading, nodes[places]), strict=True):
                cells[place] += (each for each in cell if each not in cells[place])
    return cells


def linked(reasoner: Reasoner, column: Column, nodes: Ints) -> list[list[int]]:
    """The individuals that each links to."""
    ends = [list[int]() for _ in nodes]
    for told in reasoner.derived(Schema).told(Kind.ROLE, column.role):
        for place, end in _entries(told, nodes):
            ends[place] += [end] * (end in reasoner.individuals)
    return ends


def id_of(reasoner: Reasoner, node: int) -> str:
    """Of a class, an individual or a filler."""
    if reasoner.base.kinds[node] == Node.HELPER:
        filler = reasoner.extension().told_concept(node)
        return reasoner.vocabulary.id(Kind.CLASS, filler) if isinstance(filler, str) else reasoner.show(filler)
    return reasoner.vocabulary.ids[node]


def keys_of(reasoner: Reasoner, sheet: Named, nodes: Sequence[int]) -> list[Value]:
    """As the sheet has them, and so without its name."""
    ids, start = reasoner.vocabulary.ids, f"{sheet.table}_"
    keys = (key if (key := ids[node].removeprefix(start)).lstrip("-").isdecimal() else ids[node] for node in nodes)
    return [
        int(key) if key.isascii() and key.lstrip("-").isdigit() and key[0] != "0" and len(key) < 19 else key
        for key in keys
    ]


def _entries(told: Told, nodes: Ints) -> Iterator[tuple[int, int]]:
    positions, places = matches(told.subjects, nodes)
    return zip(places.tolist(), told.objects[positions].tolist(), strict=True)


def _value(lexical: str, datatype: str) -> Value:
    if is_numeric(datatype) and lexical[-1].isdigit() and "/" not in lexical:
        number = Decimal(lexical)
        return int(number) if number == number.to_integral_value() and abs(number) < 2**63 else float(number)
    if datatype == times.DURATION and (days := times.days_of(lexical, datatype)) is not None:
        return duration_text(days)
    return lexical == "true" if datatype == XSD + "boolean" else lexical


def _others(reasoner: Reasoner, sheet: Named, heading: Heading, nodes: Ints) -> list[list[Value]]:
    """The cells that became no property."""
    vocabulary = reasoner.vocabulary
    if heading.reading == Reading.ID:
        return [[key] for key in keys_of(reasoner, sheet, nodes.tolist())]
    if heading.reading == Reading.LABEL:
        return [[label] if (label := vocabulary.labels[node]) else [] for node in nodes.tolist()]
    cells, own = [list[Value]() for _ in nodes], set(heading.classes)
    for told in reasoner.derived(Schema).types:
        for place, node in _entries(told, nodes):
            if node < len(vocabulary.names) and vocabulary.names[node] in own:
                cells[place].append(heading.reading == Reading.TRUTHS or vocabulary.ids[node])
    for place in np.flatnonzero(np.isin(nodes, sheet.individuals[heading.noes])).tolist():
        cells[place].append(False)
    return cells
