"""The `elasp` command: its subcommands, and what turns errors into messages and exit statuses."""

from __future__ import annotations

import contextlib
import io
import os
import pkgutil
import sys
from typing import Annotated, Any

import typer

import elasp
from elasp.cli.output.messages import (
    BAD_INPUT,
    CLOSED_PIPE,
    LOGICAL_NO,
    PrintableStream,
    discard,
    report,
    reporting_warnings,
)
from elasp.cli.output.split_arguments import advice_on_quoting
from elasp.cli.output.targets import reservations
from elasp.common.wording import CONTROL
from elasp.runtime.progress import show_progress

# Each module of `commands` with its functions, in the order of the help.
_COMMANDS = (
    ("retrieval", "relax"),
    ("placing", "place"),
    ("names", "find"),
    ("serving", "serve"),
    ("comparison", "sim matrix"),
    ("alignment", "align"),
    ("reasoning", "check classify realize instances"),
    ("causes", "entails repair"),
    ("difference", "diff"),
    ("reasoning", "convert describe"),
    ("generalisation", "lcs msc mimic approx"),
    ("teaching", "model teach"),
    ("embedding", "facts encodings"),
    ("cache", "cache"),
)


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


def _app(first_word: str = "") -> typer.Typer:
    """Importing and setting up all commands would double a short run, so one that is named stands alone."""
    app = typer.Typer(
        callback=_options,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    commands = [(module, name) for module, names in _COMMANDS for name in names.split()]
    for module, name in [each for each in commands if each[1] == first_word] or commands:
        app.command()(pkgutil.resolve_name(f"{__package__}.commands.{module}:{name}"))
    return app


def run(arguments: list[str]) -> int:
    """Gives the exit status."""
    # A stream that was closed from the start is None.
    sys.stdout, sys.stderr = (stream or open(os.devnull, "w") for stream in (sys.stdout, sys.stderr))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        _run_command(arguments)
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except elasp.ElaspError as error:
        source = error.source if isinstance(error, elasp.InputError) else None
        report("error", str(error) + ((source and advice_on_quoting(arguments, source)) or ""))
        return LOGICAL_NO if isinstance(error, elasp.InconsistentError) else BAD_INPUT
    except MemoryError:
        report("error", "out of memory")
    except OSError as error:
        discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            discard(sys.stderr)
            return CLOSED_PIPE
        report("error", str(error))
    return BAD_INPUT


def _run_command(arguments: list[str]) -> None:
    # typer repeats a bad argument as it stands.
    messages: Any = PrintableStream(sys.stderr) if any(map(CONTROL.search, arguments)) else sys.stderr
    with contextlib.redirect_stderr(messages), reservations, reporting_warnings(), show_progress():
        try:
            _app("".join(arguments[:1]))(arguments, prog_name="elasp")
        except SystemExit as leaving:
            # typer exits with 1 on a closed pipe, which here would mean a logical no.
            if isinstance(leaving.__context__, BrokenPipeError):
                raise leaving.__context__ from None
            raise
        finally:
            sys.stdout.flush()
