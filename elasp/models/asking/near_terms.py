"""Takes words that are no name for the one name that they can stand for, and says so."""

from __future__ import annotations

import re

from elasp.logic.names import Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.look_up import LONGEST_VALUE
from elasp.models.asking.schema import Schema, loosely
from elasp.models.reasoner import Reasoner

_NEAREST = 5
_LONGEST_SYMBOL = 3


def near_term(reasoner: Reasoner, text: str) -> Asked | None:
    """As `Gentoo` is a part of `Gentoo penguin`, and `small head` a loose synonym of `Microcephaly`."""
    if len(text) <= _LONGEST_SYMBOL or not text[0].isalpha():
        return None
    vocabulary, schema = reasoner.vocabulary, reasoner.derived(Schema)
    hits = [
        (vocabulary.names[hit.number], hit.text) for hit in vocabulary.lexicon.search(text, [Kind.CLASS], _NEAREST, 1)
    ]
    words = re.compile(rf"(?<!\w){re.escape(text)}(?!\w)", re.IGNORECASE)
    found = [name for name, synonym in hits if loosely(synonym) == loosely(text)] or [
        name for name, _ in hits if len(name) <= LONGEST_VALUE and words.search(name) and schema.columns_with(name)
    ]
    if len(found) != 1:
        return None
    label = vocabulary.id_and_label(Kind.CLASS, found[0])[1]
    return Asked(found[0], slips=[f"`{text}` was read as `{label or found[0]}`"])
