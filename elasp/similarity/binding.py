"""From what a caller gives as a measure to its implementation on one knowledge base."""

from __future__ import annotations

import dataclasses
import functools
import pkgutil
from typing import TypeAlias

from elasp.errors import ParameterError
from elasp.models.reasoner import Reasoner
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import CustomMeasure, Measure, with_defaults
from elasp.similarity.table import DEFAULT_MEASURE, MEASURE_FOR_CHOICES, MEASURES, Unnamed

AnyMeasure: TypeAlias = Measure | str | CustomMeasure | None

_imported = functools.cache(pkgutil.resolve_name)


def implementation(reasoner: Reasoner, measure: AnyMeasure) -> BoundMeasure:
    """With its settings unchecked, for a caller whose names are not all of this knowledge base."""
    if callable(measure):
        from elasp.similarity.function import FunctionMeasure

        return FunctionMeasure(reasoner, measure)
    if measure is None or isinstance(measure, str):
        measure = with_defaults(DEFAULT_MEASURE if measure is None else measure)
    if not isinstance(measure, Measure):
        raise ParameterError(f"the measure must be a Measure or a measure's name, not {type(measure).__name__}")
    found: BoundMeasure = _imported(f"{__package__}.{MEASURES[measure.name].implementation}")(reasoner, measure)
    return found


def bind(reasoner: Reasoner, measure: AnyMeasure) -> BoundMeasure:
    bound = implementation(reasoner, measure)
    bound.warn_of_idle_settings()
    bound.check_names()
    return bound


class Measures:
    """The one that the user named, or else the one that each question needs."""

    def __init__(self, reasoner: Reasoner, measure: AnyMeasure) -> None:
        self._reasoner, self._given = reasoner, with_defaults(DEFAULT_MEASURE) if measure is None else measure
        self._bound: dict[str | None, BoundMeasure] = {}
        # Faulty settings are refused at once. Whether they have a use depends on the question.
        self._usual = implementation(reasoner, self._given)
        self._usual.check_names()

    def _settings(self, has_choices: bool) -> AnyMeasure:
        given = self._given
        is_free = has_choices and isinstance(given, Measure) and isinstance(given.name, Unnamed)
        return dataclasses.replace(given, name=MEASURE_FOR_CHOICES) if is_free and isinstance(given, Measure) else given

    def name(self, has_choices: bool) -> str | None:
        """None for a function."""
        settings = self._settings(has_choices)
        return (
            "".join(settings.name) if isinstance(settings, Measure) else settings if isinstance(settings, str) else None
        )

    def of(self, has_choices: bool) -> BoundMeasure:
        if (name := self.name(has_choices)) not in self._bound:
            if (settings := self._settings(has_choices)) is self._given:
                self._usual.warn_of_idle_settings()
                self._bound[name] = self._usual
            else:
                self._bound[name] = bind(self._reasoner, settings)
        return self._bound[name]

    def for_weights(self) -> BuiltInMeasure:
        bound = self.of(has_choices=True).with_condition_weights({})
        assert isinstance(bound, BuiltInMeasure)
        return bound

    def prepare_ranking(self) -> None:
        """Workers lack the files, and so get what either measure takes from them."""
        self.of(has_choices=False).prepare_ranking()
        if self.name(has_choices=True) != self.name(has_choices=False):
            implementation(self._reasoner, self._settings(has_choices=True)).prepare_ranking()
