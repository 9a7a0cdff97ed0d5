"""Makes the files' names meet: bare names, labels and old ids become the names that they stand for."""

from __future__ import annotations

import functools
import unicodedata
from pathlib import Path
from typing import NamedTuple

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.annotations.relations import IRIS, parents_among
from elasp.formats.el.slips import warn_of_slips
from elasp.formats.properties import settle_properties
from elasp.formats.tables.document import TableDocument, is_sheet
from elasp.formats.tables.objects import find_individual_objects
from elasp.logic.axioms import ClassAssertion, SubPropertyOf, axiom_signature, rename_axiom
from elasp.logic.concepts import Some, rename
from elasp.logic.names import BUILT_IN, NOTHING, THING, WORD, Kind, expand, is_iri, local_name, obo_id, standard_iri
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.logic.printing import spell

_composed = functools.partial(unicodedata.normalize, "NFC")


class Linked(NamedTuple):
    """A document with what linking did to its names."""

    document: Document
    names_as_read: dict[Kind, set[str]]
    labels_as_read: dict[str, str]
    renamed: dict[tuple[Kind, str], str]


class Linking(NamedTuple):
    documents: list[Linked]
    aliases: dict[str, str]


def link(ontology: Ontology) -> Linking:
    settle_properties(ontology.documents)
    as_read = [
        (each, {kind: set(names) for kind, names in each.names.items()}, dict(each.labels))
        for each in ontology.documents
    ]
    linker = _Linker(ontology.documents)
    linker.introduce_relations()
    find_individual_objects(ontology.documents, linker.is_declared)
    linked = [Linked(document, names, labels, linker.resolve(document)) for document, names, labels in as_read]
    for document in ontology.documents:
        if document.term_rows:
            linker.report_terms(document)
    warn_of_slips(ontology.documents)
    return Linking(linked, linker.aliases)


class _Linker:
    def __init__(self, documents: list[Document]) -> None:
        self._documents = documents
        self._ontologies = [each for each in documents if not each.naming.has_rows]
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
            for name in dict.fromkeys(name for each in self._documents for name in each.names[kind]):
                if is_iri(name) and name not in BUILT_IN:
                    by_local.setdefault(_composed(local_name(name)), []).append(name)
                label = labels.get(name)
                if label and name not in self._obsolete and (is_iri(name) or not WORD.fullmatch(label)):
                    by_label.setdefault(_composed(label), []).append(name)
            self._indexes[kind] = by_local, by_label
        return self._indexes[kind]

    def _candidates(self, document: Document, kind: Kind, name: str) -> list[str]:
        loose = document.naming is not Naming.EXACT
        if is_iri(name):
            if not loose:
                return []
            if self._prefixes and (curie := obo_id(name)) and not self._is_exact(kind, name):
                name = expand(curie, self._prefixes)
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
        return any(name in each.names[kind] for each in self._documents if each.naming is Naming.EXACT)

    def _target(self, document: Document, kind: Kind, name: str) -> str:
        candidates = self._candidates(document, kind, name)
        if len(candidates) > 1:
            uses = zip(document.axioms, document.lines, strict=True)
            line = next((line for axiom, line in uses if (kind, name) in axiom_signature(axiom)), None)
            options = listing([spell(kind, each) for each in sorted(candidates)])
            raise InputError(f"the {kind.noun} `{name}` is ambiguous: it may be {options}", document.source, line)
        return candidates[0] if candidates else name

    def resolve(self, document: Document) -> dict[tuple[Kind, str], str]:
        """Gives the names that it changed."""
        renamed = {
            (kind, name): target
            for kind, names in document.names.items()
            for name in names
            if (target := self._target(document, kind, name)) != name
        }
        if not renamed:
            return renamed
        self._report_moves(document, {name: new for (kind, name), new in renamed.items() if kind == Kind.CLASS})

        def renamer(kind: Kind, name: str) -> str:
            return renamed.get((kind, name), name)

        # Rows share their concepts, so each is renamed once.
        concept = functools.cache(lambda each: rename(each, renamer))
        document.axioms = [
            ClassAssertion(renamer(Kind.INDIVIDUAL, axiom.individual), concept(axiom.concept))
            if type(axiom) is ClassAssertion
            else rename_axiom(axiom, renamer)
            for axiom in document.axioms
        ]
        for kind, names in document.names.items():
            document.names[kind] = dict.fromkeys(renamer(kind, name) for name in names)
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
        moved = sorted(name for name in renamed if name in self._obsolete and name in document.term_rows)
        if moved:
            rows = sum(document.term_rows[name] for name in moved)
            moves = [f"{spell(Kind.CLASS, name)} to {spell(Kind.CLASS, renamed[name])}" for name in moved]
            document.warnings.append(
                f"{Path(document.source).name}: moved {count(rows, 'row')} from an obsolete term to its "
                f"replacement: {listing(moves, 3)}"
            )

    def is_declared(self, document: Document, kind: Kind, name: str, among: list[Document]) -> bool:
        spellings = self._candidates(document, kind, name) or [name]
        return any(each in other.names[kind] for other in among for each in (name, *spellings))

    def report_terms(self, document: Document) -> None:
        def is_known(term: str) -> bool:
            return term in BUILT_IN or any(term in each.names[Kind.CLASS] for each in self._ontologies)

        unknown = [term for term in document.term_rows if not is_known(term)]
        if is_sheet(document):
            expected = self._expected_terms(document)
            unknown = [term for term in unknown if term in expected]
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
        """A sheet brings its own words. Only ids, and columns that use an ontology's classes, should be known."""
        words = {
            word.casefold()
            for each in self._ontologies
            for name in each.names[Kind.CLASS]
            for word in (name, local_name(name), each.labels.get(name, name))
        }
        expected: set[str] = set()
        for _, concepts in sheet.columns:
            terms = [each.filler if isinstance(each, Some) else each for each in concepts]
            names = [each for each in terms if isinstance(each, str)]
            is_linked = any(name.casefold() in words for name in names)
            expected.update(name for name in names if is_linked or obo_id(name))
        return expected


def _built_in_words(document: Document) -> tuple[str, ...]:
    """In a sheet, `Nothing` is an answer like any other."""
    return () if is_sheet(document) else ("Thing", "Nothing")
