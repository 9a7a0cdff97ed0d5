"""`relax` and `sim`."""

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import elasp
from elasp.cli import options as opt
from elasp.cli.answers import answer_header, answers_text
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output import PART_COLUMNS, part_lines, part_row, record_text, rows_text, table_lines
from elasp.cli.resumable import Piece, write_pieces
from elasp.cli.targets import emit, fingerprint, format_for, protect
from elasp.cli.terminal import BAD_INPUT, report
from elasp.errors import ParameterError
from elasp.formats.queries import Query, read_queries
from elasp.formats.spec import Spec, read_spec
from elasp.logic.wording import count


@with_groups
def relax(
    loading: Loading,
    measuring: Measuring,
    files: opt.OptionalFiles = None,
    query: opt.OptionalQuery = None,
    like: Annotated[str | None, Option("--like", metavar="ID", help="Search for individuals like this one.")] = None,
    queries: Annotated[
        Path | None, Option("--queries", metavar="BATCH", help="A table with the columns id and query.")
    ] = None,
    spec: Annotated[Path | None, Option("--spec", metavar="FILE", help="A query file of the Elastiq system.")] = None,
    threshold: opt.Threshold = None,
    strict: Annotated[bool, Option("--strict", help="Keep only scores above the threshold.")] = False,
    top: opt.Top = None,
    require: Annotated[
        str | None, Option("--require", metavar="CONCEPT", help="A condition that is not relaxed.")
    ] = None,
    explain: opt.Explain = False,
    depth: Annotated[
        int | None, Option("--depth", "-k", metavar="K", help="The depth for --like, and for mimics.")
    ] = None,
    form: opt.FormatForFile = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Write here. A batch resumes if it was interrupted."),
    ] = None,
    jobs: Annotated[
        int | None, Option("--jobs", metavar="N", help="Processes for a batch. [default: one for each core]")
    ] = None,
    scheduler: opt.Scheduler = None,
) -> None:
    """Rank individuals by how nearly they satisfy a query. With neither -t nor --top, show the top 10."""
    if [query, like, queries, spec].count(None) != 3:
        raise ParameterError("give exactly one of -q, --like, --queries and --spec")
    files, form, warnings = list(files or ()), format_for(form, output), list[str]()
    batch, base = read_queries(queries, warnings) if queries else None, None
    inputs = [queries, spec, measuring.params]
    if spec:
        parsed = read_spec(spec)
        files, base, warnings = [parsed.ontology, *files], _spec_measure(parsed, spec), parsed.warnings
        query, batch = (None, parsed.queries) if parsed.query_file else (parsed.queries[0].text, None)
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
        "explain": explain,
        "depth": depth,
    }
    settings["measure"] = measuring.build(base)
    kb = loading.load(files)
    kb._reasoner.notes.repeat(warnings, ())
    protect(output, inputs, kb)
    if batch is None:
        answers = kb.relax(query, like=like, **settings)
        emit(answer_header(form, explain, False) + answers_text(form, answers, kb, explain, None), output)
        return

    def pieces_from(done: int, _written: int) -> Iterator[Piece]:
        outcomes = kb.relax_many(
            [row.text for row in batch[done:] if not row.fault], **settings, jobs=jobs, scheduler=scheduler
        )
        return _batch_pieces(batch, done, outcomes, kb, form, explain)

    if failed := write_pieces(pieces_from, len(batch), "queries", output, fingerprint(kb, batch, settings, form)):
        report("error", f"{failed:,} of {count(len(batch), 'query', 'queries')} failed")
        raise typer.Exit(BAD_INPUT)


def _batch_pieces(
    batch: list[Query],
    done: int,
    outcomes: Iterator[elasp.Answers | elasp.ElaspError],
    kb: elasp.KnowledgeBase,
    form: Format,
    explain: bool,
) -> Iterator[Piece]:
    for position, row in enumerate(batch[done:], done):
        outcome = row.fault or next(outcomes)
        text = answer_header(form, explain, True) if position == 0 else ""
        if isinstance(outcome, elasp.Answers):
            yield [(text + answers_text(form, outcome, kb, explain, row.id)).encode()], None
        else:
            cause = outcome.cause if isinstance(outcome, elasp.InputError) else outcome
            yield [text.encode()], f"{row.source}:{row.line}: query {row.id}: {cause}"
    next(outcomes, None)  # lets the workers go


def _spec_measure(spec: Spec, path: Path) -> elasp.Measure:
    measure = elasp.Measure()
    for line, key, value in spec.settings:
        try:
            alone = elasp.Measure(**{key: value})  # type: ignore[arg-type]
        except ParameterError as error:
            raise ParameterError(f"{path}:{line}: {error}") from None
        merged: dict[str, Any] = {
            key: value,
            "weights": {**measure.weights, **alone.weights},
            "similar": (*measure.similar, *alone.similar),
        }
        measure = dataclasses.replace(measure, **merged)
    return measure


@with_groups
def sim(
    loading: Loading,
    measuring: Measuring,
    concepts: Annotated[list[str], Option("--concept", "-c", metavar="CONCEPT", help="Give this twice.")],
    files: opt.OptionalFiles = None,
    explain: opt.Explain = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Measure the similarity of two concepts."""
    if len(concepts) != 2:
        raise ParameterError(f"give exactly two concepts with -c, not {len(concepts)}")
    measure = measuring.build()
    kb = loading.load_for_unfolding(files) if measure.name == "homomorphism" else loading.load(files)
    result = kb.compare(*concepts, measure=measure, explain=explain)
    sides = list(zip(concepts, (result.first_parts, result.second_parts), strict=True))
    if explain and form in (Format.TSV, Format.CSV):
        rows = [(result.similarity, concept, *part_row(part)) for concept, parts in sides for part in parts or ()]
        emit(rows_text(form, ("similarity", "concept", *PART_COLUMNS), rows))
        return
    values = (
        result.similarity,
        result.upper if result.upper - result.similarity > 1e-9 else None,
        result.forward,
        result.backward,
    )
    lines = table_lines(("similarity", "upper", "forward", "backward"), [values])
    for concept, parts in sides if explain else ():
        lines += ["", concept, *part_lines(parts or (), "  ")]
    emit(record_text(form, result, kb, lines))
