"""Writes how tables were read as a Data Package, which gives the same tables when it is loaded."""

from __future__ import annotations

import contextlib
import json
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from elasp.errors import InputError, ParameterError
from elasp.formats.tables.building.assertion_table import AssertionTable
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.packages import dialects
from elasp.formats.tables.packages.descriptor import OWN
from elasp.formats.tables.packages.field_writer import field_entry
from elasp.formats.tables.packages.reader import WORKBOOKS, format_of
from elasp.formats.tables.sources.grid import Grid
from elasp.formats.text import clean, decode, unpacked

_PROFILE = "https://datapackage.org/profiles/2.0/datapackage.json"
_WIDTH = 120
_ENCODINGS = ("utf-16", "utf-32", "utf-16-le", "utf-16-be", "cp1252")
_IGNORED = {"type": "any", OWN: {"type": "ignored"}}


def write_package(documents: Sequence[TableDocument], files: Mapping[str, bytes], folder: Path, encoding: str) -> str:
    """The documents have kept their cells. `encoding` is the one that they were read with, if one was given."""
    resources: list[_Resource] = []
    for each in documents:
        if each.source not in files:
            raise ParameterError(f"{each.place()} has no file of its own; save or unpack it first")
        resources.append(_Resource(each, files[each.source], encoding, [other.name for other in resources]))
    entries = [each.entry(folder, resources) for each in resources]
    return _laid_out({"$schema": _PROFILE, "resources": entries}) + "\n"


def _laid_out(value: Any, indent: int = 0, taken: int = 0) -> str:
    """What fits in a line stands in one, as a field mostly does."""
    line = json.dumps(value, ensure_ascii=False)
    is_plain = isinstance(value, list) and not any(isinstance(each, dict) for each in value)
    has_several = isinstance(value, dict) and "resources" in value
    if is_plain or not isinstance(value, (dict, list)) or (indent + taken + len(line) < _WIDTH and not has_several):
        return line
    heads = [f"{json.dumps(key)}: " for key in value] if isinstance(value, dict) else [""] * len(value)
    items = zip(heads, value.values() if isinstance(value, dict) else value, strict=True)
    lines = [" " * (indent + 2) + head + _laid_out(each, indent + 2, len(head)) for head, each in items]
    return line[0] + "\n" + ",\n".join(lines) + "\n" + " " * indent + line[-1]


def _unused(name: str, taken: Collection[str]) -> str:
    return next(each for each in (name, *(f"{name}_{n}" for n in range(2, len(taken) + 3))) if each not in taken)


def _path_in(folder: Path, source: str) -> str:
    real = Path(source).resolve()
    if not real.is_relative_to(folder.resolve()):
        raise ParameterError(
            f"{source} is not inside {folder.resolve()}, and a package names only the files in its own folder or "
            f"below. Write it to a folder that holds them all, as with -o {real.parent / 'datapackage.json'}"
        )
    return real.relative_to(folder.resolve()).as_posix()


