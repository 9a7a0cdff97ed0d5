"""The vocabulary and the facts of a knowledge base that only adds assertions to another, its origin."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.roles import inverses_in_part
from elasp.common.arrays import Ints, ints
from elasp.errors import IncompleteWarning
from elasp.formats.linking import Linked
from elasp.formats.loading import Loaded
from elasp.logic.names import Kind
from elasp.logic.ontology import Document, Ontology
from elasp.logic.vocabulary import Vocabulary
from elasp.models.reuse.outline import Outline
from elasp.models.reuse.reading import link_beside
from elasp.notes import Notes


class Index(NamedTuple):
    vocabulary: Vocabulary
    base: FactBase
    outline: Outline


@dataclass
class Addition:
    """Further additions go to the same origin, so that a long series of them keeps no other knowledge base alive."""

    origin: Index
    documents: Sequence[Linked]
    vocabulary: Vocabulary
    base: FactBase
    # The new number of each of the origin's nodes, and the facts that it lacks.
    numbers: Ints
    facts: Ints

    @classmethod
    def to(cls, earlier: Index | Addition, document: Document) -> Addition | None:
        """For a document that `only_asserts`. None where it takes a full load."""
        linked = link_beside(document, earlier.vocabulary, earlier.outline)
        if linked is None:
            return None
        if isinstance(earlier, Addition):
            return cls._of(earlier.origin, [*earlier.documents, linked])
        return cls._of(earlier, [linked])

    @classmethod
    def _of(cls, origin: Index, linked: Sequence[Linked]) -> Addition | None:
        documents = [each.document for each in linked]
        new = {
            kind: {name for each in documents for name in each.names[kind] if name not in known}
            for kind in Kind
            for known in [origin.vocabulary.numbers(kind)]
        }
        labels = {name: label for each in reversed(documents) for name, label in each.labels.items()}
        vocabulary = origin.vocabulary.with_names(new, labels)
        if vocabulary is None:
            return None
        numbers = ints(np.delete(np.arange(len(origin.base.kinds) + len(vocabulary.added)), vocabulary.added))
        assertions = Ontology(documents).axioms()
        base, facts = origin.base.renumbered(vocabulary, numbers).with_assertions(vocabulary, assertions)
        if inverses_in_part(base) != {int(numbers[role]) for role in inverses_in_part(origin.base)}:
            return None
        return cls(origin, linked, vocabulary, base, numbers, facts)

    def ontology(self, earlier: Loaded) -> Ontology:
        documents = list(earlier.documents)
        documents[earlier.given : earlier.given] = (each.document for each in self.documents)
        return Ontology(documents, earlier.dependencies)

    def notes(self, earlier: Mapping[str, str]) -> dict[str, str]:
        """Those on the facts, in the order of a full load."""
        notes = Notes(dict(list(earlier.items())[: self.origin.outline.leading_notes]), quiet=True)
        for each in self.documents:
            notes.warn_all(each.document.warnings)
            notes.warn_all(each.document.gaps, IncompleteWarning)
        notes.repeat(earlier)
        return notes.issued

    @functools.cached_property
    def outline(self) -> Outline:
        return self.origin.outline.with_documents(self.documents, self.vocabulary, self.vocabulary.added, self.numbers)
