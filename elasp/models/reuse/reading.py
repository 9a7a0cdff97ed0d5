"""Links one more file against the outline of the others, where that is sure to be what a full load does.

That is so if it only asserts, and if each of its names is either spelled like nothing in the other files, or like one
name of theirs, which it then means. No name of theirs can change its meaning then, and no warning its text.
"""

from __future__ import annotations

import bisect
from pathlib import Path

from elasp.errors import InputError
from elasp.formats.annotations.relations import IRIS
from elasp.formats.el.slips import keyword_meant
from elasp.formats.linking import Linked, link
from elasp.formats.properties import settle_properties
from elasp.formats.tables.document import TableDocument, is_sheet
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.columns import Says
from elasp.logic.names import BUILT_IN, NOTHING, THING, Kind, expand, is_iri, local_name, obo_id, standard_iri
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.logic.vocabulary import Vocabulary
from elasp.models.reuse.outline import Outline, Spelling, Written, is_numeral, keys_of

# Besides those of its own kind, the labels that a name can be taken for.
_MISTAKEN_FOR = {Kind.ROLE: Kind.DATA_PROPERTY, Kind.INDIVIDUAL: Kind.CLASS}
_IN_AN_ONTOLOGY = Written.EXACTLY | Written.TYPED


def only_asserts(document: Document) -> bool:
    """Gives a table its columns, as if it stood alone."""
    if document.naming is Naming.EXACT:
        return False
    try:
        settle_properties([document])
    except InputError:
        return False
    more = (document.synonyms, document.obsolete, document.considered, document.iris, document.imports)
    return not (any(more) or is_sheet(document) or document.names[Kind.DATA_PROPERTY]) and _are_plain(document.axioms)


def _are_plain(axioms: list[ax.Axiom]) -> bool:
    if not all(isinstance(axiom, (ax.ClassAssertion, ax.RoleAssertion)) for axiom in axioms):
        return False
    concepts = {concept for axiom in axioms for concept in ax.axiom_concepts(axiom)}
    parts = (part for concept in concepts for part in co.subconcepts(concept))
    return all(isinstance(part, (str, co.And, co.Some, co.Nominal)) for part in parts)


def link_beside(document: Document, vocabulary: Vocabulary, outline: Outline) -> Linked | None:
    """For a document that `only_asserts`. None where only a full load can tell what it means."""
    prefixes = {(key, iri) for key, iri in document.prefixes.items() if key}
    if not outline.is_open or Path(document.source).name in outline.imports or prefixes - vocabulary.prefixes.items():
        return None
    return _Neighbourhood(document, vocabulary, outline).link()


