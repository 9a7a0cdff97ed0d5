"""Runs one job on many pieces of work, here or on a dask cluster, and yields the results in order."""

from __future__ import annotations

import collections
import contextlib
import itertools
import os
import pickle
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

from elasp.errors import ClusterError
from elasp.models.cache import digest
from elasp.resources import core_count
from elasp.similarity import fixpoint

if TYPE_CHECKING:
    from distributed import Client, Future

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")

CONNECT_SECONDS = 3
WORKER_WAIT_SECONDS = 30
# Starting processes takes about this long, so shorter work is done without them.
_SECONDS_WORTH_PROCESSES = 1.0
_PIECES_AHEAD_PER_WORKER = 3
_MOST_RESENDS = 3

# In a worker process: the job last used, under its digest.
_unpacked: dict[str, Any] = {}
_unpacking = threading.Lock()


def _pack(job: object) -> bytes:
    import cloudpickle

    return bytes(cloudpickle.dumps(job))


def _unpack(key: str, packed: bytes) -> Any:
    fixpoint.thread_limit = 1
    with _unpacking:
        if key not in _unpacked:
            _unpacked.clear()
            _unpacked[key] = pickle.loads(packed)
        return _unpacked[key]


def _run(key: str, packed: bytes, piece: object) -> Any:
    return _unpack(key, packed)(piece)


def _start_worker(packed: bytes, parent: int) -> None:
    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()
    _unpack("", packed)


def on_cores(job: Callable[[_Piece], _Result], pieces: Iterable[_Piece], processes: int | None) -> Iterator[_Result]:
    processes = processes or core_count()
    pieces = iter(pieces)
    spent = 0.0
    for index, piece in enumerate(pieces):
        if processes > 1 and spent > _SECONDS_WORTH_PROCESSES:
            yield from _in_processes(job, itertools.chain([piece], pieces), processes)
            return
        start = time.monotonic()
        result = job(piece)
        # The first piece also pays for loading.
        spent += time.monotonic() - start if index else 0.0
        yield result


def _in_processes(job: Callable[[_Piece], _Result], pieces: Iterator[_Piece], processes: int) -> Iterator[_Result]:
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    from loky import BrokenProcessPool, ProcessPoolExecutor

    executor = ProcessPoolExecutor(processes, initializer=_start_worker, initargs=(_pack(job), os.getpid()))
    running: collections.deque[Any] = collections.deque()
    try:
        while True:
            room = _PIECES_AHEAD_PER_WORKER * processes - len(running)
            running.extend(executor.submit(_run, "", b"", piece) for piece in itertools.islice(pieces, room))
            if not running:
                return
            yield running.popleft().result()
    except BrokenProcessPool:
        raise ClusterError("a worker process was killed, perhaps for lack of memory; try fewer with --jobs") from None
    finally:
        executor.shutdown(kill_workers=bool(running))


@contextlib.contextmanager
def connect(address: str) -> Iterator[Client]:
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError("a scheduler needs dask; install elasp with its `cluster` extra") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise ClusterError(f"cannot reach the dask scheduler at {address}: {error}") from None
    try:
        yield client
    finally:
        with contextlib.suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def on_cluster(job: Callable[[_Piece], _Result], pieces: Iterable[_Piece], address: str) -> Iterator[_Result]:
    with connect(address) as client:
        yield from _ClusterRun(client, address, _pack(job)).results(iter(pieces))


class _ClusterRun:
    """dask reruns the tasks of a lost worker. Only if every copy of the job is lost must it be sent again."""

    def __init__(self, client: Client, address: str, packed: bytes) -> None:
        self._client: Any = client
        self._address = address
        self._packed = packed
        self._key = digest([packed])

    def _workers(self) -> int:
        """Gives the number of their threads."""
        deadline = time.monotonic() + WORKER_WAIT_SECONDS
        while self._client.status == "running" and time.monotonic() < deadline:
            if threads := sum(self._client.nthreads().values()):
                return int(threads)
            time.sleep(0.2)
        if self._client.status != "running":
            raise ClusterError(f"the connection to the dask scheduler at {self._address} was lost")
        raise ClusterError(
            f"the scheduler at {self._address} has no workers; start some with `dask worker {self._address}`"
        )

    def results(self, pieces: Iterator[Any]) -> Iterator[Any]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        waiting: collections.deque[Any] = collections.deque()
        for _ in range(_MOST_RESENDS):
            try:
                yield from self._attempt(pieces, waiting)
                return
            except (CancelledError, KilledWorker, OSError) as error:
                cause = str(error) or type(error).__name__
            except (ImportError, AttributeError) as error:
                raise ClusterError(
                    f"a worker could not load the job ({error}); each needs this version of elasp"
                ) from None
        raise ClusterError(f"the cluster at {self._address} keeps failing: {cause}")

    def _attempt(self, pieces: Iterator[Any], waiting: collections.deque[Any]) -> Iterator[Any]:
        ahead = _PIECES_AHEAD_PER_WORKER * self._workers()
        job = self._client.scatter(self._packed, broadcast=True, hash=False)
        running: collections.deque[Future[Any]] = collections.deque()
        while True:
            waiting.extend(itertools.islice(pieces, max(0, ahead - len(waiting))))
            for piece in itertools.islice(waiting, len(running), None):
                running.append(self._client.submit(_run, self._key, job, piece, pure=False))
            if not running:
                return
            try:
                result = running[0].result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                ahead = _PIECES_AHEAD_PER_WORKER * self._workers()
                continue
            running.popleft()
            waiting.popleft()
            yield result
