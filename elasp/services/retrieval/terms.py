"""Makes a query of a list of terms."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from elasp.common.wording import count, listing, printable
from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, has_scheme
from elasp.logic.vocabulary import Vocabulary
from elasp.models.reasoner import Reasoner
from elasp.models.usage import Usage
from elasp.results import Query

# A quote opens only at a term's start, as labels such as 5'-nucleotidase hold one.
_TERM = re.compile(r"""\s*+(?:'((?:[^\\\n]|\\.)*?)'|"((?:[^\\\n]|\\.)*?)"|(<[^<>\s]*>|[^,\n]*))[^\S\n]*+(?:[,\n]|\Z)""")
_ESCAPE = re.compile(r"""\\(['"\\])""")
_BETWEEN_IDS = re.compile(r"[\s;|]+")
_SHOWN_FAULTS = 5


@dataclass(frozen=True)
class TermList:
    terms: tuple[str, ...]

    @classmethod
    def of(cls, terms: str | Iterable[str]) -> TermList:
        """From text with commas, or from the single terms."""
        if isinstance(terms, str):
            terms = [_ESCAPE.sub(r"\1", "".join(groups)) for groups in _TERM.findall(terms)]
        listed = list(terms) if isinstance(terms, Iterable) else [terms]
        if not all(isinstance(term, str) for term in listed):
            raise ParameterError("the terms must be text, or a list of texts")
        return cls(tuple(filter(None, map(str.strip, listed))))


def classes_of_terms(reasoner: Reasoner, listed: TermList) -> list[str]:
    terms = [each for term in listed.terms for each in _apart(reasoner.vocabulary, term)]
    if not terms:
        raise ParameterError("the list has no terms")
    names, faults = [], []
    for place, term in enumerate(terms, 1):
        try:
            names.append(_chosen(reasoner, term, _meanings(reasoner.vocabulary, term)))
        except UnknownNameError as error:
            faults.append(f"term {place} of {len(terms)}: {error}")
            if len(faults) == _SHOWN_FAULTS and place < len(terms):
                faults.append(f"{count(len(terms) - place, 'later term')} not checked")
                break
    if faults:
        raise UnknownNameError("\n    ".join(faults))
    return names


def classes_of_case(reasoner: Reasoner, case: Query) -> list[str]:
    """A record cannot be retyped as a query can, so its obsolete terms are replaced, and those of no use left out."""
    vocabulary = reasoner.vocabulary
    names, faults = [], []
    for term in dict.fromkeys(each for ids in TermList.of(case.text).terms for each in _apart(vocabulary, ids)):
        found = _meanings(vocabulary, term)
        if len(found) == 1 and len(replacements := vocabulary.obsolete.get(found[0], [])) == 1:
            move = f"{term} to {vocabulary.describe(Kind.CLASS, replacements[0])}"
            reasoner.notes.warn(f"obsolete terms were moved to their replacements, for instance {move}")
            found = vocabulary.named(Kind.CLASS, replacements[0]) or found
        if not (found or reasoner.allow_new_names):
            faults.append(f"the ontology lacks {printable(term[:100])}")
            continue
        try:
            names.append(_chosen(reasoner, term, found))
        except UnknownNameError as error:
            faults.append(str(error))
    if not names:
        cause = f"no term of {case.id} can be used: {listing(faults, _SHOWN_FAULTS)}"
        raise InputError(cause, case.source, case.line)
    place = f"{case.source}:{case.line}" if case.line else case.source
    reasoner.notes.warn_all(f"{place}: left out a term of {case.id}: {fault}" for fault in faults)
    return names


def query_of_classes(reasoner: Reasoner, names: Iterable[str], population: int | None = None) -> Concept:
    usage, known = reasoner.derived(Usage), reasoner.vocabulary.numbers(Kind.CLASS)
    return co.conjunction(usage.condition(name, population) if name in known else name for name in dict.fromkeys(names))


def _apart(vocabulary: Vocabulary, term: str) -> list[str]:
    """Ids need no comma between them."""
    parts = list(filter(None, _BETWEEN_IDS.split(term)))
    if len(parts) == 1:
        return parts
    if all(has_scheme(part.strip("<>")) for part in parts) and not vocabulary.named(Kind.CLASS, term):
        return parts
    if vocabulary.named(Kind.CLASS, term) or vocabulary.lexicon.ignoring_case(term):
        return [term]
    meant = [vocabulary.named(Kind.CLASS, vocabulary.name_of_id(part)) for part in parts]
    ids = [vocabulary.id(Kind.CLASS, names[0]) for names in meant if names]
    return parts if ids == parts else [term]


def _meanings(vocabulary: Vocabulary, term: str) -> list[str]:
    found = vocabulary.named(Kind.CLASS, vocabulary.name_of_id(term)) or vocabulary.lexicon.ignoring_case(term)
    if len(found) > 1:
        # Letter case may tell synonyms apart, as it does ASD and Asd.
        return [name for name in vocabulary.lexicon.with_synonym(term) if name in found] or found
    return found


def _chosen(reasoner: Reasoner, term: str, meanings: list[str]) -> str:
    vocabulary = reasoner.vocabulary
    return vocabulary.choose(Kind.CLASS, vocabulary.name_of_id(term), meanings, reasoner.allow_new_names)
