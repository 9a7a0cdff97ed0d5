"""What a condition can speak of: the answer table's rows, or whatever a path of links leads to from them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np

from elasp.asp.facts.forms import Form
from elasp.common.arrays import Flags, distinct, gather
from elasp.errors import UnknownNameError
from elasp.logic.names import Kind
from elasp.logic.printing import quoted, spell
from elasp.models.asking.schema import Column, Schema, loosely, spell_heading
from elasp.models.canonical.elements import Elements, Step
from elasp.models.reasoner import Reasoner
from elasp.services.browsing.counting import Counter
from elasp.services.browsing.facets import Facet, Sort, facet_of, heading_of
from elasp.services.browsing.reach import Reach

_SCOPES_KEPT = 24
_Derived = TypeVar("_Derived")


@dataclass(frozen=True)
class Link:
    # Its name in a path.
    step: str
    column: Column
    is_backward: bool
    table: str | None
    # What a condition says to follow it, each before a dot or `some`.
    words: tuple[str, ...]
    # The tables that the reader of conditions then takes itself to be in.
    tables: tuple[str, ...]

    @property
    def opening(self) -> str:
        """What stands before a heading of the other end."""
        return "".join(f"{each} some " if each.startswith("inverse ") else f"{each}." for each in self.words)


class Scope:
    """Get it through `Scopes`."""

    def __init__(self, reasoner: Reasoner, table: str | None, origin: tuple[Scope, Link] | None = None) -> None:
        self.reasoner, self._schema, self.answers = reasoner, reasoner.derived(Schema), table
        self._derived: dict[Callable[[Scope], Any], Any] = {}
        self.elements: Elements
        self.reach: Reach
        self.counter: Counter
        self.links: tuple[Link, ...]
        if origin is None:
            self.table, self.links, self.counter = table, (), Counter(reasoner, table)
            self._tables: tuple[str, ...] = (table,) if table else ()
            self.elements = reasoner.model_of_individuals().everyone
            self.reach = Reach.of(self.counter.are_rows.astype(float))
        else:
            before, link = origin
            self.table, self.links, self.counter = link.table, (*before.links, link), before.counter
            self._tables = link.tables
            self.elements, self.reach = before.across(link)

    def derived(self, derive: Callable[[Scope], _Derived]) -> _Derived:
        """It is kept as long as the scope is."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(_Derived, self._derived[derive])

    # ---- Columns

    @functools.cached_property
    def facets(self) -> list[Facet]:
        """Those that hold something."""
        return list(
            filter(None, (facet_of(self.reasoner, each, self.elements, self.reach) for each in self._columns()))
        )

    def facet(self, typed: str) -> Facet | None:
        column = self._schema.column(typed) or self._schema.column_ignoring_case(typed)
        return next((each for each in self.facets if each.column.text == column.text), None) if column else None

    def _columns(self) -> Iterator[Column]:
        schema, vocabulary = self._schema, self.reasoner.vocabulary
        sheets = [each for each in schema.sheets if self.table in (None, each.table)]
        texts = dict.fromkeys(heading.text for sheet in sheets for heading in sheet.headings)
        columns = [each.within([self.table or ""]) for each in filter(None, map(schema.column, texts))]
        yield from columns
        if self.table is None or not sheets:
            taken = {name for each in columns for name in (each.role, each.data_property)}
            names = [vocabulary.names[each] for each in self._properties()]
            yield from filter(None, (schema.column(each) for each in dict.fromkeys(names) if each not in taken))

    def _properties(self) -> list[int]:
        """Files of rows state theirs. In an ontology, much is said through classes."""
        vocabulary, model = self.reasoner.vocabulary, self.reasoner.model_of_individuals()
        if self._schema.tables:
            nodes = [each.property for each in self.reasoner.base.told if each.form != Form.SUB]
        else:
            edges = gather(model.model.edge_starts, self.elements.members)[0]
            nodes = [*distinct(model.model.roles[edges]).tolist(), *sorted(model.values.parts)]
        return [each for each in nodes if vocabulary.bounds[0] <= each < len(vocabulary.names)]

    def along(self, text: str, is_class: bool = False, skipped: int = 0) -> str:
        """A heading or a condition, with the links before it, apart from the first few."""
        for word in reversed([word for link in self.links[skipped:] for word in link.words]):
            is_dotted = not (is_class or word.startswith("inverse ") or text.startswith(("'", "<", "inverse ")))
            # With a dot, both might spell one heading.
            is_dotted = is_dotted and not any(
                loosely(each).startswith(loosely(f"{word}.")) for each in self._schema.headings
            )
            text, is_class = f"{word}{'.' if is_dotted else ' some '}{text}", False
        return text

    def subjects(self, facet: Facet, skipped: int = 0) -> list[str]:
        """What may stand before a sign, the plainest first."""
        column = facet.column
        typed = dict.fromkeys([column.typed, *[quoted(column.text)] * bool(column.places)])
        return [self.along(each, skipped=skipped) for each in typed]

    # ---- Links

    def across(self, link: Link) -> tuple[Elements, Reach]:
        step, ends = self._step(link)
        return ends, self.reach.after(step)

    def extent(self, link: Link) -> tuple[int, int]:
        """How many rows it leads to, and from how many of the answer table's."""
        step = self._step(link)[0]
        reached = np.bincount(step.codes[self.reach.counts[step.sources] > 0])
        return int(np.count_nonzero(reached)), self.reach.count(step.best(np.ones(step.ends, bool)))

    def _step(self, link: Link) -> tuple[Step, Elements]:
        role = self.reasoner.vocabulary.numbers(Kind.ROLE)[link.column.role]
        step, ends = self.elements.after(~role if link.is_backward else role)
        if link.is_backward and link.table and link.tables == (link.table,):
            kept = self._are_rows(link.table, ends)[step.codes]
            step = Step(step.size, step.sources[kept], step.codes[kept], step.ends)
        return step, ends

    def _are_rows(self, table: str, elements: Elements) -> Flags:
        return self._schema.are_rows(table, self.reasoner.model_of_individuals().identities[elements.members])

    @functools.cached_property
    def forward(self) -> dict[str, Link]:
        """By heading."""
        links = {}
        for facet in (each for each in self.facets if each.sort is Sort.LINK):
            column = facet.column
            tables = tuple(self._schema.targets(column.role))
            link = Link(facet.heading, column, False, next(iter(tables), None), (_word(column),), tables)
            if len(tables) > 1:
                ends, reach = self.across(link)
                table = max(tables, key=lambda each: reach.count(self._are_rows(each, ends)))
                link = Link(link.step, column, False, table, link.words, tables)
            links[facet.heading] = link
        return links

    @functools.cached_property
    def backward(self) -> list[Link]:
        """Some may lead to nothing."""
        schema, vocabulary = self._schema, self.reasoner.vocabulary
        if self.table and schema.sheets:
            pairs = [(table, role) for table in schema.tables for role in schema.links(table, [self.table])]
            return [self._back(table, column) for table, role in pairs if (column := self._column_of(table, role))]
        roles = dict.fromkeys(vocabulary.names[each] for each in self._link_roles())
        columns = filter(None, map(schema.column, roles))
        return [
            Link(f"inverse {heading_of(each)}", each, True, None, (f"inverse {_word(each)}",), ()) for each in columns
        ]

    def _link_roles(self) -> list[int]:
        model = self.reasoner.model_of_individuals()
        roles = distinct(model.model.roles[model.identities[model.model.targets] > 0]).tolist()
        return [each for each in roles if each in self.reasoner.vocabulary.span(Kind.ROLE)]

    def _column_of(self, table: str, role: str) -> Column | None:
        headings = (each for sheet in self._schema.sheets if sheet.table == table for each in sheet.headings)
        column = self._schema.column(next(each.text for each in headings if each.role == role))
        return column and column.within([table])

    def _back(self, table: str, column: Column) -> Link:
        """A table's name stands for all its links to here, and a heading for its links from all tables."""
        schema, step = self._schema, f"{table} by {column.text}"
        word, inverse = spell_heading(table), f"inverse {spell(Kind.ROLE, column.role)}"
        is_free = "." not in table and not (schema.column(table) or schema.column_ignoring_case(table))
        if is_free and table != self.table and schema.links(table, self._tables) == [column.role]:
            return Link(step, column, True, table, (word,), (table,))
        sharers = schema.tables_with(column.role)
        are_linked = schema.links(table, sharers) or any(schema.links(each, [table]) for each in sharers)
        if is_free and len(sharers) > 1 and not are_linked:
            return Link(step, column, True, table, (inverse, word), (table,))
        return Link(step, column, True, table, (inverse,), tuple(sharers))

    def after(self, link: Link) -> Scope:
        return self.reasoner.derived(Scopes).at(self.answers, [each.step for each in (*self.links, link)])


def _word(column: Column) -> str:
    return quoted(column.text) if "." in column.text and column.places else column.typed


class Scopes:
    """Get it through `reasoner.derived`. It keeps the latest."""

    def __init__(self, reasoner: Reasoner) -> None:
        reasoner.require_individuals()
        self._reasoner = reasoner
        self._kept = functools.lru_cache(_SCOPES_KEPT)(self._new)

    def at(self, table: str | None, path: Sequence[str] = ()) -> Scope:
        table = None if table is None else self._reasoner.derived(Schema).required_table(table)
        return self._kept(table, tuple(path))

    def _new(self, table: str | None, path: tuple[str, ...]) -> Scope:
        if not path:
            return Scope(self._reasoner, table)
        before = self._kept(table, path[:-1])
        link = before.forward.get(path[-1]) or next((each for each in before.backward if each.step == path[-1]), None)
        if link is None:
            raise UnknownNameError(f"no link from {before.table or 'there'} is called `{path[-1]}`")
        return Scope(self._reasoner, table, (before, link))
