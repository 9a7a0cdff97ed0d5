"""The tables and columns of a knowledge base, as a question may name them."""

from __future__ import annotations

import difflib
import functools
import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from elasp.asp.facts.forms import Form
from elasp.asp.facts.told import Told
from elasp.common.arrays import Flags, Ints, distinct, ints, joined, places_among
from elasp.common.wording import listing
from elasp.errors import ParameterError, UnknownNameError
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import WORD, Kind
from elasp.logic.printing import quoted
from elasp.models.named import Heading, Named
from elasp.models.reasoner import Reasoner

_COLUMNS_LISTED = 20
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")
_STARTING_KEYWORDS = ("not", "thing", "nothing", "self", "inverse", "and", "or")


class Column(NamedTuple):
    """All that one name stands for. Columns of several tables may share it, and a property needs no table."""

    text: str
    role: str
    data_property: str
    places: list[tuple[Named, Heading]]

    @property
    def typed(self) -> str:
        return spell_heading(self.text) if self.places else self.text

    @property
    def units(self) -> set[str]:
        """Those in its cells, and one in brackets after its heading."""
        return {heading.unit for _, heading in self.places} | set(_UNIT.findall(self.text))

    def within(self, tables: Collection[str]) -> Column:
        """A heading may be a key in one table and a link in another."""
        places = [(sheet, heading) for sheet, heading in self.places if sheet.table in tables]
        if not places or len(places) == len(self.places):
            return self
        role, data_property = (max(getattr(each, name) for _, each in places) for name in ("role", "data_property"))
        return Column(self.text, role, data_property, places)

    def read_as(self, *readings: Reading) -> list[tuple[Named, Heading]]:
        return [(sheet, heading) for sheet, heading in self.places if heading.reading in readings]


def spell_heading(text: str) -> str:
    """Where a condition starts, few words are keywords."""
    is_plain = all(map(WORD.fullmatch, text.split("."))) and text.lower() not in _STARTING_KEYWORDS
    return text if is_plain else quoted(text)


def loosely(text: str) -> str:
    """Without case, and with one mark between words."""
    return re.sub(r"[\s_]+", " ", unicodedata.normalize("NFC", text).casefold())


