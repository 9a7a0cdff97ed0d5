"""Finds the columns that hold the keys of other sheets, and so which ids belong to their table."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from elasp import results
from elasp.common.arrays import numbered
from elasp.common.wording import count
from elasp.formats.tables.building.declared_links import references
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import Cells, name_of, whole_numbers
from elasp.formats.tables.description import DeclaredLink, Field, Reading
from elasp.formats.tables.document import Surroundings
from elasp.formats.tables.guesses.keys import KEY_WORDS, spellings_of, words_of
from elasp.formats.tables.rows import heading

NEARLY_ALL = 0.8


@dataclass(eq=False)
class _Target:
    """The sheets of one name that have a key. Several files may each hold a part of a table."""

    name: str
    sheets: list[Sheet]
    keys: list[Cells]

    @functools.cached_property
    def is_numbered(self) -> bool:
        return all(each.has_whole_numbers() for each in self.keys)

    @functools.cached_property
    def _names(self) -> set[str]:
        return spellings_of(self.name)

    @functools.cached_property
    def _keys(self) -> dict[str, str]:
        """Each as it is written, under the spelling by which it is looked up."""
        keys = [part for each in self.keys for part in each.parts]
        return dict(zip(whole_numbers(keys) if self.is_numbered else keys, keys, strict=True))

    def fit(self, cell: str) -> int:
        """How well a heading names the table or its key: not at all, by its last words, or as a whole."""
        is_plural = heading(cell).endswith(tuple(each + "s" for each in KEY_WORDS))
        return self._fit(cell) or (self._fit(cell[:-1]) if is_plural else 0)

    def _fit(self, cell: str) -> int:
        word, words = heading(cell), words_of(cell)
        if word in self._names or (word.endswith("id") and word[:-2] in self._names):
            return 3
        keys = {heading(each.heading) for each in self.keys} - {""}
        if word in keys - {"id", "name", "label"} or any(word == name + key for name in self._names for key in keys):
            return 2
        ends = ("".join(words[start:-1]) for start in range(1, len(words) - 1))
        if words[-1:] == ["id"] and not self._names.isdisjoint(ends):
            return 1
        return int(any(self._ends_in(words, key) for key in keys - {*KEY_WORDS, "name", "label"}))

    def _ends_in(self, words: list[str], key: str) -> bool:
        if any(key == name + ending for name in self._names for ending in KEY_WORDS):
            return "".join(words).endswith(key)
        # Beside a table whose key is `year` or `date`, a `birth_year` or a `due_date` is still a value.
        is_value = self.is_numbered or moments.day(self.keys[0].texts[0])
        return not is_value and any("".join(words[start:]) == key for start in range(len(words)))

    def keys_among(self, cells: Cells) -> dict[str, str]:
        """The key that each value is, if it is one."""
        spellings = whole_numbers(cells.parts) if self.is_numbered else cells.parts
        return {part: self._keys[each] for part, each in zip(cells.parts, spellings, strict=True) if each in self._keys}


class Links:
    """Among the sheets that are read together."""

    def __init__(self, sheets: list[Sheet], known: Surroundings) -> None:
        self._known = known
        self._targets: dict[str, _Target] = {}
        self._take_spare_keys(sheets)
        for sheet in sheets:
            if sheet.key:
                target = self._targets.setdefault(sheet.description.name, _Target(sheet.description.name, [], []))
                target.sheets.append(sheet)
                target.keys.append(sheet.key)

    def _take_spare_keys(self, sheets: list[Sheet]) -> None:
        spare: dict[str, dict[Sheet, int]] = {}
        for sheet in sheets:
            if (place := sheet.description.spare_key) is not None and sheet.description.key != (place,):
                spare.setdefault(sheet.description.name, {})[sheet] = place
        columns = [(cells, each) for each in sheets if each.declared.guesses_links for cells in each.columns]
        for name, places in spare.items():
            target = _Target(name, list(places), [sheet.columns[place] for sheet, place in places.items()])
            if any(cells is not each.key and self.of(cells, each, [target]) for cells, each in columns):
                for sheet, place in places.items():
                    sheet.take_key(place)

    def _named_by(self, cells: Cells, among: list[_Target] | None = None) -> list[_Target]:
        name = name_of(cells.heading) if cells.heading else ""
        if not name or name in self._known.data_properties or name in self._known.orders or not cells.telling:
            return []
        fits = {each: fit for each in among or self._targets.values() if (fit := each.fit(cells.heading))}
        return [each for each in sorted(fits, key=lambda each: -fits[each]) if not _is_count(cells, each)]

    def of(
        self, cells: Cells, sheet: Sheet | None = None, among: list[_Target] | None = None
    ) -> tuple[_Target, dict[str, str]] | None:
        """The table that a column links to, with the key that each value is."""
        for target in self._named_by(cells, among):
            # A second key is no link from each row to itself.
            if sheet in target.sheets and cells.is_distinct():
                continue
            keys = target.keys_among(cells)
            strays, telling = len(cells.telling) - len(keys), cells.telling
            is_most = len(keys) >= NEARLY_ALL * len(telling) or cells.count(keys) >= NEARLY_ALL * cells.count(telling)
            if is_most or (strays == 1 and len(keys) > 1):
                return target, keys
        return None

    def _found(self, sheets: list[Sheet]) -> Iterator[tuple[Sheet, int, _Target, dict[str, str]]]:
        for sheet in sheets:
            declared = {" ".join(name.split()) for each in sheet.declared.links for name in each.columns}
            for place, cells in enumerate(sheet.columns if sheet.declared.guesses_links else ()):
                if place in sheet.description.fields or cells is sheet.key or cells.heading in declared:
                    continue
                if link := self.of(cells, sheet):
                    yield sheet, place, *link
                else:
                    self._warn_of_miss(cells, sheet)

    def settle(self, sheets: list[Sheet]) -> None:
        found = list(self._found(sheets))
        declared = list(references(sheets))
        ends = [((sheet, *target.sheets), target.is_numbered) for sheet, _, target, _ in found]
        ends += [((each.sheet, *(target for target, _ in each.targets)), each.is_numbered) for each in declared]
        numbered_names = {each.description.name for own, is_numbered in ends if is_numbered for each in own}
        linked = {each for own, _ in ends for each in own}
        for sheet in sheets:
            description = sheet.description
            if sheet.key and description.name in numbered_names and sheet.key.has_whole_numbers():
                description.owns_ids = sheet.declared.owns_ids is not False
            if sheet.key and sheet in linked:
                description.fields.setdefault(description.key[0], Field(Reading.ID))
            if sheet.doubt and (sheet in linked or description.owns_ids):
                sheet.document.warnings.remove(sheet.doubt)
        for sheet, place, target, keys in found:
            sheet.links.append(DeclaredLink((sheet.columns[place].heading,), target.name))
            _link(sheet, place, target.name, dict(zip(keys, target.sheets[0].row_names(keys.values()), strict=True)))
        for sheet in sheets:
            if not sheet.description.key and sheet.declared.key is None:
                self._find_joint_key(sheet, {*sheet.linked_rows, *(e.place for e in declared if e.sheet is sheet)})
        for each in declared:
            each.sheet.links.append(each.link)
            _link(each.sheet, each.place, each.targets[0][0].description.name, each.rows())
        for sheet, warning in _shared_ids(sheets):
            sheet.document.warnings.append(f"{sheet.document.place()}: {warning}")

    def _warn_of_miss(self, cells: Cells, sheet: Sheet) -> None:
        others = [each for each in self._named_by(cells) if sheet not in each.sheets and each.is_numbered]
        if others and heading(cells.heading).endswith("id"):
            share = f"{len(others[0].keys_among(cells)):,} of its {count(len(cells.telling), 'value')}"
            sheet.document.warnings.append(
                f"{sheet.document.place()}: `{cells.heading}` was not read as a link to {others[0].name}, "
                f"whose keys include only {share}"
            )

    def _find_joint_key(self, sheet: Sheet, linking: set[int]) -> None:
        """The first columns, if they link by whole numbers and no two rows agree in all of them."""
        groups = np.zeros(len(sheet.columns[0].texts), np.int32)
        for place, cells in enumerate(sheet.columns):
            if place not in linking or not cells.has_whole_numbers():
                return
            distinct, groups = numbered(groups * np.int64(len(cells.texts.values)) + cells.texts.codes)
            if place and len(distinct) == len(groups):
                sheet.description.key, sheet.description.owns_ids = tuple(range(place + 1)), True
                return


def _is_count(cells: Cells, target: _Target) -> bool:
    """Beside a table of rooms, a column `rooms` says how many there are."""
    word = heading(cells.heading)
    is_plural = word == heading(target.name) and word.endswith("s") and not word.endswith(("ss", "us"))
    return is_plural and target.is_numbered and not (cells.separator and cells.separator in "".join(cells.texts.values))


def _link(sheet: Sheet, place: int, target: str, rows: dict[str, str]) -> None:
    cells, description = sheet.columns[place], sheet.description
    description.fields[place] = Field(Reading.LINKS, target=target)
    sheet.linked_rows[place] = rows
    unmatched = cells.count([part for part in cells.telling if part not in rows])
    sheet.document.links.append(
        results.Link(sheet.document.source, description.name, cells.heading, target, cells.count(rows), unmatched)
    )


def _shared_ids(sheets: list[Sheet]) -> Iterator[tuple[Sheet, str]]:
    """Two tables that both count from 1 seldom speak of the same things."""
    counted = [each for each in sheets if each.key and each.key.has_whole_numbers()]
    warned: set[Sheet] = set()
    for other, sheet in itertools.permutations(counted, 2):
        assert sheet.key and other.key
        is_later = other.description.owns_ids or counted.index(other) < counted.index(sheet)
        if sheet.description.owns_ids or sheet.declared.owns_ids is False or sheet in warned or not is_later:
            continue
        if not (shared := len(sheet.key.parts.keys() & other.key.parts.keys())):
            continue
        ids = f"shares {count(shared, 'whole-number id')} with {other.document.place()}"
        if not other.description.owns_ids:
            advice = f"To keep them apart, name the id column after its table: `{sheet.description.name}_id`"
            yield sheet, f"{ids}, so those rows were read as the same individuals. {advice}"
        elif heading(sheet.key.heading) == heading(other.key.heading):
            advice = f"To link them, call the id column `{other.description.name}_id`"
            yield sheet, f"{ids}, whose ids belong to it, so those rows were read as different individuals. {advice}"
        else:
            continue
        warned.add(sheet)
    unkeyed: dict[str, Sheet] = {}
    for sheet in sheets:
        name = sheet.description.name
        if not sheet.description.key and (other := unkeyed.setdefault(name, sheet)) is not sheet:
            advice = "To keep them apart, give the files names that differ before the first dot"
            yield (
                sheet,
                f"its rows are `{name}_1` and so on, and so the same as those of {other.document.place()}. {advice}",
            )
