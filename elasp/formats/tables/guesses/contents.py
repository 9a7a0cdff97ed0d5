"""Which cells of a column say nothing, and whether the others are lists."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from elasp.common.wording import count
from elasp.formats.tables.cells.cells import LABEL_HEADINGS, NOTHING_SAID, Cells
from elasp.formats.tables.cells.lists import LITERALS, in_words, is_literal, parts_of
from elasp.formats.tables.cells.numerals import numeral
from elasp.formats.tables.description import Declaration, DeclaredColumn, Reading
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.guesses.serials import with_dates
from elasp.formats.tables.remarks import Remark, Remarks
from elasp.formats.tables.rows import heading

_SAMPLE = 3000
_WORDS = frozenset({"NA", "N/A", "n/a", "N/a", "n.a.", "N.A.", "NULL", "null", "\\N", "NaN", "nan", "<NA>", "NaT"})
_DASHES = frozenset({"-", "--", "–", "—"})
# Among text, these may be answers.
_AMONG_NUMBERS = frozenset({"?", ".", "..", "...", "…", ":", "na", "None", "[x]", "[z]", "[c]"})
GAPS = _WORDS | _DASHES | _AMONG_NUMBERS

_CODE = re.compile(r"[A-Z][A-Z0-9]")
_IDS = re.compile(r"[A-Za-z]\w*+:\w*\d(?:\s*+([;,| ])\s*+[A-Za-z]\w*+:\w*\d)++[;,|]?")
_ONE_THING = re.compile(r"address|street|location|place|title|description|comment|remark|notes?$|name$")
_LONGEST_PARTS = 60


class Lists(NamedTuple):
    separator: str = ""
    # A cell that holds it.
    example: str = ""
    is_sure: bool = False


def guess_contents(columns: list[Cells], declared: Declaration, document: TableDocument) -> list[Cells]:
    """Gives the columns the missing spellings and the list separators that were not declared."""
    said = {" ".join(name.split()): each for name, each in declared.columns.items()}
    keys = declared.key or ()
    with_na = [each for each in columns if "NA" in each.texts.values]
    na_is_gap = not all(map(_has_codes, with_na))
    remarks, guessed = Remarks(document), []
    for place, cells in enumerate(columns):
        own, word = said.get(cells.heading, DeclaredColumn()), heading(cells.heading)
        is_distinct = len(cells.texts.values) == len(cells.texts)
        names_rows = word == "id" or cells.heading in keys or (not place and is_distinct and declared.key is None)
        if own.missing is None:
            cells = _with_missing(cells, names_rows, na_is_gap and not is_distinct, remarks)
        is_text = own.field is None or own.field.reading is Reading.TEXT
        if own.separator is None and is_text and not names_rows and word not in LABEL_HEADINGS:
            cells = _with_lists(cells, remarks)
        if document.epoch and word != "id":
            cells = with_dates(cells, document.epoch, remarks)
        guessed.append(cells)
    remarks.report()
    return guessed


def _has_codes(cells: Cells) -> bool:
    others = [each for each in cells.texts.values[:_SAMPLE] if each not in NOTHING_SAID]
    return bool(others) and all(map(_CODE.fullmatch, others))


def _with_missing(cells: Cells, names_rows: bool, na_is_gap: bool, remarks: Remarks) -> Cells:
    values = cells.texts.values
    if not (found := set(GAPS.intersection(values))):
        return cells
    others = [each for each in values[:_SAMPLE] if each and each not in found]
    is_dotted = not others and not any(map(str.isalpha, found))
    if not is_dotted and 2 * sum(numeral(each) is not None for each in others[:100]) <= len(others[:100]):
        # Beside `+`, a dash is a value.
        has_signs = any(len(each) < 4 and not any(map(str.isalnum, each)) for each in others)
        found &= {"NA"} if names_rows else _WORDS if has_signs else _WORDS | _DASHES
    is_code = "NA" in found and _has_codes(cells)
    if is_code and not na_is_gap:
        cells = replace(cells, missing=("", *sorted(found - {"NA"})))
        remarks.add(Remark.CODE, cells, ["NA"], "was read as a value, like the other codes there")
    else:
        cells = replace(cells, missing=(*NOTHING_SAID, *sorted(found - {"NA"})))
    # R's own spelling is in no doubt, and `check` counts it.
    if unsaid := {each: number for each, number in cells.unsaid.items() if each != "NA" or is_code}:
        counts = ", ".join(f"{number:,} `{each}`" for each, number in unsaid.items())
        remarks.note(Remark.EMPTY, cells.first_cell(unsaid)[0], f"{counts} in `{cells.heading}`")
    return cells


def _with_lists(cells: Cells, remarks: Remarks) -> Cells:
    values = cells.texts.values
    if "|" in "".join(values):
        return cells
    found = _find_lists(values, cells.heading, cells.missing)
    if not found.separator:
        return cells
    line, cell = cells.first_cell([found.example])
    shown = f"`{' '.join(cell.split())[:40]}` in `{cells.heading}`"
    if not found.is_sure:
        remarks.note(Remark.UNSPLIT, line, shown)
        return cells
    parts = count(sum(map(bool, parts_of(cell, found.separator))), "value")
    remarks.note(Remark.SPLIT, line, f"{shown} was split {in_words(found.separator)} into {parts}")
    return replace(cells, separator=found.separator)


def lists_among(values: list[str], is_sure: bool) -> dict[str, list[str]]:
    """Each cell that is a list, with its parts. Where it `is_sure` that cells may be lists, any separator makes one."""
    if is_sure:
        separator = next((each for each in ";,|" if each in "".join(values)), "")
    else:
        separator = found.separator if (found := _find_lists(values)).is_sure else ""
    split = ((cell, [*filter(None, parts_of(cell, separator))]) for cell in values if separator)
    return {cell: parts for cell, parts in split if parts and parts != [cell]}


def _find_lists(values: Sequence[str], title: str = "", missing: Collection[str] = ()) -> Lists:
    """Among distinct cells."""
    values = [each for each in values[:: 1 + len(values) // _SAMPLE] if each not in missing]
    text = "".join(values)
    literals = list(filter(is_literal, values)) if "[" in text else []
    # `[1]` may be a footnote.
    example = next((each for mark in ",'\"" for each in literals if mark in each), None)
    if example and 10 * len(literals) >= 9 * len(values):
        return Lists(LITERALS, example, True)
    doubtful = Lists()
    for mark in "\n;,| ":
        if mark not in text:
            continue
        several = [each for each in values if mark in each]
        if ":" in text and all((ids := _IDS.fullmatch(each)) and ids[1] == mark for each in several):
            return Lists(mark, several[0], True)
        if mark in "\n;," and (found := _by_recurrence(values, several, mark, title)).is_sure:
            return found
        if mark in "\n;," and not doubtful.separator:
            doubtful = found
    return doubtful


def _by_recurrence(values: Sequence[str], several: list[str], mark: str, title: str) -> Lists:
    """The values of a list turn up in any place. The parts of `Paris, France` or `Smith, John` keep theirs."""
    if mark == "," and 5 * sum(numeral(each) is None for each in several) < len(several):
        return Lists()
    if _ONE_THING.search(title.lower()):
        return Lists()
    split = {each: list(filter(None, parts_of(each, mark))) for each in values}
    lists = {cell: parts for cell, parts in split.items() if len(parts) > 1}
    if not lists or sum(map(len, lists)) > _LONGEST_PARTS * sum(map(len, lists.values())):
        return Lists()
    example = next(iter(lists))
    alone = {parts[0] for parts in split.values() if len(parts) == 1}
    if 20 * len(lists) < len(values) and not all(map(alone.issuperset, lists.values())):
        return Lists()
    if mark == ";":
        uses = Counter(part for parts in split.values() for part in set(parts))
        recurring = sum(any(uses[each] > 1 for each in parts) for parts in lists.values())
        # The semicolon of `&amp;` separates nothing.
        is_sure = 2 * recurring >= len(lists) and not re.search(r"&#?\w+;", example)
        return Lists(mark, example, True) if is_sure else Lists()
    moves = [_moves(each[::step] for each in split.values()) / len(lists) for step in (1, -1)]
    is_sure = min(moves) >= 0.2
    return Lists(mark, example, is_sure) if max(moves) >= 0.5 or is_sure else Lists()


def _moves(lists: Iterable[list[str]]) -> int:
    """How often a part stands elsewhere than it mostly does."""
    places: defaultdict[str, list[int]] = defaultdict(list)
    for parts in lists:
        for place, part in enumerate(parts):
            places[part].append(place)
    return sum(len(each) - max(Counter(each).values()) for each in places.values() if len(each) > 1)
