"""Reads GO's annotation files: GAF 2.x, and GPAD 1.1 and 2.0."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.formats.annotations.evidence import EvidenceFilter
from elasp.formats.annotations.reader import (
    AnnotationReader,
    BadRowError,
    Layout,
    Statement,
    aspect_role,
    check_id,
    shown,
    too_short,
)
from elasp.formats.annotations.relations import IRIS, is_negated, relations_in
from elasp.formats.tables.rows import heading
from elasp.logic.ontology import Document

_ROLES = {"P": IRIS["involved_in"], "F": IRIS["enables"], "C": IRIS["located_in"]}
_KNOWN_RELATIONS = frozenset(IRIS.values())
_GAF_COLUMNS = 13
_GPAD_COLUMNS = 6


def read_gaf(text: str, source: str, without_evidence: EvidenceFilter) -> Document:
    return _GafReader(source, without_evidence).read(text)


def read_gpad(text: str, source: str, without_evidence: EvidenceFilter) -> Document:
    return _GpadReader(source, without_evidence).read(text)


class _GoReader(AnnotationReader):
    def __init__(self, source: str, without_evidence: EvidenceFilter) -> None:
        super().__init__(source, without_evidence)
        self._qualifiers: dict[str, tuple[bool, list[str]]] = {}
        self._unknown: Counter[str] = Counter()
        self._first_unknown = 0

    def read(self, text: str) -> Document:
        document = super().read(text)
        if unknown := self._unknown:
            document.warnings.append(
                f"{Path(self.source).name}:{self._first_unknown}: {count(len(unknown), 'unknown relation')} in "
                f"{count(unknown.total(), 'row')}, kept as written: {listing([shown(each) for each in unknown])}"
            )
        return document

    def _product(self, database: str, identifier: str) -> str:
        if not (database and identifier):
            raise BadRowError("it names no database or no object id")
        # MGI and a few others repeat their prefix in the id.
        product = identifier if identifier.startswith(database + ":") else f"{database}:{identifier}"
        if product not in self.assertions.individuals:
            check_id(product, "object id")
        return product

    def _add(
        self, product: str, symbol: str, qualifier: str, default: str, term: str, evidence: str, line: int
    ) -> Statement | None:
        self.check_term(term)
        if qualifier not in self._qualifiers:
            if qualifier:
                check_id(" ".join(qualifier.split()), "relation")
            self._qualifiers[qualifier] = is_negated(qualifier), list(relations_in(qualifier))
        negated, relations = self._qualifiers[qualifier]
        if not (negated or relations or default):
            raise BadRowError("it names no relation")
        individual = self.assertions.individual(product, symbol)
        if negated:
            self.assertions.left_out["with NOT"] += 1
            return None
        if self.leaves_out(evidence):
            return None
        relations = relations or [default]
        if len(relations) == 1 and relations[0] in _KNOWN_RELATIONS:
            return self.state(individual, relations[0], term, line)
        for relation in relations:
            if relation not in _KNOWN_RELATIONS:
                self._unknown[relation] += 1
                self._first_unknown = self._first_unknown or line
            self.assertions.add(individual, relation, term, line)
        return None


class _GafReader(_GoReader):
    layout = Layout(_GAF_COLUMNS, individual=(1, 2), role=(3, 8), term=4)

    def read_row(self, cells: list[str], line: int) -> Statement | None:
        if len(cells) < _GAF_COLUMNS:
            raise too_short(cells, _GAF_COLUMNS)
        database, identifier, symbol, qualifier, term, _, evidence, _, aspect = cells[:9]
        if database.startswith(("!", "#")) or (len(aspect) > 1 and heading(aspect) == "aspect"):
            return None
        return self._add(
            self._product(database, identifier), symbol, qualifier, aspect_role(_ROLES, aspect), term, evidence, line
        )


class _GpadReader(_GoReader):
    layout = Layout(_GPAD_COLUMNS, individual=(1,), role=(2,), term=3)

    def read_row(self, cells: list[str], line: int) -> Statement | None:
        if len(cells) < _GPAD_COLUMNS:
            raise too_short(cells, _GPAD_COLUMNS)
        first, second, qualifier, term = cells[:4]
        if first.startswith(("!", "#")) or (":" not in term and heading(term) in ("goid", "ontologyclassid")):
            return None
        # Version 2 has the whole id in the first column, and the negation in the second.
        database, is_version_2, identifier = first.partition(":")
        if not is_version_2:
            identifier = second
        elif second.upper() == "NOT":
            qualifier = "NOT"
        elif second:
            raise BadRowError(f"its negation is {shown(second)}, and not NOT or empty")
        return self._add(self._product(database, identifier), "", qualifier, "", term, cells[5], line)
