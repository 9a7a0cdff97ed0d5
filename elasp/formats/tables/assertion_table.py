"""Reads CSV and TSV tables of assertions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple, TypeAlias

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.annotations.assertions import Assertions, cell_name
from elasp.formats.sheets.columns import Cells, Interpreter, name_of
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.formats.tables.rows import Row, heading, without_titles
from elasp.logic.axioms import ClassAssertion
from elasp.logic.concepts import Concept

_SUBJECT = ("individual", "subject", "id", "instance", "source", "entity", "item")
_ROLE = ("role", "property", "predicate", "relation", "relationship", "objectproperty")
_CLASS = ("class", "type", "concept", "term")
OBJECT_HEADINGS = ("object", "target", "value", "filler", "classorindividual", "individual")
_TYPE_ROLES = frozenset({"", "type", "types", "rdf:type", "instance_of"})
_HEADER_SEARCH_ROWS = 5

# Individual, role, object and line
_Assertion: TypeAlias = tuple[str, str, str, int]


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
    for index, (_, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        # What stands above a header is a title, which is narrower than the table.
        if (header := _header(cells)) and all(len(above) <= 2 for _, above in rows[:index]):
            return index, header
    return None


class AssertionTable:
    """An object that is no data value is taken for a class here. Linking decides which are individuals."""

    def __init__(self, document: TableDocument, rows: list[Row], separator: str) -> None:
        self._document = document
        self._separator = separator
        self._assertions = Assertions(document.source)
        self._assertions.document = document
        # The lines of rows that end after their second cell, and whose meaning no header gives.
        self._pairs: set[int] = set()
        header, body = self._split_header(rows)
        self._rows = self._without_lost_objects(list(self._read(header, body)))

    def _split_header(self, rows: list[Row]) -> tuple[Header | None, list[Row]]:
        document = self._document
        if found := find_header(rows):
            index, header = found
            line, cells = rows[index]
            if unused := [f"`{cells[each]}`" for each in header.unused(cells)]:
                document.warnings.append(
                    f"{document.place(line)}: read as a table of individual, role and object, "
                    f"which leaves out {count(len(unused), 'column')}: {listing(unused)}"
                )
            return header, rows[index + 1 :]
        data = without_titles(rows)
        if len(data) < len(rows):
            document.warnings.append(f"{document.place(rows[0][0])}: read as a title, not as data")
        return None, data

    def _read(self, header: Header | None, rows: list[Row]) -> Iterator[_Assertion]:
        source = self._document.source
        for line, cells in rows:
            if header and len(cells) <= header.width and not (len(cells) == 2 and header[:3] == (0, 1, [2])):
                cell = dict(enumerate(cells)).get
                subject, role, label = (cell(-1 if i is None else i, "") for i in (*header[:2], header.label))
                objects = [found for index in header.objects if (found := cell(index))]
            elif len(cells) in (2, 3) and (header is None or header.subject == 0):
                subject, role, objects, label = cells[0], "".join(cells[1:-1]), cells[-1:], ""
                if len(cells) == 2:
                    self._pairs.add(line)
            else:
                cause = f"the row has {count(len(cells), 'cell')}; expected individual and class, or individual, "
                raise InputError(cause + "role and object, or a header that names the columns", source, line)
            if not subject or not objects:
                raise InputError(f"the row names no {'class or object' if subject else 'individual'}", source, line)
            individual = self._assertions.individual(str(subject), str(label))
            for target in objects:
                yield individual, "" if role.lower() in _TYPE_ROLES else str(role), target, line

    def _without_lost_objects(self, rows: list[_Assertion]) -> list[_Assertion]:
        """Among rows such as `f1,rent,810`, the row `f2,rent,` has no value. It does not make `rent` a class."""
        roles = {role for _, role, _, _ in rows if role}
        lost = {line: target for _, role, target, line in rows if not role and target in roles and line in self._pairs}
        if not lost:
            return rows
        line, role = next(iter(lost.items()))
        cause = f"{self._document.place(line)}: the role `{role[:40]}` has no object"
        self._document.gaps.append(f"{cause}. Left out {count(len(lost), 'such row')}")
        return [row for row in rows if row[3] not in lost]

    def fill(self, known: Surroundings) -> None:
        values = self._data_values(known)
        for individual, role, target, line in self._rows:
            if role not in values:
                self._assertions.add(individual, role, str(target), line)
            elif target in values[role]:
                self._document.add(ClassAssertion(individual, values[role][target]), line)
        self._assertions.finish()

    def _data_values(self, known: Surroundings) -> dict[str, dict[str, Concept]]:
        """The concept of each object, for the roles that are data properties."""
        objects: defaultdict[str, tuple[list[str], list[int]]] = defaultdict(lambda: ([], []))
        for _, role, target, line in self._rows:
            if role:
                objects[role][0].append(target)
                objects[role][1].append(line)
        columns: list[Cells] = []
        named: list[Cells] = []
        for role, (cells, lines) in objects.items():
            column = Cells(role, cells, lines, lambda cell: [cell] * (cell != "NA"))
            if name_of(role) in known.data_properties:
                columns.append(column)
            elif name_of(role) not in known.roles and column.has_numbers():
                (columns if known.numeral_names.isdisjoint(column.parts) else named).append(column)
        if named:
            self._document.warnings.append(
                f"{self._document.place(named[0].lines[0])}: the numbers under "
                f"{listing([f'`{each.heading}`' for each in named])} were read as names, as some are ids. "
                "To read them as numbers, declare `DataProperty: NAME` in an `.el` file"
            )
        interpreter = Interpreter(self._document, known, columns, self._separator)
        values = {column.heading: interpreter.meaning(column).concepts for column in columns}
        starts = [lines[0] for _, lines in objects.values()]
        interpreter.note_spellings(Cells("role", list(objects), starts, lambda cell: [cell]), cell_name)
        interpreter.report()
        return values
