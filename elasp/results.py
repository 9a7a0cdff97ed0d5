"""What the services give back. Concepts and axioms are `.el` text."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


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
    status: Literal["met", "partial", "missing"]
    share: float
    # What matched it best, and the most specific classes that the two have in common.
    by: str | None = None
    common: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()


@dataclass(frozen=True)
class Comparison:
    similarity: float
    upper: float
    # The homomorphism degrees from the first concept to the second, and back.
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
class Entailment:
    """True where the axiom is entailed."""

    entailed: bool
    why: tuple[CitedAxiom, ...] | None = None

    def __bool__(self) -> bool:
        return self.entailed


@dataclass(frozen=True)
class Check:
    consistent: bool
    counts: dict[str, int]
    unsatisfiable: tuple[str, ...]
    unsupported: tuple[CitedAxiom, ...]
    # The axioms behind the inconsistency, under "Thing", or behind unsatisfiable classes, under their ids.
    why: dict[str, tuple[CitedAxiom, ...]]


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
