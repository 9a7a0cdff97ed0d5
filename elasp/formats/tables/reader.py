"""Reads a grid as a sheet or as a table of assertions, and fills the tables once all files are known."""

from __future__ import annotations

import difflib
import os

import numpy as np

from elasp.common.wording import count, listing
from elasp.errors import InputError, ParameterError
from elasp.formats.tables.building.assertion_table import AssertionTable
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.cells.cells import Cells, name_of
from elasp.formats.tables.description import NOTHING_DECLARED, Declaration
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.formats.tables.guesses.contents import guess_contents
from elasp.formats.tables.guesses.head import Head, find_head, with_all_headings
from elasp.formats.tables.guesses.keys import declared_columns, describe, plain_columns, sheet_columns
from elasp.formats.tables.guesses.layout import Layout, find_layout
from elasp.formats.tables.guesses.links import Links
from elasp.formats.tables.guesses.notes import without_blank_units, without_comments, without_notes_below
from elasp.formats.tables.rows import find_delimiter
from elasp.formats.tables.sources.grid import Grid
from elasp.runtime.progress import counting


def read_table(text: str, source: str) -> TableDocument:
    from elasp.formats.tables.sources.delimited import read_grid

    separator = find_delimiter(text)
    return read_cells(read_grid(text, source, separator), TableDocument(source), separator)


def read_cells(
    grid: Grid, document: TableDocument, separator: str = "", declared: Declaration = NOTHING_DECLARED
) -> TableDocument:
    """Gives the document its cells. `separator` is that of delimited text. What is not declared is guessed."""
    document.grid, document.separator = grid, separator
    with document.naming_part():
        if declared.is_plain:
            _read_plain(grid, document, separator, declared)
        else:
            _read_untidy(without_comments(grid, document) if separator else grid, document, separator, declared)
    if isinstance(sheet := document.unfilled, Sheet):
        sheet.note_skipped(grid.lines)
    return document


def _read_plain(grid: Grid, document: TableDocument, separator: str, declared: Declaration) -> None:
    if len(grid) < 2:
        document.note_fact(f"{document.place()}: the table has no rows")
        return
    columns = guess_contents(declared_columns(plain_columns(grid, document), declared), declared, document)
    description = describe(columns, Layout(0), document, int(grid.lines[0]), declared)
    document.unfilled = Sheet(document, columns, description, separator, declared)


def _read_untidy(grid: Grid, document: TableDocument, separator: str, declared: Declaration) -> None:
    if not len(grid):
        raise InputError("the file has no data rows", document.source)
    head = find_head(without_notes_below(grid.without_margins(), document), document)
    grid, note = head.grid, ""
    layout = find_layout(grid)
    if declared.has_assertions:
        layout = Layout()
    elif head.lines and layout.header != 0:
        layout = Layout(0)
    elif head.lines:
        layout = layout._replace(note="")
    if layout.note:
        note = f"{document.place(int(grid.lines[(grid.lengths > 1).argmax()]))}: {layout.note}"
        document.warnings.append(note)
    if layout.header is None:
        document.unfilled = table = AssertionTable(document, grid, separator, declared)
        if note and (grid.lengths == grid.lengths[0]).all():
            table.doubt = grid, note
    else:
        document.unfilled = sheet = _sheet(head, layout, document, separator, declared)
        sheet.doubt = note


def _sheet(head: Head, layout: Layout, document: TableDocument, separator: str, declared: Declaration) -> Sheet:
    grid = head.grid
    if layout.header:
        more = f", like the {count(layout.header - 1, 'row')} below it" * (layout.header > 1)
        document.warnings.append(f"{document.place(int(grid.lines[0]))}: read as a title, not as data{more}")
        grid = grid.below(layout.header - 1)
    grid = without_blank_units(grid, document)
    # Editors trim tabs at the ends of lines.
    _check_widths(grid, document, may_be_short=separator == "\t" or layout.may_repeat)
    columns = declared_columns(
        sheet_columns(
            grid if separator and not (head.lines or layout.header) else with_all_headings(grid, document), document
        ),
        declared,
    )
    for place, cells in enumerate(columns):
        cells.unit = head.units.get(place, "")
    columns = guess_contents(columns, declared, document)
    description = describe(columns, layout, document, int(grid.lines[0]), declared)
    description.header_lines, description.unit_line = head.lines or description.header_lines, head.unit_line
    return Sheet(document, columns, description, separator, declared)


def _check_widths(grid: Grid, document: TableDocument, may_be_short: bool) -> None:
    named = grid.lengths[0]
    for row in np.flatnonzero(grid.lengths > grid.widths[0])[:1]:
        cause = f"the row has {grid.lengths[row]} cells and the header {named}; quote a cell that holds the separator"
        raise InputError(cause, document.source, int(grid.lines[row]))
    if len(short := np.flatnonzero(grid.widths < named)):
        cause = f"the row has {count(int(grid.widths[short[0]]), 'cell')} and the header {named}"
        line = int(grid.lines[short[0]])
        if not may_be_short:
            raise InputError(f"{cause}; an empty cell needs its separator too", document.source, line)
        document.warnings.append(
            f"{document.place(line)}: {cause}. The last cells of {count(len(short), 'such row')} were read as empty"
        )


def fill_tables(documents: list[TableDocument], known: Surroundings) -> None:
    links = Links([each.unfilled for each in documents if isinstance(each.unfilled, Sheet)], known)
    for document in documents:
        _reconsider(document, links)
    _check_orders(documents, known)
    links.settle([each.unfilled for each in documents if isinstance(each.unfilled, Sheet)])
    with counting(len(documents)) as count_one:
        for document in documents:
            unfilled, document.unfilled = document.unfilled, None
            if unfilled is not None:
                with document.naming_part():
                    unfilled.fill(known)
            document.filled, document.grid = (unfilled, document.grid) if document.keeps_cells else (None, None)
            count_one()
    _point_to_describe(documents)


def _point_to_describe(documents: list[TableDocument]) -> None:
    """Once for each file that can be described, below its last warning about a guess."""
    guesses = {
        document.source: (document.warnings, place)
        for document in documents
        for place, warning in enumerate(document.warnings)
        if not document.is_described and warning not in document.facts and warning.startswith(document.place())
    }
    for source, (warnings, place) in guesses.items():
        if os.path.isfile(source):
            warnings[place] += "\n    To overrule a guess, edit what `elasp describe` writes"


def _reconsider(document: TableDocument, links: Links) -> None:
    """What looked like a table of assertions is a sheet of pairs if its first row names two tables that it links."""
    if not isinstance(document.unfilled, AssertionTable) or document.unfilled.doubt is None:
        return
    (grid, note), declared = document.unfilled.doubt, document.unfilled.declared
    rows = np.arange(1, len(grid), dtype=np.int32)
    if all(links.of(Cells(each[0], each.take(rows).compact(), rows, grid.lines)) for each in grid.columns[:2]):
        document.warnings.remove(note)
        document.unfilled = _sheet(Head(grid), Layout(0), document, "", declared)


def _check_orders(documents: list[TableDocument], known: Surroundings) -> None:
    headings = [heading for each in documents if each.unfilled for heading in each.unfilled.headings]
    for name in sorted(known.orders.keys() - set(map(name_of, headings))):
        cause = f"cannot order `{name}`: no column is called so"
        if near := [each for each in headings if each.lower() == name.lower()] or difflib.get_close_matches(
            name, headings
        ):
            raise ParameterError(f"{cause}; did you mean `{near[0]}`?")
        raise ParameterError(cause + f". The columns are {listing(list(dict.fromkeys(headings)), 10)}" * bool(headings))
