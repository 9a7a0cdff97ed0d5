"""`diff`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import elasp
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, with_groups
from elasp.cli.output.targets import emit
from elasp.cli.rendering.text import class_texts, json_document, lines_text, rows_text
from elasp.common.wording import count, listing
from elasp.results import Change, Difference

_SUBJECT = re.compile(" SubClassOf | EquivalentTo ")
_NO_CAUSE: tuple[object, ...] = (None, None, None)


def _remark(change: Change, is_gained: bool) -> str:
    if not change.through:
        return ""
    verb = "followed already" if is_gained else "still follows"
    if change.through == ("Nothing",):
        return f"{verb}, as the class {'was' if is_gained else 'is'} unsatisfiable"
    return f"{verb}, through {listing(change.through, 3)}"


def _change_lines(change: Change, is_gained: bool) -> Iterator[str]:
    remark, axioms = _remark(change, is_gained), change.why or ()
    if [each.axiom for each in axioms] == [change.axiom]:
        remark, axioms = f"stated in {str(axioms[0]).removesuffix(f': {change.axiom}')}", ()
    yield f"{'+' if is_gained else '-'} {change.axiom}" + f"  ({remark})" * bool(remark)
    for axiom in sorted(axioms, key=lambda each: each not in (change.cause or ())):
        mark = "kept" if axiom not in (change.cause or ()) else "new" if is_gained else "gone"
        yield f"    {mark:4}  {axiom}"


def _lines(result: Difference, old: elasp.KnowledgeBase, new: elasp.KnowledgeBase, labels: bool) -> Iterator[str]:
    changes = [*((each, True) for each in result.gained), *((each, False) for each in result.lost)]
    # A class's gains and losses stand together, and those that change nothing come last.
    for change, is_gained in sorted(
        changes, key=lambda each: (bool(each[0].through), _SUBJECT.split(each[0].axiom)[0])
    ):
        yield from _change_lines(change, is_gained)
    classes = ("added", new, result.added), ("removed", old, result.removed), ("obsoleted", new, result.obsoleted)
    for verb, kb, ids in classes:
        yield from (f"{verb} {text}" for text in class_texts(kb, ids, labels))
    totals = [f"{len(result.gained):,} gained and {len(result.lost):,} lost"] * bool(result.gained or result.lost)
    totals += (f"{count(len(ids), 'class', 'classes')} {verb}" for verb, _, ids in classes if ids)
    yield "; ".join(totals) or "the same classes, in the same hierarchy"


def _rows(result: Difference) -> Iterator[tuple[object, ...]]:
    for verb, changes in ("gained", result.gained), ("lost", result.lost):
        for change in changes:
            causes: list[tuple[object, ...]] = [(each.file, each.line, each.axiom) for each in change.cause or ()]
            yield from ((verb, change.axiom, "|".join(change.through), *each) for each in causes or [_NO_CAUSE])
    for verb, ids in ("added", result.added), ("removed", result.removed), ("obsoleted", result.obsoleted):
        yield from ((verb, each, "", None, None, None) for each in ids)


@with_groups
def diff(
    loading: Loading,
    old: Annotated[Path, Argument(help="The earlier release.", show_default=False)],
    new: Annotated[Path, Argument(help="The later release.", show_default=False)],
    why: Annotated[bool, Option("--why", help="Show the axioms behind each change.")] = False,
    shared: Annotated[
        list[Path] | None, Option("--with", metavar="FILE", help="Read this file with both. Repeatable.")
    ] = None,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Compare the inferred class hierarchies of two releases."""
    before, after = (loading.load([*(shared or ()), each]) for each in (old, new))
    result = before.diff(after, why=why, labels=labels)
    if form == Format.JSON:
        emit(json_document(result))
    elif form == Format.TABLE:
        emit(lines_text(_lines(result, before, after, labels)))
    else:
        emit(rows_text(form, ("change", "subject", "through", "file", "line", "cause"), list(_rows(result))))