class _Resource:
    def __init__(self, document: TableDocument, data: bytes, encoding: str, taken: list[str]) -> None:
        assert document.table is not None and isinstance(document.filled, Sheet | AssertionTable)
        self._document, self._data, self._encoding = document, data, encoding
        self.table = document.table.name
        plain = unicodedata.normalize("NFKD", self.table.lower()).encode("ascii", "ignore").decode()
        self.name = _unused(re.sub(r"[^-a-z0-9._]+", "-", plain).strip("-") or "table", taken)
        self._separator = document.separator
        self._is_workbook = format_of(document.source) in WORKBOOKS and not self._separator
        self._is_typed = not (self._separator or self._is_workbook)
        self.sheet = document.filled if isinstance(document.filled, Sheet) else None
        self.fields = list(self._fields(self.sheet)) if self.sheet else []
        # Whether other programs can read it as the same table.
        self.is_regular = self.sheet is not None and not self._is_typed and format_of(document.source) != "ods"
        if self.sheet and self.is_regular and self._separator:
            widths = self._body(self.sheet).widths
            self.is_regular = bool((widths == widths[0]).all())

    def _body(self, sheet: Sheet) -> Grid:
        assert self._document.grid is not None
        return self._document.grid.take(np.isin(self._document.grid.lines, sheet.columns[0].lines))

    def _fields(self, sheet: Sheet) -> Iterator[dict[str, Any]]:
        description = sheet.description
        for place, cells in enumerate(sheet.columns[: sheet.width]):
            is_key = place in description.key
            name = cells.heading or _unused("id" if is_key else f"column {place + 1}", sheet.headings)
            field = description.fields.get(place, Field(Reading.IGNORED))
            yield field_entry(name, cells, field, self._is_workbook)

    def entry(self, folder: Path, resources: list[_Resource]) -> dict[str, Any]:
        document, sheet = self._document, self.sheet
        entry: dict[str, Any] = {"name": self.name, "type": "table" if self.is_regular else "file"}
        entry["path"] = _path_in(folder, document.source)
        own: dict[str, Any] = {"table": self.table} if self.table != self.name else {}
        if self._separator:
            text = decode(self._data, document.source, [], self._encoding)
            entry |= {"format": "csv", "encoding": self._encoding_of(text)}
            dialect: dict[str, Any] = {"delimiter": self._separator}
        elif self._is_workbook:
            text, dialect = "", {"excel": {"sheet": document.part or 1, "fillMergedCells": True}}
        else:
            text, dialect = "", {"table": self.table}
        if sheet is None:
            table = document.filled
            assert isinstance(table, AssertionTable)
            own |= {"assertions": True, "lists": table.has_lists, "classesFirst": table.is_turned}
            return entry | {"dialect": dialect, OWN: own}
        fields = self.fields
        if not self._is_typed:
            fields = self._with_margins(sheet)
            dialect |= self._rows(sheet, [each["name"] for each in fields], text)
        schema: dict[str, Any] = {"fields": fields}
        self._add_keys(sheet, schema, own, resources)
        description, names = sheet.description, [each["name"] for each in self.fields]
        own["label"] = None if description.label is None else names[description.label]
        own["classes"] = [names[at] for at, each in description.fields.items() if each.reading is Reading.CLASSES]
        return entry | {"dialect": dialect, "schema": schema, OWN: own | {"guess": False}}

    def _encoding_of(self, text: str) -> str:
        data = unpacked(self._data, self._document.source)
        for each in filter(None, ("utf-8", self._encoding, *_ENCODINGS)):
            with contextlib.suppress(UnicodeError):
                if clean(data.decode(each)) == text:
                    return each
        raise InputError("its code page is in doubt; name it with --encoding", self._document.source)

    def _with_margins(self, sheet: Sheet) -> list[dict[str, Any]]:
        """A schema also has the empty columns on both sides."""
        body = self._body(sheet)
        first = next(place for place, each in enumerate(body.columns) if each.where(bool).any())
        left = first - next(place for place, each in enumerate(sheet.columns) if any(each.texts.values))
        width = len(body.columns) if self._is_workbook else int(body.widths.max())
        names = [each["name"] for each in self.fields]

        def margin(places: range) -> list[dict[str, Any]]:
            return [{"name": _unused(f"column {place + 1}", names)} | _IGNORED for place in places]

        return margin(range(left)) + self.fields + margin(range(left + len(names), width))

    def _rows(self, sheet: Sheet, names: list[str], text: str) -> dict[str, Any]:
        """Where the header's cells do not spell the names, it is skipped, and the schema gives them."""
        grid, lines, header = self._document.grid, sheet.columns[0].lines, sheet.description.header_lines
        assert grid is not None
        others = grid.lines[~np.isin(grid.lines, [*header]) & ~np.isin(grid.lines, lines)].tolist()
        if self._is_workbook:  # a merged cell may span a blank row
            others += np.setdiff1d(np.arange(lines[0], lines[-1]), grid.lines).tolist()
        # Other programs take a line of spaces for a row.
        spaced = [line for line, each in enumerate(text.split("\n"), 1) if each.isspace()]
        is_tidy = not others and not spaced and header == (1,)
        starts = None if is_tidy or not text else dialects.row_starts(text, self._separator)
        others += spaced if starts is None else set(spaced).intersection(starts)

        def rows(chosen: Collection[int]) -> list[int]:
            return sorted(chosen) if starts is None else np.searchsorted(starts, sorted(chosen), "right").tolist()

        top = grid.take(np.isin(grid.lines, header))
        written = [" ".join(dict.fromkeys(each.cells())).strip() for each in top.columns]
        is_spelled = bool(header) and written[: len(names)] == names and bool((top.widths == len(names)).all())
        if is_spelled:
            dialect: dict[str, Any] = {"headerRows": rows(header)}
            others = [each for each in others if each > header[0]]
        else:
            dialect, others = {"header": False}, [*header, *others]
        dialect |= {"commentRows": rows(others)} if others else {}
        has_blanks = self._is_workbook or text.count("\n") + (text[-1:] != "\n") > len(grid)
        if text and re.search(re.escape(self._separator) + ' +"?', text[:100_000]) and self._separator != "\t":
            dialect["skipInitialSpace"] = True
        return dialect | ({"skipBlankRows": True} if has_blanks else {})

    def _add_keys(self, sheet: Sheet, schema: dict[str, Any], own: dict[str, Any], resources: list[_Resource]) -> None:
        """One that some cells break is no key by the standard, and goes among elasp's own settings."""
        description, names = sheet.description, [each["name"] for each in self.fields]
        if description.key:
            repeats = description.may_repeat and len(set(sheet.individuals())) < len(sheet.columns[0].lines)
            has_gaps = any("missingValues" in self.fields[each] for each in description.key)
            (own if repeats or has_gaps else schema)["primaryKey"] = [names[each] for each in description.key]
            own |= {"idsRepeat": True} if repeats else {}
        if sheet.key:
            own["ownsIds"] = description.owns_ids
        for link in sheet.links:
            targets = [each for each in resources if each.table == link.target and each.sheet]
            keyed = next((each for each in targets if each.sheet and each.sheet.key), targets[0])
            assert keyed.sheet is not None
            referred = link.target_columns or [keyed.fields[each]["name"] for each in keyed.sheet.description.key]
            is_standard = len(targets) == 1 and self._holds(link.columns, keyed, referred)
            # The key of each part of a table may have its own name.
            fields = {"fields": list(referred)} if len(targets) == 1 or link.target_columns else {}
            key = {"fields": list(link.columns), "reference": {"resource": keyed.name} | fields}
            (schema if is_standard else own).setdefault("foreignKeys", []).append(key)

    def _holds(self, columns: Sequence[str], target: _Resource, referred: Sequence[str]) -> bool:
        """Whether each cell is among those that it refers to, with the same type and spelling."""
        if not (self.is_regular and target.is_regular and len(columns) == 1):
            return False
        (kind, values), (other, keys) = self._column(columns[0]), target._column(referred[0])
        return kind == other and kind in ("integer", "string") and values <= keys

    def _column(self, name: str) -> tuple[str, set[str]]:
        assert self.sheet is not None
        place = [each["name"] for each in self.fields].index(name)
        field = self.fields[place]
        return field["type"], set(self.sheet.columns[place].texts.values) - {"", *field.get("missingValues", ())}
