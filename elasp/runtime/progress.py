"""Says on standard error what a run is busy with, where that has been asked for."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING

from elasp.common.wording import printable
from elasp.runtime.threads import in_background

if TYPE_CHECKING:
    from rich.progress import Progress

# Shorter work is not worth a flicker.
_SECONDS_BEFORE_SPINNER = 0.3
_SECONDS_BETWEEN_LOOKS = 0.1
_is_shown = ContextVar("progress_is_shown", default=False)
_busy = threading.Lock()


@dataclass
class _Tally:
    done: int = 0
    total: int | None = None


_tally: ContextVar[_Tally | None] = ContextVar("progress_tally", default=None)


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
    done, tally = threading.Event(), _Tally()

    def spin() -> None:
        done.wait(_SECONDS_BEFORE_SPINNER)
        while not done.is_set():
            total = tally.total
            with _display(*(_bar() if total else ())) as display:
                task = display.add_task(printable(description), total=total, completed=tally.done)
                while tally.total == total and not done.wait(_SECONDS_BETWEEN_LOOKS):
                    display.update(task, completed=tally.done)

    thread, _ = in_background(spin, may_be_abandoned=True)
    token = _tally.set(tally)
    try:
        yield
    finally:
        _tally.reset(token)
        done.set()
        thread.join()
        _busy.release()


@contextlib.contextmanager
def counting(parts: int) -> Iterator[Callable[[], None]]:
    """Turns the stage's spinner into a bar, where there are several parts. Gives a function that counts one more."""
    tally = _tally.get() or _Tally()
    tally.done, tally.total = 0, parts if parts > 1 else None

    def count() -> None:
        tally.done += 1

    try:
        yield count
    finally:
        tally.total = None


def _bar() -> tuple[object, ...]:
    from rich.progress import BarColumn, MofNCompleteColumn

    return BarColumn(), MofNCompleteColumn()


@contextlib.contextmanager
def progress_bar(description: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """Gives a function that counts one more."""
    if not _is_shown.get():
        yield lambda: None
        return
    with _busy, _display(*_bar()) as display:
        task = display.add_task(description, total=total, completed=done)
        yield lambda: display.advance(task)
