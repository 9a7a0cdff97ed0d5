"""Makes the files agree on what is a data property.

A cell or a line such as `f1 rent 810` does not say whether 810 is a number or a name, but another file may.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from elasp.formats.el.reader import ElDocument, check_bounds, read_statements
from elasp.formats.tables.document import Surroundings, TableDocument
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.columns import Column, Says
from elasp.logic.names import THING, Kind, is_iri, local_name
from elasp.logic.ontology import Document, Naming
from elasp.logic.values.data_ranges import Datatype
from elasp.logic.values.numbers import number_type


def settle_properties(documents: list[Document], orders: Mapping[str, tuple[str, ...]] | None = None) -> None:
    """Gives tables and sheets their columns, and replaces the `.el` documents that the other files bear on."""
    _share_data_properties(documents)
    tables = [each for each in documents if isinstance(each, TableDocument)]
    if tables or orders:
        _fill(tables, documents, orders or {})
    _share_number_types(documents)
    for document in documents:
        if isinstance(document, ElDocument):
            document.statements = []


def _fill(tables: list[TableDocument], documents: list[Document], orders: Mapping[str, tuple[str, ...]]) -> None:
    from elasp.formats.tables.reader import fill_tables

    known = _surroundings(documents)
    known.orders = orders
    fill_tables(tables, known)
    _share_data_properties(documents)


def _read_again(document: ElDocument, data_properties: set[str], number_types: dict[str, str]) -> ElDocument:
    names = [*document.names[Kind.DATA_PROPERTY], *sorted(data_properties)]
    again = read_statements(document.statements, document.source, names, number_types)
    again.warnings, again.gaps = document.warnings, document.gaps
    return again


def _share_data_properties(documents: list[Document]) -> None:
    """One that a file learns of can make another of its properties one, so this goes on until nothing changes."""
    is_changed = True
    while is_changed:
        is_changed = False
        known = {word for each in documents for name in _data_properties(each) for word in _spellings(each, name)}
        # A bare name stands for any IRI with that local name.
        bare = {name for each in documents for name in _data_properties(each) if not is_iri(name)}
        for index, document in enumerate(documents):
            if isinstance(document, ElDocument):
                roles = document.names[Kind.ROLE].keys() - document.names[Kind.DATA_PROPERTY].keys()
                mistaken = {name for name in roles if name in known or local_name(name) in bare}
                if mistaken and (mistaken := mistaken - _certain_roles(document)):
                    documents[index] = _read_again(document, mistaken, {})
                    is_changed = True


def _value_columns(document: Document) -> list[Column]:
    return [each for each in document.table.columns if each.says is Says.VALUE] if document.table else []


def _data_properties(document: Document) -> set[str]:
    """A column of dates is a role as well, and so stays one in the other files."""
    return document.names[Kind.DATA_PROPERTY].keys() - {c.property for c in _value_columns(document) if c.is_echo}


def _share_number_types(documents: list[Document]) -> None:
    if not any(isinstance(each, ElDocument) and each.compared for each in documents):
        return
    datatypes: defaultdict[str, set[str]] = defaultdict(set)
    for document in documents:
        for name, datatype in _value_types(document) if document.names[Kind.DATA_PROPERTY] else ():
            for word in _spellings(document, name):
                datatypes[word].add(datatype)
    for index, document in enumerate(documents):
        if isinstance(document, ElDocument):
            types = {name: number_type(datatypes[name] or datatypes[local_name(name)]) for name in document.compared}
            if types != document.compared:
                documents[index] = document = _read_again(document, set(), types)
            check_bounds(document, lambda name: datatypes[name] or datatypes[local_name(name)])


def _value_types(document: Document) -> set[tuple[str, str]]:
    values = {(each.property, each.datatype) for each in _parts(document) if isinstance(each, co.DataValue)}
    values.update((each.property, each.datatype) for each in _value_columns(document))
    return values | set(_ranges(document))


def _spellings(document: Document, name: str) -> set[str]:
    label = document.labels.get(name, name)
    return {name, local_name(name), label, label.replace(" ", "_")}


def _surroundings(documents: list[Document]) -> Surroundings:
    from elasp.formats.tables.building.sheet import Sheet

    known = Surroundings()
    has_assertions = any(isinstance(each, TableDocument) and not isinstance(each.unfilled, Sheet) for each in documents)
    for document in documents:
        for kind in (Kind.CLASS, Kind.INDIVIDUAL) if has_assertions else ():
            # A number that an `.el` file has as an individual may only be a guess.
            if kind == Kind.CLASS or document.naming is not Naming.TYPED:
                known.numeral_names.update(each for each in map(local_name, document.names[kind]) if each[:1].isdigit())
        if document.naming.has_rows:
            continue
        known.classes.append(document.names[Kind.CLASS])
        for name in _certain_roles(document):
            known.roles |= _spellings(document, name)
        ranges = dict(_ranges(document)) if document.names[Kind.DATA_PROPERTY] else {}
        for name in document.names[Kind.DATA_PROPERTY]:
            for spelling in _spellings(document, name):
                known.data_properties[spelling] = known.data_properties.get(spelling) or ranges.get(name, "")
    # To compare a column with a date declares nothing: it is read as it would be alone.
    for document in documents:
        for name in _compared_with_moments(document) if document.names[Kind.DATA_PROPERTY] else ():
            for spelling in _spellings(document, name):
                if not known.data_properties.get(spelling):
                    known.data_properties.pop(spelling, None)
    return known


def _compared_with_moments(document: Document) -> Iterator[str]:
    from elasp.formats.tables.cells import moments

    for part in _parts(document):
        match part:
            case co.DataValue(name, _, iri) | co.DataSome(name, (Datatype(iri), *_)) if iri in moments.DATATYPES:
                yield name


def _ranges(document: Document) -> Iterator[tuple[str, str]]:
    for axiom in document.axioms:
        match axiom:
            case ax.DataPropertyRange(name, (Datatype(iri), *_)):
                yield name, iri


def _may_be_literal(individual: str) -> bool:
    word = local_name(individual)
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
