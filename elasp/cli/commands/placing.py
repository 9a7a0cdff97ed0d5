"""`place`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import elasp
from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Loading, Measuring, with_groups
from elasp.cli.output.messages import BAD_INPUT, report
from elasp.cli.output.resumable import Piece, write_pieces
from elasp.cli.output.suffixes import format_for
from elasp.cli.output.targets import emit, fingerprint, protect, reserve
from elasp.cli.output.terminal import terminal_for
from elasp.cli.rendering.placements import placement_header, placement_text
from elasp.common.wording import count
from elasp.results import Query


@with_groups
def place(
    loading: Loading,
    measuring: Measuring,
    files: opt.Files,
    query: Annotated[str | None, Option("--query", "-q", metavar="CONCEPT", help="The concept to place.")] = None,
    queries: Annotated[
        Path | None, Option("--queries", metavar="BATCH", help="A table with the columns id and query.")
    ] = None,
    top: Annotated[
        int, Option("--top", metavar="K", callback=opt.at_least(1, "top"), help="Show the K nearest classes.")
    ] = 10,
    require: Annotated[
        str | None, Option("--require", metavar="CONCEPT", help="Rank only the classes that this subsumes.")
    ] = None,
    explain: Annotated[bool, Option("--explain", help="Show what each near class adds and lacks.")] = False,
    form: opt.FormatForFile = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Write here. A batch resumes if it was interrupted."),
    ] = None,
) -> None:
    """Show a concept's equivalents, parents and children among the classes, and the classes most like it."""
    if (query is None) == (queries is None):
        raise ParameterError("give exactly one of -q and --queries")
    batch = elasp.read_queries(queries) if queries else []
    if any(row.kind != "query" for row in batch):
        raise elasp.InputError("`place` takes concepts, in a column called query", str(queries))
    measure = measuring.build()
    settings: dict[str, Any] = {"top": top, "require": require, "measure": measure, "explain": explain}
    reserve(output, [*files, queries, measuring.params])
    chosen, terminal = format_for(form, output), terminal_for(output)
    kb = loading.load(files)
    protect(output, kb.files)
    header = placement_header(chosen, explain, query is None)
    if query is not None:
        emit(header + placement_text(chosen, kb.place(query, **settings), explain, None, terminal), output)
        return
    # A fault in the options or the files is reported once, and not for every row.
    kb.place("Thing", top=1, require=require, measure=measure)

    def piece(row: Query, start: str) -> Piece:
        cause: object = row.fault
        if not cause:
            try:
                text = placement_text(chosen, kb.place(row.text, **settings), explain, row.id, terminal)
                return [(start + text).encode()], None
            except elasp.ElaspError as error:
                cause = error.cause if isinstance(error, elasp.InputError) else error
        return [start.encode()], str(elasp.InputError(f"query {row.id}: {cause}", row.source, row.line))

    def pieces_from(done: int, _written: int) -> Iterator[Piece]:
        return (piece(row, "" if position else header) for position, row in enumerate(batch[done:], done))

    key = fingerprint(kb, "place", batch, settings, chosen)
    if failed := write_pieces(pieces_from, len(batch), "queries", output, key):
        report("error", f"{failed:,} of {count(len(batch), 'query', 'queries')} failed")
        raise typer.Exit(BAD_INPUT)
