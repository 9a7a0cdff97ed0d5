"""`matrix` and `align`."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Option

from elasp.cli import options as opt
from elasp.cli.matrix_output import MOST_IN_HEAT_MAP, MatrixText, grid_lines, heat_map, packed, write_parquet
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output import json_document, lines_text, rows_text
from elasp.cli.resumable import Piece, write_pieces
from elasp.cli.targets import emit, fingerprint, format_for, protect
from elasp.errors import InputError, LimitError, ParameterError, UnknownNameError
from elasp.formats.queries import read_names
from elasp.models.reasoner import Reasoner
from elasp.services.matrix import Member, read_members
from elasp.services.matrix import matrix as matrix_blocks
from elasp.services.relax import Cutoff

_MOST_IN_GRID = 12
_LISTED_NAME = re.compile(r"\s*('(?:[^'\\]|\\.)*'|<[^>]*>|[^,]+)")


def _members(reasoner: Reasoner, names: str | None) -> list[Member]:
    if names is None or not os.path.exists(names):
        if names and re.fullmatch(r"[^,<']*\.(txt|tsv|csv)", names):
            raise InputError("no such file", names)
        return read_members(reasoner, None if names is None else _LISTED_NAME.findall(names))
    warnings: list[str] = []
    members = []
    for line, name in read_names(Path(names), warnings):
        try:
            members += read_members(reasoner, [name])
        except UnknownNameError as error:
            raise InputError(str(error), names, line) from None
    if not members:
        raise InputError("the file lists no names", names)
    reasoner.notes.repeat(warnings, ())
    return list(dict.fromkeys(members))


@with_groups
def matrix(
    loading: Loading,
    measuring: Measuring,
    files: opt.Files,
    names: Annotated[
        str | None,
        Option(
            "--names",
            metavar="LIST",
            help="Classes or individuals: A,B,C or a file of them. [default: all individuals]",
        ),
    ] = None,
    top: opt.Top = None,
    threshold: opt.Threshold = None,
    form: opt.FormatForFile = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .tsv, .csv, .json or .parquet file, which resumes if interrupted.",
        ),
    ] = None,
    heatmap: Annotated[Path | None, Option("--heatmap", metavar="OUT.svg", help="Also draw a heat map.")] = None,
    scheduler: opt.Scheduler = None,
) -> None:
    """Compute the similarity of every pair, or with --top or -t each one's nearest others."""
    measure, cutoff = measuring.build(), Cutoff.optional(threshold, top)
    if output and output.suffix.lower() == ".svg" and heatmap is None:
        output, heatmap = None, output
    if heatmap and heatmap.suffix.lower() != ".svg":
        raise ParameterError("a heat map is written as SVG; end its name in .svg")
    is_parquet = output is not None and output.suffix.lower() == ".parquet"
    form = Format.TSV if is_parquet else format_for(form, output, Format.TSV if output else Format.TABLE)
    kb = loading.load_for_unfolding(files) if measure.name == "homomorphism" else loading.load(files)
    for target in (output, heatmap):
        protect(target, [measuring.params, Path(names) if names and os.path.exists(names) else None], kb)
    reasoner = kb._reasoner
    members = _members(reasoner, names)
    if heatmap and len(members) > MOST_IN_HEAT_MAP:
        raise LimitError(
            f"a heat map takes at most {MOST_IN_HEAT_MAP} names, not {len(members):,}; list some with --names"
        )
    named = [reasoner.vocabulary.id_and_label(*member) for member in members]
    is_grid = form == Format.TABLE and cutoff is None and len(members) <= _MOST_IN_GRID
    if heatmap or is_grid:
        every_pair = matrix_blocks(reasoner, kb._bind(measure), members, None).run(reasoner, scheduler)
        scores = np.concatenate([entries.scores for entries in every_pair]).reshape(len(members), -1)
        if heatmap:
            emit(heat_map(named, scores), heatmap)
        if is_grid:
            emit(lines_text(grid_lines(named, scores)), output)
            return
    blocks = matrix_blocks(reasoner, kb._bind(measure), members, cutoff)
    total, text = len(blocks.pieces()), MatrixText(form, named, kb)

    def pieces_from(done: int, written: int) -> Iterator[Piece]:
        text.resume_after(written)
        for position, entries in enumerate(blocks.run(reasoner, scheduler, done), done):
            yield (
                [packed(entries)] if is_parquet else text.chunks(entries, position == 0, position == total - 1),
                None,
            )

    finish = (lambda source, stream: write_parquet(source, stream, named)) if is_parquet else None
    write_pieces(pieces_from, total, "blocks", output, fingerprint(kb, members, measure, cutoff, form), finish)


@with_groups
def align(
    loading: Loading,
    measuring: Measuring,
    left: Annotated[Path, Argument(help="The ontology whose classes are matched.", show_default=False)],
    right: Annotated[Path, Argument(help="The ontology in which matches are sought.", show_default=False)],
    top: Annotated[int, Option("--top", metavar="K", help="Keep each class's K best.")] = 3,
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
    first, second = loading.load([left]), loading.load([right])
    protect(output, [table, measuring.params], first, second)
    criteria = {"none": "", "both": "names,labels"}.get(match, match).replace(",", " ").split()
    matches = first.align(second, top=top, threshold=threshold, measure=measure, match=criteria, table=table)
    if form == Format.TSV:
        emit(matches.sssom(), output)
    elif form == Format.JSON:
        emit(json_document({"matches": matches}, first, second), output)
    else:
        rows = [(each.first, each.first_label, each.second, each.second_label, each.similarity) for each in matches]
        emit(
            rows_text(form, ("first", "first_label", "second", "second_label", "similarity"), rows, "no matches"),
            output,
        )
