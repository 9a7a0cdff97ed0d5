"""Reads CSV and TSV tables of assertions."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.annotations.assertions import Assertions
from elasp.formats.tables.rows import Row, heading, read_rows, without_empty_columns, without_titles
from elasp.logic.ontology import Document

_SUBJECT = ("individual", "subject", "id", "instance", "source", "entity", "item")
_ROLE = ("role", "property", "predicate", "relation", "relationship", "objectproperty")
_CLASS = ("class", "type", "concept", "term")
_OBJECT = ("object", "target", "value", "filler", "classorindividual", "individual")
_TYPE_ROLES = frozenset({"", "type", "types", "rdf:type", "instance_of"})
_HEADER_SEARCH_ROWS = 5


class _Header(NamedTuple):
    subject: int
    role: int | None
    objects: list[int]
    label: int | None
    width: int


def _header(cells: list[str]) -> _Header | None:
    headings = [heading(cell) for cell in cells]

    def find(names: Collection[str], taken: int | None = None) -> list[int]:
        return [index for index, name in enumerate(headings) if name in names and index != taken]

    subject = next(iter(find(_SUBJECT) or find({"name"})), None)
    role = next(iter(find(_ROLE)), None)
    objects = find(_CLASS + _OBJECT, subject)
    if subject is not None and objects:
        return _Header(subject, role, objects, next(iter(find({"label", "name"}, subject)), None), len(cells))
    if (len(cells), role) == (3, 1) or (len(cells) == 2 and cells[1].lower() == "class"):
        return _Header(0, role, [len(cells) - 1], None, len(cells))
    return None


def _split_header(rows: list[Row], document: Document) -> tuple[_Header | None, list[Row]]:
    for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        # What stands above a header is a title, which is narrower than the table.
        if (header := _header(cells)) and all(len(above) <= 2 for _, above in rows[:index]):
            return header, rows[index + 1 :]
    data = without_titles(rows)
    if len(data) < len(rows):
        document.warnings.append(f"{Path(document.source).name}:{rows[0][0]}: read as a title, not as data")
    return None, data


def read_table(text: str, source: str) -> Document:
    """Every object is taken for a class here. Linking decides which are individuals."""
    assertions = Assertions(source)
    header, rows = _split_header(without_empty_columns(list(read_rows(text, source))), assertions.document)
    for line, cells in rows:
        if header and len(cells) <= header.width and not (len(cells) == 2 and header[:3] == (0, 1, [2])):
            cell = dict(enumerate(cells)).get
            subject, role, label = (cell(-1 if i is None else i, "") for i in (*header[:2], header.label))
            objects = [found for index in header.objects if (found := cell(index))]
        elif len(cells) in (2, 3) and (header is None or header.subject == 0):
            subject, role, objects, label = cells[0], "".join(cells[1:-1]), cells[-1:], ""
        else:
            cause = f"the row has {count(len(cells), 'cell')}; expected individual and class, or individual, "
            raise InputError(cause + "role and object, or a header that names the columns", source, line)
        if not subject or not objects:
            raise InputError(f"the row names no {'class or object' if subject else 'individual'}", source, line)
        individual = assertions.individual(subject, label)
        for target in objects:
            assertions.add(individual, "" if role.lower() in _TYPE_ROLES else role, target, line)
    return assertions.finish()
