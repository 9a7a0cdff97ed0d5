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
from elasp.web.public_address import PublicAddress


@with_groups
def serve(
    loading: Loading,
    files: opt.OptionalFiles = None,
    port: Annotated[int, Option("--port", metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8765,
    host: Annotated[
        str, Option("--host", metavar="ADDRESS", help="Listen here. The server has no login.")
    ] = "127.0.0.1",
    public_url: Annotated[
        str | None, Option("--public-url", metavar="URL", help="The address at which a proxy offers the server.")
    ] = None,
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
    """Serve a live page to search the files or place concepts in them, and a playground for learning EL."""
    public = None if public_url is None else PublicAddress.read(public_url)
    if not all(map(importlib.util.find_spec, ("fastapi", "uvicorn", "psutil"))):
        raise UnsupportedError('serve needs the extra `elasp[web]`; in the folder of elasp, run `pip install ".[web]"`')
    from elasp.web import server

    server.serve(
        server.Inputs(files or (), loading.options(), loading.flags()),
        host,
        port,
        public,
        seconds,
        lambda message: report("warning", message),
        lambda directions: print(f"{directions} Ctrl-C stops the server.", flush=True),
    )
