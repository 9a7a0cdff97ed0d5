"""What services may ask of a measure."""

from __future__ import annotations

import abc
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, NoReturn, Protocol, TypeAlias

import numpy as np

from elasp.common.arrays import Flags, Floats, Ints
from elasp.errors import ParameterError, UnsupportedError
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.class_model import Posed
from elasp.models.reasoner import Reasoner
from elasp.results import Comparison, Part
from elasp.similarity.ranking.cutoff import Cutoff
from elasp.similarity.trees.descriptions import descriptions, mention_numbers

if TYPE_CHECKING:
    from elasp.similarity.mimics.mimicry import Mimicry

_MOST_CLASSES_IN_TURN = 1000
# Of the concept that an individual stands for. It is the default of `msc`.
_DEPTH = 2

# Gives some rows of a similarity matrix, and whether they are exact. It can be sent to another process.
RowScorer: TypeAlias = Callable[[range], tuple[Floats, bool]]


class MemberScorer(Protocol):
    """A `RowScorer` that also scores single cells."""

    def __call__(self, places: range, /) -> tuple[Floats, bool]: ...

    def pairs(self, firsts: Ints, seconds: Ints, /) -> tuple[Floats, bool]: ...


class Ranking(NamedTuple):
    """The answers to a query, best first."""

    # Places among the individuals.
    individuals: Ints
    lower: Floats
    upper: Floats
    exact: Flags
    # Among all the candidates.
    exact_count: int
    explanations: Sequence[tuple[Part, ...]] | None = None
    mimics: Sequence[str] | None = None


class UnsuitableMeasureError(UnsupportedError, ParameterError):
    """The measure cannot do what was asked. Callers may take that for either kind of error."""


class BoundMeasure(abc.ABC):
    """A measure on one knowledge base. It serves any number of questions, and refuses what it does not offer."""

    # Whether a query may have named individuals and ranges of numbers.
    takes_values = False
    # Whether it may follow a role backwards.
    takes_backward_steps = False
    # Whether several threads may rank at once, and gain by it.
    ranks_in_threads = False

    def __init__(self, reasoner: Reasoner, title: str) -> None:
        self.reasoner = reasoner
        # How messages name it.
        self.title = title

    def refuse(self, task: str, advice: str) -> NoReturn:
        raise UnsuitableMeasureError(f"{self.title} cannot {task}; {advice}")

    @abc.abstractmethod
    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison: ...

    @abc.abstractmethod
    def rank(self, query: Concept, candidates: Ints, cutoff: Cutoff, explain: bool, depth: int | None) -> Ranking:
        """`candidates` are places among the individuals, in order."""

    def describe(self, places: Sequence[int]) -> list[Concept]:
        """The concepts that the individuals at these places stand for."""
        return descriptions(self.reasoner, places, _DEPTH)

    def compare_individuals(self, concepts: Sequence[Concept], places: Sequence[int], explain: bool) -> Comparison:
        """Two individuals, or a concept and then an individual. The similarity is that of a matrix."""
        mention_numbers(self.reasoner)
        first, second = *concepts, *self.describe(places)
        return self.compare(first, second, explain)

    def nearest_classes(self, posed: Posed, candidates: Ints, top: int) -> tuple[Ints, Floats]:
        """The `top` most similar to the concept, with their similarities. `candidates` are nodes, in order."""
        if len(candidates) > _MOST_CLASSES_IN_TURN:
            task = f"rank {len(candidates):,} classes, as it compares them one by one"
            self.refuse(task, f"require a branch of at most {_MOST_CLASSES_IN_TURN:,}, or use `elastiq` or `pairing`")
        names = [self.reasoner.vocabulary.names[node] for node in candidates.tolist()]
        scores = np.array([self.compare(posed.concept, name, False).similarity for name in names], float)
        chosen = Cutoff(0.0, False, top).select(scores)
        return candidates[chosen], scores[chosen]

    def check_names(self) -> None:  # noqa: B027
        """Refuses settings that do not fit the knowledge base."""

    def warn_of_idle_settings(self) -> None:  # noqa: B027
        """Those that have no effect."""

    def prepare_ranking(self) -> None:
        """Works out what all queries share, before the measure is copied to workers."""
        self.reasoner.model_of_individuals()

    def with_condition_weights(self, weights: Mapping[Concept, float]) -> BoundMeasure:
        """For a query whose conjuncts have weights of their own."""
        self.refuse("weigh single conditions, as weights and examples need", "use `coverage`, or name no measure")

    def mimicry(self, query: Concept, depth: int | None) -> Mimicry:
        self.refuse("search for mimics", "use `elastiq`, `pairing` or `homomorphism`")

    def scorer(self, members: Sequence[tuple[Kind, str]]) -> MemberScorer:
        """For the matrix of the given classes and individuals."""
        self.refuse("fill a matrix", "use `elastiq` or `pairing`")
