"""How the parts of an explanation are worded, on a terminal and in a notebook alike."""

from __future__ import annotations

import re

from elasp.results import Part

# How explanations give a number: `810`, or `3,095, which is 95 over`.
_A_NUMBER = re.compile(r"^-?[0-9][0-9,./e+-]*$|, which is |^a value in ")
_MARKS = {"met": "met", "partial": "partly", "missing": "missing", "discount": "less"}
_REASONS = {"empty": "empty", "other": "differs", "far": "far off"}


def mark_of_part(part: Part) -> str:
    """At most seven characters."""
    return _REASONS[part.reason] if part.reason else _MARKS[part.status]


def remark_on_part(part: Part) -> str:
    """What matched a part of a query, in brackets. It is empty where the part says that already."""
    by, notes = part.by, []
    if part.reason:
        notes.append(
            {"empty": "the cell is empty", "other": f"it is {by}", "far": f"{by}, too far to count"}[part.reason]
        )
    elif by and not (part.status == "met" and part.concept.endswith(f" {by}")):
        notes.append(by if part.status == "discount" or _A_NUMBER.search(by) else f"by {by}")
    if part.common:
        notes.append(f"shares {', '.join(part.common)}")
    return f"({'; '.join(notes)})" if notes else ""
