"""Guesses what a line with a syntax error was meant to say."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import TypeAlias

from elasp.formats.el.slips import keyword_meant
from elasp.formats.el.typed_names import typed_name
from elasp.logic.names import Kind
from elasp.logic.printing import KEYWORDS, quoted

# What a name, as it reads without quotes, is known to be.
KindsOf: TypeAlias = Callable[[str], set[Kind]]

_TOKEN = re.compile(r"""#.*|'(?:[^'\\\n]|\\.)++'|"(?:[^"\\\n]|\\.)*+"\S*|<[^<>\s]+>|[<>=]+|[^\s(){}\[\],<>=≤≥]+|\S""")
_NUMBER = re.compile(r"[+-]?[0-9]+(?:\.[0-9]+)?")
_NAME = re.compile(r"""\w[^"]*(?<!:)|'.+'|<.+>""")
_ROLE = re.compile(r"(?<![^\s(])([^\s(]++)[ \t]++(?:some|only)\b|ObjectProperty:[ \t]*+([^\s,]+)")
_RESTRICTING = ("some", "only", "value", "min", "max", "exactly")
_OPERATORS = frozenset((*_RESTRICTING, "and", "or", "not", "that"))
_AXIOM_KEYWORDS = KEYWORDS - _OPERATORS - {"self", "inverse", "o", "thing", "nothing"}
_MOST_WORDS_IN_A_LABEL = 20
_MOST_TOKENS = 200
_MOST_CHARACTERS = 10_000


def corrections(text: str, is_axiom: bool, kinds_of: KindsOf) -> Iterator[str]:
    """The likeliest first. The caller tests which of them parse."""
    found = list(islice((each for each in _TOKEN.finditer(text) if not each[0].startswith("#")), _MOST_TOKENS + 1))
    if len(found) > _MOST_TOKENS or sum(len(each[0]) for each in found) > _MOST_CHARACTERS:
        return
    if is_axiom and len(found) > 1 and found[1][0].lower() == "annotations:":
        # Only a frame says what kind of name is annotated.
        frame = text[found[0].start() : found[-1].end()]
        is_role = Kind.ROLE in kinds_of(found[0][0])
        yield from (f"{heading}: {frame}" for heading in (["ObjectProperty"] if is_role else ["Class", "Individual"]))
        return
    guesser = _Guesser(kinds_of, is_axiom)
    tokens = guesser.with_labels_quoted(text, found)
    for head, rest in guesser.beginnings(tokens) if is_axiom else [([], tokens)]:
        for prefers_roles in (True, False):
            yield _joined(head + guesser.mended(rest, prefers_roles))


def did_you_mean(texts: list[str]) -> str:
    return "\n    did you mean " + "\n    or ".join(f"`{each}`" for each in texts[:2]) + "?" if texts else ""


def kinds_in(text: str) -> KindsOf:
    """As far as a file that does not parse can tell: the roles that it restricts or declares."""
    roles = {restricted or declared for restricted, declared in _ROLE.findall(text)}
    return lambda name: {Kind.ROLE} if name in roles else set()


def _joined(tokens: list[str]) -> str:
    spaced = (
        token if token in (")", "]", "}", ",", "[") or before in ("(", "[", "{") else f" {token}"
        for before, token in zip(["(", *tokens], tokens, strict=False)
    )
    return "".join(spaced)


