"""The header of a table of assertions, which names its columns in any order."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from elasp.formats.tables.rows import Row, heading

_SUBJECT = ("individual", "subject", "id", "instance", "source", "entity", "item")
_ROLE = ("role", "property", "predicate", "relation", "relationship", "objectproperty")
_CLASS = ("class", "type", "concept", "term")
OBJECT_HEADINGS = ("object", "target", "value", "filler", "classorindividual", "individual")
HEADER_SEARCH_ROWS = 5


class Header(NamedTuple):
    subject: int
    role: int | None
    objects: list[int]
    label: int | None
    width: int

    def unused(self, cells: list[str]) -> list[int]:
        used = (self.subject, self.role, self.label, *self.objects)
        return [index for index, cell in enumerate(cells) if cell and index not in used]


def _header(cells: list[str]) -> Header | None:
    headings = [heading(cell) for cell in cells]

    def find(names: Collection[str], taken: int | None = None) -> list[int]:
        return [index for index, name in enumerate(headings) if name in names and index != taken]

    subject = next(iter(find(_SUBJECT) or find({"name"})), None)
    role = next(iter(find(_ROLE)), None)
    objects = find(_CLASS + OBJECT_HEADINGS, subject)
    if subject is not None and objects:
        return Header(subject, role, objects, next(iter(find({"label", "name"}, subject)), None), len(cells))
    if (len(cells), role) == (3, 1) or (len(cells) == 2 and cells[1].lower() == "class"):
        return Header(0, role, [len(cells) - 1], None, len(cells))
    return None


def find_header(rows: list[Row]) -> tuple[int, Header] | None:
    for index, (_, cells) in enumerate(rows[:HEADER_SEARCH_ROWS]):
        # What stands above a header is a title, which is narrower than the table.
        if (header := _header(cells)) and all(len(above) <= 2 for _, above in rows[:index]):
            return index, header
    return None
