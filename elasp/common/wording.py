"""Small pieces that messages share."""

import re
from collections.abc import Sequence

# C0 apart from tabs and line feeds, C1, and what overrides the direction of writing.
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# How explanations give a value: `810`, `05:30:00`, `2h`, or `3,095, which is 95 over`.
_A_NUMBER = re.compile(r"^-?[0-9][0-9,./e:TZ+-]*$|^-?(?:[0-9.]+(?:d|h|min|s))+$|, which is |^a value (?:in |[<>])")


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], most: int = 5) -> str:
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def remark_on_part(concept: str, status: str, by: str | None, common: Sequence[str]) -> str:
    """What matched a part of a query, in brackets. It is empty where the part says that already."""
    notes = []
    if by and not (status == "met" and concept.endswith(f" {by}")):
        notes.append(by if status == "discount" or _A_NUMBER.search(by) else f"by {by}")
    if common:
        notes.append(f"shares {', '.join(common)}")
    return f"({'; '.join(notes)})" if notes else ""


def printable(text: str) -> str:
    """Keeps a label from moving the cursor, recolouring the terminal or reordering a line."""
    return for_terminal(text).replace("\t", " ")


def for_terminal(text: str) -> str:
    """Like `printable`, for text that is laid out already."""
    return CONTROL.sub(" ", text)
