"""What a sheet's header and cells say of its key, its label and its classes."""

from __future__ import annotations

import re

import numpy as np

from elasp.errors import InputError
from elasp.formats.tables.cells.cells import CLASS_HEADINGS, LABEL_HEADINGS, Cells, name_of
from elasp.formats.tables.cells.numerals import numeral
from elasp.formats.tables.description import Description, Field, Reading
from elasp.formats.tables.document import TableDocument, table_name
from elasp.formats.tables.guesses.layout import WIDEST_TABLE, Layout
from elasp.formats.tables.rows import heading
from elasp.formats.tables.sources.grid import Grid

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
    body = body.take(np.any([each.codes[1:] != each.codes[0] for each in grid.columns], axis=0))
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
    return heading(first) in ("total", "totals", "grandtotal", "sum") and bool(rest) and all(map(numeral, rest))


def _is_year(cell: str) -> bool:
    return len(cell) == 4 and cell.isdigit() and cell[:2] in ("19", "20")


def _check_header(columns: list[Cells], document: TableDocument, header_line: int) -> None:
    named = [each for each in columns if each.heading]
    # Years may well be headings.
    odd = [
        each for each in named if each.heading in each.parts or (numeral(each.heading) and not _is_year(each.heading))
    ]
    if len(named) > WIDEST_TABLE and 2 * len(odd) >= len(named):
        cause = f"the row has {len(named)} cells and looks like data; a sheet needs a header above it"
        raise InputError(cause, document.source, header_line)
    if odd:
        place = document.place(header_line)
        document.warnings.append(f"{place}: read as the header, though `{odd[0].heading}` looks like data")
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


def describe(columns: list[Cells], layout: Layout, document: TableDocument, header_line: int) -> Description:
    """As far as the sheet alone tells. Its links and the types of its columns depend on the other files."""

    def headed(headings: tuple[str, ...]) -> list[int]:
        return [place for name in headings for place, each in enumerate(columns) if heading(each.heading) == name]

    fields = {
        place: Field(Reading.CLASSES if columns[place].parts else Reading.EMPTY)
        for place in (*headed(CLASS_HEADINGS), *layout.classes)
        if columns[place].heading
    }
    fields |= dict.fromkeys(headed(LABEL_HEADINGS)[:1], Field(Reading.LABEL))
    description = Description(table_name(document.source), header_line, fields, may_repeat=layout.may_repeat)
    first = columns[0]
    key = next(iter(headed(("id",))), None) if layout.subject is None else layout.subject
    if key is None and (named := _named_after(description.name, columns)) is not None:
        # It is also a column like any other, unless links make that needless.
        description.key, description.owns_ids = (named,), columns[named].has_whole_numbers()
        if named or description.owns_ids:
            return description
    if key is None and not first.heading and first.parts:
        document.warnings.append(f"{document.place(header_line)}: column 1 has no heading, and was read as the ids")
        key = 0
    if key is None and first.is_distinct() and heading(first.heading) not in CLASS_HEADINGS:
        key = 0 if description.key or not (first.has_numbers() or first.has_truths()) else None
    if key is not None:
        description.key = (key,)
        if fields.get(key) != Field(Reading.LABEL):
            fields[key] = Field(Reading.ID)
    return description


def _named_after(table: str, columns: list[Cells]) -> int | None:
    """A column such as `supplierID` in `suppliers`, or `supplier` where that is the first and holds whole numbers."""
    names = spellings_of(table)
    for place, column in enumerate(columns):
        word = heading(column.heading)
        is_named = word.endswith("id") and word[:-2] in names
        if (is_named or (not place and word in names and column.has_whole_numbers())) and column.is_distinct():
            return place
    return None


def words_of(cell: str) -> list[str]:
    """Those of `homeTeamID` and of `home_team_id` are the same."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", cell).lower())
