"""How a command's process starts and ends."""

import gc
import os
import sys
from typing import NoReturn


def prepare_process() -> None:
    # Imports make many objects and little garbage: this takes 30 ms off a 300 ms command.
    gc.set_threshold(200_000)


def end_process(status: int) -> NoReturn:
    from elasp.runtime.helpers import stop_helpers

    stop_helpers()
    if "distributed" in sys.modules:
        sys.exit(status)  # dask cleans up at exit
    sys.stderr.flush()
    # Skipping the interpreter's clean-up takes 55 ms off a 330 ms command.
    os._exit(status)
