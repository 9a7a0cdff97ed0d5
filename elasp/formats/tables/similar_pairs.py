"""Reads a table of similar names: a plain one, SSSOM, or what `align` wrote as CSV or JSON."""

from __future__ import annotations

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from elasp.common.delimited import unguarded
from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.tables.rows import Row, allow_long_cells, heading, read_rows, without_titles
from elasp.formats.tables.sssom import BUILT_IN_PREFIXES, NO_TERM_FOUND, mapping_degree, read_curie_map, statement
from elasp.formats.text import read_text

_HEADINGS = {
    "first": ("subjectid", "left", "first", "subject", "source"),
    "second": ("objectid", "right", "second", "object", "target"),
    "score": ("similarityscore", "semanticsimilarityscore", "similarity", "degree", "score"),
    "confidence": ("confidence",),
    "predicate": ("predicateid", "predicate"),
    "modifier": ("predicatemodifier",),
}
# A spreadsheet quotes a comment that holds quotes, and pads it with separators.
_COMMENT = re.compile(r'(?:#(?P<plain>.*)|"#(?P<quoted>(?:[^"]++|"")*+)")')
_METADATA_SUFFIXES = (".sssom.yml", ".sssom.yaml", ".yml", ".yaml")
_OWN_CSV_HEADER = "first,first_label,"

_Record = tuple[int, dict[str, str]]


class SimilarPair(NamedTuple):
    first: str
    second: str
    degree: float
    line: int
    # A mapping set may be about many ontologies, so its names need not be known.
    is_mapping: bool = False
    # Whether it says that the two differ, which overrides all other rows.
    is_denial: bool = False


def read_similar_pairs(path: Path, warnings: list[str]) -> list[SimilarPair]:
    source, text = str(path), read_text(path, warnings)
    if re.match(r'\s*{\s*"', text):
        return _plain_pairs(_json_records(text, source), source)
    metadata, table = ("", text) if text.startswith(_OWN_CSV_HEADER) else _without_comments(text)
    rows = without_titles(_rows(table, source))
    if not rows:
        raise InputError("the file has no data rows", source)
    headings = [heading(cell) for cell in rows[0][1]]
    columns = {
        key: headings.index(found)
        for key, options in _HEADINGS.items()
        if (found := next((each for each in options if each in headings), None))
    }
    if {"first", "second"} <= columns.keys():
        rows = rows[1:]
    elif "predicate" in columns:
        raise InputError("an SSSOM file needs the columns subject_id and object_id", source, rows[0][0])
    else:
        rows, columns = (
            rows[1:] if {"score", "confidence"} & columns.keys() else rows,
            {"first": 0, "second": 1, "score": 2},
        )
    records = [
        (line, {key: unguarded(cells[column]) if column < len(cells) else "" for key, column in columns.items()})
        for line, cells in rows
    ]
    if "subjectid" in headings or "predicate" in columns:
        return _mappings(records, _prefixes(path, metadata, warnings), path, warnings)
    return _plain_pairs(records, source)


def _without_comments(text: str) -> tuple[str, str]:
    """The comments and the rest, each with the lines in their places."""
    comments, table = [], []
    for line in text.split("\n"):
        comment = _COMMENT.fullmatch(line.rstrip("\t,; "))
        comments.append("" if comment is None else comment["plain"] or (comment["quoted"] or "").replace('""', '"'))
        table.append(line if comment is None else "")
    return "\n".join(comments), "\n".join(table)


def _rows(text: str, source: str) -> list[Row]:
    if not re.search(r'subject_id"?\t|\t"?subject_id', text):
        return list(read_rows(text, source))
    # In SSSOM, a quoted cell may hold tabs and line breaks. Where the quotes do not pair up, they are plain text.
    allow_long_cells(text)
    reader = csv.reader(io.StringIO(text), delimiter="\t", strict=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader if "".join(cells).strip()]
    except csv.Error:
        return list(read_rows(text, source, "\t"))


def _json_records(text: str, source: str) -> list[_Record]:
    try:
        return [
            (0, {"first": str(each["first"]), "second": str(each["second"]), "score": str(each["similarity"])})
            for each in json.loads(text)["matches"]
        ]
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError("this is not the JSON that `align` writes", source, getattr(error, "lineno", None)) from None


