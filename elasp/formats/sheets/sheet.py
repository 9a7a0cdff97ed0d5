"""Turns a sheet's rows into assertions about one individual each."""

from __future__ import annotations

import itertools
from collections import Counter
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.sheets.columns import (
    CLASS_HEADINGS,
    LABEL_HEADINGS,
    NOTHING_SAID,
    Cells,
    Interpreter,
    Meaning,
    name_of,
    parts_of,
    plain,
)
from elasp.formats.sheets.layout import WIDEST_TABLE, Layout
from elasp.formats.sheets.numerals import numeral
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.formats.tables.rows import Row, heading
from elasp.logic.axioms import ClassAssertion
from elasp.logic.names import Kind
from elasp.results import Column


class Sheet:
    """`rows` start with the header, and have lost the empty cells at their ends."""

    def __init__(self, document: TableDocument, rows: list[Row], layout: Layout, separator: str) -> None:
        self._document = document
        self._layout = layout
        self._separator = separator
        (self._header_line, top), *body = rows
        body = [row for row in body if row[1] != top]
        if len(body) > 1 and _is_total(body[-1][1]):
            document.warnings.append(f"{document.place(body.pop()[0])}: left out the row of totals")
        if not body:
            raise InputError("the file has a header, but no data rows", document.source, self._header_line)
        self._lines = [line for line, _ in body]
        columns = itertools.zip_longest(top, *(cells for _, cells in body), fillvalue="")
        self._columns = [Cells(" ".join(each[0].split()), each[1:], self._lines) for each in columns]
        self._check_header()
        self._id = self._find_id()
        self._individuals = self._name_rows()
        document.names[Kind.INDIVIDUAL] = dict.fromkeys(self._individuals)

    def _error(self, cause: str, line: int) -> InputError:
        return InputError(cause, self._document.source, line)

    def _check_header(self) -> None:
        named = [each for each in self._columns if each.heading]
        # Years may well be headings.
        odd = [
            each
            for each in named
            if each.heading in each.parts or (numeral(each.heading) and not _is_year(each.heading))
        ]
        if len(named) > WIDEST_TABLE and 2 * len(odd) >= len(named):
            cause = f"the row has {len(named)} cells and looks like data; a sheet needs a header above it"
            raise self._error(cause, self._header_line)
        if odd:
            place = self._document.place(self._header_line)
            self._document.warnings.append(f"{place}: read as the header, though `{odd[0].heading}` looks like data")
        seen: dict[str, int] = {}
        for number, column in enumerate(self._columns, 1):
            if column.heading:
                if (earlier := seen.setdefault(name_of(column.heading), number)) != number:
                    cause = f"columns {earlier} and {number} have the same heading, `{column.heading[:40]}`"
                    raise self._error(cause, self._header_line)
            # R and pandas write their row names under no heading.
            elif column.parts and (number > 1 or not _is_distinct(column)):
                line, cell = column.first_of(column.parts)
                cause = f"column {number} has no heading, but holds `{cell[:40]}` in line {line}"
                raise self._error(cause, self._header_line)

    def _headed(self, headings: tuple[str, ...]) -> list[Cells]:
        return [each for name in headings for each in self._columns if heading(each.heading) == name]

    def _find_id(self) -> Cells | None:
        if self._layout.subject is not None:
            return self._columns[self._layout.subject]
        first = self._columns[0]
        if named := self._headed(("id",)):
            return named[0]
        if not first.heading and first.parts:
            place = self._document.place(self._header_line)
            self._document.warnings.append(f"{place}: column 1 has no heading, and was read as the ids")
            return first
        is_text = _is_distinct(first) and not (first.has_numbers() or first.has_truths())
        return first if is_text and heading(first.heading) not in CLASS_HEADINGS else None

    def _name_rows(self) -> list[str]:
        if self._id is None:
            stem = Path(self._document.source).name.partition(".")[0] or "row"
            return [f"{stem}_{number}" for number in range(1, len(self._lines) + 1)]
        lines: dict[str, int] = {}
        names, repeats = [], []
        for line, cell in zip(self._lines, self._id.cells, strict=True):
            if not cell:
                raise self._error(f"the row has no `{self._id.heading}`", line)
            names.append(name_of(cell))
            if (earlier := lines.setdefault(names[-1], line)) != line:
                repeats.append((f"the id `{cell[:40]}` is also in line {earlier}", line))
        if repeats:
            cause, line = repeats[0]
            if not self._layout.may_repeat:
                raise self._error(f"{cause}; a sheet has one row for each, and `|` separates several values", line)
            self._document.warnings.append(
                f"{self._document.place(line)}: {cause}. Rows with one id were read as one individual"
            )
        return names

    def fill(self, known: Surroundings) -> None:
        document = self._document
        label = next(iter(self._headed(LABEL_HEADINGS)), None)
        classes = self._headed(CLASS_HEADINGS) + [self._columns[each] for each in self._layout.classes]
        if label is not None:
            pairs = zip(self._individuals, label.cells, strict=True)
            document.labels.update((name, plain(cell)) for name, cell in pairs if cell not in NOTHING_SAID)
        if self._id is None:
            detail = f"{self._individuals[0]} to {self._individuals[-1]}"
            document.columns.append((Column(document.source, None, "id", len(self._lines), detail), []))
        others = [each for each in self._columns if each.heading and each not in (self._id, label, *classes)]
        interpreter = Interpreter(document, known, others, self._separator)
        said = []
        for column in self._columns:
            if column in (self._id, label):
                meaning = Meaning("id" if column is self._id else "label")
            elif column.heading:
                meaning = interpreter.classes(column) if column in classes else interpreter.meaning(column)
            else:
                if column.parts:
                    document.warnings.append(f"{document.place()}: left out column 1, which has no heading")
                continue
            cells = Counter(column.cells)
            filled = sum(rows for cell, rows in cells.items() if cell not in NOTHING_SAID)
            summary = Column(document.source, column.heading, meaning.reading, filled, meaning.detail)
            document.columns.append((summary, list(meaning.concepts.values())))
            if concepts := meaning.concepts:
                of_cell = {cell: [concepts[part] for part in parts_of(cell) if part in concepts] for cell in cells}
                said.append(map(of_cell.__getitem__, column.cells))
        interpreter.report()
        if empty := [f"`{each.name}`" for each, _ in document.columns if each.reading == "empty"]:
            document.warnings.append(
                f"{document.place()}: left out {count(len(empty), 'empty column')}: {listing(empty)}"
            )
        for individual, line, *row in zip(self._individuals, self._lines, *said, strict=True):
            axioms = [ClassAssertion(individual, concept) for cell in row for concept in cell]
            document.axioms += axioms
            document.lines += [line] * len(axioms)


def _is_total(cells: list[str]) -> bool:
    first, *rest = filter(None, cells)
    return heading(first) in ("total", "totals", "grandtotal", "sum") and bool(rest) and all(map(numeral, rest))


def _is_year(cell: str) -> bool:
    return len(cell) == 4 and cell.isdigit() and cell[:2] in ("19", "20")


def _is_distinct(column: Cells) -> bool:
    return len(column.parts) == len(column.cells) and all(cell in column.parts for cell in column.cells)
