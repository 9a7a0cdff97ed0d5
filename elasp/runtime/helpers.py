"""Helper processes: fresh interpreters that run the calls which they are sent, and never outlive their parent.

multiprocessing would run the caller's script again in each helper. loky does not, but its workers hear a Ctrl-C
while they start, and its resource trackers live on after the command.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable, Collection
from pathlib import Path
from typing import IO, Any

_START = "import sys; sys.path[:] = sys.argv[1:]; from elasp.runtime.helpers import serve; serve()"
_LENGTH_BYTES = 8
# Ends whatever Python printed while it started, as a sitecustomize module or a .pth file may.
_READY = b"\0elasp's helper is ready\0\n"

# Each running helper, with the process and the thread that started it.
_running: dict[Helper, tuple[int, threading.Thread]] = {}


class HelperError(Exception):
    """The helper could not start, or ended before it answered. The text says what is known, and lacks a subject."""

    def __init__(self, fault: str, was_killed: bool = False) -> None:
        super().__init__(fault)
        self.was_killed = was_killed


def can_start_helpers() -> bool:
    """Not where Python is embedded in another program, which would be started in its place."""
    if not sys.executable or getattr(sys, "frozen", False):
        return False
    # Whatever its name, an interpreter takes its own part off the command line.
    return Path(sys.executable).name.lower().startswith("python") or sys.orig_argv not in ([], sys.argv)


class Helper:
    """Answers come back in the order of the calls."""

    def __init__(self) -> None:
        import subprocess

        if not can_start_helpers():
            raise HelperError("could not start, as this program has no Python interpreter that can run on its own")
        try:
            # Apart from the terminal's process group, it does not hear a Ctrl-C. The parent does, and stops it.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *map(os.path.abspath, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise HelperError(f"could not start ({sys.executable}: {error.strerror})") from None
        assert self._process.stdin and self._process.stdout
        self._calls, self._answers = self._process.stdin, self._process.stdout
        self._is_ready = False
        _running[self] = os.getpid(), threading.current_thread()

    def __enter__(self) -> Helper:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def process_id(self) -> int:
        return self._process.pid

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        self.stop()
        for pipe in (self._calls, self._answers):
            with contextlib.suppress(OSError):
                pipe.close()

    def send(self, function: Callable[..., object], *arguments: object) -> None:
        """The function must be one that can be imported by its name."""
        # Read first, or the two could wait for each other with full pipes.
        self._is_ready = self._is_ready or any(line.endswith(_READY) for line in self._answers)
        if not self._is_ready:
            raise self._ended()
        try:
            _write(self._calls, pickle.dumps((function, arguments), pickle.HIGHEST_PROTOCOL))
        except OSError:
            raise self._ended() from None

    def receive(self, seconds: float | None = None) -> Any:
        """The result of the oldest open call. What that raised is raised here.

        After `seconds` the helper is stopped, with a `TimeoutError`.
        """
        message = _read(self._answers) if seconds is None else self._read_within(seconds)
        if message is None:
            raise self._ended()
        result, error = pickle.loads(message)
        if error is not None:
            raise error
        return result

    def _read_within(self, seconds: float) -> bytes | None:
        is_late = threading.Event()

        def give_up() -> None:
            is_late.set()
            self._process.kill()

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), give_up)
        timer.daemon = True
        timer.start()
        try:
            message = _read(self._answers)
        finally:
            timer.cancel()
        if is_late.is_set():
            raise TimeoutError
        return message

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        _running.pop(self, None)

    def _ended(self) -> HelperError:
        status = self._process.wait()
        if status < 0:
            name = next((each.name for each in signal.Signals if each == -status), f"signal {-status}")
            return HelperError(f"was killed by {name}", was_killed=True)
        if self._is_ready:
            return HelperError(f"ended with status {status}")
        return HelperError(f"could not start ({sys.executable} ended with status {status})")


def call_in_helper(function: Callable[..., Any], *arguments: object, seconds: float | None = None) -> Any:
    with Helper() as helper:
        helper.send(function, *arguments)
        return helper.receive(seconds)


@atexit.register
def stop_helpers(threads: Collection[threading.Thread] | None = None) -> None:
    """Those that the given threads started, or all."""
    for helper, (process, thread) in list(_running.items()):
        if process == os.getpid() and (threads is None or thread in threads):
            helper.stop()


def _write(pipe: IO[bytes], message: bytes) -> None:
    pipe.writelines([len(message).to_bytes(_LENGTH_BYTES, "little"), message])
    pipe.flush()


def _read(pipe: IO[bytes]) -> bytes | None:
    head = pipe.read(_LENGTH_BYTES)
    message = pipe.read(length := int.from_bytes(head, "little"))
    return message if len(head) == _LENGTH_BYTES and len(message) == length else None


def serve() -> None:
    """The helper's side. Its input closes when the parent ends, however that happens, and then it ends too."""
    # On Windows, loading numpy hangs while another thread reads standard input (numpy issue 24290).
    import numpy  # noqa: F401

    questions, answers = _take_pipes()
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while (message := _read(questions)) is not None:
                calls.put(message)
                del message
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with contextlib.suppress(OSError):
        answers.write(_READY)
        answers.flush()
        while True:
            _write(answers, _answer(calls))
    os._exit(0)


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Moves them off standard input and output, where a library or a user's function could spoil a message."""
    for stream in filter(None, (sys.stdout, sys.__stdout__)):
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes


def _answer(calls: queue.SimpleQueue[bytes]) -> bytes:
    try:
        function, arguments = pickle.loads(calls.get())
        return pickle.dumps((function(*arguments), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        # Imported late, as most helpers never need it. It also takes errors whose class a script defines.
        import cloudpickle

        return bytes(cloudpickle.dumps((None, error)))
