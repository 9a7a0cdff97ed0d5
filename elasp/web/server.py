"""Starts the workers, and serves until it is interrupted."""

from __future__ import annotations

import contextlib
import ipaddress
import os
import socket
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import uvicorn

import elasp
from elasp.resources import SAMPLES
from elasp.runtime.helpers import HelperError
from elasp.runtime.resident import Residents
from elasp.web import limits, playground, search
from elasp.web.api import application
from elasp.web.guard import Guard
from elasp.web.messages import for_the_page
from elasp.web.public_address import PublicAddress

_SAMPLE_QUERIES = {
    "servers.el": "hasLoad some Low and provides some VideoStreaming",
    "penguins.el": None,
    "cyclic.el": "mentor some Logician",
    "cars.el": None,
}
_LOOPBACK_NAMES = {"localhost", "127.0.0.1", "::1"}
_SECONDS_TO_FINISH = 1


class Inputs(NamedTuple):
    files: Sequence[Path]
    # How to load them: as arguments of `elasp.load`, and as flags of a command.
    options: Mapping[str, Any]
    flags: Sequence[str]


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, workers: Iterable[Residents]) -> None:
        super().__init__(config)
        self._workers = list(workers)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """A request that is still at work would be cancelled with a traceback."""
        for worker in self._workers:
            worker.retire()
        await super().shutdown(sockets)


def _listening(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)[0]
        # asyncio turns Nagle's delay of 40 ms off only where the protocol is named.
        return socket.socket(
            family, socket.SOCK_STREAM, socket.IPPROTO_TCP, socket.create_server(address, family=family).detach()
        )
    except (OSError, UnicodeError) as error:
        cause = (
            os.strerror(error.errno) if type(error) is OSError and error.errno else getattr(error, "strerror", error)
        )
        raise elasp.ParameterError(f"cannot listen on {host}, port {port}: {cause}; try --port or --host") from None


def _samples(files: Sequence[Path]) -> Iterator[dict[str, str | None]]:
    """The user's own small `.el` files follow those that come with elasp."""
    for path in [*(SAMPLES / name for name in _SAMPLE_QUERIES), *files]:
        with contextlib.suppress(OSError, UnicodeError):
            if path.suffix == ".el" and path.is_file() and path.stat().st_size <= limits.TEXT_CHARACTERS:
                is_shipped = path.parent == SAMPLES and path not in files
                name, query = (path.name, _SAMPLE_QUERIES[path.name]) if is_shipped else (str(path), None)
                yield {"name": name, "text": path.read_text(encoding="utf-8-sig"), "query": query}


def _start_search(inputs: Inputs, warn: Callable[[str], None]) -> tuple[Residents | None, dict[str, object]]:
    """Also gives what the first page needs to know, under that page's name."""
    if not inputs.files:
        return None, {}
    searcher = Residents(
        search.load, inputs.files, inputs.options, None, most=limits.WORKERS, version=lambda loaded: loaded.fingerprint
    )
    loaded: search.Loaded = searcher.start()
    for message in loaded.warnings:
        warn(message)
    if loaded.obstacle:
        warn(f"only the playground is served, as {loaded.obstacle}")
        searcher.retire()
        return None, {}
    searcher.arguments = inputs.files, inputs.options, loaded.fingerprint
    paths = [f".{os.sep}{path}" if str(path).startswith("-") else str(path) for path in inputs.files]
    page, command = ("search", "relax") if loaded.has_individuals else ("place", "place")
    about = {
        "files": [path.name for path in inputs.files],
        "command": ["elasp", command, *paths, *inputs.flags],
        "example": loaded.example,
        "warnings": loaded.warnings if loaded.has_individuals else list(map(for_the_page, loaded.warnings)),
    }
    return searcher, {page: about}


def serve(
    inputs: Inputs,
    host: str,
    port: int,
    public: PublicAddress | None,
    seconds: float,
    warn: Callable[[str], None],
    announce: Callable[[str], None],
) -> None:
    """The port is taken first, as loading can take a minute."""
    with _listening(host, port) as listener:
        bound, port = listener.getsockname()[:2]
        address = ipaddress.ip_address(bound)
        if not address.is_loopback:
            warn(
                f"the server has no login: anyone who can reach {host} can read the knowledge base and use this machine"
            )
        player = Residents(playground.prepare, most=limits.WORKERS)
        try:
            searcher, searched = _start_search(inputs, warn)
            player.start()
        except HelperError as error:
            raise elasp.LimitError(f"the server's worker process {error}") from None
        if searcher and not searcher.keep_ready(limits.READY_SEARCHERS):
            warn("there is no memory for a second copy of the knowledge base, so searches take turns")
        info = {
            "version": elasp.__version__,
            "search": None,
            **searched,
            "measures": elasp.measures(),
            "samples": list(_samples(inputs.files)),
            "limits": {
                "body_bytes": limits.BODY_BYTES,
                "text_characters": limits.TEXT_CHARACTERS,
                "answers": limits.ANSWERS,
                "seconds": seconds,
            },
        }
        names = {*_LOOPBACK_NAMES, host.lower(), bound, *[socket.gethostname().lower()] * (not address.is_loopback)}
        app = Guard(application(searcher, player, info, seconds, public), names, address.is_unspecified, public)
        shown = ("127.0.0.1" if address.version == 4 else "::1") if address.is_unspecified else bound
        own, page = f"http://{f'[{shown}]' if ':' in shown else shown}:{port}/", "playground" * (searcher is None)
        announce(
            f"Open {public or own}{page} in a browser." + f" The proxy must lead to {own} from there." * bool(public)
        )
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
        _Server(config, filter(None, (searcher, player))).run([listener])
