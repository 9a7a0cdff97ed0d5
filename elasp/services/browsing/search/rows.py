"""Answers as rows: their titles and cells, and the cell in which each condition is decided."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from elasp.common.arrays import Ints, ints
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.models.asking.asked import Asked
from elasp.models.asking.cells import Value, cells_of, keys_of, linked
from elasp.models.asking.schema import Column, Schema
from elasp.models.reasoner import Reasoner
from elasp.results import Part
from elasp.services.retrieval.shown import Path, is_a_number
from elasp.similarity.coverage.definitions import Definitions

_TELLING_CELLS = 2


@dataclass(frozen=True)
class Shown:
    """A value in a cell. It has an id if it is a row or a class with a label."""

    text: str
    id: str | None = None


@dataclass(frozen=True)
class Mark:
    """How a condition fared, and the place of its column if it has one."""

    column: int | None
    part: Part


class Row(NamedTuple):
    title: str
    # Whether the title is its own, and not made of its cells.
    named: bool
    cells: list[list[Shown]]
    marks: list[Mark]


class Grid:
    """The columns that the question names come first."""

    def __init__(self, reasoner: Reasoner, nodes: Ints, meanings: Iterable[Asked]) -> None:
        self._reasoner, self._schema, self._nodes = reasoner, reasoner.derived(Schema), nodes
        self._sheets = [each for each in self._schema.sheets if self._schema.are_rows(each.table or "", nodes).any()]
        self._tables = [each.table or "" for each in self._sheets]
        self._paths: dict[str, Path] = {}
        # By the links that lead to a condition and its text in an explanation, the headings of its cells.
        self._headings: dict[tuple[int, str], list[str]] = {}
        for asked in meanings if self._sheets else ():
            for concept in (asked.concept, reasoner.derived(Definitions).unfolded(asked.concept)):
                for conjunct in co.conjuncts(concept):
                    self._place(asked, conjunct, ())
        own = (self._schema.column(heading.text) for sheet in self._sheets for heading in sheet.headings)
        columns = [each.within(self._tables) for each in own if each]
        rest = [each for each in columns if not each.read_as(Reading.ID, Reading.LABEL, Reading.EMPTY, Reading.IGNORED)]
        for column in rest + [each for each in columns if each.read_as(Reading.ID) and self._has_numbered_rows()]:
            self._paths.setdefault(column.text, (column,))

    def _has_numbered_rows(self) -> bool:
        ids = self._reasoner.vocabulary.ids
        return any(is_a_number(ids[int(sheet.individuals[0])], sheet) for sheet in self._sheets)

    @property
    def columns(self) -> list[dict[str, object]]:
        return [
            {"heading": heading, "numeric": bool(path[-1].read_as(Reading.NUMBERS))}
            for heading, path in self._paths.items()
        ]

    def _place(self, asked: Asked, concept: Concept, links: Path) -> list[str]:
        """Finds the cells that decide about a condition."""
        schema, tables = self._schema, self._schema.targets(links[-1].role) if links else self._tables
        own = (each.within(tables) for each in self._columns_of(concept))
        columns = [each for each in own if any(sheet.table in tables for sheet, _ in each.places)]
        headings: list[str] = []
        if isinstance(concept, co.Some) and columns and not inverted(concept.role) and schema.targets(columns[0].role):
            further = (self._place(asked, each, (*links, columns[0])) for each in co.conjuncts(concept.filler))
            headings = list(itertools.chain.from_iterable(further))
        elif isinstance(concept, co.Or):
            headings = [heading for each in concept.operands for heading in self._place(asked, each, links)]
        for column in () if headings else columns:
            headings.append(".".join(each.text for each in (*links, column)))
            self._paths.setdefault(headings[-1], (*links, column))
        for text in (asked.show(self._reasoner, concept, labels=True), self._reasoner.show(concept, labels=True)):
            self._headings[len(links), text] = list(dict.fromkeys(headings))
        return headings

    def _columns_of(self, concept: Concept) -> list[Column]:
        """A class of an ontology is most likely above those of a column."""
        columns = self._schema.columns_of(concept)
        if columns or not isinstance(concept, str) or self._reasoner.derived(Definitions).unfolded(concept) != concept:
            return columns
        typing = (each for each in map(self._schema.column, self._schema.headings) if each)
        return [each for each in typing if each.read_as(Reading.CLASSES)]

    def _marks(self, parts: Sequence[Part], depth: int) -> Iterator[Mark]:
        for part in parts:
            headings = self._headings.get((depth, part.concept), [])
            if part.parts and all(self._headings.get((depth + 1, each.concept)) for each in part.parts):
                yield from self._marks(part.parts, depth + 1)
            elif len(headings) == 1:
                yield Mark(list(self._paths).index(headings[0]), part)
            elif part.status != "discount":
                yield Mark(None, part)

    def rows(self, explanations: Sequence[Sequence[Part]]) -> list[Row]:
        columns = [self._cells(path, self._nodes) for path in self._paths.values()]
        return [
            Row(*title, [cells[place] for cells in columns], list(self._marks(parts, 0)))
            for place, (title, parts) in enumerate(zip(self._titles(self._nodes, True), explanations, strict=True))
        ]

    def _cells(self, path: Path, nodes: Ints) -> list[list[Shown]]:
        reasoner, column = self._reasoner, path[0]
        if not (column.role and self._schema.targets(column.role)):
            return [list(map(self._shown, cell)) for cell in cells_of(reasoner, column, nodes)]
        ends, ids = linked(reasoner, column, nodes), reasoner.vocabulary.ids
        flat = ints(list(itertools.chain.from_iterable(ends)))
        if len(path) > 1:
            further = iter(self._cells(path[1:], flat))
            return [list(dict.fromkeys(value for _ in own for value in next(further))) for own in ends]
        titles = {end: title for end, (title, _) in zip(flat.tolist(), self._titles(flat, False), strict=True)}
        # A cell that names no row keeps its text.
        return [
            [Shown(titles[end], ids[end]) for end in own] or list(map(self._shown, cell))
            for own, cell in zip(ends, cells_of(reasoner, column, nodes), strict=True)
        ]

    def _shown(self, value: Value) -> Shown:
        if not isinstance(value, str):
            return Shown(("no", "yes")[value] if isinstance(value, bool) else str(value))
        vocabulary = self._reasoner.vocabulary
        name = vocabulary.name_of_id(value) if ":" in value else None
        label = vocabulary.id_and_label(Kind.CLASS, name)[1] if name in vocabulary.numbers(Kind.CLASS) else None
        return Shown(label, value) if label else Shown(value)

    def _titles(self, nodes: Ints, follows_links: bool) -> list[tuple[str, bool]]:
        """A row that has only a number goes by its first words, or else by the rows that it links to."""
        vocabulary, schema = self._reasoner.vocabulary, self._schema
        titles = [(vocabulary.labels[node] or vocabulary.ids[node], True) for node in nodes.tolist()]
        for sheet in schema.sheets:
            places = [
                place
                for place in schema.are_rows(sheet.table or "", nodes).nonzero()[0].tolist()
                if not vocabulary.labels[nodes[place]] and is_a_number(titles[place][0], sheet)
            ]
            if not places:
                continue
            readings = (Reading.TEXT, Reading.CLASSES, *[Reading.LINKS] * follows_links)
            columns = (schema.column(each.text) for each in sheet.headings if each.reading in readings)
            telling = [each.within([sheet.table or ""]) for each in columns if each][:_TELLING_CELLS]
            telling = [each for each in telling if follows_links or not schema.targets(each.role)]
            keys = keys_of(self._reasoner, sheet, nodes[places].tolist())
            for place, key, *cells in zip(
                places, keys, *(self._cells((c,), nodes[places]) for c in telling), strict=True
            ):
                titles[place] = " ".join(cell[0].text for cell in cells if cell) or f"{sheet.table} {key}", False
        return titles
