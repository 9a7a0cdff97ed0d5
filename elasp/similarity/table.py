"""The table of measures. A new measure is one entry here, and a subclass of `BoundMeasure` in a folder of its own."""

from typing import NamedTuple


class Entry(NamedTuple):
    # `module:class` below this package. It is imported when it is needed, and takes a reasoner and a `Measure`.
    implementation: str
    # The fields of `Measure` that mean something to it.
    settings: tuple[str, ...]
    # Whether it unfolds definitions, and so takes axioms beyond OWL 2 EL.
    unfolds: bool = False


_FIXPOINT_SETTINGS = ("discount", "base_weight", "weights", "similar", "weighting", "tolerances")

MEASURES = {
    "elastiq": Entry("fixpoint.measure:Elastiq", _FIXPOINT_SETTINGS),
    "pairing": Entry("fixpoint.measure:Pairing", _FIXPOINT_SETTINGS),
    "homomorphism": Entry("homomorphism.measure:HomomorphismMeasure", ("nu", "role_nu", "combine"), unfolds=True),
    "coverage": Entry("coverage.measure:Coverage", ("weights", "similar", "tolerances", "breadth_penalty", "combine")),
}


class Unnamed(str):
    """The name of the measure where the user gave none. It may give way to one that the question needs."""


DEFAULT_MEASURE: str = Unnamed("elastiq")
# For a question with weights, `or` or `not`.
MEASURE_FOR_CHOICES = "coverage"


def measures() -> tuple[str, ...]:
    """The names of the built-in measures, the default one first."""
    return tuple(MEASURES)
