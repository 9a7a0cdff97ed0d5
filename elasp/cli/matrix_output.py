"""Renders a similarity matrix: as rows of pairs, as Parquet, as a grid and as a heat map."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterator, Sequence
from typing import IO, TypeAlias

import numpy as np

import elasp
from elasp.arrays import Floats
from elasp.cli.options import Format
from elasp.cli.output import DELIMITERS, json_document, table_lines, to_json
from elasp.cli.terminal import printable
from elasp.formats.delimited import delimited
from elasp.services.matrix import Entries

# Each member's id and label.
Named: TypeAlias = Sequence[tuple[str, str | None]]

MOST_IN_HEAT_MAP = 100
_COLUMNS = ("first", "second", "similarity")
_RECORD = np.dtype([("first", "<i4"), ("second", "<i4"), ("similarity", "<f8")])
_ROWS_AT_ONCE = 1 << 17
_LONGEST_LABEL = 40


class MatrixText:
    """Each id is rendered once, as there may be hundreds of millions of rows."""

    def __init__(self, form: Format, named: Named, kb: elasp.KnowledgeBase) -> None:
        self._form, self._kb = form, kb
        self._has_rows = False
        if form == Format.JSON:
            self._ids = [to_json(name) for name, _ in named]
            self._head, self._row = '{"pairs": [\n', ',{{"first": {}, "second": {}, "similarity": {}}}\n'
        elif form == Format.TABLE:
            titles = [_title(*each, both=True) for each in named]
            width = max(len("second"), *map(len, titles))
            self._ids = [title.ljust(width) for title in titles]
            self._head, self._row = (
                "  ".join(each.ljust(width) for each in _COLUMNS).rstrip() + "\n",
                "{}  {}  {:.6f}\n",
            )
        else:
            self._ids = [delimited([[name]], DELIMITERS[form])[:-1] for name, _ in named]
            self._head, self._row = (
                delimited([_COLUMNS], DELIMITERS[form]),
                DELIMITERS[form].join(["{}"] * 3) + "\n",
            )

    def resume_after(self, written: int) -> None:
        self._has_rows = written > len(self._head)

    def chunks(self, entries: Entries, is_first: bool, is_last: bool) -> Iterator[bytes]:
        ids, rows = self._ids, entries.tuples()
        yield self._head.encode() * is_first
        while text := "".join(
            [
                self._row.format(ids[row], ids[column], score)
                for row, column, score in itertools.islice(rows, _ROWS_AT_ONCE)
            ]
        ):
            yield (text.removeprefix(",") if self._form == Format.JSON and not self._has_rows else text).encode()
            self._has_rows = True
        if is_last and self._form == Format.JSON:
            yield ("], " + json_document({}, self._kb)[1:]).encode()


def packed(entries: Entries) -> bytes:
    records = np.empty(len(entries.rows), _RECORD)
    records["first"], records["second"], records["similarity"] = entries.rows, entries.columns, entries.scores
    return records.tobytes()


def write_parquet(source: IO[bytes], stream: IO[bytes], named: Named) -> None:
    import pyarrow
    import pyarrow.parquet

    ids = pyarrow.array([name for name, _ in named])
    schema = pyarrow.schema(zip(_COLUMNS, (pyarrow.string(), pyarrow.string(), pyarrow.float64()), strict=True))
    with pyarrow.parquet.ParquetWriter(stream, schema) as writer:
        while data := source.read(8 * _ROWS_AT_ONCE * _RECORD.itemsize):
            first, second, scores = (np.ascontiguousarray(np.frombuffer(data, _RECORD)[name]) for name in _COLUMNS)
            writer.write_table(pyarrow.table([ids.take(first), ids.take(second), pyarrow.array(scores)], schema=schema))


def _title(name: str, label: str | None, both: bool = False) -> str:
    short = label if label is None or len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3] + "..."
    return printable(f"{name} {short}" if both and short else short or name).replace("\n", " ")


def grid_lines(named: Named, scores: Floats) -> list[str]:
    return table_lines(
        ["", "", *(name for name, _ in named)],
        [(*each, *row) for each, row in zip(named, scores.tolist(), strict=True)],
    )


def heat_map(named: Named, scores: Floats) -> str:
    titles = [_title(*each) for each in named]
    cell, margin = 34 if len(named) <= 25 else 14, 16 + 7 * max(map(len, titles))
    side = margin + cell * len(named) + 10

    def colour(score: float) -> str:
        return "#" + "".join(
            f"{round(light + (dark - light) * score):02x}" for light, dark in ((247, 8), (251, 48), (255, 107))
        )

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{max(side, 230)}" height="{side + 34}" '
        'font-family="Helvetica, Arial, sans-serif" font-size="11">'
    ]
    parts.append('<rect width="100%" height="100%" fill="white"/>')
    for row, title in enumerate(map(html.escape, titles)):
        middle = margin + cell * row + cell // 2 + 4
        parts.append(f'<text x="{margin - 6}" y="{middle}" text-anchor="end">{title}</text>')
        parts.append(f'<text transform="translate({middle} {margin - 6}) rotate(-90)">{title}</text>')
        for column, score in enumerate(scores[row].tolist()):
            x, y, hint = (
                margin + cell * column,
                margin + cell * row,
                f"{title}, {html.escape(titles[column])}: {score:.6f}",
            )
            parts.append(
                f'<rect x="{x}" y="{y}" width="{cell - 1}" height="{cell - 1}" '
                f'fill="{colour(score)}"><title>{hint}</title></rect>'
            )
            if cell > 14:
                parts.append(
                    f'<text x="{x + cell // 2}" y="{middle}" text-anchor="middle" '
                    f'fill="{"white" if score > 0.55 else "black"}">{score:.2f}</text>'
                )
    parts += [
        f'<rect x="{30 + 8 * step}" y="{side + 6}" width="8" height="14" fill="{colour(step / 20)}"/>'
        for step in range(21)
    ]
    parts.append(f'<text x="18" y="{side + 17}">0</text><text x="204" y="{side + 17}">1</text></svg>')
    return "\n".join(parts) + "\n"
