"""The entry point. Starting and stopping the interpreter would otherwise take longer than a small query."""

import gc
import os
import sys


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    from elasp.cli.app import run

    status = run(sys.argv[1:])
    if "loky" in sys.modules or "distributed" in sys.modules:
        sys.exit(status)  # they clean up at exit
    sys.stderr.flush()
    os._exit(status)
