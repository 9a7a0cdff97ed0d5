"""Checks a workbook's archive before the library sees it, which would make room for every cell of a sheet's extent."""

from __future__ import annotations

import io
import lzma
import posixpath
import re
import zipfile
import zlib
from xml.etree import ElementTree

from elasp.errors import InputError

MAX_UNPACKED_BYTES = 256 << 20
MAX_CELLS = 5_000_000

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_STRINGS = "xl/sharedstrings.xml"
_COMMON_PARTS = ("_rels/.rels", _WORKBOOK, _RELATIONS, _STRINGS, "xl/styles.xml")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, LookupError)

_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>]")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*+)([0-9]++)["']([^<>/]*+/)?""")
_ERROR_TYPE = re.compile(rb"""\st=["']e["'](?=[^<>]*+>)""")
_SHARED = re.compile(rb"""\st=["']s["'][^<>]*+>\s*+<(?:\w+:)?v>([0-9]{1,9})""")
_UNSAVED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*+><f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v></v>)?</c>')


class Archive:
    """Only the parts that have been unpacked and measured here are passed on."""

    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        self._parts: dict[str, bytes] = {}
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("the workbook or zip archive is damaged or cut off", source) from None
        self._members = {each.filename.replace("\\", "/").lower(): each for each in self._zip.infolist()}
        if _WORKBOOK not in self._members:
            cause = "the file is a zip archive, but no .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV"
            raise InputError(cause, source)
        for name in _COMMON_PARTS:
            if name in self._members:
                self._unpack(name)
        if _STRINGS in self._parts:
            # The library reserves room for as many strings as this claims.
            self._parts[_STRINGS] = re.sub(rb"""\suniqueCount\s*=\s*["']\d*["']""", b"", self._parts[_STRINGS], count=1)

    def _unpack(self, name: str) -> bytes:
        member = self._members[name]
        self._limit_bytes(member.file_size + sum(map(len, self._parts.values())))
        try:
            with self._zip.open(member) as stream:
                self._parts[name] = stream.read(member.file_size)
        except _DAMAGE:
            raise InputError(f"the workbook is damaged: its part {name} cannot be unpacked", self._source) from None
        return self._parts[name]

    def _limit_bytes(self, size: int) -> None:
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MiB", self._source
            )

    def packed(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in self._parts.items():
                archive.writestr(self._members[name].filename, content)
        return packed.getvalue()

    def admit(self, sheet: str) -> list[str]:
        """Adds a sheet that is within the limits. Gives the cells whose formula has no result."""
        part = self._part_of(sheet)
        xml = self._unpack(part)
        rows, columns = _extent(xml)
        if rows * columns > MAX_CELLS:
            cause = f"the sheet `{sheet}` spans {rows:,} rows and {columns:,} columns; the limit is {MAX_CELLS:,} cells"
            raise InputError(cause, self._source)
        # Each use of a shared string is a copy.
        lengths = list(map(len, re.split(rb"<(?:\w+:)?si[\s/>]", self._parts.get(_STRINGS, b""))[1:]))
        if max(lengths, default=0) * rows * columns > MAX_UNPACKED_BYTES:
            self._limit_bytes(sum(lengths[each] for each in map(int, _SHARED.findall(xml)) if each < len(lengths)))
        # The library gives an error cell as an empty one. As text, it is counted.
        self._parts[part] = _ERROR_TYPE.sub(b' t="str"', xml)
        return [each.decode() for each in _UNSAVED.findall(xml)] if b"<f" in xml else []

    def _part_of(self, sheet: str) -> str:
        try:
            entries = ElementTree.fromstring(self._parts[_WORKBOOK]).iterfind(".//{*}sheet")
            entry = next(each for each in entries if each.get("name") == sheet)
            key = next(value for name, value in entry.items() if name.endswith("}id"))
            target = next(each for each in ElementTree.fromstring(self._parts[_RELATIONS]) if each.get("Id") == key)
            path = target.attrib["Target"].lower()
            return next(each for each in (posixpath.normpath(f"xl/{path}"), path.lstrip("/")) if each in self._members)
        except (ElementTree.ParseError, StopIteration, LookupError, ValueError):
            raise InputError(f"the workbook is damaged: the sheet `{sheet}` is missing", self._source) from None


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
