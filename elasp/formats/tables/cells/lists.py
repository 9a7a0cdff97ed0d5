"""Cells that hold several values."""

from __future__ import annotations

import json
import re

# In place of a separator: the cells are lists as Python or JSON writes them.
LITERALS = "[]"

_ITEM = r"""u?'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|-?[0-9][0-9.eE+-]*+|[Tt]rue|[Ff]alse|None|null|nan"""
# numpy leaves the commas out.
_LITERAL = re.compile(rf"\[\s*+(?:(?:{_ITEM})\s*+,?\s*+)*+\]")
_ITEMS = re.compile(_ITEM)
# `Balcony (south, large)` is one value.
_PIECES = {mark: re.compile(rf"(?:\([^()]*+\)|[^{mark}])++") for mark in ",;"}


def is_literal(cell: str) -> bool:
    return _LITERAL.fullmatch(cell) is not None


def parts_of(cell: str, separator: str) -> list[str]:
    if separator == LITERALS:
        return [_item(each).strip() for each in _ITEMS.findall(cell)] or [""] if is_literal(cell) else [cell]
    if not separator or separator not in cell:
        return [cell]
    pieces = _PIECES[separator].findall(cell) if separator in _PIECES and "(" in cell else cell.split(separator)
    return list(map(str.strip, pieces))


def _item(written: str) -> str:
    if written[-1] not in "'\"":
        return "" if written in ("None", "null", "nan") else written
    text = written.removeprefix("u")[1:-1]
    if "\\" not in text:
        return text
    # Python has two escapes that JSON lacks.
    text = re.sub(r'\\.|"', lambda found: {"\\'": "'", "\\x": "\\u00", '"': '\\"'}.get(found[0], found[0]), text)
    try:
        return str(json.loads(f'"{text}"', strict=False)).encode(errors="replace").decode().replace("\0", "")
    except ValueError:
        return written


def in_words(separator: str) -> str:
    return {LITERALS: "as a list in brackets", "\n": "at line breaks", " ": "at spaces"}.get(
        separator, f"at `{separator}`"
    )
