"""Shows and clears the cache."""

from __future__ import annotations

from elasp.models import cache
from elasp.results import CacheEntry, CacheInfo


def _described(entry: cache.Entry) -> CacheEntry:
    files = (cache.read(entry.path.stem, is_use=False) or {}).get("files", ())
    return CacheEntry(tuple(files), entry.path.stem.partition(".")[2], entry.size, entry.used)


def cache_info() -> CacheInfo:
    """Where the cache is and what it holds, most recently used first."""
    return CacheInfo(cache.folder(), cache.limit_bytes(), tuple(map(_described, cache.entries())))


def clear_cache() -> tuple[int, int]:
    """Removes elasp's own files from the cache. Gives their number, and their size in bytes."""
    removed = cache.clear()
    return len(removed), sum(entry.size for entry in removed)
