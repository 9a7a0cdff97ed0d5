"""How a file's cells are to be read. It is plain data: `guesses` fills it in, and `building` follows it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from elasp.formats.tables.cells.notation import Notation


class Reading(StrEnum):
    """In the words of `check`."""

    ID = "id"
    LABEL = "label"
    CLASSES = "classes"
    NUMBERS = "numbers"
    TRUTHS = "yes/no"
    TEXT = "text"
    LINKS = "individuals"
    VALUES = "data values"
    EMPTY = "empty"
    IGNORED = "ignored"
    # These are read both as text and as values.
    DATES = "dates"
    TIMES = "times"
    DURATIONS = "durations"
    ORDERED = "ordered"


@dataclass(frozen=True)
class Field:
    """A column of a sheet, or a role in a table of assertions."""

    reading: Reading
    datatype: str = ""
    decimal_mark: str = "."
    unit: str = ""
    is_day_first: bool = True
    order: tuple[str, ...] = ()
    # The name of the table that it links to.
    target: str = ""
    # How its cells are written, where that is stated. With none, they may be written in any usual way.
    notation: Notation | None = None
    # Whether its source leaves it to the cells whether the day comes first.
    is_order_open: bool = False


@dataclass
class Description:
    """Of a sheet. Columns are given by their places. Their `Cells` have the list separators and missing spellings."""

    name: str
    header_lines: tuple[int, ...]
    # A column whose field is not known yet has none.
    fields: dict[int, Field]
    # With none, the rows are numbered.
    key: tuple[int, ...] = ()
    # A column such as `order_no` in `orders`, which becomes the key if a column links to it.
    spare_key: int | None = None
    # Whether the ids start with the table's name, as `books_17` does.
    owns_ids: bool = False
    may_repeat: bool = False
    # The column that gives the labels. Unless it is read as `LABEL`, it is also a column like any other.
    label: int | None = None
    # The row of units below the header.
    unit_line: int | None = None
    # The rows that hold something and are neither header nor data: titles, comments, totals and notes.
    skipped_lines: tuple[int, ...] = ()


@dataclass(frozen=True)
class DeclaredColumn:
    """What is None is guessed."""

    # The type of its cells, which leaves open whether it is the key, the label, the classes or a link.
    field: Field | None = None
    # What separates the values in a cell. With "", each cell is one value.
    separator: str | None = None
    # The spellings that say nothing, besides the empty cell.
    missing: tuple[str, ...] | None = None


@dataclass(frozen=True)
class DeclaredLink:
    columns: tuple[str, ...]
    target: str
    # With none, the target's key.
    target_columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class Declaration:
    """What a source knows of a table. Columns are given by their headings, and what is None is guessed."""

    name: str | None = None
    # Whether the grid is one row of headings and then data, with no titles, comments or totals.
    is_plain: bool = False
    # Whether it is known to be a table of assertions.
    has_assertions: bool = False
    # Of such a table: whether its cells may be lists, and whether the classes come before the individuals.
    has_lists: bool | None = None
    is_turned: bool | None = None
    columns: Mapping[str, DeclaredColumn] = field(default_factory=dict)
    # With an empty one, the rows are numbered.
    key: tuple[str, ...] | None = None
    links: tuple[DeclaredLink, ...] = ()
    # Whether to look for more links than those.
    guesses_links: bool = True
    # Whether a column of text is also read as the dates, times or durations that it spells.
    guesses_dates: bool = True
    # Whether a key of whole numbers belongs to the table, as in a database.
    owns_numbered_ids: bool = False
    # Whether the key does, whatever it holds.
    owns_ids: bool | None = None
    may_repeat: bool = False
    # With "", there is none.
    label: str | None = None
    classes: tuple[str, ...] | None = None


NOTHING_DECLARED = Declaration()
