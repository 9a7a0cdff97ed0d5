"""Messages on standard error, and the exit statuses."""

from __future__ import annotations

import contextlib
import io
import os
import sys
import warnings
from collections.abc import Iterator
from typing import TextIO

import typer

import elasp
from elasp.common.wording import printable

LOGICAL_NO = 1
BAD_INPUT = 2
# What a shell reports for a program that SIGPIPE ended.
CLOSED_PIPE = 141

# The warnings of the running command, and whether each says that results may be incomplete.
warned: dict[str, bool] = {}


def report(kind: str, message: str) -> None:
    prefix = (
        typer.style(f"{kind}:", fg="red" if kind == "error" else "yellow", bold=True)
        if sys.stderr.isatty()
        else f"{kind}:"
    )
    try:
        print(prefix, printable(message), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """For a stream that has failed: what is still buffered can never be written."""
    with open(os.devnull, "wb") as sink:
        os.dup2(sink.fileno(), stream.fileno())


class PrintableStream(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(printable(text))
        return len(text)


def is_complete() -> bool:
    return not any(warned.values())


@contextlib.contextmanager
def reporting_warnings() -> Iterator[None]:
    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if issubclass(category, elasp.ElaspWarning):
            warned[str(message)] = issubclass(category, elasp.IncompleteWarning)
        report("warning", str(message))

    warned.clear()
    with warnings.catch_warnings():
        warnings.simplefilter("always", elasp.ElaspWarning)
        warnings.showwarning = show
        yield
