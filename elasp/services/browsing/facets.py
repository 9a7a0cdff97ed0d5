"""A column's distinct values, each with how it is shown and typed, and with the rows that lead to it."""

from __future__ import annotations

import collections
import functools
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.common.arrays import Flags, Floats, Ints, gather, ints, joined, numbered
from elasp.common.word_index import WordIndex
from elasp.formats.tables.cells.moments import UTC
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.names import RDF, XSD, Kind, has_scheme
from elasp.logic.printing import quoted, show_bound
from elasp.logic.values import orders, times
from elasp.logic.values import value_spaces as spaces
from elasp.logic.values.data_ranges import Literal
from elasp.logic.values.regions import Regions
from elasp.models.asking.cells import keys_of
from elasp.models.asking.schema import Column
from elasp.models.asking.values import listed, spell_value
from elasp.models.canonical.elements import Elements
from elasp.models.named import Heading, Named
from elasp.models.reasoner import Reasoner
from elasp.services.browsing.reach import Reach, step_of


class Sort(StrEnum):
    """What a column holds."""

    ID = "id"
    LABEL = "label"
    CLASSES = "classes"
    TRUTHS = "yes/no"
    TEXT = "text"
    LINK = "link"
    ORDERED = "ordered"
    NUMBERS = "numbers"
    DATES = "dates"
    TIMES = "times"
    DURATIONS = "durations"


_MEASURED = {
    spaces.NUMBERS: Sort.NUMBERS,
    spaces.MOMENTS: Sort.DATES,
    times.TIME: Sort.TIMES,
    times.DURATION: Sort.DURATIONS,
}


def heading_of(column: Column) -> str:
    """A property that is in no sheet has its text as it is typed."""
    return column.text if column.places else column.text.strip("'")


class Facet:
    """A value is known by its code, which is its place among the ends of `values`."""

    def __init__(self, column: Column, sort: Sort, values: Reach, texts: Sequence[str] = ()) -> None:
        self.column, self.sort, self.values, self._texts = column, sort, values, texts
        self.heading = heading_of(column)

    @property
    def is_measured(self) -> bool:
        return self.sort in _MEASURED.values()

    @property
    def counts(self) -> Floats:
        return self.values.counts

    @functools.cached_property
    def commonest(self) -> Ints:
        """The codes in use."""
        used = np.flatnonzero(self.counts)
        return ints(used[np.argsort(-self.counts[used], kind="stable")])

    @functools.cached_property
    def words(self) -> WordIndex:
        """Of `commonest`."""
        return WordIndex(list(map(self.search_text, self.commonest.tolist())))

    def text(self, code: int) -> str:
        return self._texts[code]

    def search_text(self, code: int) -> str:
        return self.text(code)

    def spellings(self, code: int) -> list[str]:
        """As it may be typed after `=`, the plainest first."""
        return _spellings(self.text(code))


class DataFacet(Facet):
    def __init__(self, column: Column, values: Reach, regions: Regions) -> None:
        self.regions = regions
        self.family = regions.families[int(np.bincount(regions.family_places, values.counts).argmax())]
        self.scale = spaces.scale_of(self.family)
        other = Sort.TRUTHS if self.family == XSD + "boolean" else Sort.ORDERED if self.scale else Sort.TEXT
        super().__init__(column, _MEASURED.get(self.scale or "", other), values)

    @functools.cached_property
    def counts(self) -> Floats:
        """A value that is known only to lie in a range cannot be named."""
        are_points: Flags = np.array([isinstance(each, str) or each.is_point for each in self.regions.items])
        return self.values.counts * are_points

    @functools.cached_property
    def ascending(self) -> Ints:
        """The codes in use that lie on its scale."""
        places = self.regions.bounds[:, 0]
        is_own = self.regions.family_places == self.regions.families.index(self.family)
        used = np.flatnonzero((self.counts > 0) & is_own & np.isfinite(places))
        return ints(used[np.argsort(places[used], kind="stable")])

    def text(self, code: int) -> str:
        item, datatype = self.regions.items[code], self.regions.datatypes[code]
        if isinstance(item, str):
            literal = Literal(item, datatype)
        elif spaces.holds_numbers(item):
            literal = spaces.literal_of(item.family, item.lower)
        elif item.family == XSD + "boolean":
            return spell_value(bool(item.lower))
        else:
            # A text is held after its language tag.
            return str(item.lower.partition(" ")[2] if item.family == RDF + "PlainLiteral" else item.lower)
        if self.column.read_as(Reading.DATES) and UTC not in self.column.units:
            return literal.lexical.removesuffix("Z")
        return show_bound(literal, literal.datatype) if literal.datatype == times.DURATION else literal.lexical

    def spellings(self, code: int) -> list[str]:
        return [self.text(code)] if self.scale and not orders.is_order(self.scale) else super().spellings(code)


class NamesFacet(Facet):
    """Its values are classes or rows."""

    def __init__(self, reasoner: Reasoner, column: Column, sort: Sort, values: Reach, nodes: Ints) -> None:
        super().__init__(column, sort, values)
        self._vocabulary, self._individuals, self.nodes = reasoner.vocabulary, reasoner.individuals, nodes

    def text(self, code: int) -> str:
        return self._vocabulary.labels[int(self.nodes[code])] or self._id(code)

    def _id(self, code: int) -> str:
        node = int(self.nodes[code])
        name, identifier = self._vocabulary.names[node], self._vocabulary.ids[node]
        return name if has_scheme(name) and identifier == f"<{name}>" else identifier

    def search_text(self, code: int) -> str:
        """People know an airport by its code as well, but not an album by its number."""
        text, identifier = self.text(code), self._id(code)
        return text if text == identifier or identifier.rpartition("_")[2].isdigit() else f"{text} {identifier}"

    @functools.cached_property
    def _uses(self) -> collections.Counter[str]:
        return collections.Counter(map(self.text, self.commonest.tolist()))

    def spellings(self, code: int) -> list[str]:
        node, text = int(self.nodes[code]), self.text(code)
        kind = Kind.INDIVIDUAL if node in self._individuals else Kind.CLASS
        # A number would also be taken for a row's key.
        is_own = self._uses[text] == 1 and not text.isdigit()
        is_own = is_own and self._vocabulary.names[node] in self._vocabulary.named(kind, text)
        return list(dict.fromkeys([*_spellings(text) * is_own, *_spellings(self._id(code))]))


