"""Renders a similarity matrix: as rows of pairs, as Parquet and as a grid."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from elasp.cli.options import Format
from elasp.cli.output.terminal import Terminal
from elasp.cli.rendering.fitting import GAP, cut, width_of
from elasp.cli.rendering.text import DELIMITERS, json_document, table_lines
from elasp.common.arrays import Floats
from elasp.common.delimited import delimited
from elasp.common.json_text import to_json
from elasp.common.wording import printable
from elasp.results import Block, Member

_COLUMNS = ("first", "second", "similarity")
_RECORD = np.dtype([("first", "<i4"), ("second", "<i4"), ("similarity", "<f8")])
_ROWS_AT_ONCE = 1 << 17
_LONGEST_LABEL = 40


class MatrixText:
    """Each id is rendered once, as there may be hundreds of millions of rows."""

    def __init__(self, form: Format, members: Sequence[Member], terminal: Terminal | None = None) -> None:
        self._form = form
        self._has_rows = False
        if form == Format.JSON:
            self._ids = [to_json(each.id) for each in members]
            self._head, self._row = '{"pairs": [\n', ',{{"first": {}, "second": {}, "similarity": {}}}\n'
        elif form == Format.TABLE:
            titles = [member_title(each, both=True) for each in members]
            if terminal:
                room = (terminal.width - len(_COLUMNS[-1])) // 2 - len(GAP)
                titles = [
                    (title[: len(each.id)] + cut(title[len(each.id) :], room - width_of(each.id))).rstrip()
                    for each, title in zip(members, titles, strict=True)
                ]
            width = max(len("second"), *map(width_of, titles))
            self._ids = [title + " " * (width - width_of(title)) for title in titles]
            self._head, self._row = (
                "  ".join(each.ljust(width) for each in _COLUMNS).rstrip() + "\n",
                "{}  {}  {:.6f}\n",
            )
        else:
            self._ids = [delimited([[each.id]], DELIMITERS[form])[:-1] for each in members]
            self._head, self._row = (
                delimited([_COLUMNS], DELIMITERS[form]),
                DELIMITERS[form].join(["{}"] * 3) + "\n",
            )

    def resume_after(self, written: int) -> None:
        self._has_rows = written > len(self._head)

    def chunks(self, block: Block, is_first: bool, is_last: bool) -> Iterator[bytes]:
        ids, rows = self._ids, block.tuples()
        # For a pair that has no similarity, which is NaN and so differs from itself.
        lacking = ("null" if self._form == Format.JSON else "").join(self._row.replace(":.6f", "").rsplit("{}", 1))
        yield self._head.encode() * is_first
        while text := "".join(
            [
                (self._row if score == score else lacking).format(ids[row], ids[column], score)
                for row, column, score in itertools.islice(rows, _ROWS_AT_ONCE)
            ]
        ):
            yield (text.removeprefix(",") if self._form == Format.JSON and not self._has_rows else text).encode()
            self._has_rows = True
        if is_last and self._form == Format.JSON:
            yield ("], " + json_document({})[1:]).encode()


def packed(block: Block) -> bytes:
    records = np.empty(len(block.rows), _RECORD)
    records["first"], records["second"], records["similarity"] = block.rows, block.columns, block.scores
    return records.tobytes()


def write_parquet(source: IO[bytes], stream: IO[bytes], members: Sequence[Member]) -> None:
    import pyarrow
    import pyarrow.parquet

    ids = pyarrow.array([each.id for each in members])
    schema = pyarrow.schema(zip(_COLUMNS, (pyarrow.string(), pyarrow.string(), pyarrow.float64()), strict=True))
    with pyarrow.parquet.ParquetWriter(stream, schema) as writer:
        while data := source.read(8 * _ROWS_AT_ONCE * _RECORD.itemsize):
            first, second, scores = (np.ascontiguousarray(np.frombuffer(data, _RECORD)[name]) for name in _COLUMNS)
            columns = [ids.take(first), ids.take(second), pyarrow.array(scores, mask=np.isnan(scores))]
            writer.write_table(pyarrow.table(columns, schema=schema))


def member_title(member: Member, both: bool = False) -> str:
    name, label = member.id, member.label
    short = label if label is None or len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3] + "..."
    return printable(f"{name} {short}" if both and short else short or name).replace("\n", " ")


def grid_lines(members: Sequence[Member], scores: Floats, terminal: Terminal | None) -> list[str]:
    """A grid that is too wide for the terminal comes in blocks of columns."""

    def block(start: int, stop: int) -> list[str]:
        return table_lines(
            ["", "", *(each.id for each in members[start:stop])],
            [(each.id, each.label, *row[start:stop]) for each, row in zip(members, scores.tolist(), strict=True)],
        )

    lines: list[str] = []
    start = 0
    while start < len(members):
        stop = len(members)
        while terminal and stop > start + 1 and max(map(width_of, block(start, stop))) > terminal.width:
            stop -= 1
        lines += [""] * bool(start) + block(start, stop)
        start = stop
    return lines
