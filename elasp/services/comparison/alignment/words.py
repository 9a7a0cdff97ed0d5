"""Reads a name or a label as words in one spelling. The rules are those of English, and of no field."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

_ACCENT = re.compile("[\u0300-\u036f]|['’]s\\b")
# `PCChair` has two words, and `PCs` one.
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"\d+(?:(?:st|nd|rd|th)(?![a-z]))?|\+|[^\d\s\x00-\x40\x5b-\x60\x7b-\xbf\u2000-\u206f]+")
_PREPOSITIONS = frozenset({"of", "for", "in", "on", "at", "to", "by", "from", "with"})
_STOP_WORDS = _PREPOSITIONS | {"the", "an", "and", "or", "has", "have", "is"}
NEGATIONS = frozenset({"no", "non", "not", "un", "without"})
_NUMBERS = {
    word: str(value)
    for words in (
        "one two three four five six seven eight nine ten eleven twelve",
        "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
        "i ii iii iv v vi vii viii ix x xi xii",
    )
    for value, word in enumerate(words.split(), 1)
}
# Both forms of a word need only end up alike, and not as a word.
_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=..)ies$|(?<=..)ie$", "y"),
        (r"(?<=ss|sh|ch|us)es?$|(?<=[xz])es?$", ""),
        (r"(?<=.[^sui])(?<!^new)s$", ""),
        (r"(?<=..)ae$", "a"),
        (r"(?<=..[iy])z(?=e|ing|ation|$)", "s"),
        (r"(?<=..[iy]s)e$", ""),
        (r"(?<=...)our", "or"),
        (r"(?<=..[bt])re$", "er"),
        (r"[ao]e(?=...)", "e"),
        (r"(?<=..am)me$|(?<=..log)ue$|(?<=...l)l(?=ed$|ing$|er$|ment$|$)", ""),
        (r"(?<=...en)ce$", "se"),
    )
]


class Phrase(NamedTuple):
    words: tuple[str, ...]
    # The word that says what kind of thing is named: `author` in `PaperAuthor` and in `author of a paper`.
    head: str
    # Those of the words that were written in capitals.
    capitals: tuple[str, ...]


@functools.lru_cache(maxsize=1 << 17)
def _normal(word: str) -> str:
    if word[0].isdecimal():
        return word.rstrip("stndrh").lstrip("0") or "0"
    if word in _NUMBERS:
        return _NUMBERS[word]
    for pattern, replacement in _RULES:
        word = pattern.sub(replacement, word)
    return word


def phrase_of(text: str) -> Phrase:
    written = _WORD.findall(_HUMP.sub(" ", _ACCENT.sub("", unicodedata.normalize("NFKD", text))))
    words: list[str] = []
    capitals, head, has_head = [], "", False
    for place, each in enumerate(written):
        word, is_last = each.casefold(), place == len(written) - 1
        is_short = each.isupper() and len(each) > 1 and not text.isupper()
        is_article = each == "a" or (word == "a" and place and written[place - 1].casefold() in _PREPOSITIONS)
        # At the end, such a word tells names apart, as in `CheckIn` and `vitamin A`.
        if (word in _STOP_WORDS or is_article) and not is_last and not is_short:
            has_head = has_head or (bool(head) and word in _PREPOSITIONS)
            continue
        words.append(word if is_short and len(word) < 4 and word not in _NUMBERS else _normal(word))
        capitals += [words[-1]] * each.removesuffix("s").isupper()
        if not has_head and not (head and (words[-1].isdecimal() or len(word) == 1)):
            head = words[-1]
    return Phrase(tuple(words), head, tuple(capitals))
