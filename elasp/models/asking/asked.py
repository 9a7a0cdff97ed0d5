"""A question as it was understood, together with how it was put."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from elasp.common.kept import FOR_WORDS, Kept, size_of_words
from elasp.errors import UnknownNameError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner


class UnknownWordError(UnknownNameError):
    """It knows what might be typed in the word's place, best first."""

    word = ""
    replacements: tuple[str, ...] = ()

    def about(self, word: str, replacements: list[str]) -> UnknownWordError:
        self.word, self.replacements = word, tuple(replacements)
        return self


@dataclass
class Asked:
    concept: Concept
    # Of the conjuncts that have one.
    weights: dict[Concept, float] = field(default_factory=dict)
    # The parts that were typed as everyday conditions.
    typed: dict[Concept, str] = field(default_factory=dict)
    # What the user should be told if the question is used: how words were taken, and what looks like a mistake.
    readings: list[str] = field(default_factory=list)
    slips: list[str] = field(default_factory=list)
    # Whether it has a `!=`, which is a `not` in all but form.
    denies: bool = False

    @functools.cached_property
    def has_choices(self) -> bool:
        """Whether it has weights, an `or` or a `not`."""
        parts = () if co.lists_terms(self.concept) else co.subconcepts(self.concept)
        return self.denies or bool(self.weights) or any(isinstance(each, (co.Or, co.Not)) for each in parts)

    def mapped(self, change: Callable[[Concept], Concept]) -> Asked:
        """With each conjunct changed."""
        weights = {change(each): weight for each, weight in self.weights.items()}
        return replace(self, concept=co.conjunction(map(change, co.conjuncts(self.concept))), weights=weights)

    def show(self, reasoner: Reasoner, part: Concept, labels: bool = False) -> str:
        return reasoner.show(self._as_typed(part) if self.typed else part, labels)

    def _as_typed(self, part: Concept) -> Concept:
        if part in self.typed:
            return co.Opaque("", self.typed[part])
        return co.rename_outermost(part, lambda _, name: name, self._as_typed)

    def text(self, reasoner: Reasoner, labels: bool = False) -> str:
        """It reads back as the same question."""
        if not (self.weights or self.typed) and isinstance(self.concept, co.And) and co.lists_terms(self.concept):
            kept = reasoner.derived(_term_texts)
            return " and ".join(
                [kept.get((each, labels)) or _term_text(reasoner, each, labels) for each in self.concept.operands]
            )
        if not self.weights:
            return self.show(reasoner, self.concept, labels)
        texts = ((self.show(reasoner, each, labels), self.weights.get(each)) for each in co.conjuncts(self.concept))
        return ", ".join(text if weight is None else f"({text})^{weight:.12g}" for text, weight in texts)

    def shown_as_typed(self, reasoner: Reasoner) -> dict[str, str]:
        """For the text that an explanation gives a part, the one that it was typed as."""
        parts = co.subconcepts(self.concept) if self.typed else ()
        return {reasoner.show(each, labels=True): self.show(reasoner, each, labels=True) for each in parts}


def _term_texts(_reasoner: Reasoner) -> Kept[str]:
    return Kept(FOR_WORDS)


def _term_text(reasoner: Reasoner, term: Concept, labels: bool) -> str:
    text = reasoner.show(term, labels)
    reasoner.derived(_term_texts).put((term, labels), text, size_of_words(text))
    return text
