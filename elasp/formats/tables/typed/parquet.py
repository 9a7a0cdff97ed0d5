"""Reads a Parquet file as one table."""

from __future__ import annotations

import base64
import binascii
from typing import Any

import pyarrow
import pyarrow.ipc
import pyarrow.parquet

from elasp.errors import InputError
from elasp.formats.tables.document import TableDocument, table_name
from elasp.formats.tables.typed.arrow import read_arrow
from elasp.formats.tables.typed.documents import documents_of, located
from elasp.formats.tables.typed.records import MAX_CELLS, check_size
from elasp.formats.text import MAX_BYTES


def read_parquet(data: bytes, source: str) -> list[TableDocument]:
    with located(source):
        try:
            records = read_arrow(_table(data))
            records.notes += _lost_orders(data)
            pyarrow.default_memory_pool().release_unused()
        except (pyarrow.ArrowException, OSError, UnicodeDecodeError, binascii.Error) as error:
            cause = " ".join(str(error).split())[:100]
            raise InputError(f"the Parquet file is damaged, cut off or encrypted: {cause}") from None
    return documents_of(records, source, table_name(source))


def _lost_orders(data: bytes) -> tuple[str, ...]:
    """The library gives back only categories of text. The schema that Arrow stored still tells of the others."""
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
    if not (stored := (file.metadata.metadata or {}).get(b"ARROW:schema")):
        return ()
    schema = pyarrow.ipc.read_schema(pyarrow.py_buffer(base64.b64decode(stored)))
    kept = {each.name for each in file.schema_arrow if pyarrow.types.is_dictionary(each.type)}
    return tuple(
        f"the order of the categories in `{each.name}` is lost, so they are compared by their values; "
        "give it with --order, or store them as text"
        for each in schema
        if pyarrow.types.is_dictionary(each.type) and each.type.ordered and each.name not in kept
    )


def _table(data: bytes) -> Any:
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
    metadata = file.metadata
    check_size(metadata.num_rows, metadata.num_columns)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(place) for group in groups for place in range(group.num_columns)]
    if sum(each.num_values for each in chunks) > MAX_CELLS:
        raise InputError(f"the file has more values than the limit of {MAX_CELLS:,}")
    if sum(each.total_uncompressed_size for each in chunks) > MAX_BYTES:
        raise InputError(f"the file unpacks to more than the limit of {MAX_BYTES >> 30} GiB")
    # A text that is stored once is not copied for each row. Asking that of categories would lose their order.
    categories = {each.name for each in file.schema_arrow if pyarrow.types.is_dictionary(each.type)}
    texts = list({each.path_in_schema for each in chunks if each.physical_type == "BYTE_ARRAY"} - categories)
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data), metadata=metadata, read_dictionary=texts)
    # The library cannot join the groups of a nested column of such texts.
    parts = [file.read_row_group(each, use_threads=False) for each in range(metadata.num_row_groups)]
    table = pyarrow.concat_tables(parts) if parts else file.read(use_threads=False)
    table.validate(full=True)
    return table
