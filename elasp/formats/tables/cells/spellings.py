"""Finds cells that give different names, though they were probably meant to be one."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable


def spelled_twice(cells: Iterable[str], name: Callable[[str], str]) -> tuple[str, str] | None:
    """The first two that differ only in letter case, spacing, the width of characters or a last full stop."""
    first_spellings: dict[str, str] = {}
    for cell in cells:
        rough = " ".join(unicodedata.normalize("NFKC", cell).casefold().removesuffix(".").split())
        first = first_spellings.setdefault(rough, cell)
        # Short codes, such as mW and MW, often differ in nothing but case.
        if first != cell and len(rough) > 2 and name(first) != name(cell):
            return first, cell
    return None
