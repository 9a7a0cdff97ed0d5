"""Every text that leads to a name: ids, labels and synonyms. Nothing is read or indexed before it is needed."""

from __future__ import annotations

import functools
import itertools
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from elasp.common.arrays import Floats, Ints, ints
from elasp.logic.names import SNOMED, SNOMED_PREFIX, Kind, has_scheme, local_name, obo_id
from elasp.logic.ontology import Ontology, Scope

if TYPE_CHECKING:
    from elasp.common.word_index import WordIndex

# Among equal matches, an id or a label comes first, then an exact synonym, and a class before the other kinds.
_EXACT_HANDICAP, _LOOSE_HANDICAP, _KIND_HANDICAP = 0.02, 0.06, 0.025
# Beyond this, a search among the other kinds has an index of its own, and need not wait for the individuals'.
_MANY_INDIVIDUALS = 20_000


class Names(Protocol):
    """What a lexicon needs of a vocabulary."""

    names: list[str]
    ids: list[str]
    labels: list[str | None]
    bounds: list[int]
    aliases: dict[str, str]
    obsolete: dict[str, list[str]]

    def span(self, kind: Kind) -> range: ...

    def numbers(self, kind: Kind) -> dict[str, int]: ...


class Hit(NamedTuple):
    number: int
    kind: Kind
    # The id, label or synonym that matched.
    text: str


class _Entries(NamedTuple):
    words: WordIndex
    texts: list[str]
    numbers: Ints
    kinds: Ints
    handicaps: Floats


def synonym_columns(ontology: Ontology, vocabulary: Names) -> dict[str, Any]:
    """The synonyms in a form that the cache can hold. One of no known name has the number 0."""
    rows = [row for document in ontology.documents for row in document.synonyms]
    numbers: dict[str, int] = {}
    for kind in reversed(Kind) if rows else ():
        numbers |= vocabulary.numbers(kind)
    return {
        "numbers": ints([numbers.get(row[0], 0) for row in rows]),
        "scopes": "".join([row[1] for row in rows]),
        "texts": [row[2] for row in rows],
    }


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _caseless(text: str) -> str:
    return " ".join(_normal(text).casefold().replace("’", "'").split())


