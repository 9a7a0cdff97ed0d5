"""Takes the classes from a phenopacket's terms."""

from __future__ import annotations

from elasp.common.wording import listing, printable
from elasp.errors import InputError, UnknownNameError
from elasp.logic.names import Kind
from elasp.models.asking.terms import TermList, ids_apart, meanings
from elasp.models.reasoner import Reasoner
from elasp.results import Query

_SHOWN_FAULTS = 5


def classes_of_case(reasoner: Reasoner, case: Query) -> list[str]:
    """A record cannot be retyped as a query can, so its obsolete terms are replaced, and those of no use left out."""
    vocabulary = reasoner.vocabulary
    names, faults = [], []
    for term in dict.fromkeys(each for ids in TermList.of(case.text).terms for each in ids_apart(vocabulary, ids)):
        found = meanings(vocabulary, term)
        if len(found) == 1 and len(replacements := vocabulary.obsolete.get(found[0], [])) == 1:
            move = f"{term} to {vocabulary.describe(Kind.CLASS, replacements[0])}"
            reasoner.notes.warn(f"obsolete terms were moved to their replacements, for instance {move}")
            found = vocabulary.named(Kind.CLASS, replacements[0]) or found
        if not (found or reasoner.allow_new_names):
            faults.append(f"the ontology lacks {printable(term[:100])}")
            continue
        try:
            names.append(vocabulary.choose(Kind.CLASS, vocabulary.name_of_id(term), found, reasoner.allow_new_names))
        except UnknownNameError as error:
            faults.append(str(error))
    if not names:
        cause = f"no term of {case.id} can be used: {listing(faults, _SHOWN_FAULTS)}"
        raise InputError(cause, case.source, case.line)
    place = f"{case.source}:{case.line}" if case.line else case.source
    reasoner.notes.warn_all(f"{place}: left out a term of {case.id}: {fault}" for fault in faults)
    return names
