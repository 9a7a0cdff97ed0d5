"""Reads JSON Lines, a JSON list of records, and an object that holds such lists."""

from __future__ import annotations

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from elasp.common.arrays import ints
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.document import TableDocument, table_name
from elasp.formats.tables.typed.documents import documents_of, located
from elasp.formats.tables.typed.objects import records_of
from elasp.formats.tables.typed.records import MAX_DEPTH, check_depth, check_tables
from elasp.formats.text import line_at

NO_RECORDS = "of JSON, elasp reads OBO Graphs, JSON-LD, Data Packages and lists of records, and this is none of them"

_SPACE = re.compile(r"\s*")
_LINE_SUFFIXES = frozenset({".jsonl", ".ndjson"})


def read_json_records(text: str, source: str) -> list[TableDocument]:
    repeated: Counter[str] = Counter()
    with located(source):
        values, lines = _parsed(text, repeated)
        if len(values) > 1 or (isinstance(values[0], dict) and _LINE_SUFFIXES & set(Path(source.lower()).suffixes)):
            documents = _table(values, source, table_name(source), lines=lines)
        else:
            documents = _tables(values[0], source)
    if repeated:
        keys = listing([f"`{each[:40]}`" for each in repeated])
        left_out = f"left out {count(repeated.total(), 'value')} whose key comes again in the same object: {keys}"
        documents[0].gaps.append(f"{Path(source).name}: {left_out}")
    return documents


def _parsed(text: str, repeated: Counter[str]) -> tuple[list[Any], list[int]]:
    """Each value at the top, with its line. `repeated` gets the keys that an object has twice."""

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            repeated.update(Counter(key for key, _ in pairs) - Counter(found.keys()))
        return found

    decoder = json.JSONDecoder(object_pairs_hook=as_object, strict=False)
    values, lines, line, start, end = [], [], 1, 0, 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        line += text.count("\n", start, start := space.end())
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            if not text[error.pos :].strip():
                raise InputError("the JSON is cut off", None, line_at(text, len(text.rstrip()))) from None
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            cause = f"{cause[0].lower()}{cause[1:]} at `{text[error.pos : error.pos + 20].splitlines()[0]}`"
            raise InputError(f"this is not valid JSON: {cause}", None, error.lineno) from None
        except RecursionError:
            check_depth(MAX_DEPTH + 1)
        except ValueError:
            raise InputError("a number has too many digits", None, line) from None
        values.append(value)
        lines.append(line)
    return values, lines


def _table(
    items: list[Any], source: str, name: str, part: str = "", lines: list[int] | None = None
) -> list[TableDocument]:
    with located(source, part):
        for place, item in enumerate(items):
            if not isinstance(item, dict):
                cause = f"record {place + 1:,} is no object with keys, but `{json.dumps(item)[:40]}`"
                raise InputError(cause, None, (lines and lines[place]) or None)
        records = records_of(items)
    return documents_of(records, source, name, part, lines=None if lines is None else ints(lines))


def _tables(content: Any, source: str) -> list[TableDocument]:
    if _is_table(content) or content == []:
        return _table(content, source, table_name(source))
    found: dict[tuple[str, ...], list[Any]] = {}
    others: list[str] = []
    if isinstance(content, dict):
        _search(content, (), found, others)
    if not found:
        raise InputError(NO_RECORDS)
    check_tables(len(found))
    last_keys = Counter(path[-1:] for path in found)
    documents = []
    for path, items in found.items():
        part = "" if len(found) == 1 else "_".join(path[-1:] if last_keys[path[-1:]] == 1 else path)
        documents += _table(items, source, part or table_name(source), part)
    if others:
        read = listing([f"`{'.'.join(path)}`" for path in found])
        left_out = listing([f"`{each[:40]}`" for each in others])
        documents[0].warnings.insert(0, f"{Path(source).name}: read the records in {read}; left out {left_out}")
    return documents


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(each, dict) for each in value)


def _search(
    content: dict[str, Any], path: tuple[str, ...], found: dict[tuple[str, ...], list[Any]], others: list[str]
) -> None:
    """`found` gets the lists of records by their paths, and `others` the paths of all else."""
    check_depth(len(path))
    if _is_keyed(content):
        key = "key" if any("id" in each for each in content.values()) else "id"
        while any(key in each for each in content.values()):
            key += "_"
        found[path] = [{key: name, **each} for name, each in content.items()]
        return
    has_lists = any(map(_is_table, content.values()))
    for key, value in content.items():
        if _is_table(value):
            found[*path, key] = value
        elif isinstance(value, dict) and (not has_lists or any(map(_is_table, value.values()))):
            _search(value, (*path, key), found, others)
        else:
            others.append(".".join((*path, key)))


def _is_keyed(content: dict[str, Any]) -> bool:
    """Whether it holds a record under each key. Records share a column of plain values."""
    if len(content) < 2 or not all(isinstance(each, dict) for each in content.values()):
        return False
    columns = Counter(key for each in content.values() for key, cell in each.items() if not _is_table(cell))
    return 2 * max(columns.values(), default=0) > len(content)
