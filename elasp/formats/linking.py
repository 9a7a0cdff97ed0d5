"""Makes the files' names meet: bare names, labels and old ids become the names that they stand for."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.annotations.relations import IRIS, parents_among
from elasp.formats.el.slips import warn_of_slips
from elasp.formats.properties import settle_properties
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.document import TableDocument, is_sheet
from elasp.logic.axioms import ClassAssertion, SubPropertyOf, rename_axiom
from elasp.logic.columns import Says, Table
from elasp.logic.concepts import rename
from elasp.logic.names import (
    BUILT_IN,
    NOTHING,
    OBO,
    SNOMED,
    SNOMED_PREFIX,
    THING,
    WORD,
    Kind,
    expand,
    is_iri,
    local_name,
    obo_id,
    standard_iri,
)
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.logic.printing import spell

_composed = functools.partial(unicodedata.normalize, "NFC")


class Linked(NamedTuple):
    """A document with what linking did to its names."""

    document: Document
    names_as_read: dict[Kind, dict[str, None]]
    labels_as_read: dict[str, str]
    renamed: dict[tuple[Kind, str], str]


class Linking(NamedTuple):
    documents: list[Linked]
    aliases: dict[str, str]


def link(ontology: Ontology, orders: Mapping[str, tuple[str, ...]] | None = None) -> Linking:
    _declare_snomed_prefix(ontology.documents)
    settle_properties(ontology.documents, orders)
    as_read = [
        (each, {kind: names.copy() for kind, names in each.names.items()}, dict(each.labels))
        for each in ontology.documents
    ]
    linker = _Linker(ontology.documents)
    linker.introduce_relations()
    if any(isinstance(each, TableDocument) for each in ontology.documents):
        from elasp.formats.tables.building.objects import find_individual_objects

        find_individual_objects(ontology.documents, linker.declared)
    linked = [Linked(document, names, labels, linker.resolve(document)) for document, names, labels in as_read]
    for document in ontology.documents:
        if document.term_rows:
            linker.report_terms(document)
        if isinstance(document, TableDocument):
            document.label_by_titles()
    warn_of_slips(ontology.documents)
    return Linking(linked, linker.aliases)


def _declare_snomed_prefix(documents: list[Document]) -> None:
    """Without SNOMED CT, `SCTID:1` is an OBO id like any other."""
    if not any(SNOMED_PREFIX in each.prefixes for each in documents):
        for document in documents:
            if not document.naming.has_rows and any(name.startswith(SNOMED) for name in document.names[Kind.CLASS]):
                document.prefixes[SNOMED_PREFIX] = SNOMED


class _Linker:
    def __init__(self, documents: list[Document]) -> None:
        self._documents = documents
        self._ontologies = [each for each in documents if not each.naming.has_rows]
        self._exact = [each for each in documents if each.naming is Naming.EXACT]
        self._prefixes = {key: iri for each in reversed(documents) for key, iri in each.prefixes.items() if key}
        self.aliases = {alias: name for each in documents for alias, name in each.aliases.items()}
        self._obsolete = {name for each in documents for name in each.obsolete}
        self._replacements = {name: set(new) for each in documents for name, new in each.obsolete.items() if new}
        self._indexes: dict[Kind, tuple[dict[str, list[str]], dict[str, list[str]]]] = {}

    def _index(self, kind: Kind) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        """Names by local name and by label."""
        if kind not in self._indexes:
            by_local: dict[str, list[str]] = {}
            by_label: dict[str, list[str]] = {}
            labels = {name: label for each in self._documents for name, label in each.labels.items()}
            named = [name for each in self._documents for name in _indexed(each.names[kind], labels)]
            for name in dict.fromkeys(named):
                if is_iri(name) and name not in BUILT_IN:
                    by_local.setdefault(_composed(local_name(name)), []).append(name)
                label = labels.get(name)
                if label and name not in self._obsolete and (is_iri(name) or not WORD.fullmatch(label)):
                    by_label.setdefault(_composed(label), []).append(name)
            self._indexes[kind] = by_local, by_label
        return self._indexes[kind]

    def _open(self, document: Document, kind: Kind, names: Collection[str]) -> Collection[str]:
        """The names that may stand for others. Most of a table's do not, and it may have millions."""
        if document.naming is Naming.EXACT:
            return [name for name in names if not is_iri(name)]
        if not isinstance(document, TableDocument) or kind not in (Kind.CLASS, Kind.INDIVIDUAL):
            return names
        if all(":" in name for name in names):  # spares the index
            return names
        (by_local, by_label), words = self._index(kind), _built_in_words(document)
        return [
            name
            for name in names
            if ":" in name or name in by_local or name in by_label or name in words or not name.isascii()
        ]

    def _in_full(self, kind: Kind, name: str) -> str:
        """The IRI of an id whose prefix another file declares, or of a SNOMED CT id."""
        if name.isdigit():
            return SNOMED + name if any(SNOMED + name in each.names[kind] for each in self._ontologies) else name
        if self._prefixes and (curie := obo_id(name)) and not self._is_exact(kind, name):
            return expand(curie, self._prefixes)
        return name

    def _candidates(self, document: Document, kind: Kind, name: str) -> list[str]:
        loose = document.naming is not Naming.EXACT
        name = self._in_full(kind, name) if loose else name
        if is_iri(name):
            if not loose:
                return []
            if (standard := standard_iri(name)) != name and not self._is_exact(kind, name):
                name = standard if self._is_exact(kind, standard) or standard in self.aliases else name
            if document.naming.has_rows and kind == Kind.CLASS and len(self._replacements.get(name, ())) == 1:
                return [self._successor(name)]
            is_live = self._is_exact(kind, name) and name not in self._obsolete
            return [name if is_live else self.aliases.get(name, name)]
        if name in self.aliases and kind == Kind.ROLE:
            return [self.aliases[name]]
        by_local, by_label = self._index(kind)
        name = _composed(name)
        if document.naming.has_rows:
            if kind == Kind.CLASS and name in _built_in_words(document) and name not in by_local:
                return [THING if name == "Thing" else NOTHING]
            if kind in (Kind.ROLE, Kind.DATA_PROPERTY) and name not in by_local and name not in by_label:
                return by_label.get(name.replace("_", " "), [])
        return by_local.get(name) or (by_label.get(name, []) if loose else [])

    def _successor(self, name: str) -> str:
        """A replacement may have been replaced or merged in its turn. Replacements in a circle lead nowhere."""
        seen = {name}
        current = name
        while len(replacements := self._replacements.get(current, ())) == 1:
            current = min(replacements)
            if current in self._obsolete or not self._is_exact(Kind.CLASS, current):
                current = current if current in self._replacements else self.aliases.get(current, current)
            if current in seen:
                return name
            seen.add(current)
        return current

    def introduce_relations(self) -> None:
        """Gives GO's relations their short names and their hierarchy."""
        for document in self._documents:
            relations = [name for name, iri in IRIS.items() if iri in document.names[Kind.ROLE]]
            if not relations or document.naming is not Naming.ANNOTATIONS:
                continue
            named = {role for each in self._documents for role in each.names[Kind.ROLE]}
            in_use = {
                name for name, iri in IRIS.items() if named & {name, iri} or self._candidates(document, Kind.ROLE, name)
            }
            for name in relations:  # grows by the parents
                self._identify_relation(document, name)
                for parent in parents_among(name, in_use):
                    document.add(SubPropertyOf((IRIS[name],), IRIS[parent]))
                    if parent not in relations:
                        document.names[Kind.ROLE][IRIS[parent]] = None
                        relations.append(parent)

    def _identify_relation(self, document: Document, name: str) -> None:
        """It is its RO property, unless no ontology has that and one has a relation of its own under this name."""
        iri = IRIS[name]
        is_known = any(iri in each.names[Kind.ROLE] for each in self._ontologies)
        is_own = not is_known and self._candidates(document, Kind.ROLE, name)
        target = self._target(document, Kind.ROLE, name if is_own else iri)
        for alias in (name, iri):
            if alias != target:
                self.aliases[alias] = document.aliases[alias] = target

    def _is_exact(self, kind: Kind, name: str) -> bool:
        return any(name in each.names[kind] for each in self._exact)

    def _target(self, document: Document, kind: Kind, name: str) -> str:
        candidates = self._candidates(document, kind, name)
        if len(candidates) > 1:
            line = document.first_line(kind, name)
            options = listing([spell(kind, each) for each in sorted(candidates)])
            raise InputError(f"the {kind.noun} `{name}` is ambiguous: it may be {options}", document.source, line)
        return candidates[0] if candidates else name

    def resolve(self, document: Document) -> dict[tuple[Kind, str], str]:
        """Gives the names that it changed."""
        renamed = {
            (kind, name): target
            for kind, names in document.names.items()
            for name in self._open(document, kind, names)
            if (target := self._target(document, kind, name)) != name
        }
        # The values of a column that is also read as names keep its role's name.
        for column in document.table.columns if document.table else ():
            if column.is_echo and (role := renamed.get((Kind.ROLE, column.property))):
                renamed.setdefault((Kind.DATA_PROPERTY, column.property), role)
        if not renamed:
            return renamed
        self._report_moves(document, {name: new for (kind, name), new in renamed.items() if kind == Kind.CLASS})

        def renamer(kind: Kind, name: str) -> str:
            return renamed.get((kind, name), name)

        # Assertions share their concepts, so each is renamed once.
        concept = functools.cache(lambda each: rename(each, renamer))
        document.axioms = [
            ClassAssertion(renamer(Kind.INDIVIDUAL, axiom.individual), concept(axiom.concept))
            if type(axiom) is ClassAssertion
            else rename_axiom(axiom, renamer)
            for axiom in document.axioms
        ]
        changes = {kind: {name: new for (own, name), new in renamed.items() if own == kind} for kind in Kind}

        def respelled(kind: Kind, names: list[str]) -> list[str]:
            return list(map(changes[kind].get, names, names)) if changes[kind] else names

        if document.table:
            _rename_table(document.table, respelled)
        for kind in filter(changes.get, Kind):
            document.names[kind] = dict.fromkeys(respelled(kind, list(document.names[kind])))
        targets = {name: target for (_, name), target in renamed.items()}
        document.synonyms = [(targets.get(name, name), scope, text) for name, scope, text in document.synonyms]
        for (kind, name), target in renamed.items():
            if name in document.labels:
                document.labels.setdefault(target, document.labels.pop(name))
            if kind == Kind.ROLE and not is_iri(name) and document.naming.has_rows:
                document.aliases[name] = target
            if kind == Kind.CLASS and name in document.term_rows:
                document.term_rows[target] = document.term_rows.get(target, 0) + document.term_rows.pop(name)
        return renamed

    def _report_moves(self, document: Document, renamed: dict[str, str]) -> None:
        in_full = {name: self._in_full(Kind.CLASS, name) for name in renamed if name in document.term_rows}
        moved = sorted(name for name, iri in in_full.items() if iri in self._obsolete and iri != renamed[name])
        if moved:
            rows = sum(document.term_rows[name] for name in moved)
            moves = [f"{spell(Kind.CLASS, name)} to {spell(Kind.CLASS, renamed[name])}" for name in moved]
            document.warnings.append(
                f"{Path(document.source).name}: moved {count(rows, 'row')} from an obsolete term to its "
                f"replacement: {listing(moves, 3)}"
            )

    def declared(self, document: Document, kind: Kind, names: list[str], among: list[Document]) -> dict[str, list[str]]:
        """Those of the names that are of that kind in one of the documents, with what they may stand for."""
        found = {name: [name] for other in among if (known := other.names[kind]) for name in names if name in known}
        for name in self._open(document, kind, names) if among else ():
            spellings = self._candidates(document, kind, name)
            if spellings and (name in found or any(each in other.names[kind] for other in among for each in spellings)):
                found[name] = spellings
        return found

    def report_terms(self, document: Document) -> None:
        def is_known(term: str) -> bool:
            return term in BUILT_IN or any(term in each.names[Kind.CLASS] for each in self._ontologies)

        expected = self._expected_terms(document) if is_sheet(document) else document.term_rows
        unknown = [term for term in document.term_rows if term in expected and not is_known(term)]
        obsolete = [term for term in document.term_rows if term in self._obsolete]
        for terms, adjective in ((unknown, "unknown"), (obsolete, "obsolete")):
            if terms:
                rows = sum(document.term_rows[term] for term in terms)
                document.warnings.append(
                    f"{Path(document.source).name}: {count(len(terms), adjective + ' term')} in "
                    f"{count(rows, 'row')}, kept as written: "
                    + listing([spell(Kind.CLASS, term) for term in sorted(terms)])
                )

    def _expected_terms(self, sheet: TableDocument) -> set[str]:
        """A sheet brings its own words. Only ids, slips, and columns that mostly use an ontology should be known."""
        from elasp.formats.tables.cells.spellings import near_misses

        classes = {name: each.labels.get(name, name) for each in self._ontologies for name in each.names[Kind.CLASS]}
        words = {word.casefold() for name, label in classes.items() for word in (name, local_name(name), label)}
        expected: set[str] = set()
        for column in sheet.table.columns if sheet.table else ():
            if column.says in (Says.TYPE, Says.SOME):
                others = [name for name in column.objects if name not in classes]
                if 2 * len(others) <= len(column.objects):
                    expected.update(others)
                    continue
                expected.update(name for name in others if OBO in name and obo_id(name))
                expected.update(near_misses(others, words, sheet.term_rows))
        return expected


def _indexed(names: dict[str, None], labels: dict[str, str]) -> list[str]:
    """Those with a colon or a label. A look at all at once often shows that there are none."""
    if ":" not in "".join(names) and names.keys().isdisjoint(labels.keys()):
        return []
    return [name for name in names if ":" in name or name in labels]


def _rename_table(table: Table, respelled: Callable[[Kind, list[str]], list[str]]) -> None:
    table.individuals = respelled(Kind.INDIVIDUAL, table.individuals)
    for column in table.columns:
        (column.property,) = respelled(column.says.property_kind, [column.property])
        if column.says is not Says.VALUE:
            texts = Texts(column.objects, column.codes).respelled(respelled(column.says.object_kind, column.objects))
            column.objects, column.codes = texts.values, texts.codes


def _built_in_words(document: Document) -> tuple[str, ...]:
    """In a sheet, `Nothing` is an answer like any other."""
    return () if is_sheet(document) else ("Thing", "Nothing")
