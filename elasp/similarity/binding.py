"""From what a caller gives as a measure to its implementation on one knowledge base."""

from __future__ import annotations

import pkgutil
from typing import TypeAlias

from elasp.errors import ParameterError
from elasp.models.reasoner import Reasoner
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import CustomMeasure, Measure
from elasp.similarity.table import DEFAULT_MEASURE, MEASURES

AnyMeasure: TypeAlias = Measure | str | CustomMeasure | None


def implementation(reasoner: Reasoner, measure: AnyMeasure) -> BoundMeasure:
    """With its settings unchecked, for a caller whose names are not all of this knowledge base."""
    if callable(measure):
        from elasp.similarity.function import FunctionMeasure

        return FunctionMeasure(reasoner, measure)
    if measure is None or isinstance(measure, str):
        measure = Measure(DEFAULT_MEASURE if measure is None else measure)
    if not isinstance(measure, Measure):
        raise ParameterError(f"the measure must be a Measure or a measure's name, not {type(measure).__name__}")
    found: BoundMeasure = pkgutil.resolve_name(f"{__package__}.{MEASURES[measure.name].implementation}")(
        reasoner, measure
    )
    return found


def bind(reasoner: Reasoner, measure: AnyMeasure) -> BoundMeasure:
    bound = implementation(reasoner, measure)
    bound.check_settings()
    return bound
