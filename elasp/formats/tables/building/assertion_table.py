"""A table of assertions, which has one statement in each row."""

from __future__ import annotations

import functools
import itertools
import operator

import numpy as np

from elasp.common.arrays import Flags, Ints, first_of_each, gather, ints
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.building.meanings import Interpreter, enter
from elasp.formats.tables.building.statements import add_statements
from elasp.formats.tables.cells.cells import Cells, cell_name, name_of, names_of
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Declaration
from elasp.formats.tables.document import Surroundings, TableDocument, table_name
from elasp.formats.tables.guesses.contents import lists_among
from elasp.formats.tables.guesses.fields import Guesser
from elasp.formats.tables.guesses.headers import HEADER_SEARCH_ROWS, Header, find_header
from elasp.formats.tables.remarks import Remarks
from elasp.formats.tables.sources.grid import Grid
from elasp.logic.columns import Table
from elasp.logic.names import Kind, is_iri

_SAMPLE = 1000
_TYPE_ROLES = frozenset({"", "type", "types", "rdf:type", "instance_of"})


class AssertionTable:
    """An object that is no data value is taken for a class here. Linking decides which are individuals."""

    def __init__(self, document: TableDocument, grid: Grid, separator: str, declared: Declaration) -> None:
        self.declared = declared
        self.has_lists = self.is_turned = False
        self._document = document
        self._separator = separator
        # For a table whose first row may as well be the header of a sheet.
        self.doubt: tuple[Grid, str] | None = None
        header, body = self._split_header(grid)
        if not len(body):
            raise InputError("the file has no data rows", document.source)
        subjects, roles, objects, is_pair = self._read(header, body)
        # A row with several objects counts as one for each.
        rows, places = np.nonzero(np.column_stack([each.where(bool) for each in objects]))
        self._objects = functools.reduce(operator.add, objects).take(ints(places * len(body) + rows))
        self._subjects, self._roles, self._lines = subjects.take(ints(rows)), roles.take(ints(rows)), body.lines[rows]
        self._may_be_turned = header is None and bool(is_pair.all())
        self._by_role = self._without_lost_objects(is_pair[rows][self._split_lists()])

    @property
    def headings(self) -> list[str]:
        return list(filter(None, self._by_role))

    def _split_header(self, grid: Grid) -> tuple[Header | None, Grid]:
        document, rows = self._document, grid.rows(HEADER_SEARCH_ROWS)
        if found := find_header(rows):
            index, header = found
            line, cells = rows[index]
            if unused := [f"`{cells[each]}`" for each in header.unused(cells)]:
                document.warnings.append(
                    f"{document.place(line)}: read as a table of individual, role and object, "
                    f"which leaves out {count(len(unused), 'column')}: {listing(unused)}"
                )
            return header, grid.below(index)
        if start := int((np.sum([each.where(bool) for each in grid.columns], axis=0) > 1).argmax()):
            document.warnings.append(f"{document.place(rows[0][0])}: read as a title, not as data")
        return None, grid.below(start - 1).without_margins()

    def _read(self, header: Header | None, body: Grid) -> tuple[Texts, Texts, list[Texts], Flags]:
        """Individuals, roles and objects, and which rows end after a second cell that no header explains."""
        lengths, blank = body.lengths, body.column(None)
        is_headed = lengths <= (header.width if header else 0)
        if header and header[:3] == (0, 1, [2]):
            is_headed &= lengths != 2
        header = header or Header(0, 1, [2], None, 0)
        is_pair = ~is_headed & (lengths == 2)
        subjects = body.column(header.subject).compact()
        roles = body.column(header.role).otherwise(is_headed, body.column(1).otherwise(~is_pair, blank))
        last = body.column(2).otherwise(~is_pair, body.column(1))
        objects = [
            body.column(index).otherwise(is_headed, blank if place else last)
            for place, index in enumerate(header.objects)
        ]
        is_misshapen = ~is_headed & ((lengths < 2) | (lengths > 3) | (header.subject != 0))
        lacks_object = ~np.any([each.where(bool) for each in objects], axis=0)
        self._check(body, is_misshapen, ~subjects.where(bool), lacks_object)
        subjects = subjects.respelled(names_of(subjects.values, in_sheet=False))
        self._name(subjects, body.column(header.label).otherwise(is_headed, blank))
        roles = roles.compact()
        return subjects, roles.respelled([c * (c.lower() not in _TYPE_ROLES) for c in roles.values]), objects, is_pair

    def _check(self, body: Grid, is_misshapen: Flags, lacks_subject: Flags, lacks_object: Flags) -> None:
        for row in np.flatnonzero(is_misshapen | lacks_subject | lacks_object)[:1]:
            cause = f"the row names no {'individual' if lacks_subject[row] else 'class or object'}"
            if is_misshapen[row]:
                cause = (
                    f"the row has {count(int(body.lengths[row]), 'cell')}; expected individual and class, "
                    "or individual, role and object, or a header that names the columns"
                )
            raise InputError(cause, self._document.source, int(body.lines[row]))

    def _name(self, subjects: Texts, labels: Texts) -> None:
        subjects.values = list(map(str, subjects.values))
        self._document.names[Kind.INDIVIDUAL] = dict.fromkeys(subjects.values)
        rows = ints(np.flatnonzero(labels.where(bool)))
        rows = rows[first_of_each(subjects.codes[rows]) == np.arange(len(rows))]
        self._document.labels.update(zip(subjects.take(rows).cells(), map(str, labels.take(rows).cells()), strict=True))

    def _split_lists(self, is_sure: bool = False) -> Ints:
        """A row with a list counts as one for each of its values. Gives the row that each came from."""
        objects, lists = self._objects, dict[str, list[str]]()
        if self.declared.has_lists is not False and all(
            each.separator is None for each in self.declared.columns.values()
        ):
            for rows in self._roles.groups().values():
                lists |= lists_among(objects.take(rows).compact().values, is_sure)
        if not lists:
            return np.arange(len(objects), dtype=np.int32)
        is_list = objects.where(lists.__contains__)
        first = int(is_list.argmax())
        self.has_lists = True
        if self.declared.has_lists is None:
            self._document.warnings.append(
                f"{self._document.place(int(self._lines[first]))}: read {count(int(is_list.sum()), 'cell')} "
                f"such as `{objects[first][:40]}` as a list"
            )
        split = [lists.get(cell, [cell]) for cell in objects.values]
        places, owners = gather(ints(np.cumsum([0, *map(len, split)])), objects.codes)
        self._objects = Texts.of(list(itertools.chain.from_iterable(split))).take(places)
        self._subjects, self._roles, self._lines = (
            self._subjects.take(owners),
            self._roles.take(owners),
            self._lines[owners],
        )
        return owners

    def _guess_turn(self, known: Surroundings) -> None:
        """Some annotation tables have the term first. That shows in its being the id of a class in another file."""

        def is_class(name: str) -> bool:
            return is_iri(name) and any(name in each for each in known.classes)

        terms = self._subjects.values[:_SAMPLE]
        if 2 * sum(map(is_class, terms)) <= len(terms):
            return
        if any(map(is_class, names_of(self._objects.compact().values[:_SAMPLE], in_sheet=False))):
            return
        document = self._document
        document.warnings.append(
            f"{document.place()}: read the first column as classes and the second as their individuals. "
            "If that is wrong, put `individual,class` above them"
        )
        self._turn()

    def _turn(self) -> None:
        self.is_turned = True
        self._split_lists(is_sure=True)
        subjects, self._objects = self._objects.compact(), self._subjects
        self._subjects = subjects.respelled(names_of(subjects.values, in_sheet=False))
        self._name(self._subjects, Texts.blank(len(subjects)))
        self._by_role = self._roles.groups()

    def _without_lost_objects(self, is_pair: Flags) -> dict[str, Ints]:
        """Among rows such as `f1,rent,810`, the row `f2,rent,` has no value. It does not make `rent` a class."""
        by_role = self._roles.groups()
        is_lost = is_pair & self._objects.where(by_role.__contains__)
        if is_lost.any():
            first = int(is_lost.argmax())
            place = self._document.place(int(self._lines[first]))
            cause = f"{place}: the role `{self._objects[first][:40]}` has no object"
            self._document.gaps.append(f"{cause}. Left out {count(int(is_lost.sum()), 'such row')}")
        return {str(role): kept for role, rows in by_role.items() if len(kept := rows[~is_lost[rows]])}

    def fill(self, known: Surroundings) -> None:
        if self.declared.is_turned and not self._may_be_turned:
            raise InputError("the classes can come first only in two columns with no header", self._document.source)
        if self.declared.is_turned:
            self._turn()
        elif self._may_be_turned and self.declared.is_turned is None:
            self._guess_turn(known)
        document, remarks = self._document, Remarks(self._document)
        document.table = Table(self.declared.name or table_name(document.source), self._subjects.cells(), self._lines)
        columns = {
            role: Cells(role, self._objects.take(rows).compact(), rows, self._lines, separator="")
            for role, rows in self._by_role.items()
            if role
        }
        valued = self._valued(list(columns.values()), known)
        guesser = Guesser(remarks, known, list(columns.values()), self._separator, list(valued.values()))
        interpreter = Interpreter(document, remarks)
        for role, rows in self._by_role.items():
            if role in valued:
                interpreter.add(valued[role], guesser.field(valued[role]))
                continue
            add_statements(document, role, rows, self._subjects, self._objects)
            field = role and (guesser.ordered(columns[role]) or guesser.temporal(columns[role]))
            if field and (echo := interpreter.echo(columns[role], field)):
                enter(document, *echo.columns)
        starts = ints([each.rows[0] for each in columns.values()])
        interpreter.note_spellings(Cells("role", Texts.of(list(columns)), starts, self._lines, "", ()), cell_name)
        remarks.report()

    def _valued(self, columns: list[Cells], known: Surroundings) -> dict[str, Cells]:
        """The roles that are data properties."""
        valued: list[Cells] = []
        named: list[Cells] = []
        for column in columns:
            name = name_of(column.heading)
            if name in known.orders:
                continue
            if name in known.data_properties:
                valued.append(column)
            elif name not in known.roles and column.has_numbers():
                (valued if known.numeral_names.isdisjoint(column.parts) else named).append(column)
        if named:
            self._document.warnings.append(
                f"{self._document.place(int(self._lines[named[0].rows[0]]))}: the numbers under "
                f"{listing([f'`{each.heading}`' for each in named])} were read as names, as some are ids. "
                "To read them as numbers, declare `DataProperty: NAME` in an `.el` file"
            )
        return {each.heading: each for each in valued}
