"""What reading one more file must know of the files before it, in a form that the cache can hold.

Files bear on each other through names that are spelled alike. So the outline has a rough key for each spelling.
"""

from __future__ import annotations

import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, IntFlag
from typing import TYPE_CHECKING

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.formats.loading import Loaded
from elasp.logic.names import BUILT_IN, Kind, is_iri, local_name
from elasp.logic.ontology import Naming
from elasp.logic.vocabulary import Vocabulary
from elasp.notes import Notes

if TYPE_CHECKING:
    from elasp.formats.linking import Linked


class Spelling(IntEnum):
    LOCAL_NAME = 0
    # A word or a quoted text that stood for a name. What it means depends on the other files.
    BARE = 1
    LABEL = 2
    # It leads to no name, but a file's reading depends on it.
    RESERVED = 3


class Written(IntFlag):
    """The files that write a name in full."""

    EXACTLY = 1
    TYPED = 2
    IN_ROWS = 4


_WRITTEN = {Naming.EXACT: Written.EXACTLY, Naming.TYPED: Written.TYPED}


@dataclass
class Outline:
    # Rows of (key, sort of spelling, number of the name), and for each name where it is `Written`.
    spellings: Ints
    written: Ints
    aliases: dict[str, str]
    imports: list[str]
    # How many of the notes on the facts come from the files that were given.
    leading_notes: int
    # False where the files may be read differently beside any other file.
    is_open: bool
    has_tables: bool
    # The roles in tables, and those in tables that have numerals as objects.
    table_roles: list[str]
    numeral_roles: list[str]

    @classmethod
    def of(cls, ontology: Loaded, vocabulary: Vocabulary) -> Outline:
        from elasp.formats.owl.context import OwlDocument
        from elasp.formats.tables.document import is_sheet

        documents, notes = ontology.documents, Notes(quiet=True)
        for document in documents[: ontology.given]:
            notes.warn_all(document.warnings + document.gaps)
        is_guessing = any(isinstance(each, OwlDocument) and each.guesses for each in documents)
        is_open = not any(map(is_sheet, documents)) and not (is_guessing and len(documents) == 1)
        imports = [iri for each in documents for iri, _ in each.imports]
        none, aliases = ints([]), ontology.linking.aliases
        empty = cls(none.reshape(0, 3), none, aliases, imports, len(notes.issued), is_open, False, [], [])
        everything = range(vocabulary.bounds[0], vocabulary.bounds[-1])
        return empty.with_documents(ontology.linking.documents, vocabulary, everything, none) if is_open else empty

    def with_documents(
        self, documents: Sequence[Linked], vocabulary: Vocabulary, added: Sequence[int], numbers: Ints
    ) -> Outline:
        """`added` are the names that they bring, and `numbers` has the new number of each name that was there."""
        from elasp.formats.tables.document import TableDocument

        earlier = np.column_stack([self.spellings[:, :2], numbers[self.spellings[:, 2]]])
        written = np.zeros(len(vocabulary.names), np.int32)
        written[numbers[: len(self.written)]] = self.written
        for document, as_read, _, _ in documents:
            for kind in Kind:
                unchanged = (as_read[kind].keys() & document.names[kind].keys()) - BUILT_IN
                own = list(map(vocabulary.numbers(kind).__getitem__, unchanged))
                written[ints(own)] |= int(_WRITTEN.get(document.naming, Written.IN_ROWS))
        tables = [each for each in documents if isinstance(each.document, TableDocument)]
        with_numerals = [each for each in tables if any(map(is_numeral, each.names_as_read[Kind.CLASS]))]
        return replace(
            self,
            spellings=ints(np.concatenate([earlier, *_spellings(documents, vocabulary, added)])),
            written=written,
            has_tables=self.has_tables or bool(tables),
            table_roles=self.table_roles + [role for each in tables for role in each.document.names[Kind.ROLE]],
            numeral_roles=self.numeral_roles
            + [role for each in with_numerals for role in each.document.names[Kind.ROLE]],
        )

    def alike(self, texts: Iterable[str]) -> dict[str, list[tuple[Spelling, int]]]:
        """For each text, the spellings that may be taken for it, with their names' numbers."""
        texts = list(texts)
        keys = keys_of(texts)
        found: dict[int, list[tuple[Spelling, int]]] = {}
        for key, spelling, number in self.spellings[np.isin(self.spellings[:, 0], keys)].tolist():
            found.setdefault(key, []).append((Spelling(spelling), number))
        return {text: found.get(key, []) for text, key in zip(texts, keys.tolist(), strict=True)}


def is_numeral(name: str) -> bool:
    return local_name(name)[:1].isdigit()


def keys_of(texts: Iterable[str]) -> Ints:
    """Equal for all texts that some reader or linker could take for each other, and rarely for others."""
    rough = (text if text.isascii() else unicodedata.normalize("NFC", text) for text in texts)
    keys = [zlib.crc32(text.casefold().replace("_", " ").encode("utf-8", "replace")) for text in rough]
    return np.array(keys, np.uint32).view(np.int32)


def _rows(spelling: Spelling, pairs: Iterable[tuple[str, int]]) -> Ints:
    pairs = list(pairs)
    keys = keys_of([text for text, _ in pairs])
    return ints(np.column_stack([keys, np.full(len(keys), int(spelling)), ints([number for _, number in pairs])]))


def _spellings(documents: Sequence[Linked], vocabulary: Vocabulary, added: Sequence[int]) -> Iterator[Ints]:
    names = [(vocabulary.names[number], number) for number in added]
    names += [
        (name, vocabulary.numbers(kind)[target])
        for each in documents
        for (kind, name), target in each.renamed.items()
        if target not in BUILT_IN
    ]
    local = [(local_name(name), number) for name, number in names]
    yield _rows(Spelling.LOCAL_NAME, local)
    yield _rows(Spelling.BARE, (each for each, short in zip(names, local, strict=True) if each == short))
    yield _rows(Spelling.LABEL, ((label, number) for number in added if (label := vocabulary.labels[number])))
    yield _rows(Spelling.RESERVED, ((text, 0) for text in _reserved(documents, vocabulary)))


def _reserved(documents: Sequence[Linked], vocabulary: Vocabulary) -> Iterator[str]:
    from elasp.formats.owl.context import OwlDocument

    as_read = {name: label for each in documents for name, label in each.labels_as_read.items()}
    for document, _, _, renamed in documents:
        # Which of a name's several labels leads to it depends on the order of linking.
        for name, label in document.labels.items():
            if as_read.get(name) != label:
                yield from (label, as_read.get(name, label))
        yield from (as_read[name] for _, name in renamed if name in as_read)
        yield from (name for (_, name), target in renamed.items() if target in BUILT_IN and not is_iri(name))
        described = document.labels.keys() | {row[0] for row in document.synonyms}
        for kind in Kind:
            described = described.difference(vocabulary.numbers(kind))
        yield from map(local_name, described)
        if isinstance(document, OwlDocument):
            yield from (local_name(name) for name, _ in document.guesses)
            yield from (local_name(name) for link in document.annotation_links for name in (link.subject, link.role))
