"""What a sheet's header and cells say of its key, its label and its classes."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.cells.cells import CLASS_HEADINGS, LABEL_HEADINGS, Cells, name_of
from elasp.formats.tables.cells.numerals import is_year, numeral
from elasp.formats.tables.description import Declaration, DeclaredColumn, Description, Field, Reading
from elasp.formats.tables.document import TableDocument, table_name
from elasp.formats.tables.guesses.layout import WIDEST_TABLE, Layout
from elasp.formats.tables.rows import heading
from elasp.formats.tables.sources.grid import Grid

_ID_HEADINGS = ("", "id", "individual", "subject", "instance", "entity", "source", "item")
# What follows a table's name in the heading of its key.
KEY_WORDS = ("id", "number", "no", "nr", "num", "code", "key")
_DISTINCT_TITLES = 0.7
_IRREGULAR = {"people": "person", "children": "child", "men": "man", "women": "woman"}
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"), ("ves", "f"), ("ves", "fe"), *_IRREGULAR.items())


def spellings_of(table: str) -> set[str]:
    """What a heading may call the table: its name, or one of its rows."""
    word = heading(table)
    return {word, *(word.removesuffix(plural) + one for plural, one in _PLURALS if word.endswith(plural))} - {""}


def sheet_columns(grid: Grid, document: TableDocument) -> list[Cells]:
    """The grid starts with the header."""
    header_line, body = int(grid.lines[0]), grid.below(0)
    # A header may be repeated where files were joined.
    is_data = np.any([each.codes[1:] != each.codes[0] for each in grid.columns], axis=0)
    if repeats := body.lines[~is_data].tolist():
        document.warnings.append(f"{document.place(repeats[0])}: left out {count(len(repeats), 'repeated header row')}")
    body = body.take(is_data)
    if len(body) > 1 and _is_total(body.row(-1)):
        document.warnings.append(f"{document.place(int(body.lines[-1]))}: left out the row of totals")
        body = body.take(slice(-1))
    if not len(body):
        raise InputError("the file has a header, but no data rows", document.source, header_line)
    rows, width = np.arange(len(body), dtype=np.int32), max(grid.lengths[0], body.lengths.max())
    columns = [
        Cells(" ".join(whole[0].split()), each.compact(), rows, body.lines)
        for whole, each in zip(grid.columns[:width], body.columns, strict=False)
    ]
    _check_header(columns, document, header_line)
    return columns


def _is_total(cells: list[str]) -> bool:
    first, *rest = filter(None, cells)
    rest = [each for each in rest if each != first]  # it may be merged across
    return heading(first) in ("total", "totals", "grandtotal", "sum") and bool(rest) and all(map(numeral, rest))


def _check_header(columns: list[Cells], document: TableDocument, header_line: int) -> None:
    named = [each for each in columns if each.heading]
    # Years may well be headings.
    odd = [
        each for each in named if each.heading in each.parts or (numeral(each.heading) and not is_year(each.heading))
    ]
    if len(named) > WIDEST_TABLE and 2 * len(odd) >= len(named):
        cause = f"the row has {len(named)} cells and looks like data; a sheet needs a header above it"
        raise InputError(cause, document.source, header_line)
    if odd:
        place = document.place(header_line)
        document.warnings.append(f"{place}: read as the header, though `{odd[0].heading}` looks like data")
    _check_headings(columns, document, header_line)


def _check_headings(columns: list[Cells], document: TableDocument, header_line: int) -> None:
    seen: dict[str, int] = {}
    for number, column in enumerate(columns, 1):
        if column.heading:
            if (earlier := seen.setdefault(name_of(column.heading), number)) != number:
                cause = f"columns {earlier} and {number} have the same heading, `{column.heading[:40]}`"
                raise InputError(cause, document.source, header_line)
        # R and pandas write their row names under no heading.
        elif column.parts and (number > 1 or not column.is_distinct()):
            line, cell = column.first_of(column.parts)
            cause = f"column {number} has no heading, but holds `{cell[:40]}` in line {line}"
            raise InputError(cause, document.source, header_line)


def plain_columns(grid: Grid, document: TableDocument) -> list[Cells]:
    """Of a grid that is known to be a row of headings and then data."""
    rows, lines = np.arange(len(grid) - 1, dtype=np.int32), grid.lines[1:]
    columns = [Cells(_spaced(each[0]), each.take(slice(1, None)).compact(), rows, lines) for each in grid.columns]
    _check_headings(columns, document, int(grid.lines[0]))
    return columns


def _spaced(cell: str) -> str:
    return " ".join(cell.split())


def declared_columns(columns: list[Cells], declared: Declaration) -> list[Cells]:
    """With the list separators and the missing spellings that are declared."""
    said = {_spaced(name): each for name, each in declared.columns.items()}

    def as_declared(cells: Cells, own: DeclaredColumn) -> Cells:
        separator = cells.separator if own.separator is None else own.separator
        missing = cells.missing if own.missing is None else ("", *own.missing)
        return replace(cells, separator=separator, missing=missing, declared=own.field)

    return [as_declared(each, said[each.heading]) if each.heading in said else each for each in columns]


def places_of(headings: Iterable[str], columns: list[Cells], document: TableDocument) -> tuple[int, ...]:
    """Of columns that a declaration names."""
    places = {each.heading: place for place, each in reversed(list(enumerate(columns)))}
    for name in headings:
        if _spaced(name) not in places:
            raise InputError(f"there is no column `{name[:40]}`, only {listing(list(places), 10)}", document.source)
    return tuple(places[_spaced(name)] for name in headings)


def describe(
    columns: list[Cells], layout: Layout, document: TableDocument, header_line: int, declared: Declaration
) -> Description:
    """As far as the sheet alone tells. Its links and the types of its columns depend on the other files."""
    name, may_repeat = declared.name or table_name(document.source), layout.may_repeat or declared.may_repeat
    description = Description(name, (header_line,), {}, may_repeat=may_repeat)
    for place, cells in enumerate(columns):
        if cells.declared and cells.declared.reading is Reading.IGNORED:
            description.fields[place] = cells.declared
    linking = places_of([name for each in declared.links for name in each.columns], columns, document)
    if declared.classes is None:
        classes = [each for each in (*_headed(CLASS_HEADINGS, columns), *layout.classes) if each not in linking]
    else:
        classes = list(places_of(declared.classes, columns, document))
    for place in classes:
        if columns[place].heading:
            description.fields.setdefault(place, Field(Reading.CLASSES if columns[place].parts else Reading.EMPTY))
    if declared.label is None:
        labels = _headed(LABEL_HEADINGS, columns) or _titles(name, columns)
    else:
        labels = list(places_of([declared.label] * bool(declared.label), columns, document))
    for place in [each for each in labels if description.fields.get(each) != Field(Reading.IGNORED)][:1]:
        description.label = place
        if heading(columns[place].heading) in LABEL_HEADINGS:
            description.fields[place] = Field(Reading.LABEL)
    if declared.key is None:
        _guess_key(description, columns, layout, document, declared.is_plain)
    else:
        _take_key(description, columns, places_of(declared.key, columns, document))
    if declared.owns_ids is not None and len(description.key) == 1:
        description.owns_ids = declared.owns_ids
    elif declared.owns_numbered_ids and len(description.key) == 1:
        description.owns_ids = columns[description.key[0]].has_whole_numbers()
    return description


def _headed(headings: Iterable[str], columns: list[Cells]) -> list[int]:
    return [place for name in headings for place, each in enumerate(columns) if heading(each.heading) == name]


def _titles(table: str, columns: list[Cells]) -> list[int]:
    """`title`, or `productName` in `products`. Most of its cells differ, as a job's title names no employee."""
    headings = [name + word for word in ("name", "title") for name in sorted(spellings_of(table))]
    found = _headed([*headings, "title"], columns)
    return [each for each in found if len(columns[each].parts) > _DISTINCT_TITLES * columns[each].filled()]