class _Guesser:
    def __init__(self, kinds_of: KindsOf, is_axiom: bool) -> None:
        self._kinds_of, self._is_axiom = kinds_of, is_axiom
        self._keywords = _OPERATORS | (_AXIOM_KEYWORDS | {"o"} if is_axiom else set())

    def _is_name(self, token: str) -> bool:
        return bool(_NAME.fullmatch(token) or _NUMBER.fullmatch(token)) and token.lower() not in self._keywords

    def _kinds(self, token: str) -> set[Kind]:
        return self._kinds_of(typed_name(token, {})) if self._is_name(token) else set()

    def with_labels_quoted(self, text: str, found: list[re.Match[str]]) -> list[str]:
        """Each longest stretch that is a known label becomes one token."""
        tokens, start = [], 0
        while start < len(found):
            token, end = found[start][0], start + 1
            for last in reversed(range(start + 1, min(len(found), start + _MOST_WORDS_IN_A_LABEL))):
                words = " ".join(text[found[start].start() : found[last].end()].split())
                spellings = dict.fromkeys((words, words[0].upper() + words[1:], words.capitalize(), words.lower()))
                if label := next(filter(self._kinds_of, spellings), None):
                    token, end = quoted(label), last + 1
                    break
            tokens.append(token)
            start = end
        return tokens

    def beginnings(self, tokens: list[str]) -> Iterator[tuple[list[str], list[str]]]:
        """The axiom's subject and keyword where that is missing or mistyped, and what follows them."""
        has_keyword = any(each.lower() in _AXIOM_KEYWORDS or each.endswith(":") for each in tokens)
        if has_keyword or len(tokens) < 2 or not self._is_name(tokens[0]):
            yield [], tokens
            return
        subject, *rest = tokens
        kinds = self._kinds(subject)
        is_class = Kind.CLASS in kinds or (not kinds and subject[0].isupper() and subject.isalpha())
        keywords = ["SubClassOf", "Type"] if is_class else ["Type", "SubClassOf"]
        keywords = keywords[: 1 if kinds else 2]
        if len(rest) > 1 and rest[1].lower() not in _RESTRICTING and not self._kinds(rest[0]):
            if meant := keyword_meant(rest[0]):
                keywords = keywords[:1] if meant == "Type" else [meant]
                rest = rest[1 + (rest[1] in ("a", "an")) :]
            elif rest[0][0].islower() and rest[1][0].isupper() and all(map(self._is_name, rest)) and len(rest) > 2:
                yield [subject, rest[0]], rest[1:]
        yield from (([subject, keyword], rest) for keyword in keywords)

    def mended(self, tokens: list[str], prefers_roles: bool) -> list[str]:
        """Puts a keyword between names that stand side by side, or quotes around them."""
        mended: list[str] = []
        rest = tokens[::-1]
        while rest:
            token = rest.pop()
            is_backward = token.lower() == "inverse" and not self._kinds(token)
            if rest and self._is_name(token) and not is_backward:
                if rest[-1] in ("=", "==") and len(rest) > 1 and self._is_axiom:
                    rest[-2:] = self._equality(token, rest[-2])[::-1]
                elif link := self._link(token, rest[-1], prefers_roles):
                    rest.append(link)
                else:
                    words = [token]
                    while rest and self._is_name(rest[-1]) and not {words[-1][0], rest[-1][0]} & {"'", "<"}:
                        words.append(rest.pop())
                    token = quoted(" ".join(words)) if len(words) > 1 else token
            mended.append(token)
        return mended

    def _equality(self, name: str, value: str) -> list[str]:
        kinds = self._kinds(name)
        # A column that is a role and a data property at once has dates or an order.
        is_compared = kinds >= {Kind.ROLE, Kind.DATA_PROPERTY} or (Kind.ROLE not in kinds and value[0].isdigit())
        if _NUMBER.fullmatch(value) or value[0] == '"' or is_compared:
            return ["=", value]
        if Kind.DATA_PROPERTY in kinds:
            return ["value", quoted(typed_name(value, {}) if value[0] == "'" else value, '"')]
        return ["value" if self._kinds(value) == {Kind.INDIVIDUAL} else "some", value]

    def _link(self, name: str, following: str, prefers_roles: bool) -> str | None:
        if not (self._is_name(following) or following == "(" or following[0] == '"'):
            return None
        kinds, others = self._kinds(name), self._kinds(following)
        if Kind.CLASS in kinds and Kind.ROLE not in kinds:
            return "and" if following == "(" or others - {Kind.INDIVIDUAL} else None
        looks_like_a_role = name[0].islower() and (bool(others) or not following[0].islower())
        if not (kinds & {Kind.ROLE, Kind.DATA_PROPERTY} or (prefers_roles and not kinds and looks_like_a_role)):
            return None
        if _NUMBER.fullmatch(following) and Kind.ROLE not in kinds:
            return "="
        return "value" if following[0] == '"' or others == {Kind.INDIVIDUAL} else "some"
