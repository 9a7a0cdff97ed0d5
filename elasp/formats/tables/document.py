"""A table or a sheet as a document. What its cells mean depends on the other files, so its columns come last."""

from __future__ import annotations

import contextlib
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol, TypeGuard

from elasp import results
from elasp.common.arrays import Ints
from elasp.errors import InputError
from elasp.formats.tables.sources.grid import Grid
from elasp.logic.columns import Column
from elasp.logic.ontology import Document, Naming


@dataclass
class Surroundings:
    """What the other files and the user say of a name, under each spelling that a cell may use for it."""

    # Each with the datatype of its range, or with "".
    data_properties: dict[str, str] = field(default_factory=dict)
    roles: set[str] = field(default_factory=set)
    # The names of classes and individuals that look like numbers.
    numeral_names: set[str] = field(default_factory=set)
    # The names of the classes, for each ontology.
    classes: list[Container[str]] = field(default_factory=list)
    # The values of ordered columns, least first.
    orders: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


class Unfilled(Protocol):
    """Cells that wait for the other files."""

    @property
    def headings(self) -> list[str]: ...

    def fill(self, known: Surroundings) -> None: ...


@dataclass
class TableDocument(Document):
    naming: Naming = Naming.TABLE
    # It is let go once it has filled the table.
    unfilled: Unfilled | None = None
    # How a sheet's columns were read, each with what it became. A table of assertions has none.
    columns: list[tuple[results.Column, list[Column]]] = field(default_factory=list)
    links: list[results.Link] = field(default_factory=list)
    # By heading: the rows that say no, which makes no assertion, and the unit of the numbers.
    noes: dict[str, Ints] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    # Whether its rows are known by a whole-number key that belongs to it.
    owns_ids: bool = False
    # The sheet or table that it is, in a file that may hold several.
    part: str = ""
    # Each row's label, or "", from a column that stays one. No cell names a row by it, so it waits for linking.
    titles: list[str] = field(default_factory=list)
    # Where its header and its rows were found, if it is a sheet.
    summary: results.Table | None = None
    # Whether it comes from a Data Package, and the files that were opened for it if it is the descriptor.
    is_described: bool = False
    dependencies: list[str] = field(default_factory=list)
    # What it was read from. Once the table is filled, the grid and the cells are kept only on request.
    separator: str = ""
    # The year from which a workbook counts its days.
    epoch: int | None = None
    grid: Grid | None = None
    keeps_cells: bool = False
    filled: Unfilled | None = None
    # Those of its warnings that are about no guess.
    facts: set[str] = field(default_factory=set)

    def note_fact(self, warning: str) -> None:
        self.warnings.append(warning)
        self.facts.add(warning)

    def label_by_titles(self) -> None:
        rows = zip(self.table.individuals if self.table else (), self.titles, strict=False)
        self.labels = {name: title for name, title in rows if title} | self.labels
        self.titles = []

    @property
    def cited(self) -> str:
        return self.source + f"[{self.part}]" * bool(self.part)

    def place(self, line: int | None = None) -> str:
        return Path(self.source).name + f"[{self.part}]" * bool(self.part) + (f":{line}" if line else "")

    @contextlib.contextmanager
    def naming_part(self) -> Iterator[None]:
        """An error that is raised within says which table of the file it is about."""
        try:
            yield
        except InputError as error:
            if not self.part:
                raise
            raise InputError(f"in `{self.part}`, {error.cause}", self.source, error.line) from None


def table_name(source: str) -> str:
    return Path(source).name.partition(".")[0] or "row"


def is_sheet(document: Document) -> TypeGuard[TableDocument]:
    return isinstance(document, TableDocument) and bool(document.columns)
