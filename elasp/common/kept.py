"""Keeps results between questions, in bounded memory."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")

MOST_BYTES = 64 << 20
# The share of that for a store of names and their texts.
FOR_WORDS = 1 / 8
# A generous guess at a key and at Python's own objects, so that small values are bounded too.
_BYTES_PER_ENTRY = 1000


def size_of_words(text: str) -> int:
    """For an entry whose key and value each hold about that text."""
    return 8 * len(text)


class Kept(Generic[_Value]):
    """Drops what was used least recently. Threads may share it, so a value must not change once it is kept."""

    def __init__(self, share: float = 1.0) -> None:
        """It may fill that share of `MOST_BYTES`."""
        self.bytes, self._share = 0, share
        self._entries: OrderedDict[Hashable, tuple[_Value, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process starts with nothing."""
        return type(self), (self._share,)

    def get(self, key: Hashable) -> _Value | None:
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def put(self, key: Hashable, value: _Value, size: int) -> None:
        """`size` is in bytes."""
        size, most = size + _BYTES_PER_ENTRY, self._share * MOST_BYTES
        with self._lock:
            if key not in self._entries and size <= most:
                self._entries[key] = value, size
                self.bytes += size
                while self.bytes > most:
                    self.bytes -= self._entries.popitem(last=False)[1][1]