class Schema:
    """Get it through `reasoner.derived`, and before the reasoner goes to a worker, which lacks the files."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner, self._vocabulary = reasoner, reasoner.vocabulary
        self._files = reasoner.sources.individuals_by_file() if reasoner.sources else []
        self.sheets = [each for each in self._files if each.headings]
        self._places: dict[str, list[tuple[Named, Heading]]] = {}
        for sheet in self.sheets:
            for heading in sheet.headings:
                self._places.setdefault(unicodedata.normalize("NFC", heading.text), []).append((sheet, heading))
        self.tables = list(dict.fromkeys(each.table for each in self._files if each.table is not None))
        self._rows: dict[str, Ints] = {}
        self._row_places: dict[str | None, Ints] = {}
        self._targets: dict[str, list[str]] = {}
        self._columns: dict[str, Column] = {}
        self._ends: dict[str, Ints] = {}
        self._is_only_of: dict[tuple[str, str], bool] = {}

    @property
    def headings(self) -> list[str]:
        return list(self._places)

    def rows(self, table: str) -> Ints:
        """As nodes, in order."""
        if table not in self._rows:
            self._rows[table] = distinct(joined(each.individuals for each in self._files if each.table == table))
        return self._rows[table]

    def places(self, table: str | None) -> Ints:
        """Of its rows among the individuals, in order. With no table, of all."""
        if table not in self._row_places:
            everyone = self._reasoner.individuals
            self._row_places[table] = self.rows(table) - everyone.start if table else ints(np.arange(len(everyone)))
        return self._row_places[table]

    def table(self, typed: str) -> str | None:
        """People type a file's name, or another case."""
        spellings = (typed.casefold(), typed.partition(".")[0].casefold())
        alike = [name for name in self.tables if name.casefold() in spellings]
        return typed if typed in self.tables else alike[0] if len(alike) == 1 else None

    def required_table(self, typed: object) -> str:
        if not isinstance(typed, str):
            raise ParameterError(f"the table must be given by its name, not as {type(typed).__name__}")
        if (table := self.table(typed)) is None:
            known = f"there are {listing(self.tables, 20)}" if self.tables else "none of the files is a table"
            raise UnknownNameError(f"no table is called `{typed}`; {known}")
        return table

    def are_rows(self, table: str, nodes: Ints) -> Flags:
        return places_among(self.rows(table), nodes)[1]

    def column(self, name: str) -> Column | None:
        """By its heading, or as a query names a property."""
        if name not in self._columns and (column := self._find_column(name)):
            self._columns[name] = column
        return self._columns.get(name)

    def _find_column(self, name: str) -> Column | None:
        places = self._places.get(name, [])
        role, data_property = (
            self._vocabulary.resolve(kind, name, True) if self._vocabulary.named(kind, name) else ""
            for kind in (Kind.ROLE, Kind.DATA_PROPERTY)
        )
        places = places or [
            place for own in self._places.values() for place in own if _has(place[1], role, data_property)
        ]
        role = role or next((each.role for _, each in places if each.role), "")
        data_property = data_property or next((each.data_property for _, each in places if each.data_property), "")
        if places:
            return Column(places[0][1].text, role, data_property, places)
        kind, own = (Kind.ROLE, role) if role else (Kind.DATA_PROPERTY, data_property)
        return Column(self._vocabulary.spell_with_label(kind, own), role, data_property, []) if own else None

    @functools.cached_property
    def _by_loose_spelling(self) -> dict[str, list[str]]:
        """A heading's unit or its plural s may be left out, unless that spells another."""
        whole, without_unit, singular = (dict[str, list[str]]() for _ in range(3))
        for each in self._places:
            whole.setdefault(loosely(each), []).append(each)
            without_unit.setdefault(loosely(_UNIT.sub("", each)), []).append(each)
            singular.setdefault(re.sub(r"(?<=\w\w[^\Ws])s$", "", loosely(each)), []).append(each)
        return singular | without_unit | whole

    def column_ignoring_case(self, name: str) -> Column | None:
        alike = [*self._by_loose_spelling.get(loosely(name), ())]
        for kind in () if alike else (Kind.ROLE, Kind.DATA_PROPERTY):
            alike += (each for each in self._vocabulary.lexicon.ignoring_case(name, kind) if each not in alike)
        return self.column(alike[0]) if len(alike) == 1 else None

    def columns_near(self, name: str) -> list[str]:
        """As they are typed."""
        by_spelling = {loosely(each): each for each in self._places}
        near = difflib.get_close_matches(loosely(name), by_spelling, 2, 0.7)
        near = near or [each for each in by_spelling if len(name) > 2 and loosely(name) in each][:2]
        return [spell_heading(by_spelling[each]) for each in near]

    def unknown_column(self, name: str) -> str:
        near = " or ".join(f"`{each}`" for each in self.columns_near(name))
        return f"no column is called `{name}`" + (f"; did you mean {near}?" if near else f". {self.overview()}")

    def overview(self) -> str:
        return f"The columns are {listing(list(map(spell_heading, self._places)), _COLUMNS_LISTED)}"

    def columns_with(self, name: str) -> list[Column]:
        """Those in whose cells a class stands."""
        node = self._vocabulary.numbers(Kind.CLASS).get(name, -1)
        texts = (
            text
            for text, places in self._places.items()
            if any(name in each.classes or (each.role and self.leads_to(each.role, node)) for _, each in places)
        )
        return list(filter(None, map(self.column, texts)))

    def columns_of(self, concept: Concept) -> list[Column]:
        """Those in which a row's own cells decide about a condition, or start to."""
        if isinstance(concept, (co.And, co.Or, co.Not)):
            return list({each.text: each for part in co.children(concept) for each in self.columns_of(part)}.values())
        if isinstance(concept, str):
            return [each for each in self.columns_with(concept) if not each.role]
        name = concept.role if isinstance(concept, co.Some) else getattr(concept, "property", "").lstrip("\0")
        column = self.column(name) if name and self.sheets else None
        return [column] if column and column.places else []

    # ---- What the cells hold

    @functools.cached_property
    def _told(self) -> dict[int, list[Told]]:
        told: dict[int, list[Told]] = {}
        for column in self._reasoner.base.told:
            told.setdefault(column.property, []).append(column)
        return told

    def told(self, kind: Kind, name: str) -> list[Told]:
        node = self._vocabulary.numbers(kind).get(name)
        return self._told.get(node, []) if node else []

    @property
    def types(self) -> list[Told]:
        return [each for each in self._told.get(0, []) if each.form == Form.SUB]

    def ends(self, role: str) -> Ints:
        """The nodes that the role is told to lead to, in order."""
        if role not in self._ends:
            self._ends[role] = distinct(joined(each.objects for each in self.told(Kind.ROLE, role)))
        return self._ends[role]

    def leads_to(self, role: str, node: int) -> bool:
        return bool(places_among(self.ends(role), np.array([node], np.int32))[1][0])

    def targets(self, role: str) -> list[str]:
        """The tables that the role links to."""
        if role not in self._targets:
            self._targets[role] = [table for table in self.tables if self.are_rows(table, self.ends(role)).any()]
        return self._targets[role]

    def links(self, table: str, to: Collection[str] | None = None) -> list[str]:
        """The roles by which the table's rows link to individuals, or `to` the rows of some tables."""
        roles = (each.role for sheet in self.sheets if sheet.table == table for each in sheet.headings if each.role)
        return [role for role in dict.fromkeys(roles) if any(to is None or each in to for each in self.targets(role))]

    def is_only_of(self, table: str, role: str) -> bool:
        """Whether none but the table's rows have the role."""
        if (table, role) not in self._is_only_of:
            subjects = (each.subjects for each in self.told(Kind.ROLE, role))
            self._is_only_of[table, role] = all(self.are_rows(table, each).all() for each in subjects)
        return self._is_only_of[table, role]

    def tables_with(self, role: str) -> list[str]:
        found = (sheet.table for sheet in self.sheets if any(each.role == role for each in sheet.headings))
        return list(dict.fromkeys(filter(None, found)))


def _has(heading: Heading, role: str, data_property: str) -> bool:
    return bool(role and heading.role == role) or bool(data_property and heading.data_property == data_property)
