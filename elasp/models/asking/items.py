"""Cuts a list of terms at its commas, and takes the weight off an item."""

from __future__ import annotations

import functools
import re

QUOTED = r"""'(?:[^\\\n']|\\.|'(?=\w))*+'|"(?:[^\\\n"]|\\.)*+\""""
# A quote opens only at a word's start, as labels such as 5'-nucleotidase hold one.
_OPENED = rf"(?<![^\s=(,])(?:{QUOTED})|(?<=\.)(?:{QUOTED})(?=\s*[<>=!.]|\s+(?:between|in|some)\b)"
# `'body style' = 'pick up'` starts and ends with a quote, and yet is no name.
_GOES_ON = rf"""(?:{QUOTED})(?:\s*[<>=!≤≥≠.]|[^\S\n]+(?!,)[^\n]*?[\s=(]['"])"""
_WHOLE_NAME = r"""(?:'((?:[^\\\n]|\\.)*?)'|"((?:[^\\\n]|\\.)*?)"|(<[^<>\s]*>))[^\S\n]*+"""
_GROUPED_BOUND = r"(?:[<>=≤≥]|\bbetween\s|\band\s)[ $£€]*[1-9][0-9]{0,2}(?:,[0-9]{3})++(?![0-9])"
_DEEPEST = 8
_IN_PARENTHESES = functools.reduce(lambda inner, _: rf"\((?:{_OPENED}|[^()\n]|{inner})*+\)", range(_DEEPEST), "(?!)")
_IN_BRACKETS = rf"{_IN_PARENTHESES}|\[[^\[\]\n]*+\]"
_WORDS = rf"((?:{_OPENED}|{_GROUPED_BOUND}|{_IN_BRACKETS}|[^,\n])*+)"
# Patterns with parentheses take long to compile, so that is left to their first use.
_ITEM = rf"\s*+(?:(?!{_GOES_ON}){_WHOLE_NAME}|{_WORDS})(?:[,\n]|\Z)"
_UP_TO_OR = rf"((?:{_OPENED}|{_IN_BRACKETS}|(?! or ).)++)(?: or |\Z)"
_ESCAPE = re.compile(r"""\\(['"\\])""")
_WEIGHT = re.compile(r"(.*)\^\s*+((?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,2})?)")
LIGHTEST, HEAVIEST = 1e-9, 1e9


def terms_in(text: str) -> list[str]:
    """A name loses the quotes around it."""
    return [_ESCAPE.sub(r"\1", "".join(groups[:2])) + "".join(groups[2:]) for groups in re.findall(_ITEM, text)]


def items_in(text: str) -> list[str]:
    """As they were typed."""
    return list(filter(None, (each[0].removesuffix(",").strip() for each in re.finditer(_ITEM, text))))


def alternatives_in(item: str) -> list[str]:
    return re.findall(_UP_TO_OR, item)


def enclosed(item: str) -> str | None:
    """What stands between parentheses that hold all of it."""
    return item[1:-1].strip() or None if re.fullmatch(_IN_PARENTHESES, item) else None


def weighted(item: str) -> tuple[str, float] | None:
    """The two parts of `(small head)^2`."""
    found = _WEIGHT.fullmatch(item)
    if found and (inner := enclosed(found[1].rstrip())) and LIGHTEST <= float(found[2]) <= HEAVIEST:
        return inner, float(found[2])
    return None
