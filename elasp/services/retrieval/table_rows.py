"""The individuals that are the rows of one table."""

from __future__ import annotations

import numpy as np

from elasp.common.arrays import Ints, distinct, joined
from elasp.common.wording import listing
from elasp.errors import ParameterError, UnknownNameError
from elasp.models.reasoner import Reasoner


def _tables(reasoner: Reasoner) -> dict[str, Ints]:
    files = reasoner.sources.individuals_by_file() if reasoner.sources else []
    names = dict.fromkeys(each.table for each in files if each.table is not None)
    nodes = {name: distinct(joined(each.individuals for each in files if each.table == name)) for name in names}
    return {name: each - reasoner.individuals.start for name, each in nodes.items()}


def rows_of_table(reasoner: Reasoner, table: str | None) -> Ints:
    """As places among the individuals, in order. With no table, all of them."""
    if table is None:
        return np.arange(len(reasoner.individuals), dtype=np.int32)
    if not isinstance(table, str):
        raise ParameterError(f"the table must be given by its name, not as {type(table).__name__}")
    tables = reasoner.derived(_tables)
    # People type a file's name, or another case.
    loosely = [name for name in tables if name.casefold() in (table.casefold(), table.partition(".")[0].casefold())]
    if table not in tables and len(loosely) != 1:
        known = f"there are {listing(list(tables), 20)}" if tables else "none of the files is a table"
        raise UnknownNameError(f"no table is called `{table}`; {known}")
    return tables[table if table in tables else loosely[0]]
