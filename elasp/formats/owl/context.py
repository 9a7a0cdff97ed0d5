"""What the reading of an OWL file takes from the files that are loaded with it.

RDF and Manchester syntax do not say at each use what kind of thing a name is. A file is first read alone, and its
guesses are noted. It is read again only where the other files prove one wrong, or share its blank nodes' names.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from elasp.formats.name_annotations import is_known_annotation
from elasp.logic.axioms import RoleAssertion
from elasp.logic.names import Kind, is_iri, local_name
from elasp.logic.ontology import Document, Naming

CATALOG = "catalog-v001.xml"
DECLARED_KINDS = {
    "Class": Kind.CLASS,
    "ObjectProperty": Kind.ROLE,
    "NamedIndividual": Kind.INDIVIDUAL,
    "DataProperty": Kind.DATA_PROPERTY,
}
# How files use a name is asked like a declaration, under these entities.
_USES = {Kind.CLASS: "UsedClass", Kind.ROLE: "UsedRole", Kind.DATA_PROPERTY: "UsedDataProperty"}


@dataclass
class Declarations:
    """Names by their entity, which is OWL's word for the kind, such as `AnnotationProperty`."""

    names: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    # The bare names of `.el` files, which stand for any IRI with that local name.
    local_names: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    def entity(self, name: str, options: tuple[str, ...]) -> str | None:
        for option in options:
            if name in self.names[option]:
                return option
        if not self.local_names or is_known_annotation(name):
            return None
        return next((option for option in options if local_name(name) in self.local_names[option]), None)


@dataclass
class OwlDocument(Document):
    declared_here: Declarations = field(default_factory=Declarations)
    declared_elsewhere: Declarations = field(default_factory=Declarations)
    # For a name and the entities that it could have been, the one that was taken.
    guesses: dict[tuple[str, tuple[str, ...]], str] = field(default_factory=dict)
    # Whether the syntax makes each use of a name as good as a declaration.
    uses_declare: bool = True
    blank_prefix: str = ""
    has_blank_nodes: bool = False
    read_into: Callable[[OwlDocument], None] | None = None
    # The annotations whose value is a name, as the assertions that they would be.
    annotation_links: list[RoleAssertion] = field(default_factory=list)
    # Other files that its reading took, or looked for.
    dependencies: list[str] = field(default_factory=list)

    def entity(self, name: str, options: tuple[str, ...], guess: str) -> str:
        """Which of the options the name is declared as, here or else in another file."""
        if own := self.declared_here.entity(name, options):
            return own
        self.guesses[name, options] = chosen = self.declared_elsewhere.entity(name, options) or guess
        return chosen

    def use_of(self, name: str, kinds: tuple[Kind, ...]) -> Kind | None:
        """Which of the kinds the name is used as, so far in this file or else in another."""
        own = [kind for kind in kinds if name in self.names[kind]]
        if own:
            return own[0]
        entity = self.entity(name, tuple(_USES[kind] for kind in kinds), "")
        return next((kind for kind in kinds if _USES[kind] == entity), None)

    def blank_node(self, node_id: str) -> str:
        self.has_blank_nodes = True
        return self.blank_name(node_id)

    def blank_name(self, node_id: str) -> str:
        return f"_:{self.blank_prefix}-{node_id}"


def owl_reader(read: Callable[[str, OwlDocument], None]) -> Callable[[str, str], Document]:
    """Makes a format's reader of a function that reads a text into an empty document."""

    def read_alone(text: str, source: str) -> Document:
        # With no `-` in the prefix, different prefixes give different names.
        document = OwlDocument(source, blank_prefix=Path(source).name.partition(".")[0].replace("-", "_"))
        read(text, document)
        document.read_into = lambda other: read(text, other)
        return document

    return read_alone


def read_in_context(documents: list[Document]) -> list[Document]:
    """The documents, of which those that the others bear on are read anew."""
    is_needed = len(documents) > 1 and any(isinstance(each, OwlDocument) and each.guesses for each in documents)
    declared = declarations_of(documents if is_needed else [])
    taken: set[str] = set()
    return [_settled(each, declared, taken) if isinstance(each, OwlDocument) else each for each in documents]


def _settled(document: OwlDocument, declared: Declarations, taken: set[str]) -> Document:
    read_into, document.read_into = document.read_into, None
    prefix = stem = document.blank_prefix
    if document.has_blank_nodes:
        numbered = (f"{stem}.{number}" for number in itertools.count(2))
        prefix = next(each for each in itertools.chain([stem], numbered) if each not in taken)
        taken.add(prefix)
    holds = all(declared.entity(*question) in (None, guess) for question, guess in document.guesses.items())
    if read_into is None or (holds and prefix == stem):
        return document
    again = OwlDocument(document.source, document.naming, declared_elsewhere=declared, blank_prefix=prefix)
    read_into(again)
    again.warnings, again.gaps = document.warnings, document.gaps
    return again


def declarations_of(documents: list[Document]) -> Declarations:
    declared = Declarations()
    for document in documents:
        if isinstance(document, OwlDocument):
            for entity, names in document.declared_here.names.items():
                declared.names[entity] |= names
        if document.naming.has_rows:
            continue
        for kind, use in _USES.items():
            declared.names[use].update(document.names[kind])
        if isinstance(document, OwlDocument) and not document.uses_declare:
            continue
        for entity, kind in DECLARED_KINDS.items():
            declared.names[entity].update(document.names[kind])
            if document.naming is Naming.TYPED:
                declared.local_names[entity].update(itertools.filterfalse(is_iri, document.names[kind]))
    return declared