def _fraction(cell: str) -> float | None:
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return None
    return value if 0 <= value <= 1 else None


def _plain_pairs(records: list[_Record], source: str) -> list[SimilarPair]:
    """The degree is 1 where the table has none."""
    degrees = [cells.get("score") or cells.get("confidence", "") for _, cells in records]
    has_degrees = any(degrees)
    pairs = []
    for (line, cells), text in zip(records, degrees, strict=True):
        first, second, degree = cells.get("first"), cells.get("second"), _fraction(text) if has_degrees else 1.0
        if not first or not second or degree is None:
            raise InputError("expected two names, and a degree from 0 to 1 in every row or in none", source, line)
        pairs.append(SimilarPair(first, second, degree, line))
    return pairs


def _prefixes(path: Path, metadata: str, warnings: list[str]) -> dict[str, str]:
    """The metadata stands above the table, or in a YAML file of the same name."""
    if (prefixes := read_curie_map(metadata, str(path))) is not None:
        return BUILT_IN_PREFIXES | prefixes
    stem = Path(path.name.removesuffix(".gz")).stem.removesuffix(".sssom")
    for beside in (path.with_name(stem + suffix) for suffix in _METADATA_SUFFIXES):
        if beside.is_file():
            text = read_text(beside, warnings)
            # A header that was cut from a table keeps its marks.
            comments, rest = _without_comments(text)
            if (prefixes := read_curie_map(text if rest.strip() else comments, str(beside))) is not None:
                return BUILT_IN_PREFIXES | prefixes
            warnings.append(f"{beside.name}: has no curie_map, so it gives no prefixes to {path.name}")
    return BUILT_IN_PREFIXES


def _numbers(cells: dict[str, str], source: str, line: int) -> Iterator[float | None]:
    for key in ("score", "confidence"):
        text = cells.get(key, "")
        if (value := _fraction(text)) is None and text.lower() not in ("", "na", "nan"):
            raise InputError(f"the {key} must be from 0 to 1, or blank, not `{text[:40]}`", source, line)
        yield value


def _mappings(
    records: Iterable[_Record], prefixes: dict[str, str], path: Path, warnings: list[str]
) -> list[SimilarPair]:
    def name(curie: str) -> str:
        prefix, colon, local = curie.partition(":")
        return f"<{prefixes[prefix]}{local}>" if colon and prefix in prefixes and local[:2] != "//" else curie

    stated: list[tuple[tuple[str, ...], SimilarPair]] = []
    denied: set[tuple[str, ...]] = set()
    inexact: list[SimilarPair] = []
    left_out: Counter[str] = Counter()
    for line, cells in records:
        first, second, predicate = (
            name(cells.get("first", "")),
            name(cells.get("second", "")),
            cells.get("predicate", ""),
        )
        modifier = cells.get("modifier", "")
        if modifier.lower() not in ("", "not"):
            raise InputError(f"the predicate_modifier must be `Not` or blank, not `{modifier[:40]}`", str(path), line)
        degree = mapping_degree(predicate, *_numbers(cells, str(path), line))
        if NO_TERM_FOUND in (first.strip("<>"), second.strip("<>")):
            continue
        if not first or not second:
            left_out["without two ids"] += 1
        elif degree is None:
            left_out[f"with the unknown predicate {predicate}"] += 1
        elif not predicate and "predicate" in cells:
            left_out["without a predicate"] += 1
        elif modifier:
            denied.add(statement(first, predicate, second))
            # Equal names or labels would make an exact match too. Any row overrides them, and this one adds nothing.
            if mapping_degree(predicate, None, None) == 1:
                inexact.append(SimilarPair(first, second, 0.0, line, True))
        else:
            pair = SimilarPair(first, second, degree, line, True, mapping_degree(predicate, None, None) == 0)
            stated.append((statement(first, predicate, second), pair))
    if left_out:
        causes = [f"{count(rows, 'row')} {cause}" for cause, rows in left_out.items()]
        warnings.append(f"{path.name}: left out {listing(causes)}")
    pairs = [pair for said, pair in stated if said not in denied] + inexact
    return sorted(pairs, key=lambda pair: pair.line)
