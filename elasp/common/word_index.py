"""Finds short texts by their words, the words' beginnings, and words with typos."""

from __future__ import annotations

import bisect
import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np
from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from elasp.common.arrays import Flags, Floats, gather, ints, offsets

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


class WordIndex:
    def __init__(self, texts: Sequence[str]) -> None:
        rows = list(map(_words, texts))
        self._joined = list(map("".join, rows))
        self._lengths = np.maximum(ints(list(map(len, self._joined))), 1)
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
        # A slip in a number gives another number, so numbers have no typos.
        self._spelled = [word for word in self._words if not word.isdigit()]
        self._spelled_places = ints(list(map(place.__getitem__, self._spelled)))

    def scores(self, typed: str, among: Flags, least_share: float) -> Floats:
        """Above 0 for each text that matches. Only where none has all the words will that share of them do."""
        typed = typed[:_MOST_CHARACTERS]
        words = list(dict.fromkeys(_words(_HUMP.sub(" ", typed))))[:_MOST_WORDS]
        total, covered, matched = np.zeros((3, len(among)))
        if not words or not self._words:
            return np.zeros(len(among))
        for position, word in enumerate(words):
            worth = self._worth_of_words(word)
            found = ints(np.flatnonzero(worth))
            positions, owners = gather(self._starts, found)
            best = np.zeros(len(among))
            np.maximum.at(best, self._holders[positions], worth[found][owners])
            total += best / len(words) + (_SAME_START * worth[self._first] if position == 0 else 0)
            covered += (best > 0) * len(word)
            matched += best > 0
        matched *= among
        total += _BREVITY * np.minimum(covered / self._lengths, 1)
        if matched.max() < len(words) and (alike := self._alike("".join(_words(typed))) * among).any():
            return alike
        return np.where(matched >= max(matched.max(), least_share * len(words)), total, 0.0)

    def _worth_of_words(self, typed: str) -> Floats:
        worth = np.zeros(len(self._words))
        start, stop = (bisect.bisect_left(self._words, each) for each in (typed, typed + "\U0010ffff"))
        if not typed.isdigit():
            for place, value in self._near_words(typed, start == stop):
                worth[self._spelled_places[place]] = max(value, worth[self._spelled_places[place]])
        worth[start:stop] = np.where(self._word_lengths[start:stop] == len(typed), _WHOLE, _BEGINNING)
        return worth

    def _near_words(self, typed: str, is_unknown: bool) -> Iterator[tuple[int, float]]:
        size = len(typed)
        if size >= 4 or not typed.isascii():
            yield from ((place, _INSIDE) for place, word in enumerate(self._spelled) if typed in word)
        if size < (3 if is_unknown else 5):
            return
        options = [(self._spelled, _TYPO, 2 if is_unknown and size >= 7 else 1)]
        if is_unknown and size >= 5:
            # The word may not be typed to its end yet.
            options.append(([word[:size] for word in self._spelled], _INSIDE, 1))
        for words, value, typos in options:
            for _, distance, place in process.extract(
                typed, words, scorer=OSA.distance, score_cutoff=typos, limit=None
            ):
                yield place, value - 0.1 * (distance - 1)

    def _alike(self, joined: str) -> Floats:
        """Compares whole texts, for words that were run together or torn apart."""
        scores = np.zeros(len(self._joined))
        if not joined[-3:].isdigit():
            for _, ratio, place in process.extract(joined, self._joined, scorer=fuzz.ratio, score_cutoff=80, limit=200):
                scores[place] = ratio / 100
        return scores
