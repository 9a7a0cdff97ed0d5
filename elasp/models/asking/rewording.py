"""Other ways in which people write a condition, with what the grammar has for them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from elasp.models.asking.items import QUOTED

_QUOTED = re.compile(rf"(?<![^\s=(,.\[])(?:{QUOTED})")
_IN_PLACE_OF_QUOTED = "'\ue000'"
_NUMBER = r"[-+$£€]?[0-9][\w.:-]*"
_REWORDINGS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^\s*(?:select \* from \w+ )?where\s+", ""),
        (r"\s*(?:&&?|;)\s*", ", "),
        (r"\s*\|\|?\s*", " or "),
        (r"=>", ">="),
        (r"=<", "<="),
        (r"===", "="),
        (r"[“”]", '"'),
        (r"\bin\s*\[([^\]]*)\]", r"in (\1)"),
        (r"\s*%in%\s*c\(", " in ("),
        (rf"\s+(?:is\s+)?(?:from|between)\s+({_NUMBER})\s*(?:to|-|,)\s+({_NUMBER})", r" between \1 and \2"),
        (
            r"\s*(?:=|\s)\s*([0-9]+(?:\.[0-9]+)?)\s*(?:\.\.|–|-|\sto\s)\s*([0-9]+(?:\.[0-9]+)?)(?![\w.-])",
            r" between \1 and \2",
        ),
        (r"\s+(?:is\s+)?(?:at least|min|no less than|since)\s+(?=[-$£€0-9])", " >= "),
        (r"\s+(?:is\s+)?(?:at most|max|up to|no more than|until)\s+(?=[-$£€0-9])", " <= "),
        (r"\s+(?:is\s+)?(?:over|above|after|(?:more|greater|larger|higher) than)\s+(?=[-$£€0-9])", " > "),
        (r"\s+(?:is\s+)?(?:under|below|before|(?:less|fewer|smaller|lower) than)\s+(?=[-$£€0-9])", " < "),
        (r"\s+(?:is\s+)?(?:about|around|near)\s+(?=[-$£€0-9])|\s*~=?\s*", " = "),
        (r"\s+(?:is not|isn't|not)\s+(?!in\b|\()(?=[^\s]+(?:\s*(?:,|$)|\s+(?:and|or)\s))", " != "),
        (r"\s+(?:is|equals|like)\s+", " = "),
        (r"(?<=[^\W\d]):\s+", " = "),
        (r"([<>=]\s*[0-9]+),([0-9]{1,2})(?![0-9])", r"\1.\2"),
        (r"([<>=]\s*[0-9]+)k\b", r"\g<1>000"),
    )
]
_RESTRICTING = re.compile(r"\s+(?:some|value)\s+(?![(\s])", re.IGNORECASE)
_REVERSED = re.compile(rf"(?<![^\s,(])({_NUMBER})\s*([<>])(=?)\s*([^\W\d][\w.]*)(?!\s*[<>\w.])")
# Each pattern costs a pass over the text.
_LONGEST = 2000


def reworded(text: str) -> str:
    """What stands in quotes stays as it is."""
    if len(text) > _LONGEST or _IN_PLACE_OF_QUOTED in text:
        return text
    quoted, text = iter(_QUOTED.findall(text)), _QUOTED.sub(_IN_PLACE_OF_QUOTED, text)
    for pattern, replacement in _REWORDINGS:
        text = pattern.sub(replacement, text)
    return re.sub(_IN_PLACE_OF_QUOTED, lambda _: next(quoted), text)


def rewordings(text: str) -> Iterator[str]:
    """The least changed first. None need be right."""
    if len(text) > _LONGEST:
        return
    yield from (pattern.sub(replacement, text) for pattern, replacement in _REWORDINGS)
    yield (whole := reworded(text))
    yield _REVERSED.sub(lambda found: f"{found[4]} {'<' if found[2] == '>' else '>'}{found[3]} {found[1]}", whole)
    yield from (text[: each.start()] + " = " + text[each.end() :] for each in _RESTRICTING.finditer(text))
    yield _RESTRICTING.sub(" = ", whole)
