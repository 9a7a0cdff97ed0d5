"""Renders the parts of an explained score."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from elasp.cli.output.terminal import Terminal
from elasp.cli.rendering.fitting import hanging, width_of
from elasp.common.wording import printable
from elasp.remarks import mark_of_part, remark_on_part
from elasp.results import Part

PART_COLUMNS = ("part", "status", "share", "by", "common")


def part_row(part: Part) -> tuple[object, ...]:
    return part.concept, part.status, part.share, part.by, "|".join(part.common)


def part_lines(parts: Iterable[Part], indent: str, terminal: Terminal | None) -> Iterator[str]:
    for part in parts:
        # A minus sign stands in the margin, so that the digits line up.
        start = f"{part.share:.6f}".rjust(len(indent) + 8) + f"  {mark_of_part(part):7}  "
        concept = printable(part.concept)
        remark = printable(remark_on_part(part))
        line = start + concept + (f"  {remark}" if remark else "")
        if terminal is None or width_of(line) <= terminal.width:
            yield line
        else:
            yield from hanging(start, concept, terminal.width)
            yield from hanging(" " * len(start), remark, terminal.width) if remark else ()
        if part.status != "met":
            yield from part_lines(part.parts, indent + "    ", terminal)
