"""The `elasp` command: its subcommands, and what turns errors into messages and exit statuses."""

from __future__ import annotations

import io
import os
import sys
import warnings
from typing import Annotated

import typer

import elasp
from elasp.cli import classical, generalising, housekeeping, matrices, relaxing, showing
from elasp.cli.terminal import LOGICAL_NO, BAD_INPUT, report, spinner
from elasp.reporting import stage_display

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})
for command in (
    *(relaxing.relax, relaxing.sim, matrices.matrix, matrices.align),
    *(classical.check, classical.classify, classical.realize, classical.instances, classical.entails, classical.convert),
    *(generalising.lcs, generalising.msc, generalising.mimic, generalising.approx),
    *(showing.model, showing.teach, showing.facts, showing.encodings, housekeeping.cache),
):
    app.command()(command)


def _print_version(is_wanted: bool) -> None:
    if is_wanted:
        print(f"elasp {elasp.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)] = False,
) -> None:
    """A reasoner for EL ontologies that ranks the near misses of a query."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    if sys.stderr.isatty():
        stage_display.set(spinner)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", elasp.ElaspWarning)
            warnings.showwarning = lambda message, *_, **__: report("warning", str(message))
            try:
                app(arguments, prog_name="elasp")
            finally:
                sys.stdout.flush()
    except elasp.ElaspError as error:
        report("error", str(error))
        sys.exit(LOGICAL_NO if isinstance(error, elasp.InconsistentError) else BAD_INPUT)
    except MemoryError:
        report("error", "out of memory")
        sys.exit(BAD_INPUT)
    except OSError as error:
        # What is still buffered can never be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            report("error", str(error))
        sys.exit(BAD_INPUT)
