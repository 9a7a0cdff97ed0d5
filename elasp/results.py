"""What the services give back. Concepts and axioms are `.el` text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from elasp.common.arrays import Floats, Ints
    from elasp.similarity.parameters import Measure

_CELLS_AT_ONCE = 100_000


@dataclass(frozen=True)
class CitedAxiom:
    axiom: str
    file: str
    line: int | None
    # In a check, why the axiom is not used in full.
    reason: str | None = None

    def __str__(self) -> str:
        return f"{self.file}{f':{self.line}' if self.line else ''}: {self.axiom}"


@dataclass(frozen=True)
class Part:
    """One conjunct of a query, and how it fared. The shares of its own `parts` add up to its share."""

    concept: str
    # A discount is no conjunct. It has a negative share, and `concept` says what it is for.
    status: Literal["met", "partial", "missing", "discount"]
    share: float
    # What matched it best, and the most specific classes that the two have in common.
    by: str | None = None
    common: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()
    # Why a row does not meet it: its cell is empty, has another value, or has a number too far off to count.
    reason: Literal["empty", "other", "far"] | None = None


@dataclass(frozen=True)
class Comparison:
    similarity: float
    upper: float
    # For measures that have directions: from the first concept to the second, and back.
    forward: float | None = None
    backward: float | None = None
    # The shares of both concepts' parts together add up to the similarity.
    first_parts: tuple[Part, ...] | None = None
    second_parts: tuple[Part, ...] | None = None


@dataclass(frozen=True)
class Individual:
    id: str
    label: str | None


@dataclass(frozen=True)
class ShownIndividual(Individual):
    # Its cells, as an answer has them.
    values: dict[str, Any] = field(hash=False)


@dataclass(frozen=True)
class FoundName:
    id: str
    label: str | None
    # "class", "role", "individual" or "data property".
    kind: str
    # The id, label or synonym that matched.
    matched: str
    # For a class, how many individuals have it as a type or at the end of a role. None where there are none to count.
    individuals: int | None
    # How to write the name in a query.
    text: str


@dataclass(frozen=True)
class RealizedIndividual(Individual):
    iri: str | None
    types: tuple[str, ...]


@dataclass(frozen=True)
class ClassifiedClass:
    id: str
    iri: str | None
    label: str | None
    parents: tuple[str, ...]
    equivalent: tuple[str, ...]


@dataclass(frozen=True)
class Classification:
    classes: tuple[ClassifiedClass, ...]
    unsatisfiable: tuple[str, ...]


@dataclass(frozen=True)
class Change:
    """A direct subsumption or an equivalence that only one of two releases has."""

    axiom: str
    # Where it follows in the other release too, but not directly: the classes by way of which it does.
    through: tuple[str, ...]
    # Where it does not: axioms that it follows from, and those among them that the other release lacks.
    why: tuple[CitedAxiom, ...] | None = None
    cause: tuple[CitedAxiom, ...] | None = None


@dataclass(frozen=True)
class Difference:
    gained: tuple[Change, ...]
    lost: tuple[Change, ...]
    # The ids of classes.
    added: tuple[str, ...]
    removed: tuple[str, ...]
    obsoleted: tuple[str, ...]


@dataclass(frozen=True)
class NamedClass:
    id: str
    label: str | None


@dataclass(frozen=True)
class NearClass(NamedClass):
    score: float
    # Where it is explained: its conditions that the concept does not imply, and the concept's that it does not.
    adds: tuple[str, ...] | None = None
    lacks: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Placement:
    """Where a concept stands among the classes. Parents and children are the direct ones."""

    query: str
    equivalent: Sequence[NamedClass]
    parents: Sequence[NamedClass]
    children: Sequence[NamedClass]
    nearest: Sequence[NearClass]


@dataclass(frozen=True)
class Entailment:
    """True where the axiom is entailed."""

    entailed: bool
    why: tuple[CitedAxiom, ...] | None = None

    def __bool__(self) -> bool:
        return self.entailed


@dataclass(frozen=True)
class Justifications:
    """Minimal sets of axioms from which the axiom follows, smallest first."""

    entailed: bool
    justifications: tuple[tuple[CitedAxiom, ...], ...]
    # Whether there are no others.
    exhaustive: bool


@dataclass(frozen=True)
class WhyNot:
    """What keeps an axiom from following. All is `.el` text, and empty where the axiom follows."""

    entailed: bool
    # The concepts that the left side is not known to have, and the same as axioms, which say of what.
    unmet: tuple[str, ...]
    unmet_axioms: tuple[str, ...]
    # Sets of axioms that would each make it follow, best first.
    missing: tuple[tuple[str, ...], ...]
    # Whether no other single axiom between names would do, and no other set of the additions that were tried.
    exhaustive: bool


@dataclass(frozen=True)
class Repairs:
    """Minimal sets of axioms without which the axiom no longer follows, smallest first."""

    repairs: tuple[tuple[CitedAxiom, ...], ...]
    exhaustive: bool
    # Why there is none.
    reason: str | None = None


@dataclass(frozen=True)
class ProofStep:
    """One of the user's axioms with its place, or a statement that follows from its premises."""

    axiom: str
    file: str | None = None
    line: int | None = None
    premises: tuple[ProofStep, ...] = ()


