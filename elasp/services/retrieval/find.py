"""Searches the names of a knowledge base."""

from __future__ import annotations

from collections.abc import Iterable

from elasp.common.arrays import Ints
from elasp.common.numbers import whole_number
from elasp.errors import InconsistentError, ParameterError
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.results import FoundName
from elasp.similarity.information import individuals_with_each_name
from elasp.tables import Rows

_KINDS = {kind.noun: kind for kind in Kind}


def _individuals_with_each_class(reasoner: Reasoner) -> Ints | None:
    if not reasoner.individuals:
        return None
    try:
        return individuals_with_each_name(reasoner)
    except InconsistentError:
        reasoner.notes.warn("the knowledge base is inconsistent, so no individuals are counted; run `elasp check`")
        return None


def _kinds(words: str, kinds: Iterable[str] | str | None) -> list[Kind]:
    if not isinstance(words, str):
        raise ParameterError(f"the words must be text, not {type(words).__name__}")
    nouns = list(_KINDS if kinds is None else [kinds] if isinstance(kinds, str) else kinds)
    if unknown := [noun for noun in nouns if noun not in _KINDS]:
        raise ParameterError(f"unknown kind `{unknown[0]}`; choose from {', '.join(_KINDS)}")
    return [_KINDS[noun] for noun in nouns]


def lookup(reasoner: Reasoner, text: str, kinds: Iterable[str] | str | None) -> FoundName | None:
    vocabulary, wanted = reasoner.vocabulary, _kinds(text, kinds)
    typed = vocabulary.name_of_id(text)
    found = [(kind, name) for kind in wanted for name in vocabulary.named(kind, typed)]
    found = [each for each in found if vocabulary.id(*each) == text] or found
    if len(found) != 1:
        return None
    ((kind, name),) = found
    return FoundName(
        *vocabulary.id_and_label(kind, name), kind.noun, text, None, vocabulary.spell_with_label(kind, name)
    )


def find(reasoner: Reasoner, words: str, top: int, kinds: Iterable[str] | str | None) -> Rows[FoundName]:
    vocabulary = reasoner.vocabulary
    hits = vocabulary.lexicon.search(words, _kinds(words, kinds), whole_number("top", top, 1))
    counts = reasoner.derived(_individuals_with_each_class) if any(hit.kind == Kind.CLASS for hit in hits) else None
    return Rows(
        FoundName,
        (
            FoundName(
                vocabulary.ids[number],
                vocabulary.labels[number],
                kind.noun,
                text,
                int(counts[number]) if counts is not None and kind == Kind.CLASS else None,
                vocabulary.spell_with_label(kind, vocabulary.names[number]),
            )
            for number, kind, text in hits
        ),
    )
