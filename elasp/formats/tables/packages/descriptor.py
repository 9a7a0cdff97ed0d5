"""The objects of a descriptor, whose values are checked as they are asked for, and the files that it names."""

from __future__ import annotations

import contextlib
import difflib
import json
import posixpath
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from elasp.common.wording import listing
from elasp.errors import InputError
from elasp.formats.plain_yaml import read_yaml
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.document import TableDocument
from elasp.formats.text import decode, read_bytes

# The property that holds what the standard has no words for.
OWN = "elasp"
DESCRIPTOR = re.compile(r"datapackage\.(?:json|ya?ml)$", re.IGNORECASE)
_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://|file:", re.IGNORECASE)
_LARGEST_UNNAMED = 20 << 20
_TRUTHS = {"true": True, "false": False}


def is_package(data: bytes, source: str) -> bool:
    """By its name, or by being a JSON object that lists resources."""
    if DESCRIPTOR.search(source):
        return True
    if (
        len(data) > _LARGEST_UNNAMED
        or b'"resources"' not in (text := data.replace(b"\0", b""))
        or b"{" not in text[:99]
    ):
        return False
    with contextlib.suppress(InputError):
        resources = Entry(parse(data, source), Package(source)).entries("resources", "resource")
        return any("name" in each and ("path" in each or "data" in each) for each in resources)
    return False


def parse(data: bytes, source: str) -> Any:
    text = decode(data, source, [])
    if source.lower().endswith((".yml", ".yaml")):
        return next(iter(read_yaml(text, source)), None)
    try:
        # Numbers stay as they are written, as they do in YAML.
        value = json.loads(text, parse_float=_number, parse_int=_number, parse_constant=str)
        json.dumps(value, ensure_ascii=False).encode()
        return value
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", source, error.lineno, error.colno) from None
    except UnicodeEncodeError:
        raise InputError("a text has half of a surrogate pair", source) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", source) from None


def _number(text: str) -> str:
    return text if "e" in text.lower() else Stored(text)


class Archive(Protocol):
    names: list[str]

    def unpack(self, name: str) -> bytes: ...


@dataclass
class Package(TableDocument):
    """Stands for the descriptor, with its warnings and the files that were opened for it."""

    is_described: bool = True
    # Of the resources that state none.
    encoding: str = ""
    # The zip archive that it is in, while it is read, and its name there.
    archive: tuple[Archive, str] | None = None


class Entry:
    """`place` says where in the package it is."""

    def __init__(self, values: Any, package: Package, place: str = "") -> None:
        self.package, self.place = package, place
        if not isinstance(values, dict):
            raise self.error("expected an object in braces")
        self.values: dict[str, Any] = {key: value for key, value in values.items() if value is not None}

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def _placed(self, words: str) -> str:
        return f"in {self.place}, " * bool(self.place) + words

    def error(self, cause: str) -> InputError:
        return InputError(self._placed(cause), self.package.source)

    def warn(self, words: str) -> None:
        self.package.warnings.append(f"{self.package.place()}: {self._placed(words)}")

    def text(self, key: str, default: str = "") -> str:
        if not isinstance(value := self.values.get(key, default), str):
            raise self.error(f"`{key}` must be a text")
        return value

    def choice(self, key: str, choices: Collection[str], default: str) -> str:
        if (value := self.text(key, default)) not in (*choices, default):
            raise self.error(f"`{key}` is `{value[:40]}`, and must be one of {listing(list(choices), 20)}")
        return value

    def flag(self, key: str, default: bool) -> bool:
        value = self.values.get(key, default)
        if not isinstance(value := _TRUTHS.get(value.lower()) if isinstance(value, str) else value, bool):
            raise self.error(f"`{key}` must be true or false")
        return value

    def stated(self, key: str) -> bool | None:
        return self.flag(key, False) if key in self else None

    def items(self, key: str) -> list[Any]:
        """One may stand without its brackets."""
        value = self.values.get(key, [])
        return value if isinstance(value, list) else [value]

    def texts(self, key: str) -> tuple[str, ...]:
        """Each may be an object that has it as its `value`."""
        values = [each.get("value") if isinstance(each, dict) else each for each in self.items(key)]
        if not all(isinstance(each, str) for each in values):
            raise self.error(f"`{key}` must be a list of texts")
        return tuple(map(str, values))

    def numbers(self, key: str) -> tuple[int, ...]:
        if not all(re.fullmatch(r"[1-9][0-9]{0,8}", str(each)) for each in self.items(key)):
            raise self.error(f"`{key}` takes whole numbers, which count from 1")
        return tuple(map(int, self.items(key)))

    def _within(self, words: str) -> str:
        return words + f" of {self.place}" * bool(self.place)

    def entry(self, key: str) -> Entry:
        """It may be in a file of its own."""
        value = self.values.get(key, {})
        if isinstance(value, str) and key in ("schema", "dialect"):
            source, data = self.file(value)
            value = parse(data, source)
        if not isinstance(value, dict):
            raise self.error(f"`{key}` must be an object in braces")
        return Entry(value, self.package, self.place)

    def entries(self, key: str, noun: str) -> list[Entry]:
        def called(number: int, value: Any) -> str:
            name = value.get("name") if isinstance(value, dict) else None
            return f"the {noun} `{name[:40]}`" if name and isinstance(name, str) else f"{noun} {number}"

        numbered = enumerate(self.items(key), 1)
        return [Entry(each, self.package, self._within(called(number, each))) for number, each in numbered]

    def own(self, keys: Collection[str]) -> Entry:
        own = self.entry(OWN)
        for key in sorted(own.values.keys() - set(keys)):
            raise self.error(f"`{OWN}` has no setting `{key[:40]}`, only {listing(list(keys), 20)}")
        return own

    def note_others(self, known: Collection[str], is_closed: bool = False) -> None:
        """An open entry may have any other property, so only one that looks misspelt is reported."""
        for key in sorted(self.values.keys() - set(known)):
            if near := difflib.get_close_matches(key, known, 1, 0.85):
                self.warn(f"`{key}` was ignored; did you mean `{near[0]}`?")
            elif is_closed:
                self.warn(f"`{key[:40]}` is not supported, and was ignored")

    def file(self, path: str) -> tuple[str, bytes]:
        """Its name for messages, and its content."""
        if _URL.match(path):
            raise self.error(f"`{path[:80]}` is a URL; download the file into the package's folder, and give its path")
        folder = Path(self.package.source).parent
        if self.package.archive:
            archive, descriptor = self.package.archive
            if (name := posixpath.join(posixpath.dirname(descriptor), posixpath.normpath(path))) not in archive.names:
                raise self.error(f"there is no file `{path[:80]}` in the package's folder")
            return str(folder / path), archive.unpack(name)
        try:
            is_inside = not Path(path).is_absolute() and (folder / path).resolve().is_relative_to(folder.resolve())
            is_file = is_inside and (folder / path).is_file()
        except (OSError, ValueError, RuntimeError):
            is_inside, is_file = True, False
        if not is_inside:
            raise self.error(f"the path `{path[:80]}` must be relative, and stay inside the package's folder")
        if not is_file:
            raise self.error(f"there is no file `{path[:80]}`")
        self.package.dependencies.append(str((folder / path).absolute()))
        return str(folder / path), read_bytes(folder / path)
