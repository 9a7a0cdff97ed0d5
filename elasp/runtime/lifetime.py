"""How a command's process starts and ends."""

import gc
import os
import sys
from typing import NoReturn


def prepare_process() -> None:
    """Call this before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)


def end_process(status: int) -> NoReturn:
    from elasp.runtime.helpers import stop_helpers

    stop_helpers()
    if "distributed" in sys.modules:
        sys.exit(status)  # dask cleans up at exit
    sys.stderr.flush()
    os._exit(status)
