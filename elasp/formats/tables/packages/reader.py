"""Reads the resources of a Data Package, of version 1 or 2."""

from __future__ import annotations

import codecs
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from elasp.common.arrays import ints
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.building.assertion_table import AssertionTable
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Declaration, DeclaredColumn
from elasp.formats.tables.document import TableDocument, table_name
from elasp.formats.tables.packages import dialects, schemas
from elasp.formats.tables.packages.descriptor import Archive, Entry, Package, parse
from elasp.formats.tables.reader import read_cells
from elasp.formats.tables.rows import find_delimiter
from elasp.formats.tables.sources.grid import Grid
from elasp.formats.text import decode
from elasp.logic.ontology import Document

# Takes a file's name and content, as if it had been given alone.
ReadFile: TypeAlias = Callable[[str, bytes], Sequence[Document]]

DELIMITED = ("csv", "tsv", "tab", "psv")
WORKBOOKS = ("xlsx", "xlsm", "xls", "ods")
_TYPED = ("parquet", "pq", "sqlite", "sqlite3", "db", "json", "jsonl", "ndjson", "zip")


class _Found(NamedTuple):
    """The cells of a resource."""

    grid: Grid
    document: TableDocument
    separator: str = ""
    starts: list[int] | None = None
    # What a typed source says itself.
    declared: Declaration | None = None


def read_package(
    data: bytes, source: str, read_file: ReadFile, encoding: str, archive: tuple[Archive, str] | None = None
) -> list[TableDocument]:
    """The first document stands for the descriptor."""
    package = Package(source, encoding=encoding, archive=archive)
    resources = Entry(parse(data, source), package).entries("resources", "resource")
    for number, resource in enumerate(resources, 1):
        resource.values.setdefault("path", resource.values.get("url", []))
        resource.values.setdefault("name", table_name(next(iter(resource.texts("path")), f"table{number}")))
    if repeated := [name for name, times in Counter(each.text("name") for each in resources).items() if times > 1]:
        raise InputError(f"two resources are called `{repeated[0][:40]}`", source)
    tables = {each.text("name"): each.own(schemas.OWN_KEYS).text("table") or each.text("name") for each in resources}
    files = _Files(read_file)
    documents = [_Resource(each, files).read(tables) for each in resources if _is_table(each)]
    if not documents:
        raise InputError("the package has no resource that is a table", source)
    if others := [f"`{each.text('name')}`" for each in resources if not _is_table(each)]:
        words = f"left out {count(len(others), 'resource')} with no table: {listing(others)}"
        package.warnings.append(f"{package.place()}: {words}")
    package.warnings[:] = dict.fromkeys(package.warnings)
    package.archive = None
    return [package, *documents]


def format_of(path: str) -> str:
    return Path(path.lower().removesuffix(".gz")).suffix[1:]


def _format(resource: Entry) -> str:
    return resource.text("format").lower().lstrip(".") or format_of("".join(resource.texts("path")[:1]))


def _is_table(resource: Entry) -> bool:
    is_said = resource.text("type") == "table" or "tabular" in resource.text("profile") or "schema" in resource
    is_plain = _format(resource) in (*DELIMITED, *WORKBOOKS, *_TYPED) and _format(resource) not in ("json", "zip")
    return is_said or is_plain or "elasp" in resource or isinstance(resource.values.get("data"), list)


class _Files:
    """A database is read once for all its tables."""

    def __init__(self, read_file: ReadFile) -> None:
        self._read_file = read_file
        self._read: dict[str, list[TableDocument]] = {}

    def tables(self, source: str, data: bytes) -> list[TableDocument]:
        if source not in self._read:
            self._read[source] = [each for each in self._read_file(source, data) if isinstance(each, TableDocument)]
        return self._read[source]


