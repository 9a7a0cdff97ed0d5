"""Decides which objects in tables and sheets are individuals. The others stay classes."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Protocol

from elasp import results
from elasp.common.arrays import Flags
from elasp.common.wording import count
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.document import TableDocument, is_sheet
from elasp.formats.tables.guesses.links import NEARLY_ALL
from elasp.logic.axioms import RoleAssertion
from elasp.logic.columns import Column, Says
from elasp.logic.names import Kind, local_name
from elasp.logic.ontology import Document

_FEW = 0.2


class Declared(Protocol):
    def __call__(self, document: Document, kind: Kind, names: list[str], among: list[Document]) -> dict[str, list[str]]:
        """Those of a document's names that are of that kind in one of the others, with what they may stand for."""


def find_individual_objects(documents: list[Document], declared: Declared) -> None:
    """An object is an individual if it is one elsewhere. In a table, so is a new one whose role leads to some."""
    tables = [each for each in documents if isinstance(each, TableDocument)]
    ontologies = [each for each in documents if not each.naming.has_rows]
    types = {name for table in tables for each in _columns(table, Says.TYPE) for name in each.objects}
    sheets = list(filter(is_sheet, documents))
    for table in tables:
        settled = {id(each) for summary, own in table.columns if summary.reading == "individuals" for each in own}
        columns = [each for each in _columns(table, Says.SOME) if id(each) not in settled]
        found: list[dict[str, list[str]]] = []
        classed_roles = set()
        for column in columns:
            classed = types.intersection(column.objects).union(declared(table, Kind.CLASS, column.objects, ontologies))
            others = [name for name in column.objects if name not in classed]
            named = _without_namesakes(declared(table, Kind.INDIVIDUAL, others, documents), column, sheets)
            found.append(_without_chance_matches(named, column, table) if is_sheet(table) else named)
            if classed:
                classed_roles.add(column.property)
        if not is_sheet(table):
            roles = {each.property for each, own in zip(columns, found, strict=True) if own}
            roles = roles.union(_roles_between_individuals(ontologies)) - classed_roles
            for column, own in zip(columns, found, strict=True):
                own.update((name, [name]) for name in (column.objects if column.property in roles else ()))
        for column, own in zip(columns, found, strict=True):
            if own:
                _summarise(table, column, own, sheets)
                _make_individuals(table, column, own)
        _forget_classes(table, {name for own in found for name in own})


def _columns(document: Document, says: Says) -> list[Column]:
    return [each for each in document.table.columns if each.says is says] if document.table else []


def _without_namesakes(
    found: dict[str, list[str]], column: Column, sheets: list[TableDocument]
) -> dict[str, list[str]]:
    """Where keys do the linking, an album may be called like a track and mean none. A column of such labels does."""
    keyed = [each.labels for each in sheets if each.owns_ids and each.labels]
    labelled = {
        name for name, meant in found.items() if name not in meant and any(meant[0] in labels for labels in keyed)
    }
    if len(found) >= NEARLY_ALL * len(column.objects) and all(len(found[name]) == 1 for name in labelled):
        return found
    return {name: meant for name, meant in found.items() if name not in labelled}


def _without_chance_matches(found: dict[str, list[str]], column: Column, sheet: TableDocument) -> dict[str, list[str]]:
    """Where few cells name an individual, a label does so by chance. So does the id of the cell's own row."""
    if not found or len(found) >= _FEW * len(column.objects):
        return found
    assert sheet.table is not None
    texts, rows = Texts(column.objects, column.codes), sheet.table.individuals
    is_found = texts.where(found.__contains__)
    if is_found.mean() >= _FEW:
        return found
    cells = zip(texts.take(is_found).cells(), column.rows[is_found].tolist(), strict=True)
    of_others = {name for name, row in cells if name != rows[row]}
    return {name: meant for name, meant in found.items() if name in of_others and _is_id(name, meant)}


def _is_id(name: str, meant: list[str]) -> bool:
    return any(name in (each, local_name(each)) for each in meant)


def _part(column: Column, is_chosen: Flags) -> Column:
    texts = Texts(column.objects, column.codes[is_chosen]).compact()
    return dataclasses.replace(column, objects=texts.values, rows=column.rows[is_chosen], codes=texts.codes)


def _make_individuals(table: TableDocument, column: Column, names: dict[str, list[str]]) -> None:
    assert table.table is not None
    table.names[Kind.INDIVIDUAL].update(dict.fromkeys(sorted(names)))
    if len(names) == len(column.objects):
        column.says = Says.LINK
        return
    is_link = Texts(column.objects, column.codes).where(names.__contains__)
    links, rest = dataclasses.replace(_part(column, is_link), says=Says.LINK), _part(column, ~is_link)
    column.objects, column.rows, column.codes = rest.objects, rest.rows, rest.codes
    columns = table.table.columns
    columns.insert(next(place for place, each in enumerate(columns) if each is column), links)


def _forget_classes(table: TableDocument, names: set[str]) -> None:
    for column in _columns(table, Says.SOME) + _columns(table, Says.TYPE) if names else ():
        names.difference_update(column.objects)
    for name in names:
        del table.names[Kind.CLASS][name], table.term_rows[name]


def _summarise(table: TableDocument, column: Column, found: dict[str, list[str]], sheets: list[TableDocument]) -> None:
    assert table.table is not None
    for index, (summary, own) in enumerate(table.columns):
        if not any(each is column for each in own):
            continue
        if len(found) == len(column.objects):
            summary = dataclasses.replace(summary, reading="individuals")
        else:
            summary = dataclasses.replace(summary, detail=f"{summary.detail}; with {count(len(found), 'individual')}")
        table.columns[index] = summary, own
        cells = dict(zip(column.objects, Texts(column.objects, column.codes).counts(), strict=True))
        strays = len(column.rows) - sum(map(cells.__getitem__, found))
        for target in (each.table for each in sheets if each.table):
            rows = {meant[0] for meant in found.values()}.intersection(target.individuals)
            if linked := sum(cells[name] for name, meant in found.items() if meant[0] in rows):
                heading = summary.name or ""
                table.links.append(results.Link(table.source, table.table.name, heading, target.name, linked, strays))


def _roles_between_individuals(ontologies: list[Document]) -> Iterator[str]:
    for document in ontologies:
        for axiom in document.axioms:
            if isinstance(axiom, RoleAssertion):
                yield from (axiom.role, local_name(axiom.role))
