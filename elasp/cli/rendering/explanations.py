"""Renders the parts of an explained score."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from elasp.cli.output.terminal import Terminal
from elasp.cli.rendering.fitting import hanging, width_of
from elasp.common.wording import matched_by, printable
from elasp.results import Part

PART_COLUMNS = ("part", "status", "share", "by", "common")
_MARKS = {"met": "met    ", "partial": "partly ", "missing": "missing", "discount": "less   "}


def part_row(part: Part) -> tuple[object, ...]:
    return part.concept, part.status, part.share, part.by, "|".join(part.common)


def part_lines(parts: Iterable[Part], indent: str, terminal: Terminal | None) -> Iterator[str]:
    for part in parts:
        # A minus sign stands in the margin, so that the digits line up.
        start = f"{part.share:.6f}".rjust(len(indent) + 8) + f"  {_MARKS[part.status]}  "
        concept, remark = printable(part.concept), printable(_remark(part))
        line = start + concept + (f"  {remark}" if remark else "")
        if terminal is None or width_of(line) <= terminal.width:
            yield line
        else:
            yield from hanging(start, concept, terminal.width)
            yield from hanging(" " * len(start), remark, terminal.width) if remark else ()
        if part.status != "met":
            yield from part_lines(part.parts, indent + "    ", terminal)


def _remark(part: Part) -> str:
    notes = []
    if part.by and not (part.status == "met" and part.concept.endswith(f" {part.by}")):
        notes.append(part.by if part.status == "discount" else matched_by(part.by))
    if part.common:
        notes.append(f"shares {', '.join(part.common)}")
    return f"({'; '.join(notes)})" if notes else ""
