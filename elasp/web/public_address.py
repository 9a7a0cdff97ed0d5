"""The address at which a proxy offers the server to browsers."""

from __future__ import annotations

import ipaddress
import re
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

import elasp

_USUAL_PORTS = {"http": 80, "https": 443}
_HOST_NAME = re.compile(r"[\w-]+(\.[\w-]+)*\.?")
# A prefix such as /api is also the start of our own paths, so it is only taken off what would then be one of them.
_OWN_PATH = re.compile(r"/(playground/?|api/.+|page/.+)?")
_RELATIVE_LINK = re.compile(r'(?<=\s)(href|src)="(?![#/]|\w+:)')


class PublicAddress(NamedTuple):
    scheme: str
    # As a browser writes it: in lower case and ASCII, with brackets around an IPv6 address.
    name: str
    port: int
    # Escaped, and with no slash at its end.
    prefix: str

    @classmethod
    def read(cls, text: str) -> PublicAddress:
        def refusal(cause: str) -> elasp.ParameterError:
            return elasp.ParameterError(
                f"the public address {cause}; write it like https://hub.example.org/user/ann/proxy/8765/"
            )

        try:
            parts = urlsplit(text.strip())
            name, port = (parts.hostname or "").encode("idna").decode(), parts.port
            name = f"[{ipaddress.IPv6Address(name)}]" if "[" in parts.netloc else name
            prefix = quote(parts.path.rstrip("/"), safe="/%@:+,=")
        except ValueError:
            raise refusal("has no valid host, port or path") from None
        if parts.scheme not in _USUAL_PORTS:
            raise refusal("must start with https:// or http://")
        if "@" in parts.netloc or parts.query or parts.fragment:
            raise refusal("cannot have a login, or a part after ? or #")
        if port == 0 or not (name.startswith("[") or _HOST_NAME.fullmatch(name)):
            raise refusal("has no valid host or port")
        if {"", ".", ".."} & set(unquote(prefix).split("/")[1:]):
            raise refusal("cannot have //, . or .. in its path")
        return cls(parts.scheme, name, port or _USUAL_PORTS[parts.scheme], prefix)

    def __str__(self) -> str:
        return f"{self.origin}{self.prefix}/"

    @property
    def origin(self) -> str:
        return f"{self.scheme}://{self.name}" + f":{self.port}" * (self.port != _USUAL_PORTS[self.scheme])

    @property
    def hosts(self) -> tuple[str, str]:
        """Some proxies pass the name on without its port."""
        return self.name, f"{self.name}:{self.port}"

    def own_path(self, path: str) -> str:
        """Without the prefix, which the proxy may have taken off already. It is empty for the bare prefix."""
        rest = path.removeprefix(unquote(self.prefix))
        return rest if not rest or _OWN_PATH.fullmatch(rest) else path

    def anchored(self, page: str) -> str:
        """With the prefix before its links, as a proxy that strips it hides whether the address ended in a slash."""
        return _RELATIVE_LINK.sub(lambda link: f"{link[0]}{self.prefix}/", page)
