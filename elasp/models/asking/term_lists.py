"""Short ways to read the commonest questions about annotations. Each gives nothing where the long way is needed,
as it is where tables give words other meanings, or where there is anything to tell the user."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable

from elasp.common.kept import FOR_WORDS, Kept, size_of_words
from elasp.errors import UnknownNameError
from elasp.formats.el.term_lists import listed_items, restriction
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind
from elasp.models.asking.conditions import plain_names
from elasp.models.asking.schema import Schema
from elasp.models.asking.snomed import is_snomed
from elasp.models.reasoner import Reasoner

_ID = re.compile(r"[\w:]+")


def _readings(_reasoner: Reasoner) -> Kept[Concept]:
    """By text. That of a restriction has spaces, and an id has none."""
    return Kept(FOR_WORDS)


def listed_restrictions(reasoner: Reasoner, text: str) -> list[Concept]:
    """The conjuncts of a query that only lists classes under roles."""
    # Where any name is accepted, such a text may be meant as an expression of SNOMED CT.
    if reasoner.derived(Schema).sheets or (reasoner.allow_new_names and is_snomed(reasoner, text)):
        return []
    kept, terms = reasoner.derived(_readings), list[Concept]()
    for item in listed_items(text):
        if not isinstance(term := kept.get(item), Some):
            if (term := _restriction(reasoner, item)) is None:
                return []
            kept.put(item, term, size_of_words(item))
        terms.append(term)
    return terms


def _restriction(reasoner: Reasoner, item: str) -> Some | None:
    if typed := restriction(item):
        (role, filler), readings = typed, list[str]()
        names = plain_names(reasoner, readings, suggests=False)
        with contextlib.suppress(UnknownNameError):
            if not names.is_data_range(filler):
                term = Some(names.name(Kind.ROLE, role), names.name(Kind.CLASS, filler))
                return None if readings else term
    return None


def listed_classes(reasoner: Reasoner, terms: Iterable[str]) -> list[Concept]:
    """Where each term is one word that names a class, as ids do."""
    if reasoner.derived(Schema).sheets:
        return []
    vocabulary, kept, classes = reasoner.vocabulary, reasoner.derived(_readings), list[Concept]()
    for term in terms:
        if not isinstance(name := kept.get(term), str):
            found = vocabulary.named(Kind.CLASS, vocabulary.name_of_id(term)) if _ID.fullmatch(term) else []
            if len(found) != 1 or found[0] in vocabulary.obsolete:
                return []
            kept.put(term, name := found[0], size_of_words(term))
        classes.append(name)
    return classes
