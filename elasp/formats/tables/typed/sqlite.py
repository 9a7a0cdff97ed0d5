"""Reads every table of an SQLite database, from a copy in memory."""

from __future__ import annotations

import contextlib
import shutil
import sqlite3
import tempfile
from pathlib import Path
from typing import Any

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.description import Declaration, DeclaredLink
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.typed.documents import documents_of, located
from elasp.formats.tables.typed.objects import values_of
from elasp.formats.tables.typed.records import NUMBERS, TRUTHS, Records, Values, check_size, check_tables
from elasp.formats.text import MAX_BYTES

_SECONDS_WAITED = 2
_LONGEST_VALUE = 256 << 20
_TRUTHS = {"": "", "0": "false", "1": "true"}
# The tables in which full-text and spatial indexes keep their data.
_SHADOWS = ("config", "content", "data", "docsize", "idx", "node", "parent", "rowid", "segdir", "segments", "stat")


def committed_content(path: Path) -> bytes | None:
    """That of a database with a log or a journal beside it, whose own file may lack rows. None if it is no database."""
    real = path.resolve()
    try:
        with contextlib.ExitStack() as stack:
            if sum(each.stat().st_size for each in (real, Path(f"{real}-wal")) if each.exists()) > MAX_BYTES:
                raise InputError(f"the database is larger than the limit of {MAX_BYTES >> 30} GiB", str(path))
            # Nobody has it open, and a reader would leave a file of its own beside it.
            if Path(f"{real}-wal").exists() and not Path(f"{real}-shm").exists():
                copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "copy"
                shutil.copyfile(f"{real}-wal", f"{copy}-wal")
                real = shutil.copyfile(real, copy)
            database = sqlite3.connect(f"{real.as_uri()}?mode=ro", _SECONDS_WAITED, uri=True)
            stack.callback(database.close)
            database.execute("BEGIN")
            database.execute("SELECT count(*) FROM sqlite_master").fetchall()
            return database.serialize()
    except OSError:
        return None
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "") == "SQLITE_NOTADB":
            return None
        raise InputError(f"the database is being written, or a write was cut short: {error}", str(path)) from None


def read_sqlite(data: bytes, source: str, encoding: str = "") -> list[TableDocument]:
    with contextlib.closing(sqlite3.connect(":memory:")) as connection, located(source):
        try:
            # A copy in memory can have no log, so its header must not ask for one.
            connection.deserialize(data[:18] + b"\1\1" + data[20:] if data[18:20] == b"\2\2" else data)
            connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_VALUE)
            connection.execute("PRAGMA trusted_schema = OFF")
            return _Database(connection, source, encoding).documents()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise InputError(f"the database is damaged or cut off: {str(error)[:100]}") from None


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


