"""Records from an Arrow table. Only a column's distinct values pass through Python.

`to_numpy`, `pyarrow.array` and `pyarrow.scalar` would import pandas, so none is used here.
"""

from __future__ import annotations

import contextlib
import json
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow
import pyarrow.compute
from numpy.typing import NDArray
from pyarrow import types

from elasp.common.arrays import ints
from elasp.errors import InputError
from elasp.formats.tables.cells.cells import plain
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.typed import scalars
from elasp.formats.tables.typed.objects import values_of
from elasp.formats.tables.typed.records import NUMBERS, TEXT, TRUTHS, Records, Values, check_depth, check_size

_PLACES = {"s": 0, "ms": 3, "us": 6, "ns": 9}
_TEXTS = (types.is_string, types.is_large_string, types.is_string_view)
_BLOBS = (types.is_binary, types.is_large_binary, types.is_binary_view, types.is_fixed_size_binary)
_LISTS = (types.is_list, types.is_large_list, types.is_fixed_size_list, types.is_list_view, types.is_large_list_view)


def read_arrow(table: Any) -> Records:
    check_size(table.num_rows, table.num_columns)
    columns = []
    for name, column in zip(table.column_names, table.columns, strict=True):
        try:
            columns.append((name, arrow_values(column)))
        except (pyarrow.ArrowException, UnicodeDecodeError) as error:
            raise InputError(f"the column `{name[:40]}` cannot be read: {str(error)[:100]}") from None
    levels: list[tuple[str | None, Values]] = []
    # pandas notes which columns were its index. Others may have changed the table since.
    with contextlib.suppress(LookupError, TypeError, ValueError):
        said = json.loads(table.schema.metadata[b"pandas"])
        names = {each["field_name"]: each["name"] for each in said["columns"]}
        for level in said["index_columns"]:
            if isinstance(level, dict):
                counted = range(level["start"], level["stop"], level["step"])
                if level["name"] is not None and len(counted) == table.num_rows:
                    levels.append((str(level["name"]), values_of(counted)))
            elif level in dict(columns):
                name = None if names[level] is None else str(names[level])
                levels.append((name, columns.pop([each for each, _ in columns].index(level))[1]))
    records = with_index(table.num_rows, levels, columns)
    records.notes += tuple(
        f"`{each.name}` holds periods of pandas, which were read as their serial numbers; store them as dates or text"
        for each in table.schema
        if "pandas.period" in f"{each.type}{each.metadata}"
    )
    return records


def with_index(length: int, levels: list[tuple[str | None, Values]], columns: list[tuple[str, Values]]) -> Records:
    """The levels of a pandas index come first. Numbers without a name only count the rows."""
    first, notes, by_name = [], [], dict(columns)
    for name, values in levels:
        if name is not None:
            same = by_name.get(name)
            if same is None or same.texts.cells() != values.texts.cells():
                first.append((name, values))
        elif values.field != NUMBERS and length:
            if len(levels) == 1 and len(set(values.texts.cells()) - {""}) == length and "id" not in by_name:
                first.append(("id", values))
            else:
                notes.append("left out the index, which has no name")
    index = tuple(name for name, _ in levels if name is not None)
    return Records(length, first + columns, True, tuple(dict.fromkeys(notes)), index * (len(index) == len(levels)))


def arrow_values(array: Any, depth: int = 0) -> Values:
    check_depth(depth)
    if isinstance(array, pyarrow.ChunkedArray):
        if not len(array):
            return values_of([])
        array = array.chunk(0) if array.num_chunks == 1 else _combined(array)
    kind = array.type
    if isinstance(kind, pyarrow.BaseExtensionType):
        is_opaque = any(test(kind.storage_type) for test in _BLOBS) and kind.extension_name != "arrow.uuid"
        is_plain = is_opaque or any(test(kind.storage_type) for test in (*_TEXTS, *_LISTS))
        return arrow_values(array.storage, depth) if is_plain else values_of(array.to_pylist(), depth)
    if types.is_dictionary(kind):
        return _categories(array, depth)
    if types.is_map(kind):
        array = array.cast(pyarrow.list_(pyarrow.struct([kind.key_field, kind.item_field])))
    if any(test(array.type) for test in _LISTS):
        lengths = _numbers(pyarrow.compute.list_value_length(array).cast(pyarrow.int64()), np.int64) * _is_valid(array)
        check_size(int(lengths.sum()), 1)
        return arrow_values(array.flatten(), depth + 1).given_to(ints(np.repeat(np.arange(len(array)), lengths)))
    if types.is_struct(kind):
        check_size(len(array), kind.num_fields)
        rows = ints(np.flatnonzero(_is_valid(array)))
        columns = [
            (field.name, _of_rows(arrow_values(each, depth + 1), rows, len(array)))
            for field, each in zip(kind, array.flatten(), strict=True)
        ]
        return Values(Texts.blank(len(array)), TEXT, nested=(Records(len(rows), columns, True), rows))
    if types.is_null(kind) or any(test(kind) for test in _BLOBS):
        return Values(Texts.blank(len(array)), TEXT, blobs=len(array) - array.null_count)
    if types.is_run_end_encoded(kind):
        return arrow_values(pyarrow.compute.run_end_decode(array), depth)
    if types.is_union(kind):
        return values_of(array.to_pylist(), depth)
    if types.is_decimal(kind):
        encoded = array.cast(pyarrow.large_string()).dictionary_encode()
        return Values(_decoded(list(map(scalars.number, encoded.dictionary.to_pylist())), encoded), NUMBERS)
    if types.is_string_view(kind) or types.is_float16(kind):
        array = array.cast(pyarrow.float32() if types.is_float16(kind) else pyarrow.large_string())
    encoded = array.dictionary_encode()
    cells, field = _spelled(encoded.dictionary)
    return Values(_decoded(cells, encoded), field)


