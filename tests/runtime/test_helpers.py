"""Helper processes, and that none outlives its command."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.request

import psutil
import pytest
from support import SAMPLES
from web.server_process import server

import elasp
from elasp.asp.solver import in_own_process
from elasp.runtime import workers
from elasp.runtime.helpers import HelperError, call_in_helper
from elasp.runtime.resident import Residents, RetiredError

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
    setting = "import time; from elasp.similarity.fixpoint import compilation; read = sources.load_ontology\n"
    setting += "sources.load_ontology = lambda *given: compilation.expect_much_work((False, True)) "
    setting += "or time.sleep(0.5) or read(*given)"
    with _start(setting, "classify", SERVERS) as process:
        helpers = _children(process, 1)
        assert process.wait(60) == 0
        assert not any(map(_is_alive, helpers)) and not any(tmp_path.rglob("*.nbc"))


def test_a_helper_gives_results_and_errors():
    assert call_in_helper(divmod, 7, 2) == (3, 1)
    assert call_in_helper(print, "not part of the answer") is None
    with pytest.raises(ZeroDivisionError):
        call_in_helper(divmod, 7, 0)
    with pytest.raises(HelperError, match=r"^ended with status 3$"):
        call_in_helper(os._exit, 3)


def test_a_killed_worker_is_one_clear_error(monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_WORTH_PROCESSES", -1)
    with pytest.raises(elasp.ClusterError, match="was killed by SIGKILL;"):
        list(workers.on_cores(lambda _: os.kill(os.getpid(), signal.SIGKILL), range(4), 2))


@pytest.fixture
def at_start_up(write, monkeypatch):
    def call(code):
        monkeypatch.setenv("PYTHONPATH", str(write("sitecustomize.py", code).parent), prepend=os.pathsep)

    return call


@pytest.mark.parametrize(
    "code", ["print('Welcome')", "import os; os.write(1, b'no end of line')", "print('\\0' * 300_000, flush=True)"]
)
def test_what_python_prints_at_start_up_is_passed_over(at_start_up, capfd, code):
    at_start_up(code)
    assert call_in_helper(len, b"more than a pipe holds" * 50_000) == 1_100_000
    assert capfd.readouterr() == ("", "")


def test_numpy_is_imported_before_a_thread_reads(at_start_up, capfd):
    at_start_up(
        "import sys, threading\n"
        "start = threading.Thread.start\n"
        "threading.Thread.start = lambda self: print('numpy' in sys.modules, file=sys.stderr) or start(self)"
    )
    assert call_in_helper(os.read, 0, 1, seconds=20) == b""  # nor is it standard input that the thread reads
    assert capfd.readouterr().err == "True\n"


def test_an_interpreter_with_another_name_has_helpers(tmp_path):
    (tmp_path / "snake").symlink_to(sys.executable)
    code = (
        "from elasp.runtime.helpers import call_in_helper as call; print(call(eval, '__import__(\"sys\").executable'))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([tmp_path / "snake", "-c", code], env=environment, capture_output=True, text=True)
    assert done.stdout == f"{tmp_path / 'snake'}\n", done.stderr


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"executable": "/absent/python"}, "/absent/python: No such file"),
        ({"executable": "/absent/host", "orig_argv": []}, "no Python interpreter"),
        ({"frozen": True}, "no Python interpreter"),
        ({"path": []}, "ended with status 1"),
    ],
)
def test_a_helper_that_cannot_start_says_why(cli, monkeypatch, settings, cause):
    import elasp.web.server  # noqa: F401

    cli("check", SERVERS)  # so that all is imported before the path is emptied
    with monkeypatch.context() as patch:
        for name, value in settings.items():
            patch.setattr(sys, name, value, raising=False)
        result = cli("serve", "--port", "0")
        assert in_own_process(abs, -1) is None
    assert result.status == 2 and "could not start" in result.err and cause in result.err
    assert "memory" not in result.err


def test_memory_is_blamed_only_where_it_ran_out():
    with pytest.raises(elasp.LimitError, match=r"^clingo's process was killed by SIGTERM before it finished$"):
        in_own_process(signal.raise_signal, signal.SIGTERM)
    with pytest.raises(elasp.LimitError, match="ran out of memory"):
        in_own_process(bytearray, 2**62)


def test_a_retired_worker_is_not_reported_as_killed():
    worker = Residents(abs, 0)
    worker.start()
    threading.Timer(0.2, worker.retire).start()
    with pytest.raises(RetiredError):
        worker.call(time.sleep, 30, seconds=60, patience=1)


def test_the_server_says_how_its_worker_ended(at_start_up):
    at_start_up("import sys\nif '-P' in sys.orig_argv: print('Welcome')")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with server() as (process, address):
        request = urllib.request.Request(
            f"{address}/api/playground/classify", b'{"text": "A SubClassOf B"}', {"Content-Type": "application/json"}
        )
        (worker,) = psutil.Process(process.pid).children()
        worker.terminate()
        with pytest.raises(urllib.error.HTTPError) as refusal:
            direct.open(request)
        assert refusal.value.code == 503 and b'process was killed by SIGTERM"' in refusal.value.read()
        assert direct.open(request).status == 200
