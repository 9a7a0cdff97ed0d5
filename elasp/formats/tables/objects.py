"""Decides which objects in tables and sheets are individuals. The others stay classes."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator
from typing import TypeAlias

from elasp.common.wording import count
from elasp.formats.tables.document import TableDocument, is_sheet
from elasp.logic.axioms import Axiom, ClassAssertion, RoleAssertion
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind, local_name
from elasp.logic.ontology import Document

# Whether a document's name is of that kind in one of the other documents.
IsDeclared: TypeAlias = Callable[[Document, Kind, str, list[Document]], bool]


def find_individual_objects(documents: list[Document], is_declared: IsDeclared) -> None:
    """An object is an individual if it is one elsewhere. In a table, so is a new one whose role leads to some."""
    tables = [each for each in documents if isinstance(each, TableDocument)]
    ontologies = [each for each in documents if not each.naming.has_rows]
    stated = [{each.concept for each in table.axioms if isinstance(each, ClassAssertion)} for table in tables]
    types = set().union(*stated)
    for table, concepts in zip(tables, stated, strict=True):
        links = {each for each in concepts if isinstance(each, Some)}
        classed = {k for k in links if k.filler in types or is_declared(table, Kind.CLASS, str(k.filler), ontologies)}
        found = {k for k in links - classed if is_declared(table, Kind.INDIVIDUAL, str(k.filler), documents)}
        if not is_sheet(table):
            roles = {link.role for link in found} | set(_roles_between_individuals(ontologies))
            roles -= {link.role for link in classed}
            found |= {link for link in links - classed if link.role in roles}
        if found:
            _make_individuals(table, found, {link.filler for link in links - found})


def _make_individuals(table: TableDocument, links: set[Some], still_classes: set[Concept]) -> None:
    def decided(row: Axiom) -> Axiom:
        if isinstance(row, ClassAssertion) and isinstance(row.concept, Some) and row.concept in links:
            return RoleAssertion(row.individual, row.concept.role, str(row.concept.filler))
        return row

    table.axioms = list(map(decided, table.axioms))
    for name in sorted({str(link.filler) for link in links}):
        table.names[Kind.INDIVIDUAL][name] = None
        if name not in still_classes:
            del table.names[Kind.CLASS][name], table.term_rows[name]
    for index, (column, concepts) in enumerate(table.columns):
        found = sum(each in links for each in concepts)
        if found and found == len(concepts):
            table.columns[index] = dataclasses.replace(column, reading="individuals"), concepts
        elif found:
            detail = f"{column.detail}; with {count(found, 'individual')}"
            table.columns[index] = dataclasses.replace(column, detail=detail), concepts


def _roles_between_individuals(ontologies: list[Document]) -> Iterator[str]:
    for document in ontologies:
        for axiom in document.axioms:
            if isinstance(axiom, RoleAssertion):
                yield from (axiom.role, local_name(axiom.role))
