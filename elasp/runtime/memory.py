"""Whether there is memory for one more helper process."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from pathlib import Path

# A container, such as a hub gives each user, may have far less than its machine.
_CONTAINER_LIMITS = Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes")
# Loading takes more than what stays, and others need some too.
_MARGIN = 2


def has_room_for_another(process_ids: Iterable[int]) -> bool:
    """For one as large as the largest of these."""
    import psutil

    sizes = [0]
    for each in process_ids:
        with contextlib.suppress(psutil.Error):
            sizes.append(psutil.Process(each).memory_info().rss)
    free: int = psutil.virtual_memory().available
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            free = min(free, int(path.read_bytes()) - sum(sizes))
    return free >= _MARGIN * max(sizes)
