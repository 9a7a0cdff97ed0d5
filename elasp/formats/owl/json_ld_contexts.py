"""Puts into JSON-LD the contexts that it only refers to. They come from local files, and never from the network."""

from __future__ import annotations

import functools
import itertools
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urljoin
from xml.sax.saxutils import quoteattr

from elasp.errors import InputError
from elasp.formats.owl.catalog import local_path, read_catalog
from elasp.formats.owl.context import CATALOG, OwlDocument
from elasp.formats.text import line_at, read_text

# pyoxigraph's time grows with the square of the depth.
_MAX_DEPTH = 1_000
_MAX_CONTEXTS = 50
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"')
_BRACKET = re.compile(r"[\[\]{}]")
_CONTEXT_KEY = re.compile(r'(?<!\\)"@context"\s*:\s*')


def checked_json(text: str, source: str) -> Any:
    steps = (1 if bracket in "[{" else -1 for bracket in _BRACKET.findall(_STRING.sub("", text)))
    try:
        if max(itertools.accumulate(steps), default=0) <= _MAX_DEPTH:
            return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is broken or cut off: {error.msg}", source, error.lineno, error.colno) from None
    except RecursionError:
        pass
    raise InputError("the JSON is nested too deeply", source)


def with_contexts(text: str, document: OwlDocument) -> str:
    """For well-formed JSON. Everything stays on its line."""
    contexts, decoder = _Contexts(document), json.JSONDecoder(parse_int=float)
    found: list[tuple[int, int, Any]] = []
    end = 0
    while key := _CONTEXT_KEY.search(text, end):
        written, end = decoder.raw_decode(text, key.end())
        try:
            whole = contexts.resolved(written)
        except _ContextError as error:
            raise InputError(str(error), document.source, line_at(text, key.start())) from None
        if contexts.uses:
            found.append((key.end(), end, whole))
    if not found:
        return text
    contexts.keep_only(text)
    parts, end = [], 0
    for start, stop, whole in found:
        parts += [text[end:start], json.dumps(whole), "\n" * text.count("\n", start, stop)]
        end = stop
    return "".join([*parts, text[end:]])


class _ContextError(Exception):
    """Holds the cause."""


class _Contexts:
    def __init__(self, document: OwlDocument) -> None:
        self._document = document
        self._path = Path(document.source).absolute()
        # Each loaded context with how many it took, itself included.
        self._loaded: dict[str, tuple[list[Any], int]] = {}
        # How many the context in hand has taken.
        self.uses = 0

    def resolved(self, context: Any) -> Any:
        self.uses = 0
        return _joined(self._resolved(context, self._path.as_uri()))

    def _resolved(self, context: Any, base: str) -> list[Any]:
        parts: list[Any] = []
        for each in context if isinstance(context, list) else [context]:
            if isinstance(each, str):
                parts += self._load(each, base)
            else:
                parts.append(self._definitions(each, base) if isinstance(each, dict) else each)
        return parts

    def _definitions(self, context: dict[str, Any], base: str) -> dict[str, Any]:
        definitions: dict[str, Any] = {}
        if isinstance(reference := context.get("@import"), str):
            imported = self._load(reference, base)
            if len(imported) != 1 or not isinstance(imported[0], dict):
                raise _ContextError(f"the context {reference} cannot be imported, as it is not one object")
            context = {term: value for term, value in context.items() if term != "@import"}
            definitions |= imported[0]
        for term, value in context.items():
            definitions[term] = value
            if isinstance(value, dict) and "@context" in value:
                definitions[term] = value | {"@context": _joined(self._resolved(value["@context"], base))}
        return definitions

    def _load(self, reference: str, base: str) -> list[Any]:
        try:
            address = urljoin(base, reference)
        except ValueError:
            address = reference
        before = self.uses
        self.uses += self._loaded[address][1] if address in self._loaded else 1
        if self.uses > _MAX_CONTEXTS:
            raise _ContextError(f"the context {reference} includes itself, or is one of more than {_MAX_CONTEXTS}")
        if address not in self._loaded:
            path = self._file(reference, address)
            content = checked_json(read_text(path, self._document.warnings), str(path))
            if not isinstance(content, dict) or "@context" not in content:
                raise InputError(f"this should hold the context {reference}, but has no `@context`", str(path))
            # A context from elsewhere cannot set the document's base.
            parts = [
                {term: value for term, value in each.items() if term != "@base"} if isinstance(each, dict) else each
                for each in self._resolved(content["@context"], address)
            ]
            self._loaded[address] = parts, self.uses - before
        return self._loaded[address][0]

    @functools.cached_property
    def _catalog(self) -> dict[str, Path]:
        catalog = self._path.with_name(CATALOG)
        self._document.dependencies.append(str(catalog))
        entries = read_catalog(catalog) if catalog.is_file() else {}
        return {name.rstrip("/"): path for name, path in entries.items()}

    def _file(self, reference: str, address: str) -> Path:
        listed = self._catalog.get(address.rstrip("/")) or self._catalog.get(reference.rstrip("/"))
        path = listed or local_path(self._path, address)
        if path is None:
            raise _ContextError(
                f"the context {address} is needed, and elasp never uses the network. Save it as context.jsonld "
                f"beside this file, and list it there in {CATALOG}: "
                f'<catalog><uri name={quoteattr(address)} uri="context.jsonld"/></catalog>'
            )
        if not path.is_file():
            raise _ContextError(f"the context {reference} is needed, and there is no file {path}")
        self._document.dependencies.append(str(path))
        return path

    def keep_only(self, text: str) -> None:
        """Drops the terms that the text cannot need. Each of its nodes may name a context with thousands."""
        loaded = [each for parts, _ in self._loaded.values() for each in parts if isinstance(each, dict)]
        words = {json.loads(each) for each in set(_STRING.findall(text))}
        words.update(word for each in loaded for value in each.values() for word in _words(value))
        words |= {word.partition(":")[0] for word in words}
        for context in loaded:
            for term in [each for each in context if each not in words and not each.startswith("@")]:
                del context[term]


def _joined(parts: list[Any]) -> Any:
    """`@propagate` counts only in a context that is one object."""
    return parts[0] if len(parts) == 1 else parts


def _words(value: Any) -> Iterator[str]:
    return map(json.loads, _STRING.findall(json.dumps(value)))
