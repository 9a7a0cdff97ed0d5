"""An .xls workbook: a stream of records in a compound file. The library reads all its sheets at once."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator

import olefile

from elasp.errors import InputError
from elasp.formats.tables.sources.containers.container import Container, Findings, Place

_END, _PASSWORD, _SHEET, _STRINGS, _DIMENSIONS = 0x0A, 0x2F, 0x85, 0xFC, 0x200
_FORMULA, _NUMBERS, _SHARED, _TRUTH_OR_ERROR, _CONTINUED = 0x06, 0xBD, 0xFD, 0x205, 0x3C
_FROM_1904 = 0x22
_CELLS = {_FORMULA, _NUMBERS, _SHARED, _TRUTH_OR_ERROR, 0xD6, 0x203, 0x204, 0x27E}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SECTOR = 4096
_LAST, _FREE = 0xFFFFFFFE, 0xFFFFFFFF


class Xls(Container):
    def __init__(self, data: bytes, source: str) -> None:
        super().__init__(source)
        self.count_bytes(len(data))
        self._mark, self._stream = data[:8], bytearray(self._unwrapped(data))
        self._sheets: dict[str, Findings] = {}
        self._lengths: list[int] = []
        # Sheets that overlap would be read many times.
        self._unread = len(self._stream)
        try:
            self._scan()
        except (struct.error, IndexError):
            raise self.damaged("a record is cut off") from None

    def _unwrapped(self, data: bytes) -> bytes:
        if data[30:32] not in (b"\x09\0", b"\x0c\0") or int.from_bytes(data[72:76], "little") > len(data) >> 9:
            raise self.damaged("its header is wrong")
        try:
            with olefile.OleFileIO(io.BytesIO(data)) as compound:
                if name := next(filter(compound.exists, ("Workbook", "Book")), None):
                    return bytes(compound.openstream(name).read())
        except (OSError, ValueError, LookupError, OverflowError, RecursionError, struct.error) as error:
            raise self.damaged(str(error)) from None
        cause = "the file is an encrypted workbook or another Office document; save the sheet with no password"
        raise InputError(cause, self.source)

    def _records(self, start: int) -> Iterator[tuple[int, memoryview]]:
        stream = memoryview(self._stream)
        while True:
            kind, size = struct.unpack_from("<HH", stream, start)
            self._unread -= 4 + size
            if self._unread < 0:
                raise self.damaged("its sheets overlap or are cut off")
            if kind == _END:
                return
            yield kind, stream[start + 4 : start + 4 + size]
            start += 4 + size

    def _scan(self) -> None:
        records = list(self._records(0))
        if any(kind == _PASSWORD for kind, _ in records):
            raise InputError("the workbook is encrypted; save it with no password", self.source)
        for place, (kind, body) in enumerate(records):
            if kind == _STRINGS:
                end = next((at for at in range(place + 1, len(records)) if records[at][0] != _CONTINUED), len(records))
                self._lengths = _string_lengths([each for _, each in records[place:end]])
                # The library reserves room for as many strings as this claims.
                struct.pack_into("<I", body, 4, len(self._lengths))
        if any(kind == _FROM_1904 and any(body) for kind, body in records):
            self.epoch = 1904
        is_old = bytes(records[0][1][:2]) != b"\0\x06"
        for kind, body in records:
            if kind == _SHEET:
                name = bytes(body[8 - is_old :]).decode(
                    "latin-1" if is_old or not body[7] & 1 else "utf-16-le", "replace"
                )
                self._sheets[name] = self._measure(name, struct.unpack_from("<I", body)[0])

    def _measure(self, name: str, start: int) -> Findings:
        findings, height, width, copied, formulas = Findings(), 0, 0, 0, 0
        blank: list[Place] = []
        for kind, body in self._records(start):
            if kind == _DIMENSIONS:  # it reserves room for this extent too
                body[:] = bytes(len(body))
            elif kind in _CELLS:
                row, column = struct.unpack_from("<HH", body)
                height = max(height, row + 1)
                width = max(width, column + (len(body) // 6 if kind == _NUMBERS else 1))
                if kind == _SHARED:
                    copied += sum(self._lengths[(index := struct.unpack_from("<I", body, 6)[0]) : index + 1])
                elif kind == _TRUTH_OR_ERROR and body[7]:
                    findings.errors[row, column] = _ERRORS.get(body[6], "#N/A")
                elif kind == _FORMULA:
                    formulas += 1
                    result = body[6] if body[12] == body[13] == 0xFF else None
                    if result == 2:
                        findings.errors[row, column] = _ERRORS.get(body[8], "#N/A")
                    elif result == 3:
                        blank.append((row, column))
        self.count_cells(name, height, width)
        self.count_bytes(copied)
        # A program that cannot calculate stores empty text for each formula.
        findings.unsaved = blank if len(blank) == formulas else []
        return findings

    def admit(self, sheet: str) -> Findings:
        return self._sheets.get(sheet, Findings())

    def packed(self) -> bytes:
        """The stream alone in a new compound file, as the library would follow a circle of sectors without end."""
        stream = bytes(self._stream) + bytes(_SECTOR - len(self._stream) % _SECTOR)
        sectors = len(stream) // _SECTOR
        tables = sectors // (_SECTOR // 4 - 1) + 2
        # The sectors hold the directory, the stream, and the tables that chain them.
        chain = [_LAST, *range(2, sectors + 1), _LAST, *[0xFFFFFFFD] * tables]
        header = struct.pack(
            "<8s16x5H6x9I", self._mark, 62, 4, 0xFFFE, 12, 6, 1, tables, 0, 0, _SECTOR, _LAST, 0, _LAST, 0
        )
        header += struct.pack(f"<{tables}I", *range(sectors + 1, sectors + 1 + tables)).ljust(436, b"\xff")
        directory = _entry("Root Entry", 5, 1, _LAST, 0) + _entry("Workbook", 2, _FREE, 1, len(stream))
        table = struct.pack(f"<{len(chain)}I", *chain).ljust(tables * _SECTOR, b"\xff")
        return header.ljust(_SECTOR, b"\0") + directory.ljust(_SECTOR, b"\0") + stream + table


def _entry(name: str, kind: int, child: int, start: int, size: int) -> bytes:
    spelled = name.encode("utf-16-le")
    return struct.pack("<64sHBB3I36xIQ", spelled, len(spelled) + 2, kind, 1, _FREE, _FREE, child, start, size)


def _string_lengths(bodies: list[memoryview]) -> list[int]:
    """Of the shared strings. Where one goes on in the next record, that starts with the width of its characters."""
    lengths: list[int] = []
    at, rest = 8, iter(bodies)
    body = next(rest)
    while True:
        while at >= len(body):
            if (following := next(rest, None)) is None:
                return lengths
            at, body = at - len(body), following
        left, flags = struct.unpack_from("<HB", body, at)
        lengths.append(left)
        at, extra = at + 3, 0
        for flag, layout, size in ((8, "<H", 4), (4, "<I", 1)):  # runs of formats, and phonetics
            if flags & flag:
                extra += size * struct.unpack_from(layout, body, at)[0]
                at += struct.calcsize(layout)
        while (room := (len(body) - at) >> (flags & 1)) < left:
            if (following := next(rest, None)) is None:
                return lengths
            left, body, at, flags = left - room, following, 1, following[0]
        at += (left << (flags & 1)) + extra