def _make_id(description: Description, place: int) -> None:
    if description.fields.get(place) != Field(Reading.LABEL):
        description.fields[place] = Field(Reading.ID)


def _guess_key(
    description: Description, columns: list[Cells], layout: Layout, document: TableDocument, is_plain: bool
) -> None:
    first = columns[0]
    key = next(iter(_headed(("id",), columns)), None) if layout.subject is None else layout.subject
    named = named_after(description.name, columns)
    if key is None and named is None:
        # A sheet's rows keep their ids until another table needs the key.
        coded = named_after(description.name, columns, KEY_WORDS)
        named, description.spare_key = (coded, None) if is_plain else (None, coded)
    if key is None and named is not None:
        # It is also a column like any other, unless links make that needless.
        description.key, description.owns_ids = (named,), columns[named].has_whole_numbers()
        if named or description.owns_ids:
            return
    if key is None and not first.heading and first.parts:
        place = document.place(description.header_lines[0])
        document.warnings.append(f"{place}: column 1 has no heading, and was read as the ids")
        key = 0
    if key is None and first.is_distinct() and heading(first.heading) not in CLASS_HEADINGS:
        key = 0 if description.key or not _has_values(first) else None
    if key is not None:
        description.key = (key,)
        _make_id(description, key)


def _has_values(column: Cells) -> bool:
    if column.declared:
        return column.declared.reading in (Reading.NUMBERS, Reading.TRUTHS)
    return column.has_numbers() or column.has_truths()


def _take_key(description: Description, columns: list[Cells], key: tuple[int, ...]) -> None:
    """It stays a column where a guessed one would, and where it holds values such as years."""
    description.key, description.owns_ids = key, len(key) > 1
    if len(key) != 1:
        return
    place, cells = key[0], columns[key[0]]
    if place in (named_after(description.name, columns), named_after(description.name, columns, KEY_WORDS)):
        description.owns_ids = cells.has_whole_numbers()
        if place or description.owns_ids:
            return
    if heading(cells.heading) in _ID_HEADINGS or not _has_values(cells):
        _make_id(description, place)


def named_after(table: str, columns: list[Cells], endings: tuple[str, ...] = ("id",)) -> int | None:
    """A column such as `supplierID` in `suppliers`, or `supplier` where that is the first and holds whole numbers."""
    names = spellings_of(table)
    for place, column in enumerate(columns):
        word = heading(column.heading)
        is_named = any(word == name + ending for name in names for ending in endings)
        if (is_named or (not place and word in names and column.has_whole_numbers())) and column.is_distinct():
            return place
    return None


def words_of(cell: str) -> list[str]:
    """Those of `homeTeamID` and of `home_team_id` are the same."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", cell).lower())
