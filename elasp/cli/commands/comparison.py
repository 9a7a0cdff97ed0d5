"""`sim` and `matrix`."""

import functools
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Option

from elasp import InputError, LimitError, ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.resumable import Piece, write_pieces
from elasp.cli.output.suffixes import format_for
from elasp.cli.output.targets import emit, fingerprint, protect, reserve
from elasp.cli.output.terminal import terminal_for
from elasp.cli.rendering.explanations import PART_COLUMNS, part_lines, part_row
from elasp.cli.rendering.fitting import hanging
from elasp.cli.rendering.heat_map import MOST_IN_HEAT_MAP, heat_map
from elasp.cli.rendering.matrix import MatrixText, grid_lines, packed, write_parquet
from elasp.cli.rendering.text import (
    lines_text,
    open_bound,
    record_text,
    rows_text,
    table_lines,
)
from elasp.common.files import suffix_of
from elasp.common.wording import count

# Not .jsonl, as the JSON is one document of many lines.
_MATRIX_SUFFIXES = (".tsv", ".tab", ".csv", ".json", ".parquet")
_MOST_IN_GRID = 12
_LISTED_NAME = re.compile(r"\s*('(?:[^'\\]|\\.)*'|<[^>]*>|[^,]+)")


@with_groups
def sim(
    loading: Loading,
    measuring: Measuring,
    files: opt.OptionalFiles = None,
    concepts: Annotated[
        list[str] | None, Option("--concept", "-c", metavar="CONCEPT", help="A concept. Repeatable.")
    ] = None,
    individuals: opt.Individuals = None,
    explain: opt.Explain = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Measure the similarity of two concepts, two individuals, or a concept and then an individual."""
    concepts, individuals = concepts or [], individuals or []
    if len(compared := concepts + individuals) != 2:
        raise ParameterError(f"give exactly two concepts with -c or individuals with -i, not {len(compared)}")
    measure = measuring.build()
    kb = loading.load(files, measure.unfolds)
    result = kb.compare(*concepts, individuals=individuals, measure=measure, explain=explain)
    sides = list(zip(compared, (result.first_parts, result.second_parts), strict=True))
    if explain and form in (Format.TSV, Format.CSV):
        rows = [(result.similarity, concept, *part_row(part)) for concept, parts in sides for part in parts or ()]
        emit(rows_text(form, ("similarity", "concept", *PART_COLUMNS), rows))
        return
    values = (
        result.similarity,
        open_bound(result.similarity, result.upper),
        result.forward,
        result.backward,
    )
    terminal = terminal_for()
    lines = table_lines(("similarity", "upper", "forward", "backward"), [values], terminal)
    for concept, parts in sides if explain else ():
        title = hanging("", concept, terminal.width) if terminal else [concept]
        lines += ["", *title, *part_lines(parts or (), "  ", terminal)]
    emit(record_text(form, result, lines))


def _listed(names: str | None) -> list[str] | Path | None:
    if names is None or os.path.exists(names):
        return None if names is None else Path(names)
    if re.fullmatch(r"[^,<']*\.(txt|tsv|csv)", names):
        raise InputError("no such file", names)
    return _LISTED_NAME.findall(names)


def _check_heat_map(names: int) -> None:
    if names > MOST_IN_HEAT_MAP:
        raise LimitError(f"a heat map takes at most {MOST_IN_HEAT_MAP} names, not {names:,}; list some with --names")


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
    pairs: Annotated[
        Path | None,
        Option("--pairs", metavar="FILE", help="Compare only these pairs: the columns first and second."),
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
    """Compute the similarity of every pair, of the listed --pairs, or with --top or -t each one's nearest others."""
    measure = measuring.build()
    if output and output.suffix.lower() == ".svg" and heatmap is None:
        output, heatmap = None, output
    if pairs and (names or top or heatmap):
        raise ParameterError("--pairs goes with none of --names, --top and a heat map; -t keeps the best pairs")
    if pairs and not pairs.exists():
        raise InputError("no such file", str(pairs))
    if heatmap and heatmap.suffix.lower() != ".svg":
        raise ParameterError("a heat map is written as SVG; end its name in .svg")
    is_parquet = output is not None and output.suffix.lower() == ".parquet"
    if output and suffix_of(output) == ".svg":
        raise ParameterError(f"cannot write {output}: there is one heat map, and its name ends in .svg")
    if output and suffix_of(output) == ".parquet" and not is_parquet:
        raise ParameterError(f"cannot write {output}: Parquet is compressed already; end its name in .parquet")
    form = format_for(form, output, Format.TSV if output else Format.TABLE, _MATRIX_SUFFIXES)
    listed = _listed(names)
    if heatmap and output and heatmap.resolve() == output.resolve():
        raise ParameterError("the heat map and the output need different names")
    if heatmap and isinstance(listed, list):
        _check_heat_map(len({name.strip() for name in listed}))
    for target in (output, heatmap):
        reserve(target, [*files, measuring.params, pairs, listed if isinstance(listed, Path) else None])
    kb = loading.load(files, measure.unfolds)
    for target in (output, heatmap):
        protect(target, kb.files)
    members = [] if pairs else kb.members(listed)
    if heatmap:
        _check_heat_map(len(members))
    matrix_of = functools.partial(kb.matrix, listed and members, measure=measure, scheduler=scheduler)
    chosen = matrix_of(pairs=pairs, top=top, threshold=threshold)
    members, is_whole = chosen.members, pairs is None and top is None and threshold is None
    is_grid = form == Format.TABLE and is_whole and len(members) <= _MOST_IN_GRID
    if heatmap or is_grid:
        every_pair = (chosen if is_whole else matrix_of()).blocks()
        scores = np.concatenate([block.scores for block in every_pair]).reshape(len(members), -1)
        if heatmap:
            emit(heat_map(members, scores), heatmap)
        if is_grid:
            emit(lines_text(grid_lines(members, scores, terminal_for(output))), output)
            return
    total, text = chosen.block_count, MatrixText(form, members, terminal_for(output))

    def pieces_from(done: int, written: int) -> Iterator[Piece]:
        text.resume_after(written)
        for position, block in enumerate(chosen.blocks(done), done):
            yield [packed(block)] if is_parquet else text.chunks(block, position == 0, position == total - 1), None

    finish = (lambda source, stream: write_parquet(source, stream, members)) if is_parquet else None
    identity = fingerprint(
        kb, members, measure, top, threshold, form, chosen.pairs is not None and chosen.pairs.tobytes()
    )
    write_pieces(pieces_from, total, "blocks", output, identity, finish)
    if unknown := sum(each.kind == "unknown" for each in members):
        cause = f"{count(unknown, 'name')} could not be read; those pairs have no similarity, and all others are done"
        raise InputError(cause, str(pairs))
