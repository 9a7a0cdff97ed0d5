"""Tells when the shell has split an option's value, whose further words then pass for files."""

from __future__ import annotations

import itertools
import os
import re
import shlex
from collections.abc import Sequence

_OPTIONS_WITH_CONCEPTS = ("-q", "--query", "-c", "--concept", "-a", "--axiom", "--require", "--exclude")
_OPTIONS_WITH_WORDS = (*_OPTIONS_WITH_CONCEPTS, "-i", "--individual", "--terms", "--like", "--names")
_FILE_NAME = re.compile(r".*(?:[/\\]|\.[A-Za-z][A-Za-z0-9]*$)")
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_BEFORE_A_NUMBER = frozenset(("=", "<", "<=", ">", ">=", "≤", "≥", "value", "min", "max", "exactly", "some", "and"))
_TAKEN_BY_THE_SHELL = re.compile(r'["$`\\!]')


def advice_on_quoting(arguments: Sequence[str], missing_file: str) -> str | None:
    """None unless the file is one of the words that follow such an option."""
    for place, argument in enumerate(arguments):
        option, has_value, value = argument.partition("=")
        given = [value] * bool(has_value) + list(arguments[place + 1 :])
        if option in _OPTIONS_WITH_WORDS and given:
            words = [given[0], *itertools.takewhile(_is_word, given[1:])]
            while len(words) > 1 and os.path.exists(words[-1]):
                words.pop()
            if missing_file in words[1:] and not os.path.exists(missing_file):
                return _advice(option, words)
    return None


def _is_word(argument: str) -> bool:
    return not argument.startswith("-") and not _FILE_NAME.match(argument)


def _advice(option: str, words: list[str]) -> str:
    takes_concepts = option in _OPTIONS_WITH_CONCEPTS
    mended, has_lost_sign = words[:1], False
    for before, word in itertools.pairwise(words):
        # `>= 850` writes to a file named `=`, and leaves the number behind.
        if (
            takes_concepts
            and _NUMBER.fullmatch(word)
            and before.lower() not in _BEFORE_A_NUMBER
            and os.path.isfile("=")
        ):
            mended.append("<=")
            has_lost_sign = True
        mended.append(f"'{word}'" if takes_concepts and " " in word else word)
    text = " ".join(mended)
    lines = [
        f"If it belongs to {option}, the shell has split that at its spaces. Put it in quotes:",
        f"""{option} {shlex.quote(text) if _TAKEN_BY_THE_SHELL.search(text) else f'"{text}"'}""",
    ]
    if has_lost_sign:
        lines.append("The shell also took a `<=` or `>=` to mean the file `=`, so check the sign.")
    return "".join(f"\n    {line}" for line in lines)
