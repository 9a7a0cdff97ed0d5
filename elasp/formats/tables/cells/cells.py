"""The cells of one column: their distinct values, and what those look like."""

from __future__ import annotations

import functools
import itertools
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Ints, gather, ints
from elasp.formats.tables.cells.lists import LITERALS, in_words, parts_of
from elasp.formats.tables.cells.numerals import Numerals, is_padded
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Field
from elasp.logic.columns import Column, Says
from elasp.logic.names import expand, from_iri, is_iri

LABEL_HEADINGS = ("label", "name")
CLASS_HEADINGS = ("type", "class")
NOTHING_SAID = ("", "NA")
TRUTHS = {"yes": True, "true": True, "no": False, "false": False}
ERRORS = frozenset({"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"})

# These are left out like any stray text, but make no column one of text.
_PLACEHOLDERS = frozenset({"n/a", "na", "nan", "null", "-", "–", "—", "?", "."})
# pandas gives whole numbers a point, where a column has gaps.
_WHOLE = re.compile(r"(-?[0-9]+)(?:[.,]00?)?")


def plain(cell: str) -> str:
    """As it would be typed in a query."""
    return unicodedata.normalize("NFC", str(cell)).replace("\u00a0", " ")


def cell_name(cell: str) -> str:
    """An accent may be stored with its letter or after it. Only in an IRI does that make another name."""
    name = from_iri(cell[1:-1]) if len(cell) > 2 and cell[0] + cell[-1] in ("<>", "''") else expand(cell)
    return name if name.isascii() or is_iri(name) else unicodedata.normalize("NFC", name)


def name_of(cell: str) -> str:
    """A time such as 10:30 is no CURIE."""
    cell = plain(cell)
    if cell[0] == "<" and "<" in cell[1:]:  # markup
        return cell
    return cell_name(cell) if cell[0].isalpha() or cell[0] in "<'" else cell


def names_of(cells: Collection[str], in_sheet: bool = True) -> list[str]:
    """Most cells are their own names, which is quicker to see of all at once."""
    text = "".join(cells)
    if text.isascii() and not any(mark in text for mark in ":<'"):
        return list(map(str, cells))
    return list(map(name_of if in_sheet else cell_name, map(str, cells)))


def whole_numbers(cells: Collection[str]) -> list[str]:
    """Each without a point and zeros at its end. Other cells stay as they are."""
    if "".join(cells).isdigit():
        return list(cells)
    return [found[1] if (found := _WHOLE.fullmatch(cell)) else cell for cell in cells]