@dataclass(frozen=True)
class LessonStep:
    phase: str
    title: str
    text: str
    # The axioms, sets or figures that go with the text.
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Column:
    """How a column of a sheet was read."""

    file: str
    # None for the row numbers that stand in for ids.
    name: str | None
    # "id", "label", "classes", "numbers", "yes/no", "text", "individuals", "data values", "dates", "times",
    # "durations", "ordered", "empty" or "ignored".
    reading: str
    # How many of its cells say something.
    cells: int
    detail: str
    table: str = ""


@dataclass(frozen=True)
class Table:
    """Where the header and the rows of a sheet were found."""

    file: str
    # The sheet of a workbook or the table of a database, where the file may hold several.
    part: str | None
    name: str
    rows: int
    header_lines: tuple[int, ...]
    unit_line: int | None
    # Those that hold something else: titles, comments, totals and notes.
    skipped_lines: tuple[int, ...]
    # With no column, the rows are numbered.
    key: tuple[str, ...]


@dataclass(frozen=True)
class Link:
    """A column of a sheet whose values name the rows of a table."""

    file: str
    table: str
    column: str
    target: str
    # How many of its values name a row there, and how many name no individual.
    linked: int
    unmatched: int


@dataclass(frozen=True)
class Check:
    consistent: bool
    counts: dict[str, int]
    unsatisfiable: tuple[str, ...]
    unsupported: tuple[CitedAxiom, ...]
    # The axioms behind the inconsistency, under "Thing", or behind unsatisfiable classes, under their ids.
    why: dict[str, tuple[CitedAxiom, ...]]
    columns: tuple[Column, ...] = ()
    links: tuple[Link, ...] = ()
    tables: tuple[Table, ...] = ()
    # The language reference sets of a SNOMED CT release, in the order in which they give labels.
    languages: tuple[str, ...] = ()


@dataclass(frozen=True)
class Generalisation:
    concept: str
    exact: bool

    def __str__(self) -> str:
        return self.concept


@dataclass(frozen=True)
class Mimic:
    concept: str
    similarity: float
    optimal: bool
    # Whether every concept up to the depth was accounted for.
    exhaustive: bool
    depth: int

    def __str__(self) -> str:
        return self.concept


@dataclass(frozen=True)
class Match:
    """Two classes or individuals, and their similarity."""

    first: str
    first_label: str | None
    second: str
    second_label: str | None
    similarity: float


@dataclass(frozen=True)
class Correspondence(Match):
    """Two classes that are held to be the same. `similarity` is the confidence in that."""

    reason: str


@dataclass(frozen=True)
class Member:
    """A class or an individual in a matrix."""

    id: str
    label: str | None
    # A list of pairs keeps a name that is unknown or ambiguous, as it was written.
    kind: Literal["class", "individual", "unknown"]


@dataclass(frozen=True, eq=False)
class Block:
    """Some cells of a matrix: places among its members, with their similarities."""

    rows: Ints
    columns: Ints
    scores: Floats
    is_exact: bool

    def tuples(self) -> Iterator[tuple[int, int, float]]:
        for start in range(0, len(self.rows), _CELLS_AT_ONCE):
            parts = (each[start : start + _CELLS_AT_ONCE].tolist() for each in (self.rows, self.columns, self.scores))
            yield from zip(*parts, strict=True)


@dataclass(frozen=True)
class Query:
    """One row of a batch."""

    id: str
    text: str
    source: str
    line: int
    # What is wrong with the row itself.
    fault: str | None = None
    # Of the last two, the text is a list of terms.
    kind: Literal["query", "terms", "phenopacket"] = "query"


@dataclass(frozen=True)
class Spec:
    """What a query file of the Elastiq system asks for."""

    ontology: Path
    queries: tuple[Query, ...]
    # The file that lists the queries, if the spec does not hold its one query itself.
    query_file: Path | None
    measure: Measure
    threshold: float | None
    top: int | None


@dataclass(frozen=True)
class CacheEntry:
    # The inputs that it was made from; none where it is damaged.
    files: tuple[str, ...]
    content: str
    bytes: int
    # In seconds since the epoch.
    last_used: float


@dataclass(frozen=True)
class CacheInfo:
    path: Path
    # In bytes.
    limit: int
    entries: tuple[CacheEntry, ...]
