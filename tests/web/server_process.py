"""Runs `elasp serve` on a free port of the loopback interface."""

import contextlib
import re
import signal
import subprocess

from support import ELASP


@contextlib.contextmanager
def server(*arguments, command=ELASP, **options):
    """Gives the process, once it has printed its address, and that address without a path."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*command, "serve", *map(str, arguments), "--port", "0"], **pipes, **options) as process:
        try:
            address = re.search(r"http://[^/]+", process.stdout.readline())
            assert address, process.stderr.read()
            yield process, address[0]
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(10)
            finally:
                process.kill()


@contextlib.contextmanager
def serving(*arguments):
    with server(*arguments) as (_, address):
        yield address
