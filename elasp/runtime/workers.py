"""Runs one job on many pieces of work, on this machine's cores, and yields the results in order."""

from __future__ import annotations

import collections
import contextlib
import itertools
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from elasp.errors import ClusterError
from elasp.runtime.cores import core_count, use_one_core
from elasp.runtime.helpers import Helper, HelperError, can_start_helpers
from elasp.runtime.threads import in_threads

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")

PIECES_AHEAD_PER_WORKER = 3
# Starting processes takes about this long, so shorter work is done without them.
_SECONDS_WORTH_PROCESSES = 1.0
# Quicker work is mostly the interpreter's, for which threads only wait.
_SECONDS_WORTH_THREADS = 0.05

# In a worker: the job last used, under its key.
_unpacked: dict[str, Any] = {}
_unpacking = threading.Lock()


def pack(job: object) -> bytes:
    import cloudpickle

    return bytes(cloudpickle.dumps(job))


def run_packed(key: str, packed: bytes, piece: object) -> Any:
    """The worker's side. `packed` is read only where the key is new."""
    use_one_core()
    with _unpacking:
        if key not in _unpacked:
            _unpacked.clear()
            _unpacked[key] = pickle.loads(packed)
        job = _unpacked[key]
    return job(piece)


def side_by_side(
    work: Callable[[_Piece], _Result], items: Sequence[_Piece], threads: int | None, size: Callable[[_Piece], int]
) -> list[_Result]:
    """In turn while the items are quick. Once one is slow, the rest share threads, and the largest start first.

    That pays where slow work is mostly clingo's or compiled, and so lets go of the interpreter.
    """
    threads, results = min(threads or core_count(), core_count()), list[_Result]()
    for item in items:
        start = time.monotonic()
        results.append(work(item))
        # The first item also pays for loading.
        if threads > 1 and len(results) > 1 and time.monotonic() - start > _SECONDS_WORTH_THREADS:
            break
    rest = sorted(range(len(results), len(items)), key=lambda place: -size(items[place]))
    found = dict(zip(rest, in_threads(lambda place: work(items[place]), rest, threads), strict=True))
    return results + [found[place] for place in sorted(rest)]


def on_cores(job: Callable[[_Piece], _Result], pieces: Iterable[_Piece], processes: int | None) -> Iterator[_Result]:
    processes = processes or core_count()
    pieces = iter(pieces)
    spent = 0.0
    for index, piece in enumerate(pieces):
        if processes > 1 and spent > _SECONDS_WORTH_PROCESSES and can_start_helpers():
            yield from _in_helpers(job, itertools.chain([piece], pieces), processes)
            return
        start = time.monotonic()
        result = job(piece)
        # The first piece also pays for loading.
        spent += time.monotonic() - start if index else 0.0
        yield result


def _in_helpers(job: Callable[[_Piece], _Result], pieces: Iterator[_Piece], processes: int) -> Iterator[_Result]:
    packed = pack(job)
    busy: collections.deque[Helper] = collections.deque()
    try:
        with contextlib.ExitStack() as stack:
            helpers = [stack.enter_context(Helper()) for _ in range(processes)]
            for number, (piece, helper) in enumerate(zip(pieces, itertools.cycle(helpers))):
                helper.send(run_packed, "job", packed if number < processes else b"", piece)
                busy.append(helper)
                if len(busy) == PIECES_AHEAD_PER_WORKER * processes:
                    yield busy.popleft().receive()
            for helper in busy:
                yield helper.receive()
    except HelperError as error:
        raise ClusterError(f"a worker process {error}; `--jobs 1` works without such processes") from None
