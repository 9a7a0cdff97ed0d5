"""Results that are rows, and their conversion to Arrow and pandas."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from elasp.common.wording import titles_of
from elasp.errors import UnsupportedError

_Row = TypeVar("_Row")


class Tabular:
    def _table_columns(self) -> dict[str, Sequence[object]]:
        raise NotImplementedError

    def to_arrow(self) -> Any:
        """The rows as a `pyarrow.Table`."""
        import pyarrow

        return pyarrow.table(self._table_columns())

    def to_pandas(self) -> Any:
        """The rows as a `pandas.DataFrame`."""
        try:
            import pandas
        except ImportError:
            raise UnsupportedError("to_pandas needs pandas: run `pip install pandas`, or use to_arrow") from None
        return pandas.DataFrame(self._table_columns())


class Rows(list[_Row], Tabular):
    """A list of results of one class, whose fields are the columns."""

    def __init__(self, row_class: type[_Row], rows: Iterable[_Row]) -> None:
        super().__init__(rows)
        self._row_class: Any = row_class

    def _table_columns(self) -> dict[str, Sequence[object]]:
        names = [field.name for field in dataclasses.fields(self._row_class)]
        table: dict[str, Sequence[object]] = {name: [plain(getattr(row, name)) for row in self] for name in names}
        cells: Any = table.pop("values", ())
        return with_cells(table, cells)


def with_cells(table: dict[str, Sequence[object]], rows: Sequence[Mapping[str, Any]]) -> dict[str, Sequence[object]]:
    """With a column for each heading. Arrow needs one type in each, so lists and text prevail."""
    for heading, title in titles_of(rows[0] if rows else (), table).items():
        cells = [row[heading] for row in rows]
        values = [value for cell in cells for value in (cell if isinstance(cell, list) else [cell])]
        kinds = {float if type(value) is int else type(value) for value in values if value is not None}
        if len(kinds) > 1:
            cells = [
                cell if cell is None else list(map(str, cell)) if isinstance(cell, list) else str(cell)
                for cell in cells
            ]
        if any(isinstance(cell, list) for cell in cells):
            cells = [cell if cell is None or isinstance(cell, list) else [cell] for cell in cells]
        table[title] = cells
    return table


def plain(value: Any) -> object:
    """With lists for tuples, and dictionaries for results."""
    if isinstance(value, tuple):
        return list(map(plain, value))
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return value
