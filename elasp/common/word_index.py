"""Finds short texts by their words, the words' beginnings, and words with typos."""

from __future__ import annotations

import bisect
import functools
import itertools
import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from elasp.common.arrays import Flags, Floats, Ints, gather, ints, offsets

# Defined by exclusion, because \w misses the combining marks that many scripts need.
_WORD = re.compile(r"[^\x00-\x2f\x3a-\x40\x5b-\x60\x7b-\xbf\s\u2010-\u2027]+")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ACCENT = re.compile("[\u0300-\u036f]")
_MOST_WORDS = 12
_MOST_CHARACTERS = 200
# What a typed word is worth where it is a whole word, begins one, has a typo, or lies inside one.
_WHOLE, _BEGINNING, _TYPO, _INSIDE = 1.0, 0.8, 0.6, 0.45
# What a text gains by holding nothing else, and by starting with the first typed word.
_BREVITY, _SAME_START = 0.4, 0.05


def _folded(text: str) -> str:
    return text.lower() if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFKD", text.casefold()))


def _words(text: str) -> list[str]:
    return _WORD.findall(_folded(text))


class _Spellings:
    """Texts in the order of their lengths. A slip in a number gives another number, so those are left out."""

    def __init__(self, texts: list[str]) -> None:
        spelled = (place for place, text in enumerate(texts) if not text.isdigit())
        self._places = sorted(spelled, key=lambda place: len(texts[place]))
        self._texts = [texts[place] for place in self._places]

    def _first_of_length(self, length: int) -> int:
        return bisect.bisect_left(self._texts, length, key=len)

    def near(self, typed: str, typos: int) -> list[tuple[int, int]]:
        """Each as its place and its number of typos."""
        start, stop = self._first_of_length(len(typed) - typos), self._first_of_length(len(typed) + typos + 1)
        return [
            (self._places[start + place], distance) for place, distance in _near(typed, self._texts[start:stop], typos)
        ]

    def holding(self, typed: str) -> list[int]:
        start = self._first_of_length(len(typed) + 1)
        return [self._places[place] for place, text in enumerate(self._texts[start:], start) if typed in text]


def _near(typed: str, texts: list[str], typos: int) -> list[tuple[int, int]]:
    found = process.extract(typed, texts, scorer=OSA.distance, score_cutoff=typos, limit=None)
    return [(place, distance) for _, distance, place in found]


class WordIndex:
    def __init__(self, texts: Sequence[str]) -> None:
        rows = list(map(_words, texts))
        joined = list(map("".join, rows))
        self._lengths, self._whole_texts = np.maximum(ints(list(map(len, joined))), 1), _Spellings(joined)
        for row, text in zip(rows, texts, strict=True):
            if not text[1:].islower() and _HUMP.search(text):
                row += _words(_HUMP.sub(" ", text))
            if row and row[-1][0] == "0":
                row.append(row[-1].lstrip("0") or "0")
        uses = list(itertools.chain.from_iterable(rows))
        self._words = sorted(set(uses))
        self._word_lengths = ints(list(map(len, self._words)))
        place = {word: number for number, word in enumerate(self._words)}
        used = ints(list(map(place.__getitem__, uses)))
        # The texts that hold word w are `holders[starts[w] : starts[w + 1]]`.
        self._holders = np.repeat(np.arange(len(rows)), list(map(len, rows)))[np.argsort(used, kind="stable")]
        self._starts = offsets(used, len(self._words))
        self._first = ints([place[row[0]] if row else 0 for row in rows])
        self._spellings = _Spellings(self._words)
        # While someone types, all words but the last stay the same.
        self._matches = functools.lru_cache(4 * _MOST_WORDS)(self._match)

    def scores(self, typed: str, among: Flags, least_share: float) -> Floats:
        """Above 0 for each text that matches. Only where none has all the words will that share of them do."""
        typed = typed[:_MOST_CHARACTERS]
        words = list(dict.fromkeys(_words(_HUMP.sub(" ", typed))))[:_MOST_WORDS]
        total, (covered, matched) = np.zeros(len(among)), np.zeros((2, len(among)), np.int16)
        if not words or not self._words:
            return total
        for position, word in enumerate(words):
            holders, worth, as_first = self._matches(word)
            total[holders] += worth / len(words) + (_SAME_START * as_first if position == 0 else 0)
            covered[holders] += len(word)
            matched[holders] += 1
        matched *= among
        most = int(matched.max())
        if most < len(words) and (alike := self._alike("".join(_words(typed))) * among).any():
            return alike
        found = np.flatnonzero(matched >= max(most, least_share * len(words)))
        scores = np.zeros(len(among))
        scores[found] = total[found] + _BREVITY * np.minimum(covered[found] / self._lengths[found], 1)
        return scores

    def _match(self, typed: str) -> tuple[Ints, Floats, Floats]:
        """The texts that match a word, each with the worth of its best word and of its first."""
        worth = self._worth_of_words(typed)
        found = ints(np.flatnonzero(worth > 0))
        positions, owners = gather(self._starts, found)
        best = np.zeros(len(self._lengths))
        np.maximum.at(best, self._holders[positions], worth[found][owners])
        holders = ints(np.flatnonzero(best > 0))
        return holders, best[holders], worth[self._first[holders]]

    def _starting_with(self, typed: str) -> slice:
        return slice(*(bisect.bisect_left(self._words, each) for each in (typed, typed + "\U0010ffff")))

    def _worth_of_words(self, typed: str) -> Floats:
        worth, size, begun = np.zeros(len(self._words)), len(typed), self._starting_with(typed)
        is_unknown = begun.start == begun.stop
        if not typed.isdigit():
            if size >= 4 or not typed.isascii():
                worth[self._spellings.holding(typed)] = _INSIDE
            if is_unknown and size >= 5:
                # The word may have a typo and not be typed to its end yet.
                alike = self._starting_with(typed[0])
                beginnings = [word[:size] for word in self._words[alike]]
                worth[[alike.start + place for place, _ in _near(typed, beginnings, 1)]] = _INSIDE
            if size >= (3 if is_unknown else 5):
                for place, typos in self._spellings.near(typed, 2 if is_unknown and size >= 7 else 1):
                    worth[place] = _TYPO - 0.1 * (typos - 1)
        worth[begun] = np.where(self._word_lengths[begun] == size, _WHOLE, _BEGINNING)
        return worth

    def _alike(self, joined: str) -> Floats:
        """Compares whole texts, for words that were run together or torn apart."""
        scores = np.zeros(len(self._lengths))
        if not joined[-3:].isdigit():
            for place, typos in self._whole_texts.near(joined, min(len(joined) // 4, 2)):
                scores[place] = 1 / (1 + typos)
        return scores
