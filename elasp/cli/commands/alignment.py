"""`align`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from elasp import InputError, ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.suffixes import TABLES, format_for
from elasp.cli.output.targets import emit, protect, reserve
from elasp.cli.rendering.text import (
    json_document,
    rows_text,
)
from elasp.common.files import suffix_of

_OAEI_SUFFIXES = (".rdf", ".xml")


class AlignmentFormat(StrEnum):
    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSON = "json"
    OAEI = "oaei"


def _format_for(chosen: AlignmentFormat | None, output: Path | None) -> Format | None:
    """None stands for the OAEI's format."""
    suffix, written = suffix_of(output) if output else "", (*TABLES, *_OAEI_SUFFIXES)
    if chosen == AlignmentFormat.OAEI or (chosen is None and suffix in _OAEI_SUFFIXES):
        format_for(None, output, written=written)
        if suffix in TABLES:
            raise ParameterError(f"--format oaei does not write {suffix}; leave it out, or give {output} another name")
        return None
    otherwise = Format.TABLE if sys.stdout.isatty() and output is None else Format.TSV
    return format_for(Format(chosen) if chosen else None, output, otherwise, written)


@with_groups
def align(
    loading: Loading,
    measuring: Measuring,
    left: Annotated[Path, Argument(help="The ontology whose classes are matched.", show_default=False)],
    right: Annotated[Path, Argument(help="The ontology in which matches are sought.", show_default=False)],
    best: Annotated[
        bool, Option("--best", help="Put each class in at most one pair, with a confidence and a reason.")
    ] = False,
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
        AlignmentFormat | None,
        Option(
            "--format",
            case_sensitive=False,
            help="tsv is SSSOM, and oaei RDF/XML. [default: table on a terminal, else tsv]",
        ),
    ] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="OUT", help="Write here.")] = None,
) -> None:
    """Match the classes of two ontologies: one to one with --best, or else each with its most similar."""
    measure, chosen = measuring.build(), _format_for(form, output)
    if table and not table.exists():
        raise InputError("no such file", str(table))
    reserve(output, [left, right, table, measuring.params])
    first, second = loading.load([left]), loading.load([right])
    protect(output, first.files + second.files)
    criteria = {"none": "", "both": "names,labels"}.get(match, match).replace(",", " ").split()
    matches = first.align(second, top=top, threshold=threshold, measure=measure, match=criteria, table=table, best=best)
    if chosen is None:
        emit(matches.oaei(), output)
    elif chosen == Format.TSV:
        emit(matches.sssom(), output)
    elif chosen == Format.JSON:
        dropped = {"dropped": matches.dropped} if hasattr(matches, "dropped") else {}
        emit(json_document({"matches": matches, **dropped}), output)
    else:
        header = ["first", "first_label", "second", "second_label", "similarity", *["reason"] * best]
        rows = [[getattr(each, field) for field in header] for each in matches]
        emit(rows_text(chosen, header, rows, "no matches", output), output)
