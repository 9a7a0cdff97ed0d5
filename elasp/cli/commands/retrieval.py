"""`relax`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import elasp
from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.messages import BAD_INPUT, report
from elasp.cli.output.resumable import Piece, write_pieces
from elasp.cli.output.suffixes import format_for
from elasp.cli.output.targets import emit, fingerprint, protect, reserve
from elasp.cli.output.terminal import Terminal, terminal_for
from elasp.cli.rendering.answers import answer_header, answers_text
from elasp.cli.rendering.fitting import hanging, width_of
from elasp.cli.rendering.text import lines_text
from elasp.common.wording import count
from elasp.results import Query


@with_groups
def relax(
    loading: Loading,
    measuring: Measuring,
    files: opt.OptionalFiles = None,
    query: opt.OptionalQuery = None,
    like: Annotated[
        list[str] | None, Option("--like", metavar="ID", help="Search for individuals like this one. Repeatable.")
    ] = None,
    unlike: Annotated[
        list[str] | None, Option("--unlike", metavar="ID", help="And unlike this one. Repeatable.")
    ] = None,
    terms: Annotated[
        list[str] | None,
        Option("--terms", metavar="LIST", help="Words, names and conditions in any case, in place of a query."),
    ] = None,
    phenopacket: Annotated[
        Path | None, Option("--phenopacket", metavar="PATH", help="A phenopacket, or a folder of them as a batch.")
    ] = None,
    queries: Annotated[
        Path | None, Option("--queries", metavar="BATCH", help="A table with the columns id, and query or terms.")
    ] = None,
    spec: Annotated[Path | None, Option("--spec", metavar="FILE", help="A query file of the Elastiq system.")] = None,
    threshold: opt.Threshold = None,
    strict: Annotated[bool, Option("--strict", help="Keep only scores above the threshold.")] = False,
    top: opt.Top = None,
    require: Annotated[
        str | None, Option("--require", metavar="CONCEPT", help="A condition that is not relaxed.")
    ] = None,
    exclude: Annotated[
        str | None, Option("--exclude", metavar="CONCEPT", help="Leave out the known instances of this.")
    ] = None,
    table: opt.FromTable = None,
    show: opt.Show = None,
    explain: opt.Explain = False,
    depth: Annotated[
        int | None,
        Option("--depth", "-k", metavar="K", callback=opt.check_depth, help="The depth for --like, and for mimics."),
    ] = None,
    form: opt.FormatForFile = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Write here. A batch resumes if it was interrupted."),
    ] = None,
    jobs: Annotated[
        int | None,
        Option(
            "--jobs",
            metavar="N",
            callback=opt.at_least(1, "jobs"),
            help="Processes for a batch. [default: one for each core]",
        ),
    ] = None,
    scheduler: opt.Scheduler = None,
) -> None:
    """Rank individuals by how nearly they satisfy a query. With neither -t nor --top, show the top 10."""
    if unlike and not like:
        raise ParameterError("--unlike needs at least one --like")
    if [query, terms or None, phenopacket, like or None, queries, spec].count(None) != 5:
        raise ParameterError("give exactly one of -q, --terms, --phenopacket, --like, --queries and --spec")
    files = list(files or ())
    if phenopacket and phenopacket.is_dir():
        queries, phenopacket = phenopacket, None
    batch, base = elasp.read_queries(queries) if queries else None, None
    inputs = [queries, phenopacket, spec, measuring.params, *map(Path, {row.source for row in batch or ()})]
    if spec:
        parsed = elasp.read_spec(spec)
        files, base = [parsed.ontology, *files], parsed.measure
        query, batch = (None, list(parsed.queries)) if parsed.query_file else (parsed.queries[0].text, None)
        threshold, top = (parsed.threshold, parsed.top) if threshold is None and top is None else (threshold, top)
        inputs.append(parsed.query_file)
    if not files:
        raise ParameterError("give at least one file with individuals to rank")
    if batch is None and (scheduler or jobs):
        raise ParameterError("--scheduler and --jobs are for a batch; give one with --queries")
    settings: dict[str, Any] = {
        "threshold": threshold,
        "strict": strict,
        "top": top,
        "require": require,
        "exclude": exclude,
        "table": table,
        "explain": explain,
        "depth": depth,
    }
    settings["measure"] = measuring.build(base)
    reserve(output, [*files, *inputs])
    form = format_for(form, output)
    kb = loading.load(files)
    protect(output, kb.files)
    terminal = terminal_for(output)
    settings["show"] = opt.shown(show, terminal is not None and form == Format.TABLE)
    if batch is None:
        listed = ", ".join(terms) if terms else None
        answers = kb.relax(query, like=like or None, unlike=unlike, terms=listed, phenopacket=phenopacket, **settings)
        emit(
            _built_query(answers, form, terminal)
            + answer_header(form, explain, False, answers)
            + answers_text(form, answers, explain, None, terminal, threshold is None),
            output,
        )
        if (
            answers.measure != settings["measure"].name
            and form != Format.JSON
            and not (terminal and form == Format.TABLE)
        ):
            report("measure", f"{answers.measure}, which this query needs")
        elif (
            terminal and (terms or phenopacket) and answers.measure == elasp.measures()[0] and " and " in answers.query
        ):
            report("hint", "for a list of terms, `--measure coverage` usually ranks better")
        return

    # Delimited text has one header, and the first query may fail or find nothing.
    sample = (
        kb.relax("Thing", top=1, require=require, exclude=exclude, table=table, show=settings["show"]) if show else None
    )
    header = answer_header(form, explain, True, sample)

    def pieces_from(done: int, _written: int) -> Iterator[Piece]:
        outcomes = kb.relax_many(
            [row for row in batch[done:] if not row.fault], **settings, jobs=jobs, scheduler=scheduler
        )
        return _batch_pieces(batch, done, outcomes, header, form, explain, terminal, threshold is None)

    if failed := write_pieces(pieces_from, len(batch), "queries", output, fingerprint(kb, batch, settings, form)):
        report("error", f"{failed:,} of {count(len(batch), 'query', 'queries')} failed")
        raise typer.Exit(BAD_INPUT)


def _built_query(answers: elasp.Answers, form: Format, terminal: Terminal | None) -> str:
    """JSON has the query as a field, and delimited text has no room for it."""
    if answers.built_query is None or form == Format.JSON:
        return ""
    if form != Format.TABLE:
        report("query", answers.built_query)
        return ""
    start, width = "query: ", terminal.width if terminal else 79
    first, *rest = re.sub(r"(\)\^[\d.e-]+,) ", r"\1\n", answers.built_query).split("\n")
    if not rest:
        return lines_text([*hanging(start, first, width), ""])
    # A comparison cannot be read back from two lines, so lines end only between conditions.
    lines = [start + first]
    for condition in rest:
        if width_of(joined := f"{lines[-1]} {condition}") <= width:
            lines[-1] = joined
        else:
            lines.append(" " * len(start) + condition)
    return lines_text([*lines, ""])


def _batch_pieces(
    batch: list[Query],
    done: int,
    outcomes: Iterator[elasp.Answers | elasp.ElaspError],
    header: str,
    form: Format,
    explain: bool,
    terminal: Terminal | None,
    hide_zeros: bool,
) -> Iterator[Piece]:
    for position, row in enumerate(batch[done:], done):
        outcome = row.fault or next(outcomes)
        text = header if position == 0 else ""
        if isinstance(outcome, elasp.Answers):
            yield [(text + answers_text(form, outcome, explain, row.id, terminal, hide_zeros)).encode()], None
        else:
            cause = outcome.cause if isinstance(outcome, elasp.InputError) else outcome
            yield [text.encode()], str(elasp.InputError(f"query {row.id}: {cause}", row.source, row.line))
    next(outcomes, None)  # lets the workers go
