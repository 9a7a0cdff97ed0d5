"""A table or a sheet as a document. What its cells mean depends on the other files, so its axioms come last."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeGuard

from elasp.logic.concepts import Concept
from elasp.logic.ontology import Document, Naming
from elasp.results import Column


@dataclass
class Surroundings:
    """What the other files say of a name, under each spelling that a cell may use for it."""

    # Each with the datatype of its range, or with "".
    data_properties: dict[str, str] = field(default_factory=dict)
    roles: set[str] = field(default_factory=set)
    # The names of classes and individuals that look like numbers.
    numeral_names: set[str] = field(default_factory=set)


@dataclass
class TableDocument(Document):
    naming: Naming = Naming.TABLE
    # Adds the axioms. It is called once, and then let go together with the rows.
    fill: Callable[[Surroundings], None] | None = None
    # How a sheet's columns were read, each with its distinct concepts. A table of assertions has none.
    columns: list[tuple[Column, list[Concept]]] = field(default_factory=list)

    def place(self, line: int | None = None) -> str:
        return Path(self.source).name + (f":{line}" if line else "")


def is_sheet(document: Document) -> TypeGuard[TableDocument]:
    return isinstance(document, TableDocument) and bool(document.columns)
