"""Gives a parsed question its meaning: headings become properties, cells become classes or rows, and tables links."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
from collections.abc import Callable, Iterator

import numpy as np

from elasp.common.arrays import ints
from elasp.errors import InputError, UnknownNameError, UnsatisfiableError
from elasp.formats.el.everyday import Cell, Compared, Dotted, Several, Weighted, facets_of
from elasp.formats.el.reader import parse_query
from elasp.formats.el.typed_names import Names, typed_name
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind, inverse_of, inverted
from elasp.logic.printing import quoted
from elasp.logic.values.bounds import UNREAD, misfit
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.numbers import number_type
from elasp.logic.values.value_spaces import scale_of
from elasp.models.asking.asked import Asked, UnknownWordError
from elasp.models.asking.items import HEAVIEST, LIGHTEST
from elasp.models.asking.look_up import look_up
from elasp.models.asking.schema import Column, Schema, loosely
from elasp.models.asking.slips import datatypes_of, slips_in
from elasp.models.asking.snomed import in_either_syntax, read_expression
from elasp.models.asking.values import Values, listed
from elasp.models.reasoner import Reasoner


def understood(
    reasoner: Reasoner, text: str, source: str = "query", table: str | None = None, suggests: bool = True
) -> Asked:
    """It warns of nothing itself. `table` is the one that the answers come from, if that is known.

    A caller that only tries the text can spare the search for near names.
    """

    def as_el() -> Asked:
        typed = parse_query(text, source)
        try:
            return _Reader(reasoner, table, [], suggests).read(typed)
        except InputError as error:
            raise InputError(error.cause, source) from None

    asked = in_either_syntax(reasoner, text, as_el, lambda: read_expression(reasoner, text, source, suggests))
    asked.slips += slips_in(reasoner, asked.concept)
    return asked


def plain_names(reasoner: Reasoner, readings: list[str], suggests: bool = True) -> Names:
    return _Reader(reasoner, None, readings, suggests).plain()


class _Reader(Names):
    def __init__(self, reasoner: Reasoner, table: str | None, readings: list[str], suggests: bool = True) -> None:
        self._reasoner, self._schema = reasoner, reasoner.derived(Schema)
        self._asked = Asked(THING, readings=readings)
        self._suggests = suggests
        # For each step that leads to the current part, what gives the tables that it may have reached.
        self._path: list[Callable[[], list[str]]] = [lambda: [table] if table else []]
        self._settings = (
            reasoner.vocabulary.prefixes,
            lambda kind, name: look_up(reasoner, kind, name, readings, suggests),
            reasoner.vocabulary.kinds,
            reasoner.base.datatypes,
            lambda name: number_type(datatypes_of(reasoner, name)),
        )
        super().__init__(*self._settings)

    def plain(self) -> Names:
        """For axioms, which have no everyday conditions."""
        return Names(*self._settings)

    def read(self, typed: Concept) -> Asked:
        parts = list(self._outermost(typed, None))
        self._asked.concept = co.written_conjunction(concept for concept, _ in parts)
        self._asked.weights = {each: w for concept, w in parts if w is not None for each in co.conjuncts(concept)}
        paths = (each for each in co.conjuncts(typed) if isinstance(each, Dotted) and _path_text(each))
        for table, own in itertools.groupby(sorted(paths, key=lambda each: each.role), lambda each: each.role):
            rests = [_path_text(each.filler) or "" for each in own]
            if len(rests) > 1 and any(
                co.steps_back(each) and self._asked.typed.get(each, "").startswith(f"{table}.") for each, _ in parts
            ):
                meant = f"{table} some ({', '.join(rests)})"
                self._asked.slips.append(f"each `{table}.` may be met by another row. To ask of one row, try `{meant}`")
        return self._asked

    def _outermost(self, typed: Concept, weight: float | None) -> Iterator[tuple[Concept, float | None]]:
        if isinstance(typed, Weighted):
            if not LIGHTEST <= typed.weight <= HEAVIEST:
                raise InputError(f"a weight must be above 0 and at most {HEAVIEST:g}, not {typed.weight:g}")
            weight = typed.weight * (weight or 1)
        if isinstance(typed, co.And) and not self.is_data_range(typed):
            for operand in typed.operands:
                yield from self._outermost(operand, weight)
        else:
            yield self.concept(typed), weight

    def _name(self, token: str) -> str:
        return typed_name(token, self._reasoner.vocabulary.prefixes)

    def _as_typed(self, concept: Concept, text: str) -> Concept:
        self._asked.typed.setdefault(concept, text)
        return concept

    def concept(self, typed: Concept) -> Concept:
        match typed:
            case Weighted():
                raise InputError("only a whole condition can have a weight, and not a part of one")
            case Several(operands):
                return co.conjunction(map(self.concept, operands))
            case Dotted():
                return self._dotted(typed)
            case Compared():
                return self._compared(typed)
            case co.Some(role, filler) if not self.is_data_range(filler):
                return self._step(role, filler)
            case str() if (table := self._table_named(typed)) and not self.kinds(self._name(typed)):
                return listed(typed, self._schema.rows(table))
        return super().concept(typed)

    # ---- Steps along links

    def _table_named(self, token: str) -> str | None:
        name = self._name(token) if self._schema.sheets else ""
        return self._schema.table(name) if name and "." not in name else None

    def _step(self, role: str, filler: Concept) -> Concept:
        name = self._name(inverted(role) or role)
        column = self._column(name, must_exist=False) if self._schema.sheets else None
        if column is None and not inverted(role) and (table := self._table_named(role)):
            return self._through_table(role, table, filler)
        if column and column.places and not inverted(role):
            word = filler.individual if isinstance(filler, co.Nominal) else filler
            if filler == f"<{THING}>" and not (column.role or column.data_property):
                concept = Values(self._reasoner, column).filled()
                return self._as_typed(concept, f"{role} some Thing")
            if isinstance(word, str) and not (column.role or column.data_property):
                cell = Cell(self._name(word), word, Literal(word, f"<{UNREAD}>"))
                return self._compared(Compared(role, (), (("=", cell),), f"{role} = {word}"))
        reach = self._schema.tables_with if inverted(role) else self._schema.targets
        with self._along(lambda: reach(column.role) if column else []):
            return super().concept(co.Some(role, filler))

    @contextlib.contextmanager
    def _along(self, tables: Callable[[], list[str]]) -> Iterator[None]:
        self._path.append(tables)
        try:
            yield
        finally:
            self._path.pop()

    def _through_table(self, token: str, table: str, filler: Concept) -> Concept:
        """To a row of the table that links here. Failing that, people mean one that is linked to, or the row itself."""
        schema, here = self._schema, self._path[-1]()
        with self._along(lambda: [table]):
            inner = self.concept(filler)
        of_table = co.conjunction([listed(token, schema.rows(table)), inner])
        forward = [role for other in here or schema.tables for role in schema.links(other, [table])]
        if backward := schema.links(table, here or None):
            fillers = {role: inner if schema.is_only_of(table, role) else of_table for role in backward}
            concept = co.disjunction(co.Some(inverse_of(role), each) for role, each in fillers.items())
        elif forward and here != [table]:
            concept = co.disjunction(co.Some(role, inner) for role in forward)
            links = " or ".join(f"`{self._reasoner.vocabulary.spell(Kind.ROLE, role)}`" for role in forward)
            self._asked.readings.append(f"`{token}` was read as the link {links}")
        else:
            return inner if schema.tables == [table] or here == [table] else of_table
        return self._as_typed(concept, f"{token} some ({self._asked.show(self._reasoner, inner)})")

    def _dotted(self, typed: Dotted) -> Concept:
        if (whole := self._with_dot_in_heading(typed)) is not None:
            return self.concept(whole)
        concept = self._step(typed.role, typed.filler)
        if text := _path_text(typed):
            self._asked.typed[concept] = text
        return concept

    def _with_dot_in_heading(self, typed: Dotted) -> Concept | None:
        """R writes headings such as `Sepal.Length`."""
        rest = typed.filler
        head = rest if isinstance(rest, str) else getattr(rest, "role", None) or getattr(rest, "property", None)
        joined = f"{self._name(typed.role)}.{self._name(head)}" if head and not inverted(head) else ""
        headings = list(map(loosely, self._schema.headings))
        goes_on = isinstance(rest, Dotted) and any(each.startswith(loosely(joined) + ".") for each in headings)
        if not joined or not (goes_on or loosely(joined) in headings or self.kinds(joined)):
            return None
        if isinstance(rest, str):
            return quoted(joined)
        fields = [quoted(joined), *(getattr(rest, each.name) for each in dataclasses.fields(rest)[1:])]
        if isinstance(rest, Compared):
            fields[-1] = f"{typed.role}.{rest.text}"
        make: Callable[..., Concept] = type(rest)
        return make(*fields)

    # ---- Comparisons

    def _column(self, name: str, must_exist: bool = True) -> Column | None:
        schema = self._schema
        if column := schema.column(name):
            return column
        if self._reasoner.allow_new_names:
            return None
        if column := schema.column_ignoring_case(name):
            self._asked.readings.append(f"`{name}` was read as `{column.typed}`")
        elif must_exist and schema.sheets:
            raise UnknownWordError(schema.unknown_column(name)).about(name, schema.columns_near(name))
        return column

    def _compared(self, typed: Compared) -> Concept:
        head, dot, rest = typed.property.partition(".")
        if dot and head[0] not in "'‘<" and ":" not in head:
            inner = Compared(rest, typed.range, typed.bounds, typed.text.replace(typed.property, rest, 1))
            self._asked.typed[concept := self.concept(Dotted(head, inner))] = typed.text
            return concept
        column = self._column(self._name(typed.property))
        if column is None:
            return self._bounded(self.name(Kind.DATA_PROPERTY, typed.property), typed.bounds)
        column = column.within(self._path[-1]()) if len(column.places) > 1 else column
        values = Values(self._reasoner, column, self._asked)
        if typed.sign not in ("=", "!="):
            concept = self._within(column, values, typed)
        else:
            texts = (
                typed.text if len(typed.bounds) == 1 and typed.sign == "=" else f"{column.typed} = {cell.typed}"
                for _, cell in typed.bounds
            )
            options = (
                self._equal(column, values, cell, text) for (_, cell), text in zip(typed.bounds, texts, strict=True)
            )
            concept = co.disjunction(option for each in options for option in each)
        if typed.sign == "!=":
            self._asked.denies = True
            holds = values.holds(values.filled()) & ~values.holds(concept)
            concept = listed(typed.text, ints(np.flatnonzero(holds) + self._reasoner.individuals.start), column.text)
        is_usual = isinstance(concept, co.Comparison) and "," not in typed.text and len(typed.bounds) == 1
        return concept if is_usual and "==" not in typed.text else self._as_typed(concept, typed.text)

    def _bounded(self, data_property: str, bounds: tuple[tuple[str, Cell], ...]) -> Concept:
        if (len(bounds) > 1 and bounds[0][0] in ("=", "!=")) or bounds[0][0] == "!=":
            raise InputError("`in` and `!=` need a column or a property that the files have")
        concept = self.comparison(data_property, facets_of(bounds))
        assert isinstance(concept, co.DataSome)
        name = self._reasoner.vocabulary.spell(Kind.DATA_PROPERTY, data_property)
        (part,) = concept.range
        for _, bound in part.facets if isinstance(part, Datatype) else ():
            if cause := misfit(name, bound, datatypes_of(self._reasoner, data_property)):
                column = self._schema.column(data_property)
                cause, has_example, example = cause.partition(" as in `")
                own = (
                    Values(self._reasoner, column).example(bounds[0][0])[1:]
                    if has_example and column and column.places
                    else ""
                )
                raise InputError(cause + (own or has_example + example))
        if len(bounds) > 1 and self._reasoner.extension().region_of(concept) is None:
            lower, upper = (cell.typed for _, cell in bounds)
            raise UnsatisfiableError(f"no {name} lies between {lower} and {upper}; give the smaller bound first")
        return concept

    def _within(self, column: Column, values: Values, typed: Compared) -> Concept:
        if column.data_property:
            return self._bounded(
                column.data_property, tuple((sign, values.as_number(cell)) for sign, cell in typed.bounds)
            )
        if keys := values.keys_within(typed.bounds, typed.text):
            return keys
        if not column.places:
            self.name(Kind.DATA_PROPERTY, typed.property)
        raise UnknownNameError(
            f"`{column.typed}` holds no numbers or dates, so `{typed.text}` cannot be answered. "
            f"Ask for one value{values.example()}."
            "\n    If it should hold them, `elasp check` shows how it was read."
            f"\n    To give its words an order, add `--order {column.typed}=LEAST,...,GREATEST`."
        )

    def _equal(self, column: Column, values: Values, cell: Cell, text: str) -> list[Concept]:
        datatypes = datatypes_of(self._reasoner, column.data_property)
        options, fault = [], None
        if column.data_property and (not datatypes or any(map(scale_of, datatypes))):
            try:
                options.append(self._bounded(column.data_property, (("=", values.as_number(cell)),)))
            except InputError as error:
                fault = error
        # The names of a column of dates or ordered words say nothing more, but another table's column may.
        if not options or any(not each.data_property for _, each in column.places):
            options += values.meanings(cell, text, elsewhere=not (options or fault))
        if not options and datatypes and not fault and not column.places:
            options.append(co.DataValue(column.data_property, cell.text, min(datatypes)))
        if not options:
            raise fault or (values.unknown(cell) if self._suggests else UnknownNameError(cell.typed))
        if len(options) == 1 and isinstance(options[0], co.Some):
            self._as_typed(options[0], text)
        return options


def _path_text(typed: Concept) -> str | None:
    if isinstance(typed, Dotted):
        return (rest := _path_text(typed.filler)) and f"{typed.role}.{rest}"
    return typed.text if isinstance(typed, Compared) else typed if isinstance(typed, str) else None