@dataclass(eq=False)
class Cells:
    """A column, or the objects of one role in a table of assertions. `texts` is compact."""

    heading: str
    texts: Texts
    # The row of each cell, and the line of each row of the table.
    rows: Ints
    lines: Ints
    # What separates the values in a cell. With "", each cell is one value.
    separator: str = "|"
    missing: Collection[str] = NOTHING_SAID
    # The type of its cells, where their source says.
    declared: Field | None = None
    # From a row of units.
    unit: str = ""
    # Whether some of its dates are numbers of days in the file.
    had_serials: bool = False

    @functools.cached_property
    def _split(self) -> tuple[Ints, Texts]:
        rows, texts = self.rows, self.texts
        if (mark := self.separator) and (mark == LITERALS or mark in "".join(texts.values)):
            lists = [parts_of(cell, mark) or [""] for cell in texts.values]
            places, owners = gather(ints(np.cumsum([0, *map(len, lists)])), texts.codes)
            return rows[owners], Texts.of(list(itertools.chain.from_iterable(lists))).take(places)
        return rows, texts

    @functools.cached_property
    def unsaid(self) -> dict[str, int]:
        """How often each spelling was taken as empty."""
        texts = self._split[1]
        found = {each: texts.values.index(each) for each in self.missing if each and each in texts.values}
        return {each: int(np.count_nonzero(texts.codes == code)) for each, code in found.items()}

    def asides(self) -> list[str]:
        """What `check` says of its lists and its gaps."""
        is_split = self._split[1] is not self.texts
        gaps = [f"{number:,} `{each}` as empty" for each, number in self.unsaid.items()]
        return [f"split {in_words(self.separator)}"] * is_split + gaps

    @functools.cached_property
    def _entries(self) -> tuple[Ints, Texts]:
        """Each value that is said, with its row."""
        rows, texts = self._split
        if not any(each in texts.values for each in self.missing):
            return rows, texts
        is_said = ~texts.where(self.missing.__contains__)
        return rows[is_said], texts.take(is_said).compact()

    @functools.cached_property
    def parts(self) -> dict[str, int]:
        """How often each value stands in the column."""
        texts = self._entries[1]
        return dict(zip(texts.values, texts.counts(), strict=True))

    @functools.cached_property
    def telling(self) -> list[str]:
        if self.declared:
            return list(self.parts)
        return [part for part in self.parts if part not in ERRORS and part.lower() not in _PLACEHOLDERS]

    @property
    def errors(self) -> list[str]:
        return [] if self.declared else [each for each in ERRORS if each in self.parts]

    @functools.cached_property
    def numerals(self) -> Numerals:
        return Numerals.among(self.parts)

    def count(self, parts: Collection[str]) -> int:
        return sum(map(self.parts.__getitem__, parts))

    def filled(self) -> int:
        """How many cells say something."""
        return len(self.texts) - int(self.texts.where(self.missing.__contains__).sum())

    def is_distinct(self) -> bool:
        """Whether each row has one value, and no other row has that."""
        return len(self.texts.values) == len(self.texts) and self._entries[1] is self.texts

    def has_whole_numbers(self) -> bool:
        return all(map(_WHOLE.fullmatch, self.texts.values))

    def has_truths(self) -> bool:
        return bool(self.telling) and all(part.lower() in TRUTHS for part in self.telling)

    def is_mostly_numerals(self) -> bool:
        """Distinct values count, so that the drives 4, f and r are text however many cars have the first."""
        numerals = self.numerals.cells
        others = len(self.telling) - len(numerals)
        return len(numerals) > others or (len(numerals) > 1 and self.count(numerals) >= 0.8 * self.count(self.telling))

    @functools.cached_property
    def why_no_numbers(self) -> tuple[str, str] | None:
        """A cell that makes text of what looks like numbers, with the cause."""
        numerals, units = self.numerals.written, self.numerals.units()
        if padded := next(filter(is_padded, numerals), None):
            return padded, "starts with a zero"
        if len(units.keys() - {""}) > 1 and 5 * max(units.values()) < 4 * units.total():
            first = next(filter(None, units))
            other = next(cell for cell, each in numerals.items() if each.unit not in ("", first))
            return other, f"has another unit than `{first}`"
        return None

    def has_numbers(self) -> bool:
        return self.is_mostly_numerals() and not self.why_no_numbers

    def first_of(self, parts: Collection[str]) -> tuple[int, str]:
        rows, texts = self._entries
        place = int(texts.where(set(parts).__contains__).argmax())
        return int(self.lines[rows[place]]), texts[place]

    def first_cell(self, among: Collection[str]) -> tuple[int, str]:
        """Like `first_of`, for whole cells."""
        place = int(self.texts.where(set(among).__contains__).argmax())
        return int(self.lines[self.rows[place]]), self.texts[place]

    def column(self, says: Says, name: str, objects: Mapping[str, str], datatype: str = "") -> Column:
        """`objects` has what each value stands for. The others are left out."""
        rows, texts = self._entries
        if len(objects) < len(texts.values):
            is_kept = texts.where(objects.__contains__)
            rows, texts = rows[is_kept], texts.take(is_kept).compact()
        texts = texts.respelled(list(map(objects.__getitem__, texts.values)))
        return Column(says, name, list(map(str, texts.values)), rows, texts.codes, datatype)
