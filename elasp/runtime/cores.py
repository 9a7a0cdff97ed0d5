"""How many cores this process may use."""

import os

_limit: int | None = None


def core_count() -> int:
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return _limit or available


def use_one_core() -> None:
    """For a worker, which shares the machine with as many others as there are cores."""
    global _limit
    _limit = 1
