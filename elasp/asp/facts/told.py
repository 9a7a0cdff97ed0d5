"""What the individuals are told to be and to have, as one column of nodes for each property."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from elasp.asp.facts import data
from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.asp.facts.translator import Translator
from elasp.common.arrays import Flags, Ints, ints, joined, numbered, sorted_pairs
from elasp.logic.columns import Column, Says
from elasp.logic.names import BOTTOM_ROLE, NOTHING, TOP_ROLE, XSD, Kind
from elasp.logic.values.data_ranges import BOTTOM_DATA_PROPERTY, TOP_DATA_PROPERTY, Literal
from elasp.logic.values.literals import known_value
from elasp.logic.values.regions import are_known

_WITH_A_MEANING = (TOP_ROLE, BOTTOM_ROLE, TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY)


class Told(NamedTuple):
    """Distinct pairs of an individual and an object, in order."""

    # SUB for types, which have the property 0. SOME_RIGHT for links, and DATA_RIGHT for values.
    form: int
    property: int
    subjects: Ints
    # Nodes, or places among the `lexicals`. A value gets a node only where clingo is to see it.
    objects: Ints
    lexicals: list[str]
    datatype: str

    def only(self, kept: Flags | Ints | slice) -> Told:
        return self._replace(subjects=self.subjects[kept], objects=self.objects[kept])


def needs_axioms(column: Column) -> bool:
    """Whether its cells bring in a meaning that only the translation of axioms knows."""
    return column.property in _WITH_A_MEANING or (column.says is not Says.VALUE and NOTHING in column.objects)


def told_of(column: Column, individuals: Ints, translator: Translator) -> Told:
    """`individuals` has the node of each row. The result is yet to be `merged`."""
    subjects = (
        individuals if len(column.rows) == len(individuals) and _counts_up(column.rows) else individuals[column.rows]
    )
    if column.says is Says.TYPE:
        return Told(Form.SUB, 0, subjects, ints(list(map(translator.atom, column.objects)))[column.codes], [], "")
    node = translator.name(column.says.property_kind, column.property)
    if column.says is Says.VALUE:
        datatype = column.datatype
        if not are_known(column.objects, datatype):
            translator.foreign_datatypes.add(datatype)
        return Told(Form.DATA_RIGHT, node, subjects, column.codes, column.objects, datatype)
    if column.says is Says.LINK:
        ends = [translator.name(Kind.INDIVIDUAL, each) for each in column.objects]
    else:
        ends = [translator.implied(each, column.property) for each in column.objects]
    return Told(Form.SOME_RIGHT, node, subjects, ints(ends)[column.codes], [], "")


def _counts_up(numbers: Ints) -> bool:
    return bool(len(numbers)) and numbers[-1] - numbers[0] == len(numbers) - 1 and bool((np.diff(numbers) == 1).all())


def merged(columns: Iterable[Told]) -> list[Told]:
    """One for each property and datatype."""
    groups: defaultdict[tuple[int, int, str], list[Told]] = defaultdict(list)
    for column in columns:
        if len(column.subjects):
            groups[int(column.form), column.property, column.datatype].append(column)
    found = []
    # The full columns of a table share one array of subjects.
    runs: dict[tuple[int, int], Ints] = {}
    for (form, node, datatype), parts in sorted(groups.items()):
        lexicals, objects = parts[0].lexicals, [part.objects for part in parts]
        if form == Form.DATA_RIGHT and len(parts) > 1:
            places: dict[str, int] = {}
            objects = [ints([places.setdefault(text, len(places)) for text in it.lexicals])[it.objects] for it in parts]
            lexicals = list(places)
        subjects, ends = sorted_pairs(joined(part.subjects for part in parts), joined(objects))
        if _counts_up(subjects):
            subjects = runs.setdefault((int(subjects[0]), len(subjects)), subjects)
        found.append(Told(form, node, subjects, ends, lexicals, datatype))
    return found


def are_assertions(facts: Ints, kinds: Ints) -> Flags:
    """Which of the facts give an individual a type, a link or a value."""
    forms = facts[:, 0]
    is_type = (forms == Form.SUB) & (kinds[facts[:, 2]] != Node.INDIVIDUAL)
    flags: Flags = (kinds[facts[:, 1]] == Node.INDIVIDUAL) & (is_type | (forms == Form.SOME_RIGHT))
    return flags


def told_in(facts: Ints, kinds: Ints, ranges: Mapping[str, data.Stored]) -> Iterator[Told]:
    """The assertions among the facts. The results are yet to be `merged`."""
    assertions = facts[are_assertions(facts, kinds)]
    links, types = rows_of(assertions, Form.SOME_RIGHT), rows_of(assertions, Form.SUB)
    for role, rows in _by_key(links[:, 1], links):
        yield Told(Form.SOME_RIGHT, role, ints(rows[:, 0]), ints(rows[:, 2]), [], "")
    is_value = kinds[types[:, 1]] == Node.DATA_VALUE
    yield Told(Form.SUB, 0, ints(types[~is_value, 0]), ints(types[~is_value, 1]), [], "")
    nodes, places = numbered(types[is_value, 1])
    property_of = dict(rows_of(facts, Form.DATA_RIGHT).tolist()) if len(nodes) else {}
    columns: dict[tuple[int, str], int] = {}
    lexicals: defaultdict[int, list[str]] = defaultdict(list)
    cells = []
    for node in nodes.tolist():
        lexical, datatype = ranges[str(node)][0]
        if datatype in (XSD + "integer", XSD + "decimal"):
            # A column of decimals holds whole numbers too, but nothing that is no number.
            datatype = XSD + ("decimal" if known_value(Literal(lexical, datatype)) else "integer")
        column = columns.setdefault((property_of[node], datatype), len(columns))
        cells.append((column, len(lexicals[column])))
        lexicals[column].append(lexical)
    keys = list(columns)
    values = np.column_stack([ints(cells).reshape(-1, 2)[places], types[is_value, 0]])
    for column, rows in _by_key(values[:, 0], values):
        yield Told(
            Form.DATA_RIGHT, keys[column][0], ints(rows[:, 2]), ints(rows[:, 1]), lexicals[column], keys[column][1]
        )


def _by_key(keys: Ints, rows: Ints) -> Iterator[tuple[int, Ints]]:
    order = np.argsort(keys, kind="stable")
    found, starts = np.unique(keys[order], return_index=True)
    return zip(found.tolist(), np.split(rows[order], starts[1:]), strict=False)
