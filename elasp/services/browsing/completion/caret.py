"""Finds where the caret stands in unfinished text: in which part, inside which brackets, and after which column."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from elasp.models.asking.schema import loosely
from elasp.services.browsing.facets import Facet, heading_of
from elasp.services.browsing.scopes import Link, Scope

# A quote opens only at a word's start, and may be still open.
_QUOTED = re.compile(r"""(?<![^\s=(,.<>])(?:'(?:[^\\\n']|\\.?|'(?=\w))*+'?|"(?:[^\\\n"]|\\.?)*+"?)""")
_MARK = re.compile(r"[()\n]|,(?![0-9]{3}(?![0-9]))|(?<![0-9]),")
_STEP = re.compile(r"(inverse\s+)?([^\s.]+)(?:\.|\s+some(?:\s+|\Z))", re.IGNORECASE)
_SIGN = re.compile(
    r"\s*([<>=!]=|<>|[<>=≤≥≠])\s*|\s+(some|value|between\s+\S+\s+and|between|is not|is|over|under|above|below"
    r"|at least|at most|after|before|(?:more|less) than)\s+",
    re.IGNORECASE,
)
_LIST = re.compile(r"\s+(?:not\s+)?in\s*\Z", re.IGNORECASE)
_CONNECTIVE = re.compile(r"(?<!\S)(?:no|not|without|or|and|with|but)\s+", re.IGNORECASE)
_OR = re.compile(r"\sor\s+\Z", re.IGNORECASE)
_ESCAPE = re.compile(r"\\(.)")
_MOST_WORDS, _MOST_LINKS = 10, 6


@dataclass(frozen=True)
class Place:
    """One way to take the text before the caret. What is offered replaces it from `start` on."""

    scope: Scope
    start: int
    typed: str
    # Where the condition begins that it belongs to.
    opening: int
    # The column whose value is wanted, and what stands between them. With no sign, one is yet to be typed.
    facet: Facet | None = None
    sign: str = ""
    # The condition before an `or`.
    alternative: Place | None = None
    # Whether it follows a word such as `no` or `or`.
    is_joined: bool = False


def unquoted(text: str) -> str:
    text = text.strip()
    if text[:1] not in ("'", '"'):
        return text
    return _ESCAPE.sub(r"\1", text[1:-1] if len(text) > 1 and text[-1] == text[0] else text[1:])


def _masked(text: str) -> str:
    """With each quoted text as one word of the same length."""
    return _QUOTED.sub(lambda found: "_" * len(found[0]), text)


