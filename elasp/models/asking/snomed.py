"""Gives an expression in SNOMED CT's compositional grammar the names and the role groups of a knowledge base."""

from __future__ import annotations

import contextlib
import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

from elasp.errors import ElaspError, InputError
from elasp.formats.el.typed_names import typed_name
from elasp.formats.snomed.expressions import ROLE_GROUP, ExpressionReader, looks_like_snomed
from elasp.logic.axioms import Axiom
from elasp.logic.names import CURIE, SNOMED, SNOMED_PREFIX, THING, Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.look_up import look_up
from elasp.models.reasoner import Reasoner

_Read = TypeVar("_Read")
# The OWL guide's list: part of, laterality, has active ingredient and has dose form.
_NEVER_GROUPED = ("123005000", "272741003", "127489000", "411116001")
_SEMANTIC_TAG = re.compile(r"\s*\([^()]*\)\s*\Z")


def is_snomed(reasoner: Reasoner, text: str) -> bool:
    return looks_like_snomed(text, SNOMED_PREFIX in reasoner.vocabulary.prefixes)


def in_either_syntax(
    reasoner: Reasoner, text: str, as_el: Callable[[], _Read], as_snomed: Callable[[], _Read]
) -> _Read:
    """Text that can be read as `.el` is read so."""
    if not is_snomed(reasoner, text):
        return as_el()
    # Where any name is accepted, `100001:200001=300001` would compare a new data property with a number.
    start, vocabulary = CURIE.match(text.lstrip("( \t\n")), reasoner.vocabulary
    if reasoner.allow_new_names and start and not vocabulary.kinds(typed_name(start[0], vocabulary.prefixes)):
        with contextlib.suppress(InputError):
            return as_snomed()
    with contextlib.suppress(ElaspError):
        return as_el()
    return as_snomed()


def read_expression(reasoner: Reasoner, text: str, source: str, suggests: bool) -> Asked:
    asked = Asked(THING)
    asked.concept, is_subtype = _Meanings(reasoner, asked.readings, suggests).reader.query(text, source)
    if is_subtype:
        asked.readings.append("`<<<` does not say which subtype is meant, so the expression after it was used")
    return asked


def read_statement(reasoner: Reasoner, text: str, readings: list[str]) -> Axiom:
    return _Meanings(reasoner, readings, True).reader.statement(text, "axiom")


class _Meanings:
    def __init__(self, reasoner: Reasoner, readings: list[str], suggests: bool) -> None:
        self._reasoner, self._vocabulary = reasoner, reasoner.vocabulary
        self._readings, self._suggests = readings, suggests
        self.reader = ExpressionReader(self._name, self._is_grouped)

    def _name(self, kind: Kind, identifier: str, term: str) -> str:
        vocabulary, iri = self._vocabulary, SNOMED + identifier
        typed = iri if iri in vocabulary.numbers(kind) else identifier
        # The user did not type the role group, so it is no fault that no axiom has one.
        if identifier == ROLE_GROUP and not vocabulary.named(kind, typed):
            return iri if SNOMED_PREFIX in vocabulary.prefixes else identifier
        name = look_up(self._reasoner, kind, typed, self._readings, self._suggests)
        label = vocabulary.id_and_label(kind, name)[1]
        if term and label and not self._is_term_of(term, name, label):
            self._readings.append(f"{identifier} is |{label}|, not |{' '.join(term.split())}|; the id was used")
        return name

    def _is_term_of(self, term: str, name: str, label: str) -> bool:
        def fits(text: str) -> bool:
            return _letters(term) in (_letters(text), _letters(_SEMANTIC_TAG.sub("", text)))

        return fits(label) or any(map(fits, self._vocabulary.lexicon.synonyms_of(name)))

    def _is_grouped(self, attribute: str, has_braces: bool) -> bool:
        told = self._vocabulary.ungrouped
        if told is None:
            if not has_braces:
                self._readings.append(
                    "no MRCM reference set says which attributes are never grouped, so these were taken from the "
                    f"OWL guide: {', '.join(_NEVER_GROUPED)}"
                )
            return has_braces or attribute not in _NEVER_GROUPED
        if has_braces and SNOMED + attribute in told:
            self._readings.append(f"the release never groups {attribute}, so between braces it may match nothing")
        return has_braces or SNOMED + attribute not in told


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text).casefold()))
