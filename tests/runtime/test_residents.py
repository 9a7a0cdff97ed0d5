"""Calls are held up by a named pipe that nobody has written to, so no test depends on how long anything takes."""

import contextlib
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from elasp.runtime import memory, resident
from elasp.runtime.resident import BusyError, Residents

AMPLE = {"seconds": 60, "patience": 60}


@pytest.fixture
def started():
    made = []

    def start(*arguments, **options):
        made.append(Residents(*arguments, **options))
        made[-1].start()
        return made[-1]

    yield start
    for each in made:
        each.retire()


@contextlib.contextmanager
def held_up(workers, pipe):
    """One worker is busy inside the block."""
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(workers.call, Path.read_text, pipe, **AMPLE)
        with pipe.open("w") as gate:
            yield
            assert not slow.done()
            gate.write("done")
        assert slow.result() == "done"


def test_slow_calls_hold_up_no_other_until_the_limit(started, tmp_path):
    workers = started(abs, 0, most=2)
    first = workers.call(os.getpid, **AMPLE)
    with held_up(workers, tmp_path / "one"):
        assert workers.call(os.getpid, **AMPLE) != first
        with held_up(workers, tmp_path / "two"), pytest.raises(BusyError):
            workers.call(os.getpid, seconds=60, patience=0.3)
    assert workers.call(os.getpid, **AMPLE) == first


def test_a_stopped_worker_is_replaced_before_the_next_call(started, tmp_path):
    set_up, never = tmp_path / "set-up", tmp_path / "never"
    set_up.touch()
    workers = started(Path.read_text, set_up)
    set_up.unlink()
    for pipe in set_up, never:
        os.mkfifo(pipe)
    with pytest.raises(TimeoutError):
        workers.call(Path.read_text, never, seconds=0.05, patience=60)
    set_up.write_text("This waits for a new worker to read it.")
    assert workers.call(abs, -1, **AMPLE) == 1


def test_a_worker_with_a_new_state_displaces_the_others(started, tmp_path):
    (state := tmp_path / "state").write_text("old")
    workers = started(Path.read_text, state, most=2, version=str)
    old = workers.call(os.getpid, **AMPLE)
    state.write_text("new")
    with held_up(workers, tmp_path / "pipe"):
        new = workers.call(os.getpid, **AMPLE)
    assert workers.call(os.getpid, **AMPLE) == new and not psutil.pid_exists(old)


def test_a_failed_set_up_matters_only_where_no_worker_is_left(started, tmp_path):
    (state := tmp_path / "state").touch()
    workers = started(Path.read_text, state, most=2)
    state.unlink()
    workers.keep_ready(2)
    assert workers.call(abs, -1, **AMPLE) == 1
    with pytest.raises(resident.HelperError):
        workers.call(os._exit, 1, **AMPLE)
    with pytest.raises(FileNotFoundError):
        workers.call(abs, -1, **AMPLE)
    state.touch()
    assert workers.call(abs, -1, **AMPLE) == 1


def test_no_worker_is_added_past_a_containers_memory(started, write, monkeypatch):
    workers = started(abs, 0, most=2)
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [write("limit", "1000000\n")])
    assert not workers.keep_ready(2)
    write("limit", "max\n")
    assert workers.keep_ready(2)
