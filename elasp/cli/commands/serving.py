"""`serve`."""

import importlib.util
from typing import Annotated

from typer import Option

from elasp import UnsupportedError
from elasp.cli import options as opt
from elasp.cli.options import Loading, with_groups
from elasp.cli.output.messages import report
from elasp.common.numbers import positive_number
from elasp.web import limits


@with_groups
def serve(
    loading: Loading,
    files: opt.OptionalFiles = None,
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8765,
    host: Annotated[
        str, Option("--host", metavar="ADDRESS", help="Listen here. The server has no login.")
    ] = "127.0.0.1",
    seconds: Annotated[
        float,
        Option(
            "--time-limit",
            metavar="SECONDS",
            callback=lambda value: positive_number("the time limit", value),
            help="Stop a request after this long.",
        ),
    ] = limits.SECONDS,
) -> None:
    """Serve a live search page for the files, and a playground for learning EL."""
    if not all(map(importlib.util.find_spec, ("fastapi", "uvicorn"))):
        raise UnsupportedError('serve needs the extra `elasp[web]`; in the folder of elasp, run `pip install ".[web]"`')
    from elasp.web import server

    server.serve(
        server.Inputs(files or (), loading.options(), loading.flags()),
        host,
        port,
        seconds,
        lambda message: report("warning", message),
        lambda address: print(f"Open {address} in a browser. Ctrl-C stops the server.", flush=True),
    )
