"""Small pieces that messages share."""

import re
from collections.abc import Container, Iterable, Sequence

# C0 apart from tabs and line feeds, C1, and what overrides the direction of writing.
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], most: int = 5) -> str:
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def cell_text(cell: object, separator: str = ", ") -> str:
    if isinstance(cell, list):
        return separator.join(map(cell_text, cell))
    return "" if cell is None else ("yes" if cell else "no") if isinstance(cell, bool) else str(cell)


def titles_of(headings: Iterable[str], taken: Container[str]) -> dict[str, str]:
    """The title of each heading's column, beside a result's own columns."""
    return {heading: f"values.{heading}" if heading in taken else heading for heading in headings}


def printable(text: str) -> str:
    """Keeps a label from moving the cursor, recolouring the terminal or reordering a line."""
    return for_terminal(text).replace("\t", " ")


def for_terminal(text: str) -> str:
    """Like `printable`, for text that is laid out already."""
    return CONTROL.sub(" ", text)