def _combined(chunked: Any) -> Any:
    kind = chunked.type
    if types.is_dictionary(kind):  # together, they may have more values than their codes can number
        values = pyarrow.large_string() if types.is_string_view(kind.value_type) else kind.value_type
        chunked = chunked.cast(pyarrow.dictionary(pyarrow.int32(), values, kind.ordered))
    return chunked.combine_chunks()


def _of_rows(values: Values, rows: NDArray[np.int32], length: int) -> Values:
    """The other rows are null, and so hold nothing."""
    if len(rows) == length:
        return values
    places = np.zeros(length, np.int32)
    places[rows] = np.arange(len(rows))
    moved = values.given_to(places)
    if values.rows is None:
        moved.texts, moved.rows = values.texts.take(rows), None
    return moved


def _categories(array: Any, depth: int) -> Values:
    known = arrow_values(array.dictionary, depth)
    if known.rows is not None or known.nested or known.blobs:
        return arrow_values(array.dictionary_decode(), depth)
    cells, field = known.texts.cells(), known.field
    order = tuple(dict.fromkeys(map(plain, filter(None, cells)))) if array.type.ordered else ()
    # Numbers and dates in their own order need none, and keep their distances.
    if len(order) > 1 and (field == TEXT or not _ascends(array.dictionary)):
        field = Field(Reading.ORDERED, order=order)
    return Values(_decoded(cells, array), field)


def _ascends(array: Any) -> bool:
    places = pyarrow.compute.sort_indices(array).to_pylist()
    return bool(places == sorted(places))


def _numbers(array: Any, kind: type) -> NDArray[Any]:
    """What stands in the place of a null is arbitrary."""
    if not len(array):
        return np.zeros(0, kind)
    return np.frombuffer(array.buffers()[1], kind, len(array), np.dtype(kind).itemsize * array.offset)


def _is_valid(array: Any) -> NDArray[np.bool_]:
    return _numbers(array.is_valid().cast(pyarrow.uint8()), np.bool_)


def _decoded(cells: list[str], encoded: Any) -> Texts:
    """`cells` spells the dictionary of an encoded array."""
    known, indices = Texts.of([*cells, ""]), encoded.indices
    codes = _numbers(indices.cast(pyarrow.int32()), np.int32)
    return known.take(np.where(_is_valid(indices), codes, len(cells)) if indices.null_count else codes)


def _spelled(distinct: Any) -> tuple[list[str], Field]:
    kind = distinct.type
    if any(test(kind) for test in _TEXTS):
        return scalars.texts(distinct.to_pylist()), TEXT
    if types.is_boolean(kind):
        return [str(each).lower() for each in distinct.to_pylist()], TRUTHS
    if types.is_integer(kind):
        return list(map(Stored, distinct.to_pylist())), NUMBERS
    if types.is_floating(kind):
        return list(map(scalars.number, distinct.cast(pyarrow.string()).to_pylist())), NUMBERS
    if types.is_interval(kind):
        return [_interval(*each) for each in distinct.to_pylist()], scalars.DURATIONS
    ticks = _numbers(distinct, np.int32 if kind.bit_width == 32 else np.int64).astype(np.int64)
    if types.is_duration(kind):
        seconds = (Decimal(each).scaleb(-_PLACES[kind.unit]) for each in ticks.tolist())
        return list(map(scalars.duration, seconds)), scalars.DURATIONS
    if types.is_date(kind):
        days = ticks.view("M8[D]" if types.is_date32(kind) else "M8[ms]")
        return np.datetime_as_string(days, "D").tolist(), scalars.DATES
    written = np.datetime_as_string(ticks.view(f"M8[{kind.unit}]")).tolist()
    if types.is_time(kind):
        return [each.partition("T")[2][:-1] for each in scalars.instants(written, True)[0]], scalars.TIMES
    return scalars.instants(written, kind.tz is not None)


def _interval(months: int, days: int, nanoseconds: int) -> str:
    """Months have no fixed length, so one that counts them is no duration that can be compared."""
    rest = scalars.duration(86_400 * days + Decimal(nanoseconds).scaleb(-9))
    return f"{months} months" + f" {rest}" * bool(days or nanoseconds) if months else rest
