"""`align`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from elasp import InputError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.suffixes import format_for
from elasp.cli.output.targets import emit, protect, reserve
from elasp.cli.rendering.text import (
    json_document,
    rows_text,
)


@with_groups
def align(
    loading: Loading,
    measuring: Measuring,
    left: Annotated[Path, Argument(help="The ontology whose classes are matched.", show_default=False)],
    right: Annotated[Path, Argument(help="The ontology in which matches are sought.", show_default=False)],
    top: Annotated[
        int, Option("--top", metavar="K", callback=opt.at_least(1, "top"), help="Keep each class's K best.")
    ] = 3,
    threshold: opt.Threshold = None,
    match: Annotated[
        str,
        Option("--match", metavar="LIST", help="What makes two names equal: names, labels, both or none."),
    ] = "names,labels",
    table: Annotated[
        Path | None,
        Option("--table", metavar="FILE", help="Similar names: left, right and a degree; or SSSOM."),
    ] = None,
    form: Annotated[
        Format | None,
        Option("--format", case_sensitive=False, help="tsv is SSSOM. [default: table on a terminal, else tsv]"),
    ] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="OUT", help="Write here.")] = None,
) -> None:
    """Find each class's most similar classes in another ontology."""
    measure = measuring.build()
    form = format_for(form, output, Format.TABLE if sys.stdout.isatty() and output is None else Format.TSV)
    if table and not table.exists():
        raise InputError("no such file", str(table))
    reserve(output, [left, right, table, measuring.params])
    first, second = loading.load([left]), loading.load([right])
    protect(output, first.files + second.files)
    criteria = {"none": "", "both": "names,labels"}.get(match, match).replace(",", " ").split()
    matches = first.align(second, top=top, threshold=threshold, measure=measure, match=criteria, table=table)
    if form == Format.TSV:
        emit(matches.sssom(), output)
    elif form == Format.JSON:
        emit(json_document({"matches": matches}), output)
    else:
        rows = [(each.first, each.first_label, each.second, each.second_label, each.similarity) for each in matches]
        emit(
            rows_text(
                form, ("first", "first_label", "second", "second_label", "similarity"), rows, "no matches", output
            ),
            output,
        )
