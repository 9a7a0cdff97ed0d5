"""Helper processes that keep their state between calls. One that takes too long is replaced in the background."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from elasp.runtime.helpers import Helper, HelperError
from elasp.runtime.memory import has_room_for_another
from elasp.runtime.threads import in_background

# A shorter wait is not worth the memory of another process.
_SECONDS_BEFORE_GROWING = 0.25


class BusyError(Exception):
    """Earlier calls kept the helpers for too long."""


class RetiredError(Exception):
    """The helpers take no more calls."""


class Residents:
    """Each new process first runs the set-up, for as long as that takes. A call goes to one that is ready and idle.

    Where calls have to wait, more are started, up to `most` and as far as memory allows. `version` tells from a
    set-up's result what state the process has. One with a new state displaces the others, so that all answer alike.
    """

    def __init__(
        self,
        set_up: Callable[..., Any],
        *arguments: object,
        most: int = 1,
        version: Callable[[Any], object] = lambda _: None,
    ) -> None:
        self._set_up, self.arguments, self._most, self._version_of = set_up, arguments, most, version
        # It guards all that follows.
        self._changed = threading.Condition()
        self._running: set[Helper] = set()
        # Those that are set up and of the latest version. The last of the idle ones has the warmest caches.
        self._ready: set[Helper] = set()
        self._idle: deque[Helper] = deque()
        self._version: object = None
        self._wanted = 1
        self._waiting: deque[object] = deque()
        # How many starts in the background have begun, and the last one that failed, with its cause.
        self._starts = 0
        self._failure: tuple[int, Exception] | None = None
        self._is_starting = self._is_retired = False

    def start(self) -> Any:
        """Starts one process, and gives its set-up's result."""
        helper = Helper()
        try:
            with self._changed:
                self._running.add(helper)
                if self._is_retired:
                    raise RetiredError
            helper.send(self._set_up, *self.arguments)
            result = helper.receive()
        except BaseException:
            self._drop(helper)
            raise
        with self._changed:
            if (version := self._version_of(result)) != self._version:
                self._version = version
                self._ready.clear()
                while self._idle:
                    self._drop(self._idle.pop())
            self._ready.add(helper)
            self._idle.appendleft(helper)
            self._changed.notify_all()
        return result

    def keep_ready(self, number: int) -> bool:
        """From now on, and in the background. False where memory allows no more than there are."""
        with self._changed:
            self._wanted = number
            self._replenish()
            return self._is_starting or len(self._ready) >= number

    def call(self, function: Callable[..., Any], *arguments: object, seconds: float, patience: float) -> Any:
        """`TimeoutError` after `seconds` of work, and `BusyError` after waiting `patience` seconds for a turn."""
        helper = self._take(patience)
        try:
            helper.send(function, *arguments)
            return helper.receive(seconds)
        except (TimeoutError, HelperError):
            helper.stop()
            if self._is_retired:
                raise RetiredError from None
            raise
        finally:
            self._give_back(helper)

    def retire(self) -> None:
        """Ends the calls that are running in other threads, and refuses those that wait."""
        with self._changed:
            self._is_retired = True
            while self._idle:
                self._drop(self._idle.pop())
            for helper in self._running:
                helper.stop()
            self._changed.notify_all()

    def _take(self, patience: float) -> Helper:
        with self._changed:
            self._waiting.append(ticket := object())
            since, earlier_starts = time.monotonic(), self._starts
            try:
                while not self._is_retired:
                    if self._idle and self._waiting[0] is ticket:
                        return self._idle.pop()
                    failure = self._failure[1] if self._failure and self._failure[0] > earlier_starts else None
                    waited = time.monotonic() - since
                    if not self._ready:
                        if failure:
                            raise failure
                        # A set-up is nobody's turn, and does not count as waiting for one.
                        since = time.monotonic()
                        self._grow()
                    elif waited >= patience:
                        raise BusyError
                    elif waited >= _SECONDS_BEFORE_GROWING and not failure and not self._idle:
                        self._grow()
                    self._changed.wait(_SECONDS_BEFORE_GROWING)
                raise RetiredError
            finally:
                self._waiting.remove(ticket)
                self._changed.notify_all()

    def _give_back(self, helper: Helper) -> None:
        with self._changed:
            if helper in self._ready and helper.is_running:
                self._idle.append(helper)
            else:
                # What ended this one may have ended others too.
                for each in [helper, *(other for other in self._idle if not other.is_running)]:
                    self._drop(each)
                self._replenish()
            self._changed.notify_all()

    def _drop(self, helper: Helper) -> None:
        helper.close()
        with self._changed:
            self._running.discard(helper)
            self._ready.discard(helper)
            if helper in self._idle:
                self._idle.remove(helper)

    def _replenish(self) -> None:
        if len(self._ready) < self._wanted:
            self._grow()

    def _grow(self) -> None:
        """One at a time, so that starting leaves the other cores to the calls."""
        if self._is_starting or self._is_retired or len(self._ready) >= self._most:
            return
        if not self._ready or has_room_for_another(each.process_id for each in self._running):
            self._is_starting = True
            self._starts += 1
            in_background(self._start_another, may_be_abandoned=True)

    def _start_another(self) -> None:
        failure = None
        try:
            self.start()
        except Exception as error:
            failure = error
        with self._changed:
            self._is_starting = False
            if failure:
                self._failure = self._starts, failure
            else:
                self._replenish()
            self._changed.notify_all()
