"""Turns the rows of an annotation file or a table into assertions."""

from __future__ import annotations

import unicodedata
from collections import Counter
from pathlib import Path

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.logic.axioms import ClassAssertion
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind, expand, from_iri, is_iri
from elasp.logic.ontology import Document


class Assertions:
    """Collects each distinct `individual Type role some term` once."""

    def __init__(self, source: str) -> None:
        self.document = Document(source)
        self.left_out: Counter[str] = Counter()
        self._seen: set[tuple[str, str, str]] = set()
        self.individuals: dict[str, str] = {}
        self._concepts: dict[tuple[str, str], Concept] = {}
        self._terms: list[str] = []

    def individual(self, cell: str, label: str) -> str:
        name = self.individuals.get(cell)
        if name is None:
            name = self.individuals[cell] = cell_name(cell)
            self.document.names[Kind.INDIVIDUAL][name] = None
        if label and name not in self.document.labels:
            self.document.labels[name] = label
        return name

    def add(self, individual: str, role: str, term: str, line: int) -> None:
        """With no role, the term is the individual's class."""
        self._terms.append(term)
        if (individual, role, term) in self._seen:
            return
        self._seen.add((individual, role, term))
        concept = self._concepts.get((role, term))
        if concept is None:
            concept = name = cell_name(term)
            self.document.names[Kind.CLASS][name] = None
            if role:
                self.document.names[Kind.ROLE][cell_name(role)] = None
                concept = Some(cell_name(role), name)
            self._concepts[role, term] = concept
        self.document.add(ClassAssertion(individual, concept), line)

    def finish(self) -> Document:
        document = self.document
        if not self.individuals:
            raise InputError("the file has no data rows", document.source)
        for term, rows in Counter(self._terms).items():
            name = cell_name(term)
            document.term_rows[name] = document.term_rows.get(name, 0) + rows
        if self.left_out:
            reasons = " and ".join(f"{count(rows, 'row')} {why}" for why, rows in sorted(self.left_out.items()))
            document.warnings.append(f"{Path(document.source).name}: left out {reasons}")
        return document


def cell_name(cell: str) -> str:
    """An accent may be stored with its letter or after it. Only in an IRI does that make another name."""
    name = from_iri(cell[1:-1]) if len(cell) > 2 and cell[0] + cell[-1] in ("<>", "''") else expand(cell)
    return name if name.isascii() or is_iri(name) else unicodedata.normalize("NFC", name)
