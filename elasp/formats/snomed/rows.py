"""Reads RF2 files into columns, and keeps the latest row of each component."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pyarrow
import pyarrow.compute
import pyarrow.csv
from numpy.typing import NDArray

from elasp.common.wording import count
from elasp.errors import InputError
from elasp.formats.snomed.files import Part, Release
from elasp.formats.text import decode, unpacked

Ids: TypeAlias = NDArray[np.int64]

_ID = re.compile(r"[0-9]{1,18}"), "an id of up to 18 digits"
_FLAG = re.compile(r"[01]"), "0 or 1"
_TEXT = re.compile(r".+"), "some text"
_TIME = re.compile(r"(?:[0-9]{8})?"), "a date such as 20240131, or nothing"
_EVERY = {"effectiveTime": _TIME, "active": _FLAG}
_MEMBER = _EVERY | {"id": _TEXT, "refsetId": _ID, "referencedComponentId": _ID}
# The columns that are read, with what their cells must be.
_COLUMNS = {
    Part.CONCEPTS: _EVERY | {"id": _ID},
    Part.DESCRIPTIONS: _EVERY | {"id": _ID, "conceptId": _ID, "languageCode": _TEXT, "typeId": _ID, "term": _TEXT},
    Part.STATED: _EVERY | {"id": _TEXT, "sourceId": _ID},
    Part.OWL: _MEMBER | {"owlExpression": _TEXT},
    Part.LANGUAGES: _MEMBER | {"acceptabilityId": _ID},
    Part.ASSOCIATIONS: _MEMBER | {"targetComponentId": _ID},
    Part.ATTRIBUTES: _MEMBER | {"grouped": _FLAG},
}
_UNPUBLISHED = 10**8
_MIXER = 0x2545F4914F6CDD1D
_BLOCK_BYTES = 1 << 22


@dataclass
class Rows:
    """Some rows of a table, which holds those of several files."""

    table: Any
    places: Ids
    # For each of the table's rows, the place of its file among `sources`, and its line.
    files: Ids
    lines: Ids
    sources: list[str]

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, column: str) -> Ids:
        return _numbers(self.table[column])[self.places]

    def take(self, chosen: NDArray[Any]) -> Rows:
        return Rows(self.table, self.places[chosen], self.files, self.lines, self.sources)

    @property
    def active(self) -> Rows:
        return self.take(self["active"] == 1)

    def texts(self, column: str) -> list[str]:
        places = pyarrow.Array.from_buffers(pyarrow.int64(), len(self), [None, pyarrow.py_buffer(self.places)])
        texts: list[str] = self.table[column].take(places).to_pylist()
        return texts

    def by_file(self) -> list[tuple[str, Rows]]:
        files = self.files[self.places]
        return [(self.sources[each], self.take(files == each)) for each in np.unique(files).tolist()]

    def line_numbers(self) -> list[int]:
        lines: list[int] = self.lines[self.places].tolist()
        return lines


def latest_rows(releases: Sequence[Release], part: Part, encoding: str, warnings: list[str]) -> Rows:
    """The latest row of each component, active or not. The order of the releases does not matter."""
    read = [
        (member, source := release.path_of(member), *_read(data, source, part, encoding, warnings))
        for release in releases
        for member, data in release.read(part)
    ]
    read.sort(key=lambda each: each[:2])
    tables, lines = [each[2] for each in read], [np.zeros(0, np.int64), *(each[3] for each in read)]
    table = pyarrow.concat_tables(tables or [_parsed("\t".join(_COLUMNS[part]).encode() + b"\n", part)])
    files = np.repeat(np.arange(len(tables)), np.array([len(each) for each in tables], np.int64))
    return Rows(table, _latest(table), files, np.concatenate(lines), [each[1] for each in read])


def _latest(table: Any) -> Ids:
    if np.diff(np.sort(_fingerprints(table["id"]))).all():
        return np.arange(len(table), dtype=np.int64)
    ids = table["id"].dictionary_encode().combine_chunks()
    times = table["effectiveTime"].dictionary_encode().combine_chunks()
    days = np.array([int(each or _UNPUBLISHED) for each in times.dictionary.to_pylist()])
    components: Ids = np.from_dlpack(ids.indices).astype(np.int64)
    order = np.lexsort((days[np.from_dlpack(times.indices).astype(np.int64)], components))
    return np.sort(order[np.flatnonzero(np.diff(components[order], append=-1))]).astype(np.int64)


def _fingerprints(ids: Any) -> Ids:
    """Equal ids get equal numbers. Sorting these shows that a snapshot has no id twice, faster than hashing UUIDs."""
    if ids.type == pyarrow.int64():
        return _numbers(ids)
    parts = [np.zeros(0, np.int64)]
    for chunk in filter(len, ids.chunks):
        _, offsets, data = chunk.buffers()
        bounds = np.frombuffer(offsets, np.int64)[chunk.offset :][: len(chunk) + 1]
        if np.diff(bounds).min() < 8:
            return np.zeros(len(ids), np.int64)
        # The eight bytes from each position on.
        words: Ids = np.ndarray((len(data) - 7,), np.int64, data, strides=(1,))
        parts.append(words[bounds[:-1]] * _MIXER + words[bounds[1:] - 8])
    return np.concatenate(parts)


def _numbers(column: Any) -> Ids:
    """Unlike `to_numpy`, this does not wait for pandas to be imported."""
    return np.concatenate([np.zeros(0, np.int64), *(np.from_dlpack(each) for each in column.chunks if len(each))])


def _read(data: bytes, source: str, part: Part, encoding: str, warnings: list[str]) -> tuple[Any, Ids]:
    """The table, and the line of each row."""
    data = unpacked(data, source)
    if (table := _regular(data, part)) is not None:
        return table, np.arange(2, len(table) + 2, dtype=np.int64)
    rows, lines = _tidied(decode(data, source, warnings, encoding), source, part)
    tidy = "\n".join([*rows, ""]).encode()
    return _parsed(tidy, part, max(_BLOCK_BYTES, 8 * max(map(len, rows)))), np.array(lines, np.int64)


def _parsed(data: bytes, part: Part, block_bytes: int = _BLOCK_BYTES) -> Any:
    types = {
        name: pyarrow.int64() if rule in (_ID, _FLAG) else pyarrow.large_string()
        for name, rule in _COLUMNS[part].items()
    }
    return pyarrow.csv.read_csv(
        pyarrow.BufferReader(data),
        pyarrow.csv.ReadOptions(use_threads=False, block_size=min(block_bytes, 2**31 - 1)),
        pyarrow.csv.ParseOptions(delimiter="\t", quote_char=False, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(column_types=types, include_columns=list(types), null_values=[]),
    )


def _regular(data: bytes, part: Part) -> Any:
    """The table of a file that is just as RF2 prescribes, or else None."""
    if b"\0" in data or (b"#" in data and b"\n#" in data):  # a search for one byte is much the quicker
        return None
    try:
        table = _parsed(data, part)
    except (pyarrow.ArrowException, UnicodeError):
        return None
    for name, rule in _COLUMNS[part].items():
        if rule in (_FLAG, _TIME):
            if not all(rule[0].fullmatch(str(each)) for each in table[name].unique().to_pylist()):
                return None
        elif rule is _TEXT and not _numbers(pyarrow.compute.binary_length(table[name])).all():
            return None
    return table


def _tidied(text: str, source: str, part: Part) -> tuple[list[str], list[int]]:
    """The header and the rows with only the columns that are read, and each row's line. It finds any fault."""
    columns = _COLUMNS[part]
    numbered = (each for each in enumerate(text.split("\n"), 1) if each[1].strip()[:1] not in ("", "#"))
    line, header = next(numbered, (1, ""))
    headings = [each.strip() for each in header.rstrip().lower().split("\t")]
    if missing := [name for name in columns if name.lower() not in headings]:
        raise InputError(
            f"expected an RF2 header, with tabs between its names and `{missing[0]}` among them", source, line
        )
    checks = [(name, headings.index(name.lower()), rule) for name, rule in columns.items()]
    rows, lines = ["\t".join(columns)], []
    for line, row in numbered:
        cells = list(map(str.strip, row.split("\t")))
        if len(cells) < len(headings) or any(cells[len(headings) :]):
            raise InputError(f"the row has {count(len(cells), 'cell')}, and the header {len(headings)}", source, line)
        for name, place, (pattern, expected) in checks:
            if not pattern.fullmatch(cells[place]):
                found = f"`{cells[place][:40]}`" if cells[place] else "empty"
                raise InputError(f"{name} is {found}; expected {expected}", source, line)
        rows.append("\t".join([cells[each[1]] for each in checks]))
        lines.append(line)
    return rows, lines
