"""Times processes and calls, and states results beside their targets."""

import contextlib
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from typing import NamedTuple

import psutil
from data import HERE

REPEATS = int(os.environ.get("ELASP_BENCH_REPEATS", "3"))


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: object

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


class Result(NamedTuple):
    work: str
    measured: str
    peer: str = ""
    target: str = ""
    is_met: bool | None = None


def require(condition, message):
    if not condition:
        raise SystemExit(f"wrong answer: {message}")


def run(command, **environment):
    """Peak memory is that of the process and its children together, sampled every 50 ms."""
    peak, done = 0, threading.Event()
    start = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    process = psutil.Popen(list(map(str, command)), env=os.environ | environment, cwd=HERE, **pipes)

    def watch():
        nonlocal peak
        while not done.wait(0.05):
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))

    threading.Thread(target=watch, daemon=True).start()
    output, errors = process.communicate()
    seconds = time.perf_counter() - start
    done.set()
    if process.returncode:
        raise SystemExit(f"{command} failed:\n{errors.decode()[-3000:]}")
    return Run(seconds, peak / 2**20, output)


def elasp_command(*arguments):
    return [sys.executable, "-m", "elasp", *arguments]


def cold(*arguments):
    """With no cached model and no compiled code."""
    with tempfile.TemporaryDirectory() as folder:
        return run(elasp_command(*arguments), ELASP_CACHE_DIR=folder, NUMBA_CACHE_DIR=folder)


def in_child(function, *arguments):
    """Calls a module's function in a process of its own. The output is what it returns."""
    call = f"pickle.dump({function.__module__}.{function.__name__}(*{arguments!r}), sys.stdout.buffer)"
    done = run([sys.executable, "-W", "ignore", "-c", f"import pickle, sys, {function.__module__}; {call}"])
    return done._replace(output=pickle.loads(done.output))


def side_by_side(*runners, repeats=REPEATS):
    """The median run of each. They take turns, so that a change in the machine's speed touches them all."""
    rounds = [[runner() for runner in runners] for _ in range(repeats)]
    return [
        Run(
            statistics.median(each.seconds for each in runs),
            max(each.megabytes for each in runs),
            runs[-1].output,
        )
        for runs in zip(*rounds, strict=True)
    ]


def timed(function, *arguments, **options):
    start = time.perf_counter()
    value = function(*arguments, **options)
    return time.perf_counter() - start, value


def median_seconds(function, inputs):
    function(inputs[0])
    return statistics.median(timed(function, each)[0] for each in inputs)


def milliseconds(seconds):
    return f"{1000 * seconds:,.1f} ms"
