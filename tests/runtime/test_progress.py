import os
import re
import subprocess
import sys

import pytest

_PARTS = """
import time
from elasp.runtime.progress import counting, show_progress, stage

with show_progress(), stage("Classifying"), counting(3) as count:
    for _ in range(3):
        time.sleep(0.6)
        count()
"""


def test_known_parts_are_counted_on_a_terminal():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    subprocess.run([sys.executable, "-c", _PARTS], stderr=theirs, env=environment, check=True)
    assert re.search(r"Classifying.*[012]/3", os.read(ours, 1 << 16).decode(errors="replace"))


def test_progress_stays_out_of_a_pipe():
    assert subprocess.run([sys.executable, "-c", _PARTS], capture_output=True, check=True).stderr == b""