class _Database:
    def __init__(self, connection: sqlite3.Connection, source: str, encoding: str) -> None:
        self._connection, self._source, self._encoding = connection, source, encoding
        entries = self._rows("SELECT name, rootpage FROM sqlite_master WHERE type IN ('table', 'view')")
        self._computed = [name for name, page in entries if not page]
        shadows = {f"{name}_{each}" for name in self._computed for each in _SHADOWS}
        stored = [name for name, page in entries if page and not name.startswith("sqlite_")]
        check_tables(len(stored))
        self._shadows = [name for name in stored if name in shadows]
        # Each column with its declared type and its place in the key.
        self._tables = {
            name: self._rows("SELECT name, type, pk FROM pragma_table_xinfo(?)", name)
            for name in stored
            if name not in shadows
        }
        # Imported CSV files are all text.
        kinds = {kind.upper() for columns in self._tables.values() for _, kind, _ in columns}
        self._has_schema = not kinds <= {"", "TEXT"}
        self._links = {name: self._links_of(name) for name in self._tables}

    def _rows(self, query: str, *arguments: str) -> list[Any]:
        return self._connection.execute(query, arguments).fetchall()

    def documents(self) -> list[TableDocument]:
        if not self._tables:
            raise InputError("the database has no tables" + ", and views are not run" * bool(self._computed))
        documents = []
        for name in self._tables:
            declared = Declaration(key=self._key(name) or None, links=self._links[name], owns_numbered_ids=True)
            with located(self._source, name):
                records = self._records(name)
            documents += documents_of(records, self._source, name, name, declared)
        if names := [f"`{each}`" for each in self._computed + self._shadows]:
            left_out = f"left out {listing(names, 10)}, as views and virtual tables are not run"
            documents[0].warnings.insert(0, f"{Path(self._source).name}: {left_out}")
        return documents

    def _key(self, table: str) -> tuple[str, ...]:
        columns = sorted(self._tables.get(table, ()), key=lambda each: each[2])
        return tuple(" ".join(name.split()) for name, _, place in columns if place)

    def _links_of(self, table: str) -> tuple[DeclaredLink, ...]:
        """SQL takes names in any case."""

        def column(owner: str, name: str) -> str:
            return next((each for each, _, _ in self._tables.get(owner, ()) if each.lower() == name.lower()), name)

        links: dict[int, DeclaredLink] = {}
        query = 'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id DESC, seq'
        for number, written, own, other in self._rows(query, table):
            target = next((each for each in self._tables if each.lower() == written.lower()), written)
            link = links.get(number, DeclaredLink((), target))
            others = (*link.target_columns, column(target, other)) if other else self._key(target)
            links[number] = DeclaredLink((*link.columns, column(table, own)), target, others)
        return tuple(dict.fromkeys(links.values()))

    def _records(self, table: str) -> Records:
        columns = self._tables[table]
        [(length,)] = self._rows(f"SELECT count(*) FROM {_quoted(table)}")
        check_size(length, len(columns))
        linking = {*self._key(table), *(name for each in self._links[table] for name in each.columns)}
        links = [each for own in self._links.values() for each in own if each.target == table]
        linking.update(name for each in links for name in each.target_columns)
        # A binary key still links. Other binary values are only counted, and need not be fetched.
        blobs = {_quoted(name): f"hex({_quoted(name)})" if name in linking else "x''" for name, _, _ in columns}
        chosen = ", ".join(
            f"CASE typeof({cell}) WHEN 'blob' THEN {blob} ELSE {cell} END" for cell, blob in blobs.items()
        )
        rows, notes = self._decoded(f"SELECT {chosen} FROM {_quoted(table)} NOT INDEXED")
        read = [
            (name, _as_declared(values_of([row[place] for row in rows]), kind))
            for place, (name, kind, _) in enumerate(columns)
        ]
        return Records(len(rows), read, self._has_schema, notes)

    def _decoded(self, query: str) -> tuple[list[Any], tuple[str, ...]]:
        """The rows, with a note where some text is not UTF-8."""
        with contextlib.suppress(sqlite3.OperationalError):
            return self._rows(query), ()
        odd = []

        def decoded(data: bytes) -> str:
            try:
                return data.decode()
            except UnicodeDecodeError:
                odd.append(data)
                return data.decode(self._encoding or "cp1252", "replace")

        self._connection.text_factory = decoded
        try:
            rows = self._rows(query)
        except sqlite3.OperationalError as error:
            raise InputError(f"the rows cannot be read: {error}") from None
        finally:
            self._connection.text_factory = str
        return rows, () if self._encoding else (f"not UTF-8 in {count(len(odd), 'cell')}, so read as Windows-1252",)


def _as_declared(values: Values, kind: str) -> Values:
    """SQLite keeps truth values as 0 and 1."""
    if kind.upper().startswith("BOOL") and values.field == NUMBERS and _TRUTHS.keys() >= set(values.texts.values):
        values.texts, values.field = values.texts.respelled([_TRUTHS[each] for each in values.texts.values]), TRUTHS
    return values
