"""Helper processes, and that none outlives its command."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from support import SAMPLES

import elasp
from elasp.runtime import workers
from elasp.runtime.helpers import HelperError, call_in_helper

SERVERS = SAMPLES / "servers.el"
_SET_UP = """
import sys
from elasp.asp import solver
from elasp.cli.main import main
from elasp.models import sources
from elasp.runtime import cores, workers
cores._limit = 2
{}
main()
"""


def _start(setting, *arguments):
    command = [sys.executable, "-c", _SET_UP.format(setting), *map(str, arguments), "--no-cache"]
    return psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True)


def _children(process, number):
    while len(children := process.children(recursive=True)) < number:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.005)
    return children


def _is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture(params=["batch", "grounding"])
def busy(request, write):
    """A command that would run for minutes, and its helpers."""
    if request.param == "batch":
        batch = write("batch.tsv", "id\tquery\n" + "q\tServer\n" * 100_000)
        process = _start("workers._SECONDS_WORTH_PROCESSES = -1", "relax", SERVERS, "--queries", batch)
    else:
        path = write("path.el", "".join(f"C{n} SubClassOf C{n + 1}\n" for n in range(6000)))
        process = _start("solver.CHARACTERS_WORTH_A_PROCESS = 0", "classify", path)
    with process:
        try:
            yield process, _children(process, 2 if request.param == "batch" else 1)
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()


@pytest.mark.parametrize("delay", [0.05, 1.0], ids=["starting", "working"])
def test_ctrl_c_leaves_no_process_and_no_traceback(busy, delay):
    process, helpers = busy
    time.sleep(delay)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(60) == 130
    assert not any(map(_is_alive, helpers))
    assert process.stderr.read().strip() == b""


def test_helpers_end_with_a_killed_command(busy):
    process, helpers = busy
    time.sleep(1)
    process.kill()
    assert process.stderr.read() == b""  # the helpers hold this pipe open for as long as they live
    deadline = time.monotonic() + 10
    while any(map(_is_alive, helpers)):
        assert time.monotonic() < deadline


def test_the_compiling_helper_ends_with_a_short_command(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    setting = "sources._BYTES_OF_A_LONG_READ = 0; import time; read = sources.load_ontology\n"
    setting += "sources.load_ontology = lambda *given: time.sleep(0.5) or read(*given)"
    with _start(setting, "classify", SERVERS, SAMPLES / "cars.el") as process:
        helpers = _children(process, 1)
        assert process.wait(60) == 0
        assert not any(map(_is_alive, helpers))


def test_a_helper_gives_results_and_errors():
    assert call_in_helper(divmod, 7, 2) == (3, 1)
    assert call_in_helper(print, "not part of the answer") is None
    with pytest.raises(ZeroDivisionError):
        call_in_helper(divmod, 7, 0)
    with pytest.raises(HelperError):
        call_in_helper(os._exit, 3)


def test_a_killed_worker_is_one_clear_error(monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_WORTH_PROCESSES", -1)
    with pytest.raises(elasp.ClusterError, match="was killed"):
        list(workers.on_cores(lambda _: os.kill(os.getpid(), signal.SIGKILL), range(4), 2))
