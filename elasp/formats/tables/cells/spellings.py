"""Finds cells that give different names, though they were probably meant to be one."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

_MOST_COMPARISONS = 5_000_000
_SHOWN = 40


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


def where_different(one: str, other: str) -> tuple[str, str]:
    """A short stretch of each, around the first place in which they differ."""
    place = next(at for at in range(len(one) + 1) if one[at : at + 1] != other[at : at + 1])
    start = 0 if place < _SHOWN else place - _SHOWN // 2

    def stretch(text: str) -> str:
        shown = text[start : start + _SHOWN].replace("\n", "\\n").replace("\t", "\\t")
        return "..." * bool(start) + shown + "..." * (len(text) > start + _SHOWN)

    return stretch(one), stretch(other)


def near_misses(names: Collection[str], words: set[str], rows: Mapping[str, int]) -> Iterator[str]:
    """The names that are one of the casefolded words but for their case or one slip. `rows` counts each name's uses."""
    if not words:
        return
    yield from (name for name in names if name.casefold() in words)
    if len(names) * len(words) > _MOST_COMPARISONS:
        return
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    choices, uses = sorted(words), {name.casefold(): number for name, number in rows.items()}
    for name in names:
        if len(word := name.casefold()) < 5 or any(map(str.isdigit, word)):
            continue
        for near, _, _ in process.extract(word, choices, scorer=OSA.distance, score_cutoff=1):
            # One other letter often makes another word, as in Iceland and Ireland. A slip is the rarer of the two.
            if len(near) != len(word) or sorted(near) == sorted(word) or rows.get(name, 0) < uses.get(near, 0):
                yield name
