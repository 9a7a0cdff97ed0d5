"""What is kept of each file beside its facts: its individuals, and a sheet's headings."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from elasp.common.arrays import Ints, ints
from elasp.logic.columns import Says
from elasp.logic.names import Kind
from elasp.logic.ontology import Document
from elasp.logic.vocabulary import Vocabulary

if TYPE_CHECKING:
    from elasp.formats.tables.document import TableDocument


class Heading(NamedTuple):
    """A column of a sheet, with the names that its cells became. Those that it lacks are empty."""

    text: str
    reading: str
    role: str
    data_property: str
    # Of a column of classes, or the one of yes and no.
    classes: list[str]
    # The rows that say no.
    noes: Ints
    unit: str


class Named(NamedTuple):
    """The individuals of a file: that of each row if it is a table, and else all that it names."""

    file: str
    table: str | None
    individuals: Ints
    headings: list[Heading]

    @classmethod
    def of(cls, document: Document, vocabulary: Vocabulary) -> Named:
        from elasp.formats.tables.document import is_sheet

        table = document.table
        names = table.individuals if table else list(document.names[Kind.INDIVIDUAL])
        headings = _headings(document, vocabulary) if is_sheet(document) else []
        numbers = vocabulary.numbers_of(Kind.INDIVIDUAL, names)
        return cls(Path(document.source).name, table.name if table else None, numbers, headings)

    @classmethod
    def restored(cls, stored: Sequence[Any]) -> Named:
        file, table, individuals, headings = stored
        return cls(file, table, individuals, [Heading(*each) for each in headings])


def _headings(sheet: TableDocument, vocabulary: Vocabulary) -> list[Heading]:
    from elasp.formats.tables.cells.cells import name_of
    from elasp.formats.tables.description import Reading

    headings = []
    # A key of several columns is listed before them, and is no column itself.
    parts = {summary.name for summary, _ in sheet.columns}
    for summary, columns in sheet.columns:
        if not summary.name or (", " in summary.name and parts >= set(summary.name.split(", "))):
            continue
        role = next((each.property for each in columns if each.says in (Says.SOME, Says.LINK)), "")
        data_property = next((each.property for each in columns if each.says is Says.VALUE), "")
        classes = [name for each in columns if each.says is Says.TYPE for name in each.objects]
        if summary.reading == Reading.TRUTHS:
            classes = classes or vocabulary.named(Kind.CLASS, name_of(summary.name))[:1]
        role = "".join(vocabulary.named(Kind.ROLE, role)[:1]) if role else ""
        data_property = "".join(vocabulary.named(Kind.DATA_PROPERTY, data_property)[:1]) if data_property else ""
        noes, unit = sheet.noes.get(summary.name, ints([])), sheet.units.get(summary.name, "")
        headings.append(Heading(summary.name, summary.reading, role, data_property, classes, noes, unit))
    return headings
