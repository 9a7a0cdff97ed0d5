"""Threads. They pay only for work that lets go of the interpreter: compiled code, or waiting for a helper."""

from __future__ import annotations

import contextlib
import functools
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from elasp.runtime.cores import core_count
from elasp.runtime.helpers import call_in_helper, stop_helpers

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@functools.cache
def _pool(_process: int) -> ThreadPoolExecutor:
    """One for each process, because threads do not survive a fork."""
    return ThreadPoolExecutor(core_count(), "elasp")


def in_pool(work: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    """For short work. The calling thread takes the first item."""
    others = [_pool(os.getpid()).submit(work, item) for item in items[1:]]
    return [*map(work, items[:1]), *(other.result() for other in others)]


def in_background(work: Callable[[], _Result], may_be_abandoned: bool) -> tuple[threading.Thread, Future[_Result]]:
    """Unless the work `may_be_abandoned`, the interpreter waits for it before it exits."""
    future: Future[_Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    thread = threading.Thread(target=run, daemon=may_be_abandoned)
    thread.start()
    return thread, future


@contextlib.contextmanager
def meanwhile(function: Callable[..., _Result], *arguments: object) -> Iterator[Callable[[], _Result | None]]:
    """A helper makes the call, if there is a core for it. What this gives waits for the result.

    That is None where the call was not made or failed. The caller then makes it, and sees the fault for itself.
    """
    if core_count() == 1:
        yield lambda: None
        return
    thread, future = in_background(lambda: call_in_helper(function, *arguments), may_be_abandoned=True)
    try:
        yield lambda: None if future.exception() else future.result()
    finally:
        stop_helpers([thread])


def in_threads(work: Callable[[_Item], _Result], items: Sequence[_Item], at_once: int | None = None) -> list[_Result]:
    """For long work that mostly waits for helpers. An interrupt or a failure stops those, and waits for nothing."""
    if len(items) == 1:
        return [work(items[0])]
    waiting, results = deque(enumerate(items)), {}

    def take_turns() -> None:
        try:
            while turn := _next_of(waiting):
                results[turn[0]] = work(turn[1])
        finally:
            waiting.clear()

    started = [in_background(take_turns, may_be_abandoned=True) for _ in items[:at_once]]
    try:
        for _, future in started:
            future.result()
        return [results[place] for place in range(len(items))]
    finally:
        waiting.clear()
        stop_helpers([thread for thread, _ in started])


def _next_of(waiting: deque[_Item]) -> _Item | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
