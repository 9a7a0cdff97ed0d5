"""Collects the rows of an annotation file as a table."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from elasp.common.arrays import ints
from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.tables.building.statements import add_statements
from elasp.formats.tables.cells.cells import cell_name
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.document import table_name
from elasp.logic.columns import Table
from elasp.logic.names import Kind
from elasp.logic.ontology import Document


class Assertions:
    """Each row says `individual Type role some term`."""

    def __init__(self, source: str) -> None:
        self.document = Document(source)
        self.left_out: Counter[str] = Counter()
        self.individuals: dict[str, str] = {}
        self._subjects: list[str] = []
        self._roles: list[str] = []
        self._terms: list[str] = []
        self._lines: list[int] = []

    def individual(self, cell: str, label: str) -> str:
        name = self.individuals.get(cell)
        if name is None:
            name = self.individuals[cell] = cell_name(cell)
            self.document.names[Kind.INDIVIDUAL][name] = None
        if label and name not in self.document.labels:
            self.document.labels[name] = label
        return name

    def add(self, individual: str, role: str, term: str, line: int) -> None:
        self._subjects.append(individual)
        self._roles.append(role)
        self._terms.append(term)
        self._lines.append(line)

    def finish(self) -> Document:
        document = self.document
        if not self.individuals:
            raise InputError("the file has no data rows", document.source)
        subjects, terms = Texts.of(self._subjects), Texts.of(self._terms)
        # One whose rows were all left out is still among the file's individuals.
        silent = sorted(document.names[Kind.INDIVIDUAL].keys() - subjects.values)
        lines = ints(self._lines + [0] * len(silent))
        document.table = Table(table_name(document.source), self._subjects + silent, lines)
        for role, rows in Texts.of(self._roles).groups().items():
            add_statements(document, role, rows, subjects, terms)
        if self.left_out:
            reasons = " and ".join(f"{count(rows, 'row')} {why}" for why, rows in sorted(self.left_out.items()))
            document.warnings.append(f"{Path(document.source).name}: left out {reasons}")
        return document
