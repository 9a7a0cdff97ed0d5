"""Lets annotations pass along a role, so that what is located in a part is located in the whole."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from elasp.errors import ParameterError, UnknownNameError
from elasp.logic.axioms import SubPropertyOf
from elasp.logic.names import Kind
from elasp.logic.ontology import Ontology
from elasp.logic.vocabulary import Vocabulary


def propagate(ontology: Ontology, typed_roles: Sequence[str]) -> None:
    """Adds `r o along SubPropertyOf r` for each role `r` of the annotation files."""
    annotated = [each for each in ontology.documents if each.naming.has_rows and each.names[Kind.ROLE]]
    if not annotated:
        raise ParameterError("there is nothing to propagate: give an annotation file, or a table with roles")
    # Numbering the classes too would take long.
    only_roles = [
        dataclasses.replace(each, names={kind: {} for kind in Kind} | {Kind.ROLE: each.names[Kind.ROLE]})
        for each in ontology.documents
    ]
    vocabulary = Vocabulary.of(Ontology(only_roles))
    links = [_role(vocabulary, typed) for typed in typed_roles]
    for document in annotated:
        for role in list(document.names[Kind.ROLE]):
            for link in dict.fromkeys(links):
                document.add(SubPropertyOf((role, link), role))


def _role(vocabulary: Vocabulary, typed: str) -> str:
    spellings = [vocabulary.name_of_id(each) for each in (typed, typed.replace("_", " "))]
    try:
        return vocabulary.resolve(Kind.ROLE, next(filter(vocabulary.kinds, spellings), spellings[0]))
    except UnknownNameError as error:
        raise UnknownNameError(f"cannot propagate: {error}") from None
