"""Lets annotations pass along a role, so that what is located in a part is located in the whole."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from elasp.common.wording import listing
from elasp.errors import ParameterError, UnknownNameError
from elasp.formats.name_annotations import SKOS
from elasp.logic.axioms import RoleAssertion, SubPropertyOf
from elasp.logic.names import Kind, local_name
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.logic.vocabulary import Vocabulary


def propagate(ontology: Ontology, typed_roles: Sequence[str]) -> None:
    """Adds `r o along SubPropertyOf r` for each role `r` of the annotation files, and of linked individuals."""
    annotated = [each for each in ontology.documents if each.naming.has_rows and each.names[Kind.ROLE]]
    linked = [(each, found) for each in ontology.documents if (found := _assertions(each))]
    if not annotated and not linked:
        raise ParameterError(
            "there is nothing to propagate: give an annotation file, a table with roles, or RDF that links individuals"
        )
    # Numbering the classes too would take long.
    only_roles = [
        dataclasses.replace(each, table=None, names={kind: {} for kind in Kind} | {Kind.ROLE: each.names[Kind.ROLE]})
        for each in ontology.documents
    ]
    vocabulary = Vocabulary.of(Ontology(only_roles))
    links = [_role(vocabulary, typed) for typed in typed_roles]
    for document in annotated:
        for role in list(document.names[Kind.ROLE]):
            for link in dict.fromkeys(links):
                document.add(SubPropertyOf((role, link), role))
    for link in dict.fromkeys(links):
        _pass_links_along(link, linked)


def _assertions(document: Document) -> list[RoleAssertion]:
    axioms = document.axioms if document.naming is Naming.EXACT else ()
    return [each for each in axioms if type(each) is RoleAssertion]


def _pass_links_along(along: str, linked: list[tuple[Document, list[RoleAssertion]]]) -> None:
    """Roles that build the hierarchy stay as they are, or a concept would be narrower than itself."""
    assertions = [each for _, own in linked for each in own]
    steps = {(each.subject, each.object) for each in assertions if each.role == along and each.subject != each.object}
    opposed = {each.role for each in assertions if (each.object, each.subject) in steps} - {along}
    for document, own in linked:
        roles = [
            role for role in dict.fromkeys(each.role for each in own) if role == along or not role.startswith(SKOS)
        ]
        for role in roles:
            if role not in opposed:
                document.add(SubPropertyOf((role, along), role))
        if kept := [local_name(role) for role in roles if role in opposed]:
            document.warnings.append(
                f"{Path(document.source).name}: not propagated along {local_name(along)}, "
                f"as they run against it: {listing(kept)}"
            )


def _role(vocabulary: Vocabulary, typed: str) -> str:
    spellings = [vocabulary.name_of_id(each) for each in (typed, typed.replace("_", " "))]
    try:
        return vocabulary.resolve(Kind.ROLE, next(filter(vocabulary.kinds, spellings), spellings[0]))
    except UnknownNameError as error:
        raise UnknownNameError(f"cannot propagate: {error}") from None