class _Neighbourhood:
    """The names of the other files that are spelled like one of the document's."""

    def __init__(self, document: Document, vocabulary: Vocabulary, outline: Outline) -> None:
        self._document, self._vocabulary, self._outline = document, vocabulary, outline
        self._forms = {name: self._forms_of(name) for names in document.names.values() for name in names}
        words = {local_name(form) for forms in self._forms.values() for form in forms}
        self._alike = outline.alike(words.union(document.labels.values()))

    def _forms_of(self, name: str) -> set[str]:
        """What linking may make of a name without a look at the others' names."""
        forms = {name, expand(obo_id(name) or name, self._vocabulary.prefixes) if is_iri(name) else name}
        forms |= set(map(standard_iri, forms))
        return forms | {self._outline.aliases.get(each, each) for each in forms}

    def _kind(self, number: int) -> Kind:
        return Kind(bisect.bisect_right(self._vocabulary.bounds, number) - 1)

    def _neighbours(self, kind: Kind, name: str) -> set[int]:
        """A reserved spelling has the number 0."""
        return {
            number
            for form in self._forms[name]
            for spelling, number in self._alike[local_name(form)]
            if spelling != Spelling.LABEL or self._kind(number) in (kind, _MISTAKEN_FOR.get(kind))
        }

    def _stand_ins(self) -> list[Document]:
        """Documents that have only the neighbours, and all roles."""
        vocabulary = self._vocabulary
        exact = Document("", Naming.EXACT, aliases=self._outline.aliases, prefixes=vocabulary.prefixes)
        typed, rows = Document("", Naming.TYPED), Document("", Naming.TABLE)
        near = (self._neighbours(kind, name) for kind, names in self._document.names.items() for name in names)
        for number in sorted(set(vocabulary.span(Kind.ROLE)).union(*near) - {0}):
            written, name = int(self._outline.written[number]), vocabulary.names[number]
            holder = exact if written & Written.EXACTLY else typed if written & Written.TYPED else rows
            holder.names[self._kind(number)][name] = None
            if label := vocabulary.labels[number]:
                holder.labels[name] = label
        return [exact, typed, rows]

    def link(self) -> Linked | None:
        document = self._document
        try:
            *stand_ins, linked = link(Ontology([*self._stand_ins(), document])).documents
        except InputError:
            return None
        names = [(kind, name) for kind, names in linked.names_as_read.items() for name in names]
        is_sure = (
            linked.document is document
            and not any(each.renamed for each in stand_ins)
            and _are_plain(document.axioms)
            and document.aliases.items() <= self._vocabulary.aliases.items()
            and all(self._is_sure(kind, name, linked.renamed.get((kind, name), name)) for kind, name in names)
            and all(self._may_label(name, label) for name, label in document.labels.items())
            and self._leaves_tables_alone()
        )
        return linked if is_sure else None

    def _is_sure(self, kind: Kind, name: str, target: str) -> bool:
        vocabulary, neighbours = self._vocabulary, self._neighbours(kind, name)
        if target in BUILT_IN:
            return kind == Kind.CLASS and target in (THING, NOTHING) and not neighbours
        if not vocabulary.obsolete.keys().isdisjoint(self._forms[name] | {target}):
            return False
        if (kind == Kind.ROLE and keyword_meant(target)) or (self._outline.has_tables and is_numeral(name)):
            return False
        number = vocabulary.numbers(kind).get(target)
        if number is None:
            is_relation = kind == Kind.ROLE and keys_of([local_name(target)])[0] in _RELATION_KEYS
            return not neighbours and not is_relation
        written = int(self._outline.written[number])
        if neighbours != {number} or (kind == Kind.CLASS and not written & _IN_AN_ONTOLOGY):
            return False
        if name == target:
            return True
        if not is_iri(name):
            return bool(written)
        # As it is written, an IRI is one more candidate for the others' bare names.
        is_candidate = any(spelling == Spelling.BARE for spelling, _ in self._alike[local_name(name)])
        return not is_candidate and name not in IRIS.values()

    def _may_label(self, name: str, label: str) -> bool:
        vocabulary = self._vocabulary
        if name in self._document.names[Kind.ROLE] or name in BUILT_IN:
            return False
        numbers = [number for kind in Kind if (number := vocabulary.numbers(kind).get(name))]
        is_harmless = all(spelling == Spelling.LABEL for spelling, _ in self._alike[label])
        return is_harmless and all(vocabulary.labels[number] == label for number in numbers)

    def _leaves_tables_alone(self) -> bool:
        """Whether an object in a table is a class, an individual or a number depends on how others use its role."""
        document, outline = self._document, self._outline
        links = {each.role for each in document.axioms if isinstance(each, ax.RoleAssertion)}
        columns = document.table.columns if document.table else []
        links.update(each.property for each in columns if each.says is Says.LINK)
        if links.intersection(outline.table_roles) or document.names[Kind.ROLE].keys() & outline.numeral_roles:
            return False
        if not isinstance(document, TableDocument):
            return True
        fillers = {name for each in columns if each.says is Says.SOME for name in each.objects}
        return not links and fillers <= self._vocabulary.numbers(Kind.CLASS).keys() - BUILT_IN


_RELATION_KEYS = keys_of([*IRIS, *map(local_name, IRIS.values())])
