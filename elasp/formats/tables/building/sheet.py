"""A sheet, which has one individual in each row."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from elasp import results
from elasp.common.arrays import Ints, first_of_each
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.building.meanings import Interpreter
from elasp.formats.tables.cells.cells import Cells, name_of, names_of, plain, whole_numbers
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Declaration, DeclaredLink, Description, Field, Reading
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.formats.tables.guesses.fields import Guesser
from elasp.formats.tables.remarks import Remark, Remarks
from elasp.logic.columns import Table
from elasp.logic.names import XSD, Kind


class Sheet:
    def __init__(
        self,
        document: TableDocument,
        columns: list[Cells],
        description: Description,
        separator: str,
        declared: Declaration,
    ) -> None:
        self.declared = declared
        self.document = document
        self.columns = columns
        self.description = description
        # For each column that links, the row that each of its keys names.
        self.linked_rows: dict[int, dict[str, str]] = {}
        self.links: list[DeclaredLink] = []
        # How many of the columns are the file's. Each link of several columns adds one.
        self.width = len(columns)
        # A note that the first row may be no header, which a key or a link makes needless.
        self.doubt = ""
        self._separator = separator
        self._lines = columns[0].lines
        self._ids = self._checked_ids(self.key) if self.key else []
        if len(description.key) > 1:
            self._check_joint_key()
        if not description.owns_ids:
            document.names[Kind.INDIVIDUAL] = dict.fromkeys(self._ids)

    @property
    def headings(self) -> list[str]:
        return [each.heading for each in self.columns if each.heading]

    @property
    def key(self) -> Cells | None:
        """Where it is one column."""
        key = self.description.key
        return self.columns[key[0]] if len(key) == 1 else None

    def take_key(self, place: int) -> None:
        """In the place of the one that was guessed, before any link is settled."""
        description, cells = self.description, self.columns[place]
        description.fields = {at: each for at, each in description.fields.items() if each.reading is not Reading.ID}
        description.key, description.owns_ids = (place,), cells.has_whole_numbers()
        self._ids = self._checked_ids(cells)

    def note_skipped(self, lines: Ints) -> None:
        """Of all the lines that hold something."""
        description = self.description
        others = set(lines[~np.isin(lines, self._lines)].tolist()) if len(lines) > len(self._lines) + 1 else set()
        description.skipped_lines = tuple(sorted(others - {*description.header_lines, description.unit_line}))

    def _check_filled(self, key: Cells) -> None:
        if "" in key.texts.values:
            line = int(self._lines[key.texts.where(bool).argmin()])
            raise InputError(f"the row has no `{key.heading}`", self.document.source, line)

    def _check_joint_key(self) -> None:
        columns = [self.columns[each] for each in self.description.key]
        for each in columns:
            self._check_filled(each)
        self._checked_ids(replace(columns[0], texts=self.joined(self.description.key, ", ")))

    def joined(self, places: Collection[int], mark: str) -> Texts:
        """The cells of several columns as one. It is empty where one of them says nothing."""
        columns = [self.columns[each] for each in places]
        spelled = (each.texts.respelled(_key_spellings(each)).cells() for each in columns)
        return Texts.of([mark.join(row) if all(row) else "" for row in zip(*spelled, strict=True)])

    def _checked_ids(self, key: Cells) -> list[str]:
        document, texts = self.document, key.texts
        self._check_filled(key)
        ids = texts.respelled(names_of(texts.values))
        firsts = first_of_each(ids.codes)
        for row in np.flatnonzero(firsts != np.arange(len(ids)))[:1].tolist():
            cause, line = (
                f"the id `{texts[row][:40]}` is also in line {self._lines[firsts[row]]}",
                int(self._lines[row]),
            )
            if not self.description.may_repeat:
                cause += "; a sheet has one row for each" + ", and `|` separates several values" * (
                    not self.declared.is_plain
                )
                raise InputError(cause, document.source, line)
            if not self.declared.may_repeat:
                document.warnings.append(
                    f"{document.place(line)}: {cause}. Rows with one id were read as one individual"
                )
        return list(map(str, ids.cells()))

    def row_names(self, keys: Collection[str]) -> list[str]:
        """The individuals of the rows with these keys."""
        name = self.description.name
        return [f"{name}_{key}" for key in whole_numbers(keys)] if self.description.owns_ids else names_of(keys)

    def individuals(self) -> list[str]:
        name, key = self.description.name, self.description.key
        if not key:
            return [f"{name}_{number}" for number in range(1, len(self._lines) + 1)]
        if not self.description.owns_ids:
            return self._ids
        if self.key:
            return self.row_names(self.key.texts.cells())
        ids = self.joined(key, "_")
        if len(ids.values) < len(ids):  # `a_b` and `c`, against `a` and `b_c`
            ids = self.joined(key, ", ")
        return [f"{name}_{each}" for each in ids.cells()]

    def fill(self, known: Surroundings) -> None:
        document, description, remarks = self.document, self.description, Remarks(self.document)
        self._complete_fields(known, remarks)
        individuals = self.individuals()
        document.table = Table(description.name, individuals, self._lines)
        document.names[Kind.INDIVIDUAL] = dict.fromkeys(individuals)
        document.owns_ids = description.owns_ids
        span = f"{individuals[0]} to {individuals[-1]}"
        if self.key is None:
            heading = ", ".join(self.columns[each].heading for each in description.key) or None
            document.columns.append(
                (results.Column(document.source, heading, "id", len(individuals), span, description.name), [])
            )
        interpreter = Interpreter(document, remarks)
        for place, cells in enumerate(self.columns):
            if (field := description.fields.get(place)) is None:
                if cells.parts:
                    document.warnings.append(f"{document.place()}: left out column 1, which has no heading")
                continue
            if field.reading is Reading.LABEL:
                remarks.count(Remark.LEFT_OUT, cells, cells.errors, "an error")
                labels = zip(individuals, _labels(cells), strict=True)
                document.labels.update({name: label for name, label in labels if label})
            elif place == description.label and field.reading not in (Reading.ID, Reading.LINKS):
                document.titles = _labels(cells)
            meaning = interpreter.add(cells, field, self.linked_rows.get(place))
            summary = results.Column(
                document.source,
                cells.heading,
                field.reading.value,
                cells.filled(),
                "; ".join(filter(None, [meaning.detail, *cells.asides()])),
                description.name,
            )
            if cells is self.key:
                summary = replace(summary, reading="id", detail=span * description.owns_ids)
            document.columns.append((summary, meaning.columns))
        remarks.report()
        document.summary = self._summary()
        if empty := [f"`{each.name}`" for each, _ in document.columns if each.reading == Reading.EMPTY]:
            document.note_fact(f"{document.place()}: left out {count(len(empty), 'empty column')}: {listing(empty)}")

    def _summary(self) -> results.Table:
        document, description = self.document, self.description
        return results.Table(
            document.source,
            document.part or None,
            description.name,
            len(self._lines),
            description.header_lines,
            description.unit_line,
            description.skipped_lines,
            tuple(self.columns[each].heading for each in description.key),
        )

    def _complete_fields(self, known: Surroundings, remarks: Remarks) -> None:
        fields = self.description.fields
        headed = {place: each for place, each in enumerate(self.columns) if each.heading}
        others = [each for place, each in headed.items() if place not in fields]
        guesser = Guesser(remarks, known, others, self._separator, [each for each in others if not each.declared])
        for place, cells in headed.items():
            if place not in fields:
                fields[place] = self._field(cells, guesser, known)
            elif fields[place].reading is Reading.IGNORED:
                continue
            elif order := known.orders.get(name_of(cells.heading), cells.declared.order if cells.declared else ()):
                fields[place] = replace(fields[place], order=order)
            elif fields[place].reading is Reading.ID and (found := self._temporal(cells, guesser)):
                fields[place] = replace(found, reading=Reading.ID)

    def _field(self, cells: Cells, guesser: Guesser, known: Surroundings) -> Field:
        """What the user and the other files say of a column comes before what its source does."""
        name, declared = name_of(cells.heading), cells.declared
        if declared is None or not cells.parts or name in known.orders:
            return guesser.field(cells)
        if name in known.data_properties:
            if declared.reading is Reading.TEXT and not known.data_properties[name]:
                return Field(Reading.VALUES, XSD + "string")
            found = guesser.field(cells)
            if declared.reading is Reading.TEXT:
                return found
            return replace(declared, reading=found.reading, datatype=found.datatype, order=())
        if declared.reading is Reading.TEXT or (declared.reading is Reading.NUMBERS and name in known.roles):
            return self._temporal(cells, guesser) or Field(Reading.TEXT)
        if declared.is_order_open and (found := guesser.temporal(cells) or declared).reading is declared.reading:
            return found
        if declared.reading is Reading.NUMBERS and not declared.datatype:
            return replace(declared, datatype=XSD + "decimal")
        return declared

    def _temporal(self, cells: Cells, guesser: Guesser) -> Field | None:
        if cells.declared and cells.declared.reading in (Reading.DATES, Reading.TIMES, Reading.DURATIONS):
            return cells.declared
        return guesser.temporal(cells) if self.declared.guesses_dates or not cells.declared else None


def _labels(cells: Cells) -> list[str]:
    values = cells.texts.values
    labels = values if "".join(values).isascii() else map(plain, values)
    unsaid = {*cells.missing, *cells.errors}
    return cells.texts.respelled(["" if each in unsaid else str(each) for each in labels]).cells()


def _key_spellings(cells: Cells) -> list[str]:
    return ["" if each in cells.missing else each for each in whole_numbers(cells.texts.values)]
