"""Turns away requests from other sites and bodies past the limit, before anything else sees them."""

from __future__ import annotations

import ipaddress
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from elasp.web import limits
from elasp.web.public_address import PublicAddress
from elasp.web.replies import Reply, failure

_POLICY = "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
# A lesson is one page with its script inside. It gets an origin of its own, from which it can reach nothing.
_LESSON_FRAME = "/page/lesson-frame.html"
_LESSON_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'self'; sandbox allow-scripts"
)
_ADVICE = "use the address that the server printed. Behind a proxy, start it with its public address"


def response(reply: Reply, headers: Headers) -> Response:
    """A browser logs each failed request, and typing makes many. So the pages ask for errors with the status 200."""
    status = 200 if headers.get("elasp-errors") == "inline" and reply.status != 403 else reply.status
    return Response(reply.body, status, media_type=reply.media_type)


class Guard:
    """It answers only to the given names and the public one. Another site could point any other at this machine."""

    def __init__(
        self, app: ASGIApp, names: Collection[str], takes_any_address: bool, public: PublicAddress | None
    ) -> None:
        self._app, self._names, self._takes_any_address, self._public = app, names, takes_any_address, public

    def _is_own(self, host: str) -> bool:
        try:
            parts = urlsplit(f"//{host}")
            name = parts.hostname or ""
            if parts.netloc != host or "@" in host or parts.port == 0:
                return False
            return name in self._names or (self._takes_any_address and bool(ipaddress.ip_address(name)))
        except ValueError:
            return False

    def _refusal(self, method: str, headers: Headers) -> Reply | None:
        host = headers.get("host", "").lower()
        is_own, is_public = self._is_own(host), self._public is not None and host in self._public.hosts
        if len(headers.getlist("host")) != 1 or not (is_own or is_public):
            return failure(403, f"this server does not answer to that Host; {_ADVICE}")
        # A proxy may put our own address in place of the Host, but leaves the Origin as it is.
        origins = [f"http://{host}"] * is_own + ([self._public.origin] if self._public else [])
        if any(origin.lower() not in origins for origin in headers.getlist("origin")):
            return failure(403, f"requests from another Origin are refused; {_ADVICE}")
        if method == "POST" and headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
            return failure(415, "send JSON, with the header `Content-Type: application/json`")
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        if self._public:
            scope = {**scope, "path": self._public.own_path(scope["path"])}

        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = MutableHeaders(scope=message)
                own["content-security-policy"] = _LESSON_POLICY if scope["path"] == _LESSON_FRAME else _POLICY
                own["x-content-type-options"], own["referrer-policy"] = "nosniff", "same-origin"
                # A browser asks for the icon again whenever the address changes, which is at every click.
                own["cache-control"] = "max-age=3600" if scope["path"].endswith("/icon.svg") else "no-cache"
            await send(message)

        refusal = self._refusal(scope["method"], headers)
        body = b"" if refusal else await _body(receive, headers)
        if body is None:
            refusal = failure(413, f"the request is larger than the limit of {limits.BODY_BYTES:,} bytes")
        if refusal:
            await response(refusal, headers)(scope, receive, with_policy)
            return
        if self._public and not scope["path"]:
            # It is relative, as some proxies put their prefix before any other redirection.
            await RedirectResponse(f"./{self._public.prefix.rpartition('/')[2]}/")(scope, receive, with_policy)
            return
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, replay, with_policy)


async def _body(receive: Receive, headers: Headers) -> bytes | None:
    """None where it passes the limit, whatever length it claims."""
    if int(headers.get("content-length", "0")) > limits.BODY_BYTES:
        return None
    body = bytearray()
    while True:
        message = await receive()
        body += message.get("body", b"")
        if len(body) > limits.BODY_BYTES:
            return None
        if not message.get("more_body"):
            return bytes(body)
