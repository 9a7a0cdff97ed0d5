"""A helper process that keeps its state between calls, and is replaced when one takes too long."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from elasp.runtime.helpers import Helper, HelperError


class BusyError(Exception):
    """Earlier calls kept the helper for too long."""


class RetiredError(Exception):
    """The helper takes no more calls."""


class Resident:
    """Calls from several threads take turns. Each new process first runs the set-up, for as long as that takes."""

    def __init__(self, set_up: Callable[..., Any], *arguments: object) -> None:
        self._set_up, self.arguments = set_up, arguments
        self._helper: Helper | None = None
        self._turn = threading.Lock()
        self._is_retired = False

    def start(self) -> Any:
        """Gives the set-up's result."""
        self.stop()
        self._helper = Helper()
        try:
            self._helper.send(self._set_up, *self.arguments)
            return self._helper.receive()
        except BaseException:
            self.stop()
            raise

    def call(self, function: Callable[..., Any], *arguments: object, seconds: float, patience: float) -> Any:
        """`TimeoutError` after `seconds` of work, and `BusyError` after waiting `patience` seconds for a turn."""
        if not self._turn.acquire(timeout=min(patience, threading.TIMEOUT_MAX)):
            raise BusyError
        try:
            if self._is_retired:
                raise RetiredError
            if self._helper is None:
                self.start()
            assert self._helper is not None
            self._helper.send(function, *arguments)
            return self._helper.receive(seconds)
        except (TimeoutError, HelperError):
            self.stop()
            if self._is_retired:
                raise RetiredError from None
            raise
        finally:
            self._turn.release()

    def retire(self) -> None:
        """Ends the call that is running in another thread, and refuses those that wait."""
        self._is_retired = True
        if helper := self._helper:
            helper.stop()

    def stop(self) -> None:
        if self._helper is not None:
            self._helper.close()
            self._helper = None
