"""The cells that are shown beside answers."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from elasp.common.arrays import Ints, ints
from elasp.errors import ParameterError, UnknownNameError
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, inverted
from elasp.models.asking.cells import Value, cells_of, linked
from elasp.models.asking.schema import Column, Schema
from elasp.models.named import Heading, Named
from elasp.models.reasoner import Reasoner

# Headings with commas between or in a list, "all", or True for those that the query names.
AnyShow: TypeAlias = str | Iterable[str] | bool | None
# Links, and then the column to show.
Path: TypeAlias = tuple[Column, ...]
Cells: TypeAlias = dict[str, Value | list[Value] | None]

_ITEM = re.compile(r"""(?:'[^']*'|"[^"]*"|[^,])+""")
_MOST_UNASKED = 8
_TELLING_COLUMNS = 3


class Shown:
    def __init__(self, reasoner: Reasoner, show: AnyShow) -> None:
        self._reasoner, self._schema = reasoner, reasoner.derived(Schema)
        self._follows_query, self._has_all, self._paths = show is True, False, list[Path]()
        if isinstance(show, str):
            show = [show] if self._schema.column(show) else _ITEM.findall(show)
        items = [] if show is None or isinstance(show, bool) else list(show) if isinstance(show, Iterable) else [show]
        if not all(isinstance(each, str) for each in items):
            raise ParameterError("show takes headings, as text or in a list")
        for text in filter(None, map(str.strip, items)):
            if text.lower() == "all" and not self._schema.column(text):
                self._has_all = True
            else:
                self._paths.append(self._path(text))

    def __bool__(self) -> bool:
        return self._follows_query or self._has_all or bool(self._paths)

    def _column(self, text: str) -> Column | None:
        text = text.strip("'\"")
        return (self._schema.column(text) or self._schema.column_ignoring_case(text)) if text else None

    def _path(self, text: str) -> Path:
        """A heading may have dots of its own."""
        if column := self._column(text):
            return (column,)
        for dot in re.finditer(r"\.", text):
            if (link := self._column(text[: dot.start()])) and link.role:
                return (link, *self._path(text[dot.end() :]))
        name = text.strip("'\"")
        if "." in name and (table := self._schema.table(name.partition(".")[0])):
            raise UnknownNameError(
                f"cannot show `{name}`: only a row's own cells and those that it links to can be shown. "
                f"To see the cells of {table}, ask for its rows"
            )
        if self._schema.sheets:
            raise UnknownNameError(f"cannot show `{name}`: {self._schema.unknown_column(name)}")
        advice = self._reasoner.vocabulary.suggestions(name, Kind.ROLE, Kind.DATA_PROPERTY)
        raise UnknownNameError(f"cannot show `{name}`: no property is called so{advice}")

    def cells(self, query: Concept, nodes: Ints, candidates: Ints) -> list[Cells]:
        """For each of the individuals, under the same headings. `all` means those of the candidates' tables."""
        paths = list(self._paths)
        if self._has_all:
            paths += ((each,) for each in self._all_columns(candidates + self._reasoner.individuals.start))
        columns = {_heading(path): self._along(path, nodes) for path in paths}
        if self._follows_query and self._schema.sheets:
            unasked = {_heading(path): self._along(path, nodes) for path in self._unasked(query, nodes)}
            columns |= itertools.islice(((key, cells) for key, cells in unasked.items() if any(cells)), _MOST_UNASKED)
        return [{heading: _plain(cells[row]) for heading, cells in columns.items()} for row in range(len(nodes))]

    def _along(self, path: Path, nodes: Ints) -> list[list[Value]]:
        if len(path) == 1:
            return cells_of(self._reasoner, path[0], nodes)
        ends = linked(self._reasoner, path[0], nodes)
        further = iter(self._along(path[1:], ints(list(itertools.chain.from_iterable(ends)))))
        return [list(dict.fromkeys(value for _ in own for value in next(further))) for own in ends]

    def _sheets_of(self, nodes: Ints) -> list[Named]:
        return [each for each in self._schema.sheets if self._schema.are_rows(each.table or "", nodes).any()]

    def _all_columns(self, nodes: Ints) -> Iterator[Column]:
        texts = [each.text for sheet in self._sheets_of(nodes) for each in sheet.headings]
        if not self._schema.sheets:
            names = self._reasoner.vocabulary.names
            texts = [names[each.property] for each in self._reasoner.base.told if each.property]
        return filter(None, map(self._schema.column, texts))

    def _unasked(self, query: Concept, nodes: Ints) -> list[Path]:
        """The columns that the query names. A row that has only a number gets some that tell what it is."""
        vocabulary, paths = self._reasoner.vocabulary, list[Path]()
        for sheet in self._sheets_of(nodes):
            own = nodes[self._schema.are_rows(sheet.table or "", nodes)].tolist()
            if any(is_a_number(vocabulary.ids[each], sheet) and not vocabulary.labels[each] for each in own):
                telling = sorted(
                    (each for each in sheet.headings if each.reading != Reading.EMPTY), key=self._vagueness
                )
                columns = filter(None, (self._schema.column(each.text) for each in telling[:_TELLING_COLUMNS]))
                paths += ((each, *self._label_of(each)) for each in columns)
        # Those at the end are the first to go where there is no room.
        named = (
            path for path in self._named(query, ()) if len(path) > 1 or not path[0].read_as(Reading.ID, Reading.LABEL)
        )
        return [*paths[:1], *named, *paths[1:]]

    def _vagueness(self, heading: Heading) -> tuple[int, int]:
        """Words tell best what a row is, and then its links. The more kinds there are, the better."""
        kinds = len(heading.classes) or len(self._schema.ends(heading.role))
        rank = {Reading.TEXT: 0, Reading.CLASSES: 0, Reading.LINKS: 1, Reading.ID: 3}.get(Reading(heading.reading), 2)
        return 4 if kinds == 1 else rank, -kinds

    def _named(self, concept: Concept, links: Path) -> Iterator[Path]:
        schema = self._schema
        if isinstance(concept, co.Some):
            if not inverted(concept.role) and (column := schema.column(concept.role)):
                further = list(self._named(concept.filler, (*links, column))) if schema.targets(column.role) else []
                yield from further or [(*links, column, *self._label_of(column))]
        elif isinstance(concept, (co.DataValue, co.DataSome)):
            if name := concept.property.lstrip("\0"):
                yield from ((*links, each) for each in [schema.column(name)] if each)
        elif isinstance(concept, str):
            # A class of an ontology is most likely above those of a column.
            own = [each for each in schema.columns_with(concept) if not each.role]
            typing = (each for each in map(schema.column, schema.headings) if each and each.read_as(Reading.CLASSES))
            yield from ((*links, each) for each in own or ([] if links else typing))
        else:
            for child in co.children(concept):
                yield from self._named(child, links)

    def _label_of(self, link: Column) -> Sequence[Column]:
        """The column that labels the rows that it leads to, as their ids may be mere numbers."""
        tables = self._schema.targets(link.role)
        headings = (each for sheet in self._schema.sheets if sheet.table in tables for each in sheet.headings)
        labels = (self._schema.column(each.text) for each in headings if each.reading == Reading.LABEL)
        return [each for each in itertools.islice(labels, 1) if each]


def _heading(path: Path) -> str:
    return ".".join(each.text if each.places else each.text.strip("'") for each in path)


def _plain(values: list[Value]) -> Value | list[Value] | None:
    return values if len(values) > 1 else values[0] if values else None


def is_a_number(identifier: str, sheet: Named) -> bool:
    return identifier.removeprefix(f"{sheet.table}_").replace("_", "").isdecimal()
