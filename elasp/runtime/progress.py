"""Says on standard error what a run is busy with, where that has been asked for."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TYPE_CHECKING

from elasp.common.wording import printable
from elasp.runtime.threads import in_background

if TYPE_CHECKING:
    from rich.progress import Progress

# Shorter work is not worth a flicker.
_SECONDS_BEFORE_SPINNER = 0.3
_is_shown = ContextVar("progress_is_shown", default=False)
_busy = threading.Lock()


@contextlib.contextmanager
def show_progress() -> Iterator[None]:
    """Inside this block, long work shows its progress if standard error is a terminal."""
    token = _is_shown.set(sys.stderr.isatty())
    try:
        yield
    finally:
        _is_shown.reset(token)


def stage(description: str) -> contextlib.AbstractContextManager[None]:
    return _spinner(description) if _is_shown.get() else contextlib.nullcontext()


def _display(*columns: object) -> Progress:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    parts = SpinnerColumn(), TextColumn("{task.description}", markup=False), *columns, TimeElapsedColumn()
    return Progress(*parts, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())  # type: ignore[arg-type]


@contextlib.contextmanager
def _spinner(description: str) -> Iterator[None]:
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

    thread, _ = in_background(spin, may_be_abandoned=True)
    try:
        yield
    finally:
        done.set()
        thread.join()
        _busy.release()


@contextlib.contextmanager
def progress_bar(description: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives a function that counts one more."""
    if not _is_shown.get():
        yield lambda: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn

    with _busy, _display(BarColumn(), MofNCompleteColumn()) as display:
        task = display.add_task(description, total=total, completed=done)
        yield lambda: display.advance(task)
