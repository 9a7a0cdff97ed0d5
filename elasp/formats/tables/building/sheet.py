"""A sheet, which has one individual in each row."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from elasp import results
from elasp.common.arrays import first_of_each
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.building.meanings import Interpreter
from elasp.formats.tables.cells.cells import Cells, name_of, names_of, plain, whole_numbers
from elasp.formats.tables.description import Description, Reading
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.formats.tables.guesses.fields import Guesser
from elasp.formats.tables.remarks import Remarks
from elasp.logic.columns import Table
from elasp.logic.names import Kind


class Sheet:
    def __init__(self, document: TableDocument, columns: list[Cells], description: Description, separator: str) -> None:
        self.document = document
        self.columns = columns
        self.description = description
        # For each column that links, the row that each of its keys names.
        self.linked_rows: dict[int, dict[str, str]] = {}
        # A note that the first row may be no header, which a key or a link makes needless.
        self.doubt = ""
        self._separator = separator
        self._lines = columns[0].lines
        self._ids = self._checked_ids(self.key) if self.key else []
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

    def _checked_ids(self, key: Cells) -> list[str]:
        document, texts = self.document, key.texts
        if "" in texts.values:
            line = int(self._lines[texts.where(bool).argmin()])
            raise InputError(f"the row has no `{key.heading}`", document.source, line)
        ids = texts.respelled(names_of(texts.values))
        firsts = first_of_each(ids.codes)
        for row in np.flatnonzero(firsts != np.arange(len(ids)))[:1].tolist():
            cause, line = (
                f"the id `{texts[row][:40]}` is also in line {self._lines[firsts[row]]}",
                int(self._lines[row]),
            )
            if not self.description.may_repeat:
                cause += "; a sheet has one row for each, and `|` separates several values"
                raise InputError(cause, document.source, line)
            document.warnings.append(f"{document.place(line)}: {cause}. Rows with one id were read as one individual")
        return list(map(str, ids.cells()))

    def row_names(self, keys: Collection[str]) -> list[str]:
        """The individuals of the rows with these keys."""
        name = self.description.name
        return [f"{name}_{key}" for key in whole_numbers(keys)] if self.description.owns_ids else names_of(keys)

    def _individuals(self) -> list[str]:
        name, key = self.description.name, self.description.key
        if not key:
            return [f"{name}_{number}" for number in range(1, len(self._lines) + 1)]
        if not self.description.owns_ids:
            return self._ids
        return self.row_names(
            list(map("_".join, zip(*(whole_numbers(self.columns[each].texts.cells()) for each in key), strict=True)))
        )

    def fill(self, known: Surroundings) -> None:
        document, description, remarks = self.document, self.description, Remarks(self.document)
        self._complete_fields(known, remarks)
        individuals = self._individuals()
        document.table = Table(description.name, individuals, self._lines)
        document.names[Kind.INDIVIDUAL] = dict.fromkeys(individuals)
        document.owns_ids = description.owns_ids
        span = f"{individuals[0]} to {individuals[-1]}"
        if self.key is None:
            heading = ", ".join(self.columns[each].heading for each in description.key) or None
            document.columns.append((results.Column(document.source, heading, "id", len(individuals), span), []))
        interpreter = Interpreter(document, remarks)
        for place, cells in enumerate(self.columns):
            if (field := description.fields.get(place)) is None:
                if cells.parts:
                    document.warnings.append(f"{document.place()}: left out column 1, which has no heading")
                continue
            if field.reading is Reading.LABEL:
                self._label(cells, individuals)
            meaning = interpreter.add(cells, field, self.linked_rows.get(place))
            summary = results.Column(
                document.source, cells.heading, field.reading.value, cells.filled(), meaning.detail
            )
            if cells is self.key:
                summary = replace(summary, reading="id", detail=span * description.owns_ids)
            document.columns.append((summary, meaning.columns))
        remarks.report()
        if empty := [f"`{each.name}`" for each, _ in document.columns if each.reading == Reading.EMPTY]:
            document.warnings.append(
                f"{document.place()}: left out {count(len(empty), 'empty column')}: {listing(empty)}"
            )

    def _complete_fields(self, known: Surroundings, remarks: Remarks) -> None:
        fields = self.description.fields
        headed = {place: each for place, each in enumerate(self.columns) if each.heading}
        others = [each for place, each in headed.items() if place not in fields]
        guesser = Guesser(remarks, known, others, self._separator, others)
        for place, cells in headed.items():
            if place not in fields:
                fields[place] = guesser.field(cells)
            elif order := known.orders.get(name_of(cells.heading)):
                fields[place] = replace(fields[place], order=order)
            elif fields[place].reading is Reading.ID and (found := guesser.temporal(cells)):
                fields[place] = replace(found, reading=Reading.ID)

    def _label(self, cells: Cells, individuals: list[str]) -> None:
        values = cells.texts.values
        texts = cells.texts if "".join(values).isascii() else cells.texts.respelled(list(map(plain, values)))
        pairs = zip(individuals, map(str, texts.cells()), strict=True)
        self.document.labels.update({name: label for name, label in pairs if label not in cells.missing})
