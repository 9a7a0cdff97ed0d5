"""The data in view before anything is typed: tables, columns with their frequent values, links and branches."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from elasp.formats.tables.description import Reading
from elasp.models.asking.look_up import LONGEST_VALUE
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner
from elasp.services.browsing.branches import Branch, branches_of
from elasp.services.browsing.facets import DataFacet, Facet, Sort, heading_of
from elasp.services.browsing.histograms import Histogram, histogram_of
from elasp.services.browsing.scopes import Scope, Scopes

_VALUES_SHOWN, _ORDERED_SHOWN = 8, 30
# Where more values than this hardly repeat, they name rows and do not describe them.
_FEW_NAMES = 16
_WORTH_OF_LABELS = 1.5


@dataclass(frozen=True)
class Table:
    name: str
    rows: int


@dataclass(frozen=True)
class Value:
    text: str
    count: int
    condition: str


@dataclass(frozen=True)
class Forward:
    step: str
    table: str | None


@dataclass(frozen=True)
class Backward:
    step: str
    table: str | None
    column: str
    # Those that link here, and the answer table's that they link to.
    rows: int
    count: int


@dataclass(frozen=True)
class Column:
    heading: str
    kind: str
    filled: int
    distinct: int
    values: list[Value]
    histogram: Histogram | None
    link: Forward | None


@dataclass(frozen=True)
class Overview:
    tables: list[Table]
    # That of the answers, with its number of rows, and the one that the path leads to.
    table: str | None
    rows: int
    path_table: str | None
    columns: list[Column]
    backward: list[Backward]
    branches: list[Branch]
    more_branches: int


def default_table(reasoner: Reasoner) -> str | None:
    """The one that says most: about many rows, in many columns, and best with labels. A table of links says nothing."""
    schema = reasoner.derived(Schema)

    def worth(table: str) -> tuple[bool, float]:
        readings = [each.reading for sheet in schema.sheets if sheet.table == table for each in sheet.headings]
        telling = [each for each in readings if each not in (Reading.ID, Reading.EMPTY, Reading.IGNORED)]
        size = max(len(telling), 1) * math.log(len(schema.rows(table)) + 1)
        return set(telling) != {Reading.LINKS}, size * (_WORTH_OF_LABELS if Reading.LABEL in telling else 1)

    return max(schema.tables, key=worth) if schema.sheets else None


def overview(
    reasoner: Reasoner, table: str | None = None, path: Sequence[str] = (), branch: str | None = None
) -> Overview:
    """Every count is of the answer table's rows."""
    scope = reasoner.derived(Scopes).at(default_table(reasoner) if table is None else table, path)
    if branch is None:
        return scope.derived(_overview)
    branches, more = branches_of(scope, branch)
    return replace(scope.derived(_overview), branches=branches, more_branches=more)


def _overview(scope: Scope) -> Overview:
    schema = scope.reasoner.derived(Schema)
    return Overview(
        [Table(each, len(schema.rows(each))) for each in schema.tables if schema.sheets],
        scope.answers,
        len(schema.places(scope.answers)),
        scope.table,
        [_column(scope, each) for each in scope.facets],
        list(_backward(scope)),
        *branches_of(scope, None),
    )


def _backward(scope: Scope) -> Iterator[Backward]:
    for link in scope.backward:
        rows, count = scope.extent(link)
        if rows:
            yield Backward(link.step, link.table, heading_of(link.column), rows, count)


def _column(scope: Scope, facet: Facet) -> Column:
    size, link = len(facet.commonest), scope.forward.get(facet.heading)
    return Column(
        facet.heading,
        facet.sort.value,
        facet.values.rows,
        size,
        _values(scope, facet),
        histogram_of(scope, facet) if isinstance(facet, DataFacet) and facet.is_measured and size > 2 else None,
        Forward(link.step, link.table) if link else None,
    )


def _values(scope: Scope, facet: Facet) -> list[Value]:
    is_in_order = facet.sort in (Sort.TRUTHS, Sort.ORDERED) or facet.is_measured
    values = {}
    for code in _codes(facet):
        conditions = (f"{subject} = {each}" for subject in scope.subjects(facet) for each in facet.spellings(code))
        if met := scope.counter.first_met(conditions):
            values[met[0]] = Value(facet.text(code), met[1], met[0])
    return list(values.values()) if is_in_order else sorted(values.values(), key=lambda each: -each.count)


def _codes(facet: Facet) -> list[int]:
    """Those worth showing."""
    codes = facet.commonest
    if isinstance(facet, DataFacet) and facet.scale:
        if facet.is_measured and len(codes) > _VALUES_SHOWN:
            return []
        return list(map(int, facet.ascending[np.isin(facet.ascending, codes[:_ORDERED_SHOWN])]))
    if facet.sort is Sort.TRUTHS:
        return sorted(codes.tolist(), key=facet.text, reverse=True)
    if facet.sort is Sort.ID:
        return []
    if len(codes) > _FEW_NAMES:
        are_names = facet.sort is not Sort.LINK and len(codes) > 0.9 * facet.counts.sum()
        codes = codes[:0] if are_names else codes[facet.counts[codes] > 1]
    brief = (each for each in map(int, codes) if facet.sort is Sort.LINK or len(facet.text(each)) <= LONGEST_VALUE)
    return list(itertools.islice(brief, _VALUES_SHOWN))
