"""A table whose cells have types, and may be lists or objects."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from elasp.common.arrays import Ints
from elasp.errors import InputError
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Field, Reading

MAX_CELLS = 100_000_000
MAX_COLUMNS = 10_000
MAX_DEPTH = 20
MAX_TABLES = 1_000

TEXT = Field(Reading.TEXT)
NUMBERS = Field(Reading.NUMBERS)
TRUTHS = Field(Reading.TRUTHS)


@dataclass(eq=False)
class Values:
    """A column. A null is an empty text."""

    texts: Texts
    # None where the values have several types, or their type says little.
    field: Field | None
    # The row of each text, unless there is one for each row.
    rows: Ints | None = None
    # The objects among the values, with the row of each.
    nested: tuple[Records, Ints] | None = None
    # How many values were binary, and so are not among the texts.
    blobs: int = 0

    def given_to(self, rows: Ints) -> Values:
        """These are the items of lists, and `rows` has the row of each."""
        nested = self.nested and (self.nested[0], rows[self.nested[1]])
        return replace(self, rows=rows if self.rows is None else rows[self.rows], nested=nested)


@dataclass(eq=False)
class Records:
    length: int
    # Each with its heading.
    columns: list[tuple[str, Values]]
    # Whether a column of text can be trusted to be meant as text, even if it spells numbers.
    has_schema: bool = False
    notes: tuple[str, ...] = ()
    # The headings of a frame's index, if each level has a name.
    index: tuple[str, ...] = ()

    def content(self) -> Iterator[bytes]:
        """The same for equal tables, however they lie in memory."""
        yield ascii((self.length, len(self.columns), self.notes, self.index)).encode()
        for heading, values in self.columns:
            texts = values.texts.compact()
            yield ascii((heading, values.field, values.blobs, values.rows is None, values.nested is None)).encode()
            yield "\0".join(texts.values).encode()
            yield texts.codes.astype(np.min_scalar_type(len(texts.values))).tobytes()
            yield b"" if values.rows is None else values.rows.tobytes()
            if values.nested:
                yield values.nested[1].tobytes()
                yield from values.nested[0].content()


def check_size(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"the table has {columns:,} columns; the limit is {MAX_COLUMNS:,}")
    if rows * columns > MAX_CELLS:
        raise InputError(f"the table has {rows:,} rows and {columns:,} columns; the limit is {MAX_CELLS:,} cells")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"lists and objects are nested deeper than the limit of {MAX_DEPTH} levels")


def check_tables(tables: int) -> None:
    if tables > MAX_TABLES:
        raise InputError(f"there are more tables than the limit of {MAX_TABLES:,}")
