"""An .xlsx workbook, whose sheets are unpacked one by one."""

from __future__ import annotations

import posixpath
import re
from xml.etree import ElementTree

from elasp.errors import InputError
from elasp.formats.tables.sources.containers import container
from elasp.formats.tables.sources.containers.container import Archive, Findings, Place

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_STRINGS = "xl/sharedstrings.xml"
_COMMON_PARTS = ("_rels/.rels", _WORKBOOK, _RELATIONS, _STRINGS, "xl/styles.xml")

_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>]")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*+)([0-9]++)["']([^<>/]*+/)?""")
_ERROR_TYPE = re.compile(rb"""\st=["']e["'](?=[^<>]*+>)""")
_SHARED = re.compile(rb"""\st=["']s["'][^<>]*+>\s*+<(?:\w+:)?v>([0-9]{1,9})""")
_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,7})"([^<>]*+)><f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v>([^<]*+)</v>)?</c>'
)
_FROM_1904 = re.compile(rb"""date1904=["'](?:1|true)""")
_RECALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


class Xlsx(Archive):
    grows = True

    def __init__(self, data: bytes, source: str) -> None:
        super().__init__(data, source)
        if "xl/workbook.bin" in self.members:
            raise InputError("this is an .xlsb workbook, which elasp does not read; save it as .xlsx", source)
        if _WORKBOOK not in self.members:
            cause = "the file is a zip archive, but no .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV"
            raise InputError(cause, source)
        for name in _COMMON_PARTS:
            if name in self.members:
                self.unpack(name)
        if _FROM_1904.search(self.parts[_WORKBOOK]):
            self.epoch = 1904
        if _STRINGS in self.parts:
            # The library reserves room for as many strings as this claims.
            self.parts[_STRINGS] = re.sub(rb"""\suniqueCount\s*=\s*["']\d*["']""", b"", self.parts[_STRINGS], count=1)
        self._lengths = list(map(len, re.split(rb"<(?:\w+:)?si[\s/>]", self.parts.get(_STRINGS, b""))[1:]))

    def admit(self, sheet: str) -> Findings:
        part, lengths = self._part_of(sheet), self._lengths
        xml = self.unpack(part)
        rows, columns = _extent(xml)
        self.count_cells(sheet, rows, columns)
        # Each use of a shared string is a copy.
        if (most := max(lengths, default=0) * rows * columns) > container.MAX_UNPACKED_BYTES >> 8:
            most = sum(lengths[each] for each in map(int, _SHARED.findall(xml)) if each < len(lengths))
        self.count_bytes(most)
        # As text, an error is counted.
        self.parts[part] = _ERROR_TYPE.sub(b' t="str"', xml)
        return Findings(self._unsaved(xml) if b"<f" in xml else [])

    def _unsaved(self, xml: bytes) -> list[Place]:
        """A program that cannot calculate may store 0 for each formula, and ask for that to be made up for."""
        formulas = _FORMULA.findall(xml)
        calculated = {column for column, _, _, value in formulas if value not in (b"", b"0")}
        is_trusted = not _RECALCULATED.search(self.parts[_WORKBOOK])
        return [
            (int(row) - 1, _column_number(column) - 1)
            for column, row, attributes, value in formulas
            if (not (is_trusted or column in calculated) if value else b't="str"' not in attributes)
        ]

    def _part_of(self, sheet: str) -> str:
        try:
            entries = ElementTree.fromstring(self.parts[_WORKBOOK]).iterfind(".//{*}sheet")
            entry = next(each for each in entries if each.get("name") == sheet)
            key = next(value for name, value in entry.items() if name.endswith("}id"))
            target = next(each for each in ElementTree.fromstring(self.parts[_RELATIONS]) if each.get("Id") == key)
            path = target.attrib["Target"].lower()
            return next(each for each in (posixpath.normpath(f"xl/{path}"), path.lstrip("/")) if each in self.members)
        except (ElementTree.ParseError, StopIteration, LookupError, ValueError):
            raise self.damaged(f"the sheet `{sheet}` is missing") from None


def _extent(xml: bytes) -> tuple[int, int]:
    """At least the rows and columns up to the last cell that holds something."""
    letters, height, last_row, placed = set(), 0, 0, 0
    for found in _REFERENCE.finditer(xml):
        column, row, is_empty = found.groups()
        placed += bool(column)
        if not column:
            last_row = max(last_row, int(row[:12]))
        elif not is_empty:
            letters.add(column)
            height = max(height, int(row[:12]))
    width = max(map(_column_number, letters), default=0)
    if placed < sum(1 for _ in _CELL.finditer(xml)):
        # A cell that does not state its place follows the one before.
        rows = _ROW.split(xml)
        return max(height, last_row, len(rows)), width + max(len(_CELL.findall(row)) for row in rows)
    return height, width


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))
