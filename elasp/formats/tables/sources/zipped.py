"""The tables in a zip archive. They are unpacked in memory, and each is read as a file below the archive's name."""

from __future__ import annotations

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.typed.json_records import NO_RECORDS
from elasp.formats.tables.typed.records import MAX_TABLES
from elasp.formats.text import unpacking_limit
from elasp.logic.ontology import Document

_TABLES = re.compile(r"\.(?:csv|tsv|tab|parquet|json|jsonl|ndjson|xlsx|xlsm|xls|ods|sqlite3?|db)$")
_PROSE = re.compile(r"read_?me|licen[cs]e|copying|notice|citation|change")
_LITTER = re.compile(r"(?:^|/)(?:__macosx/|\.[^/.]|~\$|thumbs\.db$)")
_OFFICE_PARTS = frozenset({"xl/workbook.xml", "xl/workbook.bin", "[content_types].xml", "content.xml"})
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError, LookupError)


class Zipped:
    def __init__(self, data: bytes, source: str) -> None:
        self._source, self._limit = source, unpacking_limit(len(data))
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("the workbook or zip archive is damaged or cut off", source) from None
        named = {each.filename.replace("\\", "/"): each for each in self._zip.infolist()}
        self._members = {name: each for name, each in named.items() if name[-1:] not in "/"}
        # Without what a desktop leaves in folders.
        self.names = sorted(name for name in self._members if not _LITTER.search(name.lower()))

    @property
    def is_office_document(self) -> bool:
        return not _OFFICE_PARTS.isdisjoint(map(str.lower, self.names))

    def unpack(self, name: str) -> bytes:
        member = self._members[name]
        self.check_size([name])
        if member.flag_bits & 1:
            raise InputError(f"`{name}` has a password; unpack the archive first", self._source)
        self._limit -= member.file_size
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size)
        except _DAMAGE:
            raise InputError(f"the zip archive is damaged: `{name}` cannot be unpacked", self._source) from None

    def check_size(self, names: list[str]) -> None:
        if sum(self._members[each].file_size for each in names) > self._limit:
            cause = f"the archive unpacks to more than {self._limit >> 20} MiB, the limit for its size"
            raise InputError(cause, self._source)

    def read_tables(self, read: Callable[[str, bytes], Sequence[Document]]) -> list[Document]:
        """Beside other tables, a `.txt` file is most likely their description."""
        files = {name: PurePosixPath(name.lower()).name for name in self.names}
        chosen = [name for name, file in files.items() if _TABLES.search(file)] or [
            name for name, file in files.items() if file.endswith(".txt") and not _PROSE.match(file)
        ]
        if len(chosen) > MAX_TABLES:
            raise InputError(f"the archive has more tables than the limit of {MAX_TABLES:,}", self._source)
        self.check_size(chosen)
        documents: list[Document] = []
        for name in chosen:
            try:
                documents += read(f"{self._source}/{name}", self.unpack(name))
                del files[name]
            except InputError as error:
                if error.cause != NO_RECORDS:
                    raise
        others = listing([f"`{each}`" for each in files])
        if not documents:
            cause = "the zip archive holds no table" + f", only {others}; unpack it" * bool(files)
            raise InputError(cause, self._source)
        if files:
            left_out = f"read only its tables, and left out {count(len(files), 'file')}: {others}"
            documents[0].warnings.insert(0, f"{Path(self._source).name}: {left_out}")
        return documents
