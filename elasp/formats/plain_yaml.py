"""Reads YAML as plain data: mappings, lists, texts and None. Tags are ignored, so no object is ever made."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from elasp.common.wording import printable
from elasp.errors import InputError

_DEEPEST = 100
# With its aliases written out, a text may have so many values for each of its characters, or else the least.
_VALUES_A_CHARACTER = 10
_LEAST_VALUES = 100_000
_NULLS = ("", "~", "null", "Null", "NULL")
# By how the faulty line starts.
_SLIPS = {"\t": "YAML must be indented with spaces, not tabs", "`": "a Markdown fence is not YAML; remove this line"}


class LinedMapping(dict[str, Any]):
    line = 0


def read_yaml(text: str, source: str) -> list[Any]:
    """The documents that are not empty. Numbers and truth values stay texts, so an id such as 007 is kept."""
    import yaml

    # Text from a web page has these, and as an indent they would become part of a key.
    text = text.replace("\xa0", " ")
    try:
        return _Builder(text, source).documents()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        cause = f"this is not valid YAML, or is cut off: {error.problem}"
        if error.context_mark and error.context_mark.line != mark.line:
            cause += f", {error.context} that starts in line {error.context_mark.line + 1}"
        faulty = "".join(text.split("\n")[mark.line : mark.line + 1])
        cause = _SLIPS.get(faulty.lstrip(" ")[:1], cause)
        raise InputError(cause, source, mark.line + 1, mark.column + 1) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise InputError(f"YAML does not allow the character U+{error.character:04X}", source, line) from None
    except (ValueError, OverflowError):
        raise InputError("this is not valid YAML: an escape names no character", source) from None


class _Builder:
    """It works from the parser's events, as PyYAML's loaders bound neither depth nor aliases."""

    def __init__(self, text: str, source: str) -> None:
        import yaml

        self._yaml, self._source = yaml, source
        self._events = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        # Each value with its size.
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size, self._limit = 0, max(_LEAST_VALUES, _VALUES_A_CHARACTER * len(text))

    def documents(self) -> list[Any]:
        values = (self._value(event, 0) for event in self._events if isinstance(event, self._yaml.NodeEvent))
        return [each for each in values if each is not None]

    def _fault(self, cause: str, event: Any) -> InputError:
        return InputError(cause, self._source, event.start_mark.line + 1)

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), self._yaml.CollectionEndEvent):
            yield event

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, self._yaml.AliasEvent):
            return self._aliased(event)
        if depth > _DEEPEST:
            raise self._fault("the YAML is nested too deeply", event)
        before = self._size
        self._size += 1
        value: Any
        if isinstance(event, self._yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
            self._size += len(event.value) // 10
        elif isinstance(event, self._yaml.SequenceStartEvent):
            value = [self._value(each, depth + 1) for each in self._children()]
        else:
            value = self._mapping(depth + 1)
            value.line = event.start_mark.line + 1
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - before
        return value

    def _aliased(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._fault(f"the alias *{event.anchor[:40]} names no value that is complete before it", event)
        value, size = self._anchors[event.anchor]
        self._size += size
        if self._size > self._limit:
            raise self._fault(f"the aliases expand to more than {self._limit:,} values, the limit for this size", event)
        return value

    def _mapping(self, depth: int) -> LinedMapping:
        mapping = LinedMapping()
        inherited: list[Any] = []
        for event in self._children():
            key, value = self._value(event, depth) or "", self._value(next(self._events), depth)
            if not isinstance(key, str):
                raise self._fault("a key must be a text", event)
            if key in mapping:
                cause = f"the key `{printable(key[:40])}` is given twice; is a `-` or a `---` missing before it?"
                raise self._fault(cause, event)
            if key == "<<":
                others = value if isinstance(value, list) else [value]
                if not all(isinstance(each, dict) for each in others):
                    raise self._fault("`<<` takes a mapping, or a list of them", event)
                inherited += others
            else:
                mapping[key] = value
        for other in inherited:
            mapping.update({key: value for key, value in other.items() if key not in mapping})
        return mapping
