"""How a file's cells are to be read. It is plain data: `guesses` fills it in, and `building` follows it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from elasp.formats.tables.cells.cells import NOTHING_SAID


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


@dataclass
class Description:
    """Of a sheet. Columns are given by their places."""

    name: str
    header_line: int
    # A column whose field is not known yet has none.
    fields: dict[int, Field]
    # With none, the rows are numbered.
    key: tuple[int, ...] = ()
    # Whether the ids start with the table's name, as `books_17` does.
    owns_ids: bool = False
    may_repeat: bool = False
    missing: tuple[str, ...] = NOTHING_SAID
