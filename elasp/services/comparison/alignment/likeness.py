"""How alike the names of two ontologies are. An index of words finds the pairs that are worth comparing."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from elasp.logic.names import local_name
from elasp.logic.ontology import Scope
from elasp.logic.vocabulary import Vocabulary
from elasp.services.comparison.alignment.variants import Variant, compounds, contractions, variants
from elasp.services.comparison.alignment.words import NEGATIONS, Phrase, phrase_of

LEAST_LIKENESS = 0.3
_TRUST = {Scope.EXACT: 0.95, Scope.RELATED: 0.9, Scope.BROAD: 0.7, Scope.NARROW: 0.7}
# What a word counts for beside its variant, and what a likeness keeps in each of these cases.
_VARIANT = 0.9
_OTHER_ORDER = 0.9
_OTHER_HEAD = 0.7
_BOTH_DIFFER = 0.7
_ABBREVIATED = 0.9
_ONLY_INITIALS = 0.7
_CANDIDATES = 10
# Beyond a text's rarest word, the index is asked for only so many texts.
_MOST_LOOKED_UP = 5000
_MOST_WORDS = 50


class Name(NamedTuple):
    node: int
    text: str
    # `name`, `label` or `synonym`.
    source: str
    trust: float
    phrase: Phrase


class Likeness(NamedTuple):
    degree: float
    first: Name
    second: Name
    how: str

    def __str__(self) -> str:
        return f"{self.first.source} '{self.first.text}' {self.how} {self.second.source} '{self.second.text}'"


def names_of(vocabulary: Vocabulary, nodes: Iterable[int], match: Sequence[str]) -> list[Name]:
    """Synonyms count as labels. A name with digits is a mere code where there is a label."""
    texts: dict[int, list[tuple[str, str, float]]] = {node: [] for node in nodes}
    for node, own in texts.items():
        name, label = local_name(vocabulary.names[node]), vocabulary.labels[node]
        if label and "labels" in match:
            own.append((label, "label", 1.0))
        if "names" in match and not name.isdigit() and not (own and any(map(str.isdigit, name))):
            own.append((name, "name", 1.0))
    for node, scope, text in sorted(vocabulary.lexicon.synonyms()) if "labels" in match else ():
        if node in texts:
            texts[node].append((text, "synonym", _TRUST[scope]))
    names: dict[tuple[int, tuple[str, ...]], Name] = {}
    for node, own in texts.items():
        for text, source, trust in sorted(own, key=lambda each: -each[2]):
            if 0 < len((phrase := phrase_of(text)).words) <= _MOST_WORDS:
                names.setdefault((node, phrase.words), Name(node, text, source, trust, phrase))
    return list(names.values())


def _split(name: Name, parts: dict[str, tuple[str, str]]) -> Name:
    words, head, capitals = name.phrase
    if parts.keys().isdisjoint(words):
        return name
    words = tuple(part for word in words for part in parts.get(word, (word,)))
    return name._replace(phrase=Phrase(words, parts.get(head, (head,))[-1], capitals))


def _by_node(names: Iterable[Name]) -> list[list[Phrase]]:
    phrases = defaultdict(list)
    for name in names:
        phrases[name.node].append(name.phrase)
    return list(phrases.values())


def _by_words(names: Iterable[Name]) -> dict[tuple[str, ...], list[Name]]:
    index = defaultdict(list)
    for name in names:
        index[tuple(sorted(name.phrase.words))].append(name)
    return index


def _abbreviations(short: list[Name], long: list[Name]) -> Iterator[tuple[float, Name, Name]]:
    """Initials fit too many synonyms by chance, so those are left out."""
    short, long = ([name for name in side if name.source != "synonym"] for side in (short, long))
    acronyms = {word for name in short for word in name.phrase.capitals if len(word) > 1}
    index = _by_words(name for name in short if name.phrase.capitals)
    for name in long:
        for words in contractions(name.phrase.words, acronyms):
            for other in index.get(tuple(sorted(words)), ())[:_CANDIDATES]:
                yield _ABBREVIATED if len(words) > 1 else _ONLY_INITIALS, other, name


class _Comparer:
    def __init__(self, left: list[Name], right: list[Name]) -> None:
        self._right = right
        classes = _by_node(left) + _by_node(right)
        uses = Counter(word for phrases in classes for word in {word for each in phrases for word in each.words})
        self._weights = {word: math.log(1 + len(classes) / count) for word, count in uses.items()}
        holders = defaultdict(list)
        for place, name in enumerate(right):
            for word in set(name.phrase.words):
                holders[word].append(place)
        self._holders = {word: np.array(places) for word, places in holders.items()}
        self._variants = variants({word for name in left for word in name.phrase.words}, holders, classes)
        self._sizes = np.array([self._size(name.phrase.words) for name in right])
        self._shared = np.zeros(len(right))

    def _size(self, words: Iterable[str]) -> float:
        return sum(map(self._weights.__getitem__, words))

    def candidates(self, name: Name) -> list[Name]:
        """Those that share the most of its words, by weight."""
        words = name.phrase.words
        lists = sorted(
            (len(self._holders[each]), each, self._weights[word])
            for word in set(words)
            for each in (word, *self._variants.get(word, ()))
            if each in self._holders
        )
        found: list[NDArray[np.intp]] = []
        shared, room = self._shared, _MOST_LOOKED_UP
        for size, word, weight in lists:
            if found and size > room:
                break
            found.append(places := self._holders[word])
            shared[places] += weight
            room -= size
        if not found:
            return []
        places = np.concatenate(found)
        own, sizes = self._size(words), self._sizes[places]
        hits = np.minimum(shared[places], np.minimum(sizes, own))
        shared[places] = 0
        shares = hits / (own + sizes - hits)
        likely = np.flatnonzero(shares >= LEAST_LIKENESS)
        # A text is there once for each list.
        best = places[likely[np.argsort(-shares[likely], kind="stable")[: _CANDIDATES * len(found)]]]
        return [self._right[place] for place in list(dict.fromkeys(best.tolist()))[:_CANDIDATES]]

    def compare(self, one: Phrase, other: Phrase) -> tuple[float, str]:
        """The share of all their words, by weight, that both have."""
        if one.words == other.words:
            return 1.0, "has the words of"
        own, others, hit = [], list(other.words), 0.0
        for word in one.words:
            if word in others:
                others.remove(word)
                hit += self._weights[word]
            else:
                own.append(word)
        if not own and not others:
            is_reordered = one.head != other.head or [*filter(str.isdecimal, one.words)] != [
                *filter(str.isdecimal, other.words)
            ]
            return _OTHER_ORDER if is_reordered else 1.0, "has, in another order, the words of"
        for word in [word for word in own if word in self._variants]:
            for partner in others:
                variant = self._variants[word].get(partner)
                # A `review form` is a `reviewing form`, but a `review` is no `reviewer`.
                if variant and not (variant is Variant.STEM and word == one.head and partner == other.head):
                    hit += _VARIANT * (self._weights[word] + self._weights[partner]) / 2
                    own.remove(word)
                    others.remove(partner)
                    break
        if NEGATIONS.isdisjoint(own) != NEGATIONS.isdisjoint(others):
            return 0.0, ""
        if any(map(str.isdecimal, own)) and any(map(str.isdecimal, others)):
            return 0.0, ""
        degree = hit / (self._size(one.words) + self._size(other.words) - hit)
        degree *= _BOTH_DIFFER if own and others else 1.0
        degree *= _OTHER_HEAD if one.head in own or other.head in others else 1.0
        return degree, "shares words with" if own or others else "has variants of the words of"


def likenesses(left: list[Name], right: list[Name]) -> dict[tuple[int, int], Likeness]:
    """For each pair of nodes that have alike names, the most alike."""
    parts = compounds([name.phrase for name in (*left, *right)])
    left, right = ([_split(name, parts) for name in side] for side in (left, right))
    found: dict[tuple[int, int], Likeness] = {}

    def offer(one: Name, other: Name, degree: float, how: str) -> None:
        degree *= one.trust * other.trust
        known = found.get(pair := (one.node, other.node))
        if degree >= LEAST_LIKENESS and (known is None or degree > known.degree):
            found[pair] = Likeness(degree, one, other, how)

    comparer, alike = _Comparer(left, right), _by_words(right)
    for name in left:
        same = alike.get(tuple(sorted(name.phrase.words)), [])
        for other in same[: _CANDIDATES**2] + comparer.candidates(name):
            offer(name, other, *comparer.compare(name.phrase, other.phrase))
    for degree, short, long in _abbreviations(left, right):
        offer(short, long, degree, "is short for")
    for degree, short, long in _abbreviations(right, left):
        offer(long, short, degree, "spells out")
    return found
