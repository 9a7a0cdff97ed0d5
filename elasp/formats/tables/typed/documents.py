"""Makes a grid and a declaration of records. The objects in a column become a table that it links to."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Ints, first_of_each, ints, numbered, offsets, refined
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.cells.cells import CLASS_HEADINGS, LABEL_HEADINGS, Cells
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import NOTHING_DECLARED, Declaration, DeclaredColumn, DeclaredLink
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.guesses.keys import spellings_of
from elasp.formats.tables.reader import read_cells
from elasp.formats.tables.rows import heading
from elasp.formats.tables.sources.grid import Grid
from elasp.formats.tables.typed import scalars
from elasp.formats.tables.typed.records import NUMBERS, TEXT, Records, Values, check_tables

_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?")


class _Column(NamedTuple):
    heading: str
    # One for each row.
    texts: Texts
    declared: DeclaredColumn
    # The table of its objects.
    target: str = ""

    @property
    def is_simple(self) -> bool:
        return not (self.target or self.declared.separator)

    def tells_rows_apart(self) -> bool:
        texts = self.texts.compact()
        return self.is_simple and len(texts.values) == len(texts) and "" not in texts.values


@contextlib.contextmanager
def located(source: str, part: str = "") -> Iterator[None]:
    """Gives an error that has no place this file, and the table in it."""
    try:
        yield
    except InputError as error:
        if error.source:
            raise
        raise InputError(f"in `{part}`, " * bool(part) + error.cause, source, error.line) from None


def documents_of(
    records: Records,
    source: str,
    name: str,
    part: str = "",
    declared: Declaration = NOTHING_DECLARED,
    lines: Ints | None = None,
) -> list[TableDocument]:
    """The table, and then those of its objects. Without `lines`, rows are cited by their numbers."""
    lines = np.arange(1, records.length + 1, dtype=np.int32) if lines is None else lines
    document, tables = TableDocument(source, part=part), _Tables(source, name)
    document.warnings += [f"{document.place()}: {each}" for each in records.notes]
    with located(source, part):
        columns = tables.columns(records, name, lines, document)
    if not columns and records.length:
        document.note_fact(f"{document.place()}: the table has no columns")
        return [document]
    # Only a column with one value in each row can name the rows.
    if columns and not columns[0].is_simple:
        columns.sort(key=lambda each: not each.is_simple)
    if index := _index_key(records, columns, name):
        declared = replace(declared, key=index, owns_numbered_ids=heading(index[0]) != "id")
    declared = replace(declared, name=name, key=_key(columns, declared, document))
    if any(heading(each.heading) in (*LABEL_HEADINGS, "title") and not each.is_simple for each in columns):
        labels = (each.heading for each in columns if heading(each.heading) in LABEL_HEADINGS and each.is_simple)
        declared = replace(declared, label=next(labels, ""))
    return [_read(columns, lines, document, declared), *tables.nested]


def _index_key(records: Records, columns: list[_Column], table: str) -> tuple[str, ...]:
    """A named index without repeats. It yields to a column of ids, as that is what other tables refer to."""
    titles = list(map(_title, records.index))
    index = [each for title in titles for each in columns if each.heading == title]
    ids = {"id", *(name + "id" for name in spellings_of(table))}
    if any(heading(each.heading) in ids and each.heading not in titles and each.tells_rows_apart() for each in columns):
        return ()
    if len(index) != len(titles) or not all(each.is_simple and each.texts.where(bool).all() for each in index):
        return ()
    distinct = set(zip(*(each.texts.codes.tolist() for each in index), strict=True))
    return tuple(titles) if len(distinct) == records.length else ()


def _title(written: str) -> str:
    return " ".join(scalars.texts([written])[0].split())


def _key(columns: list[_Column], declared: Declaration, document: TableDocument) -> tuple[str, ...] | None:
    """A sheet with a faulty key is refused. These sources are not so easily mended, so their rows are numbered."""
    if declared.key:
        key = [each for each in columns if each.heading in declared.key]
        is_filled = all(each.texts.where(bool).all() for each in key)
        if is_filled and (len(key) > 1 or key[0].tells_rows_apart()):
            return declared.key
    else:
        key = [each for each in columns if heading(each.heading) == "id"][:1]
        if not key or key[0].tells_rows_apart():
            return None if columns and columns[0].is_simple else ()
    names = listing([f"`{each.heading}`" for each in key])
    document.note_fact(f"{document.place()}: numbered the rows, as not each has its own {names}")
    return ()


def _read(columns: list[_Column], lines: Ints, document: TableDocument, declared: Declaration) -> TableDocument:
    links = tuple(DeclaredLink((each.heading,), each.target) for each in columns if each.target)
    said = {each.heading: each.declared for each in columns}
    declared = replace(declared, is_plain=True, columns=said, links=declared.links + links)
    if any(heading(each.heading) in CLASS_HEADINGS and each.target for each in columns):
        declared = replace(declared, classes=())
    texts = [Texts.of([each.heading]) + each.texts for each in columns]
    grid = Grid(texts, ints(np.append(0, lines)), np.full(len(lines) + 1, len(columns), np.int32))
    return read_cells(grid, document, declared=declared)


class _Tables:
    """Gathers the tables of the objects within one table."""

    def __init__(self, source: str, name: str) -> None:
        self._source = source
        self._names = {name}
        self.nested: list[TableDocument] = []

    def columns(self, records: Records, name: str, lines: Ints, document: TableDocument) -> list[_Column]:
        columns: list[_Column] = []
        blobs = []
        has_numbers = any(values.field == NUMBERS for _, values in records.columns)
        for written, values in records.columns:
            title, target = _title(written), ""
            # Only a first column can do without a heading.
            title = title or "_" * bool(columns)
            if values.blobs:
                blobs.append(f"{count(values.blobs, 'binary value')} in `{title}`")
                if not values.nested and not values.texts.where(bool).any():
                    continue
            if values.nested and values.nested[0].columns and values.nested[0].length:
                target = self._new_name(name, title)
                values = self._linked(values, target, lines)
                said = DeclaredColumn(TEXT, "", ())
            else:
                said = _declared(values, records.has_schema, has_numbers)
            texts = values.texts
            if values.rows is not None:
                texts, separator = _lists(values.texts, values.rows, records.length)
                said = replace(said, separator=separator)
            columns.append(_Column(title, texts, said, target))
        if blobs:
            document.note_fact(f"{document.place()}: left out {listing(blobs)}")
        return columns

    def _new_name(self, table: str, column: str) -> str:
        name = re.sub(r"\W+", "_", f"{table}_{column}")
        while name in self._names:
            name += "_"
        self._names.add(name)
        check_tables(len(self._names))
        return name

    def _linked(self, values: Values, name: str, lines: Ints) -> Values:
        """With the id of each object in its place. Equal objects are one row of their table."""
        assert values.nested
        records, owners = values.nested
        document, place = TableDocument(self._source, part=name), len(self.nested)
        columns = self.columns(records, name, lines[owners], document)
        groups = np.zeros(records.length, np.int32)
        for column in columns:
            groups = numbered(groups * np.int64(len(column.texts.values)) + column.texts.codes)[1]
        firsts, codes = numbered(first_of_each(groups))
        ids = Texts.of([f"{name}_{number}" for number in range(1, len(firsts) + 1)])
        columns = [each._replace(texts=each.texts.take(firsts)) for each in columns]
        columns = [each._replace(heading=each.heading or "_") for each in columns]
        # An object's `name` stays a column: as a label, it would turn equal text elsewhere into links.
        declared = Declaration(name, key=("",), label="")
        key = _Column("", ids, DeclaredColumn(TEXT, "", ()))
        self.nested.insert(place, _read([key, *columns], lines[owners[firsts]], document, declared))
        if values.rows is None:
            places = np.arange(len(values.texts), dtype=np.int32)
            places[owners] = len(places) + codes
            return Values((values.texts + ids).take(places), TEXT)
        return Values(values.texts + ids.take(codes), TEXT, np.concatenate([values.rows, owners]))


def _declared(values: Values, has_schema: bool, has_numbers: bool) -> DeclaredColumn:
    """Text is guessed at where it spells what its source did not recognise, such as `yes` or `$1,200`."""
    if values.field is None:
        return DeclaredColumn()
    if values.field != TEXT:
        return DeclaredColumn(values.field, "", ())
    rows = np.arange(len(values.texts), dtype=np.int32)
    cells = Cells("", values.texts.compact(), rows, rows)
    is_numeric = cells.has_numbers()
    if is_numeric and (has_schema or has_numbers):
        # Whoever could have stored numbers, and stored bare digits or other words as text, meant codes.
        is_bare = _PLAIN_NUMBER.fullmatch if has_schema else str.isdigit
        is_all_bare = all(map(is_bare, filter(None, cells.texts.values)))
        is_numeric = not is_all_bare and len(cells.numerals.cells) == len(cells.telling)
    return DeclaredColumn() if is_numeric or cells.has_truths() else DeclaredColumn(TEXT, None, ())


def _lists(items: Texts, rows: Ints, length: int) -> tuple[Texts, str]:
    """A cell for each row, with the separator of its items. Each distinct list is spelled once."""
    is_said = items.where(bool)
    order = np.argsort(rows[is_said], kind="stable")
    rows, codes = rows[is_said][order], items.codes[is_said][order]
    firsts, lists = numbered(first_of_each(refined(np.zeros(length, np.int32), rows, codes)))
    written = "".join(items.values)
    separator = next(each for each in "|;¦‖\0" if each not in written)
    starts = offsets(rows, length)
    cells = [
        separator.join(map(items.values.__getitem__, dict.fromkeys(codes[start:end].tolist())))
        for start, end in zip(starts[firsts].tolist(), starts[firsts + 1].tolist(), strict=True)
    ]
    return Texts.of(cells).take(lists), separator
