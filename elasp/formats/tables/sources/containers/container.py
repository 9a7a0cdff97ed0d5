"""What all kinds of workbook share: their limits, and what the library does not tell of a sheet."""

from __future__ import annotations

import io
import lzma
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import TypeAlias

from elasp.errors import InputError

MAX_UNPACKED_BYTES = 256 << 20
MAX_CELLS = 5_000_000

# Row and column, from 0.
Place: TypeAlias = tuple[int, int]

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, LookupError)


@dataclass
class Findings:
    # The formulas that were never calculated.
    unsaved: list[Place] = field(default_factory=list)
    # The library gives an error cell as an empty one.
    errors: dict[Place, str] = field(default_factory=dict)
    merges: list[tuple[Place, Place]] = field(default_factory=list)


class Container:
    """Only what has been measured is passed on. The limits hold for all of that together."""

    # Whether `packed` has only the sheets that were admitted.
    grows = False
    # The year from which it counts its days.
    epoch = 1900

    def __init__(self, source: str) -> None:
        self.source = source
        self._bytes = self._cells = 0

    def admit(self, sheet: str) -> Findings:
        """Makes sure that `packed` has the sheet."""
        raise NotImplementedError

    def packed(self) -> bytes:
        raise NotImplementedError

    def damaged(self, cause: str) -> InputError:
        return InputError(f"the workbook is damaged: {cause[:100]}", self.source)

    def count_bytes(self, size: int) -> None:
        self._bytes += size
        if self._bytes > MAX_UNPACKED_BYTES:
            cause = f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MiB"
            raise InputError(cause, self.source)

    def check_extent(self, sheet: str, rows: int, columns: int) -> None:
        if self._cells + rows * columns > MAX_CELLS:
            cause = f"the sheet `{sheet}` spans {rows:,} rows and {columns:,} columns; the limit is {MAX_CELLS:,} cells"
            raise InputError(cause + " for all sheets together" * bool(self._cells), self.source)

    def count_cells(self, sheet: str, rows: int, columns: int) -> None:
        self.check_extent(sheet, rows, columns)
        self._cells += rows * columns


class Archive(Container):
    def __init__(self, data: bytes, source: str) -> None:
        super().__init__(source)
        self.parts: dict[str, bytes] = {}
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("the workbook or zip archive is damaged or cut off", source) from None
        self.members = {each.filename.replace("\\", "/").lower(): each for each in self._zip.infolist()}

    def unpack(self, name: str) -> bytes:
        member = self.members[name]
        self.count_bytes(member.file_size)
        try:
            with self._zip.open(member) as stream:
                self.parts[name] = stream.read(member.file_size)
        except _DAMAGE:
            raise self.damaged(f"its part {name} cannot be unpacked") from None
        return self.parts[name]

    def packed(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in self.parts.items():
                archive.writestr(self.members[name].filename, content)
        return packed.getvalue()
