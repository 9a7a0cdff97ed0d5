"""The disposable cache: files of a JSON header and raw arrays, which are mapped into memory."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import json
import math
import mmap
import os
import time
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from elasp.common.arrays import ints
from elasp.common.files import atomic_writer
from elasp.errors import InputError, ParameterError
from elasp.resources import ENCODINGS, GRAMMAR

DEFAULT_LIMIT_MB = 2048
_SUFFIX = ".elasp"
_MAGIC = b"elasp\0\0\1"
_PREAMBLE_BYTES = 24
# The key under which the header refers to an array. No name holds a NUL.
_ARRAY = "\0"
# The key of a long list of texts, which is stored as one.
_TEXTS = "\0\0"
_MANY_TEXTS = 10_000
_ABANDONED_AFTER_SECONDS = 3600
# The code that decides what an entry holds.
_PACKAGES = ("common", "logic", "formats", "asp", "models", "similarity")


class Entry(NamedTuple):
    path: Path
    size: int
    used: float


def folder() -> Path:
    if chosen := os.environ.get("ELASP_CACHE_DIR"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_cache_path("elasp")


def limit_bytes() -> int:
    setting = os.environ.get("ELASP_CACHE_MB") or str(DEFAULT_LIMIT_MB)
    if not setting.isdecimal():
        raise ParameterError(f"ELASP_CACHE_MB must be a whole number of megabytes, not `{setting}`")
    return int(setting) << 20


def digest(parts: Iterable[bytes]) -> str:
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(len(part).to_bytes(8, "little"))
        hashed.update(part)
    return hashed.hexdigest()[:32]


@functools.cache
def code_version() -> bytes:
    package = Path(__file__).parent.parent
    sources = [path for name in _PACKAGES for path in sorted((package / name).rglob("*.py"))]
    return digest(path.read_bytes() for path in [*sources, GRAMMAR, *sorted(ENCODINGS.glob("*.lp"))]).encode()


def read(name: str, is_use: bool = True) -> dict[str, Any] | None:
    """The stored values, or None where the entry is missing or damaged."""
    path = folder() / (name + _SUFFIX)
    try:
        with path.open("rb") as stream:
            # A private mapping is writable, so compiled code sees one kind of array.
            mapped = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_COPY)
    except (OSError, ValueError):
        return None
    view = memoryview(mapped)
    checksum, header_size = (int.from_bytes(view[start : start + 8], "little") for start in (8, 16))
    if view[:8] != _MAGIC or zlib.crc32(view[16:], zlib.crc32(name.encode())) != checksum:
        return None
    start = _PREAMBLE_BYTES + header_size

    def with_arrays(value: dict[str, Any]) -> Any:
        if _ARRAY not in value:
            return value[_TEXTS].split("\n") if _TEXTS in value else value
        position, shape = value[_ARRAY]
        return np.frombuffer(mapped, np.int32, math.prod(shape), start + position).reshape(shape)

    values: dict[str, Any] = json.loads(mapped[_PREAMBLE_BYTES:start], object_hook=with_arrays)
    if is_use:
        with contextlib.suppress(OSError):
            os.utime(path)
    return values


def _compact(value: Any) -> Any:
    if isinstance(value, list) and len(value) >= _MANY_TEXTS:
        with contextlib.suppress(TypeError):
            if (text := "\n".join(value)).count("\n") == len(value) - 1:
                return {_TEXTS: text}
    return value


def write(name: str, values: Mapping[str, Any]) -> None:
    """Stores JSON values, with integer arrays at any depth. A folder that cannot be written is no fault."""
    arrays: list[Any] = []
    references: dict[int, dict[str, object]] = {}

    def reference(array: Any) -> dict[str, object]:
        if id(array) not in references:
            references[id(array)] = {_ARRAY: [sum(map(len, arrays)), array.shape]}
            arrays.append(ints(array).reshape(-1).view(np.uint8).data)
        return references[id(array)]

    header = json.dumps({key: _compact(each) for key, each in values.items()}, default=reference).encode()
    header += b" " * (-len(header) % 8)
    parts = [len(header).to_bytes(8, "little"), header, *arrays]
    room = limit_bytes() - sum(map(len, parts)) - _PREAMBLE_BYTES
    if room < 0:
        return
    checksum = functools.reduce(lambda so_far, part: zlib.crc32(part, so_far), parts, zlib.crc32(name.encode()))
    with contextlib.suppress(OSError, InputError):
        folder().mkdir(parents=True, exist_ok=True)
        _trim(room)
        with atomic_writer(folder() / (name + _SUFFIX)) as stream:
            stream.writelines([_MAGIC, checksum.to_bytes(8, "little"), *parts])


def _listed(pattern: str) -> list[Entry]:
    found = []
    with contextlib.suppress(OSError):
        for path in folder().glob(pattern):
            # Another process may remove a file at any moment.
            with contextlib.suppress(OSError):
                status = path.stat()
                found.append(Entry(path, status.st_size, status.st_mtime))
    return sorted(found, key=lambda entry: -entry.used)


def entries() -> list[Entry]:
    """Most recently used first."""
    return _listed(f"*{_SUFFIX}")


def _drafts() -> list[Entry]:
    return _listed(f".*{_SUFFIX}.*.tmp")


def _trim(room: int) -> None:
    for entry in entries():
        room -= entry.size
        if room < 0:
            entry.path.unlink(missing_ok=True)
    for draft in _drafts():
        if time.time() - draft.used > _ABANDONED_AFTER_SECONDS:
            draft.path.unlink(missing_ok=True)


def clear() -> list[Entry]:
    """Removes elasp's own files and nothing else. Returns what was removed."""
    removed = entries() + _drafts()
    for entry in removed:
        try:
            entry.path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot remove the file: {error.strerror}", str(entry.path)) from None
    return removed
