"""Runs one job on many pieces of work, on a dask cluster, and yields the results in order."""

from __future__ import annotations

import collections
import contextlib
import hashlib
import itertools
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

from elasp.errors import ClusterError
from elasp.runtime.workers import PIECES_AHEAD_PER_WORKER, pack, run_packed

if TYPE_CHECKING:
    from distributed import Client, Future

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")

CONNECT_SECONDS = 3
WORKER_WAIT_SECONDS = 30
_MOST_RESENDS = 3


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
        yield from _ClusterRun(client, address, pack(job)).results(iter(pieces))


class _ClusterRun:
    """dask reruns the tasks of a lost worker. Only if every copy of the job is lost must it be sent again."""

    def __init__(self, client: Client, address: str, packed: bytes) -> None:
        self._client: Any = client
        self._address = address
        self._packed = packed
        self._key = hashlib.sha256(packed).hexdigest()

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
        ahead = PIECES_AHEAD_PER_WORKER * self._workers()
        job = self._client.scatter(self._packed, broadcast=True, hash=False)
        running: collections.deque[Future[Any]] = collections.deque()
        while True:
            waiting.extend(itertools.islice(pieces, max(0, ahead - len(waiting))))
            for piece in itertools.islice(waiting, len(running), None):
                running.append(self._client.submit(run_packed, self._key, job, piece, pure=False))
            if not running:
                return
            try:
                result = running[0].result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                ahead = PIECES_AHEAD_PER_WORKER * self._workers()
                continue
            running.popleft()
            waiting.popleft()
            yield result
