"""Fits text and tables into the width of a terminal."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from elasp.cli.output.terminal import Terminal

GAP = "  "
_BAR_WIDTH = 10
_EIGHTHS = " ▏▎▍▌▋▊▉"
_NARROWEST_TEXT = 12
_QUOTED_OR_WORD = re.compile(r"\(*'[^']*'\S*|\S+")


class Column(NamedTuple):
    # The first is the title.
    cells: Sequence[str]
    # Numbers and ids stay whole, names wrap at spaces, and text may also break inside a word.
    kind: Literal["number", "id", "names", "text"]


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def bar(score: float, terminal: Terminal) -> str:
    """It is full only for 1, and empty only for 0."""
    steps = 8 if terminal.has_blocks else 1
    length = min(max(round(score * steps * _BAR_WIDTH), score > 0), steps * _BAR_WIDTH - (score < 1))
    full, rest = divmod(length, steps)
    return (("█" if terminal.has_blocks else "#") * full + _EIGHTHS[rest].strip()).ljust(_BAR_WIDTH)


def wrap(text: str, width: int, split_words: bool = False) -> list[str]:
    """A long word may be an id, and so is split only on request, or if its script is wide and so has no spaces."""
    if width_of(text) <= width:
        return [text]
    lines = [""]
    pieces = _QUOTED_OR_WORD.findall(text)
    for word in (word for piece in pieces for word in ([piece] if width_of(piece) <= width else piece.split())):
        if width_of(word) > width and (split_words or width_of(word) > len(word)):
            from rich.cells import chop_cells

            lines += chop_cells(word, width)
        elif lines[-1] and width_of(lines[-1]) + 1 + width_of(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines[1:] or lines


def cut(text: str, width: int) -> str:
    if width_of(text) <= width:
        return text
    from rich.cells import set_cell_size

    return set_cell_size(text, width - 3).rstrip() + "..." if width > 3 else ""


def hanging(start: str, text: str, width: int) -> list[str]:
    """`text` after `start`, with its further lines under its first."""
    first, *rest = wrap(text, max(width - len(start), _NARROWEST_TEXT))
    return [start + first, *(" " * len(start) + line for line in rest)]


def _widths(columns: Sequence[Column], room: int) -> list[int]:
    """The widest column gives way first, and ids only once the other columns are narrow."""
    widths = [min(max(map(width_of, column.cells)), room) for column in columns]
    for kinds, least in ((("text", "names"), 2 * _NARROWEST_TEXT), (("text", "names"), _NARROWEST_TEXT), (("id",), 2)):
        places = [place for place, column in enumerate(columns) if column.kind in kinds]
        while places and sum(widths) > room and widths[widest := max(places, key=widths.__getitem__)] > least:
            widths[widest] -= 1
    return widths


def least_width(columns: Sequence[Column]) -> int:
    """With no more wrapping than reads well."""
    widths = ((max(map(width_of, each.cells)), each.kind in ("text", "names")) for each in columns)
    return sum(min(width, 2 * _NARROWEST_TEXT) if wraps else width for width, wraps in widths) + len(GAP) * (
        len(columns) - 1
    )


def fitted_rows(columns: Sequence[Column], width: int) -> Iterator[list[str]]:
    """The lines of each row, the titles first."""
    widths = _widths(columns, width - len(GAP) * (len(columns) - 1))
    starts = list(itertools.accumulate((each + len(GAP) for each in widths), initial=0))
    for row in zip(*(column.cells for column in columns), strict=True):
        cells = [
            [cell.rjust(room)]
            if column.kind == "number"
            else [cell]
            if column.kind == "id"
            else wrap(cell, room, column.kind == "text")
            for cell, column, room in zip(row, columns, widths, strict=True)
        ]
        yield [line for level in itertools.zip_longest(*cells, fillvalue="") for line in _placed(level, starts, width)]


def _placed(cells: Sequence[str], starts: Sequence[int], width: int) -> Iterator[str]:
    """After a cell that runs over its column, the row goes on in the next line."""
    line = ""
    for cell, start in zip(cells, starts, strict=False):
        if cell := cell.rstrip():
            start = max(0, min(start, width - width_of(cell)))
            if line and width_of(line) + len(GAP) > start:
                yield line
                line = ""
            line += " " * (start - width_of(line)) + cell
    yield line