class _Resource:
    def __init__(self, entry: Entry, files: _Files) -> None:
        self._entry, self._files = entry, files
        self._schema, self._dialect = entry.entry("schema"), dialects.dialect_of(entry)
        self._fields = self._schema.entries("fields", "field")
        self._names = list(map(schemas.name_of_field, self._fields))
        if "uniqueKeys" in self._schema or any(each.values.get("constraints") for each in self._fields):
            Entry({}, entry.package).warn("constraints are not checked; `frictionless validate` does that")

    def read(self, tables: Mapping[str, str]) -> TableDocument:
        dialect, own = self._dialect, self._entry.own(schemas.OWN_KEYS)
        nulls = (dialect.text("nullSequence"),) * ("nullSequence" in dialect)
        declared, found = schemas.declaration(self._entry, self._schema, nulls, tables), self._find()
        grid, document = found.grid, found.document
        document.is_described = True
        if own.flag("assertions", False):
            grid = dialects.without_comments(grid, dialect, found.starts)
            lists, is_turned = own.stated("lists"), own.stated("classesFirst")
            declared = Declaration(declared.name, has_assertions=True, has_lists=lists, is_turned=is_turned)
            return read_cells(grid, document, found.separator, declared)
        if not (self._fields or found.declared or any(key in dialect for key in dialects.ROW_KEYS)):
            return read_cells(grid, document, found.separator, replace(declared, is_plain=False))
        header, headings, body = dialects.split_header(grid, dialect, found.starts)
        with document.naming_part():
            names, columns = self._columns(headings, body, document)
        fields = dict(zip(self._names, self._fields, strict=True))
        for place, name in enumerate(names):
            if name in fields:
                columns[place] = schemas.spelled_out(columns[place], fields[name], declared.columns[name])
        names, columns, declared = schemas.with_namesakes_joined(names, columns, self._fields, declared)
        declared = _over(declared, found.declared, nulls, names)
        read_cells(dialects.headed(names, columns, body, min(header, default=0)), document, found.separator, declared)
        if isinstance(sheet := document.unfilled, Sheet):
            sheet.description.header_lines = header
            sheet.note_skipped(grid.lines)
        return document

    def _find(self) -> _Found:
        entry, form = self._entry, _format(self._entry)
        if "data" in entry:
            document, data = TableDocument(entry.package.source, part=entry.text("name")), entry.values["data"]
            if isinstance(data, str):
                return self._delimited(data.replace("\0", ""), document)
            return _Found(dialects.json_grid(data, self._dialect, self._names), document)
        if not (files := [entry.file(path) for path in entry.texts("path")]):
            raise entry.error("there is neither a `path` nor `data`")
        source, data = files[0]
        if form not in (*WORKBOOKS, *_TYPED):
            document = TableDocument(source)
            return self._delimited(self._text(files, document), document)
        if len(files) > 1:
            raise entry.error("only delimited text can be in several files")
        if form in WORKBOOKS:
            from elasp.formats.tables.sources.workbook import sheet_grid

            return _Found(*sheet_grid(data, source, self._sheet()))
        if form == "json" and "table" not in self._dialect:
            return _Found(dialects.json_grid(parse(data, source), self._dialect, self._names), TableDocument(source))
        return self._typed(source, data)

    def _sheet(self) -> str | int:
        dialect = self._dialect
        if "sheetName" in dialect or not isinstance(dialect.values.get("sheet", Stored()), Stored):
            return dialect.text("sheetName") or dialect.text("sheet")
        return (*dialect.numbers("sheetNumber"), *dialect.numbers("sheet"), 1)[0]

    def _text(self, files: list[tuple[str, bytes]], document: TableDocument) -> str:
        """Each of several files may repeat the header."""
        encoding = self._entry.text("encoding", self._entry.package.encoding)
        try:
            b"a\0\0\0".decode(encoding or "utf-8", "replace")
        except (LookupError, ValueError):
            raise self._entry.error(f"`{encoding[:40]}` is no known encoding") from None
        encoding = encoding and codecs.lookup(encoding).name
        first, *others = (decode(data, source, document.warnings, encoding) for source, data in files)
        header = (first.partition("\n")[0] + "\n") * self._dialect.flag("header", True)
        return "\n".join([first.rstrip("\n"), *(each.removeprefix(header).rstrip("\n") for each in others)])

    def _delimited(self, text: str, document: TableDocument) -> _Found:
        dialect = self._dialect
        usual = "," if len(self._fields) == 1 and _format(self._entry) != "tsv" else find_delimiter(text)
        separator = dialect.text("delimiter", usual)
        grid = dialects.delimited_grid(text, document.source, separator, dialect)
        counts_rows = max((*dialect.numbers("headerRows"), *dialect.numbers("commentRows"), 1)) > 1
        return _Found(grid, document, separator, dialects.row_starts(text, separator) if counts_rows else None)

    def _typed(self, source: str, data: bytes) -> _Found:
        held = [
            (each, own)
            for each in self._files.tables(source, data)
            if isinstance(own := each.unfilled, Sheet | AssertionTable)
        ]
        names = [own.declared.name or table_name(each.source) for each, own in held]
        wanted = self._dialect.text("table") or (names[0] if len(names) == 1 else self._entry.text("name"))
        if wanted not in names:
            raise self._entry.error(f"the dialect's `table` must be one with rows: {listing(names, 20) or 'none has'}")
        read, sheet = held[names.index(wanted)]
        if not isinstance(sheet, Sheet):
            raise self._entry.error(f"`{wanted}` is a table of assertions; unpack it")
        lines = sheet.columns[0].lines
        body = Grid([], lines, lines)
        grid = dialects.headed(
            [each.heading for each in sheet.columns], [each.texts for each in sheet.columns], body, 0
        )
        columns = {e.heading: DeclaredColumn(e.declared, e.separator, tuple(e.missing)) for e in sheet.columns}
        document = TableDocument(read.source, part=read.part, gaps=list(read.gaps))
        return _Found(grid, document, declared=replace(sheet.declared, columns=columns))

    def _columns(self, headings: list[str], body: Grid, document: TableDocument) -> tuple[list[str], list[Texts]]:
        """The name of each column that is read, and its cells."""
        names, source = self._names, document.source
        while headings and not headings[-1]:
            headings = headings[:-1]
        match = self._schema.choice("fieldsMatch", ("equal", "subset", "superset", "partial"), "exact")
        if not names:
            names = headings or [f"field{number}" for number in range(1, len(body.columns) + 1)]
        elif headings and (match != "exact" or set(names) <= set(headings)):
            lacking = [f"`{each}`" for each in names if each not in headings]
            if lacking and match in ("equal", "subset"):
                raise InputError(f"the header lacks {listing(lacking)}, which the schema has", source)
            if (more := [f"`{each}`" for each in headings if each not in names]) and match not in ("subset", "partial"):
                self._entry.warn(f"the schema lacks {listing(more)}, so the types there were guessed")
            names = headings
        elif headings and len(headings) != len(names):
            cause = f"the header has {count(len(headings), 'cell')}, and the schema {count(len(names), 'field')}"
            raise InputError(f"{cause}; correct `fields`, or the dialect's `headerRows` or `delimiter`", source)
        elif other := next(
            ((a, b) for a, b in zip(headings, names, strict=False) if a and a.lower() != b.lower()), None
        ):
            self._entry.warn(f"the column `{other[0][:40]}` was read as the field in its place, `{other[1]}`")
        is_misshapen = body.lengths > len(names)
        for row in ints(np.flatnonzero(is_misshapen)[:1]):
            cause = f"the row has {body.lengths[row]} cells, and the table {count(len(names), 'column')}"
            raise InputError(cause, source, int(body.lines[row]))
        if len(short := body.lines[body.widths < len(names)]):
            words = f"the last cells of {count(len(short), 'short row')} were read as empty"
            document.warnings.append(f"{document.place(int(short[0]))}: {words}")
        return list(names), [body.column(place) for place in range(len(names))]


def _over(declared: Declaration, own: Declaration | None, nulls: tuple[str, ...], names: list[str]) -> Declaration:
    """What the package leaves open is as a typed source says."""
    columns = dict(declared.columns)
    if own is None:
        return replace(declared, columns={name: DeclaredColumn(missing=nulls or None) for name in names} | columns)
    for name, inner in own.columns.items():
        outer = columns.get(name, inner)
        # Its lists and its numbers are no text that a notation could apply to.
        columns[name] = replace(outer, field=outer.field or inner.field, separator=inner.separator or outer.separator)
    if not declared.guesses_links:
        return replace(declared, columns=columns)
    taken = {each.columns for each in declared.links}
    return replace(
        declared,
        columns=columns,
        key=own.key if declared.key is None else declared.key,
        links=(*declared.links, *(each for each in own.links if each.columns not in taken)),
        owns_numbered_ids=own.owns_numbered_ids,
    )
