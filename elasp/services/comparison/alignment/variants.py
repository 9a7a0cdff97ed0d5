"""Which words of two ontologies may stand for each other."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from enum import Enum

from rapidfuzz.distance import OSA

from elasp.services.comparison.alignment.words import NEGATIONS, Phrase

_SHORTEST_MISSPELT = 6
_SHORTEST_STEM = 4
_LONGEST_ENDING = 4
_LONGEST_ACRONYM = 5
# A key that more words share than this says nothing, and would pair them all.
_MOST_WITH_A_KEY = 50
_MOST_SYNONYMS_COMPARED = 30


class Variant(Enum):
    STEM = "stem"
    SPELLING = "spelling"
    SYNONYM = "synonym"


def _sharing_a_key(
    left: Iterable[str], right: Iterable[str], keys: Callable[[str], Iterable[str]]
) -> Iterator[tuple[str, str]]:
    index = defaultdict(list)
    for word in filter(str.isalpha, right):
        for key in keys(word):
            index[key].append(word)
    for word in filter(str.isalpha, left):
        groups = (group for key in keys(word) if len(group := index.get(key, ())) <= _MOST_WITH_A_KEY)
        yield from ((word, other) for other in set().union(*groups) if other != word)


def _spellings(word: str) -> set[str]:
    """Without one inner letter, as the last tells `employer` from `employee`. `menus` may be a plural after all."""
    places = range(1, len(word) - 1) if _SHORTEST_MISSPELT <= len(word) <= 40 else ()
    singular = word.removesuffix("s") if len(word) > _SHORTEST_STEM else word
    return {word, singular, *(word[:place] + word[place + 1 :] for place in places)}


def _stems(word: str) -> list[str]:
    return [word[:size] for size in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word) + 1)]


def _swaps(names: Iterable[Sequence[Phrase]]) -> Iterator[tuple[str, str]]:
    """Where two names of one class differ in one word, as `lorry driver` and `truck driver` do.

    One such case may be chance. Names of a single word leave no doubt, and count twice.
    """
    for phrases in names:
        bags = {frozenset(each.words) for each in phrases[:_MOST_SYNONYMS_COMPARED]}
        for one, other in itertools.permutations(bags, 2):
            if len(one) == len(other) and len(own := one - other) == 1:
                (word,), (swapped,) = own, other - one
                if word.isalpha() and swapped.isalpha() and NEGATIONS.isdisjoint((word, swapped)):
                    yield from [(word, swapped)] * (2 if len(one) == 1 else 1)


def variants(
    left: Collection[str], right: Collection[str], names: Iterable[Sequence[Phrase]]
) -> dict[str, dict[str, Variant]]:
    """For each word of the left, its variants on the right. `names` has those of each class of either side."""
    found: defaultdict[str, dict[str, Variant]] = defaultdict(dict)
    for word, other in _sharing_a_key(left, right, _stems):
        found[word][other] = Variant.STEM
    for word, other in _sharing_a_key(left, right, _spellings):
        # Two words that both sides use are no slip.
        if OSA.distance(word, other) == 1 and not (word in right and other in left):
            found[word][other] = Variant.SPELLING
    for (word, other), weight in Counter(_swaps(names)).items():
        if weight > 1 and word in left and other in right:
            found[word][other] = Variant.SYNONYM
    return dict(found)


def compounds(phrases: Collection[Phrase]) -> dict[str, tuple[str, str]]:
    """The words that are also written as two, such as `webpage`."""
    words = {word for each in phrases for word in each.words if word.isalpha()}
    pairs = (pair for each in phrases for pair in itertools.pairwise(each.words))
    return {"".join(pair): pair for pair in pairs if "".join(pair) in words and min(map(len, pair)) > 1}


def contractions(words: tuple[str, ...], acronyms: Collection[str]) -> Iterator[tuple[str, ...]]:
    """The words with some run of them put as its initials, where those are among the acronyms."""
    initials = "".join(word[0] for word in words)
    for start in range(len(words) - 1) if acronyms else ():
        for end in range(start + 2, min(len(words), start + _LONGEST_ACRONYM) + 1):
            if initials[start:end] in acronyms and all(len(word) > 1 for word in words[start:end]):
                yield *words[:start], initials[start:end], *words[end:]
