"""Reads the XML catalog in which Protégé notes the file that holds each import."""

from __future__ import annotations

import re
from pathlib import Path, PurePath, PureWindowsPath
from typing import TypeVar
from urllib.parse import unquote, urljoin, urlsplit

from elasp.formats.owl.xml import XmlParser
from elasp.formats.text import read_text

_AnyPath = TypeVar("_AnyPath", bound=PurePath)
_DRIVE = re.compile(r"/*([A-Za-z])[:|](?=/)")


def read_catalog(catalog: Path) -> dict[str, Path]:
    locations: dict[str, Path] = {}
    bases: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        bases.append(attributes.get("xml:base", ""))
        is_entry = tag.rpartition(":")[2] == "uri" and {"name", "uri"} <= attributes.keys()
        if is_entry and (path := local_path(catalog, *bases, attributes["uri"])):
            locations.setdefault(attributes["name"], path)

    XmlParser(str(catalog)).parse(read_text(catalog), start, lambda _: bases.pop(), lambda _: None)
    return locations


def local_path(catalog: _AnyPath, *references: str) -> _AnyPath | None:
    """Where the references lead, each read against the one before. None for any host but the catalog's own."""
    address = catalog.as_uri()
    try:
        home = urlsplit(address).netloc.lower()
        for reference in references:
            # People write Windows paths here, and share the catalog with other systems.
            slashed = reference.replace("\\", "/")
            address = urljoin(address, f"file:///{slashed}" if _DRIVE.match(slashed) else slashed)
        target = urlsplit(address)
    except ValueError:
        return None
    host, path = target.netloc.lower(), unquote(target.path).replace("\\", "/")
    if _DRIVE.match(host + "/"):
        host, path = "", f"/{target.netloc}{path}"
    if path.startswith("//"):  # Java's way to name a host
        host, slash, rest = path.lstrip("/").partition("/")
        host, path = host.lower(), slash + rest
    if target.scheme != "file" or host not in ("", "localhost", home) or "\0" in path:
        return None
    if isinstance(catalog, PureWindowsPath) and (drive := _DRIVE.match(path)):
        return type(catalog)(f"{drive[1]}:{path[drive.end() :]}")
    return type(catalog)(f"//{host}{path}" if home and host == home else path)
