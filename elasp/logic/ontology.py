"""What one file says, and what several say together."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto

from elasp.logic.axioms import ASSERTIONS, Axiom, axiom_signature
from elasp.logic.columns import Table
from elasp.logic.names import Kind


class Naming(Enum):
    """How a file names things, which decides how its names are linked to those of other files."""

    # OWL and OBO say exactly what they mean.
    EXACT = auto()
    # People type local names, labels and old ids.
    TYPED = auto()
    # Rows use the terms of an ontology, and define none.
    ANNOTATIONS = auto()
    # Likewise, and a row's object may be a class or an individual.
    TABLE = auto()

    @property
    def has_rows(self) -> bool:
        return self in (Naming.ANNOTATIONS, Naming.TABLE)


class Scope(StrEnum):
    """How near a synonym's meaning is to its name's."""

    EXACT = "E"
    BROAD = "B"
    NARROW = "N"
    RELATED = "R"


@dataclass
class Document:
    source: str
    naming: Naming = Naming.TYPED
    axioms: list[Axiom] = field(default_factory=list)
    # The line of each axiom, or 0 where the format does not tell.
    lines: list[int] = field(default_factory=list)
    # What its rows assert. That is not among `axioms`.
    table: Table | None = None
    # Every name that the file declares or uses, as ordered sets.
    names: dict[Kind, dict[str, None]] = field(default_factory=lambda: {kind: {} for kind in Kind})
    # What has a frame of its own in an `.el` file, and so is no slip.
    declared: set[tuple[Kind, object]] = field(default_factory=set)
    labels: dict[str, str] = field(default_factory=dict)
    # Each as its name, its scope and its text.
    synonyms: list[tuple[str, Scope, str]] = field(default_factory=list)
    # Other spellings of a name: alt_ids, and OBO's bare names for relations, such as `part_of`.
    aliases: dict[str, str] = field(default_factory=dict)
    # Each obsolete name with its replacements, if any.
    obsolete: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # What to consider in place of an obsolete name. These are hints, and replace nothing.
    considered: dict[str, tuple[str, ...]] = field(default_factory=dict)
    prefixes: dict[str, str] = field(default_factory=dict)
    # The IRIs under which other files import this one, and those that it imports, with their lines.
    iris: list[str] = field(default_factory=list)
    imports: list[tuple[str, int]] = field(default_factory=list)
    # For an annotation file, how many rows name each term.
    term_rows: dict[str, int] = field(default_factory=dict)
    # Of a SNOMED CT release: its language reference sets, in the order in which they give labels, and the
    # attributes that stand in no role group, if it tells.
    languages: list[str] = field(default_factory=list)
    ungrouped: list[str] | None = None
    # Notes for the user. `gaps` are those that may cost answers, such as a missing import.
    warnings: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)

    @property
    def cited(self) -> str:
        """What its axioms are said to come from."""
        return self.source

    def add(self, axiom: Axiom, line: int = 0) -> None:
        self.axioms.append(axiom)
        self.lines.append(line)

    def drop_assertions(self) -> None:
        """Those of a table's rows stay."""
        kept = [place for place, axiom in enumerate(self.axioms) if not isinstance(axiom, ASSERTIONS)]
        self.axioms, self.lines = [self.axioms[each] for each in kept], [self.lines[each] for each in kept]

    def located_axioms(self, rows_about: Container[str] | None = None) -> Iterator[tuple[Axiom, int]]:
        """With those of its rows, or only of the rows about some individuals. Each has its line."""
        yield from self.table.axioms(rows_about) if self.table else ()
        yield from zip(self.axioms, self.lines, strict=True)

    def first_line(self, kind: Kind, name: str) -> int | None:
        """Where a name is first used."""
        if self.table and (line := self.table.first_line(kind, name)):
            return line
        uses = zip(self.axioms, self.lines, strict=True)
        return next((line for axiom, line in uses if (kind, name) in axiom_signature(axiom)), None)

    def kinds_of(self, name: str) -> set[Kind]:
        return {kind for kind, names in self.names.items() if name in names}


@dataclass
class Ontology:
    """Documents whose names have been linked, so that equal strings are the same thing."""

    documents: list[Document]
    # Files that were read, or looked for, besides those given: catalogs and imports.
    dependencies: list[str] = field(default_factory=list)

    @property
    def tables(self) -> list[Table]:
        return [document.table for document in self.documents if document.table]

    def written_axioms(self) -> Iterator[Axiom]:
        """Without those of rows."""
        for document in self.documents:
            yield from document.axioms

    def axioms(self) -> Iterator[Axiom]:
        """With one for each cell, which takes long for a large table."""
        return (axiom for axiom, _, _ in self.located_axioms())

    def located_axioms(self, rows_about: Container[str] | None = None) -> Iterator[tuple[Axiom, str, int]]:
        for document in self.documents:
            for axiom, line in document.located_axioms(rows_about):
                yield axiom, document.cited, line