class Caret:
    def __init__(self, scope: Scope, text: str, caret: int) -> None:
        self._text, self._mask, self._caret = text, _masked(text[:caret]), caret
        # For each level of brackets, where its current condition begins. The first is the part's.
        self._starts, self._brackets = [0], list[int]()
        for mark in _MARK.finditer(self._mask):
            if mark[0] == "(":
                self._brackets.append(mark.start())
                self._starts.append(mark.end())
            elif mark[0] == ")":
                del self._brackets[-1:], self._starts[max(1, len(self._starts) - 1) :]
            else:
                self._starts[-1] = mark.end()
        self._root, self.part_start = scope, self._starts[0]
        self.end = self._end()
        rest = _masked(text)[self.end :]
        self.closing = ")" * len(self._brackets)
        self.missing = self.closing[max(0, rest.count(")") - rest.count("(")) :]

    def _end(self) -> int:
        """Of the word or the quoted text that the caret is in."""
        text, caret = self._text, self._caret
        for found in _QUOTED.finditer(text):
            if found.start() < caret < found.end() and found[0][-1] == found[0][0]:
                return found.end()
        rest = re.match(r"[\w-]*", text[caret:])
        return caret + len(rest[0]) if rest else caret

    def places(self) -> Iterator[Place]:
        """The likeliest first."""
        scope = self._root
        for start, bracket in zip(self._starts, self._brackets, strict=False):
            if listing := _LIST.search(self._mask, start, bracket):
                yield from self._in_list(scope, start, listing.start())
                return
            steps = (self._follow(scope, each, bracket) for each in self._word_starts(start, bracket))
            scope = next((reached for reached, end in steps if end == bracket), scope)
        yield from self._in_condition(scope, self._starts[-1], self._caret)

    def _in_list(self, scope: Scope, start: int, end: int) -> Iterator[Place]:
        typed = self._text[self._starts[-1] : self._caret].lstrip()
        for opening in self._word_starts(start, end):
            reached, rest = self._follow(scope, opening, end)
            if facet := self._facet(reached, rest, end):
                yield Place(reached, self._caret - len(typed), unquoted(typed), opening, facet, "in")

    def _word_starts(self, start: int, end: int) -> list[int]:
        return [start + each.start() for each in re.finditer(r"\S+", self._mask[start:end])][-_MOST_WORDS:]

    def _in_condition(self, scope: Scope, start: int, end: int) -> Iterator[Place]:
        openings = self._word_starts(start, end)
        connectives = {each.start(): each.end() for each in _CONNECTIVE.finditer(self._mask[:end], start)}
        is_fresh = not openings or end in connectives.values()
        # A label may begin with `no`, but that is the rarer case.
        openings.sort(key=connectives.__contains__)
        for opening in openings:
            reached, rest = self._follow(scope, opening, end)
            places = [*self._after_column(reached, opening, rest, end)]
            if not any(sign[1] for sign in _SIGN.finditer(self._mask, rest, end)):
                places.append(Place(reached, rest, unquoted(self._text[rest:end]), opening))
            for place in places:
                if not is_fresh or (place.facet and place.sign and not place.typed):
                    yield self._with_alternative(scope, start, place)
        if is_fresh:
            yield self._with_alternative(scope, start, Place(scope, end, "", end, is_joined=bool(openings)))

    def _with_alternative(self, scope: Scope, start: int, place: Place) -> Place:
        word = _OR.search(self._mask, start, place.start)
        if word is None or place.facet:
            return place
        starts = (each.end() for each in _CONNECTIVE.finditer(self._mask[: word.start()], start))
        before = list(self._in_condition(scope, max(starts, default=start), word.start()))
        return replace(place, alternative=next((each for each in before if each.facet), next(iter(before), None)))

    def _after_column(self, scope: Scope, opening: int, start: int, end: int) -> Iterator[Place]:
        sign = _SIGN.search(self._mask, start, end)
        if sign and (facet := self._facet(scope, start, sign.start())):
            typed = unquoted(self._text[sign.end() : end])
            yield Place(scope, sign.end(), typed, opening, facet, (sign[1] or sign[2]).lower())
        elif not sign:
            for gap in reversed(list(re.compile(r"\s+").finditer(self._mask, start, end))):
                if facet := self._facet(scope, start, gap.start()):
                    yield Place(scope, gap.end(), unquoted(self._text[gap.end() : end]), opening, facet)

    def _facet(self, scope: Scope, start: int, end: int) -> Facet | None:
        name = unquoted(self._text[start:end])
        return scope.facet(name) if name else None

    def _follow(self, scope: Scope, start: int, end: int) -> tuple[Scope, int]:
        """Over the links that the text begins with."""
        while len(scope.links) < _MOST_LINKS and (step := _STEP.match(self._mask, start, end)):
            link = _link(scope, unquoted(self._text[step.start(2) : step.end(2)]), bool(step[1]))
            if link is None:
                break
            scope, start = scope.after(link), step.end()
        return scope, start


def _link(scope: Scope, name: str, is_inverse: bool) -> Link | None:
    if is_inverse:
        return next((each for each in scope.backward if loosely(heading_of(each.column)) == loosely(name)), None)
    if facet := name and scope.facet(name):
        return scope.forward.get(facet.heading)
    links = (*scope.backward, *scope.forward.values())
    return next((each for each in links if each.table and loosely(each.table) == loosely(name)), None)
