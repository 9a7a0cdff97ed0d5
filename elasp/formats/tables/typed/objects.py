"""Records from Python's own values, as JSON, SQLite and pandas' columns of objects give them."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from elasp.common.arrays import ints
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.typed import scalars
from elasp.formats.tables.typed.records import TEXT, Records, Values, check_depth, check_size

_LISTS = (list, tuple, set, frozenset, np.ndarray)
_BLOBS = (bytes, bytearray, memoryview)


def records_of(objects: Sequence[Mapping[Any, Any]], depth: int = 0) -> Records:
    keys = dict.fromkeys(itertools.chain.from_iterable(objects))
    check_size(len(objects), len(keys))
    return Records(len(objects), [(str(key), values_of([each.get(key) for each in objects], depth)) for key in keys])


def values_of(cells: Sequence[Any], depth: int = 0) -> Values:
    check_depth(depth)
    types = set(map(type, cells))
    if any(issubclass(each, _LISTS) for each in types):
        lists = list(map(_items, cells))
        rows = ints(np.repeat(np.arange(len(lists)), list(map(len, lists))))
        return values_of(list(itertools.chain.from_iterable(lists)), depth + 1).given_to(rows)
    if any(issubclass(each, Mapping) for each in types):
        places = [place for place, each in enumerate(cells) if isinstance(each, Mapping)]
        values = values_of([None if isinstance(each, Mapping) else each for each in cells], depth)
        values.nested = records_of([cells[each] for each in places], depth + 1), ints(places)
        return values
    if any(issubclass(each, _BLOBS) for each in types):
        values = values_of([None if isinstance(each, _BLOBS) else each for each in cells], depth)
        values.blobs = sum(isinstance(each, _BLOBS) for each in cells)
        return values
    return _scalars(cells, types - {type(None)})


def _items(cell: Any) -> Sequence[Any]:
    if isinstance(cell, (set, frozenset)):
        return sorted(cell, key=str)
    if isinstance(cell, np.ndarray):
        return list(cell.ravel())
    return cell if isinstance(cell, (list, tuple)) else (cell,)


def _scalars(cells: Sequence[Any], types: set[type]) -> Values:
    if types <= {str}:
        found = Texts.of(cells)
        return Values(found.respelled(scalars.texts([each or "" for each in found.values])), TEXT)
    if types <= {str, int, float}:
        found = Texts.of(cells)
        pairs = list(map(scalars.spelled, found.values))
    else:  # True equals 1, and some objects have no hash
        pairs = list(map(scalars.spelled, cells))
        found = Texts([], np.arange(len(cells), dtype=np.int32))
    fields = {field for cell, field in pairs if cell}
    if fields == {scalars.DATES, scalars.INSTANTS}:
        fields = {scalars.INSTANTS}
    merged = Texts.of([cell for cell, _ in pairs])
    return Values(merged.take(found.codes), fields.pop() if len(fields) == 1 else None)
