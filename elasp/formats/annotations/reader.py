"""What the readers of annotation files share: a bad row is skipped and counted, and the others are read."""

from __future__ import annotations

import operator
import re
from abc import ABC, abstractmethod
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from elasp.common.wording import count, listing, printable
from elasp.errors import InputError
from elasp.formats.annotations.assertions import Assertions
from elasp.formats.annotations.evidence import EvidenceFilter
from elasp.formats.tables.rows import annotation_sample, split_rows, trimmed
from elasp.logic.ontology import Document

_TERM = re.compile(r"\w+:[\w./#:-]+")
_ANY_ID = re.compile(r"[A-Za-z]:\d")
_SHOWN_ROWS = 3


class BadRowError(Exception):
    """Holds the cause."""


class Statement(NamedTuple):
    individual: str
    role: str
    term: str


class Layout(NamedTuple):
    """The columns that settle each part of a statement, whatever the others hold. The individual has the first too."""

    width: int
    individual: tuple[int, ...]
    role: tuple[int, ...]
    term: int


class AnnotationReader(ABC):
    # A header may replace it.
    layout: Layout

    def __init__(self, source: str, without_evidence: EvidenceFilter) -> None:
        self.source = source
        self.without_evidence = without_evidence
        self._evidence_rows: Counter[str] = Counter()
        self.assertions = Assertions(source)
        self._terms: set[str] = set()

    @abstractmethod
    def read_row(self, cells: list[str], line: int) -> Statement | None:
        """Gives the statement where adding that was all it did. It adds nothing where it raises `BadRowError`."""

    def _read_rows(self, text: str) -> list[tuple[int, str]]:
        """Gives the bad ones. Most rows only combine parts that earlier rows had, and so need no checks."""
        bad: list[tuple[int, str]] = []
        rows, add = split_rows(text, self.source, annotation_sample(text)[1]), self.assertions.add
        while True:
            width, individual_columns, role_columns, term_column = layout = self.layout
            individual_of, role_of = operator.itemgetter(0, *individual_columns), operator.itemgetter(*role_columns)
            individuals: dict[object, str] = {}
            roles: dict[object, str] = {}
            terms: dict[str, str] = {}
            for line, cells in rows:
                if (
                    len(cells) >= width
                    and (term := terms.get(cells[term_column]))
                    and (individual := individuals.get(individual_of(cells)))
                    and (role := roles.get(role_of(cells)))
                ):
                    add(individual, role, term, line)
                elif found := self._checked(trimmed(cells), line, bad):
                    individuals[individual_of(cells)], roles[role_of(cells)], terms[cells[term_column]] = found
                elif self.layout is not layout:
                    break
            else:
                return bad

    def _checked(self, cells: list[str], line: int, bad: list[tuple[int, str]]) -> Statement | None:
        try:
            statement = self.read_row(cells, line) if cells else None
        except BadRowError as error:
            if not cells[0].startswith(("!", "#")) and not self._is_title(cells):
                bad.append((line, str(error)))
            return None
        # A filter counts every row.
        return None if self.without_evidence else statement

    def read(self, text: str) -> Document:
        bad = self._read_rows(text)
        if bad and not self.assertions.individuals:
            raise InputError(f"no row can be read: {bad[0][1]}", self.source, bad[0][0])
        document = self.assertions.finish()
        if bad:
            places = listing([f"line {line} ({cause})" for line, cause in bad], _SHOWN_ROWS)
            document.gaps.append(f"{Path(self.source).name}: skipped {count(len(bad), 'bad row')}: {places}")
        for warning in self.without_evidence.warnings(self._evidence_rows):
            document.warnings.append(f"{Path(self.source).name}: {warning}")
        return document

    def state(self, individual: str, role: str, term: str, line: int) -> Statement:
        self.assertions.add(individual, role, term, line)
        return Statement(individual, role, term)

    def leaves_out(self, evidence: str) -> bool:
        """Whether a row with this evidence is unwanted. If so, it is counted."""
        if not self.without_evidence:
            return False
        self._evidence_rows[evidence] += 1
        if unwanted_as := self.without_evidence.verdict(evidence).unwanted_as:
            self.assertions.left_out[f"with the evidence {unwanted_as[0]}"] += 1
        return bool(unwanted_as)

    def _is_title(self, cells: list[str]) -> bool:
        is_narrow = sum(map(bool, cells)) <= 2
        return is_narrow and not self.assertions.individuals and not any(map(_ANY_ID.search, cells))

    def check_term(self, term: str) -> None:
        if term not in self._terms:
            if not _TERM.fullmatch(term):
                raise BadRowError(f"{shown(term)} is not a term id" if term else "it names no term")
            self._terms.add(term)


def shown(cell: str) -> str:
    return f"`{printable(cell[:60])}`"


def check_id(identifier: str, noun: str) -> None:
    if not identifier:
        raise BadRowError(f"it names no {noun}")
    if not identifier.isprintable():
        raise BadRowError(f"its {noun} holds a control character")


def too_short(cells: list[str], width: int) -> BadRowError:
    return BadRowError(f"it has {count(len(cells), 'column')} and needs at least {width}; is it cut off?")


def aspect_role(roles: dict[str, str], aspect: str) -> str:
    role = roles.get(aspect.upper())
    if role is None:
        raise BadRowError(f"its aspect is {shown(aspect)}, and not one of {', '.join(roles)}")
    return role