class _KeysFacet(Facet):
    def __init__(self, reasoner: Reasoner, column: Column, values: Reach, sheet: Named, nodes: Ints) -> None:
        super().__init__(column, Sort.ID, values)
        self._reasoner, self._sheet, self._nodes = reasoner, sheet, nodes

    def text(self, code: int) -> str:
        return str(keys_of(self._reasoner, self._sheet, [int(self._nodes[code])])[0])


def _spellings(text: str) -> list[str]:
    return list(dict.fromkeys([spell_value(text), quoted(text), quoted(text, '"')]))


def classes_of(reasoner: Reasoner, elements: Elements) -> tuple[Ints, Ints]:
    """Pairs of an element's place, in order, and a class that it has."""
    model, classes = elements.rooted.model, reasoner.vocabulary.span(Kind.CLASS)
    positions, places = gather(model.name_starts, elements.members)
    names = model.names[positions]
    is_class = (names >= classes.start) & (names < classes.stop)
    return places[is_class], names[is_class]


def facet_of(reasoner: Reasoner, column: Column, elements: Elements, reach: Reach) -> Facet | None:
    """Of the elements that the reach ends in. None where they have nothing in that column."""
    vocabulary = reasoner.vocabulary
    if column.data_property:
        step, regions = elements.values(vocabulary.numbers(Kind.DATA_PROPERTY)[column.data_property])
        if (values := reach.after(step)).rows:
            return DataFacet(column, values, regions)
    if column.role:
        step, ends = elements.after(vocabulary.numbers(Kind.ROLE)[column.role])
        facet: Facet | None = _of_names(reasoner, column, Sort.TEXT, reach.after(step), *_own_names(reasoner, ends))
    else:
        facet = _of_cells(reasoner, column, *column.places[0], elements, reach) if column.places else None
    return facet if facet and facet.values.rows else None


def _own_names(reasoner: Reasoner, ends: Elements) -> tuple[Ints, Ints]:
    """Pairs of an end's place and the row that it is, or else a class that it was made for."""
    individuals, kinds = reasoner.model_of_individuals(), reasoner.base.kinds
    rows = individuals.identities[ends.members]
    nodes = np.where(rows > 0, rows, individuals.model.nodes[ends.members])
    places = ints(np.flatnonzero(nodes < len(kinds)))
    named = places[np.isin(kinds[nodes[places]], (Node.CLASS, Node.INDIVIDUAL))]
    named = named[nodes[named] >= reasoner.vocabulary.bounds[0]]
    extension, classes = reasoner.extension(), reasoner.vocabulary.numbers(Kind.CLASS)
    others = ints(
        [
            (place, classes[part])
            for place in places[kinds[nodes[places]] == Node.HELPER].tolist()
            for part in co.conjuncts(extension.told_concept(int(nodes[place])))
            if isinstance(part, str) and part in classes
        ]
    ).reshape(-1, 2)
    return joined([named, others[:, 0]]), joined([nodes[named], others[:, 1]])


def _of_names(reasoner: Reasoner, column: Column, sort: Sort, reach: Reach, places: Ints, names: Ints) -> Facet:
    nodes, codes = numbered(names)
    values, everyone = reach.after(step_of(reach.size, places, codes, len(nodes))), reasoner.individuals
    is_link = ((nodes >= everyone.start) & (nodes < everyone.stop) & (values.counts > 0)).any()
    return NamesFacet(reasoner, column, Sort.LINK if is_link else sort, values, ints(nodes))


def _of_cells(
    reasoner: Reasoner, column: Column, sheet: Named, heading: Heading, elements: Elements, reach: Reach
) -> Facet | None:
    """Those that became no property."""
    vocabulary, size = reasoner.vocabulary, reach.size
    if heading.reading == Reading.CLASSES:
        places, names = classes_of(reasoner, elements)
        own = np.isin(names, vocabulary.numbers_of(Kind.CLASS, heading.classes))
        return _of_names(reasoner, column, Sort.CLASSES, reach, places[own], names[own])
    if heading.reading == Reading.TRUTHS:
        concepts = co.disjunction(heading.classes), listed("", sheet.individuals[heading.noes])
        codes, places = map(ints, np.nonzero([elements.satisfy(each, reasoner.extension()) for each in concepts]))
        return Facet(column, Sort.TRUTHS, reach.after(step_of(size, places, codes, 2)), ["yes", "no"])
    nodes = reasoner.model_of_individuals().identities[elements.members]
    places = ints(np.flatnonzero((reach.counts > 0) & np.isin(nodes, sheet.individuals)))
    if heading.reading == Reading.ID:
        return _KeysFacet(reasoner, column, reach.after(step_of(size, places, places, size)), sheet, nodes)
    if heading.reading == Reading.LABEL:
        texts = {"": 0}
        codes = ints([texts.setdefault(vocabulary.labels[each] or "", len(texts)) for each in nodes[places].tolist()])
        step = step_of(size, places[codes > 0], codes[codes > 0], len(texts))
        return Facet(column, Sort.LABEL, reach.after(step), list(texts))
    return None
