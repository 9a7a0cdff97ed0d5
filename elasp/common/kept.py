"""Keeps results between questions, in bounded memory."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")

MOST_BYTES = 64 << 20
# A generous guess at a key and at Python's own objects, so that small values are bounded too.
_BYTES_PER_ENTRY = 1000


class Kept(Generic[_Value]):
    """Drops what was used least recently. Threads may share it, so a value must not change once it is kept."""

    def __init__(self) -> None:
        self.bytes = 0
        self._entries: OrderedDict[Hashable, tuple[_Value, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process starts with nothing."""
        return type(self), ()

    def get(self, key: Hashable) -> _Value | None:
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def put(self, key: Hashable, value: _Value, size: int) -> None:
        """`size` is in bytes."""
        size += _BYTES_PER_ENTRY
        with self._lock:
            if key not in self._entries and size <= MOST_BYTES:
                self._entries[key] = value, size
                self.bytes += size
                while self.bytes > MOST_BYTES:
                    self.bytes -= self._entries.popitem(last=False)[1][1]
