"""Messages and progress, on standard error."""

from __future__ import annotations

import contextlib
import re
import sys
import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from rich.progress import Progress

LOGICAL_NO = 1
BAD_INPUT = 2

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
# Shorter work is not worth a flicker, nor the time that rich takes to load.
_SECONDS_BEFORE_SPINNER = 0.3
_busy = threading.Lock()


def printable(text: str) -> str:
    """Keeps a label from moving the cursor or recolouring the terminal."""
    return _CONTROL.sub(" ", text)


def report(kind: str, message: str) -> None:
    prefix = (
        typer.style(f"{kind}:", fg="red" if kind == "error" else "yellow", bold=True)
        if sys.stderr.isatty()
        else f"{kind}:"
    )
    print(prefix, printable(message), file=sys.stderr)


def _display(*columns: object) -> Progress:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    parts = SpinnerColumn(), TextColumn("{task.description}", markup=False), *columns, TimeElapsedColumn()
    return Progress(*parts, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())  # type: ignore[arg-type]


@contextlib.contextmanager
def spinner(description: str) -> Iterator[None]:
    """Only the outermost stage is shown."""
    if not _busy.acquire(blocking=False):
        yield
        return
    done = threading.Event()

    def spin() -> None:
        if not done.wait(_SECONDS_BEFORE_SPINNER):
            with _display() as display:
                display.add_task(printable(description), total=None)
                done.wait()

    thread = threading.Thread(target=spin, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        _busy.release()


@contextlib.contextmanager
def progress_bar(description: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives a function that counts one more."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn

    with _busy, _display(BarColumn(), MofNCompleteColumn()) as display:
        task = display.add_task(description, total=total, completed=done)
        yield lambda: display.advance(task)
