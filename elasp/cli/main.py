"""The entry point."""

import sys

from elasp.runtime.lifetime import end_process, prepare_process

_INTERRUPTED = 130


def main() -> None:
    prepare_process()
    try:
        from elasp.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = _INTERRUPTED
    end_process(status)