class Lexicon:
    def __init__(self, vocabulary: Names, read_synonyms: Callable[[], Mapping[str, Any]] | None = None) -> None:
        """`read_synonyms` gives what `synonym_columns` made."""
        self._vocabulary = vocabulary
        self._read_synonyms = read_synonyms
        self._caseless: dict[Kind, dict[str, list[str]]] = {}
        self._entries: dict[tuple[Kind, ...], _Entries] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Another process has no files to read the synonyms from."""
        return {"_vocabulary": self._vocabulary, "_columns": self._columns, "_caseless": {}, "_entries": {}}

    @functools.cached_property
    def _columns(self) -> Mapping[str, Any]:
        return self._read_synonyms() if self._read_synonyms else {"numbers": ints([]), "scopes": "", "texts": []}

    def synonyms(self) -> Iterator[tuple[int, Scope, str]]:
        columns, first = self._columns, self._vocabulary.bounds[0]
        scopes = {scope.value: scope for scope in Scope}
        rows = zip(
            columns["numbers"].tolist(), map(scopes.__getitem__, columns["scopes"]), columns["texts"], strict=True
        )
        return (row for row in rows if row[0] >= first)

    def synonyms_of(self, name: str) -> list[str]:
        numbers = [number for kind in Kind if (number := self._vocabulary.numbers(kind).get(name))]
        return [self._columns["texts"][row] for row in np.flatnonzero(np.isin(self._columns["numbers"], numbers))]

    def _names_by(
        self, pairs: Iterable[tuple[int, str | None]], key: Callable[[str], str], kind: Kind = Kind.CLASS
    ) -> dict[str, list[str]]:
        vocabulary, span = self._vocabulary, self._vocabulary.span(kind)
        index: dict[str, list[str]] = {}
        for number, text in pairs:
            if text and number in span and (name := vocabulary.names[number]) not in vocabulary.obsolete:
                names = index.setdefault(key(text), [])
                if name not in names[-1:]:
                    names.append(name)
        return index

    def _exact_synonyms(self) -> Iterator[tuple[int, str]]:
        return ((number, text) for number, scope, text in self.synonyms() if scope is Scope.EXACT)

    @functools.cached_property
    def _by_synonym(self) -> dict[str, list[str]]:
        return self._names_by(self._exact_synonyms(), _normal)

    def with_synonym(self, text: str) -> list[str]:
        """The classes of which this is an exact synonym."""
        return list(dict.fromkeys(self._by_synonym.get(_normal(text), ())))

    def ignoring_case(self, text: str, kind: Kind = Kind.CLASS) -> list[str]:
        """The names with this id, or else this label, or else this exact synonym."""
        if kind not in self._caseless:
            vocabulary, span = self._vocabulary, self._vocabulary.span(kind)
            index = self._names_by(self._exact_synonyms(), _caseless) if kind == Kind.CLASS else {}
            for texts in (vocabulary.labels, vocabulary.ids):
                index |= self._names_by(zip(span, texts[span.start : span.stop], strict=True), _caseless, kind)
            self._caseless[kind] = index
        return list(dict.fromkeys(self._caseless[kind].get(_caseless(text), ())))

    def _texts(self, kinds: tuple[Kind, ...]) -> Iterator[tuple[int, str, float]]:
        vocabulary = self._vocabulary
        for number in itertools.chain.from_iterable(map(vocabulary.span, kinds)):
            identifier = vocabulary.ids[number]
            yield number, local_name(vocabulary.names[number]) if identifier[:1] == "<" else identifier, 0.0
            if label := vocabulary.labels[number]:
                yield number, label, 0.0
        for number, scope, text in self.synonyms():
            yield number, text, _EXACT_HANDICAP if scope is Scope.EXACT else _LOOSE_HANDICAP
        replaced = [(old, new) for old, replacements in vocabulary.obsolete.items() for new in replacements]
        for old, new in (*vocabulary.aliases.items(), *replaced):
            for kind in kinds:
                if new in vocabulary.numbers(kind):
                    yield vocabulary.numbers(kind)[new], obo_id(old) or local_name(old), _LOOSE_HANDICAP

    def _entries_with(self, kinds: Collection[Kind]) -> _Entries:
        has_all = Kind.INDIVIDUAL in kinds or len(self._vocabulary.span(Kind.INDIVIDUAL)) <= _MANY_INDIVIDUALS
        indexed = tuple(kind for kind in Kind if has_all or kind != Kind.INDIVIDUAL)
        if indexed not in self._entries:
            self._entries[indexed] = self._indexed(indexed)
        return self._entries[indexed]

    def _indexed(self, indexed: tuple[Kind, ...]) -> _Entries:
        from elasp.common.word_index import WordIndex

        vocabulary = self._vocabulary
        rows = [row for row in self._texts(indexed) if vocabulary.names[row[0]] not in vocabulary.obsolete]
        numbers, texts = ints([row[0] for row in rows]), [row[1] for row in rows]
        kinds = ints(np.searchsorted(vocabulary.bounds, numbers, side="right") - 1)
        handicaps = np.array([row[2] for row in rows]) + _KIND_HANDICAP * (kinds != Kind.CLASS)
        return _Entries(WordIndex(texts), texts, numbers, kinds, handicaps)

    def search(self, typed: str, kinds: Collection[Kind], top: int, least_share: float = 0.5) -> list[Hit]:
        """Best first, and each name once. An obsolete name is never found, but its id leads to its replacement."""
        entries = self._entries_with(kinds)
        typed = typed.strip().strip("<>")
        iri = SNOMED + typed.removeprefix(f"{SNOMED_PREFIX}:")
        if ":" in typed and any(iri in self._vocabulary.numbers(kind) for kind in Kind if kind != Kind.INDIVIDUAL):
            typed = iri
        # Half of an id is only its prefix.
        least_share = 1 if has_scheme(typed) else least_share
        scores = entries.words.scores(
            obo_id(typed) or local_name(typed), np.isin(entries.kinds, list(kinds)), least_share
        )
        found = np.flatnonzero(scores)
        hits: dict[int, Hit] = {}
        for entry in found[np.argsort(entries.handicaps[found] - scores[found], kind="stable")]:
            if len(hits) == top:
                break
            number = int(entries.numbers[entry])
            hits.setdefault(number, Hit(number, Kind(int(entries.kinds[entry])), entries.texts[entry]))
        return list(hits.values())
