"""Finds what a value in a condition stands for: a number, a class, a row, a yes or a no."""

from __future__ import annotations

import difflib
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from elasp.asp.facts.forms import Node
from elasp.common.arrays import Flags, Ints, distinct, ints, joined
from elasp.common.wording import listing
from elasp.formats.el.everyday import Cell
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, XSD, Kind
from elasp.logic.printing import quoted, spell
from elasp.logic.values.bounds import UNREAD
from elasp.logic.values.data_ranges import ANY_LITERAL, Literal
from elasp.logic.values.literals import data_value
from elasp.logic.values.value_spaces import scale_of
from elasp.models.asking.asked import Asked, UnknownWordError
from elasp.models.asking.cells import cells_of, id_of, keys_of
from elasp.models.asking.schema import Column, Schema, loosely
from elasp.models.named import Named
from elasp.models.reasoner import Reasoner

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ROWS_SAMPLED = 5000
_VALUES_LISTED = 8


def listed(text: str, nodes: Ints, column: str = "") -> Concept:
    return co.Listed(f"\0{column}", text, XSD + "string", distinct(ints(nodes)).tobytes())


def spell_value(value: object) -> str:
    """As it is typed after `=`."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = str(value)
    is_plain = not isinstance(value, str) or spell(Kind.CLASS, text) == text
    return text if is_plain and text.lower() not in ("in", "between") else quoted(text)


class _RowTexts:
    """The keys or the labels of each sheet's rows."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._texts: dict[tuple[int, str, Callable[[str], str]], NDArray[np.object_]] = {}

    def of(self, sheet: Named, reading: str, fold: Callable[[str], str]) -> NDArray[np.object_]:
        place = next(at for at, each in enumerate(self._reasoner.derived(Schema).sheets) if each is sheet)
        if (key := (place, reading, fold)) not in self._texts:
            nodes, labels = sheet.individuals.tolist(), self._reasoner.vocabulary.labels
            cells = (
                map(labels.__getitem__, nodes) if reading == Reading.LABEL else keys_of(self._reasoner, sheet, nodes)
            )
            self._texts[key] = np.array([None if each is None else fold(str(each)) for each in cells], object)
        return self._texts[key]


