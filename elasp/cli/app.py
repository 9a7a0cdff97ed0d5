"""The `elasp` command: its subcommands, and what turns errors into messages and exit statuses."""

from __future__ import annotations

import importlib
import io
import os
import sys
import warnings
from typing import Annotated

import typer

import elasp
from elasp.cli.terminal import BAD_INPUT, LOGICAL_NO, report, spinner
from elasp.reporting import stage_display

_COMMANDS = {
    "relaxing": ("relax", "sim"),
    "matrices": ("matrix", "align"),
    "classical": ("check", "classify", "realize", "instances", "entails", "convert"),
    "generalising": ("lcs", "msc", "mimic", "approx"),
    "showing": ("model", "teach", "facts", "encodings"),
    "housekeeping": ("cache",),
}


def _print_version(is_wanted: bool) -> None:
    if is_wanted:
        print(f"elasp {elasp.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """A reasoner for EL ontologies that ranks the near misses of a query."""


def _app(arguments: list[str]) -> typer.Typer:
    """Loads only the subcommand that was asked for, if there is one."""
    app = typer.Typer(
        callback=_options,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    commands = [(module, name) for module, names in _COMMANDS.items() for name in names]
    for module, name in [each for each in commands if each[1] in arguments[:1]] or commands:
        app.command()(getattr(importlib.import_module(f"elasp.cli.{module}"), name))
    return app


def run(arguments: list[str]) -> int:
    """Gives the exit status."""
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
                _app(arguments)(arguments, prog_name="elasp")
            finally:
                sys.stdout.flush()
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except elasp.ElaspError as error:
        report("error", str(error))
        return LOGICAL_NO if isinstance(error, elasp.InconsistentError) else BAD_INPUT
    except MemoryError:
        report("error", "out of memory")
    except OSError as error:
        # What is still buffered can never be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            report("error", str(error))
    return BAD_INPUT
