"""What the measures of the table share: settings whose names are looked up in the knowledge base."""

from __future__ import annotations

import dataclasses

from elasp.errors import ParameterError, UnknownNameError
from elasp.logic.concepts import Concept, Nominal
from elasp.logic.names import BUILT_IN, Kind, inverted
from elasp.models.reasoner import Reasoner
from elasp.models.told_numbers import ToldNumbers
from elasp.models.user_text import read_name
from elasp.similarity.interface import BoundMeasure
from elasp.similarity.parameters import Measure, with_defaults
from elasp.similarity.table import MEASURES

_KINDS = (Kind.CLASS, Kind.ROLE, Kind.INDIVIDUAL)


class BuiltInMeasure(BoundMeasure):
    def __init__(self, reasoner: Reasoner, settings: Measure) -> None:
        super().__init__(reasoner, f"the measure `{settings.name}`")
        self.settings = settings
        # `check_names` fills these.
        self.weights: dict[tuple[Kind, str], float] = {}
        self.similar: dict[tuple[Kind, str, str], float] = {}
        self.tolerances: dict[str, float] = {}
        # Individuals can only resemble each other where they count as names.
        self.values: list[Concept] = []

    @property
    def separates_instances(self) -> bool:
        """Whether a score of 1 is kept for ordinary instances."""
        return 1 not in self.similar.values()

    def weight(self, kind: Kind, name: str, default: float) -> float:
        """A backward step weighs what its role does."""
        return self.weights.get((kind, inverted(name) or name), default)

    def tolerance(self, data_property: str) -> float:
        """How far outside a range a number is when it is half as close."""
        if data_property in self.tolerances:
            return self.tolerances[data_property]
        node = self.reasoner.vocabulary.numbers(Kind.DATA_PROPERTY).get(data_property)
        return 1.0 if node is None else self.reasoner.derived(ToldNumbers).tolerance(node)

    def warn_of_idle_settings(self) -> None:
        if idle := _idle_settings(self.settings):
            self.reasoner.notes.warn(f"{self.title} has no use for {' or '.join(idle)}")

    def check_names(self) -> None:
        for text, weight in self.settings.weights.items():
            self.weights.update(dict.fromkeys(self._look_up(text, tuple(Kind)).items(), weight))
        for text, tolerance in self.settings.tolerances.items():
            self.tolerances[self._look_up(text, (Kind.DATA_PROPERTY,))[Kind.DATA_PROPERTY]] = tolerance
        for first, second, degree in self.settings.similar:
            self._add_similar(first, second, degree)
        self.values = [
            Nominal(name)
            for kind, *names in self.similar
            for name in names
            if kind == Kind.INDIVIDUAL and name in self.reasoner.vocabulary.numbers(kind)
        ]

    def _add_similar(self, first_text: str, second_text: str, degree: float) -> None:
        first, second = self._look_up(first_text), self._look_up(second_text)
        if first.keys().isdisjoint(second):
            raise ParameterError(
                f"{first_text} and {second_text} cannot be similar: one is {min(first).with_article} name "
                f"and the other {min(second).with_article} name"
            )
        for kind in first.keys() & second.keys():
            if first[kind] != second[kind]:
                self.similar[kind, min(first[kind], second[kind]), max(first[kind], second[kind])] = degree
            elif degree != 1:
                raise ParameterError(f"the similarity of {first_text} to itself is always 1")

    def _look_up(self, text: str, kinds: tuple[Kind, ...] = _KINDS) -> dict[Kind, str]:
        try:
            meanings = read_name(self.reasoner, text, kinds, self.reasoner.allow_new_names)
        except UnknownNameError as error:
            raise UnknownNameError(f"in the measure's parameters: {error}") from None
        if not BUILT_IN.isdisjoint(meanings.values()):
            raise ParameterError(f"{text} can have neither a weight nor a similarity")
        return meanings


def _idle_settings(settings: Measure) -> list[str]:
    """Those that were changed but mean nothing to the measure."""
    default, used = with_defaults(settings.name), MEASURES[settings.name].settings
    if settings is default:
        return []
    names = (each.name for each in dataclasses.fields(settings))
    return [name for name in names if name not in used and getattr(settings, name) != getattr(default, name)]