class Values:
    """Those of one column. What the user should be told goes into `asked`."""

    def __init__(self, reasoner: Reasoner, column: Column, asked: Asked | None = None) -> None:
        self._reasoner, self._vocabulary, self._schema = reasoner, reasoner.vocabulary, reasoner.derived(Schema)
        self._column, self._asked = column, asked or Asked(THING)

    def as_number(self, cell: Cell) -> Cell:
        """Without the column's own unit or currency sign. A date may be spelled in any way that leaves no doubt."""
        from elasp.formats.tables.cells import moments
        from elasp.formats.tables.cells.numerals import numeral

        if self._column.read_as(Reading.DATES) and not cell.text[:4].isdigit() and (day := moments.day(cell.text)):
            datatype = moments.DATE_TIME if day.has_time else moments.DATE
            if len(readings := {day.lexical(datatype, each) for each in (True, False)} - {None}) == 1:
                return cell._replace(literal=Literal(str(readings.pop()), f"<{UNREAD}>"))
        found, units = numeral(cell.text), self._column.units
        if found is None or "." not in found.values or found.unit not in {"", *units}:
            return cell
        return cell._replace(literal=Literal(found.values["."], f"<{XSD}decimal>"))

    def meanings(self, cell: Cell, text: str, elsewhere: bool) -> list[Concept]:
        """Apart from numbers, dates and ordered words. `text` is the condition's, and `elsewhere` allows any name."""
        for fold in (str, loosely):
            if found := list(dict.fromkeys(self._matching(cell.text, fold, text))):
                break
        if fold is loosely and found and not self._column.read_as(Reading.TRUTHS):
            near = self._nearest(cell.text)[:1]
            self._asked.readings += (
                f"`{cell.text}` was read as `{each}`" for each in near if loosely(each) == loosely(cell.text)
            )
        return found or (self._elsewhere(cell) if elsewhere else [])

    def _matching(self, value: str, fold: Callable[[str], str], text: str) -> Iterator[Concept]:
        from elasp.formats.tables.cells.cells import name_of

        column, vocabulary, wanted = self._column, self._vocabulary, fold(value)
        spellings = {wanted, fold(name_of(value))} if value else set()
        for told in self._schema.told(Kind.DATA_PROPERTY, column.data_property):
            if told.datatype == XSD + "boolean":
                yield from (
                    data_value(column.data_property, str(each).lower(), told.datatype) for each in _truth(value)
                )
            elif not scale_of(told.datatype):
                alike = (each for each in told.lexicals if fold(each) == wanted)
                yield from (data_value(column.data_property, each, told.datatype) for each in alike)
        if column.role:
            spellings |= {fold(f"{table}_{value}") for table in self._schema.targets(column.role)}
            ends = self._ends(spellings, fold)
            yield from [co.Some(column.role, co.disjunction(ends))] * bool(ends)
        for sheet, heading in column.read_as(Reading.CLASSES, Reading.TRUTHS):
            if heading.reading == Reading.CLASSES:
                names = vocabulary.numbers(Kind.CLASS)
                yield from (each for each in heading.classes if self._is_spelled(names[each], spellings, fold))
            else:
                noes = listed(text, sheet.individuals[heading.noes], column.text)
                yield from (heading.classes[0] if is_true else noes for is_true in _truth(value))
        rows = joined(
            sheet.individuals[self._reasoner.derived(_RowTexts).of(sheet, heading.reading, fold) == wanted]
            for sheet, heading in column.read_as(Reading.ID, Reading.LABEL)
        )
        yield from [listed(text, rows, column.text)] * bool(len(rows))

    def _is_spelled(self, node: int, spellings: set[str], fold: Callable[[str], str]) -> bool:
        vocabulary = self._vocabulary
        own = vocabulary.names[node], vocabulary.ids[node], vocabulary.labels[node]
        return any(each and fold(each) in spellings for each in own)

    def _ends(self, spellings: set[str], fold: Callable[[str], str]) -> list[Concept]:
        vocabulary, role, found = self._vocabulary, self._column.role, list[Concept]()
        if fold is str:
            names = (
                (kind, name)
                for kind in (Kind.CLASS, Kind.INDIVIDUAL)
                for each in sorted(spellings)
                for name in vocabulary.named(kind, each)
            )
            nodes = [
                node for kind, name in names if self._schema.leads_to(role, node := vocabulary.numbers(kind)[name])
            ]
        else:
            ends = self._schema.ends(role)
            nodes = [
                each for each in ends[ends < len(vocabulary.names)].tolist() if self._is_spelled(each, spellings, fold)
            ]
        for node in nodes:
            is_row = self._reasoner.base.kinds[node] == Node.INDIVIDUAL
            found.append(co.Nominal(vocabulary.names[node]) if is_row else vocabulary.names[node])
        return found

    def _elsewhere(self, cell: Cell) -> list[Concept]:
        """A name that is in no cell of the column, such as that of a class above its values."""
        column, vocabulary = self._column, self._vocabulary
        kinds = (Kind.CLASS, Kind.INDIVIDUAL) if column.role else (Kind.CLASS,) * bool(column.read_as(Reading.CLASSES))
        tables = self._schema.targets(column.role) if column.role else []
        for kind in kinds:
            names = [
                vocabulary.name_of_id(each)
                for each in (cell.text, *(f"{table}_{cell.text}" for table in tables))
                if each
            ]
            found = next(filter(None, (vocabulary.candidates(kind, each) for each in names)), None)
            if found := found or vocabulary.lexicon.ignoring_case(cell.text, kind):
                name = vocabulary.choose(kind, cell.text, found, self._reasoner.allow_new_names)
                filler = name if kind == Kind.CLASS else co.Nominal(name)
                concept = co.Some(column.role, filler) if column.role else filler
                if column.places and not self.holds(concept).any():
                    others = [f"`{each.typed}`" for each in self._schema.columns_with(name)]
                    hint = f"; it stands in {listing(others)}" * bool(others)
                    self._asked.slips.append(f"no row has `{cell.text}` in `{column.typed}`{hint}")
                return [concept]
        if self._reasoner.allow_new_names and kinds:
            name = vocabulary.name_of_id(cell.text)
            return [co.Some(column.role, name) if column.role else name]
        return []

    def keys_within(self, bounds: Iterable[tuple[str, Cell]], text: str) -> Concept | None:
        """Where the column is a key of whole numbers."""
        limits = [(_COMPARISONS[sign], self.as_number(cell).literal) for sign, cell in bounds]
        if any("decimal" not in limit.datatype for _, limit in limits):
            return None
        keys = [
            (node, key)
            for sheet, _ in self._column.read_as(Reading.ID)
            for node, key in zip(
                sheet.individuals.tolist(), keys_of(self._reasoner, sheet, sheet.individuals.tolist()), strict=True
            )
            if isinstance(key, int)
        ]
        inside = [node for node, key in keys if all(test(key, Decimal(limit.lexical)) for test, limit in limits)]
        return listed(text, ints(inside), self._column.text) if keys else None

    def holds(self, concept: Concept) -> Flags:
        return self._reasoner.model_of_individuals().everyone.satisfy(concept, self._reasoner.extension())

    def filled(self) -> Concept:
        """What the rows satisfy whose cell is not empty."""
        column, labels = self._column, self._vocabulary.labels
        options: list[Concept] = [co.Some(column.role, THING)] * bool(column.role)
        options += [co.DataSome(column.data_property, ANY_LITERAL)] * bool(column.data_property)
        rows = []
        for sheet, heading in column.places:
            options += heading.classes
            rows.append(sheet.individuals if heading.reading == Reading.ID else sheet.individuals[heading.noes])
            if heading.reading == Reading.LABEL:
                rows.append(ints([node for node in sheet.individuals.tolist() if labels[node]]))
        return co.disjunction([*options, listed(f"{column.typed} some Thing", joined(rows), column.text)])

    def commonest(self, most: int) -> list[object]:
        """Among the first rows."""
        column = self._column
        tolds = self._schema.told(Kind.ROLE, column.role) + self._schema.told(Kind.DATA_PROPERTY, column.data_property)
        rows = joined(
            each[:_ROWS_SAMPLED]
            for each in (*(sheet.individuals for sheet, _ in column.places), *(told.subjects for told in tolds))
        )
        cells = cells_of(self._reasoner, column, distinct(rows))
        return [value for value, _ in Counter(value for cell in cells for value in cell).most_common(most)]

    def example(self, sign: str = "<=") -> str:
        """A condition that some rows meet, as the end of a sentence."""
        column, usual = self._column, self.commonest(1)
        is_compared = column.read_as(Reading.NUMBERS, Reading.DATES, Reading.TIMES, Reading.DURATIONS)
        return f", as in `{column.typed} {sign if is_compared else '='} {spell_value(usual[0])}`" if usual else ""

    def _nearest(self, text: str) -> list[str]:
        column, labels = self._column, self._vocabulary.labels
        ends = self._schema.ends(column.role)[:_ROWS_SAMPLED].tolist() if column.role else []
        texts = [*map(str, self.commonest(_ROWS_SAMPLED)), *(id_of(self._reasoner, each) for each in ends)]
        known = {
            loosely(each): each for each in (*texts, *(labels[each] for each in ends if each < len(labels))) if each
        }
        near = difflib.get_close_matches(loosely(text), known, 2, 0.7)
        return [known[each] for each in near or [each for each in known if len(text) > 2 and loosely(text) in each][:2]]

    def _by_label(self, value: object) -> object:
        """A link's id may be a mere number."""
        vocabulary = self._vocabulary
        is_link = self._column.role and self._schema.targets(self._column.role)
        rows = vocabulary.named(Kind.INDIVIDUAL, vocabulary.name_of_id(str(value))) if is_link else []
        return (rows and vocabulary.id_and_label(Kind.INDIVIDUAL, rows[0])[1]) or value

    def unknown(self, cell: Cell) -> UnknownWordError:
        column = self._column
        if not column.places:
            advice = self._vocabulary.suggestions(cell.text, Kind.CLASS, Kind.INDIVIDUAL)
            cause = f"unknown value {cell.typed} for {column.typed}{advice}"
            return UnknownWordError(cause).about(cell.typed, list(map(spell_value, self._nearest(cell.text))))
        near = [] if column.read_as(Reading.TRUTHS) else list(map(spell_value, self._nearest(cell.text)))
        usual = [spell_value(self._by_label(each)) for each in self.commonest(_VALUES_LISTED + 1)]
        advice = "did you mean " + " or ".join(f"`{column.typed} = {each}`" for each in near) + "?"
        known = f"it has {', '.join(usual[:_VALUES_LISTED])}{' and more' * (len(usual) > _VALUES_LISTED)}"
        cause = f"no row has `{cell.text}` in `{column.typed}`; {advice if near else known if usual else 'it is empty'}"
        return UnknownWordError(cause).about(cell.typed, near)


def _truth(text: str) -> list[bool]:
    from elasp.formats.tables.cells.cells import TRUTHS

    return [TRUTHS[text.lower()]] if text.lower() in TRUTHS else {"1": [True], "0": [False]}.get(text, [])
