"""The links that a source declares. They may have several columns, and lead to others than the key."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from elasp.common.wording import listing
from elasp.formats.tables.building.sheet import Sheet
from elasp.formats.tables.cells.cells import Cells, name_of, whole_numbers
from elasp.formats.tables.description import DeclaredLink, Field, Reading
from elasp.formats.tables.guesses.keys import places_of


@dataclass(eq=False)
class Reference:
    sheet: Sheet
    link: DeclaredLink
    # A link of several columns gets one more, which joins them.
    place: int
    # Each with the cells that are referred to.
    targets: list[tuple[Sheet, Cells]]

    @property
    def is_numbered(self) -> bool:
        return all(cells.has_whole_numbers() for _, cells in self.targets)

    def rows(self) -> dict[str, str]:
        """The row that each value names, if it names one. Ask once it is settled whose ids belong to their table."""
        spell = whole_numbers if self.is_numbered else list
        rows = {
            key: row
            for target, cells in self.targets
            for key, row in zip(spell(cells.texts.cells()), target.individuals(), strict=True)
        }
        parts = self.sheet.columns[self.place].parts
        return {part: rows[key] for part, key in zip(parts, spell(parts), strict=True) if key in rows}


def references(sheets: list[Sheet]) -> Iterator[Reference]:
    for sheet in sheets:
        taken: set[int] = set()
        for link in sheet.declared.links:
            places = places_of(link.columns, sheet.columns, sheet.document)
            named = [each for each in sheets if each.description.name == link.target]
            targets = [(each, cells) for each in named if (cells := _referred(each, link))]
            if not any(sheet.columns[each].parts for each in places):
                continue
            if not named:
                _refuse(sheet, link, "which is not among the tables with rows")
            elif not targets:
                _refuse(sheet, link, "which lacks the columns that it refers to")
            elif not all(cells.filled() == len(cells.parts) or each.description.may_repeat for each, cells in targets):
                _refuse(sheet, link, "in which the values that it refers to repeat")
            elif len(places) > 1:
                yield Reference(sheet, link, _add_column(sheet, link, places), targets)
            elif places[0] in taken:
                _refuse(sheet, link, "as it has a link already")
            else:
                taken.add(places[0])
                yield Reference(sheet, link, places[0], targets)


def _refuse(sheet: Sheet, link: DeclaredLink, cause: str) -> None:
    columns = listing([f"`{each}`" for each in link.columns])
    sheet.document.warnings.append(f"{sheet.document.place()}: read no link from {columns} to {link.target}, {cause}")


def _referred(target: Sheet, link: DeclaredLink) -> Cells | None:
    if not {" ".join(each.split()) for each in link.target_columns} <= {each.heading for each in target.columns}:
        return None
    places = places_of(link.target_columns, target.columns, target.document) or target.description.key
    if len(places) != len(link.columns):
        return None
    return replace(target.columns[places[0]], separator="") if len(places) == 1 else _joined(target, places, "")


def _joined(sheet: Sheet, places: tuple[int, ...], heading: str) -> Cells:
    first = sheet.columns[0]
    return Cells(heading, sheet.joined(places, ", "), first.rows, first.lines, "", ("",), Field(Reading.TEXT))


def _add_column(sheet: Sheet, link: DeclaredLink, places: tuple[int, ...]) -> int:
    """It is named after the table that it leads to, or else after its columns."""
    is_alone = sum(each.target == link.target and len(each.columns) > 1 for each in sheet.declared.links) == 1
    is_free = name_of(link.target) not in map(name_of, sheet.headings)
    sheet.columns.append(_joined(sheet, places, link.target if is_alone and is_free else "_".join(link.columns)))
    return len(sheet.columns) - 1
