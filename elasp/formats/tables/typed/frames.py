"""Records from the frames of pandas, polars, DuckDB and pyarrow. They are a copy, so a frame may change afterwards."""

from __future__ import annotations

import contextlib
import sys
from typing import Any

import pyarrow

from elasp.errors import ParameterError
from elasp.formats.tables.typed.arrow import arrow_values, read_arrow, with_index
from elasp.formats.tables.typed.documents import located
from elasp.formats.tables.typed.objects import values_of
from elasp.formats.tables.typed.records import Records, Values, check_size


def read_frame(name: str, frame: Any) -> Records:
    # Whoever has a frame of pandas has imported it.
    pandas, kind = sys.modules.get("pandas"), type(frame).__name__
    with located(name):
        if pandas and isinstance(frame, pandas.DataFrame):
            return _read_pandas(frame, pandas)
        if kind == "LazyFrame":
            raise ParameterError(f"`{name}` is a lazy frame; call its collect() first")
        if kind in ("Series", "ChunkedArray"):
            raise ParameterError(f"`{name}` is one column, and no table" + "; call its to_frame()" * (kind == "Series"))
        if not hasattr(type(frame), "__arrow_c_stream__"):
            raise ParameterError(f"`{name}` is of type {kind}, and no table of pandas, polars, DuckDB or pyarrow")
        try:
            table = pyarrow.RecordBatchReader.from_stream(frame).read_all()
        except MemoryError:
            raise
        except Exception as error:  # each library has errors of its own
            raise ParameterError(f"`{name}` does not give its rows: {str(error)[:200]}") from error
        return read_arrow(table)


def _read_pandas(frame: Any, pandas: Any) -> Records:
    """Column by column, as pandas' own stream fails as a whole for one of mixed types."""
    check_size(*frame.shape)
    index = frame.index
    is_count = isinstance(index, pandas.RangeIndex) and index.name is None
    levels = [
        (None if name is None else _heading(name), _values(index.get_level_values(place).to_series(), pandas))
        for place, name in enumerate([] if is_count else index.names)
    ]
    return with_index(len(frame), levels, [(_heading(name), _values(each, pandas)) for name, each in frame.items()])


def _heading(name: object) -> str:
    return "_".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


def _values(series: Any, pandas: Any) -> Values:
    if isinstance(series.dtype, pandas.CategoricalDtype) and _array(series.cat.categories, pandas) is None:
        with contextlib.suppress(ValueError):  # two may be spelled alike
            series = series.cat.rename_categories(str)
    array = _array(series, pandas)
    return values_of(series.tolist()) if array is None else arrow_values(array)


def _array(column: Any, pandas: Any) -> Any:
    """None where Arrow has no type for it. Among objects, it would make one of several."""
    if isinstance(column.dtype, (pandas.IntervalDtype, pandas.PeriodDtype)):
        return None
    if column.dtype == object and pandas.api.types.infer_dtype(column) != "string":
        return None
    try:
        return pyarrow.array(column, from_pandas=True)
    except (pyarrow.ArrowException, TypeError, ValueError):
        return None
