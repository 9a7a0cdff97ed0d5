"""Makes the files agree on what is a data property.

A cell or a line such as `f1 rent 810` does not say whether 810 is a number or a name, but another file may.
"""

from __future__ import annotations

from collections.abc import Iterator

from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.data_ranges import Datatype
from elasp.logic.names import THING, Kind, local_name
from elasp.logic.ontology import Document, Naming


def settle_properties(documents: list[Document]) -> None:
    """Gives tables and sheets their axioms."""
    tables = [each for each in documents if isinstance(each, TableDocument)]
    known = _surroundings(documents) if tables else Surroundings()
    for table in tables:
        fill, table.fill = table.fill, None
        if fill is not None:
            fill(known)


def _spellings(document: Document, name: str) -> set[str]:
    label = document.labels.get(name, name)
    return {name, local_name(name), label, label.replace(" ", "_")}


def _surroundings(documents: list[Document]) -> Surroundings:
    known = Surroundings()
    for document in documents:
        for kind in (Kind.CLASS, Kind.INDIVIDUAL):
            # A number that an `.el` file has as an individual may only be a guess.
            if kind == Kind.CLASS or document.naming is not Naming.TYPED:
                known.numeral_names.update(each for each in map(local_name, document.names[kind]) if each[:1].isdigit())
        if document.naming.has_rows:
            continue
        for name in _certain_roles(document):
            known.roles |= _spellings(document, name)
        ranges = dict(_ranges(document)) if document.names[Kind.DATA_PROPERTY] else {}
        for name in document.names[Kind.DATA_PROPERTY]:
            for spelling in _spellings(document, name):
                known.data_properties[spelling] = known.data_properties.get(spelling) or ranges.get(name, "")
    return known


def _ranges(document: Document) -> Iterator[tuple[str, str]]:
    for axiom in document.axioms:
        match axiom:
            case ax.DataPropertyRange(name, (Datatype(iri), *_)):
                yield name, iri


def _may_be_literal(word: str) -> bool:
    return word.isdigit() or word in ("true", "false")


def _certain_roles(document: Document) -> set[str]:
    """Of an `.el` file, those that it uses as no data property could be used."""
    if document.naming is not Naming.TYPED:
        return set(document.names[Kind.ROLE])
    roles = {str(name) for kind, name in document.declared if kind == Kind.ROLE}
    for axiom in document.axioms:
        match axiom:
            case ax.Range(role, _) | ax.Reflexive(role):
                roles.add(role)
            case ax.RoleAssertion(_, role, target) if not _may_be_literal(target):
                roles.add(role)
            case ax.SubPropertyOf(chain, sup) if len(chain) > 1:
                roles.update((*chain, sup))
    for part in _parts(document):
        if isinstance(part, (co.Some, co.Only)) and part.filler != THING:
            fillers = co.disjuncts(part.filler)
            if not all(isinstance(each, co.Nominal) and _may_be_literal(each.individual) for each in fillers):
                roles.add(part.role)
    return roles


def _parts(document: Document) -> set[co.Concept]:
    concepts = {concept for axiom in document.axioms for concept in ax.axiom_concepts(axiom)}
    return {part for concept in concepts for part in co.subconcepts(concept)}
