"""How a command's process starts and ends."""

import gc
import os
import sys
from typing import NoReturn

# Where the process is a command's, what it need not free.
_kept: list[object] | None = None


def prepare_process() -> None:
    global _kept
    _kept = []
    # Imports make many objects and little garbage: this takes 30 ms off a 300 ms command.
    gc.set_threshold(200_000)
    # elasp multiplies no matrices, and starting threads for that is a third of importing numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def is_command() -> bool:
    return _kept is not None


def keep_to_the_end(value: object) -> None:
    """Freeing the names of a large table would only delay the exit."""
    if _kept is not None:
        _kept.append(value)


def end_process(status: int) -> NoReturn:
    from elasp.runtime.helpers import stop_helpers

    stop_helpers()
    if "distributed" in sys.modules:
        sys.exit(status)  # dask cleans up at exit
    sys.stderr.flush()
    # Skipping the interpreter's clean-up takes 55 ms off a 330 ms command.
    os._exit(status)
